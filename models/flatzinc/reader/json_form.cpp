// The items of FlatZinc's JSON form. The members of an object may stand in any order.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "flatzinc/reader/assembler.hpp"
#include "flatzinc/reader/forms.hpp"
#include "flatzinc/reader/json_tree.hpp"
#include "flatzinc/reader/names.hpp"
#include "formats/limits.hpp"

namespace foothold::models::flatzinc {
namespace {

using Json = JsonTree::Value;
using JsonKind = JsonTree::Kind;
using Ranges = std::vector<std::pair<int, int>>;

/// Calls `work`, and blames the line of `place` for a BadItem.
template <class Work>
auto at_line_of(Json place, Work work) {
  try {
    return work();
  } catch (const BadItem& error) {
    place.refuse(error.what());
  }
}

/// Calls `visit` for each part of the member `key`, which may be missing, and is an array or an object.
template <class Visit>
void for_each_in(Json object, std::string_view key, JsonKind kind, Visit visit) {
  if (const std::optional<Json> member = object.find(key))
    for (const Json part : member->require(kind)) at_line_of(part, [&] { visit(part); });
}

/// `[min, max]`
std::pair<Json, Json> ends_of(Json range) {
  std::vector<Json> ends;
  if (range.kind() == JsonKind::array)
    for (const Json end : range) ends.push_back(end);
  if (ends.size() != 2) range.refuse("expected a range such as [1, 5]");
  return {ends[0], ends[1]};
}

/// Those that are not empty. Truth values are 0 and 1.
Ranges ranges_of(Json list) {
  const auto whole = [](Json end) {
    return end.kind() == JsonKind::truth ? static_cast<int>(end.truth()) : checked_integer(end.integer());
  };
  Ranges ranges;
  for (const Json range : list.require(JsonKind::array)) {
    const auto [min, max] = ends_of(range);
    if (whole(min) <= whole(max)) ranges.emplace_back(whole(min), whole(max));
  }
  return ranges;
}

/// The ranges may overlap, and stand in any order.
Gecode::IntSet union_of(const Ranges& ranges) {
  if (ranges.empty()) return Gecode::IntSet::empty;
  const auto pairs = std::make_unique<int[][2]>(ranges.size());
  for (std::size_t i = 0; i < ranges.size(); ++i) std::tie(pairs[i][0], pairs[i][1]) = ranges[i];
  return Gecode::IntSet(pairs.get(), static_cast<int>(ranges.size()));
}

/// Whether all are ranges of integers that `JsonReader::set` takes.
bool has_set_node(Json list) {
  long long members = 0;
  int ranges = 0;
  for (const Json range : list.require(JsonKind::array)) {
    const auto [min, max] = ends_of(range);
    for (const Json end : {min, max})
      if (end.kind() != JsonKind::integer || end.integer() != clamped_integer(end.integer())) return false;
    members += std::max(0LL, max.integer() - min.integer() + 1);
    ++ranges;
  }
  return ranges == 1 || members <= limits::values;
}

Domain domain_of(Json variable, Assembler& assembler) {
  static const std::unordered_map<std::string_view, Sort> sorts{
      {"int", Sort::integer}, {"bool", Sort::boolean}, {"float", Sort::real}, {"set of int", Sort::set}};
  const Json type = variable.at("type");
  const auto sort = sorts.find(type.string());
  if (sort == sorts.end()) type.expected(R"("int", "bool", "float" or "set of int")");
  const std::optional<Json> list = variable.find("domain");
  if (!list) return {sort->second};
  int ranges = 0;
  for ([[maybe_unused]] const Json range : list->require(JsonKind::array)) ++ranges;
  if (sort->second == Sort::integer && ranges == 1) {
    const auto [min, max] = ends_of(*list->begin());
    return {Sort::integer, assembler.range(min.integer(), max.integer(), min.line())};
  }
  if (sort->second != Sort::real) return {sort->second, union_of(ranges_of(*list))};
  std::optional<std::pair<double, double>> bounds;
  for (const Json range : list->require(JsonKind::array)) {
    if (bounds) range.refuse("expected one range as the domain of a float");
    const auto [min, max] = ends_of(range);
    bounds.emplace(min.real(), max.real());
  }
  constexpr std::pair<double, double> empty{1, 0};
  return {Sort::real, std::nullopt, bounds.value_or(empty)};
}

/// JSON has one kind of number, and tools that rewrite a file turn 2.0 into 2. The constraint tells what is meant.
bool takes_floats(std::string_view constraint, std::size_t position) {
  if (constraint == "int2float") return position == 1;
  if (constraint.ends_with("float_element")) return position > 0;
  return constraint.starts_with("float_") || constraint.starts_with("array_float_");
}

class JsonReader {
 public:
  JsonReader(const Text& text, Items& items)
      : items_(items), nodes_(items.nodes), tree_(text), names_(text.content.size()), assembler_(items) {}

  void read() {
    const Json file = tree_.root();
    for (const std::string_view required : {"variables", "constraints"}) (void)file.at(required);
    for_each_in(file, "output", JsonKind::array, [this](Json name) { printed_.insert(name.string()); });
    for_each_in(file, "variables", JsonKind::object, [this](Json each) { declare_variable(each); });
    refuse_waiting_aliases(file.at("variables"));
    for_each_in(file, "arrays", JsonKind::object, [this](Json each) { declare_array(each); });
    for_each_in(file, "constraints", JsonKind::array, [this](Json each) { read_constraint(each); });
    for_each_in(file, "output", JsonKind::array, [this](Json name) { add_output(name.string()); });
    const Json solve = file.at("solve");
    at_line_of(solve, [&] { read_solve_item(solve); });
  }

 private:
  /// One whose "rhs" names a variable that is not declared yet waits for it.
  void declare_variable(Json variable) {
    const std::optional<Json> other = variable.find("rhs");
    if (other && other->kind() == JsonKind::string && names_.find(other->string()) == nullptr) {
      waiting_[other->string()].push_back(variable);
      return;
    }
    for (ready_.assign(1, variable); !ready_.empty();) {
      const Json next = ready_.back();
      ready_.pop_back();
      at_line_of(next, [&] {
        const std::optional<Json> equal = next.find("rhs");
        const std::optional<Json> defined = next.find("defined");
        names_.define(next.key(), assembler_.variable(domain_of(next, assembler_), equal ? value(*equal) : nullptr,
                                                      defined && defined->truth()));
      });
      if (const auto aliases = waiting_.extract(next.key()))
        ready_.insert(ready_.end(), aliases.mapped().begin(), aliases.mapped().end());
    }
  }

  void refuse_waiting_aliases(Json variables) {
    if (waiting_.empty()) return;
    for (const Json variable : variables)
      if (const std::optional<Json> other = variable.find("rhs")) (void)value(*other);
  }

  /// An array has no type here. It is one of variables if it holds any, or is printed.
  void declare_array(Json declaration) {
    const Json written = declaration.at("a");
    ast::Array* const made = array(written);
    std::vector<ast::Node*>& elements = made->a;
    const auto variable = std::ranges::find_if(elements, [](ast::Node* each) { return is_variable(*each); });
    const bool has_float = std::ranges::any_of(elements, [](ast::Node* each) { return as<ast::FloatLit>(*each); });
    if (!elements.empty()) {
      ast::Node& typical = variable != elements.end() ? **variable : *elements.front();
      const Domain domain{has_float ? Sort::real : sort_of(typical).value_or(Sort::integer)};
      if (variable != elements.end() || printed_.contains(declaration.key()))
        for (ast::Node*& each : elements) each = assembler_.element(domain, *each);
      if (domain.sort == Sort::boolean) spell(*made, written);
    }
    names_.define(declaration.key(), made);
    for_each_in(declaration, "ann", JsonKind::array, [&](Json annotation) {
      if (annotation.kind() == JsonKind::object && annotation.at("id").string() == "output_array")
        index_sets_[made] = index_sets_in(annotation);
    });
  }

  /// `{"id": "output_array", "args": [[{"set": [[1, 2]]}, ...]]}`
  static std::string index_sets_in(Json annotation) {
    std::vector<std::string> sets;
    for (const Json list : annotation.at("args").require(JsonKind::array)) {
      for (const Json set : list.require(JsonKind::array)) {
        const Gecode::IntSet indices = union_of(ranges_of(set.at("set")));
        sets.push_back(indices.size() == 0 ? "1..0" : fmt::format("{}..{}", indices.min(), indices.max()));
      }
    }
    if (sets.empty()) annotation.refuse("expected index sets in output_array");
    return fmt::format("{}", fmt::join(sets, ","));
  }

  void add_output(std::string_view name) {
    ast::Node* const node = names_.at(name);
    if (printed_.erase(name) == 0) return;  // it is listed twice
    if (const auto* elements = as<ast::Array>(*node)) {
      const auto given = index_sets_.try_emplace(node, fmt::format("1..{}", elements->a.size())).first;
      items_.outputs.push_back({std::string(name), given->second, elements->a});
    } else {
      items_.outputs.push_back({std::string(name), "", nodes_.list({&node, 1})});
    }
  }

  void read_constraint(Json constraint) {
    // The tree does not last, and the atom does.
    const std::string_view name = nodes_.atom(constraint.at("id").string())->id;
    parts_.clear();
    for (const Json written : constraint.at("args").require(JsonKind::array)) {
      const bool is_float = takes_floats(name, parts_.size());
      ast::Node* const argument =
          written.kind() == JsonKind::array ? array(written, is_float) : value(written, is_float);
      if (name == "fzn_assume" && written.kind() == JsonKind::array) spell(*argument->getArray(), written);
      parts_.push_back(is_float && written.kind() == JsonKind::string ? as_floats(argument) : argument);
    }
    const NodeList arguments = nodes_.list(parts_);

    parts_.clear();
    for_each_in(constraint, "ann", JsonKind::array, [this](Json annotation) {
      if (annotation.kind() == JsonKind::string) {
        parts_.push_back(nodes_.atom(annotation.string()));
      } else if (const auto id = annotation.kind() == JsonKind::object ? annotation.find("id") : std::nullopt;
                 id && names_a_black_box(id->string())) {
        parts_.push_back(advice(annotation));
      }
    });
    assembler_.add({name, constraint.source(), constraint.line(), arguments, nodes_.list(parts_)});
  }

  void read_solve_item(Json solve) {
    items_.solve_line = solve.line();
    parts_.clear();
    for_each_in(solve, "ann", JsonKind::array, [this](Json annotation) { parts_.push_back(advice(annotation)); });
    items_.solve_annotations = nodes_.list(parts_);
    const Json method = solve.at("method");
    if (method.string() == "satisfy") return assembler_.solve(FlatSpace::SAT, nullptr);
    if (method.string() != "minimize" && method.string() != "maximize")
      method.expected(R"("satisfy", "minimize" or "maximize")");
    assembler_.solve(method.string() == "minimize" ? FlatSpace::MIN : FlatSpace::MAX, value(solve.at("objective")));
  }

  /// A literal that is no array, or a name.
  ast::Node* value(Json written, bool is_float = false) {
    return at_line_of(written, [&] {
      const JsonKind kind = written.kind();
      if (kind == JsonKind::string) return names_.at(written.string());
      if (kind == JsonKind::truth) return nodes_.truth(written.truth());
      if (kind == JsonKind::integer && !is_float) return nodes_.integer(checked_integer(written.integer()));
      if (kind == JsonKind::integer || kind == JsonKind::real) return nodes_.real(written.real());
      if (kind != JsonKind::object) written.expected("a value");
      if (const std::optional<Json> text = written.find("string")) return nodes_.string(std::string(text->string()));
      return set(written.at("set"));
    });
  }

  /// A node is either one range or a list of members.
  ast::Node* set(Json list) {
    const Gecode::IntSet values = union_of(ranges_of(list));
    if (values.ranges() == 1) return nodes_.range(values.min(), values.max());
    if (values.size() > limits::values)
      list.refuse(fmt::format("expected at most {} members in a set that has gaps", limits::values));
    std::vector<int> members;
    for (Gecode::IntSetValues each(values); each(); ++each) members.push_back(each.val());
    return nodes_.set(members);
  }

  ast::Array* array(Json written, bool is_float = false) {
    elements_.clear();
    for (const Json each : written.require(JsonKind::array)) elements_.push_back(value(each, is_float));
    return nodes_.array(elements_);
  }

  /// What a name stands for, with floats in place of an array's integers.
  ast::Node* as_floats(ast::Node* named) {
    const auto* original = as<ast::Array>(*named);
    if (original == nullptr) return named;
    ast::Node*& converted = float_arrays_[named];
    if (converted == nullptr) {
      elements_ = original->a;
      for (ast::Node*& each : elements_)
        if (each->isInt()) each = assembler_.constant(Sort::real, *each);
      converted = nodes_.array(elements_);
    }
    return converted;
  }

  void spell(const ast::Array& made, Json written) {
    std::vector<std::string_view> spellings;
    for (const Json each : written) {
      const bool is_true = each.kind() == JsonKind::truth && each.truth();
      spellings.push_back(each.kind() == JsonKind::string ? each.string() : is_true ? "true" : "false");
    }
    assembler_.spell(made, std::move(spellings));
  }

  /// An annotation. Calls and arrays nest in it to any depth.
  ast::Node* advice(Json annotation) {
    struct Open {
      std::optional<Json> name;  // of a call
      JsonTree::Iterator next, end;
      std::vector<ast::Node*> parts = {};
    };
    std::vector<Open> open;
    for (Json next = annotation;;) {
      ast::Node* whole = nullptr;
      const std::optional<Json> name = next.kind() == JsonKind::object ? next.find("id") : std::nullopt;
      if (name || next.kind() == JsonKind::array) {
        const Json list = name ? next.at("args").require(JsonKind::array) : next;
        open.push_back({name, list.begin(), list.end()});
      } else {
        whole = plain_advice(next);
      }
      for (; !open.empty(); open.pop_back()) {
        Open& last = open.back();
        if (whole != nullptr) last.parts.push_back(whole);
        if (last.next != last.end) break;
        whole = last.name ? nodes_.call(last.name->string(), last.parts) : nodes_.array(last.parts);
      }
      if (open.empty()) return whole;
      next = *open.back().next;
      ++open.back().next;
    }
  }

  /// As in the text form, a valid annotation never ends a run, and a value that has no node becomes an empty string.
  ast::Node* plain_advice(Json written) {
    if (written.kind() == JsonKind::string && names_.find(written.string()) == nullptr)
      return nodes_.atom(written.string());
    if (written.kind() == JsonKind::integer) return nodes_.integer(clamped_integer(written.integer()));
    const std::optional<Json> list = written.kind() == JsonKind::object ? written.find("set") : std::nullopt;
    return list && !has_set_node(*list) ? nodes_.string("") : value(written);
  }

  Items& items_;
  Nodes& nodes_;
  JsonTree tree_;
  Names names_;
  Assembler assembler_;
  std::unordered_set<std::string_view> printed_;
  std::unordered_map<std::string_view, std::vector<Json>> waiting_;  ///< by the name that they wait for
  std::unordered_map<const ast::Node*, std::string> index_sets_;
  std::unordered_map<const ast::Node*, ast::Node*> float_arrays_;
  // Kept from one item to the next, for their memory.
  std::vector<Json> ready_;
  std::vector<ast::Node*> parts_;
  std::vector<ast::Node*> elements_;
};

}  // namespace

void read_json_form(const Text& text, Items& items) { JsonReader(text, items).read(); }

}  // namespace foothold::models::flatzinc

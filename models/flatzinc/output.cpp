#include "flatzinc/output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>
#include <iterator>
#include <numeric>

namespace foothold::models::flatzinc {
namespace {

/// A float counts as assigned when two neighbouring numbers are left. This is the one with fewer digits.
double plainest_value(const Gecode::FloatVar& x) {
  return fmt::formatted_size("{}", x.max()) < fmt::formatted_size("{}", x.min()) ? x.max() : x.min();
}

void append_real(std::string& text, double value) {
  const std::string digits = fmt::format("{}", value == 0 ? 0.0 : value);
  text += digits;
  if (digits.find_first_of(".e") == std::string::npos) text += ".0";
}

void append_set(std::string& text, const std::vector<int>& members, bool as_json) {
  const bool is_range = !members.empty() && std::ssize(members) == 1LL + members.back() - members.front();
  if (is_range && !as_json) {
    text += fmt::format("{}..{}", members.front(), members.back());
    return;
  }
  text += fmt::format("{}{}{}", as_json ? '[' : '{', fmt::join(members, ", "), as_json ? ']' : '}');
}

/// The commas between index sets, and not those inside one, tell the number of dimensions.
std::string array_opening(std::string_view index_sets) {
  int dimensions = 1;
  bool in_braces = false;
  for (const char c : index_sets) {
    in_braces = c == '{' || (in_braces && c != '}');
    if (c == ',' && !in_braces) ++dimensions;
  }
  return fmt::format("array{}d({}, ", dimensions, index_sets);
}

}  // namespace

Output::Output(const Document& document) : document_(document) {
  std::array<int, 4> used{};
  for (std::size_t i = 0; i < document.items().outputs.size(); ++i) {
    const Items::Output& output = document.items().outputs[i];
    const auto elements = document.output(i);
    Type type = Type::integer;
    if (!elements.empty() && elements[0]->isBoolVar()) type = Type::boolean;
    if (!elements.empty() && elements[0]->isSetVar()) type = Type::set;
    if (!elements.empty() && elements[0]->isFloatVar()) type = Type::real;
    int& first = used.at(static_cast<std::size_t>(type));
    const int length = static_cast<int>(elements.size());
    items_.push_back(
        {output.name, output.index_sets.empty() ? "" : array_opening(output.index_sets), type, first, length});
    first += length;
  }
}

void Output::shrink(Builder& builder) const {
  FlatSpace& space = builder.space();
  Gecode::IntVarArgs integers;
  Gecode::BoolVarArgs booleans;
  Gecode::SetVarArgs sets;
  Gecode::FloatVarArgs floats;
  for (std::size_t i = 0; i < items_.size(); ++i) {
    for (ast::Node* element : document_.output(i)) {
      const int index = static_cast<const ast::Var*>(element)->i;
      if (items_[i].type == Type::integer) integers << space.iv[index];
      if (items_[i].type == Type::boolean) booleans << space.bv[index];
      if (items_[i].type == Type::set) sets << space.sv[index];
      if (items_[i].type == Type::real) floats << space.fv[index];
    }
  }
  if (ast::Node* objective = document_.objective()) {
    const bool is_integer = objective->isIntVar();
    space.locate_objective(is_integer ? integers.size() : floats.size(), is_integer);
    if (is_integer) {
      integers << space.arg2IntVar(objective);
    } else {
      floats << space.arg2FloatVar(objective);
    }
  }
  if (builder.encodes_sets()) {
    std::vector<std::vector<int>> values;
    Gecode::BoolVarArgs truths;
    for (const Gecode::SetVar& set : sets) {
      values.push_back(possible_members({set}));
      truths << builder.members(set);
    }
    space.encode_printed_sets(std::move(values), truths);
    sets = {};
  }
  space.iv = Gecode::IntVarArray(space, integers);
  space.bv = Gecode::BoolVarArray(space, booleans);
  space.sv = Gecode::SetVarArray(space, sets);
  space.fv = Gecode::FloatVarArray(space, floats);
}

void Output::append_value(std::string& text, const FlatSpace& solution, const Item& item, Syntax syntax) {
  const bool is_array = !item.opening.empty();
  if (is_array) text += '[';
  for (int i = item.first; i < item.first + item.length; ++i) {
    if (i > item.first) text += ", ";
    if (item.type == Type::integer) text += fmt::format_int(solution.iv[i].val()).c_str();
    if (item.type == Type::boolean) text += solution.bv[i].val() == 1 ? "true" : "false";
    if (item.type == Type::set) append_set(text, solution.members(i), syntax == Syntax::json);
    if (item.type == Type::real) append_real(text, plainest_value(solution.fv[i]));
  }
  if (is_array) text += ']';
}

void Output::print(const FlatSpace& solution, std::ostream& out) const {
  std::string text;
  for (const Item& item : items_) {
    text.append(item.name).append(" = ").append(item.opening);
    append_value(text, solution, item, Syntax::flatzinc);
    text += item.opening.empty() ? ";\n" : ");\n";
  }
  out << text;
}

Assignment Output::values(const FlatSpace& solution) const {
  Assignment named;
  for (const Item& item : items_) {
    named.push_back({item.name, {}});
    append_value(named.back().json, solution, item, Syntax::json);
  }
  return named;
}

std::optional<double> Output::objective(const FlatSpace& solution) const {
  if (document_.objective() == nullptr) return std::nullopt;
  return solution.optVarIsInt() ? solution.iv[solution.optVar()].val() : plainest_value(solution.fv[solution.optVar()]);
}

}  // namespace foothold::models::flatzinc

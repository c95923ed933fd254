#include "flatzinc/posting.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "flatzinc/catalog.hpp"
#include "formats/input_error.hpp"

namespace foothold::models::flatzinc {
namespace {

/// Makes one variable of those that are said to be equal. `Node` is the syntax of a `Variable`.
template <class Node, class Variable>
class Unifier {
 public:
  Unifier(FlatSpace& space, Gecode::VarArray<Variable>& variables) : space_(space), variables_(variables) {}

  /// False unless both arguments are such variables.
  bool unify(const Items::Constraint& equality) {
    if (equality.size() != 2) return false;
    const Node* left = as<Node>(*equality[0]);
    const Node* right = as<Node>(*equality[1]);
    if (left == nullptr || right == nullptr) return false;
    const Variable kept = representative(variables_[left->i]);
    const Variable merged = representative(variables_[right->i]);
    if (kept.varimp() == merged.varimp()) return true;
    Gecode::dom(space_, kept, merged);
    merged_into_.emplace(merged.varimp(), kept);
    return true;
  }

  void replace_merged() {
    if (merged_into_.empty()) return;
    for (Variable& variable : variables_) variable = representative(variable);
  }

 private:
  Variable representative(Variable variable) {
    for (auto link = merged_into_.find(variable.varimp()); link != merged_into_.end();
         link = merged_into_.find(variable.varimp())) {
      // Halving the path keeps long chains of equalities cheap.
      if (const auto next = merged_into_.find(link->second.varimp()); next != merged_into_.end())
        link->second = next->second;
      variable = link->second;
    }
    return variable;
  }

  FlatSpace& space_;
  Gecode::VarArray<Variable>& variables_;
  std::unordered_map<const void*, Variable> merged_into_;
};

bool only_narrows_a_domain(std::string_view name, const Items::Constraint& expression) {
  if (expression.size() != 2) return false;
  if (name == "set_in") return as<ast::SetLit>(*expression[1]) != nullptr;
  const bool compares = name.starts_with("int_") && std::any_of(relations.begin(), relations.end(), [&](auto relation) {
                          return name.substr(4) == relation.first;
                        });
  return compares && (as<ast::IntLit>(*expression[0]) || as<ast::IntLit>(*expression[1]));
}

/// Unifies equal variables, and returns the other constraints in the order in which fzn-gecode posts them, so that
/// depth-first search breaks ties as it does there. Domains come first, and each `bool2int` before the sums it serves.
std::vector<std::size_t> plan(FlatSpace& space, const Document& document, std::span<const std::size_t> chosen) {
  Unifier<ast::IntVar, Gecode::IntVar> integers(space, space.iv);
  Unifier<ast::BoolVar, Gecode::BoolVar> booleans(space, space.bv);
  Unifier<ast::SetVar, Gecode::SetVar> sets(space, space.sv);
  Unifier<ast::FloatVar, Gecode::FloatVar> floats(space, space.fv);
  std::vector<std::size_t> order;
  std::vector<std::pair<int, std::size_t>> by_arity;
  for (const std::size_t position : chosen) {
    const std::string_view name = document.constraint(position).name;
    const Items::Constraint& expression = document.constraint(position);
    if ((name == "int_eq" && integers.unify(expression)) || (name == "bool_eq" && booleans.unify(expression)) ||
        (name == "set_eq" && sets.unify(expression)) || (name == "float_eq" && floats.unify(expression)))
      continue;
    if (only_narrows_a_domain(name, expression)) {
      order.push_back(position);
    } else {
      by_arity.emplace_back(expression.size(), position);
    }
  }
  integers.replace_merged();
  booleans.replace_merged();
  sets.replace_merged();
  floats.replace_merged();
  std::sort(by_arity.begin(), by_arity.end(), [](auto a, auto b) { return a.first < b.first; });
  for (const auto& entry : by_arity) order.push_back(entry.second);
  return order;
}

/// Whether the sets are small, and meet only constraints that can be stated on their members.
bool sets_can_be_encoded(const FlatSpace& space, const Document& document, std::span<const std::size_t> chosen) {
  constexpr double most_members = 2e6;
  if (space.sv.size() == 0) return false;
  const auto width = [](const Gecode::SetVar& set) {
    return set.lubSize() == 0 ? 0 : 1.0 + set.lubMax() - set.lubMin();
  };
  double members = 0;
  for (const Gecode::SetVar& set : space.sv) members += width(set);
  for (const std::size_t position : chosen) {
    const std::string_view name = bare_name(document.constraint(position).name);
    const NodeList arguments = document.constraint(position).arguments;
    if (name.starts_with("set_in") && arguments.size() > 1 && !(arguments[0]->isIntVar() && arguments[1]->isSetVar()))
      continue;
    bool has_set_variable = false;
    const auto note = [&](ast::Node* node) {
      if (const auto* variable = as<ast::SetVar>(*node)) {
        has_set_variable = true;
        members += width(space.sv[variable->i]);
      } else if (const auto* literal = as<ast::SetLit>(*node)) {
        members += literal->interval ? std::max(0.0, 1.0 + literal->max - literal->min)
                                     : static_cast<double>(literal->s.size());
      }
    };
    for (ast::Node* argument : arguments) {
      note(argument);
      if (const auto* array = as<ast::Array>(*argument)) std::for_each(array->a.begin(), array->a.end(), note);
    }
    if (name.ends_with("set_element") && arguments.size() == 3 && arguments[1]->isArray() && arguments[2]->isSetVar())
      members += static_cast<double>(arguments[1]->getArray()->a.size()) * width(space.sv[arguments[2]->getSetVar()]);
    if (has_set_variable && !Catalog::instance().has(name)) return false;
  }
  return members <= most_members;
}

void post_one(Builder& builder, const Document& document, std::size_t position) {
  const std::string_view name = bare_name(document.constraint(position).name);
  const Items::Constraint& expression = document.constraint(position);
  const Catalog::Entry* entry = Catalog::instance().find(name, expression.size());
  // Gecode's own posters would run what the model names without asking.
  if (entry == nullptr && name.starts_with("blackbox")) throw BadItem("unknown constraint");
  if (entry == nullptr) return builder.post_by_gecode(Call(builder.space(), name, expression, std::nullopt));
  entry->post(builder, Call(builder.space(), name, expression, entry->mode));
}

}  // namespace

void post_constraints(Builder& builder, const Document& document, std::span<const std::size_t> chosen) {
  // Nothing may read the domains of a failed space.
  if (builder.failed()) return;
  const std::vector<std::size_t> order = plan(builder.space(), document, chosen);
  if (builder.with_rules() && !builder.failed() && sets_can_be_encoded(builder.space(), document, order))
    builder.encode_sets();
  for (const std::size_t position : order) {
    if (builder.failed()) return;
    const Items::Constraint& item = document.constraint(position);
    blaming(document, item.line, item.name, [&] { post_one(builder, document, position); });
  }
}

Gecode::BoolVarArgs post_switched_constraints(Builder& builder, const Document& document) {
  FlatSpace& space = builder.space();
  const Gecode::IntVarArgs integers(space.iv);
  const Gecode::BoolVarArgs booleans(space.bv);
  const Gecode::BoolVarArgs switches(space, static_cast<int>(document.items().constraints.size()), 0, 1);
  for (int i = 0; i < switches.size() && !builder.failed(); ++i) {
    std::vector<ast::Node*> leaves;
    for (ast::Node* argument : document.constraint(i).arguments) {
      const auto* array = as<ast::Array>(*argument);
      array != nullptr ? void(leaves.insert(leaves.end(), array->a.begin(), array->a.end()))
                       : leaves.push_back(argument);
    }
    for (ast::Node* leaf : leaves) {
      if (const auto* x = as<ast::IntVar>(*leaf); x != nullptr && space.iv[x->i].varimp() == integers[x->i].varimp()) {
        space.iv[x->i] = builder.new_integer(integers[x->i].min(), integers[x->i].max());
        Gecode::dom(space, space.iv[x->i], integers[x->i]);
        foothold::rel(space, space.iv[x->i], Gecode::IRT_EQ, integers[x->i], Gecode::imp(switches[i]));
      } else if (const auto* b = as<ast::BoolVar>(*leaf);
                 b != nullptr && space.bv[b->i].varimp() == booleans[b->i].varimp()) {
        space.bv[b->i] = builder.new_boolean();
        builder.require_any({space.bv[b->i]}, {booleans[b->i], switches[i]});
        builder.require_any({booleans[b->i]}, {space.bv[b->i], switches[i]});
      }
    }
    if (!builder.failed()) post_one(builder, document, i);
    for (ast::Node* leaf : leaves) {
      if (const auto* x = as<ast::IntVar>(*leaf)) space.iv[x->i] = integers[x->i];
      if (const auto* b = as<ast::BoolVar>(*leaf)) space.bv[b->i] = booleans[b->i];
    }
  }
  return switches;
}

void blaming(const Document& document, int line, std::string_view subject, const std::function<void()>& work) {
  const auto fault = [&](std::string_view cause) {
    return InputError(document.path(), line, fmt::format("{}: {}", subject, cause));
  };
  try {
    work();
  } catch (const BadItem& error) {
    throw fault(error.what());
  } catch (const Gecode::FlatZinc::Error& error) {
    throw fault(error.toString().ends_with("not found") ? "unknown constraint" : error.toString());
  } catch (const ast::TypeError& error) {
    throw fault(error.what());
  } catch (const Gecode::Exception& error) {
    throw fault(error.what());
  }
}

}  // namespace foothold::models::flatzinc

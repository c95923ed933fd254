#include "flatzinc/reader/assembler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace foothold::models::flatzinc {
namespace {

std::string_view in_words(Sort sort) {
  constexpr std::array<std::string_view, 4> words{"an integer", "a Boolean", "a float", "a set"};
  return words.at(static_cast<std::size_t>(sort));
}

std::string_view in_words(ast::Node& node) {
  const std::optional<Sort> sort = sort_of(node);
  return sort ? in_words(*sort) : node.isArray() ? "an array" : "a string";
}

const Gecode::IntSet& checked_members(const Gecode::IntSet& members) {
  using Gecode::Set::Limits::max;
  using Gecode::Set::Limits::min;
  if (members.size() > 0 && (members.min() < min || members.max() > max))
    throw BadItem(fmt::format("expected the members of a set in {}..{}", min, max));
  return members;
}

}  // namespace

std::optional<Sort> sort_of(ast::Node& node) {
  if (as<ast::IntVar>(node) || as<ast::IntLit>(node)) return Sort::integer;
  if (as<ast::BoolVar>(node) || as<ast::BoolLit>(node)) return Sort::boolean;
  if (as<ast::FloatVar>(node) || as<ast::FloatLit>(node)) return Sort::real;
  if (as<ast::SetVar>(node) || as<ast::SetLit>(node)) return Sort::set;
  return std::nullopt;
}

bool is_variable(ast::Node& node) {
  return as<ast::IntVar>(node) || as<ast::BoolVar>(node) || as<ast::FloatVar>(node) || as<ast::SetVar>(node);
}

int checked_integer(long long value) {
  if (value != clamped_integer(value))
    throw BadItem(fmt::format("expected an integer in {}..{}", Gecode::Int::Limits::min, Gecode::Int::Limits::max));
  return static_cast<int>(value);
}

int clamped_integer(long long value) {
  return static_cast<int>(std::clamp<long long>(value, Gecode::Int::Limits::min, Gecode::Int::Limits::max));
}

ast::Node* Assembler::constant(Sort sort, ast::Node& value) {
  if (sort == Sort::integer && as<ast::IntLit>(value)) return &value;
  if (sort == Sort::boolean && as<ast::BoolLit>(value)) return &value;
  if (sort == Sort::set && as<ast::SetLit>(value)) return &value;
  if (sort == Sort::real && as<ast::FloatLit>(value)) return &value;
  if (sort == Sort::real && as<ast::IntLit>(value)) return items_.nodes.real(value.getInt());
  if (sort_of(value) == sort) throw BadItem("expected a fixed value, found a variable");
  throw BadItem(fmt::format("expected {}, found {}", in_words(sort), in_words(value)));
}

Gecode::IntSet Assembler::range(long long min, long long max, int line) {
  const int least = min < 0 && min <= max ? clamped_integer(min) : checked_integer(min);
  const int most = max > 0 && min <= max ? clamped_integer(max) : checked_integer(max);
  if ((least != min || most != max) && items_.narrowed_line == 0) items_.narrowed_line = line;
  return Gecode::IntSet(least, most);
}

ast::Node* Assembler::variable(const Domain& domain, ast::Node* value, bool is_defined) {
  Items::Defined& defined = items_.defined;
  switch (domain.sort) {
    case Sort::integer:
      integers_ << integer_variable(domain, value);
      defined.integers.push_back(is_defined);
      return items_.nodes.variable<ast::IntVar>(integers_.size() - 1);
    case Sort::boolean:
      booleans_ << boolean_variable(domain, value);
      defined.booleans.push_back(is_defined);
      return items_.nodes.variable<ast::BoolVar>(booleans_.size() - 1);
    case Sort::real:
      floats_ << float_variable(domain, value);
      defined.floats.push_back(is_defined);
      return items_.nodes.variable<ast::FloatVar>(floats_.size() - 1);
    default:
      sets_ << set_variable(domain, value);
      defined.sets.push_back(is_defined);
      return items_.nodes.variable<ast::SetVar>(sets_.size() - 1);
  }
}

ast::Node* Assembler::element(const Domain& domain, ast::Node& value) {
  if (domain.sort == Sort::integer && as<ast::IntVar>(value)) {
    integer_variable(domain, &value);
  } else if (domain.sort == Sort::boolean && as<ast::BoolVar>(value)) {
    boolean_variable(domain, &value);
  } else if (domain.sort == Sort::real && as<ast::FloatVar>(value)) {
    float_variable(domain, &value);
  } else if (domain.sort == Sort::set && as<ast::SetVar>(value)) {
    set_variable(domain, &value);
  } else {
    return variable(domain, &value, false);
  }
  return &value;
}

// Each of these four gives the variable that `value` names, or else a new one, and narrows it to the domain. Gecode's
// constructors throw on an empty domain, where narrowing fails the space.

Gecode::IntVar Assembler::integer_variable(const Domain& domain, ast::Node* value) {
  if (value == nullptr && domain.values && domain.values->size() > 0) return {space_, *domain.values};
  Gecode::IntVar x;
  if (value == nullptr) {
    x = Gecode::IntVar(space_, Gecode::Int::Limits::min, Gecode::Int::Limits::max);
  } else if (const auto* other = as<ast::IntVar>(*value)) {
    x = integers_[other->i];
  } else {
    const int fixed = constant(Sort::integer, *value)->getInt();
    x = Gecode::IntVar(space_, fixed, fixed);
  }
  if (domain.values && domain.values->size() == 0) space_.fail();
  if (domain.values && !space_.failed()) Gecode::dom(space_, x, *domain.values);
  return x;
}

Gecode::BoolVar Assembler::boolean_variable(const Domain& domain, ast::Node* value) {
  Gecode::BoolVar b;
  if (value == nullptr) {
    b = Gecode::BoolVar(space_, 0, 1);
  } else if (const auto* other = as<ast::BoolVar>(*value)) {
    b = booleans_[other->i];
  } else {
    const int fixed = constant(Sort::boolean, *value)->getBool() ? 1 : 0;
    b = Gecode::BoolVar(space_, fixed, fixed);
  }
  for (const int truth : {0, 1})
    if (domain.values && !domain.values->in(truth)) Gecode::rel(space_, b, Gecode::IRT_NQ, truth);
  return b;
}

Gecode::FloatVar Assembler::float_variable(const Domain& domain, ast::Node* value) {
  const auto [min, max] = domain.bounds.value_or(std::pair(Gecode::Float::Limits::min, Gecode::Float::Limits::max));
  if (min > max) space_.fail();
  if (value == nullptr) return {space_, min, std::max(min, max)};
  Gecode::FloatVar x;
  if (const auto* other = as<ast::FloatVar>(*value)) {
    x = floats_[other->i];
  } else {
    const double fixed = constant(Sort::real, *value)->getFloat();
    x = Gecode::FloatVar(space_, fixed, fixed);
  }
  if (domain.bounds && !space_.failed()) Gecode::dom(space_, x, min, max);
  return x;
}

Gecode::SetVar Assembler::set_variable(const Domain& domain, ast::Node* value) {
  const Gecode::IntSet possible = domain.values ? checked_members(*domain.values)
                                                : Gecode::IntSet(Gecode::Set::Limits::min, Gecode::Set::Limits::max);
  if (value == nullptr) return {space_, Gecode::IntSet::empty, possible};
  Gecode::SetVar x;
  if (const auto* other = as<ast::SetVar>(*value)) {
    x = sets_[other->i];
  } else {
    const Gecode::IntSet fixed = checked_members(space_.arg2intset(constant(Sort::set, *value)));
    x = Gecode::SetVar(space_, fixed, fixed);
  }
  if (domain.values) Gecode::dom(space_, x, Gecode::SRT_SUB, possible);
  return x;
}

void Assembler::spell(const ast::Array& array, std::vector<std::string_view> spellings) {
  spellings_.emplace(&array, std::move(spellings));
}

void Assembler::add(const Items::Constraint& constraint) {
  if (constraint.name == "fzn_assume" && constraint.size() == 1) note_assumptions(*constraint[0]);
  items_.constraints.push_back(constraint);
}

void Assembler::note_assumptions(ast::Node& argument) {
  const auto spelled = spellings_.find(&argument);
  if (spelled == spellings_.end()) return;
  const std::vector<ast::Node*>& elements = argument.getArray()->a;
  for (std::size_t i = 0; i < spelled->second.size(); ++i) {
    if (sort_of(*elements[i]) != Sort::boolean) throw BadItem("fzn_assume: expected a Boolean in argument 1");
    items_.assumptions.push_back({items_.constraints.size(), i, std::string(spelled->second[i])});
  }
}

void Assembler::solve(FlatSpace::Meth method, ast::Node* objective) {
  items_.method = method;
  if (objective == nullptr) {
    space_.solve(nullptr);
  } else {
    const std::optional<Sort> sort = sort_of(*objective);
    if (sort != Sort::integer && sort != Sort::real)
      throw BadItem(fmt::format("expected an integer or a float as the objective, found {}", in_words(*objective)));
    const bool is_integer = sort == Sort::integer;
    items_.objective = element({is_integer ? Sort::integer : Sort::real}, *objective);
    const int position = static_cast<const ast::Var*>(items_.objective)->i;
    method == FlatSpace::MIN ? space_.minimize(position, is_integer, nullptr)
                             : space_.maximize(position, is_integer, nullptr);
  }
  space_.iv = Gecode::IntVarArray(space_, integers_);
  space_.bv = Gecode::BoolVarArray(space_, booleans_);
  space_.fv = Gecode::FloatVarArray(space_, floats_);
  space_.sv = Gecode::SetVarArray(space_, sets_);
  (void)space_.status();
}

}  // namespace foothold::models::flatzinc

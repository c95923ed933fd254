#pragma once

#include <foothold/rule.hpp>

#include <cstdint>
#include <string_view>

namespace foothold::detail {

class Decomposition;
struct Constraint;

/// What a constraint is. Each kind but `user`, `function` and `cost` has one class, whose data is in its header.
enum class RuleKind : std::uint8_t {
  user,    ///< A class of the user's own.
  scoped,  ///< Gecode's propagators, of which only the scope is known.
  function,
  cost,
  linear,
  extremum,
  abs,
  product,
  division,
  power,
  clause,
  parity,
  in_set,
  nogoods,
  all_different,
  inverse,
  one_hot,
  count,
  among,
  sequence,
  cardinality,
  nvalues,
  bin_packing,
  lookup,
  element,
  member,
  arg_extremum,
  table,
  reified_table,
  regular,
  mdd,
  lex,
  precede,
  sorted,
  cumulative,
  disjunctive,
  no_overlap,
  circuit,
  subcircuit,
  reachability,
  acyclicity,
  route_fold,
  implied,   ///< Further pruning for a global that is decomposed.
  composed,  ///< Other rules, on offsets, multiples or negations of the variables.
  gecode_twin,
};

/// Such as "all different".
std::string_view name_of(RuleKind kind);

/// A rule of Foothold's own, which engines can ask what it is.
class BuiltinRule : public Rule {
 public:
  explicit BuiltinRule(RuleKind kind) : kind_(kind) { is_builtin_ = true; }

  /// Null for a rule of the user's. Engines ask this of each constraint many times, and a `dynamic_cast` is slow.
  static const BuiltinRule* of(const Rule& rule) {
    return rule.is_builtin_ ? static_cast<const BuiltinRule*>(&rule) : nullptr;
  }

  [[nodiscard]] RuleKind kind() const { return kind_; }

  /// May add simpler constraints that follow from `self`, whose rule this is. Returns whether they say all that it
  /// does: the engines then see those in its place, while Gecode keeps its own propagator.
  virtual bool decompose(Decomposition& /*decomposition*/, const Constraint& /*self*/) const { return false; }

  /// Whether it calls a function so slow that no engine should try tuples out on it. Known once its propagator has run.
  [[nodiscard]] virtual bool is_slow() const { return false; }

 private:
  RuleKind kind_;
};

/// The base of the one class of a kind.
template <RuleKind own_kind>
class RuleOfKind : public BuiltinRule {
 public:
  static constexpr RuleKind class_kind = own_kind;
  RuleOfKind() : BuiltinRule(own_kind) {}
};

inline RuleKind kind_of(const Rule& rule) {
  const BuiltinRule* builtin = BuiltinRule::of(rule);
  return builtin != nullptr ? builtin->kind() : RuleKind::user;
}

inline bool is_slow(const Rule& rule) {
  const BuiltinRule* builtin = BuiltinRule::of(rule);
  return builtin != nullptr && builtin->is_slow();
}

/// Null unless `rule` is of that class.
template <class Class>
const Class* rule_as(const Rule& rule) {
  return kind_of(rule) == Class::class_kind ? static_cast<const Class*>(&rule) : nullptr;
}

}  // namespace foothold::detail

#pragma once

#include "record/builtin_rule.hpp"

namespace foothold::detail {

/// How often a value occurs in an array stands in `relation` to a number. The scope is those three: array, value,
/// number.
class CountRule final : public RuleOfKind<RuleKind::count> {
 public:
  CountRule(int length, Gecode::IntRelType relation) : relation_(relation), number_position_(length + 1) {}

  [[nodiscard]] Gecode::IntRelType relation() const { return relation_; }

  /// The same as a `LinearRule`, on Booleans that it defines in `store`.
  [[nodiscard]] Constraint as_sum(Store& store, std::span<const Var> scope) const;

  [[nodiscard]] Cost violation(std::span<const int> values) const override;
  void post(Gecode::Home home, const Gecode::IntVarArgs& x) const override;
  bool teach(Store& store, std::span<const Var> scope) const override;
  [[nodiscard]] bool defines(int position) const override;
  [[nodiscard]] std::optional<int> compute(int position, std::span<const int> values) const override;

 private:
  static int occurrences(std::span<const int> values);

  Gecode::IntRelType relation_;
  int number_position_;
};

}  // namespace foothold::detail

#include "model/constraint_views.hpp"

#include <algorithm>
#include <limits>

#include "constraints/all_different/distinct.hpp"
#include "constraints/arithmetic/linear.hpp"
#include "constraints/extensional/mdd.hpp"
#include "constraints/extensional/regular.hpp"
#include "constraints/logic/clause.hpp"
#include "record/scoped.hpp"

namespace foothold::detail {

std::optional<SumView> as_sum(const Constraint& constraint) {
  const auto* rule = rule_as<LinearRule>(*constraint.rule);
  if (rule == nullptr) return std::nullopt;
  const Gecode::IntRelType relation = rule->relation();
  SumView sum{{rule->coefficients().begin(), rule->coefficients().end()}, relation, rule->constant(), rule->mode()};
  if (relation == Gecode::IRT_EQ || relation == Gecode::IRT_NQ) return sum;
  if (relation == Gecode::IRT_GQ || relation == Gecode::IRT_GR) {
    for (Cost& coefficient : sum.coefficients) coefficient = -coefficient;
    sum.constant = -sum.constant;
  }
  if (relation == Gecode::IRT_LE || relation == Gecode::IRT_GR) --sum.constant;
  sum.relation = Gecode::IRT_LQ;
  return sum;
}

bool is_plain_sum(const Constraint& constraint, Gecode::IntRelType relation) {
  const auto* rule = rule_as<LinearRule>(*constraint.rule);
  return rule != nullptr && !rule->mode() && rule->relation() == relation;
}

std::optional<std::vector<int>> falsifying_tuple(const Constraint& constraint) {
  const auto* rule = rule_as<ClauseRule>(*constraint.rule);
  if (rule == nullptr || rule->result() != ClauseRule::Result::holds) return std::nullopt;
  std::vector<int> tuple(rule->positives(), 0);
  tuple.resize(constraint.scope.size(), 1);
  return tuple;
}

std::optional<std::vector<int>> distinct_offsets(const Constraint& constraint) {
  const auto* rule = rule_as<DistinctRule>(*constraint.rule);
  if (rule == nullptr) return std::nullopt;
  std::vector<int> offsets(constraint.scope.size());
  for (int position = 0; position < std::ssize(offsets); ++position) offsets[position] = rule->offset(position);
  return offsets;
}

bool is_plain_distinct(const Constraint& constraint) {
  const std::optional<std::vector<int>> offsets = distinct_offsets(constraint);
  return offsets && std::ranges::all_of(*offsets, [](int offset) { return offset == 0; });
}

std::optional<Slots> distinct_slots(const Model& model, const Constraint& constraint) {
  const auto* rule = rule_as<DistinctRule>(*constraint.rule);
  const std::vector<Var>& scope = constraint.scope;
  if (rule == nullptr || scope.empty()) return std::nullopt;
  Cost lowest = std::numeric_limits<Cost>::max();
  Cost highest = std::numeric_limits<Cost>::min();
  for (int i = 0; i < std::ssize(scope); ++i) {
    lowest = std::min(lowest, Cost{model.bounds(scope[i]).min} + rule->offset(i));
    highest = std::max(highest, Cost{model.bounds(scope[i]).max} + rule->offset(i));
  }
  if (highest - lowest > 32 * std::ssize(scope)) return std::nullopt;
  Slots slots{std::vector<Cost>(scope.size()), highest - lowest + 1};
  for (int i = 0; i < std::ssize(scope); ++i) slots.shifts[i] = rule->offset(i) - lowest;
  return slots;
}

Reach reach_of(const Constraint& constraint) {
  const auto* sum = rule_as<LinearRule>(*constraint.rule);
  if (sum == nullptr) return rule_as<ClauseRule>(*constraint.rule) != nullptr ? Reach::bounds : Reach::values;
  const bool seeks_supports = is_plain_sum(constraint, Gecode::IRT_EQ) && Gecode::vbd(sum->level()) == Gecode::IPL_DOM;
  if (!seeks_supports) return Reach::bounds;
  return constraint.scope.size() > 2 ? Reach::tuples : Reach::values;
}

int work_of_call(const Constraint& constraint) {
  const auto arity = static_cast<int>(constraint.scope.size());
  if (const auto* regular = rule_as<RegularRule>(*constraint.rule)) {
    const int transitions = regular->counts_changes(constraint.scope.size()) ? regular->automaton().n_transitions() : 0;
    const double steps = 2.0 * arity * (regular->automaton().n_states() + transitions);
    return static_cast<int>(std::min(steps, 1e8));
  }
  if (const auto* mdd = rule_as<MddRule>(*constraint.rule)) return 10 * arity + static_cast<int>(mdd->diagram().arcs());
  constexpr int slow_call = 100'000;  // enough for a poll after each step; the function counts the rest itself
  if (is_slow(*constraint.rule)) return slow_call;
  if (kind_of(*constraint.rule) == RuleKind::no_overlap) return static_cast<int>(std::min(arity / 4.0 * arity, 1e8));
  if (kind_of(*constraint.rule) == RuleKind::cumulative) return 20 * arity;  // It sorts.
  return rule_as<ScopedRule>(*constraint.rule) != nullptr ? 1500 + 100 * arity : 4 + 3 * arity;
}

}  // namespace foothold::detail

#pragma once

#include <optional>
#include <vector>

#include "model/model.hpp"

// The kinds of rule that local search can do better with than by calling them.
namespace foothold::detail {

/// The sum of the coefficients times the first positions is `IRT_EQ`, `IRT_NQ` or `IRT_LQ` to the constant.
struct SumView {
  std::vector<Cost> coefficients;
  Gecode::IntRelType relation;
  Cost constant;
  /// If set, one more position holds the truth of that.
  std::optional<Gecode::ReifyMode> reified;
};

std::optional<SumView> as_sum(const Constraint& constraint);
/// Whether it is a sum that is not reified, with `IRT_EQ` or `IRT_NQ` as given.
bool is_plain_sum(const Constraint& constraint, Gecode::IntRelType relation);

/// For a clause, the only tuple that breaks it.
std::optional<std::vector<int>> falsifying_tuple(const Constraint& constraint);

/// For `distinct`, what is added to each position.
std::optional<std::vector<int>> distinct_offsets(const Constraint& constraint);
/// Whether it is a `distinct` that adds nothing.
bool is_plain_distinct(const Constraint& constraint);

/// In a `distinct`, a value plus the shift of its position is in 0..`count`-1.
struct Slots {
  std::vector<Cost> shifts;
  Cost count;
};
/// Nothing for another rule, or if the values are too far apart to have a slot each.
std::optional<Slots> distinct_slots(const Model& model, const Constraint& constraint);

/// What a run of the constraint's propagator is likely to go through.
enum class Reach { bounds, values, tuples };
Reach reach_of(const Constraint& constraint);

/// What one call of the rule is likely to take.
int work_of_call(const Constraint& constraint);

}  // namespace foothold::detail

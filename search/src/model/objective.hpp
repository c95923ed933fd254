#pragma once

#include "model/model.hpp"

namespace foothold::detail {

/// The values that the objective has left in some space.
struct ObjectiveRange {
  double min;
  double max;
  bool minimize;

  [[nodiscard]] double best() const { return minimize ? min : max; }
  [[nodiscard]] double worst() const { return minimize ? max : min; }
};

/// Empty if the model has no objective. `space` has not failed.
std::optional<ObjectiveRange> objective_range(const Model& model, const Gecode::Space& space);

/// What a call of `Space::constrain` was seen to do.
struct Tightening {
  /// It showed an objective where none was known. That is now recorded in the root, and the model is out of date.
  bool shows_objective = false;
  /// The objective must now be strictly better than the best solution's.
  bool demands_better_objective = false;
  /// Every better value of the objective is left, and nothing else has changed.
  bool only_bounds_objective = false;
};

/// Calls `demand_better(root, best)`, and watches what that changes. If `seeks_objective`, one bound that was tightened
/// or one new inequality is taken for the objective, with a new variable for a sum.
Tightening constrain_root(Gecode::Space& root, const Gecode::Space& best, const Model& model, bool seeks_objective);

}  // namespace foothold::detail

#include "engine/problem.hpp"

#include "model/objective.hpp"
#include "record/scan_account.hpp"

namespace foothold::detail {

Problem::Problem(SpacePtr root, const Options& options, Goal goal, Clock& clock)
    : root_(std::move(root)), goal_(goal), clock_(clock) {
  remodel(options);
}

void Problem::remodel(const Options& options) {
  structures.clear();
  model_.emplace(*root_, options.parameters);
  policy_.emplace(*model_, *root_, options);
  costs_ = estimate_costs(*model_, *root_);
  is_narrowed_ = best_ != nullptr;
  // An objective that was just found in `constrain` was found by a strict bound on it.
  follows_objective_ = only_bounds_objective_ = model_->objective().has_value();
  note_root();
  if (const std::optional<double> value = best_ ? objective_of(*best_) : std::nullopt) progress_.note_solution(*value);
}

void Problem::replace_root(SpacePtr root) {
  root_ = std::move(root);
  is_narrowed_ = true;
  first_root_.reset();
  best_.reset();
  progress_.begin(0);
  note_root();
}

void Problem::note_root() {
  const std::optional<ObjectiveRange> range = optimises() ? objective_range(*model_, *root_) : std::nullopt;
  if (!range) return;
  if (!progress_.has_objective()) progress_.begin(range->minimize ? 1 : -1, model_->has_guessed_objective());
  progress_.note_worst(range->worst());
  progress_.note_bound(range->best());
}

SpacePtr Problem::clone(const Gecode::Space& space) const {
  clock_.counts.ticks += costs().clone;
  return SpacePtr(space.clone());
}

Gecode::SpaceStatus Problem::status(Gecode::Space& space) const {
  const std::uint64_t before = clock_.counts.propagate;
  const Gecode::SpaceStatus result = space.status(clock_.counts);
  clock_.counts.ticks += costs().fixpoint + costs().of_propagations(clock_.counts.propagate - before);
  clock_.counts.ticks += ScanAccount::take_ticks();
  return result;
}

SpacePtr Problem::clone_with(std::span<const Var> variables, std::span<const int> values) const {
  SpacePtr space = clone(*root_);
  Variables in_space(*model_, *space);
  for (const Var var : variables) in_space.tell(var, Gecode::IRT_EQ, values[index(var)]);
  return space;
}

std::optional<double> Problem::objective_of(const Gecode::Space& solution) const {
  if (!progress_.has_objective() || !model_->describes(solution)) return std::nullopt;
  const std::optional<ObjectiveRange> range = objective_range(*model_, solution);
  return range ? std::optional(range->best()) : std::nullopt;
}

bool Problem::constrain(SpacePtr best, bool seeks_objective) {
  if (!first_root_ && model_->objective()) first_root_.reset(root_->clone());
  best_ = std::move(best);
  admits_best_.reset();
  is_narrowed_ = true;
  const Tightening tightening = constrain_root(*root_, *best_, *model_, seeks_objective);
  // A solution from an engine that read the model by itself shows nothing of what `constrain` means.
  if (model_->objective() && model_->describes(*best_)) {
    follows_objective_ = follows_objective_ && tightening.demands_better_objective;
    only_bounds_objective_ = only_bounds_objective_ && tightening.only_bounds_objective;
    if (!only_bounds_objective_) progress_.freeze_bound();
  }
  if (const std::optional<double> value = objective_of(*best_)) progress_.note_solution(*value);
  if (fails(*root_)) {
    progress_.close();
    return false;
  }
  if (!tightening.shows_objective) note_root();
  return tightening.shows_objective;
}

VarMap<int> Problem::best_values() const {
  return best_ && model_->describes(*best_) ? Variables(*model_, *best_).values() : VarMap<int>();
}

bool Problem::admits_best() const {
  if (!best_ || (follows_objective_ && model_->describes(*best_))) return false;
  // A float that is known only to an interval passes any bound at the end of that, however strict.
  const std::optional<ObjectiveRange> range =
      model_->describes(*best_) ? objective_range(*model_, *best_) : std::nullopt;
  if (range && !model_->objective() && range->min < range->max) return false;
  if (!admits_best_) admits_best_ = is_better(*best_, *best_);
  return *admits_best_;
}

bool Problem::is_better(const Gecode::Space& solution, const Gecode::Space& other) const {
  const SpacePtr trial = clone(solution);
  const Unrecorded opaque;
  // The solution may be from a search on which an objective was imposed, though none is on this one.
  model_->has_imposed_objective() ? demand_better(*trial, other) : trial->constrain(other);
  return !fails(*trial);
}

}  // namespace foothold::detail

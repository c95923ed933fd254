#include "optimise/neighbourhood_search.hpp"

#include <algorithm>
#include <cmath>

namespace foothold::detail {

void NeighbourhoodSearch::note_best(const VarMap<int>& values) {
  // After a gain, the next attempt asks for a larger one, so that a wide objective is not lowered one by one.
  if (std::exchange(has_gained_, false)) {
    const std::int64_t gain = std::abs(std::int64_t{values[cost_.var()]} - best_[cost_.var()]);
    step_ = std::max(step_ + 1, parameters_.step_growth * std::min(step_, gain));
  }
  best_ = values;
  idle_attempts_ = 0;
}

std::optional<Episode> NeighbourhoodSearch::next() {
  const double patience = parameters_.failure_growth * std::sqrt(static_cast<double>(idle_attempts_));
  Episode episode = neighbourhoods_.draw(best_, static_cast<std::uint64_t>(tuning_.lns_conflicts + patience));
  step_ = std::min(step_, 1 + (std::int64_t{store_.max(cost_)} - store_.min(cost_)) / 2);
  episode.assumptions.insert(episode.assumptions.begin(), at_most(cost_, store_.max(cost_) + 1 - step_));
  return episode;
}

void NeighbourhoodSearch::ended(Episode::End end, const Literals& /*core*/) {
  if (end == Episode::End::interrupted) return;
  has_gained_ = end == Episode::End::solved;
  if (!has_gained_) {
    if (step_ == 1) neighbourhoods_.resize(end == Episode::End::refuted);
    step_ = std::max<std::int64_t>(step_ / parameters_.step_shrinkage, 1);
    ++idle_attempts_;
  }
  neighbourhoods_.reward(has_gained_);
}

}  // namespace foothold::detail

#pragma once

#include "optimise/neighbourhoods.hpp"
#include "optimise/tactic.hpp"

namespace foothold::detail {

/// Large neighbourhood search on the learner: it assumes most of the best solution, and keeps what it learns of the
/// rest.
class NeighbourhoodSearch final : public Tactic {
 public:
  NeighbourhoodSearch(const LcgModel& model, std::uint64_t seed)
      : store_(model.store()),
        tuning_(store_.parameters<OptimiseParameters>()),
        parameters_(store_.parameters<LnsParameters>()),
        cost_(cost_of(model.source())),
        neighbourhoods_(model, seed) {}

  std::optional<Episode> next() override;
  void ended(Episode::End end, const Literals& core) override;
  void note_best(const VarMap<int>& values) override;

 private:
  Store& store_;
  const OptimiseParameters& tuning_;
  const LnsParameters& parameters_;
  SignedVar cost_;
  Neighbourhoods neighbourhoods_;
  VarMap<int> best_;

  bool has_gained_ = false;
  std::int64_t step_ = 1;  ///< By how much the next solution is asked to be better.
  std::uint64_t idle_attempts_ = 0;
};

}  // namespace foothold::detail

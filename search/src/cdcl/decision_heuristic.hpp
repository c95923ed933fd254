#pragma once

#include <optional>
#include <span>
#include <vector>

#include "cdcl/mode_switcher.hpp"
#include "cdcl/objective_step.hpp"
#include "cdcl/stage.hpp"
#include "cdcl/vsids.hpp"
#include "tree/conflict_analysis.hpp"
#include "tree/lcg_model.hpp"
#include "tree/programmed_search.hpp"

namespace foothold::detail {

/// The branchings that programmed search follows: those up to the last one with an order of its own. If there is none,
/// dom/wdeg is still worth a turn on variables with many values, and wherever Gecode may have to take over.
std::span<const Branching> programmed_branchings(const LcgModel& model);

/// Makes the ordinary decisions: a step of the objective if one is due, else programmed search if it is its turn, else
/// VSIDS with phase saving.
class DecisionHeuristic final : public Stage {
 public:
  DecisionHeuristic(const LcgModel& model, const ModeSwitcher& modes, std::uint64_t seed);

  /// False if every required variable is fixed.
  bool step(SearchControl& search) override;

  /// The same without the step of the objective, and with the mode given.
  bool decide(SearchControl& search, bool is_programmed);
  /// Call at the root, before and after a question. Questions keep activities of their own, so that the ordinary search
  /// finds its own as it left them.
  void swap_activities();
  /// Call at the root, when the store may have gained variables.
  void grow();

  void note_conflict(std::span<const Literal> conflict);
  void note_clause(const ConflictAnalysis::LearnedClause& learned);
  /// Call before going back to `level`.
  void note_backtrack(int level);
  void aim_at(const VarMap<int>& values);
  /// Call at the root, once it admits only solutions that are better than the one with `values`.
  void note_best(const VarMap<int>& values, std::uint64_t conflicts);
  [[nodiscard]] bool steps_objective() const { return objective_step_.is_active(); }

  /// Values from another engine, which become the saved phases at the next restart.
  void suggest(std::span<const int> values) { suggestion_.assign(values.begin(), values.end()); }
  void note_restart(std::uint64_t conflicts);

 private:
  std::optional<Literal> most_active_decision();

  const LcgModel& model_;
  Store& store_;
  const CdclParameters& tuning_;
  const ModeSwitcher& modes_;
  PhaseSaving phases_;
  ProgrammedSearch programmed_;
  Vsids vsids_;
  std::optional<Vsids> other_vsids_;
  /// For each variable x, the b for which `x >= b` or its negation was last in a conflict. VSIDS splits a domain there.
  VarMap<int> conflict_bounds_;
  ObjectiveStep objective_step_;
  std::vector<int> suggestion_;
  Random random_;
  std::uint64_t rephase_interval_ = tuning_.rephase_interval;
  std::uint64_t next_rephase_ = rephase_interval_;
};

}  // namespace foothold::detail

#pragma once

#include <array>
#include <deque>

#include "cdcl/clause_exchange.hpp"
#include "cdcl/decision_heuristic.hpp"
#include "cdcl/enumeration.hpp"
#include "cdcl/episode.hpp"
#include "cdcl/filtered_dfs.hpp"
#include "cdcl/inprocessing.hpp"
#include "cdcl/restart_policy.hpp"
#include "cdcl/subtree_handover.hpp"
#include "tree/lcg_engine.hpp"

namespace foothold::detail {

/// All that lasts as long as one store.
struct CdclState {
  CdclState(const LcgModel& model, const Options& options, Ticks clone_cost)
      : tuning(model.store().parameters<CdclParameters>()),
        analysis(model.store()),
        reducer(model.store(), options.memory_limit),
        modes(tuning, programmed_branchings(model), options.free_search),
        throttle(tuning, modes),
        enumeration(model),
        exchange(model.store(), reducer),
        inprocessing(model.store(), analysis),
        restarts(model.store(), options, modes, throttle),
        handover(model, clone_cost, throttle, enumeration),
        heuristic(model, modes, options.seed) {}

  const CdclParameters& tuning;
  ConflictAnalysis analysis;
  ClauseReducer reducer;
  ModeSwitcher modes;
  LearningThrottle throttle;

  Enumeration enumeration;
  ClauseExchange exchange;
  Inprocessing inprocessing;
  RestartPolicy restarts;
  SubtreeHandover handover;
  DecisionHeuristic heuristic;
  /// In order of priority.
  std::array<Stage*, 6> stages{&enumeration, &exchange, &inprocessing, &restarts, &handover, &heuristic};

  std::optional<Assumptions> assumptions;  ///< During an episode.
  std::optional<LubyRestarts> episode_restarts;

  std::uint64_t conflicts = 0;
  std::deque<Literals> recent_nogoods;  ///< For the master space of `RBS`, which takes only so many.
};

/// Conflict-driven clause learning (CDCL) on the LCG store: learn a clause from each conflict, and backjump to the
/// level at which it propagates. A subclass may break into that search with episodes.
class CdclEngine : public LcgEngine, private SearchControl {
 public:
  using LcgEngine::LcgEngine;

  void suggest(std::span<const int> values) final;
  std::vector<int> export_nogoods() final;
  void import_nogoods(std::span<const int> nogoods) final;
  void collect_nogoods(std::vector<Nogood>& nogoods) final;

 protected:
  /// Whether the ordinary search should go to the root, and ask for an episode.
  virtual bool wants_episode() { return false; }
  /// At a fixpoint of the root, to which it may add. Empty to go on with the ordinary search.
  virtual std::optional<Episode> next_episode() { return std::nullopt; }
  /// Back at the root, to which it may add. `core` is empty unless the episode was refuted.
  virtual void episode_ended(Episode::End /*end*/, const Literals& /*core*/) {}

  [[nodiscard]] StoreUse store_use() const override { return {StoreUse::Kind::learning}; }
  void begin() override;
  void tightened(const Gecode::Space& best) override;

  /// Whether the search is bound to no order.
  [[nodiscard]] bool is_free() const { return state_->modes.alternates() || !state_->modes.is_programmed(); }
  [[nodiscard]] std::uint64_t conflicts() const final { return state_->conflicts; }

 private:
  [[nodiscard]] bool learns_beneath_branchers() const;
  Gecode::Search::Engine* make_descent(SpacePtr& space, const Gecode::Search::Options& options) final;

  // The search.
  bool extend() final;
  void retreat() final;
  void announce(const ConflictAnalysis::LearnedClause& learned);
  void note_nogood(Literals clause);
  void backjump(const ConflictAnalysis::LearnedClause& learned, int lbd);
  void finish_level(int level) final;
  void restart() final;
  void rewind() final;
  [[nodiscard]] bool keeps_decisions() const final { return backtrack_level() > 0; }
  [[nodiscard]] bool is_under_assumptions() const final { return state_->assumptions.has_value(); }
  void go_back(int level);
  [[nodiscard]] int backtrack_level() const { return state_->enumeration.backtrack_level(); }

  // Episodes.
  void begin_episode();
  bool extend_episode();
  void retreat_in_episode();
  void end_episode(Episode::End end, const Literals& core = {});
  void note_growth();

  // What comes back from Gecode.
  void leave_solution() final;
  void leave_subtree(bool solved, std::uint64_t failures, Ticks work) final;
  [[nodiscard]] bool can_resume() const final { return !model().declared().empty(); }
  void resumed() final;

  // The rest of `SearchControl`.
  void report_tell(bool consistent) final { told(consistent); }
  void open_level(Literal decision) final { decide(decision); }
  void search_subtree() final { hand_over(); }
  [[nodiscard]] Ticks ticks() const final { return work() - episode_work_; }

  std::optional<CdclState> state_;
  std::optional<FilterSchedule> filter_;
  bool is_at_leaf_ = false;  ///< Within an episode.
  Ticks episode_start_ = 0;
  Ticks episode_work_ = 0;  ///< Of those that have ended.
};

}  // namespace foothold::detail

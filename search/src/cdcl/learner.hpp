#pragma once

#include <array>
#include <deque>

#include "cdcl/clause_exchange.hpp"
#include "cdcl/decision_heuristic.hpp"
#include "cdcl/enumeration.hpp"
#include "cdcl/filter_schedule.hpp"
#include "cdcl/inprocessing.hpp"
#include "cdcl/question.hpp"
#include "cdcl/restart_policy.hpp"
#include "cdcl/subtree_handover.hpp"
#include "tree/tree.hpp"

namespace foothold::detail {

/// Conflict-driven clause learning (CDCL) on the LCG store: learn a clause from each conflict, and backjump to the
/// level at which it propagates. `run` is the ordinary search. In between, `solve` answers questions with the same
/// clauses.
class Learner final : public Tree, private SearchControl {
 public:
  static constexpr bool resumes = true;
  static StoreUse store_use(const SearchContext& context);

  Learner(const SearchContext& context, LcgModel& lcg);

  /// Searches under the assumptions of `question`. Unless it is paused, it ends at the root. A solution is not returned
  /// again, unless `forget_solution` is called.
  Answer solve(Question question);
  /// Goes on with the question that was paused. Any other use of the learner drops that.
  Answer go_on();
  /// Questions are numbered from 1. With none open, the second is 0.
  [[nodiscard]] std::uint64_t questions() const { return questions_; }
  [[nodiscard]] std::uint64_t open_question() const { return assumptions_ ? questions_ : 0; }
  void forget_solution() { forget_leaf(); }
  /// Decisions go for these values, one for each variable of the model, until the next solution.
  void aim_at(const VarMap<int>& values) { heuristic_.aim_at(values); }
  /// The questions that follow are a new task, and do not add to the room for clauses that the last ones have earned.
  void begin_task() { reducer_.begin_task(); }
  /// Finishes a leaf that Gecode is searching, and goes to a fixpoint of the root, to which the caller may then add.
  /// Empty once it is there. It gives up where decisions must stay, to mark which solutions were returned.
  std::optional<Outcome> settle();

  Outcome run();
  void tighten();
  void resume();
  void suggest(std::span<const int> values);
  std::vector<int> export_nogoods();
  void import_nogoods(std::span<const int> nogoods) { exchange_.accept(nogoods); }
  void collect_nogoods(std::vector<Nogood>& nogoods) override;

 private:
  // The search.
  bool extend() override;
  void retreat() override;
  void announce(const ConflictAnalysis::LearnedClause& learned);
  void note_nogood(Literals clause);
  void backjump(const ConflictAnalysis::LearnedClause& learned, int lbd);
  void rewind() override;
  [[nodiscard]] bool keeps_decisions() const override { return backtrack_level() > 0; }
  void go_back(int level);
  [[nodiscard]] int backtrack_level() const { return enumeration_.backtrack_level(); }

  // Under assumptions.
  [[nodiscard]] bool is_under_assumptions() const override { return assumptions_.has_value(); }
  bool extend_under_assumptions();
  void retreat_under_assumptions();
  void note_growth();

  // What comes back from Gecode.
  void leave_solution() override;
  void leave_subtree(bool solved, std::uint64_t failures, Ticks work) override;

  // `SearchControl`.
  void report_tell(bool consistent) override { told(consistent); }
  void open_level(Literal decision) override { decide(decision); }
  void finish_level(int level) override;
  void restart() override;
  bool search_subtree() override { return hand_over(); }
  [[nodiscard]] Ticks ticks() const override { return work() - work_on_questions_; }
  [[nodiscard]] std::uint64_t conflicts() const override { return conflicts_; }

  const CdclParameters& tuning_ = store().parameters<CdclParameters>();
  ConflictAnalysis analysis_{store()};
  ClauseReducer reducer_{store(), options().memory_limit};
  ModeSwitcher modes_{tuning_, programmed_branchings(lcg()), options().free_search};
  LearningThrottle throttle_{tuning_, modes_};
  Enumeration enumeration_{lcg()};
  ClauseExchange exchange_{store(), reducer_};
  Inprocessing inprocessing_{store(), analysis_};
  RestartPolicy restarts_{store(), options(), modes_, throttle_};
  SubtreeHandover handover_{lcg(), context().problem.costs().clone, throttle_, enumeration_};
  DecisionHeuristic heuristic_{lcg(), modes_, options().seed};
  /// In order of priority.
  std::array<Stage*, 6> stages_{&enumeration_, &exchange_, &inprocessing_, &restarts_, &handover_, &heuristic_};
  FilterSchedule filter_{context(), tuning_};
  std::uint64_t conflicts_ = 0;
  std::deque<Literals> recent_nogoods_;  ///< For the master space of `RBS`, which takes only so many.

  bool is_settling_ = false;
  std::uint64_t questions_ = 0;
  std::optional<Assumptions> assumptions_;  ///< Of the open question.
  std::optional<LubyRestarts> question_restarts_;
  std::optional<Answer> answer_;
  Ticks question_start_ = 0;
  Ticks work_on_questions_ = 0;  ///< Of those that have ended.
};

}  // namespace foothold::detail

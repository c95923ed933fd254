#pragma once

#include <list>

#include "engine/fair_share.hpp"
#include "parallel/plan.hpp"
#include "parallel/subproblems.hpp"

namespace foothold::detail {

/// Lets several engines share one thread by stride scheduling. Turns are measured in ticks, so a run is repeatable.
class InterleavedScheduler final : private InnerStop {
 public:
  struct Member {
    Job job;
    bool in_portfolio;
    Part part;
    std::shared_ptr<const Gecode::Space> first_root;  ///< If set, the engine is built on this, and not on the part.
    std::uint64_t seed;
    std::unique_ptr<Gecode::SearchTracer> tracer{};

    std::unique_ptr<EngineBase> engine{};  ///< Made at the first turn, which an easy problem never reaches.
    Gecode::Search::Statistics counted{};
    ShareAccount account{};
    double next_suggestion = 0;  ///< In its own ticks.
    Ticks last_gain = 0;         ///< Its own ticks at its last solution.
    bool knows_best = false;
    bool has_old_root = false;
  };

  struct Turn {
    enum class End : std::uint8_t { interrupted, time_up, solution, exhausted, gave_up };
    End end;
    bool by_portfolio;
    SpacePtr solution;
    std::vector<int> nogoods;
    std::vector<int> suggestion;
    std::optional<double> bound;  ///< From a member that searches the whole problem.
  };

  /// The members' statistics are added to `counts` as they grow. `interrupted` is polled at each of their steps.
  InterleavedScheduler(Options options, Goal goal, Gecode::Search::Statistics& counts, Trace* trace,
                       std::function<bool()> interrupted, std::function<SpacePtr(const Subproblem&)> root_within,
                       Ticks turn_length);

  void add(Member member);
  /// The members are local searches, and no other engine will finish the search for them. One that gives up stays, and
  /// goes on if it gets another turn.
  void host_local_search(bool has_stop_object);
  void dismiss_portfolio();
  [[nodiscard]] bool empty() const { return members_.empty(); }

  /// Runs a member until its turn ends. One that is exhausted or gives up leaves.
  Turn run_turn();

  /// A part of the enumerator's subproblem, which that will leave out.
  std::optional<Part> split_off();
  /// Those of the first member.
  [[nodiscard]] std::span<const int> best_values() const;

  void constrain(const Gecode::Space& best);
  void import_nogoods(std::span<const int> nogoods);
  void suggest(std::span<const int> values);
  /// The root has been replaced by a narrower one. Each member restarts on it at its next turn.
  void restart();
  void collect_nogoods(std::vector<Nogood>& nogoods);

 private:
  bool stop(const Gecode::Search::Statistics& statistics, const Gecode::Search::Options& options) override;
  void begin_turn();
  void end_turn();
  [[nodiscard]] double share_of(const Member& member) const;
  void collect_exports(Member& member, Turn& turn);
  void count(const Gecode::Search::Statistics& statistics);

  Options options_;
  ParallelParameters tuning_{options_.parameters};
  Goal goal_;
  Gecode::Search::Statistics& counts_;
  Trace* trace_;
  std::function<bool()> interrupted_;
  std::function<SpacePtr(const Subproblem&)> root_within_;
  std::list<Member> members_;
  Member* running_ = nullptr;
  Ticks turn_length_;
  Ticks turn_start_ = 0;
  double clock_ = 0;  ///< The balance of the last member to begin a turn. A new member starts from it.
  std::optional<Turn::End> stopped_for_;
  SpacePtr best_;
  bool has_restarted_ = false;
  bool hosts_local_search_ = false;
};

}  // namespace foothold::detail

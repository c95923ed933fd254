#include "parallel/ranked_search.hpp"

#include <gecode/minimodel.hh>

namespace foothold::detail {
namespace {

/// The goal in hand may take for ever to prove, so whenever its search stalls, the later goals get a turn.
///
/// A class may have overridden `constrain`. So each solution must pass that, and what it admits beyond the best in the
/// order of the goals is left to a plain search.
class RankedSearch final : public Search {
 public:
  RankedSearch(SearchContext context, SearchFactory make)
      : context_(std::move(context)),
        make_(std::move(make)),
        root_(context_.problem.clone(context_.root())),
        goals_(context_.model().ranked_goals()),
        stages_(goals_.size()) {
    show_goal_in_hand();
  }

  Outcome run() override {
    while (!plain_) {
      if (context_.clock.is_stopped()) return Outcome::paused;
      if (in_hand() < stages_.size()) {
        if (std::optional<Outcome> outcome = take_turn()) return std::move(*outcome);
      } else if (std::ranges::any_of(stages_, [](const GoalSearch& each) { return each.state == State::left; })) {
        for (GoalSearch& each : stages_) each.state = each.state == State::left ? State::open : each.state;
        return Outcome::gave_up;
      } else if (!go_on_plainly(true)) {
        return Outcome::exhausted;
      }
    }
    Outcome outcome = plain_->run();
    if (!outcome.solution || Variables(context_.model(), *outcome.solution).values() != returned_) return outcome;
    returned_.clear();
    return plain_->run();
  }

  void tighten() override {
    if (plain_) return plain_->tighten();
    const std::vector<int> before = std::exchange(point_, point_of(*context_.problem.best()));
    bool is_outdated = false;
    for (std::size_t rank = 0; rank < stages_.size(); ++rank) {
      const int gain = before.empty() ? 0 : (before[rank] > point_[rank]) - (before[rank] < point_[rank]);
      if (is_outdated || (goals_[rank].minimize ? gain : -gain) < 0) stages_[rank].discard();
      stages_[rank].knows_best = stages_[rank].knows_best && gain == 0 && !before.empty();
      is_outdated = is_outdated || gain != 0;
    }
    note_gain();
    show_goal_in_hand();
  }

  [[nodiscard]] std::span<const int> best_values() const override {
    if (plain_) return plain_->best_values();
    values_ = context_.problem.best_values();
    // Until there is a solution, the first goal's model is the same as ours.
    return values_.empty() && point_.empty() && stages_[0].search ? stages_[0].search->best_values() : values_;
  }

 private:
  enum class State : std::uint8_t {
    open,
    left,      ///< It has given up, or is within the gap.
    exhausted  ///< No solution is better in its goal, and as good in those before.
  };
  struct GoalSearch {
    void discard(State next = State::open) {
      search.reset();
      problem.reset();
      mail = nullptr;
      state = next;
      knows_best = false;
    }

    std::unique_ptr<Problem> problem;
    std::unique_ptr<Search> search;
    std::function<bool()> mail;  ///< Of its own team, if it has threads.
    State state = State::open;
    bool knows_best = false;
  };

  static std::vector<int> point_of(const Gecode::Space& solution) {
    std::vector<int> point;
    for (const Gecode::IntVar& cost : ranked_costs(solution)) point.push_back(cost.val());
    return point;
  }

  [[nodiscard]] std::size_t in_hand() const {
    return std::ranges::find(stages_, State::open, &GoalSearch::state) - stages_.begin();
  }

  void show_goal_in_hand() {
    const std::size_t rank = in_hand();
    if (rank == stages_.size()) return;
    ObjectiveProgress& shown = context_.problem.progress();
    const bool minimize = goals_[rank].minimize;
    if (std::exchange(shown_, rank) != rank) shown.begin(minimize ? 1 : -1);
    if (!point_.empty()) shown.note_solution(point_[rank]);
    const Range range = context_.model().bounds(goals_[rank].var);
    const double least = minimize ? range.min : range.max;
    shown.note_bound(stages_[rank].problem ? stages_[rank].problem->progress().bound().value_or(least) : least);
  }

  /// A search has stalled once it has gone without a gain for a quarter of a second, and for a fair part of the run.
  void note_gain() {
    constexpr Ticks least_patience = 5'000'000;
    constexpr Ticks patiences_in_a_run = 4;
    stalls_at_ = context_.counts().ticks + std::max(least_patience, context_.counts().ticks / patiences_in_a_run);
  }

  /// False if its goal cannot be improved.
  bool prepare(std::size_t rank) {
    GoalSearch& stage = stages_[rank];
    if (!stage.problem) {
      SpacePtr root = context_.problem.clone(*root_);
      Variables variables(context_.model(), *root);
      for (std::size_t i = 0; i < rank; ++i)
        variables.tell(goals_[i].var, goals_[i].minimize ? Gecode::IRT_LQ : Gecode::IRT_GQ, point_[i]);
      if (context_.problem.fails(*root)) return false;
      impose_objective(*root, {context_.model().registered(goals_[rank].var), goals_[rank].minimize},
                       [rank](const Gecode::Space& solution) { return point_of(solution)[rank]; });
      stage.problem =
          std::make_unique<Problem>(std::move(root), context_.options, Goal::better_solutions, context_.clock);
      stage.problem->progress().on_better_bound = [this] { show_goal_in_hand(); };
    }
    const bool has_news = !point_.empty() && !std::exchange(stage.knows_best, true);
    if (has_news) stage.problem->constrain(context_.problem.clone(*context_.problem.best()));
    if (stage.problem->is_closed()) return false;
    if (!stage.search) stage.search = make_({*stage.problem, context_.clock, context_.options});
    if (has_news) stage.search->tighten();
    return true;
  }

  /// Empty if another turn may follow.
  std::optional<Outcome> take_turn() {
    while (stages_[running_].state != State::open) running_ = (running_ + 1) % stages_.size();
    GoalSearch& stage = stages_[running_];
    context_.clock.mail = std::move(stage.mail);
    Outcome outcome = prepare(running_) ? run_until_stalled(stage) : Outcome::exhausted;
    stage.mail = std::exchange(context_.clock.mail, nullptr);
    if (outcome.solution) {
      const Gecode::Space* best = context_.problem.best();
      if (best != nullptr && !context_.problem.is_better(*outcome.solution, *best)) {
        go_on_plainly(false);
        return std::nullopt;
      }
      context_.problem.progress().note_solution(point_of(*outcome.solution)[shown_]);
      return outcome;
    }
    if (outcome.end != Outcome::paused && point_.empty()) return outcome;
    if (outcome.end == Outcome::paused && context_.clock.was_interrupted()) return outcome;
    if (outcome.end == Outcome::exhausted && running_ == shown_) context_.problem.progress().close();
    if (outcome.end == Outcome::exhausted) stage.discard(State::exhausted);
    if (outcome.end == Outcome::gave_up) stage.state = State::left;
    running_ = (running_ + 1) % stages_.size();
    note_gain();
    show_goal_in_hand();
    return std::nullopt;
  }

  Outcome run_until_stalled(GoalSearch& stage) {
    struct Restore {
      ~Restore() { clock.stop = std::move(stop); }
      Clock& clock;
      std::function<bool()> stop;
    } const outer{context_.clock, context_.clock.stop};
    const auto is_within_gap = [&] { return stage.problem->progress().is_within(context_.options.gap); };
    bool is_stopped = false;
    context_.clock.stop = [&] {
      if (is_within_gap()) return true;
      is_stopped = outer.stop();
      return is_stopped || (!point_.empty() && context_.counts().ticks > stalls_at_);
    };
    Outcome outcome = stage.search->run();
    if (!is_stopped) context_.clock.go_on();
    if (outcome.end == Outcome::paused && stage.problem->is_closed()) return Outcome::exhausted;
    return outcome.end == Outcome::paused && is_within_gap() ? Outcome::gave_up : std::move(outcome);
  }

  /// False if nothing is left to search, as with Gecode's own `constrain` once the best solution `is_proved`.
  bool go_on_plainly(bool is_proved) {
    for (GoalSearch& each : stages_) each.discard(State::exhausted);
    Problem& problem = context_.problem;
    if (is_proved) {
      const Unrecorded opaque;
      Gecode::rel(problem.root(), ranked_costs(problem.root()), goals_[0].minimize ? Gecode::IRT_GQ : Gecode::IRT_LQ,
                  Gecode::IntArgs(point_));
      if (problem.fails(problem.root())) return false;
    }
    problem.progress().begin(0);
    returned_ = problem.best_values();
    plain_ = make_(context_);
    plain_->tighten();
    return true;
  }

  SearchContext context_;
  SearchFactory make_;
  SpacePtr root_;  ///< As it was before any `constrain` of this search.
  std::vector<Objective> goals_;
  std::vector<GoalSearch> stages_;
  std::vector<int> point_;  ///< The goals of the best solution.
  std::size_t running_ = 0;
  std::size_t shown_ = SIZE_MAX;
  Ticks stalls_at_ = 0;
  std::unique_ptr<Search> plain_;
  VarMap<int> returned_;  ///< The best solution, which the plain search may find once more.
  mutable VarMap<int> values_;
};

}  // namespace

std::unique_ptr<Search> ranked_search(const SearchContext& context, SearchFactory make) {
  return std::make_unique<RankedSearch>(context, std::move(make));
}

}  // namespace foothold::detail

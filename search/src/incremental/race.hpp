#pragma once

#include <array>
#include <deque>

#include "engine/allocator.hpp"
#include "incremental/fresh_engine.hpp"
#include "incremental/kept_learner.hpp"
#include "incremental/wishes.hpp"

namespace foothold::detail {

/// What the searches of a race leave to those of the next.
struct Experience {
  /// The ways to search.
  enum Way : std::uint8_t {
    learning,    ///< The kept learner, for a solution or a better one.
    probing,     ///< The same, for one that is as good as the bound allows.
    cores,       ///< The same, with the terms of the goal assumed to be at their best.
    relaxation,  ///< The same, led by the linear relaxation.
    repair,      ///< Local search from the last solution.
    afresh,      ///< `Auto`, with all its parts and threads.
    ways
  };
  using Shares = std::array<double, ways>;
  static constexpr Shares first_shares{1, 0.3, 0.6, 0.5, 0.3, 1};

  /// Puts `plan` first.
  void remember(PlanValues plan);

  std::optional<KeptLearner> learner;
  std::optional<PlanValues> last;  ///< Of the last solution that the user was given.
  std::deque<PlanValues> plans;    ///< Of recent solutions, the latest first.
  /// Without a goal the relaxation is soon done, and nothing else sees a shortage.
  Shares shares_to_solve{1, 1, 1, 2, 0.5, 1};
  Shares shares_to_minimise = first_shares;
};

/// The search for one query. The kept learner answers most at once. Where it does not, the other ways join in, and take
/// turns with it by how they have done in earlier races. So a hard query is never much slower than on a new engine.
class Race {
 public:
  struct Setting {
    NamedModel& model;
    Experience& experience;
    const Options& options;
    Clock& clock;
    /// Told of each solution and each better bound. May be empty.
    std::function<void(Progress::Kind, const Race&)> on_gain;
  };

  /// With a `goal` it looks for the best solution, and `known` may be one to start from.
  Race(Setting setting, Query query, std::optional<Var> goal = std::nullopt, SpacePtr known = nullptr);

  /// Until it is decided, stopped or within the gap, or has used up `budget`.
  void run(Ticks budget = Clock::never);

  [[nodiscard]] bool is_decided() const { return is_refuted_ || (best_ && (!goal_ || bound_ >= value_)); }
  [[nodiscard]] bool is_refuted() const { return is_refuted_; }
  [[nodiscard]] const std::vector<std::size_t>& core() const { return core_; }
  /// The query, for solutions that are no worse than the best.
  [[nodiscard]] Query as_good() const { return value() ? query_.with_ceiling(*goal_, value_) : query_; }
  SpacePtr take_solution() { return std::move(best_); }
  /// Of the goal.
  [[nodiscard]] std::optional<int> value() const { return best_ && goal_ ? std::optional(value_) : std::nullopt; }
  [[nodiscard]] std::optional<int> bound() const { return goal_ ? std::optional(bound_) : std::nullopt; }

 private:
  using Way = Experience::Way;

  [[nodiscard]] KeptLearner& learner() const { return *setting_.experience.learner; }
  [[nodiscard]] Experience::Shares& shares() const;
  [[nodiscard]] const PlanValues* start() const;
  [[nodiscard]] bool is_over() const;
  [[nodiscard]] bool is_of_use(Way way) const;
  void divide_time();
  void take_turn(Way way);
  bool recall();
  bool ask_learner(Way way);
  bool ask_for_core();
  bool ask_engine(Way way);
  void note_solution(SpacePtr solution);
  void note_bound(std::int64_t bound);
  void take_over_bound(std::int64_t bound);
  void note_refutation(std::vector<std::size_t> core);
  void check() const;
  void hand_out_credit() const;

  Setting setting_;
  Clock& clock_;
  Query query_;
  std::optional<Var> goal_;
  Ticks began_at_;

  SpacePtr best_;
  PlanValues best_values_;
  int value_ = 0;
  int bound_ = Gecode::Int::Limits::min;
  bool is_refuted_ = false;
  std::vector<std::size_t> core_;

  struct Runner {
    Allocator::Account account{};
    bool has_run = false;
    bool has_given_up = false;
    std::int64_t step = 0;  ///< How far beyond the next value it asks.
    std::optional<FreshEngine> engine{};
    bool knows_best = false;
  };
  std::array<Runner, Experience::ways> runners_;
  std::optional<Wishes> wishes_;
  Literals core_of_wishes_;  ///< While it is being shrunk.
  bool counts_for_core_ = false;
  Way running_ = Way::learning;
  std::optional<Way> finder_;                    ///< Of the best solution.
  std::deque<const PlanValues*> untried_plans_;  ///< Of those that are remembered. The best or latest is last.
};

}  // namespace foothold::detail

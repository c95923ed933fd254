#include "incremental/nearness.hpp"

#include "incremental/wishes.hpp"

namespace foothold::detail {
namespace {

/// Brings a solution nearer to the last one. A *wish* is a literal that holds in that.
class Approach {
 public:
  Approach(const Race::Setting& setting, const Query& query, SpacePtr solution)
      : setting_(setting),
        learner_(*setting.experience.learner),
        last_(*setting.experience.last),
        query_(query),
        solution_(std::move(solution)),
        changes_(count_changes(*solution_)) {}

  /// It takes half as long again while there may be a solution with under half the changes.
  SpacePtr run(Ticks budget) && {
    Clock& clock = setting_.clock;
    const Ticks end = clock.counts.ticks + budget;
    clock.turn_end = end;
    if (changes_ > 0 && learner_.get_ready(query_)) follow_cores();
    do {
      clock.turn_end = end + (changes_ > 2 * fewest_ ? budget / 2 : 0);
    } while (fewest_ < changes_ && learner_.get_ready(query_) && exchange_changes());
    clock.turn_end = Clock::never;
    return std::move(solution_);
  }

 private:
  [[nodiscard]] int count_changes(const Gecode::Space& solution) const {
    const PlanValues values = setting_.model.values_of(solution);
    const auto has_changed = [&](Var var) { return values[var] != last_[var]; };
    return static_cast<int>(std::ranges::count_if(setting_.model.declared(), has_changed));
  }

  Finding::Kind search(Literals conditions, std::uint64_t conflicts) {
    Finding finding =
        learner_.search(query_, {.aim = &last_, .conditions = std::move(conditions), .conflicts = conflicts});
    if (const int changes = finding.solution ? count_changes(*finding.solution) : changes_; changes < changes_) {
      solution_ = std::move(finding.solution);
      changes_ = changes;
    }
    return finding.kind;
  }

  /// Core-guided search, for as long as its cores come easily. Its first solution is the nearest.
  void follow_cores() {
    constexpr std::uint64_t conflicts_per_core = 10;
    Wishes wishes(learner_.store(), learner_.tallies(), 0);
    for (const Literal same : learner_.values_as_in(last_)) wishes.add(same, 1);
    wishes.lower_stratum();
    for (; fewest_ < changes_ && search(wishes.assumptions(), conflicts_per_core) == Finding::refuted; ++fewest_)
      wishes.give_way(wishes.among(learner_.blamed()));
  }

  /// Local branching: a few new changes, anywhere, must let more of the present ones be taken back. That is a far
  /// shallower search than one for fewer changes in all. False if it finds no such exchange.
  bool exchange_changes() {
    constexpr int most_new_changes = 4;
    constexpr std::uint64_t first_conflicts = 60;
    Literals in_solution = learner_.values_as_in(setting_.model.values_of(*solution_));
    std::ranges::sort(in_solution);
    Literals granted;
    Literals refused;
    for (const Literal wish : learner_.values_as_in(last_))
      (holds_in(in_solution, wish) ? granted : refused).push_back(wish);
    Tallies& tallies = learner_.tallies();
    const Literal epoch = tallies.begin_epoch(learner_.store());
    const Var new_changes = *tallies.add(std::move(granted));
    const Var old_changes = *tallies.add(std::move(refused));
    const int before = changes_;
    for (std::uint64_t conflicts = first_conflicts;; conflicts *= 2) {
      bool is_undecided = false;
      for (int tried = 0; tried <= most_new_changes; ++tried, allowed_ = (allowed_ + 1) % (most_new_changes + 1)) {
        const Finding::Kind kind =
            search({epoch, at_most(new_changes, allowed_), at_most(old_changes, before - 1 - allowed_)}, conflicts);
        if (kind == Finding::solved || kind == Finding::paused) return changes_ < before;
        is_undecided = is_undecided || kind == Finding::gave_up;
      }
      if (!is_undecided) return false;
    }
  }

  /// Whether one of the sorted `literals` implies `wish`.
  static bool holds_in(const Literals& literals, Literal wish) {
    const auto stronger = std::ranges::lower_bound(literals, wish);
    return stronger != literals.end() && stronger->x == wish.x;
  }

  const Race::Setting& setting_;
  KeptLearner& learner_;
  const PlanValues& last_;
  const Query& query_;
  SpacePtr solution_;
  int changes_;
  int fewest_ = 0;   ///< No solution has fewer changes.
  int allowed_ = 0;  ///< New changes in the next exchange.
};

}  // namespace

SpacePtr nearer_solution(const Race::Setting& setting, const Query& query, SpacePtr solution) {
  // About twenty dives through the model, or on one of middling size a thirtieth of a second, which nobody waits for.
  constexpr Ticks ticks_per_variable = 1100;
  constexpr Ticks shortest = 50'000;
  constexpr Ticks longest = 900'000;
  constexpr Ticks clones_on_top = 30;
  const Ticks budget = std::clamp<Ticks>(ticks_per_variable * setting.model.declared().size(), shortest, longest) +
                       clones_on_top * setting.experience.learner->ticks_per_clone();
  return Approach(setting, query, std::move(solution)).run(budget);
}

}  // namespace foothold::detail

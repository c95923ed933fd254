// Who wins a comparison: a Borda count, as in the MiniZinc Challenge, and the sentence that sums it up.
#include <fmt/format.h>

#include <array>
#include <cmath>
#include <tuple>

#include "compare/summary.hpp"

namespace foothold {
namespace {

using detail::Trials;

/// Starting a process and touching its pages take a few milliseconds, and not always the same.
constexpr double shortest_telling_seconds = 0.01;

/// Of two runs on one instance, the one with the larger merit is better whatever their times.
std::tuple<bool, bool, double> merit_of(const Trial& trial) {
  if (!trial.error.empty()) return {false, false, 0};
  if (trial.finished) return {true, true, 0};
  const std::optional<double> objective = trial.objective();
  return {false, trial.solutions > 0,
          objective ? (trial.maximizes ? *objective : -*objective) : static_cast<double>(trial.solutions)};
}

double seconds_to_result(const Trial& trial) {
  constexpr double clock_step = 1e-6;
  return clock_step +
         (trial.finished || trial.improvements.empty() ? trial.seconds : trial.improvements.back().seconds);
}

double points_of(const Trial& trial, const Trial& other) {
  if (!std::get<1>(merit_of(trial)) || merit_of(trial) < merit_of(other)) return 0;
  if (merit_of(trial) > merit_of(other)) return 1;
  return seconds_to_result(other) / (seconds_to_result(trial) + seconds_to_result(other));
}

/// The runs on each instance with each seed.
std::vector<Trials> heats_of(const Comparison& comparison) {
  return detail::group_by(detail::trials_of(comparison), [](const Trial& t) { return std::pair(t.instance, t.seed); });
}

const Trial* run_of(const Standing& entrant, const Trials& heat) {
  const auto found = std::ranges::find_if(
      heat, [&](const Trial* each) { return each->engine == entrant.engine && each->variant == entrant.variant; });
  return found != heat.end() ? *found : nullptr;
}

/// How one entrant does beside another, over the heats that both ran in.
struct HeadToHead {
  HeadToHead(const Comparison& comparison, const Standing& first, const Standing& second) {
    for (const Trials& heat : heats_of(comparison)) {
      const Trial* ours = run_of(first, heat);
      const Trial* theirs = run_of(second, heat);
      if (ours == nullptr || theirs == nullptr) continue;
      ++runs;
      is_telling = is_telling || merit_of(*ours) != merit_of(*theirs) ||
                   std::max(ours->seconds, theirs->seconds) >= shortest_telling_seconds;
      finished += ours->finished ? 1 : 0;
      other_finished += theirs->finished ? 1 : 0;
      better += merit_of(*ours) > merit_of(*theirs) ? 1 : 0;
      worse += merit_of(*ours) < merit_of(*theirs) ? 1 : 0;
      if (!ours->finished || !theirs->error.empty()) continue;
      ++timed;
      is_lower_bound = is_lower_bound || !theirs->finished;
      log_speed_up += std::log(theirs->seconds / seconds_to_result(*ours));
    }
  }

  [[nodiscard]] std::string in_words(std::string_view other) const {
    if (timed == 0 && better + worse == 0)
      return fmt::format("Neither it nor {} finishes. They reach the same results, and it is there sooner.", other);
    if (timed == 0)
      return fmt::format("It has a better result than {} in {} of {} runs, and a worse one in {}.", other, better, runs,
                         worse);
    const double speed_up = std::exp(log_speed_up / timed);
    const int decimals = speed_up < 10 ? 1 : 0;
    return fmt::format(
        "It finishes {} of {} runs and {} finishes {}; where it finishes, it is {}{:.{}f} times as fast.", finished,
        runs, other, other_finished, is_lower_bound ? "at least " : "", speed_up, decimals);
  }

  int runs = 0, finished = 0, other_finished = 0, better = 0, worse = 0, timed = 0;
  double log_speed_up = 0;  ///< Summed over the timed runs, for a geometric mean.
  bool is_lower_bound = false;
  bool is_telling = false;  ///< Whether more than chance may have parted them.
};

bool is_stock(const Standing& entrant) {
  constexpr std::array<std::string_view, 5> ours{"adaptive", "bc1999", "bc-afresh", "ac2001", "ac3"};
  return entrant.engine == "dfs" && std::ranges::find(ours, entrant.variant) == ours.end();
}

}  // namespace

std::string detail::name_of(const Standing& entrant) {
  return entrant.variant.empty() ? entrant.engine : fmt::format("{} on {}", entrant.engine, entrant.variant);
}

std::vector<Standing> Comparison::ranking() const {
  const std::vector<Trials> heats = heats_of(*this);
  std::vector<Standing> standings;
  const auto entrant = [](const Trial& trial) { return std::pair(trial.engine, trial.variant); };
  for (const Trials& runs : detail::group_by(detail::trials_of(*this), entrant)) {
    Standing standing{runs.front()->engine, runs.front()->variant};
    int entered = 0;
    for (const Trials& heat : heats) {
      const Trial* own = run_of(standing, heat);
      if (own == nullptr) continue;
      ++entered;
      if (heat.size() == 1) standing.score += points_of(*own, Trial());
      for (const Trial* other : heat) {
        if (other != own) standing.score += points_of(*own, *other) / static_cast<double>(heat.size() - 1);
      }
    }
    standing.score /= entered;
    standings.push_back(std::move(standing));
  }
  std::ranges::stable_sort(standings, std::greater(), &Standing::score);
  return standings;
}

std::string Comparison::verdict() const {
  if (!disagreements().empty()) return "The engines disagree, so there is no verdict.";
  const std::vector<Standing> standings = ranking();
  if (standings.empty() || standings.front().score == 0)
    return fmt::format("No engine found an answer in {} s, so none ranks first.", time_limit);
  const Standing& first = standings.front();
  const auto stock = std::ranges::find_if(standings, is_stock);
  const auto peer = stock != standings.end() && stock != standings.begin() ? stock : std::next(standings.begin());
  std::string opening = fmt::format(
      fmt::runtime(is_stock(first) ? "Stock Gecode ({}) ranks first." : "{} ranks first."), detail::name_of(first));
  if (peer == standings.end()) return opening;
  const HeadToHead duel(*this, first, *peer);
  if (duel.runs > 0 && !duel.is_telling) {
    return fmt::format("No verdict: {} and {} end every run within {} s, which is too short to tell them apart.",
                       detail::name_of(first), detail::name_of(*peer), shortest_telling_seconds);
  }
  if (duel.runs == 0 || is_stock(first)) return opening;
  return opening + ' ' +
         duel.in_words(peer == stock ? fmt::format("stock Gecode ({})", detail::name_of(*peer))
                                     : detail::name_of(*peer));
}

}  // namespace foothold

#pragma once

#include <algorithm>
#include <cmath>
#include <functional>

#include "support/ticks.hpp"

namespace foothold::detail {

/// A part's claim on the ticks of its thread, relative to those of the others.
struct Share {
  Share(double fixed = 1) : first(fixed), least(fixed), most(fixed) {}
  Share(double first, double least, double most) : first(first), least(least), most(most) {}

  double first;  ///< While there is no solution to improve on, unless it promises a proof. At 0 the part waits.
  double least;  ///< From then on, while it gains nothing,
  double most;   ///< and while it gains in every turn.
  /// Whether `first` shrinks while the part finds nothing. That suits a search which keeps nothing of its failures, and
  /// so mostly finds its solution at once or not at all.
  bool fades = false;
};

inline Share fading(Share share) {
  share.fades = true;
  return share;
}

/// What a part has done in one turn.
struct Gains {
  Ticks ticks = 0;
  double improvement = 0;  ///< Of the objective, by its own solutions. Without an objective, their number.
  double closed = 0;       ///< The share of the gap that its bounds have closed.
  double promise = 0;      ///< See `Search::promise`.
};

/// Divides ticks among parts by stride scheduling: each has a balance that grows by the ticks that it has used, divided
/// by its share, and the one with the smallest runs next. A part that gains gets the time: its share moves between its
/// least and its most with the marks of its recent turns.
class Allocator {
 public:
  struct Account {
    Share share;
    double balance = 0;
    double promise = 0;
    Ticks used = 0;
    bool waits = false;
    double success = 0.3;  ///< The mean of its marks. It starts high enough for a few turns in which to show its worth.
  };

  /// From now on there is something to improve on.
  void begin_rewards() { rewards_ = true; }

  /// The one of `parts` to run next: of equals the most promising, and then the first. `account` gives a part's.
  template <class Parts, class GetAccount>
  auto next(Parts& parts, GetAccount account) {
    const auto best = std::ranges::min_element(parts, {}, [&](auto& part) {
      Account& own = std::invoke(account, part);
      own.balance = std::max(own.balance, now_);  // a part that is new, or has waited, has saved up no turns
      return std::pair(share_of(own) > 0 && !own.waits ? own.balance : HUGE_VAL, -own.promise);
    });
    now_ = std::invoke(account, *best).balance;
    return best;
  }

  void charge(Account& account, const Gains& gains) {
    account.promise = gains.promise;
    account.used += gains.ticks;
    if (rewards_) account.success = std::lerp(mark(gains), account.success, memory);
    if (share_of(account) > 0) account.balance += static_cast<double>(gains.ticks) / share_of(account);
  }

  void charge_in_advance(Account& account, Ticks ticks) const {
    const double share =
        std::max(account.share.first, std::lerp(account.share.least, account.share.most, account.success));
    account.balance = std::max(account.balance, now_) + static_cast<double>(ticks) / share;
  }

  [[nodiscard]] double share_of(const Account& account) const {
    const auto [first, least, most, fades] = account.share;
    if (rewards_) return std::lerp(least, most, account.success);
    const auto used = static_cast<double>(account.used);
    const double faded = fades ? used / (used + ticks_to_fade_halfway) : 0;
    return std::max(first * std::lerp(1.0, faded_share, faded), account.promise * most);
  }

 private:
  static constexpr double ticks_to_fade_halfway = 2e6;  ///< A tenth of a second.
  /// What is left in the end, so that a model on which such a search wins late is not slowed down by more than that.
  static constexpr double faded_share = 1.0 / 3;
  /// A part that stops gaining is down to its least share after about ten turns.
  static constexpr double memory = 0.7;
  /// Bounds that creep would never close the gap, so only a turn that closes this much of it gets the full mark.
  static constexpr double good_share_of_gap = 0.1;
  /// Any solution is worth something, since the others go on from it.
  static constexpr double least_mark_for_a_solution = 0.4;

  /// From 0 to 1. Improvements grow smaller as a run goes on, so each is held against the fastest of late.
  double mark(const Gains& gains) {
    const double rate = gains.improvement / static_cast<double>(1 + gains.ticks);
    fastest_ = std::max(rate, memory * fastest_);
    const double for_solutions = rate > 0 ? std::lerp(least_mark_for_a_solution, 1.0, rate / fastest_) : 0;
    return std::min(1.0, std::max({for_solutions, gains.closed / good_share_of_gap, gains.promise}));
  }

  bool rewards_ = false;
  double now_ = 0;  ///< The balance of the last part to begin a turn.
  double fastest_ = 0;
};

}  // namespace foothold::detail

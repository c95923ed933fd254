#pragma once

#include <gecode/int.hh>

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdint>

#include "functional/relation.hpp"
#include "support/random.hpp"

namespace foothold::detail::scan {

/// At the default level, a table's propagator always runs after an assignment. After a smaller change, it runs only if
/// such runs have been seen to prune on boxes of about this size. Some boxes are always tried, and only they are
/// counted, so a verdict can change again, and threads seldom write to what they share.
class RunGate {
 public:
  template <class View>
  RunGate(const Gecode::ViewArray<View>& x, const Relation& relation, Gecode::ModEventDelta delta) {
    if (relation.level_asked() != Level::adaptive || View::me(delta) == Gecode::ME_GEN_ASSIGNED) return;
    std::uint64_t hash = 0;
    int log_volume = 0;
    for (const View view : x) {
      hash = hash * 31 + view.size() * 7 + static_cast<unsigned>(view.min());
      log_volume += std::bit_width(view.size() - 1);
    }
    std::atomic<std::int8_t>& balance = relation.yield(log_volume);
    if (scramble(hash) % boxes_per_trial == 0) {
      on_trial_ = &balance;
    } else {
      is_open_ = balance.load(std::memory_order_relaxed) > -reward;
    }
  }
  RunGate(const RunGate&) = delete;
  RunGate& operator=(const RunGate&) = delete;
  ~RunGate() {
    if (on_trial_ == nullptr) return;
    const int balance = on_trial_->load(std::memory_order_relaxed) + (has_pruned_ ? reward : -1);
    on_trial_->store(static_cast<std::int8_t>(std::clamp(balance, -2 * reward, 4 * reward)), std::memory_order_relaxed);
  }

  [[nodiscard]] bool is_open() const { return is_open_; }
  /// A run that does not say so counts as one that has pruned or failed.
  void note_no_change() { has_pruned_ = false; }

 private:
  static constexpr unsigned boxes_per_trial = 8;
  /// A run that prunes pays for so many that do not. `bench_levels` is as quick with half as many, or twice.
  static constexpr int reward = 16;

  std::atomic<std::int8_t>* on_trial_ = nullptr;
  bool is_open_ = true;
  bool has_pruned_ = true;
};

}  // namespace foothold::detail::scan

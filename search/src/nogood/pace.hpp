#pragma once

#include <foothold/detail/registry.hpp>
#include <foothold/detail/store/store.hpp>

#include <span>

#include "knob.hpp"

namespace foothold::detail {

/// The rhythm of a learning search: when to restart, whether the model's phases or activity choose, and whether
/// learning pays at all. Time is the store's count of work, so a run is repeatable.
class Pace {
 public:
  /// `lead` is what a guide would follow, and may be empty.
  Pace(std::span<const Phase> lead, bool free_search);

  /// Whether the model's phases choose.
  [[nodiscard]] bool guided() const { return guided_; }
  /// Whether they do so in an order that a restart would only repeat, so that it is better to resume.
  [[nodiscard]] bool follows_path() const { return guided_ && order_is_fixed_ && may_resume_; }
  void forgo_path() { may_resume_ = false; }
  [[nodiscard]] bool wants_weights() const { return has_weights_; }
  /// Whether values come from the best assignment, and not from the last.
  [[nodiscard]] bool follows_aim() const;

  /// Counts a conflict. `fired` is how often learned nogoods have pruned.
  bool learns_from_conflict(std::uint64_t fired);
  void note_lesson(int glue, int levels_undone);

  [[nodiscard]] bool restart_is_due(std::uint64_t work) const;
  void restart(std::uint64_t work);

 private:
  bool guided_;
  bool alternates_;
  bool order_is_fixed_;
  bool has_weights_;
  bool may_resume_ = true;

  std::uint64_t turn_length_ = 20'000;
  std::uint64_t turn_ends_ = 0;
  std::uint64_t turns_ = 0;
  std::uint64_t luby_step_ = 1;
  std::uint64_t luby_length_ = 1;
  std::uint64_t conflicts_ = 0;  ///< Since the last restart.

  /// A trial is a stretch of learning whose yield is measured; a pause is one without learning.
  std::int64_t trial_conflicts_ = 0;
  std::uint64_t fired_before_trial_ = 0;
  std::int64_t levels_skipped_ = 0;
  std::int64_t pause_length_ = 0;
  std::int64_t pause_left_ = 0;
};

}  // namespace foothold::detail

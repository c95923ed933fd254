#include "pace.hpp"

#include <algorithm>

namespace foothold::detail {
namespace {

bool is_weighted(const Phase& phase) {
  return phase.var_order == VarOrder::automatic || phase.var_order == VarOrder::conflict_weight;
}

}  // namespace

Pace::Pace(std::span<const Phase> lead, bool free_search)
    : guided_(!lead.empty()),
      alternates_(guided_ && (free_search || lead.back().var_order == VarOrder::automatic)),
      order_is_fixed_(guided_ && !is_weighted(lead.front()) && lead.front().var_order != VarOrder::random),
      has_weights_(std::ranges::any_of(lead, is_weighted)) {}

bool Pace::learns_from_conflict() {
  ++conflicts_;
  if (!pauses()) return true;
  --pause_left_;
  return false;
}

bool Pace::note_lesson(int glue, int level, std::uint64_t fired) {
  constexpr std::uint64_t trial_length = 1000;
  constexpr std::uint64_t longest_pause = 100 * trial_length;
  if (!guided_) return false;
  if (trial_.lessons++ == 0) trial_.fired_before = fired;
  trial_.glue += glue;
  trial_.levels += level;
  if (trial_.lessons < trial_length) return false;

  // A nogood that spans nearly all levels says little more than depth-first search knows without it.
  const bool is_general = 5 * trial_.glue < 4 * trial_.levels;
  const bool fires_often = order_is_fixed_ && !alternates_ && fired - trial_.fired_before > 8 * trial_length;
  if (pause_length_ == 0) handover_level_ = static_cast<int>(trial_.levels / trial_length);
  trial_ = {};
  pause_length_ = is_general || fires_often ? 0 : std::min(3 * pause_length_ + 2 * trial_length, longest_pause);
  pause_left_ = pause_length_;
  return pause_length_ > 0;
}

void Pace::note_subtree(std::uint64_t failures) {
  constexpr std::uint64_t too_small = 50;
  constexpr std::uint64_t too_large = 5000;
  ++conflicts_;
  // These conflicts are cheaper than a trial's by far, so more of them make up a pause.
  pause_left_ -= std::min(pause_left_, 1 + failures / 4);
  if (failures < too_small) handover_level_ = std::max(1, handover_level_ - 1);
  if (failures > too_large) ++handover_level_;
}

bool Pace::restart_is_due(std::uint64_t work) const {
  constexpr std::uint64_t luby_unit = 64;
  if (conflicts_ == 0) return false;
  return (alternates_ && work >= turn_ends_) || (!depth_first() && conflicts_ >= luby_unit * luby_length_);
}

void Pace::restart(std::uint64_t work) {
  conflicts_ = 0;
  // Knuth's way to Luby's sequence.
  const bool starts_over = (luby_step_ & -luby_step_) == luby_length_;
  luby_step_ += starts_over ? 1 : 0;
  luby_length_ = starts_over ? 1 : 2 * luby_length_;

  if (!alternates_ || work < turn_ends_) return;
  guided_ = !guided_;
  turn_length_ += turn_length_ / 8;
  const bool short_turn = !guided_ && pause_length_ > 0;
  turn_ends_ = work + (short_turn ? turn_length_ / 4 : turn_length_);
}

}  // namespace foothold::detail

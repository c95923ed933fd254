#include "pace.hpp"

#include <algorithm>

namespace foothold::detail {
namespace {

bool is_weighted(const Phase& phase) {
  return phase.var_order == VarOrder::automatic || phase.var_order == VarOrder::conflict_weight;
}

}  // namespace

Pace::Pace(std::span<const Phase> lead, bool free_search)
    : guided_(!lead.empty() && knob("MODE", 0) != 1),
      alternates_(guided_ && (free_search || lead.back().var_order == VarOrder::automatic) && knob("MODE", 0) == 0),
      order_is_fixed_(guided_ && !is_weighted(lead.front()) && lead.front().var_order != VarOrder::random),
      has_weights_(std::ranges::any_of(lead, is_weighted)) {}

bool Pace::follows_aim() const { return knob("AIM", 1) == 1 || (knob("AIM", 1) == 2 && turns_ % 4 < 2); }

bool Pace::learns_from_conflict(std::uint64_t fired) {
  constexpr std::int64_t trial_length = 2000;
  ++conflicts_;
  if (!guided_ || !order_is_fixed_) return true;
  if (pause_left_ > 0) {
    --pause_left_;
    return false;
  }
  if (trial_conflicts_++ == 0) fired_before_trial_ = fired;
  if (trial_conflicts_ < trial_length) return true;
  if (knob("TRACE", 0))
    fprintf(stderr, "trial fired %.2f skipped %.2f\n", double(fired - fired_before_trial_) / trial_length,
            double(levels_skipped_) / trial_length);
  const bool pays = static_cast<std::int64_t>(fired - fired_before_trial_) > trial_length * knob("PAYS", 0) / 100;
  pause_left_ = pause_length_ = pays ? 0 : 2 * pause_length_ + trial_length;
  trial_conflicts_ = levels_skipped_ = 0;
  return true;
}

void Pace::note_lesson(int /*glue*/, int levels_undone) {
  if (guided_) levels_skipped_ += levels_undone - 1;
}

bool Pace::restart_is_due(std::uint64_t work) const {
  if (conflicts_ == 0) return false;
  if (guided_ && order_is_fixed_) return alternates_ && work >= turn_ends_;
  return conflicts_ >= knob("LUBY", 100) * luby_length_ || (alternates_ && work >= turn_ends_ + turn_length_);
}

void Pace::restart(std::uint64_t work) {
  conflicts_ = 0;
  // Knuth's way to Luby's sequence.
  const bool starts_over = (luby_step_ & -luby_step_) == luby_length_;
  luby_step_ += starts_over ? 1 : 0;
  luby_length_ = starts_over ? 1 : 2 * luby_length_;

  if (work < turn_ends_) return;
  ++turns_;
  if (alternates_) guided_ = !guided_;
  turn_length_ += turn_length_ / 8;
  const bool short_turn = !guided_ && pause_length_ > 0;
  turn_ends_ = work + (short_turn ? turn_length_ / 8 : turn_length_);
}

}  // namespace foothold::detail

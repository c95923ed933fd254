#include "cdcl/mode_switcher.hpp"

#include <algorithm>
#include <functional>

namespace foothold::detail {
namespace {

bool is_weighted(const Branching& branching) {
  return branching.var_order == VarOrder::automatic || branching.var_order == VarOrder::conflict_weight;
}

}  // namespace

ModeSwitcher::ModeSwitcher(const CdclParameters& tuning, std::span<const Branching> programmed, bool free_search)
    : tuning_(tuning),
      mode_(programmed.empty() ? vsids_mode : programmed_mode),
      alternates_(is_programmed() && (free_search || programmed.back().var_order == VarOrder::automatic)),
      order_is_fixed_(is_programmed() && !is_weighted(programmed.front()) &&
                      programmed.front().var_order != VarOrder::random),
      uses_weights_(std::ranges::any_of(programmed, is_weighted)),
      turn_length_(tuning.first_turn) {}

void ModeSwitcher::begin_turn(Ticks now, bool learning_pays) {
  // The first turn includes propagation at the root, which serves both modes, and is not charged.
  if (turn_start_ > 0) allocator_.charge(accounts_[mode_], {now - turn_start_, static_cast<double>(solutions_)});
  solutions_ = 0;
  const double vsids = tuning_.vsids_share * (learning_pays ? 1 : tuning_.paused_vsids_share);
  // The favoured mode has turns of the full length, and the other has shorter ones.
  accounts_[vsids_mode].share = std::min(vsids, 1.0);
  const double programmed = std::min(1 / vsids, 1.0);
  accounts_[programmed_mode].share =
      learning_pays ? fading({programmed, CdclParameters::idle_programmed_share * programmed, programmed}) : programmed;
  mode_ = static_cast<int>(allocator_.next(accounts_, std::identity()) - accounts_.begin());
  turn_length_ *= 1 + tuning_.turn_growth;
  turn_start_ = now;
  turn_end_ = now + static_cast<Ticks>(turn_length_ * allocator_.share_of(accounts_[mode_]));
}

}  // namespace foothold::detail

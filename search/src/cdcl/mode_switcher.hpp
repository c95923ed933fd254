#pragma once

#include <array>
#include <span>

#include "cdcl/parameters.hpp"
#include "engine/allocator.hpp"
#include "record/registry.hpp"

namespace foothold::detail {

/// Says who makes the decisions: the model's branchings (programmed search) or VSIDS. Where the search is free, the two
/// take turns of growing length. Programmed search keeps its share only at first, and while it finds better solutions:
/// in the long run VSIDS is nearly always the quicker, to a first solution as to a proof.
class ModeSwitcher {
 public:
  /// `programmed` are the branchings to follow. With none, VSIDS decides throughout.
  ModeSwitcher(const CdclParameters& tuning, std::span<const Branching> programmed, bool free_search);

  [[nodiscard]] bool is_programmed() const { return mode_ == programmed_mode; }
  [[nodiscard]] bool alternates() const { return alternates_; }
  /// Whether programmed search would make the same first decisions again after a restart.
  [[nodiscard]] bool order_is_fixed() const { return order_is_fixed_; }
  /// Whether some branching is by dom/wdeg.
  [[nodiscard]] bool uses_weights() const { return uses_weights_; }

  /// The first turn is over from the start: programmed search gets one dive, up to its first conflict.
  [[nodiscard]] bool turn_is_over(Ticks now) const { return alternates_ && now >= turn_end_; }
  /// VSIDS lives on learned clauses, so it gets a smaller share unless `learning_pays`.
  void begin_turn(Ticks now, bool learning_pays);
  /// There is a solution to improve on, by whatever means.
  void note_best() { allocator_.begin_rewards(); }
  /// This turn has found a solution.
  void note_solution() { ++solutions_; }

 private:
  static constexpr int vsids_mode = 0;
  static constexpr int programmed_mode = 1;

  const CdclParameters& tuning_;
  int mode_;
  bool alternates_;
  bool order_is_fixed_;
  bool uses_weights_;
  Allocator allocator_;
  std::array<Allocator::Account, 2> accounts_;  ///< By mode.
  double turn_length_;
  Ticks turn_start_ = 0;
  Ticks turn_end_ = 0;
  int solutions_ = 0;  ///< In this turn.
};

}  // namespace foothold::detail

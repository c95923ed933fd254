#pragma once

#include "support/parameter_reader.hpp"

namespace foothold::detail {

/// Of `Learning`.
struct CdclParameters {
  ParameterReader read;
  bool bumps = read.on("cdcl.vsids", "Whether conflicts raise the activity of their variables");
  double vsids_decay =
      read("cdcl.vsids_decay", 0.94, {0.5, 1}, "Factor by which each conflict lowers the activity of all variables");
  int luby_unit = read("cdcl.luby_unit", 64, {1, 1e9}, "Conflicts in the shortest run between restarts");
  double vsids_share = read("cdcl.vsids_share", 1.0, {0.001, 1000}, "Ticks of VSIDS for each of the model's order");

  int rephase_interval =
      read("cdcl.rephase_interval", 2000, {0, 1e9}, "Conflicts by which the time between rephasings grows; 0 for none");

  int inprocessing_delay =
      read("cdcl.inprocessing_delay", 500, {0, 1e9}, "Conflicts before probing and vivification begin");
  double probing_share = read("cdcl.probing_share", 0.03, {0, 1e6}, "Share of the ticks for probing");
  double vivifying_share = read("cdcl.vivifying_share", 0.08, {0, 1e6}, "Share of the ticks for vivification");
  int inprocessing_batch = read("cdcl.inprocessing_batch", 50'000, {1, 1e9}, "Ticks that either takes at a time");

  bool throttles = read.on("cdcl.throttle", "Whether learning pauses where its clauses do not pay");
  int trial_length =
      read("cdcl.trial_length", 1000, {1, 1e9}, "Conflicts over which the worth of learning is measured");

  // Beneath a brancher that cannot be read.
  int filter_warm_up =
      read("filter.warm_up", 100, {0, 1e9}, "Failures of an unread brancher before learning begins beneath it");
  int filter_window = read("filter.window", 500, {1, 1e9}, "Failures over which that learning is judged");
  double filter_pause =
      read("filter.pause", 10'000.0, {1, 1e12}, "Failures for which it otherwise pauses, doubled each time");

  /// The model's order and VSIDS take turns. The first, in ticks, is short so that an easy model soon meets both. Each
  /// is a share longer than the last, so that a hard one is seldom interrupted.
  static constexpr int first_turn = 20'000;
  static constexpr double turn_growth = 0.125;
  /// VSIDS lives on clauses, so it gets only this share of its turn while those do not pay.
  static constexpr double paused_vsids_share = 0.25;
  /// What is left of its turn to the model's order when it has long found no better solution.
  static constexpr double idle_programmed_share = 0.15;
  /// Subtrees that the filter must save for each failure, to repay its second store.
  static constexpr double filter_gain = 0.2;
};

}  // namespace foothold::detail

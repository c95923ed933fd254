#pragma once

#include "support/parameter_reader.hpp"

namespace foothold::detail {

/// The shares of a thread's ticks that the engines of `Auto` get, relative to each other.
struct AutoParameters {
  ParameterReader read;
  double learning = read("auto.learning", 10.0, {0.01, 1000}, "Share of learning");
  double breakout = read("auto.breakout", 9.0, {0.01, 1000}, "Share of breakout in the search for a first solution");
  double opaque_breakout =
      read("auto.opaque_breakout", 3.0, {0.01, 1000}, "The same where some propagators have no rule");
  double soft_breakout =
      read("auto.soft_breakout", 7.0, {0.01, 1000}, "Share of local search and LNS on soft constraints");
  double optimising_breakout =
      read("auto.optimising_breakout", 5.0, {0.01, 1000}, "Their share on any other objective");
  double idle_breakout =
      read("auto.idle_breakout", 0.5, {0.01, 1000}, "The same once they have long found nothing better");
  double dfs = read("auto.dfs", 0.5, {0.01, 1000}, "Share of Gecode's depth-first search");
  double opaque_dfs = read("auto.opaque_dfs", 2.5, {0.01, 1000}, "The same where some propagators have no rule");
  double native_dfs =
      read("auto.native_dfs", 15.0, {0.01, 1000}, "The same where the branchers were written for it, and read");
  double first_dfs =
      read("auto.first_dfs", 4.0, {0.01, 1000}, "Its least share in optimisation, until there is a solution");
  double idle_dfs = read("auto.idle_dfs", 6.0, {0.01, 1000}, "Its largest share once it has long found nothing better");
  int raced_solutions =
      read("auto.raced_solutions", 8, {1, 1e6}, "Solutions of a model that was read, up to which all engines go on");

  int racing_workers = read("auto.racing_workers", 8, {2, 1e6},
                            "Workers that each search the whole problem. Any others split it among themselves");
  double second_learning = read("auto.second_learning", 4.0, {0.01, 1000},
                                "Share of the learner on the second worker, without an objective");
  double first_vsids =
      read("auto.first_vsids", 5.0, {0.001, 1000}, "cdcl.vsids_share of the first of several workers that optimise");
  double first_lns_growth = read("auto.first_lns_growth", 16.0, {1, 1e6}, "Its optimise.lns_growth");
  double focus = read("auto.focus", 50.0, {1, 1e6}, "Share of a tactic in the learner that is devoted to it");
  int slow_luby_unit = read("auto.slow_luby_unit", 512, {1, 1e9}, "cdcl.luby_unit of the learner that restarts seldom");
  double fast_decay = read("auto.fast_decay", 0.85, {0.5, 1}, "cdcl.vsids_decay of the learner that forgets fast");
};

}  // namespace foothold::detail

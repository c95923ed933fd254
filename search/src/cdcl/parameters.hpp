#pragma once

#include "support/parameter_reader.hpp"

namespace foothold::detail {

/// Of `Learning`.
struct CdclParameters {
  ParameterReader read;
  bool bumps = read.on("cdcl.vsids", "Whether conflicts raise the activity of their variables");
  double vsids_decay =
      read("cdcl.vsids_decay", 0.94, {0.5, 1}, "Factor by which each conflict lowers the activity of all variables");
  int wide_domain =
      read("cdcl.wide_domain", 32, {1, 2e9}, "Values above which a variable without equality literals is bumped less");
  double wide_bump = read("cdcl.wide_bump", 0.1, {0, 1}, "Share of a bump that it gets");
  int luby_unit = read("cdcl.luby_unit", 64, {1, 1e9}, "Conflicts in the shortest run between restarts");
  int first_turn = read("cdcl.first_turn", 20'000, {1, 1e9},
                        "Ticks of the first turn, where the model's order and VSIDS take turns");
  double turn_growth =
      read("cdcl.turn_growth", 0.125, {0.01, 10}, "Share by which each such turn is longer than the last");
  double vsids_share = read("cdcl.vsids_share", 1.0, {0.001, 1000}, "Ticks of VSIDS for each of the model's order");
  double paused_vsids_share =
      read("cdcl.paused_vsids_share", 0.25, {0.01, 1},
           "Share of its turn that VSIDS gets while learning in the model's order does not pay");

  int first_clause_limit =
      read("cdcl.first_clause_limit", 1500, {1, 1e9}, "Learned clauses at which half are first deleted");
  int clause_limit_growth =
      read("cdcl.clause_limit_growth", 200, {1, 1e9}, "Clauses by which that limit grows at each deletion");
  int ageing_lbd = read("cdcl.ageing_lbd", 10, {1, 1000}, "LBD above which a clause ages no faster");
  int core_tier_lbd =
      read("cdcl.core_tier_lbd", 2, {0, 1000}, "Largest LBD of a clause that is kept while memory lasts");
  int middle_tier_lbd =
      read("cdcl.middle_tier_lbd", 6, {0, 1000}, "Largest LBD of a clause that is kept while it is used");
  int middle_tier_age = read("cdcl.middle_tier_age", 3000, {0, 1e9}, "Conflicts for which such a clause may go unused");
  int rephase_interval =
      read("cdcl.rephase_interval", 2000, {0, 1e9}, "Conflicts by which the time between rephasings grows; 0 for none");

  int inprocessing_delay =
      read("cdcl.inprocessing_delay", 500, {0, 1e9}, "Conflicts before probing and vivification begin");
  double probing_share = read("cdcl.probing_share", 0.03, {0, 1e6}, "Share of the ticks for probing");
  double vivifying_share = read("cdcl.vivifying_share", 0.08, {0, 1e6}, "Share of the ticks for vivification");
  int vivified_lbd = read("cdcl.vivified_lbd", 6, {0, 1000}, "Largest LBD of a clause that is vivified");
  int inprocessing_batch = read("cdcl.inprocessing_batch", 50'000, {1, 1e9}, "Ticks that either takes at a time");

  int shared_lbd = read("cdcl.shared_lbd", 3, {1, 1000}, "Largest LBD of a clause that is sent to other learners");
  int shared_length = read("cdcl.shared_length", 12, {0, 1000}, "Most literals of such a clause");

  int shared_words =
      read("cdcl.shared_words", 1 << 16, {0, 1e9}, "Words of such clauses that may wait to be sent, or to be added");
  bool throttles = read.on("cdcl.throttle", "Whether learning pauses where its clauses do not pay");
  int trial_length =
      read("cdcl.trial_length", 1000, {1, 1e9}, "Conflicts over which the worth of learning is measured");
  int costly_trial_length =
      read("cdcl.costly_trial_length", 50, {1, 1e9}, "The same once a trial on black boxes has spent its ticks");
  int costly_trial_ticks = read("cdcl.costly_trial_ticks", 2'000'000, {1, 2e9}, "Those ticks");
  double useful_lbd_share =
      read("cdcl.useful_lbd_share", 0.8, {0, 1}, "Mean LBD, as a share of the mean level, below which learning pays");
  int replay_levels =
      read("cdcl.replay_levels", 3, {0, 1000}, "Levels that a clause from a black box must skip to repay its replay");
  int useful_firings = read("cdcl.useful_firings", 8, {0, 1e6},
                            "Propagations for each clause above which learning pays in a fixed order");
  int first_pause = read("cdcl.first_pause", 2, {1, 1e6}, "Length of the first pause in learning, in trials");
  int pause_growth = read("cdcl.pause_growth", 3, {1, 1000}, "Factor by which each further pause is longer");
  int longest_pause = read("cdcl.longest_pause", 100, {1, 1e6}, "Length of the longest pause, in trials");
  int handover_cost = read("cdcl.handover_cost", 2, {0, 1e6},
                           "Clones that a conflict must cost for Gecode to get the subtrees of a pause");
  int smallest_subtree = read("cdcl.smallest_subtree", 50, {1, 1e9},
                              "Failures in such a subtree below which the next is handed over a level higher");
  int largest_subtree =
      read("cdcl.largest_subtree", 5000, {1, 1e9}, "Failures above which it is handed over a level lower");
  int failures_per_conflict = read("cdcl.failures_per_conflict", 4, {1, 1e6},
                                   "Gecode's failures that shorten a pause at most as much as one conflict");

  int easy_conflicts =
      read("cdcl.easy_conflicts", 64, {0, 1e9}, "Most conflicts between two solutions for the second to count as easy");
  int easy_solutions =
      read("cdcl.easy_solutions", 32, {0, 1e9}, "Easy solutions in a row after which the objective is stepped");

  // Beneath a brancher that cannot be read.
  int filter_warm_up =
      read("filter.warm_up", 100, {0, 1e9}, "Failures of an unread brancher before learning begins beneath it");
  int filter_window = read("filter.window", 500, {1, 1e9}, "Failures over which that learning is judged");
  double filter_gain = read("filter.gain", 0.2, {0, 1000}, "Subtrees that it must save for each failure");
  double filter_pause =
      read("filter.pause", 10'000.0, {1, 1e12}, "Failures for which it otherwise pauses, doubled each time");
};

}  // namespace foothold::detail

#pragma once

#include "support/parameter_reader.hpp"

namespace foothold::detail {

/// Of `LearningBAB` where its search is free. A share is of the ticks, where the ordinary search has 1; at 0 a tactic
/// is off.
struct OptimiseParameters {
  ParameterReader read;

  double lns_share = read("optimise.lns", 0.6, {0, 1e6}, "Share of neighbourhood search");
  double lns_growth = read("optimise.lns_growth", 1.0, {1, 1e6}, "Factor by which that share grows as the run goes on");
  double lns_growth_ticks = read("optimise.lns_growth_ticks", 3e7, {1, 1e18}, "Ticks over which it does so");
  double core_share = read("optimise.cores", 0.4, {0, 1e6}, "Share of core-guided search");
  double probing_share = read("optimise.probing", 0.15, {0, 1e6}, "Share of objective probing");
  double lp_share = read("optimise.lp", 0.4, {0, 1e6}, "Share of search with the linear relaxation");
  double idle_factor =
      read("optimise.idle_factor", 0.08, {0.001, 1}, "Factor on the share of a tactic that gains nothing");
  double reward = read("optimise.reward", 5.0, {0, 1e6}, "Further factor for one that gains in every turn");
  double reward_memory =
      read("optimise.reward_memory", 0.7, {0, 1}, "Share of a tactic's record that each of its turns leaves standing");
  double first_success = read("optimise.first_success", 0.3, {0, 1}, "The record with which each starts");
  double good_gain = read("optimise.good_gain", 0.1, {1e-9, 1},
                          "Share of the gap by which a turn must narrow it to earn the full reward");
  double solution_reward =
      read("optimise.solution_reward", 0.4, {0, 1}, "Least share of that reward for a turn that finds a solution");
  int first_turn = read("optimise.first_turn", 100'000, {1, 1e9}, "Ticks of the first turn");
  double turn_growth =
      read("optimise.turn_growth", 0.02, {0, 1}, "Share of the ticks so far by which a later turn is longer");

  int lns_conflicts =
      read("optimise.lns_conflicts", 60, {0, 1e9}, "Conflicts after which the search of a neighbourhood ends");
  int precedences = read("optimise.precedences", 50'000, {0, 1e9},
                         "Most precedences between tasks that get a Boolean, for LNS to hold");
  int trimming_conflicts =
      read("optimise.trimming_conflicts", 30, {0, 1e9}, "Conflicts that an attempt to shrink a core may take");
  double stratum_ratio = read("optimise.stratum_ratio", 2.0, {1, 1e9},
                              "Factor between the weights of the terms in one stratum of core-guided search");
  double restating_gain = read("optimise.restating_gain", 0.25, {0.01, 1},
                               "Share of the gap that cores must close before the objective is stated anew");
  int lp_stalled_rounds = read("optimise.lp_stalled_rounds", 40, {0, 1e9},
                               "Rounds of new rows that may leave the bound at the root as it was");
  double lp_gap = read("optimise.lp_gap", 0.06, {1e-9, 1e9},
                       "Gap, as a share of the objective, within which the relaxation is trusted to close it");
};

}  // namespace foothold::detail

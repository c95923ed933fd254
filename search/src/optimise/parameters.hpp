#pragma once

#include "support/parameter_reader.hpp"

namespace foothold::detail {

/// Of the learner's tactics. At a share of 0 a tactic is off.
struct OptimiseParameters {
  ParameterReader read;

  double lns_share =
      read("optimise.lns", 0.6, {0, 1e6}, "Share of neighbourhood search, where the ordinary search has 1");
  double core_share = read("optimise.cores", 0.4, {0, 1e6}, "The same for core-guided search");
  double probing_share = read("optimise.probing", 0.15, {0, 1e6}, "The same for objective probing");
  double lp_share = read("optimise.lp", 0.4, {0, 1e6}, "The same for search with the linear relaxation");
  double sums_share = read("optimise.sums", lp_share, {0, 1e6},
                           "The same for VSIDS with the relaxation of plain sums; by default as optimise.lp");
  int lns_conflicts =
      read("optimise.lns_conflicts", 60, {0, 1e9}, "Conflicts after which the search of a neighbourhood ends");
  int precedences = read("optimise.precedences", 50'000, {0, 1e9},
                         "Most precedences between tasks that get a Boolean, for LNS to hold");
};

}  // namespace foothold::detail

#pragma once

#include "support/parameter_reader.hpp"

namespace foothold::detail {

/// Of all engines that search the store.
struct TreeParameters {
  ParameterReader read;
  int decision_values = read("tree.decision_values", 128, {0, 1e6},
                             "Largest domain of a declared variable that gets equality literals to decide on");
  int selector_values =
      read("tree.selector_values", 4096, {0, 1e6}, "The same where the selector picks values from inside the domain");
  bool weighs = read.on("tree.conflict_weights", "Whether conflicts raise the weights of dom/wdeg");
  double inherited_weight = read("tree.inherited_weight", 50.0, {0.001, 1e9},
                                 "Conflicts that the heaviest variable of a split-off part counts as at first");
  double weight_growth =
      read("tree.weight_growth", 1.002, {1, 2}, "Factor by which each conflict counts more than the last in dom/wdeg");
  int scanned_variables =
      read("tree.scanned_variables", 1000, {0, 1e9}, "Most variables that dom/wdeg scans. For more it keeps a heap");
  bool saves_phases = read.on("tree.phase_saving", "Whether a variable first gets the value that it last had");
  int longest_crawl =
      read("tree.longest_crawl", 32, {1, 1e9}, "Neighbouring values tried in a row after which a domain is bisected");
  bool minimises = read.on("tree.minimise", "Whether learned clauses are minimised");
  int minimisation_depth = read("tree.minimisation_depth", 24, {0, 1000}, "Reasons that minimisation follows in a row");
};

}  // namespace foothold::detail

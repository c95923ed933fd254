#pragma once

#include <cstdint>

#include "support/parameter_reader.hpp"

namespace foothold::detail {

/// Of `predicate`, `formula`, `table` and `fold`. They are read from `PostingParameters`. Work is counted in calls
/// of a vectorised function.
struct FunctionParameters {
  ParameterReader read;
  using Work = std::int64_t;

  Work exact_work = read("function.exact_work", Work{1} << 26, {0, 1e12},
                         "Work up to which a box of tuples is always scanned to the end");
  Work budget = read("function.budget", 1 << 24, {1, 2e9},
                     "Work that a predicate gets on a larger box, and again whenever the box has halved");
  Work formula_budget = read("function.formula_budget", 1 << 27, {1, 2e9}, "The same for a formula");
  Work trickle = read("function.trickle", 1 << 14, {1, 2e9}, "Work for each bound and run once the budget is spent");
  int max_scanned_variables = read("function.max_scanned_variables", 32, {0, 1e4},
                                   "Open variables beyond which a formula keeps no supports, and uses only intervals");
  int max_supported_values = read("function.max_supported_values", 1 << 16, {0, 1e7},
                                  "Values, over all variables, beyond which IPL_DOM supports only the bounds");

  int blind_narrowings = read("function.blind_narrowings", 8, {0, 1e6},
                              "Work, in narrowings, that a scan spends before it first computes intervals");
  double leaf_narrowings = read("function.leaf_narrowings", 1.5, {0, 1e6},
                                "Work, in narrowings, up to which a box is tested tuple by tuple and not split");

  bool caches_supports = read.on("function.cached_supports", "Whether a scan resumes at the last support");
  bool has_tables = read.on("function.tables", "Whether a function may become a bitmap, a list or an engine's table");

  std::int64_t bitmap_bytes =
      read("function.bitmap_bytes", 4 << 20, {0, 1e9}, "Size of the largest bitmap of tuples; 0 for no bitmaps");
  std::int64_t all_bitmap_bytes = read("function.all_bitmap_bytes", std::int64_t{256} << 20, {0, 1e12},
                                       "Size of all bitmaps and tuple lists of the process");
  double bitmap_waste = read("function.bitmap_waste", 0.5, {0, 1e6},
                             "Share of a bitmap's cost that scans must have spent before it is built");

  std::int64_t listed_rows =
      read("function.listed_rows", 1 << 18, {0, 1e8}, "Tuples in the longest list; 0 for no lists");
  double list_waste = read("function.list_waste", 1.0 / 16, {0, 1e6},
                           "Share of a list's cost that BC1999 must have spent before it is made");
  double live_rows = read("function.live_rows", 4096.0, {0, 1e9},
                          "Tuples expected in the box up to which a list takes over from BC1999");
  std::int64_t fold_steps = read("function.fold_steps", 1 << 19, {0, 1e8},
                                 "Steps, over all states and values, up to which a fold becomes a diagram");
  int cube_side =
      read("function.cube_side", 16, {0, 16}, "Values up to which three variables are pruned by bit planes");
};

}  // namespace foothold::detail

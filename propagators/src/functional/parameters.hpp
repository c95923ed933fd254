#pragma once

#include <cstdint>

#include "support/parameter_reader.hpp"

namespace foothold::detail {

/// Of `predicate`, `formula` and `table` on integers. They are read from `PostingParameters`. Work is counted in calls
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

  int scalar_call = read("function.scalar_call", 8, {1, 255}, "Work of a call that is not vectorised");
  Work sweep_cost = read("function.sweep_cost", 256, {0, 1e6}, "Work of starting to test the tuples of a box");
  Work row_cost = read("function.row_cost", 16, {1, 1e6}, "Work of starting a row of tuples");
  Work narrowing_cost = read("function.narrowing_cost", 1024, {1, 1e6}, "Work of narrowing a box by intervals");
  Work copied_bit_cost = read("function.copied_bit_cost", 16, {0, 1e6}, "Work of copying a bit between bitmaps");

  int blind_narrowings = read("function.blind_narrowings", 8, {0, 1e6},
                              "Work, in narrowings, that a scan spends before it first computes intervals");
  double leaf_narrowings = read("function.leaf_narrowings", 1.5, {0, 1e6},
                                "Work, in narrowings, up to which a box is tested tuple by tuple and not split");
  double useful_narrowing =
      read("function.useful_narrowing", 0.8, {0, 1}, "Share of a box that a narrowing may leave and count as useful");
  int slab_growth =
      read("function.slab_growth", 4, {1, 64}, "Factor by which each slab split off a box is thicker than the last");
  int refuting_narrowings =
      read("function.refuting_narrowings", 4, {0, 1e6}, "Work, in narrowings, when an engine asks to refute a box");

  std::int64_t bitmap_bytes =
      read("function.bitmap_bytes", 4 << 20, {0, 1e9}, "Size of the largest bitmap of tuples; 0 for no bitmaps");
  std::int64_t all_bitmap_bytes = read("function.all_bitmap_bytes", std::int64_t{256} << 20, {0, 1e12},
                                       "Size of all bitmaps and tuple lists of the process");
  double bitmap_waste = read("function.bitmap_waste", 0.5, {0, 1e6},
                             "Share of a bitmap's cost that scans must have spent before it is built");
  int table_words = read("function.table_words", 1024, {0, 1e9}, "Words that a bitmap of any table may take");
  int table_words_per_row =
      read("function.table_words_per_row", 8, {0, 1e6}, "Further words that it may take for each row of the table");

  std::int64_t list_bytes = read("function.list_bytes", 32 << 20, {0, 1e9}, "Size of the largest list of tuples");
  std::int64_t listed_rows =
      read("function.listed_rows", 1 << 18, {0, 1e8}, "Tuples in the longest list; 0 for no lists");
  Work run_cost = read("function.run_cost", 2048, {0, 1e9}, "Work of a run of BC1999, apart from its scans");
  double list_waste = read("function.list_waste", 1.0 / 16, {0, 1e6},
                           "Share of a list's cost that BC1999 must have spent before it is made");
  double long_list_waste =
      read("function.long_list_waste", 2.0, {0, 1e6}, "The same for the part of its cost that is above exact_work");
  double live_rows = read("function.live_rows", 4096.0, {0, 1e9},
                          "Tuples expected in the box up to which IPL_DEF prunes values by a list");
  double sparse_density = read("function.sparse_density", 1.0 / 32, {0, 1},
                               "Share of allowed tuples below which a bitmap is made in place of too long a list");
  int cube_side =
      read("function.cube_side", 16, {0, 16}, "Values up to which three variables are pruned by bit planes");
  double loose_density = read("function.loose_density", 0.7, {0, 2},
                              "Share of allowed tuples from which IPL_DEF wakes those only on a bound");
};

/// Of `formula` on floats. They are read from `PostingParameters`.
struct RealParameters {
  ParameterReader read;
  int rounds = read("real.rounds", 32, {1, 1e6}, "Rounds of narrowing in one run of the propagator");
  double useful_round = read("real.useful_round", 0.9, {0, 1},
                             "Share of its width below which some variable must fall for another round");
  int shaved_variables = read("real.shaved_variables", 8, {0, 1e6}, "Variables beyond which a formula is not shaved");
  double slice = read("real.slice", 0.125, {0, 0.5}, "Share of a domain that shaving tries to cut from each end");
  double noticeable = read("real.noticeable", 0.999, {0, 1},
                           "Share of its width below which a variable must fall before other propagators are told");
};

}  // namespace foothold::detail

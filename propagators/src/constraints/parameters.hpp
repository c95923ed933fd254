#pragma once

#include "lcg/store.hpp"
#include "support/parameter_reader.hpp"

namespace foothold::detail {

/// How each constraint is stated to the engines: which variables get equality literals, and what is decomposed.
struct EncodingPolicy {
  ParameterReader read;
  int largest_decomposition =
      read("global.largest_decomposition", 100'000, {0, 1e9}, "Most constraints that one global is decomposed into");
  int long_sum =
      read("linear.long_sum", 6, {2, 1e9}, "Terms from which a sum keeps its slack up to date, and runs later");
  int equation_values = read("linear.equation_values", 4096, {0, 1e6},
                             "Largest domain whose values an equation passes on, where they matter");
  int reified_equation_values = read("linear.reified_equation_values", 32, {0, 1e6},
                                     "Largest domain whose values a reified equation always passes on");
  int unequal_values =
      read("linear.unequal_values", 512, {0, 1e6}, "Largest domain in which a disequation makes holes");
  int reified_unequal_values = read("linear.reified_unequal_values", 64, {0, 1e6}, "The same for a reified one");
  int function_values = read("arithmetic.table_values", 256, {0, 1e6},
                             "Largest domain on which a remainder, or a function at IPL_DOM, is a table");
  int set_values =
      read("dom.values", 128, {0, 1e6}, "Largest domain whose membership of a set is stated value by value");
  int distinct_values = read("distinct.values", 1024, {0, 1e6},
                             "Largest domain for which all-different is an at-most-one for each value");
  int distinct_pairs = read("distinct.pairs", 100, {0, 1e4},
                            "Most variables for which a wider all-different is a disequation for each pair");
  int distinct_bounds = read("distinct.bounds", 400, {0, 1e6}, "Most variables among which Hall intervals are sought");
  int element_values =
      read("element.values", 256, {0, 1e6}, "Largest domain whose values element passes on, where they matter");
  int few_element_values = read("element.few_values", 16, {0, 1e6}, "Largest domain whose values it always passes on");
  int table_values = read("table.values", 4096, {0, 1e6}, "Largest domain in an explained table that has fewer tuples");
  double table_bits = read("table.bits", 0x1p31, {0, 1e12}, "Most bits in the supports of one column of such a table");
  int forbidden_pairs = read("table.forbidden_pairs", 1 << 14, {0, 1e8},
                             "Most pairs for which a table of forbidden pairs is turned into one of allowed pairs");
  double automaton_bits = read("regular.bits", 0x1p28, {0, 1e12}, "Most bits in the tables of an explained automaton");
  bool checks_connectivity =
      read.on("circuit.connectivity", "Whether circuit and subcircuit prune by the components of their graph");
  int edge_finding_tasks = read("disjunctive.tasks", 200, {0, 1e6},
                                "Most tasks on a machine that gets edge finding and detectable precedences");
  int energy_tasks =
      read("cumulative.tasks", 200, {0, 1e6}, "Most tasks on a resource that gets time-table edge finding");
  int flow_arcs = read("cardinality.arcs", 100'000, {0, 1e9},
                       "Most values of all variables for which cardinality is propagated by a flow");
  int difference_nodes =
      read("difference.nodes", 5000, {0, 20'000}, "Most variables whose differences are checked for cycles");
  int difference_width = read("difference.width", 64, {1, 2e9}, "Smallest width of such a variable");
};

inline const EncodingPolicy& policy(Store& store) { return store.parameters<EncodingPolicy>(); }

/// Of reading Gecode's own propagators.
struct ReadingPolicy {
  ParameterReader read;
  int set_members =
      read("read.set_members", 10'000, {0, 1e7}, "Most possible members of a set that is read as Booleans");
  int root_values = read("read.root_values", 4096, {0, 1e6}, "Most values of an integer root that is read");
  bool keeps_strength = read.on("read.twins", "Whether Gecode's propagator runs beside a rule that would prune less");
};

/// Which propagators a constraint gives to Gecode.
struct PostingPolicy {
  ParameterReader read;
  int bulk_distinct = read("post.bulk_distinct", 2000, {2, 1e9},
                           "Variables from which distinct sorts the values that are assigned at once");
  int listed_values = read("post.listed_values", 10'000'000, {0, 2e9},
                           "Most values for a propagator of Gecode's that lists them all; past it, decompose");
  int domain_values = read("post.domain_values", 1'000'000, {0, 2e9},
                           "Most values of all variables on which arithmetic and distinct keep IPL_DOM");
  int bin_capacity = read("post.bin_capacity", 100'000, {0, 1e8},
                          "Largest size or load for Gecode's bin packing, which counts up to it in each run");
  int cost_tuples =
      read("post.cost_tuples", 10'000, {1, 1e9}, "Most tuples that a function or a soft constraint tries in one run");
};

inline PostingPolicy posting_policy() { return {PostingParameters::current()}; }

}  // namespace foothold::detail

#include "record/builtin_rule.hpp"

#include <array>

namespace foothold::detail {

std::string_view name_of(RuleKind kind) {
  constexpr std::array names{"user's rule",
                             "scoped constraint",
                             "function",
                             "soft cost",
                             "linear",
                             "minimum or maximum",
                             "absolute value",
                             "product",
                             "division",
                             "power",
                             "clause",
                             "parity",
                             "in a set",
                             "nogoods",
                             "all different",
                             "inverse",
                             "channel to Booleans",
                             "count",
                             "among",
                             "sequence",
                             "cardinality",
                             "number of values",
                             "bin packing",
                             "element of constants",
                             "element",
                             "member",
                             "arg min or max",
                             "table",
                             "reified table",
                             "regular",
                             "decision diagram",
                             "lexicographic order",
                             "precede",
                             "sorted",
                             "cumulative",
                             "disjunctive",
                             "no overlap",
                             "circuit",
                             "subcircuit",
                             "reachability",
                             "no cycle",
                             "fold along routes",
                             "implied",
                             "composed",
                             "Gecode's propagator"};
  static_assert(names.size() == static_cast<std::size_t>(RuleKind::gecode_twin) + 1);
  return names.at(static_cast<std::size_t>(kind));
}

}  // namespace foothold::detail

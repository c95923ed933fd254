#pragma once

#include <gecode/int.hh>

#include <span>
#include <vector>

#include "formats/input_error.hpp"
#include "formats/limits.hpp"

namespace foothold::models {

inline std::vector<Gecode::IntSet> domains_of(const Gecode::IntVarArgs& x) {
  std::vector<Gecode::IntSet> domains;
  for (const Gecode::IntVar& variable : x) {
    Gecode::IntVarRanges ranges(variable);
    domains.emplace_back(ranges);
  }
  return domains;
}

inline void check_table_size(double candidates) {
  if (candidates > limits::tuples)
    throw InputError(fmt::format("a table over {:.0f} tuples is past the limit of {}; choose another --propagator",
                                 candidates, limits::tuples));
}

/// The tuples over these domains on which `holds(std::span<const int>)` is true. Throws InputError if they are too
/// many.
template <class Holds>
Gecode::TupleSet tabulate(const std::vector<Gecode::IntSet>& domains, Holds holds) {
  std::vector<std::vector<int>> values;
  double candidates = 1;
  for (const Gecode::IntSet& domain : domains) candidates *= domain.size();
  check_table_size(candidates);
  for (const Gecode::IntSet& domain : domains) {
    values.emplace_back();
    for (Gecode::IntSetValues value(domain); value(); ++value) values.back().push_back(value.val());
  }

  const int arity = static_cast<int>(domains.size());
  Gecode::TupleSet table(arity);
  std::vector<int> tuple(arity);
  const auto fill_from = [&](const auto& self, int position) -> void {
    for (const int value : values[position]) {
      tuple[position] = value;
      if (position + 1 < arity)
        self(self, position + 1);
      else if (holds(std::span<const int>(tuple)))
        table.add(Gecode::IntArgs(tuple));
    }
  };
  fill_from(fill_from, 0);
  table.finalize();
  return table;
}

}  // namespace foothold::models

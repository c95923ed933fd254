#pragma once

#include <vector>

#include "lcg/store.hpp"

namespace foothold::detail {

/// Σ coefficient · variable is at most `limit`, or equals it. Each variable comes once.
struct IntegerRow {
  std::vector<std::pair<Var, std::int64_t>> terms;
  std::int64_t limit = 0;
  bool is_equation = false;
  double magnitude = 0;  ///< No partial sum, with or without the limit, is larger in size.
  double norm = 0;       ///< Euclid's, of the coefficients.
};

/// How many statements of each kind have been made into rows.
struct RelaxedSoFar {
  std::size_t inequalities = 0;
  std::size_t clauses = 0;
  std::size_t at_most_ones = 0;
  bool operator==(const RelaxedSoFar&) const = default;
};

/// Linear rows that all solutions of `store`, which is at its root, satisfy: for the statements that are new since
/// `done`, which it updates. Empty if they would be too many.
std::vector<IntegerRow> relax(Store& store, const Statements& statements, RelaxedSoFar& done);

}  // namespace foothold::detail

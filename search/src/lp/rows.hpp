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

/// Which statements have been made into rows.
struct RelaxedSoFar {
  std::size_t inequalities = 0;
  std::size_t clauses = 0;
  std::size_t at_most_ones = 0;
  std::vector<std::size_t> postponed;  ///< The inequalities among those that have a row only if their condition holds.
};

enum class Rows : std::uint8_t {
  all,
  plain  ///< Without clauses and conditions, which are most of the rows, and seldom raise the bound by much.
};

/// Linear rows that all solutions of `store`, which is at its root, satisfy: for the statements that `done` lacks,
/// which it updates. Empty if they would be too many.
std::vector<IntegerRow> relax(Store& store, const Statements& statements, RelaxedSoFar& done, Rows which);

}  // namespace foothold::detail

#pragma once

#include <cstddef>
#include <vector>

namespace foothold {

/// The assignment that broke the fewest constraints among those that a local search has visited.
struct BestSoFar {
  struct Broken {
    /// Counts the constraints that were posted through Foothold, from 0.
    std::size_t position;
    /// The declared variables in its scope, as positions in `values`.
    std::vector<int> variables;
  };

  /// One per declared variable, in the order of declaration. Empty if the search has not started.
  std::vector<int> values;
  /// Native constraints that Foothold was told nothing about cannot be listed.
  std::vector<Broken> broken;
};

}  // namespace foothold

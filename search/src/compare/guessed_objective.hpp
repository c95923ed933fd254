#pragma once

#include <foothold/parameters.hpp>

#include <gecode/kernel.hh>

#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace foothold::detail {

struct GuessedObjective {
  bool maximizes = false;
  std::vector<double> values;  ///< One for each solution. A sum lacks its constant terms.
};

/// Finds the objective as the engines do: by watching what `constrain` does to `root` with the first of `solutions`.
/// Those may come from any engine on an equal root, and their class has `bytes` bytes. Empty if it shows none.
std::optional<GuessedObjective> guess_objective(Gecode::Space& root,
                                                std::span<const std::unique_ptr<Gecode::Space>> solutions,
                                                std::size_t bytes, const Parameters& parameters);

}  // namespace foothold::detail

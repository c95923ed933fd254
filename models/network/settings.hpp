#pragma once

#include <foothold/engines.hpp>
#include <gecode/int.hh>

#include <chrono>
#include <cstdint>
#include <optional>

#include "network/start.hpp"

namespace foothold::models {

enum class Propagator : std::uint8_t {
  automatic,  // whichever suits the constraint
  adaptive,   // foothold::predicate or foothold::table, at the default level
  native,     // Gecode's arithmetic
  table,      // Gecode's table
  bc1999,     // supports for the bounds, with no table; the scans from here on are plain ones
  bc_afresh,  // the same, but each scan starts from the corner
  ac2001,     // the same two, with a support for every value
  ac3,
};

/// Of the programs and libraries that a MiniZinc model names.
struct BlackBoxSettings {
  /// For a run that begins now.
  [[nodiscard]] BlackBoxSettings within(std::optional<double> time_limit) const {
    BlackBoxSettings own = *this;
    if (time_limit) own.end_of_run = std::chrono::steady_clock::now() + std::chrono::duration<double>(*time_limit);
    return own;
  }

  bool are_allowed = false;
  std::optional<double> timeout{};  // in seconds, for each answer of a program
  std::optional<std::chrono::time_point<std::chrono::steady_clock, std::chrono::duration<double>>> end_of_run{};
};

/// How a file or a demo is to be posted.
struct ModelSettings {
  Propagator propagator = Propagator::automatic;
  std::optional<int> colors;
  std::optional<int> size;
  bool soft = false;
  bool every_solution = false;        // --all, which rules out symmetry breaking
  bool names_every_variable = false;  // a solution has them all, and not only those that a MiniZinc model prints
  EngineKind engine = EngineKind::systematic;
  std::uint64_t seed = 0;  // of a MiniZinc model's random data, and of random search annotations
  StartValues start;
  VariableNames names;
  Warn warn;  // told of the start values that are passed over; may be empty
  BlackBoxSettings black_boxes{};
};

}  // namespace foothold::models

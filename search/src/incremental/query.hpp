#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "record/gecode_bridge.hpp"
#include "record/var.hpp"

namespace foothold::detail {

/// Which solutions of a `NamedModel` are wanted. In this folder, variables go by their numbers in its registry.
struct Query {
  std::vector<std::size_t> constraints;  ///< Those that must hold, ascending.
  /// The most that each goal may be. Every goal of the call is here, so that it has a value in each solution.
  std::map<Var, int> ceilings{};

  [[nodiscard]] Query with_ceiling(Var goal, int most) const {
    Query narrower = *this;
    narrower.ceilings[goal] = most;
    return narrower;
  }
  bool operator==(const Query&) const = default;
};

/// How a search for such a solution has ended.
struct Finding {
  enum Kind : std::uint8_t {
    solved,
    refuted,
    paused,  ///< By the clock.
    gave_up
  };

  Kind kind;
  SpacePtr solution{};
  std::vector<std::size_t> core{};  ///< If refuted: enough of the constraints for that, ascending.
};

/// The values of a solution, which outlast it.
using PlanValues = VarMap<int>;

}  // namespace foothold::detail

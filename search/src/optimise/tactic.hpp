#pragma once

#include "cdcl/episode.hpp"
#include "tree/lcg_model.hpp"

namespace foothold::detail {

/// A way to use the learner on an objective: a series of episodes. All calls come at the root.
class Tactic {
 public:
  virtual ~Tactic() = default;

  /// Empty if it has nothing to try for now.
  virtual std::optional<Episode> next() = 0;
  virtual void ended(Episode::End end, const Literals& core) = 0;
  /// A better solution was found, by whatever means.
  virtual void note_best(const VarMap<int>& /*values*/) {}
  /// From 0 to 1: how well it expects to do, whatever it has gained so far.
  [[nodiscard]] virtual double promise() const { return 0; }
};

}  // namespace foothold::detail

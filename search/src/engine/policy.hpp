#pragma once

#include <foothold/options.hpp>

#include <string>

#include "model/model.hpp"

namespace foothold::detail {

/// What a run is allowed to do, as the model and the options together say. `inspect` prints it.
struct SearchPolicy {
  SearchPolicy(const Model& model, const Gecode::Space& root, const Options& options);

  /// A line for each technique that is off, with the reason and what would switch it on.
  [[nodiscard]] std::string describe() const;

  /// Why the run must be one tree of the user's own making, or null: a tracer draws it, `RBS` takes its nogoods, or
  /// someone else says when to restart.
  const char* one_tree;
  /// No branching has an order of its own, or the user lets the engines depart from it.
  bool may_reorder;
  /// The same for `Auto`, which also departs from Gecode's branchers where they fix no order of solutions.
  bool may_race;
  bool may_use_tactics;
  bool learns_beneath_branchers;
  /// Finding the objective in `constrain` means starting over, which other processes and a tracer cannot follow.
  bool seeks_objective;
  bool may_solve_floats;
  /// Each ranked goal gets a search of its own, which a meta engine or other processes could not follow.
  bool ranks_goals;

 private:
  bool is_traced_;
  bool is_on_ranks_;
  bool has_objective_;
  bool has_other_branchers_;
};

}  // namespace foothold::detail

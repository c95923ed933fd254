#pragma once

#include <unordered_map>
#include <vector>

#include "model/model.hpp"
#include "presolve/parameters.hpp"

namespace foothold::detail {

/// A model's constraints on fewer variables. The rest keep their numbers, and so the map back to the root is the
/// model's own. An eliminated variable is a function of one that is left: Gecode computes it when it confirms a
/// solution.
struct Presolved {
  std::vector<Constraint> constraints;
  VarMap<bool> is_eliminated;
  /// Only on request: for an eliminated variable, the constraint that gives it by the first of its scope.
  std::unordered_map<Var, Constraint> definitions{};
};

/// Keeps the set of solutions. It eliminates no variable that a search can see: none that is declared or has a start
/// value, nor the objective, nor any that a black box or an unread brancher may need, nor those in `kept`.
Presolved presolve(const Model& model, const PresolveParameters& parameters, std::span<const Var> kept = {},
                   bool gives_definitions = false);

}  // namespace foothold::detail

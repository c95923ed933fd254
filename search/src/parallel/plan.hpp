#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "engine/engine_base.hpp"

namespace foothold::detail {

using Factory = std::function<EngineBase*(Gecode::Space* root, const Options& options, Goal goal)>;

/// An engine, and its share of one worker's time.
struct Job {
  Factory make;
  double share = 1;
  bool shares_clauses = false;
  // In branch and bound.
  std::optional<double> first_share{};  ///< Until there is a solution.
  std::optional<double> idle_share{};   ///< The least to which its share falls while it finds no better ones.
  /// Added to the user's seed, in place of the worker's number. At 0 it has the seed that it has on a single worker.
  std::optional<int> seed_offset{};
};

/// What one worker of a team does. A worker is a thread, of this process or another.
struct Plan {
  /// Searches the subproblems that the worker is handed. It alone can tell that no solution was left out. A team of
  /// local searches has none.
  std::optional<Job> enumerator;
  /// Whether it starts only once a solution is found and another is asked for.
  bool enumerator_waits = false;
  /// Each searches the whole problem, for the first solution or for better ones.
  std::vector<Job> portfolio;
  /// On a single worker, the portfolio races the enumerator until so many solutions have been returned.
  int raced_solutions = 1;
  /// Whether the enumerator answers `split_off`. If not, the leader splits the problem beforehand.
  bool splits_on_demand = true;
  /// Whether the leader first asks Gecode if the start values are a solution, before any engine is built.
  bool tries_start = false;
  /// Whether the worker, which is a follower, tells the others what it finds and takes nothing from them.
  bool is_independent = false;
};

/// All workers must have the same kind of enumerator.
using Planner = std::function<Plan(const Model& model, int worker, int workers)>;

/// Whether an engine may find variables to search in `root`, which has not failed.
bool shows_variables(const Gecode::Space& root, const Options& options);

/// Whether `options` asks for one thread of one process.
bool works_alone(const Options& options);

/// This process's part in a team.
EngineBase* make_team(Gecode::Space* root, const Options& options, Goal goal, const Planner& planner);

/// The complete engine that `make` gives, on as many workers as `options` asks for.
EngineBase* make_shared_search(Gecode::Space* root, const Options& options, Goal goal, const Factory& make,
                               bool splits_on_demand);

template <class Search>
EngineBase* make_complete(Gecode::Space* root, const Options& options, Goal goal, bool splits_on_demand = true) {
  const auto make = [](Gecode::Space* part, const Options& alone, Goal same) { return new Search(part, alone, same); };
  return make_shared_search(root, options, goal, make, splits_on_demand);
}

/// The local search that `make` gives, with another seed on each worker. `name` is the engine's.
EngineBase* make_local_team(Gecode::Space* root, const Options& options, Goal goal, std::string_view name,
                            const Factory& make);

}  // namespace foothold::detail

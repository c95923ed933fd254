#pragma once

#include <foothold/comparison.hpp>
#include <foothold/engines.hpp>

#include <gecode/minimodel.hh>

#include <concepts>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace foothold {

/// One way to post one instance. The first three members are copied into its trials.
struct CompareSubject {
  std::string instance;
  std::string variant;
  std::optional<double> tightness;
  /// Called in the child process of each run.
  std::function<SearchTask(const EngineInfo& engine, std::uint64_t seed)> build;
};

/// Runs each engine on each subject with each seed, as the template below does on one model. `on_trial`, if set, is
/// called as each run ends. Under `options.all`, `lds` counts right only if the tasks have an `identity`.
Comparison compare(const std::vector<CompareSubject>& subjects, const CompareOptions& options,
                   const std::function<void(const Trial&)>& on_trial = nullptr);

namespace detail {

/// `compare`, for a subject whose tasks have no `identity`. If the model has a goal of its own, `bytes` is the size of
/// its class, and otherwise 0.
Comparison compare_without_identity(const CompareSubject& subject, CompareOptions options, std::size_t bytes);

template <class T>
concept HasIntegerCost =
    std::derived_from<T, Gecode::IntMinimizeSpace> || std::derived_from<T, Gecode::IntMaximizeSpace>;
template <class T>
concept KeepsGecodesConstrain = std::is_same_v<decltype(&T::constrain), decltype(&Gecode::Space::constrain)>;

/// Sets the sense, and the objective if one of Gecode's classes names it.
template <class T>
void set_goal(SearchTask& task) {
  using std::derived_from;
  constexpr bool maximizes = derived_from<T, Gecode::IntMaximizeSpace> ||
                             derived_from<T, Gecode::IntLexMaximizeSpace> ||
                             derived_from<T, Gecode::FloatMaximizeSpace>;
  task.sense = maximizes ? ObjectiveSense::maximize : ObjectiveSense::minimize;
  if constexpr (HasIntegerCost<T>) {
    task.objective = [](const Gecode::Space& solution) { return static_cast<const T&>(solution).cost().val(); };
  } else if constexpr (derived_from<T, Gecode::IntLexMinimizeSpace> || derived_from<T, Gecode::IntLexMaximizeSpace>) {
    task.objective = [](const Gecode::Space& solution) {
      const Gecode::IntVarArgs goals = static_cast<const T&>(solution).cost();
      return goals.size() > 0 ? goals[0].val() : 0;
    };
  } else if constexpr (derived_from<T, Gecode::FloatMinimizeSpace> || derived_from<T, Gecode::FloatMaximizeSpace>) {
    task.objective = [](const Gecode::Space& solution) { return static_cast<const T&>(solution).cost().med(); };
  }
}

}  // namespace detail

/// Runs engines on the model `T(arguments...)`, each time in a child process, so that a crash loses one run only:
///
///     std::cout << foothold::compare<Queens>({.engines = {"dfs", "learning"}, .time_limit = 5}, 30);
///
/// An `IntMinimizeSpace` or `IntMaximizeSpace` is optimised, and unless `options.all` is set, so is any other model
/// with a `constrain`. A child has no copy of other threads, so call this before any parallel search. Throws
/// `std::invalid_argument` for an unknown engine, and for `lds` with `options.all`: it would count some solutions
/// twice.
template <class T, class... Arguments>
Comparison compare(const CompareOptions& options, const Arguments&... arguments) {
  const bool has_own_goal = !detail::HasIntegerCost<T> && !detail::KeepsGecodesConstrain<T> && !options.all;
  const auto build = [&](const EngineInfo& /*engine*/, std::uint64_t /*seed*/) {
    SearchTask task;
    task.root = std::make_unique<T>(arguments...);
    if (detail::HasIntegerCost<T> || has_own_goal) detail::set_goal<T>(task);
    return task;
  };
  return detail::compare_without_identity({"model", "", std::nullopt, build}, options, has_own_goal ? sizeof(T) : 0);
}

}  // namespace foothold

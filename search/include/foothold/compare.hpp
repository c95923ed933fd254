#pragma once

#include <foothold/comparison.hpp>
#include <foothold/detail/trials.hpp>

#include <gecode/minimodel.hh>

#include <concepts>

namespace foothold {

/// Runs engines on the model `T(arguments...)`, each time in a child process, so that a crash loses one run only:
///
///     std::cout << foothold::compare<Queens>({.engines = {"dfs", "learning"}, .time_limit = 5}, 30);
///
/// An `IntMinimizeSpace` or `IntMaximizeSpace` is optimised. A child has no copy of other threads, so call this before
/// any parallel search. Throws `std::invalid_argument` for an unknown engine, and for `lds` with `options.all`: it
/// would count some solutions twice.
template <class T, class... Arguments>
Comparison compare(const CompareOptions& options, const Arguments&... arguments) {
  const auto build = [&](const detail::EngineRow& /*engine*/, std::uint64_t /*seed*/) {
    detail::Task task;
    task.root = std::make_unique<T>(arguments...);
    constexpr bool maximizes = std::derived_from<T, Gecode::IntMaximizeSpace>;
    if constexpr (maximizes || std::derived_from<T, Gecode::IntMinimizeSpace>) {
      task.sense = maximizes ? detail::Sense::maximize : detail::Sense::minimize;
      task.objective = [](const Gecode::Space& solution) { return static_cast<const T&>(solution).cost().val(); };
    }
    return task;
  };
  return detail::run_on_model({"model", "", std::nullopt, build}, options);
}

}  // namespace foothold

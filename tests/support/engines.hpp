#pragma once

#include <foothold/options.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "support/tiny_model.hpp"

namespace foothold::test {

/// An engine and its twin for branch and bound.
template <template <class> class All, template <class> class Best>
struct Twins {
  template <class T>
  using Enumerating = All<T>;
  template <class T>
  using Optimising = Best<T>;
};

inline Options checked(std::uint64_t seed = 0) {
  Options options;
  options.checked = true;
  options.seed = seed;
  return options;
}

/// Fires at the poll after so many, and from then on.
struct StopAfterPolls final : Gecode::Search::Stop {
  explicit StopAfterPolls(int polls) : polls(polls) {}
  bool stop(const Gecode::Search::Statistics& /*counts*/, const Gecode::Search::Options& /*options*/) override {
    return (polls = std::max(polls - 1, -1)) < 0;
  }
  int polls;
};

/// `FOOTHOLD_EFFORT` scales it, in per cent, but never to none.
inline std::uint32_t models_to_try(std::uint32_t usual) {
  const char* effort = std::getenv("FOOTHOLD_EFFORT");
  return effort == nullptr ? usual : std::max(1UL, usual * std::stoul(effort) / 100);
}

/// Whether `found` are ever cheaper solutions that end with the cheapest.
inline bool improves_to_optimum(const TinyModel& model, const std::vector<Tuple>& solutions,
                                const std::vector<Tuple>& found) {
  const auto cost = [&model](const Tuple& values) { return model.cost(values); };
  if (solutions.empty() || found.empty()) return solutions.empty() && found.empty();
  return std::ranges::all_of(found, [&](const Tuple& each) { return std::ranges::binary_search(solutions, each); }) &&
         std::ranges::adjacent_find(found, std::less_equal(), cost) == found.end() &&
         cost(found.back()) == cost(std::ranges::min(solutions, {}, cost));
}

template <class Engines>
testing::AssertionResult agrees_with_oracle(const TinyModel& model, const Options& options,
                                            int declared = Gecode::Int::Limits::max) try {
  const std::vector<Tuple> solutions = oracle::solutions(model);
  TinySpace space(model, declared);
  typename Engines::template Enumerating<TinySpace> all(&space, options);
  const std::vector<Tuple> found = sorted(drain(all, solutions.size() + 1));
  if (found != solutions || all.stopped()) {
    return testing::AssertionFailure() << found.size() << " solutions instead of " << solutions.size() << "\n" << model;
  }
  typename Engines::template Optimising<TinySpace> best(&space, options);
  if (!improves_to_optimum(model, solutions, drain(best, solutions.size() + 1)) || best.stopped()) {
    return testing::AssertionFailure() << "a wrong optimum\n" << model;
  }
  return testing::AssertionSuccess();
} catch (const std::exception& error) {
  return testing::AssertionFailure() << error.what() << "\n" << model;
}

}  // namespace foothold::test

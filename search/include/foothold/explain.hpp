#pragma once

#include <foothold/incremental.hpp>
#include <foothold/options.hpp>

#include <gecode/int.hh>

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace foothold {

/// Anything that can be posted on a model, native constraints and globals included, under a name.
template <class T>
struct NamedConstraint {
  std::string name;
  std::function<void(T& model)> post;
};

struct Explanation {
  /// Whether all the constraints can hold together. Empty if the search was stopped before it knew.
  std::optional<bool> feasible;
  /// If they cannot: the names of some that cannot, in their given order. Empty if the model fails by itself.
  std::vector<std::string> core;
  /// Whether the rest can hold when any one of the core is left out. False if the search was stopped early.
  bool minimal = false;
};

/// A root space, with its branchers, in which each constraint must hold only if its switch is true. No brancher has the
/// switches.
struct SwitchedModel {
  std::unique_ptr<Gecode::Space> space;
  Gecode::BoolVarArgs switches;
};

/// A model whose constraints are numbered from 0, such as one that was read from a file.
struct NumberedModel {
  std::size_t constraints = 0;
  /// Makes a root space, with its branchers, that has just the chosen constraints. Their numbers ascend.
  std::function<std::unique_ptr<Gecode::Space>(std::span<const std::size_t> chosen)> build;
  /// If this gives a space, one engine searches all subsets, which is much faster.
  std::function<SwitchedModel()> build_switched = nullptr;
};

/// As `Explanation`, with the core as ascending numbers.
struct NumberedExplanation {
  std::optional<bool> feasible;
  std::vector<std::size_t> core;
  bool minimal = false;
};

/// Finds a minimal unsatisfiable subset (MUS) of the constraints. Which spaces it builds, and how many, is not part of
/// the contract. `on_progress`, if set, is called with each core that is smaller than the last.
NumberedExplanation explain(const NumberedModel& model, const Options& options = {},
                            const std::function<void(const NumberedExplanation&)>& on_progress = nullptr);

/// Says why `model` has no solution once `constraints` are posted on it. What is posted on the model itself always
/// holds, and its branchers must cover the variables. Each constraint is posted many times, on clones.
///
/// When `options.stop` fires, the result is the smallest core so far.
template <class T>
Explanation explain(T* model, const std::vector<NamedConstraint<T>>& constraints, const Options& options = {}) {
  Options borrowing = options;
  borrowing.clone = true;
  detail::Inquiry inquiry(model, borrowing);
  // By their numbers, since these names need not differ.
  for (std::size_t i = 0; i < constraints.size(); ++i)
    inquiry.add_untried(std::to_string(i), detail::on_any_space<void, T>(constraints[i].post));
  const Answer<Gecode::Space> answer = inquiry.minimize({});
  if (answer.status == AnswerStatus::unknown) return {};
  if (answer.solution) return {true, {}, false};
  Explanation explanation{false, {}, answer.proved};
  for (const std::string& number : answer.clash) explanation.core.push_back(constraints[std::stoul(number)].name);
  return explanation;
}

}  // namespace foothold

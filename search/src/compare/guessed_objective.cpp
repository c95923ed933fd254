#include "compare/guessed_objective.hpp"

#include <algorithm>

#include "model/matching.hpp"
#include "model/objective.hpp"
#include "model/read_model.hpp"
#include "record/gecode_bridge.hpp"

namespace foothold::detail {
namespace {

using WeightedSum = std::vector<std::pair<Var, int>>;

/// The objective that was recorded in `space`, as a sum to minimise.
WeightedSum recorded_objective(const Gecode::Space& space) {
  for (const ModelRecord* layer : Registry::find(space)->layers()) {
    if (!layer->objective_terms.empty()) return layer->objective_terms;
    if (layer->objective) return {{layer->objective->var, layer->objective->minimize ? 1 : -1}};
  }
  return {};
}

std::optional<double> value_in(const Gecode::Space& space, const WeightedSum& sum) {
  const Registry& registry = *Registry::find(space);
  double total = 0;
  for (const auto& [var, coefficient] : sum) {
    if (index(var) >= registry.size()) return std::nullopt;
    const Range bounds = std::visit([](auto view) { return Range{view.min(), view.max()}; }, registry.view(var));
    if (bounds.min != bounds.max) return std::nullopt;
    total += static_cast<double>(coefficient) * bounds.min;
  }
  return total;
}

}  // namespace

std::optional<GuessedObjective> guess_objective(Gecode::Space& root, std::span<const SpacePtr> solutions,
                                                std::size_t bytes, const Parameters& parameters) {
  if (solutions.empty() || fails(root)) return std::nullopt;
  read_model(root, parameters, Advice::always);
  const Model model(root, parameters);
  // Null unless it comes out solved, since `constrain` may ask for any of its values.
  const auto found_again = [&](const Gecode::Space& solution) {
    SpacePtr own(root.clone());
    Variables variables(model, *own);
    for (const auto& [var, value] : values_in(model, root, solution, bytes)) variables.tell(var, Gecode::IRT_EQ, value);
    return own->status() == Gecode::SS_SOLVED ? std::move(own) : nullptr;
  };

  const SpacePtr first = found_again(*solutions.front());
  const SpacePtr bounded(root.clone());
  if (!first) return std::nullopt;
  if (!model.objective() && !constrain_root(*bounded, *first, model, true).shows_objective) return std::nullopt;
  const WeightedSum sum = recorded_objective(*bounded);
  GuessedObjective guess{std::ranges::all_of(sum, [](const auto& term) { return term.second < 0; }), {}};
  for (const SpacePtr& solution : solutions) {
    const SpacePtr own = found_again(*solution);
    const std::optional<double> value = own ? value_in(*own, sum) : std::nullopt;
    if (!value) return std::nullopt;
    guess.values.push_back(guess.maximizes ? 0 - *value : *value);
  }
  return guess;
}

}  // namespace foothold::detail

#include "model/objective.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "constraints/arithmetic/linear.hpp"
#include "model/constraint_views.hpp"
#include "native/propagators.hpp"
#include "record/float_objective.hpp"
#include "record/gecode_bridge.hpp"
#include "record/kernel_access.hpp"

namespace foothold::detail {
namespace {

using native::NormalSum;

std::vector<const Gecode::Propagator*> propagators_from(const Gecode::Space& space, unsigned int first_id) {
  std::vector<const Gecode::Propagator*> found;
  for (Gecode::Propagators each(space, Gecode::PropagatorGroup::all); each(); ++each) {
    if (each.propagator().id() >= first_id) found.push_back(&each.propagator());
  }
  return found;
}

/// The sum that `propagator` keeps at or below zero, if that is all it does.
std::optional<NormalSum> as_inequality(native::Reading& reading, const ModelRecord& record,
                                       const Gecode::Propagator& propagator) {
  if (!native::read_propagators(reading, std::array{&propagator}) || record.constraints.size() != 1)
    return std::nullopt;
  const std::optional<SumView> sum = as_sum(record.constraints[0]);
  if (!sum || sum->reified || sum->relation != Gecode::IRT_LQ) return std::nullopt;
  native::Terms terms;
  for (std::size_t i = 0; i < sum->coefficients.size(); ++i)
    terms.push_back({record.constraints[0].scope[i], static_cast<int>(sum->coefficients[i]), 0});
  NormalSum normal = reading.normalised(terms);
  normal.constant -= sum->constant;
  return normal;
}

/// Makes the coefficients coprime, and returns the factor that they had in common.
std::int64_t divide_out(NormalSum& sum) {
  std::int64_t divisor = 0;
  for (const auto& [var, coefficient] : sum.terms) divisor = std::gcd(divisor, coefficient);
  for (auto& [var, coefficient] : sum.terms) coefficient /= divisor;
  return divisor;
}

/// Records a new variable that equals the terms of `sum`, as the objective to minimise. False if it cannot hold them
/// all.
bool record_sum(Gecode::Space& root, const native::Reading& reading, const NormalSum& sum) {
  Registry& registry = Registry::of(root);
  double reach = 0;
  Scope scope;
  std::vector<int> coefficients;
  for (const auto& [var, coefficient] : sum.terms) {
    const Range bounds = reading.bounds({var, 1, 0});
    reach += std::abs(static_cast<double>(coefficient)) * std::max(-bounds.min, bounds.max);
    std::visit([&scope](auto view) { scope.add(typename decltype(view)::VarType(view)); }, registry.view(var));
    coefficients.push_back(static_cast<int>(coefficient));
  }
  if (reach > Gecode::Int::Limits::max) return false;
  for (const auto& [var, coefficient] : sum.terms)
    registry.model_record().objective_terms.emplace_back(var, coefficient);
  const Gecode::IntVar objective(root, -static_cast<int>(reach), static_cast<int>(reach));
  coefficients.push_back(-1);
  post_rule(root, scope.add(objective), std::make_shared<LinearRule>(std::move(coefficients), Gecode::IRT_EQ, 0));
  record_objective(root, objective, true);
  return true;
}

/// If `inequality` is on the recorded sum, says the same by a bound on the objective. Gecode has meanwhile dropped the
/// assigned terms, and may have divided the rest.
bool bound_recorded_sum(Gecode::Space& root, const native::Reading& reading, NormalSum inequality) {
  const Registry& registry = Registry::of(root);
  for (const ModelRecord* layer : registry.layers()) {
    native::Terms terms;
    for (const auto& [var, coefficient] : layer->objective_terms) terms.push_back({var, coefficient, 0});
    NormalSum objective = reading.normalised(terms);
    if (objective.terms.empty() || inequality.terms.empty()) continue;
    const std::int64_t scale = divide_out(objective);
    const std::int64_t divisor = divide_out(inequality);
    if (objective.terms != inequality.terms) return false;
    const std::int64_t most = -inequality.constant / divisor - (-inequality.constant % divisor < 0 ? 1 : 0);
    const std::optional<int> bound = within_limits(scale * most + objective.constant);
    if (bound)
      Gecode::rel(root, Gecode::IntVar(std::get<Gecode::Int::IntView>(registry.view(layer->objective->var))),
                  Gecode::IRT_LQ, *bound);
    return bound.has_value();
  }
  return false;
}

bool is_violated(const NormalSum& inequality, const Registry& solution) {
  std::int64_t total = inequality.constant;
  for (const auto& [var, coefficient] : inequality.terms) {
    if (index(var) >= solution.size()) return false;
    const Range bounds = std::visit([](auto view) { return Range{view.min(), view.max()}; }, solution.view(var));
    total += coefficient * (coefficient > 0 ? bounds.min : bounds.max);
  }
  return total > 0;
}

std::vector<Range> all_bounds(const Model& model, const Gecode::Space& space) {
  const Variables variables(model, space);
  std::vector<Range> bounds(model.space_size());
  for (int i = 0; i < model.space_size(); ++i) bounds[i] = variables.bounds(Var{i});
  return bounds;
}

/// The one variable that has lost its value in `best` to a new bound, if no other has changed.
std::optional<Objective> tightened_variable(const Model& model, const std::vector<Range>& before,
                                            const Gecode::Space& root, const Gecode::Space& best) {
  const std::vector<Range> after = all_bounds(model, root);
  const auto [was, is] = std::ranges::mismatch(before, after);
  if (was == before.end() || !std::equal(was + 1, before.end(), is + 1)) return std::nullopt;
  const Var var{static_cast<int>(was - before.begin())};
  const Range last = Variables(model, best).bounds(var);
  if (is->min == was->min && is->max < last.min) return Objective{model.registered(var), true};
  if (is->max == was->max && is->min > last.max) return Objective{model.registered(var), false};
  return std::nullopt;
}

/// How many values all variables have, leaving out those of the objective that are no better than `best`.
std::uint64_t values_worth_keeping(const Model& model, const Gecode::Space& space, int best) {
  const auto [objective, minimize] = *model.objective();
  const Variables variables(model, space);
  std::uint64_t values = 0;
  for (int i = 0; i < model.space_size(); ++i) {
    if (Var{i} != objective) values += std::visit([](auto view) { return view.size(); }, variables.view(Var{i}));
  }
  const auto count_better = [&, minimize = minimize](auto view) {
    for (Gecode::Int::ViewRanges<decltype(view)> range(view); range(); ++range) {
      const std::int64_t better = minimize ? std::int64_t{best} - range.min() : std::int64_t{range.max()} - best;
      values += std::clamp<std::int64_t>(better, 0, range.width());
    }
  };
  std::visit(count_better, variables.view(objective));
  return values;
}

/// Whether `constrain` adds nothing to a strict bound on the objective. This also sees variables that the model lacks.
bool adds_nothing_to_bound(const Model& model, const Gecode::Space& root, const Gecode::Space& best, int value) {
  const SpacePtr trial(root.clone());
  Variables(model, *trial)
      .tell(model.objective()->var, model.objective()->minimize ? Gecode::IRT_LE : Gecode::IRT_GR, value);
  if (fails(*trial)) return true;
  const Unrecorded opaque;
  demand_better(*trial, best);
  return !trial->failed() && trial->stable();
}

/// Unless propagation has removed it already.
void remove_propagator(Gecode::Space& root, unsigned int id) {
  if (fails(root)) return;
  for (const Gecode::Propagator* left : propagators_from(root, id)) {
    if (left->id() == id) native::remove_if_safe(root, *left);
  }
}

}  // namespace

std::optional<ObjectiveRange> objective_range(const Model& model, const Gecode::Space& space) {
  if (const std::optional<Objective>& objective = model.objective()) {
    const Range bounds = Variables(model, space).bounds(objective->var);
    return ObjectiveRange{static_cast<double>(bounds.min), static_cast<double>(bounds.max), objective->minimize};
  }
  const std::optional<FloatObjective> real = float_objective(space);
  return real ? std::optional(ObjectiveRange{real->var.min(), real->var.max(), real->minimize}) : std::nullopt;
}

Tightening constrain_root(Gecode::Space& root, const Gecode::Space& best, const Model& model, bool seeks_objective) {
  const bool is_known = model.describes(best);
  const bool has_objective = model.objective() && is_known;
  seeks_objective = seeks_objective && is_known;
  const std::vector<Range> before = seeks_objective ? all_bounds(model, root) : std::vector<Range>();
  const int value = has_objective ? static_cast<int>(objective_range(model, best)->best()) : 0;
  const std::uint64_t values_before = has_objective ? values_worth_keeping(model, root, value) : 0;
  const bool could_improve = has_objective && objective_range(model, root)->best() != value;
  const bool may_hide_more = has_objective && (model.has_opaque_propagators() || model.has_other_branchers()) &&
                             !adds_nothing_to_bound(model, root, best, value);
  const unsigned int first_id = next_propagator_id(root);
  {
    const Unrecorded opaque;
    demand_better(root, best);
  }
  if (root.failed()) return {false, true, !could_improve};

  const std::vector<const Gecode::Propagator*> posted = propagators_from(root, first_id);
  Tightening seen;
  bool is_only_bounds = posted.empty();
  if (posted.empty() && seeks_objective) {
    const std::optional<Objective> objective = tightened_variable(model, before, root, best);
    if (objective) Registry::of(root).model_record().objective = objective;
    seen.shows_objective = objective.has_value();
  } else if (posted.size() == 1 && (seeks_objective || model.has_objective_terms())) {
    ModelRecord record;
    const Parameters defaults;
    native::Reading reading(root, record, defaults);
    const std::optional<NormalSum> inequality = as_inequality(reading, record, *posted[0]);
    seen.shows_objective = inequality && seeks_objective && is_violated(*inequality, *Registry::find(best)) &&
                           record_sum(root, reading, *inequality);
    is_only_bounds = inequality && !root.failed() && bound_recorded_sum(root, reading, *inequality);
  }
  if (root.failed()) return {};
  if (seen.shows_objective) Registry::of(root).model_record().objective_is_guessed = true;
  if (has_objective) {
    const ObjectiveRange left = *objective_range(model, root);
    seen.demands_better_objective = left.minimize ? left.max < value : left.min > value;
    seen.only_bounds_objective =
        is_only_bounds && !may_hide_more && values_worth_keeping(model, root, value) == values_before;
  }
  // The inequality says nothing more than the bound that now stands for it.
  if (is_only_bounds && !posted.empty()) remove_propagator(root, posted[0]->id());
  return seen;
}

}  // namespace foothold::detail

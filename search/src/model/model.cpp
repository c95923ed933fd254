#include "model/model.hpp"

#include <gecode/minimodel.hh>

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "native/propagators.hpp"
#include "record/builtin_rule.hpp"
#include "record/gecode_bridge.hpp"
#include "value_selection.hpp"

namespace foothold::detail {
namespace {

/// Gecode's own classes for optimisation name their objective. It is given by its number in the registry.
std::optional<Objective> register_cost(Gecode::Space& root) {
  const auto* minimizing = dynamic_cast<const Gecode::IntMinimizeSpace*>(&root);
  const auto* maximizing = dynamic_cast<const Gecode::IntMaximizeSpace*>(&root);
  if (minimizing == nullptr && maximizing == nullptr) return std::nullopt;
  const Gecode::Int::IntView cost(minimizing != nullptr ? minimizing->cost() : maximizing->cost());
  if (cost.varimp() == nullptr) return std::nullopt;
  return Objective{Registry::of(root).register_variable(cost), minimizing != nullptr};
}

/// The same for Gecode's classes with several costs.
std::vector<Objective> register_ranked_costs(Gecode::Space& root) {
  const bool minimize = dynamic_cast<const Gecode::IntLexMinimizeSpace*>(&root) != nullptr;
  std::vector<Objective> goals;
  for (const Gecode::IntVar& cost : ranked_costs(root)) {
    if (cost.varimp() == nullptr) return {};
    goals.push_back({Registry::of(root).register_variable(Gecode::Int::IntView(cost)), minimize});
  }
  return goals;
}

std::vector<Var> renumbered(std::vector<Var> variables, const VarMap<Var>& numbers) {
  for (Var& var : variables) var = numbers[var];
  return variables;
}

std::optional<int> value_of(const AnyView& view) {
  return std::visit([](auto typed) { return typed.assigned() ? std::optional(typed.val()) : std::nullopt; }, view);
}

std::vector<unsigned int> brancher_ids(const Gecode::Space& space) {
  std::vector<unsigned int> ids;
  for (Gecode::Branchers each(space, Gecode::BrancherGroup::all); each(); ++each) ids.push_back(each.brancher().id());
  return ids;
}

bool is_within(const AnyView& inner, const AnyView& outer) {
  return std::visit(
      []<class Inner, class Outer>(Inner a, Outer b) {
        Gecode::Int::ViewRanges<Inner> inner_ranges(a);
        Gecode::Int::ViewRanges<Outer> outer_ranges(b);
        return Gecode::Iter::Ranges::subset(inner_ranges, outer_ranges);
      },
      inner, outer);
}

}  // namespace

Gecode::IntVarArgs ranked_costs(const Gecode::Space& space) {
  if (const auto* minimizing = dynamic_cast<const Gecode::IntLexMinimizeSpace*>(&space)) return minimizing->cost();
  if (const auto* maximizing = dynamic_cast<const Gecode::IntLexMaximizeSpace*>(&space)) return maximizing->cost();
  return {};
}

void append_ranges(const AnyView& view, std::vector<Range>& ranges) {
  std::visit(
      [&ranges](auto typed) {
        for (Gecode::Int::ViewRanges<decltype(typed)> each(typed); each(); ++each) {
          ranges.push_back({each.min(), each.max()});
        }
      },
      view);
}

std::optional<int> value_after(std::span<const Range> domain, int value) {
  const auto range = std::ranges::upper_bound(domain, value, {}, &Range::max);
  return range == domain.end() ? std::nullopt : std::optional(std::max(range->min, value + 1));
}

Model::Model(Gecode::Space& root, const Parameters& parameters) {
  const std::optional<Objective> cost = register_cost(root);
  const std::vector<Objective> ranked = register_ranked_costs(root);
  const Census census(root);
  if (const Registry* registry = Registry::find(root)) {
    layers_ = registry->layers();
    merged_ = merge_aliases(*registry, census);
    const VarMap<Var>& merged = merged_;
    for (const Var var : registered_) {
      append_ranges(registry->view(var), ranges_);
      first_range_.push_back(static_cast<int>(ranges_.size()));
    }
    copy_constraints(*registry, census, merged, parameters);
    copy_branching(*registry, root, merged);
    if (cost && !has_imposed_objective()) objective_ = Objective{merged[cost->var], cost->minimize};
    for (const Objective goal : ranked) ranked_goals_.push_back({merged[goal.var], goal.minimize});
  } else {
    has_other_branchers_ = !brancher_ids(root).empty();
  }
  has_slow_rules_ = std::ranges::any_of(constraints(), [](const Constraint& each) { return is_slow(*each.rule); });
  known_propagators_.sort();
  set_links_.sort();
  has_opaque_propagators_ = has_opaque_propagators(root);
  if (std::ranges::any_of(branchings_, [](const Branching& each) { return each.value_function != nullptr; }))
    root_for_functions_.reset(root.clone());
}

/// Fills `registered_`, and returns its inverse.
VarMap<Var> Model::merge_aliases(const Registry& registry, const Census& census) {
  VarMap<Var> leader(registry.size());
  for (int i = 0; i < registry.size(); ++i) leader[Var{i}] = Var{i};
  const auto find = [&leader](Var var) {
    while (leader[var] != var) var = leader[var] = leader[leader[var]];
    return var;
  };
  for (const ModelRecord* layer : registry.layers()) {
    for (const auto& [first, second, propagators, origin] : layer->aliases) {
      // Assigning the pair subsumes its propagator. It is still merged, so that all subproblems number variables alike.
      const std::optional<int> value = value_of(registry.view(first));
      if (!census.is_in_force(propagators) && !(value && value == value_of(registry.view(second)))) continue;
      known_propagators_.add(propagators);
      const Var a = find(first);
      const Var b = find(second);
      leader[std::max(a, b)] = std::min(a, b);
    }
  }
  VarMap<Var> merged(registry.size());
  for (int i = 0; i < registry.size(); ++i) {
    const Var first = find(Var{i});
    merged[Var{i}] = first == Var{i} ? Var{space_size()} : merged[first];
    if (first == Var{i}) registered_.push_back(first);
  }
  return merged;
}

void Model::copy_constraints(const Registry& registry, const Census& census, const VarMap<Var>& merged,
                             const Parameters& parameters) {
  Decomposition decomposition(
      space_size(), [this](Var var) { return domain(var); }, parameters);
  // While a vector grows, it takes half as much again, and on a large model that is the peak of the whole run.
  std::size_t recorded = 0;
  for (const ModelRecord* layer : layers_) recorded += layer->constraints.size() + layer->nogoods.size();
  decomposition.reserve(recorded);
  positions_.reserve(recorded);
  std::size_t position = 0;
  for (const ModelRecord* layer : registry.layers()) {
    for (const RecordedConstraint& each : layer->constraints) {
      if (census.is_in_force(each.propagators)) {
        decomposition.add({renumbered(each.scope, merged), each.rule});
        if (each.origin != Origin::read_in_part)
          (each.origin == Origin::set_members ? set_links_ : known_propagators_).add(each.propagators);
        positions_.resize(decomposition.result().constraints.size(),
                          each.origin == Origin::recorded ? position : not_recorded);
      }
      if (each.origin == Origin::recorded) ++position;
    }
    for (const Constraint& each : layer->nogoods)
      decomposition.add_redundant({renumbered(each.scope, merged), each.rule});
  }
  parts_ = decomposition.take_result();
  for (const Decomposition::Helper& helper : parts_.helpers) {
    ranges_.insert(ranges_.end(), helper.domain.begin(), helper.domain.end());
    first_range_.push_back(static_cast<int>(ranges_.size()));
  }
}

void Model::compute_helpers(VarMap<int>& values) const {
  std::vector<int> tuple;
  for (int i = space_size(); i < size(); ++i) values[Var{i}] = parts_.helpers[i - space_size()].compute(values, tuple);
}

void Model::copy_branching(const Registry& registry, const Gecode::Space& root, const VarMap<Var>& merged) {
  const std::vector<unsigned int> all = brancher_ids(root);
  std::unordered_set<unsigned int> others(all.begin(), all.end());
  VarMap<bool> listed(size());
  // Gecode deletes a brancher once its variables are assigned. Any other that is missing was killed.
  const auto list_if_alive = [&](const Branching& branching, std::vector<Var>& list) {
    const auto is_assigned = [&registry](Var var) { return value_of(registry.view(var)).has_value(); };
    if (others.erase(branching.brancher) == 0 && !std::ranges::all_of(branching.variables, is_assigned)) return false;
    for (const Var var : renumbered(branching.variables, merged)) {
      if (!listed[var]) list.push_back(var);
      listed[var] = true;
    }
    return true;
  };
  const std::vector<const ModelRecord*> layers = registry.layers();
  std::vector<const Branching*> in_order;
  for (const ModelRecord* layer : layers) {
    for (const Branching& branching : layer->branchings) in_order.push_back(&branching);
  }
  std::ranges::stable_sort(in_order, {}, &Branching::brancher);
  for (const Branching* branching : in_order) {
    if (list_if_alive(*branching, declared_) && !branching->variables.empty())
      branchings_.emplace_back(*branching).variables = renumbered(branching->variables, merged);
  }
  for (const ModelRecord* layer : layers) {
    for (const auto& [var, value] : layer->start) start_.emplace_back(merged[var], value);
    if (layer->objective) objective_ = Objective{merged[layer->objective->var], layer->objective->minimize};
  }
  // A last branching on the objective alone only gives that its value, and asks for no order of search.
  if (objective_ && branchings_.size() > 1 && branchings_.back().origin == Origin::recorded &&
      branchings_.back().variables == std::vector{objective_->var} &&
      std::ranges::count(branchings_, VarOrder::automatic, &Branching::var_order) == std::ssize(branchings_) - 1)
    branchings_.back().var_order = VarOrder::automatic;
  for (const ModelRecord* layer : layers) {
    for (const Branching& branching : layer->auxiliary) list_if_alive(branching, auxiliary_);
  }
  has_other_branchers_ = !others.empty();
}

bool Model::is_opaque(const Gecode::Propagator& propagator) const {
  return propagator.group() != bookkeeping_group() && !propagator.disabled() && !has_rule_for(propagator) &&
         !set_links_.contains(propagator) && !native::only_observes(propagator);
}

bool Model::has_opaque_propagators(const Gecode::Space& space) const {
  for (Gecode::Propagators each(space, Gecode::PropagatorGroup::all); each(); ++each) {
    if (is_opaque(each.propagator())) return true;
  }
  return false;
}

bool Model::has_objective_terms() const {
  return std::ranges::any_of(layers_, [](const ModelRecord* layer) { return !layer->objective_terms.empty(); });
}

bool Model::describes(const Gecode::Space& space) const {
  const Registry* registry = Registry::find(space);
  return registry_size() == 0 || (registry != nullptr && registry->variables_shared_with(layers_) >= registry_size());
}

Model::Change Model::compare(const Gecode::Space& before, Gecode::Space& after) const {
  const std::optional<Objective> cost = register_cost(after);
  const Registry* old_registry = Registry::find(before);
  const Registry* new_registry = Registry::find(after);
  if (old_registry == nullptr || new_registry == nullptr || new_registry->size() != old_registry->size())
    return Change::other;
  if (cost && !objective_) return Change::other;

  // Shared layers show that the two number their variables alike. Later layers may add nothing but nogoods.
  const std::vector<const ModelRecord*> layers = new_registry->layers();
  const auto last_shared = layers_.empty() ? layers.end() : std::ranges::find(layers, layers_.back());
  const auto extends_model = [](const ModelRecord* layer) {
    return !layer->constraints.empty() || !layer->aliases.empty() || !layer->branchings.empty() ||
           !layer->auxiliary.empty();
  };
  if (last_shared == layers.end() || std::any_of(last_shared + 1, layers.end(), extends_model)) return Change::other;
  if (brancher_ids(before) != brancher_ids(after)) return Change::other;
  const auto is_narrower = [&](Var var) { return is_within(new_registry->view(var), old_registry->view(var)); };
  if (!std::ranges::all_of(registered_, is_narrower)) return Change::other;

  const Census was(before);
  const Census is(after);
  if (!std::ranges::includes(was.disabled, is.disabled)) return Change::other;
  return std::ranges::includes(is.enabled, was.enabled) ? Change::narrower : Change::fewer_propagators;
}

std::span<const Range> Model::domain(Var var) const {
  return {ranges_.data() + first_range_[index(var)], ranges_.data() + first_range_[index(var) + 1]};
}

std::int64_t Model::domain_size(Var var) const { return count_values(domain(var)); }

bool Model::contains(Var var, int value) const {
  const std::span<const Range> ranges = domain(var);
  const auto range = std::partition_point(ranges.begin(), ranges.end(), [value](Range r) { return r.max < value; });
  return range != ranges.end() && range->min <= value;
}

std::vector<int> Model::values(Var var) const {
  std::vector<int> all;
  for (const Range range : domain(var)) {
    for (int value = range.min; value <= range.max; ++value) all.push_back(value);
  }
  return all;
}

Variables::Variables(const Model& model, const Gecode::Space& space)
    : model_(&model), space_(const_cast<Gecode::Space*>(&space)), registry_(Registry::find(space)) {}

Range Variables::bounds(Var var) const {
  if (model_->is_helper(var)) return model_->bounds(var);
  return std::visit([](auto typed) { return Range{typed.min(), typed.max()}; }, view(var));
}

bool Variables::contains(Var var, int value) const {
  if (model_->is_helper(var)) return model_->contains(var, value);
  return std::visit([value](auto typed) { return typed.in(value); }, view(var));
}

VarMap<int> Variables::values() const {
  VarMap<int> all(model_->size());
  for (int i = 0; i < model_->space_size(); ++i) all[Var{i}] = bounds(Var{i}).min;
  model_->compute_helpers(all);
  return all;
}

void Variables::tell(Var var, Gecode::IntRelType relation, int value) {
  if (space_->failed() || model_->is_helper(var)) return;
  const auto tell_view = [&](auto typed) { return detail::tell(*space_, typed, relation, value); };
  if (Gecode::me_failed(std::visit(tell_view, view(var)))) space_->fail();
}

}  // namespace foothold::detail

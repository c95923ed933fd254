#include "tree/lcg_model.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <typeinfo>

#include "constraints/arithmetic/difference_logic.hpp"
#include "model/black_boxes.hpp"
#include "record/builtin_rule.hpp"
#include "tree/parameters.hpp"
#include "value_selection.hpp"

namespace foothold::detail {
LcgModel::LcgModel(const Model& model, const Gecode::Space& root, const Options& options, const StoreUse& use)
    : LcgModel(model, options, use, nullptr) {
  build(root);
}

LcgModel::LcgModel(const Model& model, const Options& options, const StoreUse& use, std::function<bool()> interrupted)
    : model_(model),
      presolved_(use.kind == StoreUse::Kind::learning ? presolve(model, {options.parameters}, use.kept, use.will_grow)
                                                      : Presolved{model.constraints(), VarMap<bool>(model.size())}),
      checker_(options.checked ? std::make_unique<Checker>(model, presolved_.constraints) : nullptr),
      store_(std::make_unique<Store>(
          model.size(), [&model](Var var) { return model.domain(var); }, options.parameters, state_as_black_box,
          checker_.get(), std::move(interrupted))),
      required_(model.declared()),
      is_declared_(model.size()) {
  for (const Var var : model.declared()) is_declared_[var] = true;
  if (!model.has_other_branchers()) {
    required_.insert(required_.end(), model.auxiliary().begin(), model.auxiliary().end());
    for (int i = model.space_size(); i < model.size(); ++i) required_.push_back(Var{i});
  }

  std::erase_if(required_, [this](Var var) { return is_eliminated(var); });
  std::ranges::copy_if(model.redundant(), std::back_inserter(presolved_.constraints), [&use](const Constraint& each) {
    return use.kind != StoreUse::Kind::filtering || kind_of(*each.rule) != RuleKind::gecode_twin;
  });
  constexpr Ticks presolve_ticks_per_constraint = 20;
  if (use.kind == StoreUse::Kind::learning)
    store_->count_work(presolve_ticks_per_constraint * model.constraints().size());
  if (checker_) checker_->watch(*store_);
  statements_.keeps_clauses = use.will_be_relaxed;
  store_->keep_statements(&statements_);
  encode_decision_variables(use.kind != StoreUse::Kind::learning);
}

void LcgModel::build(const Gecode::Space& root) {
  assert(!is_built_);
  if (checker_) checker_->move_to(root);
  store_->poll_after(ticks_between_polls);
  for (; stated_ < std::ssize(constraints()); ++stated_) {
    store_->poll();
    store_->state(stated_, constraints()[stated_]);
  }
  store_->finish_building();
  store_->keep_statements(nullptr);
  if (!store_->refuted_at_root()) propagate_differences(*store_, statements_.inequalities);
  if (!statements_.keeps_clauses) statements_ = {};
  if (!store_->refuted_at_root()) load_opaque_propagators(root);
  is_built_ = true;
}

void LcgModel::encode_decision_variables(bool decides_values) {
  const auto& tuning = store_->parameters<TreeParameters>();
  for (const Branching& branching : model_.branchings()) {
    const bool inner_values = picks_inner_values(branching.value_order) || branching.value_function;
    if (!inner_values && !decides_values && !model_.has_opaque_propagators()) continue;
    for (const Var var : branching.variables) {
      if (store_->root_size(var) > 2)
        store_->encode(var, inner_values ? tuning.selector_values : tuning.decision_values);
    }
  }
}

void LcgModel::load_opaque_propagators(const Gecode::Space& root) {
  if (!model_.has_opaque_propagators(root)) return;
  BlackBoxes boxes(model_, root);
  if (opaque_propagators_ == nullptr || opaque_propagators_->scope() != boxes.scope) {
    if (opaque_propagators_ != nullptr) opaque_propagators_->replace_space(*store_, nullptr);
    opaque_propagators_ = &store_->add_propagator<BlackBoxPropagator>(boxes.scope, BlackBoxes::locate);
  }
  opaque_propagators_->replace_space(*store_, std::move(boxes.space));
  store_->wake(*opaque_propagators_);
}

bool LcgModel::is_declared(Var var) const {
  if (const auto meaning = store_->meaning(var)) var = meaning->first;
  return index(var) < model_.size() && is_declared_[var];
}

void LcgModel::restore(Var var) {
  auto definition = presolved_.definitions.extract(var);
  if (!definition) return;
  restore(definition.mapped().scope.front());
  presolved_.is_eliminated[var] = false;
  store_->keep_statements(&statements_);
  store_->state(Store::no_origin, presolved_.constraints.emplace_back(std::move(definition.mapped())));
  store_->keep_statements(nullptr);
}

bool LcgModel::narrow_to(const Gecode::Space& root) {
  if (checker_) checker_->move_to(root);
  if (store_->level() > 0) return true;
  const Variables in_root(model_, root);
  for (int i = 0; i < model_.space_size(); ++i) {
    const Range bounds = in_root.bounds(Var{i});
    if (!store_->tell_fact(at_least(Var{i}, bounds.min)) || !store_->tell_fact(at_most(Var{i}, bounds.max)))
      return false;
  }
  load_opaque_propagators(root);
  return true;
}

std::vector<Condition> LcgModel::conditions_at(std::span<const Var> variables, Position when) const {
  std::vector<Condition> conditions;
  for (const Var var : variables) {
    const Range bounds{store_->min_at(var, when), store_->max_at(var, when)};
    if (bounds.min > model_.bounds(var).min) conditions.push_back({var, Gecode::IRT_GQ, bounds.min});
    if (bounds.max < model_.bounds(var).max) conditions.push_back({var, Gecode::IRT_LQ, bounds.max});
    if (bounds.min == bounds.max) continue;
    const auto add_value = [&](Literal has_it, int value) {
      if (store_->held_at(has_it, when)) conditions.push_back({var, Gecode::IRT_EQ, value});
      if (store_->held_at(!has_it, when) && bounds.min <= value && value <= bounds.max)
        conditions.push_back({var, Gecode::IRT_NQ, value});
    };
    const DirectEncoding* values = store_->encoding(var);
    for (int rank = 0; values != nullptr && rank < values->count(); ++rank)
      add_value(values->is(rank), values->value(rank));
    const auto& sparse = store_->sparse_literals();
    for (auto each = sparse.lower_bound({var, bounds.min}); each != sparse.end() && each->first.first == var; ++each)
      add_value(is_true(each->second), each->first.second);
  }
  return conditions;
}

SpacePtr LcgModel::clone_at(const Gecode::Space& root, std::span<const Var> variables, Position when) const {
  SpacePtr space(root.clone());
  Variables in_space(model_, *space);
  for (const Condition& each : conditions_at(variables, when)) in_space.tell(each.var, each.relation, each.value);
  return space;
}

Condition LcgModel::condition_of(Literal literal) const {
  const bool negated = literal.x.negated();
  if (const auto value = store_->meaning(literal.x.var()))
    return {value->first, negated ? Gecode::IRT_NQ : Gecode::IRT_EQ, value->second};
  return {literal.x.var(), negated ? Gecode::IRT_LQ : Gecode::IRT_GQ, negated ? -literal.bound : literal.bound};
}

void LcgModel::append_nogood(std::span<const Literal> literals, std::vector<Nogood>& nogoods) const {
  Nogood nogood;
  for (const Literal literal : literals) {
    nogood.push_back(condition_of(literal));
    if (index(nogood.back().var) >= model_.space_size()) return;
  }
  nogoods.push_back(std::move(nogood));
}

void LcgModel::collect_root_facts(const Gecode::Space& root, std::vector<Nogood>& nogoods) const {
  const Variables in_root(model_, root);
  for (int i = 0; i < model_.space_size(); ++i) {
    const Var var{i};
    const int min = store_->root_min(var);
    const int max = store_->root_max(var);
    if (min > in_root.bounds(var).min) nogoods.push_back({{var, Gecode::IRT_LE, min}});
    if (max < in_root.bounds(var).max) nogoods.push_back({{var, Gecode::IRT_GR, max}});
    const DirectEncoding* values = store_->encoding(var);
    if (values == nullptr || min == max) continue;
    // An equality literal that was just flipped may not yet have moved the bounds.
    for (int rank = values->below(min); rank < values->below(std::int64_t{max} + 1); ++rank) {
      const int value = values->value(rank);
      if (store_->holds_at_root(values->is(rank))) nogoods.push_back({{var, Gecode::IRT_NQ, value}});
      if (store_->holds_at_root(!values->is(rank)) && in_root.contains(var, value)) {
        nogoods.push_back({{var, Gecode::IRT_EQ, value}});
      }
    }
  }
}

void LcgModel::collect_flips(std::size_t longest, std::vector<Nogood>& nogoods) const {
  if (store_->level() == 0) return;
  Literals decisions;
  for (Position p = store_->level_start(1); p < store_->now(); ++p) {
    const Trail::Entry& entry = store_->entry(p);
    if (entry.reason.kind != Reason::Kind::all_decisions || static_cast<std::size_t>(entry.level) >= longest) continue;
    while (std::ssize(decisions) < entry.level)
      decisions.push_back(store_->decision(static_cast<int>(decisions.size()) + 1));
    decisions.push_back(!entry.literal);
    append_nogood(decisions, nogoods);
    decisions.pop_back();
  }
}

}  // namespace foothold::detail

#include "incremental/named_model.hpp"

#include <foothold/branch.hpp>

#include <algorithm>
#include <set>
#include <stdexcept>

#include "model/model.hpp"
#include "model/open_arguments.hpp"
#include "model/read_model.hpp"
#include "record/kernel_access.hpp"

namespace foothold::detail {
namespace {

/// Whatever is posted on it is forgotten with it.
SpacePtr separate_clone(const Gecode::Space& space) {
  SpacePtr clone(space.clone());
  leave_family(*clone);
  return clone;
}

/// Kills the auxiliary branchers that were recorded, and returns their variables.
std::set<Var> take_auxiliary(Gecode::Space& space) {
  static Gecode::BrancherGroup doomed;
  std::set<Var> variables;
  for (const ModelRecord* layer : Registry::of(space).layers()) {
    for (const Branching& auxiliary : layer->auxiliary) {
      if (auxiliary.origin != Origin::recorded) continue;
      variables.insert(auxiliary.variables.begin(), auxiliary.variables.end());
      for (Gecode::Branchers each(space, Gecode::BrancherGroup::all); each(); ++each) {
        if (each.brancher().id() == auxiliary.brancher) doomed.move(space, auxiliary.brancher);
      }
    }
  }
  doomed.kill(space);
  return variables;
}

}  // namespace

NamedModel::NamedModel(Gecode::Space* model, const Options& options) : options_(options) {
  SpacePtr owned(options.clone ? nullptr : model);
  if (model == nullptr) throw std::invalid_argument("foothold::IncrementalSolver: the model is null");
  check_parameters(options.parameters);
  if (fails(*model)) return;
  base_ = separate_clone(*model);
  Registry& registry = Registry::of(*base_);
  if (options.read_model) read_model(*base_, options.parameters, Advice::always);
  branch_on_open_arguments(*base_);
  if (fails(*base_)) {
    base_.reset();
    return;
  }
  const Model snapshot(*base_, options.parameters);
  for (const Var var : snapshot.declared()) declared_.push_back(snapshot.registered(var));
  variables_ = registry.size();
  layers_ = registry.layers().size();
}

std::vector<const ModelRecord*> NamedModel::new_layers(const Registry& descendant) const {
  const std::vector<const ModelRecord*> all = descendant.layers();
  return {all.begin() + static_cast<std::ptrdiff_t>(layers_), all.end()};
}

void NamedModel::try_out(const Inquiry::Post& post) {
  if (!base_) return;
  SpacePtr trial = trial_ ? std::move(trial_) : separate_clone(*base_);
  try {
    post(*trial);
  } catch (...) {
    // The fault may lie in what was posted before it, such as a variable that is fixed by now.
    trial = separate_clone(*base_);
    post(*trial);
  }
  if (!trial->failed()) trial_ = std::move(trial);
}

Var NamedModel::register_goal(const Inquiry::Goals::value_type& goal, const Query& query) {
  const auto number_in = [&goal](Gecode::Space& space) {
    const Gecode::IntVar x = goal(space);
    return x.varimp() != nullptr ? std::optional(Registry::of(space).register_variable(Gecode::Int::IntView(x)))
                                 : std::nullopt;
  };
  const std::optional<Var> number = number_in(*base_);
  if (number && index(*number) >= variables_) {
    posted_.reset();
    variables_ = Registry::of(*base_).size();
    layers_ = Registry::of(*base_).layers().size();
    (void)fails(*base_);
  }
  if (!number || (posted(query.constraints) != nullptr && number_in(*posted_) != number)) {
    throw std::invalid_argument(
        "foothold::IncrementalSolver: a goal must be a variable that the model has made itself; a named constraint "
        "may constrain it");
  }
  return *number;
}

/// False if it fails.
bool NamedModel::settle(Gecode::Space& space) const {
  if (fails(space)) return false;
  if (options_.read_model) read_model(space, options_.parameters, Advice::always);
  return true;
}

SpacePtr NamedModel::with_only(std::size_t constraint) const {
  SpacePtr space = separate_clone(*base_);
  posts_[constraint](*space);
  return settle(*space) ? std::move(space) : nullptr;
}

/// Null if it fails.
const Gecode::Space* NamedModel::posted(const std::vector<std::size_t>& constraints) {
  trial_.reset();
  SpacePtr space = std::move(posted_);  // so that none is left half made if a constraint throws
  if (!space || !std::ranges::includes(constraints, posted_constraints_)) {
    space = separate_clone(*base_);
    posted_constraints_.clear();
  }
  if (constraints != posted_constraints_) {
    for (const std::size_t each : constraints) {
      if (!space->failed() && !std::ranges::binary_search(posted_constraints_, each)) posts_[each](*space);
    }
    settle(*space);
    posted_constraints_ = constraints;
  }
  posted_ = std::move(space);
  return posted_->failed() ? nullptr : posted_.get();
}

SpacePtr NamedModel::root_for(const Query& query, std::optional<Var> objective) {
  if (posted(query.constraints) == nullptr) return nullptr;
  SpacePtr root = separate_clone(*posted_);
  Registry& registry = Registry::of(*root);
  for (const auto& [goal, most] : query.ceilings) {
    if (Gecode::me_failed(Gecode::Int::IntView(std::get<Gecode::Int::IntView>(registry.view(goal))).lq(*root, most)))
      return nullptr;
  }
  branch_on_the_rest(*root, query, objective);
  if (objective) {
    const auto value = [goal = *objective](const Gecode::Space& solution) {
      return Registry::find(solution)->bounds(goal).min;
    };
    impose_objective(*root, {*objective, true}, value);
  }
  return fails(*root) ? nullptr : std::move(root);
}

/// The model's branchers know nothing of a named constraint's new variables, and need not have the goals.
void NamedModel::branch_on_the_rest(Gecode::Space& root, const Query& query, std::optional<Var> objective) const {
  const Registry& registry = Registry::of(root);
  std::set<Var> rest = take_auxiliary(root);  // whose brancher must be the last
  for (const auto& [goal, most] : query.ceilings) rest.insert(goal);
  for (const ModelRecord* layer : new_layers(registry)) {
    for (const Constraint& each : layer->constraints) rest.insert(each.scope.begin(), each.scope.end());
  }
  for (const Var var : declared_) rest.erase(var);
  if (objective && rest.erase(*objective) > 0) {
    foothold::branch(root, {Gecode::IntVar(std::get<Gecode::Int::IntView>(registry.view(*objective)))},
                     Gecode::INT_VAR_NONE(), Gecode::INT_VAL_SPLIT_MIN());
  }
  Gecode::IntVarArgs integers;
  Gecode::BoolVarArgs booleans;
  for (const Var var : rest) {
    if (const auto* integer = std::get_if<Gecode::Int::IntView>(&registry.view(var)))
      integers << Gecode::IntVar(*integer);
    else
      booleans << Gecode::BoolVar(std::get<Gecode::Int::BoolView>(registry.view(var)));
  }
  if (!rest.empty()) auxiliary(root, integers, booleans);
}

PlanValues NamedModel::values_of(const Gecode::Space& solution) const {
  const Registry& registry = *Registry::find(solution);
  PlanValues values(variables_);
  for (int i = 0; i < variables_; ++i) values[Var{i}] = registry.bounds(Var{i}).min;
  return values;
}

}  // namespace foothold::detail

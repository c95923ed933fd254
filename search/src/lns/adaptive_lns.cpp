#include "lns/adaptive_lns.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace foothold::detail::local {

AdaptiveLns::AdaptiveLns(const SearchContext& context) : context_(context), systematic_(context), dfs_(context) {
  if (context.model.objective()) untightened_ = context.clone(context.root);
}

Cost AdaptiveLns::normalised_objective(const VarMap<int>& values) const {
  const std::optional<Objective>& objective = context_.model.objective();
  if (!objective) return 0;
  return objective->minimize ? values[objective->var] : -Cost{values[objective->var]};
}

void AdaptiveLns::follow(const Gecode::Space& best) {
  const bool is_own = std::exchange(expects_own_solution_, false);
  if (!context_.model.describes(best)) {
    systematic_.constrain(best);
    dfs_.end();
    return;
  }
  auto values = std::make_shared<const VarMap<int>>(Variables(context_.model, best).values());
  if (best_ && normalised_objective(*values) > normalised_objective(*best_)) return;
  // After a gain, the next attempt asks for a larger one, so that a wide objective is not lowered one by one.
  const Cost gain = best_ ? normalised_objective(*best_) - normalised_objective(*values) : 0;
  if (is_own && context_.model.objective())
    objective_step_ = std::max(objective_step_ + 1, parameters_.step_growth * std::min(objective_step_, gain));
  best_ = present_ = std::move(values);
  idle_attempts_ = 0;
  systematic_.end();
  dfs_.end();
  if (operator_ != nullptr) end_attempt();
}

SpacePtr AdaptiveLns::run(Ticks until) {
  while (!proved_ && context_.counts.propagate < until && !context_.should_stop()) {
    if (!best_) {
      if (SpacePtr solution = find_first(until)) return solution;
      continue;
    }
    const Ticks before = context_.counts.propagate;
    if (operator_ == nullptr) begin_attempt();
    SpacePtr solution = dfs_.next(until);
    effort_ += context_.counts.propagate - before;
    if (solution && aim_ == Aim::accept_equal) {
      present_ = std::make_shared<const VarMap<int>>(Variables(context_.model, *solution).values());
      const Var objective = context_.model.objective()->var;
      if (!Variables(context_.model, context_.root).contains(objective, (*present_)[objective])) solution.reset();
      dfs_.end();
    }
    if (solution) {
      gained_ = expects_own_solution_ = true;
      return solution;
    }
    if (dfs_.active()) continue;
    proved_ = is_complete_ && dfs_.exhausted();
    end_attempt();
  }
  return nullptr;
}

// One complete search by the model's own branchers takes turns with Luby restarts that branch by conflict weight. It
// gets as many ticks as the last restart took.
SpacePtr AdaptiveLns::find_first(Ticks until) {
  const Ticks before = context_.counts.propagate;
  const bool systematic = systematic_due_ > 0;
  LimitedDfs& dfs = systematic ? systematic_ : dfs_;
  if (!dfs.active()) {
    SpacePtr space = context_.clone(context_.root);
    if (!systematic) branch_anew(*space, nullptr);
    dfs.begin(std::move(space), systematic ? LimitedDfs::unlimited : cutoff_(), Goal::better_solutions);
  }
  SpacePtr solution = dfs.next(systematic ? std::min(until, before + systematic_due_) : until);
  const Ticks spent = context_.counts.propagate - before;
  if (systematic) {
    systematic_due_ -= std::min(systematic_due_, spent);
  } else if (!dfs.active()) {
    systematic_due_ = std::exchange(effort_, 0) + spent;
    ++cutoff_;
  } else {
    effort_ += spent;
  }
  proved_ = !solution && !dfs.active() && dfs.exhausted();
  return solution;
}

// Replaces the branchers by ones that go by conflict weight, unless the model has some that Foothold does not know.
void AdaptiveLns::branch_anew(Gecode::Space& space, std::shared_ptr<const VarMap<int>> guide) const {
  const Model& model = context_.model;
  if (model.has_other_branchers() || context_.fails(space)) return;
  Gecode::BrancherGroup::all.kill(space);
  std::vector<Var> decisions = model.declared();
  std::vector<Var> rest = model.auxiliary();
  const std::optional<Objective>& objective = model.objective();
  if (objective) {
    std::erase(decisions, objective->var);
    std::erase(rest, objective->var);
  }
  branch_freely(context_, space, decisions, guide);
  branch_freely(context_, space, rest, std::move(guide));
  if (!objective) return;
  const Variables variables(model, space);
  if (const auto* integer = std::get_if<Gecode::Int::IntView>(&variables.view(objective->var))) {
    Gecode::branch(space, Gecode::IntVar(*integer),
                   objective->minimize ? Gecode::INT_VAL_SPLIT_MIN() : Gecode::INT_VAL_SPLIT_MAX());
  } else {
    branch_freely(context_, space, {&objective->var, 1}, nullptr);
  }
}

// Chooses the aim of an attempt, and gives a clone with the bound that it asks for. Moving among equal solutions brings
// new neighbourhoods within reach. When even that has long been in vain, a worse solution is accepted.
SpacePtr AdaptiveLns::bounded_space() {
  const std::optional<Objective>& objective = context_.model.objective();
  const Cost lag = normalised_objective(*present_) - normalised_objective(*best_);
  const bool stalled = std::cmp_greater(idle_attempts_, parameters_.equal_after);
  const bool accepts_equal = objective && (lag > 0 || (stalled && context_.random.one_in(parameters_.equal_odds)));
  aim_ = accepts_equal ? Aim::accept_equal : Aim::improve;
  SpacePtr space = context_.clone(accepts_equal ? *untightened_ : context_.root);
  if (!objective) return space;

  Cost worst = normalised_objective(*present_) - (accepts_equal ? 0 : objective_step_);
  if (lag > 0 && !context_.random.one_in(parameters_.linger_odds)) --worst;
  if ((idle_attempts_ + 1) % parameters_.kick_period == 0 && accepts_equal) {
    present_ = best_;
    worst = normalised_objective(*best_) + 1 +
            static_cast<Cost>(parameters_.kick_share * context_.random.chance() *
                              static_cast<double>(std::abs(normalised_objective(*best_))));
  }
  const auto bound = static_cast<int>(std::clamp<Cost>(worst, Gecode::Int::Limits::min, Gecode::Int::Limits::max));
  Variables(context_.model, *space)
      .tell(objective->var, objective->minimize ? Gecode::IRT_LQ : Gecode::IRT_GQ,
            objective->minimize ? bound : -bound);
  return space;
}

void AdaptiveLns::begin_attempt() {
  if (!wheel_) wheel_ = std::make_unique<OperatorWheel>(context_.model, parameters_, context_.random);
  operator_ = &wheel_->choose();
  effort_ = 0;
  gained_ = false;
  SpacePtr space = bounded_space();

  const auto [freed, held, frees_all] = wheel_->draw(*operator_, *present_);
  context_.counts.propagate += wheel_->work();

  is_complete_ = frees_all && aim_ == Aim::improve && objective_step_ == 1;
  if (operator_->keeps_order && !space->failed()) wheel_->schedule().keep(*space, freed, *present_);
  if (aim_ == Aim::accept_equal && !freed.empty() && !space->failed()) {
    const Var changed{context_.random.pick(freed.items())};
    Variables(context_.model, *space).tell(changed, Gecode::IRT_NQ, (*present_)[changed]);
  }
  if (hold_values(context_, *space, held, *present_) && operator_->branches_freely) {
    branch_anew(*space, context_.random.one_in(parameters_.unguided_odds) ? nullptr : present_);
  }
  const auto failures = static_cast<std::uint64_t>(
      parameters_.failures + parameters_.failure_growth * std::sqrt(static_cast<double>(idle_attempts_)));
  dfs_.begin(std::move(space), failures, Goal::all_solutions);
}

void AdaptiveLns::end_attempt() {
  OperatorWheel::Operator& op = *std::exchange(operator_, nullptr);
  if (!gained_) {
    if (objective_step_ == 1 && aim_ == Aim::improve) wheel_->resize(op, dfs_.exhausted());
    objective_step_ = std::max<Cost>(objective_step_ / parameters_.step_shrinkage, 1);
    ++idle_attempts_;
  }
  wheel_->reward(op, gained_, effort_);
}

}  // namespace foothold::detail::local

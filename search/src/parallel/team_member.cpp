#include "parallel/team_member.hpp"

#include <limits>

namespace foothold::detail {

void TeamMember::join(Wire* wire) {
  wire_ = wire;
  const int worker = wire != nullptr ? wire->rank() : 0;
  Plan plan = planner_(model(), worker, wire != nullptr ? wire->size() : 1);
  enumerator_ = std::move(plan.enumerator);
  enumerates_ = enumerator_ && !plan.enumerator_waits;
  splits_on_demand_ = plan.splits_on_demand;
  is_independent_ = plan.is_independent;
  finish_subproblem();
  raced_solutions_ = wire == nullptr && !sends_whole_leaves() ? plan.raced_solutions : 1;
  if (is_local_team()) raced_solutions_ = std::numeric_limits<int>::max();
  seed_ = options().seed + worker;
  variables_.clear();
  for (int i = 0; i < model().space_size(); ++i) variables_.push_back(Var{i});

  const auto interrupted = [this] {
    return should_stop() || (wire_ != nullptr && ++polls_ % tuning_.steps_per_poll == 0 && wire_->has_mail());
  };
  const Ticks turn_length = tuning_.turn_ticks + tuning_.turn_ticks_per_constraint * model().constraints().size();
  const auto root_within = [this](const Subproblem& box) { return clone_within(model(), root(), box); };
  scheduler_.emplace(options(), goal(), counts(), trace(), interrupted, root_within, turn_length);
  if (is_local_team()) scheduler_->host_local_search(can_be_stopped(options()));
  if (wire == nullptr && has_become_idle()) take_subproblem({});
  tries_start_ = plan.tries_start && model().start().size() >= model().declared().size();
  unlisted_ = std::move(plan.portfolio);
  // Learners that share clauses must number their variables alike, so they start from the root as it is now.
  if (wire != nullptr || !tries_start_) enlist_portfolio();
}

SpacePtr TeamMember::try_start() {
  if (!std::exchange(tries_start_, false)) return nullptr;
  SpacePtr space(root().clone());
  Variables variables(model(), *space);
  for (const auto& [var, value] : model().start()) variables.tell(var, Gecode::IRT_EQ, value);
  return space->status(counts()) == Gecode::SS_SOLVED ? std::move(space) : nullptr;
}

void TeamMember::enlist_portfolio() {
  if (unlisted_.empty()) return;
  const std::shared_ptr<const Gecode::Space> first_root(root().clone());
  for (const Job& job : std::exchange(unlisted_, {}))
    scheduler_->add({job, true, {}, first_root, job.seed_offset ? options().seed + *job.seed_offset : seed_});
}

void TeamMember::dismiss_portfolio() {
  unlisted_.clear();
  scheduler_->dismiss_portfolio();
}

void TeamMember::take_subproblem(Part part) {
  has_subproblem_ = true;
  scheduler_->add({*enumerator_, false, std::move(part), nullptr, seed_});
}

void TeamMember::finish_subproblem() {
  has_subproblem_ = false;
  is_newly_idle_ = true;
  split_tries_ = 0;
}

void TeamMember::try_to_split(const std::function<void(std::optional<Part>)>& answer) {
  if (split_tries_ == 0) return;
  std::optional<Part> part = scheduler_->split_off();
  split_tries_ = part ? 0 : split_tries_ - 1;
  if (split_tries_ == 0) answer(std::move(part));
}

Subproblem TeamMember::box_around(const Gecode::Space& solution) const {
  return box_of(model(), solution, sends_whole_leaves() ? model().declared() : variables_);
}

}  // namespace foothold::detail

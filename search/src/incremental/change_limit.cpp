#include "incremental/change_limit.hpp"

namespace foothold::detail {

ChangeLimit::ChangeLimit(Store& store, std::vector<Var> variables)
    : ExplainedPropagator(Priority::medium),
      variables_(std::move(variables)),
      epoch_(store.add_variable(Range{0, Gecode::Int::Limits::max})),
      is_on_(store.never()),
      changes_(variables_.size()),
      places_(store.variables(), unwatched) {
  for (const Var var : variables_) {
    places_[var] = 0;
    store.wake_on_bounds(var);
    if (const DirectEncoding* values = store.encoding(var)) store.wake_on_values(*values, store.always());
  }
  store.wake_on_bounds(epoch_);
}

Literal ChangeLimit::impose(Store& store, const VarMap<int>& plan, int most_changes) {
  if (most_changes > limit_ || plan != plan_) lift(store);
  if (is_on_ == store.never()) is_on_ = at_most(epoch_, store.min(epoch_));
  plan_ = plan;
  limit_ = most_changes;
  return is_on_;
}

void ChangeLimit::lift(Store& store) { store.impose({!std::exchange(is_on_, store.never())}); }

std::optional<Literal> ChangeLimit::has_planned_value(const Store& store, Var var) const {
  const DirectEncoding* values = store.encoding(var);
  const int rank = values != nullptr ? values->rank_of(plan_[var]) : DirectEncoding::absent;
  return rank != DirectEncoding::absent ? std::optional(values->is(rank)) : std::nullopt;
}

void ChangeLimit::note_if_changed(Store& store, Var var) {
  if (index(var) >= std::ssize(places_) || places_[var] == unwatched || is_changed(var)) return;
  const Literal same = has_planned_value(store, var).value_or(store.always());
  for (const Literal sign : {!same, at_least(var, plan_[var] + 1LL), at_most(var, plan_[var] - 1LL)}) {
    if (!store.holds(sign)) continue;
    places_[var] = static_cast<int>(live_changes_);
    changes_[live_changes_] = {var, sign};
    return store.assign(live_changes_, live_changes_ + 1);
  }
}

bool ChangeLimit::propagate(Store& store) {
  if (!store.holds(is_on_)) return true;
  const bool is_first_run = seen_ == at_root;
  const std::int64_t changes_before = live_changes_;
  if (is_first_run) {
    for (const Var var : variables_) note_if_changed(store, var);
  }
  for (auto p = static_cast<Position>(seen_); !is_first_run && p < store.now(); ++p) {
    const Var var = store.entry(p).literal.x.var();
    const auto value = store.meaning(var);
    note_if_changed(store, value ? value->first : var);
  }
  store.count_work((is_first_run ? variables_.size() : store.now() - seen_) / literals_per_tick);
  store.assign(seen_, store.now());
  if (live_changes_ > limit_) return store.tell(store.never(), store.lazily(limit_ + 1));
  if (live_changes_ < limit_ || (!is_first_run && live_changes_ == changes_before)) return true;

  store.count_work(variables_.size() / literals_per_tick);
  const Reason all_are_used = store.lazily(limit_);
  return std::ranges::all_of(variables_, [&](Var var) {
    if (is_changed(var)) return true;
    if (const std::optional<Literal> same = has_planned_value(store, var)) return store.tell(*same, all_are_used);
    return store.tell(at_least(var, plan_[var]), all_are_used) && store.tell(at_most(var, plan_[var]), all_are_used);
  });
}

/// The tag is the number of changes that are to blame.
void ChangeLimit::explain(const Store& /*store*/, const ExplanationRequest& request, Literals& reason) {
  reason.push_back(is_on_);
  for (const auto& [var, sign] : std::span(changes_).first(request.tag)) reason.push_back(sign);
}

}  // namespace foothold::detail

// Decisions, the propagation loop, and the explanation of trail entries.
#include "lcg/store.hpp"

namespace foothold::detail {

void Store::decide(Literal literal) {
  assert(!refuted(literal));
  if (level() == 0 && processed_ == now()) {
    forget_root_entries();
    processed_ = 0;
  }
  open_level(literal);
  tell(literal, Reason::of(Reason::Kind::decision));
}

void Store::backtrack(int level) {
  if (level >= this->level()) return;
  const Position first_undone = level_start(level + 1);
  for (; processed_ > first_undone; --processed_) {
    const SignedVar x = entries_[processed_ - 1].literal.x;
    DirectEncoding* const encoding = encodings_[x.var()];
    if (encoding != nullptr && x.negated() && encoding->var() != x.var()) {
      encoding->restore(encoding->rank_of_boolean(x.var()));
    }
  }
  undo_to(level);
  creep_end_.reset();
  clear_schedule();
}

inline void Store::schedule(int propagator) {
  Slot& slot = slots_[propagator];
  if (!std::exchange(slot.queued, true)) queues_[static_cast<int>(slot.priority)].propagators.push_back(propagator);
}

ExplainedPropagator& Store::adopt(std::unique_ptr<ExplainedPropagator> propagator) {
  constexpr Ticks ticks_per_propagator = 20;  // with its subscriptions
  work_ += ticks_per_propagator;
  slots_.push_back({propagator->priority(), false});
  origins_.push_back(origin_);
  schedule(next_propagator());
  return *propagators_.emplace_back(std::move(propagator));
}

void Store::wake(const ExplainedPropagator& propagator) {
  for (int i = next_propagator() - 1; i >= 0; --i) {
    if (propagators_[i].get() == &propagator) return schedule(i);
  }
}

inline int Store::take_scheduled() {
  for (Queue& queue : queues_) {
    if (queue.propagators.empty()) continue;
    const int propagator = queue.propagators[queue.next++];
    if (queue.next == queue.propagators.size()) {
      queue.propagators.clear();
      queue.next = 0;
    }
    slots_[propagator].queued = false;
    return propagator;
  }
  return Reason::no_propagator;
}

void Store::clear_schedule() {
  while (take_scheduled() != Reason::no_propagator) continue;
  for (DirectEncoding* encoding : changed_encodings_) encoding->changed_ = false;
  changed_encodings_.clear();
}

inline bool Store::is_due(const Subscription& subscription, SignedVar x) const {
  if (refuted(subscription.guard)) return false;
  if (subscription.tag != Subscription::on_excess) return subscription.tag == Subscription::on_change || fixed(x);
  const auto [y, limit] = subscription.excess;
  return std::int64_t{min(x)} + (holds(subscription.guard) ? max(y) : min(y)) > limit;
}

inline bool Store::process(const Entry& change) {
  const SignedVar x = change.literal.x;
  if (DirectEncoding* const encoding = encodings_[x.var()]) {
    if (!(encoding->var() == x.var() ? bound_moved(*encoding, change) : value_changed(*encoding, change))) return false;
  }
  const Position before = now();
  const bool consistent = clauses_.propagate(*this, change);
  propagations_ += now() - before;
  if (!consistent) return false;
  for (const Subscription& subscription : subscriptions_[x]) {
    if (subscription.tag >= 0) {
      const std::int64_t step = std::int64_t{change.literal.bound} - change.old_bound;
      if (!refuted(subscription.guard) && propagators_[subscription.propagator]->advise(*this, subscription.tag, step))
        schedule(subscription.propagator);
    } else if (is_due(subscription, x)) {
      schedule(subscription.propagator);
    }
  }
  work_ += 1 + subscriptions_[x].size() / glances_per_tick;
  return true;
}

/// Wakes the listeners of each variable once, however many values it lost.
inline void Store::wake_listeners() {
  for (DirectEncoding* encoding : changed_encodings_) {
    encoding->changed_ = false;
    for (const DirectEncoding::Listener& listener : encoding->listeners_) {
      if (encoding->size() > listener.up_to_size || refuted(listener.guard)) continue;
      if (listener.tag < 0 || propagators_[listener.propagator]->advise(*this, listener.tag, 0))
        schedule(listener.propagator);
    }
  }
  changed_encodings_.clear();
}

void Store::poll_now() {
  poll_after(ticks_between_polls);
  if (interrupted_ && interrupted_()) throw Interrupted();
}

bool Store::propagate() {
  // A cycle such as x < y, y < x moves wide bounds one step at a time, and would fill the trail. Stopping short of the
  // fixpoint is safe, since Gecode checks every solution.
  if (!creep_end_)
    creep_end_ = std::int64_t{now()} + tuning_.creep_limit + std::int64_t{tuning_.creep_per_variable} * variables();
  poll_after(ticks_between_polls);
  const bool consistent = run_to_fixpoint(*creep_end_);
  creep_end_.reset();
  return consistent;
}

inline bool Store::run_to_fixpoint(std::int64_t last_position) {
  while (true) {
    while (processed_ < now()) {
      poll();
      const Entry change = entries_[processed_++];
      if (!process(change)) return false;
    }
    wake_listeners();
    if (now() > last_position) clear_schedule();
    running_ = take_scheduled();
    if (running_ == Reason::no_propagator) return true;
    ++work_;
    ++propagations_;
    const bool consistent = propagators_[running_]->propagate(*this);
    running_ = Reason::no_propagator;
    if (!consistent) return false;
    poll();
  }
}

bool Store::imply(Literal literal, std::span<const Literal> reason) {
  if (holds(literal)) return true;
  const int first = static_cast<int>(reasons_.size());
  reasons_.insert(reasons_.end(), reason.begin(), reason.end());
  return tell(literal, Reason::of(Reason::Kind::stored, first, static_cast<int>(reason.size()), running_));
}

void Store::explain(Position position, int needed, Literals& reason) {
  assert(position >= 0 && position < now() && needed <= entries_[position].literal.bound);
  explain(entries_[position].literal, needed, entries_[position].reason, position, reason);
}

void Store::explain_conflict(Literals& conflict) {
  const auto [told, why] = conflict_;
  // The told bound may overshoot the opposite one. A lazy reason is asked for the least bound that still clashes, which
  // makes it more general. Any other reason is fixed, so there the opposite bound is relaxed.
  const int needed = why.kind == Reason::Kind::lazy ? max(told.x) + 1 : told.bound;
  explain(told, needed, why, now(), conflict);
  conflict.push_back(!Literal{told.x, needed});
}

void Store::explain(Literal told, int needed, Reason why, Position when, Literals& reason) {
  const std::size_t first = reason.size();
  switch (why.kind) {
    case Reason::Kind::decision:
      break;
    case Reason::Kind::all_decisions:
      for (int k = 1; k <= level() && level_start(k) < when; ++k) reason.push_back(decision(k));
      break;
    case Reason::Kind::literal:
      reason.push_back(why.literal);
      break;
    case Reason::Kind::clause:
      for (const Literal literal : clauses_.at(why.place.first).literals()) {
        if (literal.x != told.x) reason.push_back(!literal);
      }
      break;
    case Reason::Kind::stored:
      reason.insert(reason.end(), reasons_.begin() + why.place.first,
                    reasons_.begin() + why.place.first + why.place.count);
      break;
    case Reason::Kind::lazy:
      propagators_[why.propagator]->explain(*this, {told, needed, why.place.first, when}, reason);
      break;
  }
  assert(std::all_of(reason.begin() + first, reason.end(), [&](Literal each) { return held_at(each, when); }));
  work_ += 1 + (reason.size() - first) / literals_per_tick;
  if (observer_ != nullptr) {
    const int origin = why.propagator == Reason::no_propagator ? derived : origins_[why.propagator];
    observer_->explained(origin, std::span(reason).subspan(first), {told.x, needed}, when);
  }
}

void Store::append_value(Var var, Position when, Literals& literals) const {
  assert(min_at(var, when) == max_at(var, when));
  const int value = min_at(var, when);
  if (const DirectEncoding* values = encoding(var)) {
    const int rank = values->rank_of(value);
    if (rank != DirectEncoding::absent && held_at(values->is(rank), when)) return literals.push_back(values->is(rank));
  } else if (value > root_min(var) && value < root_max(var)) {
    const std::optional<Literal> same = sparse_literal(var, value);
    if (same && held_at(*same, when)) return literals.push_back(*same);
    constexpr int demanded_values = 100'000;  // bounds the memory for counting
    if (!same && std::ssize(demands_) < demanded_values && ++demands_[{var, value}] == tuning_.literal_demands)
      demanded_.emplace_back(var, value);
  }
  literals.push_back(at_least(var, value));
  literals.push_back(at_most(var, value));
}

}  // namespace foothold::detail

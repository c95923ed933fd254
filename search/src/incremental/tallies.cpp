#include "incremental/tallies.hpp"

namespace foothold::detail {

Tallies::Tallies(Store& store, int variables)
    : ExplainedPropagator(Priority::costly),
      epoch_(store.add_variable(Range{0, Gecode::Int::Limits::max})),
      is_on_(store.never()) {
  constexpr int most_tallies = 200;  // each run goes through all of them
  for (int i = 0; i < variables; ++i) {
    const Var var{i};
    store.wake_on_bounds(var);
    if (const DirectEncoding* values = store.encoding(var)) store.wake_on_values(*values, store.always());
  }
  while (std::ssize(counts_) < std::min(most_tallies, 2 + variables))
    store.wake_on_bounds(counts_.emplace_back(store.add_variable(Range{0, Gecode::Int::Limits::max})));
  store.wake_on_bounds(epoch_);
}

Literal Tallies::begin_epoch(Store& store) {
  counted_.clear();
  matters_.assign(2 * static_cast<std::size_t>(store.variables()), 0);
  store.impose({!is_on_});
  return is_on_ = at_most(epoch_, store.min(epoch_));
}

std::optional<Var> Tallies::add(Literals literals) {
  if (counted_.size() == counts_.size()) return std::nullopt;
  const Var count = counts_[counted_.size()];
  matters_[-SignedVar(count)] = 1;
  for (const Literal each : counted_.emplace_back(std::move(literals))) matters_[-each.x] = 1;
  return count;
}

bool Tallies::has_news(Store& store) {
  auto p = static_cast<Position>(seen_);
  store.assign(seen_, store.now());
  const auto matters = [this](SignedVar x) { return x.code() < std::ssize(matters_) && matters_[x] != 0; };
  while (p != at_root && p < store.now() && !matters(store.entry(p).literal.x)) ++p;
  return p < store.now();
}

bool Tallies::propagate(Store& store) {
  if (!store.holds(is_on_) || !has_news(store)) return true;
  for (std::size_t i = 0; i < counted_.size(); ++i) {
    reason_.clear();
    for (const Literal each : counted_[i]) {
      if (store.refuted(each)) reason_.push_back(!each);
    }
    store.count_work(1 + counted_[i].size() / glances_per_tick);
    const std::int64_t count = std::ssize(reason_);
    reason_.push_back(is_on_);
    if (!store.imply(at_least(counts_[i], count), reason_)) return false;
    if (count < store.max(counts_[i])) continue;
    reason_.push_back(store.upper(counts_[i]));
    for (const Literal each : counted_[i]) {
      if (store.open(each)) store.imply(each, reason_);
    }
  }
  return true;
}

}  // namespace foothold::detail

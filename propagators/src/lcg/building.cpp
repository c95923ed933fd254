// How rules fill a store with variables, clauses and subscriptions.
#include "lcg/store.hpp"

namespace foothold::detail {
namespace {

// What building costs, mostly in allocation.
constexpr Ticks ticks_per_variable = 4;
constexpr Ticks ticks_per_clause = 3;
constexpr Ticks ticks_per_constraint = 30;

}  // namespace

Store::Store(int variables, const std::function<std::span<const Range>(Var)>& domain, const Parameters& parameters,
             Fallback fallback, StoreObserver* observer, std::function<bool()> interrupted)
    : given_parameters_(parameters),
      tuning_{given_parameters_},
      interrupted_(std::move(interrupted)),
      fallback_(fallback),
      observer_(observer) {
  for (int i = 0; i < variables; ++i) add_variable(domain(Var{i}));
  always_ = is_true(add_variable(Range{1, 1}));
}

Backoff::Backoff(Store& store) : longest_pause_(store.parameters<KernelParameters>().longest_backoff) {}

Var Store::add_variable(Range bounds) {
  work_ += ticks_per_variable;
  clauses_.add_variable(bounds);
  subscriptions_.resize(subscriptions_.size() + 2);
  encodings_.push_back(nullptr);
  return add_bounds(bounds);
}

Var Store::add_variable(std::span<const Range> domain) {
  const Var var = add_variable(Range{domain.front().min, domain.back().max});
  if (domain.size() > 1) holed_domains_[var].assign(domain.begin(), domain.end());
  return var;
}

std::vector<Range> Store::root_domain(Var var) const {
  const auto holed = holed_domains_.find(var);
  if (holed == holed_domains_.end()) return {{root_min(var), root_max(var)}};
  std::vector<Range> ranges;
  for (const Range range : holed->second) {
    const Range left{std::max(range.min, root_min(var)), std::min(range.max, root_max(var))};
    if (left.min <= left.max) ranges.push_back(left);
  }
  return ranges;
}

void Store::make_holes(Var var, std::span<const int> values) {
  assert(encoding(var) == nullptr && root_domain(var).size() == 1 && !values.empty());
  std::vector<Range> ranges{{std::min(root_min(var), values.front()), values.front()}};
  for (const int value : values.subspan(1)) {
    if (value > ranges.back().max + 1) {
      add_clause({at_most(var, ranges.back().max), at_least(var, value)});
      ranges.push_back({value, value});
    }
    ranges.back().max = value;
  }
  ranges.back().max = std::max(ranges.back().max, root_max(var));
  if (ranges.size() > 1) holed_domains_[var] = std::move(ranges);
}

std::int64_t Store::root_size(Var var) const {
  std::int64_t size = 0;
  for (const Range range : root_domain(var)) size += std::int64_t{range.max} - range.min + 1;
  return size;
}

void Store::add_clause(Literals literals) {
  if (observer_ != nullptr) observer_->stated(origin_, literals);
  impose(std::move(literals));
}

void Store::impose(Literals literals) {
  assert(level() == 0);
  work_ += ticks_per_clause + literals.size() / literals_per_tick;
  if (std::any_of(literals.begin(), literals.end(), [this](Literal each) { return holds(each); })) return;
  std::erase_if(literals, [this](Literal each) { return refuted(each); });
  // Of several bounds on one side of a variable, the weakest is enough.
  std::sort(literals.begin(), literals.end());
  literals.erase(std::unique(literals.begin(), literals.end(), [](Literal a, Literal b) { return a.x == b.x; }),
                 literals.end());
  const auto is_tautology = [](Literal a, Literal b) { return a.x == -b.x && (!a).bound >= b.bound; };
  if (std::adjacent_find(literals.begin(), literals.end(), is_tautology) != literals.end()) return;

  if (literals.empty()) {
    refuted_at_root_ = true;
  } else if (literals.size() == 1) {
    tell_fact(literals[0]);
  } else {
    if (statements_ != nullptr && statements_->keeps_clauses) statements_->clauses.push_back(literals);
    clauses_.add(literals);
  }
}

void Store::wake_on_min(SignedVar x, Literal guard) {
  if (!fixed(x)) subscriptions_[x].push_back({next_propagator(), Subscription::on_change, guard});
}

void Store::wake_on_excess(SignedVar x, SignedVar y, int limit, Literal guard) {
  subscriptions_[x].push_back({next_propagator(), Subscription::on_excess, guard, {y, limit}});
}

void Store::wake_on_bounds(Var var) {
  wake_on_min(var, always_);
  wake_on_min(-SignedVar(var), always_);
}

void Store::wake_on_fixed(Var var, Literal guard) {
  for (const SignedVar x : {SignedVar(var), -SignedVar(var)}) {
    subscriptions_[x].push_back({next_propagator(), Subscription::on_fixed, guard});
  }
}

void Store::wake_on_values(const DirectEncoding& encoding, Literal guard, int up_to_size) {
  encodings_[encoding.var()]->listeners_.push_back({next_propagator(), up_to_size, guard, Subscription::on_change});
}

void Store::notify_on_values(const DirectEncoding& encoding, int tag, Literal guard) {
  encodings_[encoding.var()]->listeners_.push_back({next_propagator(), any_size, guard, tag});
}

void Store::notify_on_min(SignedVar x, int tag, Literal guard) {
  subscriptions_[x].push_back({next_propagator(), tag, guard});
}

void Store::state(int origin, const Constraint& constraint) {
  origin_ = origin;
  teach(constraint);
  origin_ = no_origin;
}

void Store::define(const Constraint& definition) {
  if (observer_ != nullptr) observer_->defined(origin_, definition);
  teach(definition);
}

void Store::teach(const Constraint& constraint) {
  work_ += ticks_per_constraint + constraint.scope.size();
  if (refuted_at_root_ || constraint.rule->teach(*this, constraint.scope)) return;
  if (!refuted_at_root_) fallback_(*this, constraint);
}

void Store::defer(std::function<void()> step) { deferred_.emplace_back(origin_, std::move(step)); }

void Store::finish_building() {
  poll_after(ticks_between_polls);
  while (!deferred_.empty() && !refuted_at_root_) {
    const auto [origin, step] = std::move(deferred_.front());
    deferred_.pop_front();
    origin_ = origin;
    step();
    origin_ = no_origin;
    poll();
  }
  deferred_.clear();
  shared_.clear();

  // A clause makes the bounds skip each hole, unless an encoding does that.
  for (int i = std::exchange(finished_variables_, variables()); i < variables(); ++i) {
    const auto holed = holed_domains_.find(Var{i});
    if (holed == holed_domains_.end() || encoding(Var{i}) != nullptr) continue;
    const std::vector<Range>& ranges = holed->second;
    for (std::size_t k = 1; k < ranges.size(); ++k) {
      impose({at_most(Var{i}, ranges[k - 1].max), at_least(Var{i}, ranges[k].min)});
    }
  }
}

}  // namespace foothold::detail

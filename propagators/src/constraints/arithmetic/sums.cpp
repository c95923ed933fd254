#include "constraints/arithmetic/sums.hpp"

#include <cmath>
#include <numeric>

#include "constraints/parameters.hpp"
#include "record/gecode_bridge.hpp"

namespace foothold::detail {
namespace {

/// condition → sum ≤ limit. A long sum keeps its slack up to date, and runs only when that is small enough to prune.
class LinearLe final : public ExplainedPropagator {
 public:
  LinearLe(Store& store, Literal condition, LinearSum sum, std::int64_t limit)
      : ExplainedPropagator(std::ssize(sum) >= policy(store).long_sum ? Priority::medium : Priority::cheap),
        condition_(condition),
        sum_(std::move(sum)),
        limit_(limit) {
    for (int i = 0; i < std::ssize(sum_); ++i) {
      if (incremental()) {
        store.notify_on_min(sum_[i].x, i, store.always());
      } else if (sum_.size() == 2 && sum_[0].coefficient == 1 && sum_[1].coefficient == 1 && within_limits(limit)) {
        store.wake_on_excess(sum_[i].x, sum_[1 - i].x, static_cast<int>(limit), condition);
      } else {
        store.wake_on_min(sum_[i].x, condition);
      }
    }
    store.wake_on_min(condition.x, condition);
  }

  bool advise(Store& store, int tag, std::int64_t step) override {
    store.assign(slack_, slack_ - sum_[tag].coefficient * step);
    return store.holds(condition_) ? slack_ < widest_ : slack_ < 0 && !store.refuted(condition_);
  }

  bool propagate(Store& store) override {
    std::int64_t slack = slack_;
    // At the root, changes from before the subscriptions may still be noticed, so the slack is counted anew.
    if (!incremental() || store.level() == 0) {
      slack = limit_;
      for (const LinearTerm& term : sum_) slack -= term.coefficient * store.min(term.x);
      slack_ = slack;
    }
    if (slack < 0) return store.tell(!condition_, store.lazily(refuting));
    if (!store.holds(condition_)) return true;

    std::int64_t widest = 0;
    for (int i = 0; i < std::ssize(sum_); ++i) {
      const auto [coefficient, x] = sum_[i];
      std::int64_t width = coefficient * (std::int64_t{store.max(x)} - store.min(x));
      if (width > slack) {
        const std::int64_t room = coefficient == 1 ? slack : slack / coefficient;
        store.tell(at_most(x, store.min(x) + room), store.lazily(i));
        width = coefficient * room;
      }
      widest = std::max(widest, width);
    }
    if (incremental() && widest != widest_) store.assign(widest_, widest);
    store.count_work(sum_.size() / 8);
    return true;
  }

  void explain(const Store& store, const ExplanationRequest& request, Literals& reason) override {
    if (request.tag != refuting) reason.push_back(condition_);
    explain_sum(store, sum_, limit_, request.tag, request, reason);
  }

 private:
  static constexpr int refuting = -1;

  [[nodiscard]] bool incremental() const { return priority() == Priority::medium; }

  Literal condition_;
  LinearSum sum_;
  std::int64_t limit_;
  std::int64_t slack_ = std::int64_t{1} << 62;                      ///< Never less than the true slack.
  std::int64_t widest_ = std::numeric_limits<std::int64_t>::max();  ///< No term can rise by more.
};

/// condition → sum ≠ constant.
class LinearNe final : public ExplainedPropagator {
 public:
  LinearNe(Store& store, Literal condition, LinearSum sum, std::int64_t constant)
      : ExplainedPropagator(Priority::cheap), condition_(condition), sum_(std::move(sum)), constant_(constant) {
    for (const LinearTerm& term : sum_) {
      if (store.encoding(term.x.var()) != nullptr) {
        store.wake_on_fixed(term.x.var(), condition);
      } else {
        store.wake_on_min(term.x, condition);
        store.wake_on_min(-term.x, condition);
      }
    }
    store.wake_on_min(condition.x, condition);
  }

  bool propagate(Store& store) override {
    int open = none;
    std::int64_t rest = constant_;
    for (int i = 0; i < std::ssize(sum_); ++i) {
      if (store.fixed(sum_[i].x)) {
        rest -= sum_[i].coefficient * store.min(sum_[i].x);
      } else if (std::exchange(open, i) != none) {
        return true;
      }
    }
    if (open == none) return rest != 0 || store.tell(!condition_, store.lazily(none));
    const auto [coefficient, x] = sum_[open];
    if (!store.holds(condition_) || (coefficient != 1 && rest % coefficient != 0)) return true;

    const std::int64_t value = coefficient == 1 ? rest : rest / coefficient;
    if (const DirectEncoding* values = store.encoding(x.var())) {
      const int rank = values->rank_of(x.negated() ? -value : value);
      return rank == DirectEncoding::absent || store.tell(!values->is(rank), store.lazily(open));
    }
    if (value == store.min(x)) return store.tell(at_least(x, value + 1), store.lazily(open));
    if (value == store.max(x)) return store.tell(at_most(x, value - 1), store.lazily(open));
    const std::optional<Literal> same = store.sparse_literal(x.var(), x.negated() ? -value : value);
    return !same || store.tell(!*same, store.lazily(open));
  }

  void explain(const Store& store, const ExplanationRequest& request, Literals& reason) override {
    for (int i = 0; i < std::ssize(sum_); ++i) {
      if (i != request.tag) store.append_value(sum_[i].x.var(), request.when, reason);
    }
    if (request.tag == none) return;
    reason.push_back(condition_);
    if (request.told.x.var() == sum_[request.tag].x.var()) reason.push_back({request.told.x, request.told.bound - 1});
  }

 private:
  static constexpr int none = -1;

  Literal condition_;
  LinearSum sum_;
  std::int64_t constant_;
};

/// condition → a value of x needs its partner in y. Bounds are left to two `LinearLe`s.
class BinaryLinearEqDomain final : public ExplainedPropagator {
 public:
  BinaryLinearEqDomain(Store& store, Literal condition, const DirectEncoding& x, const DirectEncoding& y,
                       std::vector<int> partners)
      : ExplainedPropagator(Priority::cheap), condition_(condition), x_(x), y_(y), partners_(std::move(partners)) {
    store.wake_on_fixed(x.var(), condition);
    store.wake_on_values(y, condition);
    store.wake_on_min(condition.x, condition);
  }

  bool propagate(Store& store) override {
    const auto lost = [&](int rank) {
      return partners_[rank] == DirectEncoding::absent ? store.always() : !y_.is(partners_[rank]);
    };
    if (store.holds(condition_)) {
      return all_bits(x_.bits(), [&](int rank) {
        return y_.has(partners_[rank]) || store.imply(!x_.is(rank), {condition_, lost(rank)});
      });
    }
    if (x_.size() > 1) return true;
    const int rank = x_.rank_of(store.min(x_.var()));
    return y_.has(partners_[rank]) || store.imply(!condition_, {x_.is(rank), lost(rank)});
  }

 private:
  Literal condition_;
  const DirectEncoding& x_;
  const DirectEncoding& y_;
  std::vector<int> partners_;
};

/// For `a + b = constant`: ties each value of `a` to the one that it needs in `b`.
void link_values(Store& store, Literal condition, const LinearTerm& a, const LinearTerm& b, std::int64_t constant) {
  const DirectEncoding& x = *store.encoding(a.x.var());
  const DirectEncoding& y = *store.encoding(b.x.var());
  std::vector<int> partners;
  for (int rank = 0; rank < x.count(); ++rank) {
    const std::int64_t rest = constant - a.at(x.value(rank));
    partners.push_back(rest % b.coefficient == 0 ? y.rank_of(rest / b.at(1)) : DirectEncoding::absent);
  }
  if (!store.holds(condition)) {
    store.add_propagator<BinaryLinearEqDomain>(condition, x, y, std::move(partners));
    return;
  }
  for (int rank = 0; rank < x.count(); ++rank) {
    const Literal partner = partners[rank] == DirectEncoding::absent ? store.never() : y.is(partners[rank]);
    store.add_clause({!x.is(rank), partner});
  }
}

/// For `a + b = constant`, where `a` has an encoding and `b` is about to get one: spares `b` the Booleans for values
/// that have no partner. As a multiple of `a`, it may have a hundred times as many of those as others.
void leave_partners(Store& store, const LinearTerm& a, const LinearTerm& b, std::int64_t constant) {
  const Var y = b.x.var();
  if (store.encoding(a.x.var()) == nullptr || store.encoding(y) != nullptr || store.root_domain(y).size() != 1) return;
  std::vector<int> partners;
  for (const int value : store.encoding(a.x.var())->values()) {
    const std::int64_t rest = constant - a.at(value);
    if (rest % b.coefficient == 0 && within_limits(rest / b.at(1)))
      partners.push_back(static_cast<int>(rest / b.at(1)));
  }
  std::ranges::sort(partners);
  if (!partners.empty()) store.make_holes(y, partners);
}

LinearSum negated(LinearSum sum) {
  for (LinearTerm& term : sum) term.x = -term.x;
  return sum;
}

}  // namespace

/// At `request.when`, Σ aᵢ·lb(xᵢ) exceeds `limit + 1` by `excess`. That slack is used to drop literals, cheapest first,
/// and then to relax the bounds of the rest. Weaker reasons give more general clauses.
void explain_sum(const Store& store, const LinearSum& sum, std::int64_t limit, int pruned,
                 const ExplainedPropagator::ExplanationRequest& request, Literals& reason) {
  thread_local std::vector<std::pair<Literal, std::int64_t>> raised;
  raised.clear();
  std::int64_t excess = -limit - 1;
  for (int i = 0; i < std::ssize(sum); ++i) {
    const auto [coefficient, x] = sum[i];
    const int bound = i == pruned ? 1 - request.needed : store.min_at(x, request.when);
    excess += coefficient * bound;
    if (i != pruned && bound > store.root_min(x)) raised.push_back({{x, bound}, coefficient});
  }

  const auto gain = [&store](const auto& each) {
    return each.second * (std::int64_t{each.first.bound} - store.root_min(each.first.x));
  };
  if (excess > 0 && raised.size() > 1) {
    std::sort(raised.begin(), raised.end(), [&](const auto& a, const auto& b) { return gain(a) < gain(b); });
  }
  for (auto& each : raised) {
    if (gain(each) <= excess) {
      excess -= gain(each);
      continue;
    }
    if (excess >= each.second) {
      each.first.bound = static_cast<int>(each.first.bound - excess / each.second);
      excess %= each.second;
    }
    reason.push_back(each.first);
  }
}

bool fits(const Store& store, const LinearSum& sum, std::int64_t constant) {
  double size = std::abs(static_cast<double>(constant));
  for (const auto [coefficient, x] : sum) {
    size += std::abs(static_cast<double>(coefficient)) * (1.0 + std::max(-store.min(x), store.max(x)));
  }
  return size < 0x1p61;
}

bool normalise(const Store& store, LinearSum& sum, std::int64_t& constant) {
  std::sort(sum.begin(), sum.end(), [](const LinearTerm& a, const LinearTerm& b) { return a.x < b.x; });
  LinearSum merged;
  for (const LinearTerm& term : sum) {
    if (store.fixed(term.x)) {
      constant -= term.coefficient * store.min(term.x);
      continue;
    }
    if (merged.empty() || merged.back().x != term.x.var()) merged.push_back({0, term.x.var()});
    merged.back().coefficient += term.at(1);
  }
  std::erase_if(merged, [](const LinearTerm& term) { return term.coefficient == 0; });
  std::int64_t divisor = merged.empty() ? 1 : 0;
  for (const LinearTerm& term : merged) divisor = std::gcd(divisor, term.coefficient);
  for (LinearTerm& term : merged)
    term = {std::abs(term.coefficient) / divisor, term.coefficient < 0 ? -term.x : term.x};
  sum = std::move(merged);
  const std::int64_t remainder = (constant % divisor + divisor) % divisor;
  constant = (constant - remainder) / divisor;
  return remainder == 0;
}

void require_at_most(Store& store, Literal condition, LinearSum sum, std::int64_t constant) {
  normalise(store, sum, constant);
  std::int64_t overshoot = -constant;
  for (const LinearTerm& term : sum) overshoot += term.coefficient * store.max(term.x);
  if (overshoot <= 0 || store.refuted(condition)) return;
  if (sum.size() == 1) return store.add_clause({!condition, at_most(sum[0].x, constant)});

  // If one step down in any term is enough, the sum is a clause.
  if (std::all_of(sum.begin(), sum.end(), [&](const LinearTerm& term) { return term.coefficient >= overshoot; })) {
    Literals clause{!condition};
    for (const LinearTerm& term : sum) clause.push_back(at_most(term.x, store.max(term.x) - 1));
    return store.add_clause(std::move(clause));
  }
  store.note({condition, sum, constant});
  store.add_propagator<LinearLe>(condition, std::move(sum), constant);
}

void require_at_least(Store& store, Literal condition, LinearSum sum, std::int64_t constant) {
  require_at_most(store, condition, negated(std::move(sum)), -constant);
}

void require_equal(Store& store, Literal condition, LinearSum sum, std::int64_t constant) {
  if (store.refuted(condition)) return;
  if (!normalise(store, sum, constant)) return store.add_clause({!condition});
  if (sum.size() == 1) {
    return store.add_clause({!condition, store.equals(sum[0].x.var(), sum[0].x.negated() ? -constant : constant)});
  }
  require_at_most(store, condition, sum, constant);
  require_at_least(store, condition, sum, constant);
  if (sum.size() != 2 || store.root_size(sum[0].x.var()) <= 2 || store.root_size(sum[1].x.var()) <= 2) return;

  // Values are worth passing on if they are few, or if some other constraint reasons about them.
  store.defer([&store, condition, a = sum[0], b = sum[1], constant] {
    const bool wanted = store.encoding(a.x.var()) != nullptr || store.encoding(b.x.var()) != nullptr;
    const EncodingPolicy& limits = policy(store);
    const int limit = wanted ? limits.equation_values : store.holds(condition) ? 0 : limits.reified_equation_values;
    for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)}) {
      if (store.holds(condition) && store.root_size(to.x.var()) <= limit) leave_partners(store, from, to, constant);
    }
    if (store.encode(a.x.var(), limit) == nullptr || store.encode(b.x.var(), limit) == nullptr) return;
    link_values(store, condition, a, b, constant);
    link_values(store, condition, b, a, constant);
  });
}

void require_unequal(Store& store, Literal condition, LinearSum sum, std::int64_t constant) {
  if (store.refuted(condition) || !normalise(store, sum, constant)) return;
  if (sum.size() == 1) {
    return store.add_clause({!condition, !store.equals(sum[0].x.var(), sum[0].x.negated() ? -constant : constant)});
  }
  const int limit = store.holds(condition) ? policy(store).unequal_values : policy(store).reified_unequal_values;
  for (const LinearTerm& term : sum) {
    if (store.root_size(term.x.var()) > 2) store.encode(term.x.var(), limit);
  }
  store.add_propagator<LinearNe>(condition, std::move(sum), constant);
}

}  // namespace foothold::detail

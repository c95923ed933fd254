#include "network/poster.hpp"

#include <foothold/mirrors.hpp>
#include <foothold/predicate.hpp>
#include <foothold/table.hpp>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "network/algorithms.hpp"
#include "network/tabulate.hpp"

namespace foothold::models {
namespace {

using Gecode::IntVar;
using Gecode::IPL_DOM;

template <class Args>
Args pick(const Args& variables, const std::vector<int>& scope) {
  Args picked(static_cast<int>(scope.size()));
  for (int i = 0; i < picked.size(); ++i) picked[i] = variables[scope[i]];
  return picked;
}

}  // namespace

Poster::Poster(Gecode::Home home, Propagator propagator, const Gecode::IntVarArgs& x, const Gecode::BoolVarArgs& b)
    : home_(home), propagator_(propagator), x_(x), b_(b), soft_(home), parameters_(posting_parameters(propagator)) {
  if (propagator == Propagator::table && !home.failed()) first_domains_ = domains_of(x);
}

void Poster::post_hard(const Constraint& constraint) {
  if (home_.failed()) return;
  std::visit([&](const auto& relation) { post(constraint.scope, relation); }, constraint.relation);
}

void Poster::post_switched(const Constraint& constraint, const Gecode::BoolVar& is_on) {
  if (home_.failed()) return;
  const std::vector<int>& scope = constraint.scope;
  if (const auto* clause = std::get_if<Clause>(&constraint.relation)) {
    Gecode::BoolVarArgs positive;
    Gecode::BoolVarArgs negative{is_on};
    for (std::size_t i = 0; i < scope.size(); ++i) (clause->wanted[i] == 1 ? positive : negative) << b_[scope[i]];
    return foothold::clause(home_, Gecode::BOT_OR, positive, negative, 1);
  }
  foothold::predicate(
      home_, pick(x_, scope), [&constraint](std::span<const int> values) { return constraint.holds(values); },
      Gecode::imp(is_on));
}

void Poster::post_priced(const Constraint& constraint) {
  const Gecode::IntVarArgs x = pick(x_, constraint.scope);
  if (const auto* costs = std::get_if<Costs>(&constraint.relation)) {
    soft_.cost(x, costs->highest_up_to(largest_total_cost), [costs](std::span<const int> values) {
      const Price cost = costs->of(values);
      return cost <= largest_total_cost ? cost : unbreakable;
    });
  } else if (constraint.price == unbreakable) {
    post_hard(constraint);
  } else if (constraint.price > 0) {
    soft_.predicate(x, constraint.price,
                    [&constraint](std::span<const int> values) { return constraint.holds(values); });
  }
}

/// Unless a propagator is named, the constraints of files prune every value, which is best on all that were tried.
Gecode::IntPropLevel Poster::level() const {
  return propagator_ == Propagator::automatic ? IPL_DOM : level_of(propagator_);
}

bool Poster::wants_function() const { return propagator_ == Propagator::adaptive || is_plain_scan(propagator_); }

IntVar Poster::total_price(Price highest) { return soft_.minimize(std::min(highest, largest_total_cost)); }

void Poster::post(const std::vector<int>& scope, const Differ& differ) {
  if (propagator_ == Propagator::table)
    post_shared_table(scope, differ, {});
  else if (wants_function())
    foothold::predicate(
        home_, pick(x_, scope), [](int x, int y) { return x != y; }, level());
  else
    foothold::rel(home_, x_[scope[0]], Gecode::IRT_NQ, x_[scope[1]]);
}

void Poster::post(const std::vector<int>& scope, const Distance& distance) {
  const Gecode::IntVarArgs xy = pick(x_, scope);
  const int gap = distance.gap;
  if (propagator_ == Propagator::table) {
    post_shared_table(scope, distance, {distance.exact ? 1 : 0, gap});
  } else if (propagator_ == Propagator::native) {
    constexpr int widest = 2 * limits::frequency + 1;
    const IntVar difference(home_, distance.exact ? Gecode::IntSet(Gecode::IntArgs{-gap, gap})
                                                  : Gecode::IntSet({{-widest, -gap - 1}, {gap + 1, widest}}));
    foothold::linear(home_, {1, -1}, xy, Gecode::IRT_EQ, difference, distance.exact ? IPL_DOM : Gecode::IPL_BND);
  } else if (distance.exact) {
    foothold::predicate(
        home_, xy, [gap](int x, int y) { return std::abs(x - y) == gap; }, level());
  } else {
    foothold::predicate(
        home_, xy, [gap](int x, int y) { return std::abs(x - y) > gap; }, level());
  }
}

void Poster::post(const std::vector<int>& scope, const Keep& keep) {
  Gecode::rel(home_, x_[scope[0]], Gecode::IRT_EQ, keep.value);
}

void Poster::post(const std::vector<int>& scope, const Clause& clause) {
  if (scope.empty()) {
    home_.fail();
  } else if (wants_function()) {
    foothold::predicate(
        home_, pick(b_, scope), [&clause](std::span<const int> values) { return clause.holds(values); }, level());
  } else if (propagator_ == Propagator::table) {
    Gecode::IntArgs all_false;
    for (const int wanted : clause.wanted) all_false << 1 - wanted;
    Gecode::TupleSet forbidden(all_false.size());
    forbidden.add(all_false).finalize();
    foothold::extensional(home_, pick(b_, scope), forbidden, false);
  } else {
    Gecode::BoolVarArgs positive;
    Gecode::BoolVarArgs negative;
    for (std::size_t i = 0; i < scope.size(); ++i) (clause.wanted[i] == 1 ? positive : negative) << b_[scope[i]];
    foothold::clause(home_, Gecode::BOT_OR, positive, negative, 1);
  }
}

void Poster::post(const std::vector<int>& scope, const Forbidden& forbidden) {
  const Gecode::IntVarArgs xy = pick(x_, scope);
  if (forbidden.pairs.empty()) return;
  if (propagator_ == Propagator::table) {
    const auto holds = [&](std::span<const int> values) { return forbidden.holds(values); };
    foothold::extensional(home_, xy, tabulate(first_domains(scope), holds));
  } else if (propagator_ == Propagator::native) {
    // An auxiliary variable equals x * width + y, and each forbidden pair removes one value from its domain.
    const int width = xy[1].max() + 1;
    if ((xy[0].max() + 1LL) * width > limits::tuples)
      throw InputError(fmt::format("--propagator native takes at most {} pairs of values", limits::tuples));
    const IntVar number(home_, 0, (xy[0].max() + 1) * width - 1);
    for (const auto& [a, b] : forbidden.pairs)
      if (a <= xy[0].max() && b < width) Gecode::rel(home_, number, Gecode::IRT_NQ, a * width + b);
    foothold::linear(home_, {width, 1}, xy, Gecode::IRT_EQ, number, IPL_DOM);
  } else if (is_plain_scan(propagator_)) {
    foothold::predicate(
        home_, xy,
        [&forbidden](int a, int b) {
          return forbidden.holds(std::array{a, b});
        },
        level());
  } else {
    Gecode::TupleSet pairs(2);
    for (const auto& [a, b] : forbidden.pairs) pairs.add({a, b});
    pairs.finalize();
    foothold::table(home_, xy, pairs, false, level());
  }
}

void Poster::post(const std::vector<int>& scope, const Costs& costs) {
  foothold::predicate(
      home_, pick(x_, scope), [&costs](std::span<const int> values) { return costs.holds(values); },
      level_of(propagator_));
}

template <class Stated>
void Poster::post_shared_table(const std::vector<int>& scope, const Stated& relation, std::vector<int> key) {
  const std::vector<Gecode::IntSet> domains = first_domains(scope);
  for (const Gecode::IntSet& domain : domains) {
    key.push_back(domain.ranges());
    for (int i = 0; i < domain.ranges(); ++i) key.insert(key.end(), {domain.min(i), domain.max(i)});
  }
  const auto [entry, is_new] = tables_.try_emplace(std::move(key));
  if (is_new) entry->second = tabulate(domains, [&](std::span<const int> values) { return relation.holds(values); });
  foothold::extensional(home_, pick(x_, scope), entry->second);
}

std::vector<Gecode::IntSet> Poster::first_domains(const std::vector<int>& scope) const {
  return {first_domains_[scope[0]], first_domains_[scope[1]]};
}

}  // namespace foothold::models

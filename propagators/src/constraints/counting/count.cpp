#include "constraints/counting/count.hpp"

#include <foothold/mirrors.hpp>

#include "constraints/arithmetic/linear.hpp"
#include "lcg/store.hpp"
#include "record/gecode_bridge.hpp"

namespace foothold::detail {
namespace {

void mirror_count(Gecode::Home home, const Gecode::IntVarArgs& x, auto value, Gecode::IntRelType relation, auto number,
                  Gecode::IntPropLevel ipl) {
  if (home.failed()) return;
  const Scope scope = Scope(x).add(as_variable(home, value)).add(as_variable(home, number));
  Gecode::count(record(home, scope, std::make_shared<CountRule>(x.size(), relation)), x, value, relation, number, ipl);
}

}  // namespace

Cost CountRule::violation(std::span<const int> values) const {
  return distance(std::int64_t{occurrences(values)} - values.back(), relation_);
}

void CountRule::post(Gecode::Home home, const Gecode::IntVarArgs& x) const {
  const int n = x.size() - 2;
  Gecode::count(home, part(x, 0, n), x[n], relation_, x[n + 1]);
}

bool CountRule::teach(Store& store, std::span<const Var> scope) const {
  const Constraint sum = as_sum(store, scope);
  return sum.rule->teach(store, sum.scope);
}

Constraint CountRule::as_sum(Store& store, std::span<const Var> scope) const {
  const Var value = scope[scope.size() - 2];
  const auto is_equal = std::make_shared<LinearRule>(std::vector{1, -1}, Gecode::IRT_EQ, 0, Gecode::RM_EQV);
  std::vector<Var> terms;
  for (const Var x : scope.first(scope.size() - 2)) {
    if (store.fixed(value)) {
      const Literal equal = store.equals(x, store.min(value));
      if (!store.refuted(equal)) terms.push_back(boolean_for(store, equal));
    } else {
      terms.push_back(store.add_variable(Range{0, 1}));
      store.define({{x, value, terms.back()}, is_equal});
    }
  }
  std::vector<int> coefficients(terms.size(), 1);
  coefficients.push_back(-1);
  terms.push_back(scope.back());
  return {std::move(terms), std::make_shared<LinearRule>(std::move(coefficients), relation_, 0)};
}

bool CountRule::defines(int position) const { return relation_ == Gecode::IRT_EQ && position == number_position_; }

std::optional<int> CountRule::compute(int /*position*/, std::span<const int> values) const {
  return occurrences(values);
}

int CountRule::occurrences(std::span<const int> values) {
  return static_cast<int>(std::count(values.begin(), values.end() - 2, values[values.size() - 2]));
}

}  // namespace foothold::detail

namespace foothold {

void count(Gecode::Home home, const Gecode::IntVarArgs& x, int value, Gecode::IntRelType relation, int number,
           Gecode::IntPropLevel ipl) {
  detail::mirror_count(home, x, value, relation, number, ipl);
}

void count(Gecode::Home home, const Gecode::IntVarArgs& x, int value, Gecode::IntRelType relation,
           Gecode::IntVar number, Gecode::IntPropLevel ipl) {
  detail::mirror_count(home, x, value, relation, number, ipl);
}

void count(Gecode::Home home, const Gecode::IntVarArgs& x, Gecode::IntVar value, Gecode::IntRelType relation,
           int number, Gecode::IntPropLevel ipl) {
  detail::mirror_count(home, x, value, relation, number, ipl);
}

void count(Gecode::Home home, const Gecode::IntVarArgs& x, Gecode::IntVar value, Gecode::IntRelType relation,
           Gecode::IntVar number, Gecode::IntPropLevel ipl) {
  detail::mirror_count(home, x, value, relation, number, ipl);
}

}  // namespace foothold

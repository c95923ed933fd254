// Multiplication, and division as its inverse.
#include "constraints/arithmetic/product.hpp"

#include <foothold/constraint.hpp>
#include <foothold/mirrors.hpp>

#include <cmath>

#include "constraints/arithmetic/extremum.hpp"
#include "constraints/arithmetic/linear.hpp"
#include "constraints/decompose/global_rule.hpp"
#include "constraints/parameters.hpp"
#include "record/gecode_bridge.hpp"

namespace foothold::detail {
namespace {

std::int64_t floor_root(std::int64_t square) {
  return static_cast<std::int64_t>(std::sqrt(static_cast<double>(square)));
}

/// x · y = z, where none is negative.
class ProductBounds final : public ExplainedPropagator {
 public:
  ProductBounds(Store& store, SignedVar x, SignedVar y, SignedVar z)
      : ExplainedPropagator(Priority::cheap), x_(x), y_(y), z_(z) {
    for (const SignedVar each : {x, y, z}) store.wake_on_bounds(each.var());
    // McCormick's envelope: (x - a)(y - b) has a known sign if a and b are bounds.
    for (const std::int64_t a : {store.min(x), store.max(x)}) {
      for (const std::int64_t b : {store.min(y), store.max(y)}) {
        const std::int64_t sign = (a == store.min(x)) == (b == store.min(y)) ? 1 : -1;
        store.note({store.always(), {{sign * b, x}, {sign * a, y}, {-sign, z}}, sign * a * b});
      }
    }
  }

  bool propagate(Store& store) override {
    return store.imply(at_least(z_, std::int64_t{store.min(x_)} * store.min(y_)), {store.lower(x_), store.lower(y_)}) &&
           store.imply(at_most(z_, std::int64_t{store.max(x_)} * store.max(y_)), {store.upper(x_), store.upper(y_)}) &&
           (x_ == y_ ? take_root(store) : divide(store, x_, y_) && divide(store, y_, x_));
  }

 private:
  bool divide(Store& store, SignedVar factor, SignedVar other) const {
    const std::int64_t least = store.min(other);
    const std::int64_t most = store.max(other);
    return (most == 0 ||
            store.imply(at_least(factor, (store.min(z_) + most - 1) / most), {store.lower(z_), store.upper(other)})) &&
           (least == 0 || store.imply(at_most(factor, store.max(z_) / least), {store.upper(z_), store.lower(other)}));
  }

  bool take_root(Store& store) const {
    const std::int64_t too_small = store.min(z_) == 0 ? -1 : floor_root(store.min(z_) - 1);
    const std::int64_t too_large = floor_root(store.max(z_)) + 1;
    return (too_small < 0 || store.imply(!at_most(x_, too_small), !at_most(z_, too_small * too_small))) &&
           store.imply(!at_least(x_, too_large), !at_least(z_, too_large * too_large));
  }

  SignedVar x_;
  SignedVar y_;
  SignedVar z_;
};

}  // namespace

Cost ProductRule::violation(std::span<const int> values) const {
  return std::abs(Cost{values[0]} * values[1] - values[2]);
}

void ProductRule::post(Gecode::Home home, const Gecode::IntVarArgs& x) const {
  // For each value of one factor, Gecode goes through the other and the product side by side.
  const double tuples = x[0].varimp() == x[1].varimp() ? 0 : x[0].size() * (1.0 * x[1].size() + x[2].size());
  Gecode::mult(home, x[0], x[1], x[2], affordable_level(level_, x, tuples));
}

std::optional<int> ProductRule::compute(int /*position*/, std::span<const int> values) const {
  return within_limits(std::int64_t{values[0]} * values[1]);
}

bool ProductRule::teach(Store& store, std::span<const Var> scope) const {
  const Var z = scope[2];
  for (const auto& [factor, other] : {std::pair(scope[0], scope[1]), std::pair(scope[1], scope[0])}) {
    if (store.fixed(factor))
      return LinearRule({store.min(factor), -1}, Gecode::IRT_EQ, 0).teach(store, std::array{other, z});
  }
  for (const int x_sign : {1, -1}) {
    for (const int y_sign : {1, -1}) {
      const auto oriented = [](SignedVar each, int sign) { return sign > 0 ? each : -each; };
      const SignedVar x = oriented(scope[0], x_sign);
      const SignedVar y = oriented(scope[1], y_sign);
      store.add_clause({at_most(x, -1), at_most(y, -1), at_least(oriented(z, x_sign * y_sign), 0)});
    }
  }
  const SignedVar x = magnitude(store, scope[0]);
  const SignedVar y = scope[1] == scope[0] ? x : magnitude(store, scope[1]);
  store.add_propagator<ProductBounds>(x, y, magnitude(store, z));
  return true;
}

Cost DivisionRule::violation(std::span<const int> values) const {
  const std::optional<int> result = compute(2, values);
  return result ? std::abs(Cost{*result} - values[2]) : 1;
}

void DivisionRule::post(Gecode::Home home, const Gecode::IntVarArgs& x) const {
  const Gecode::IntVarArgs y = unshared(home, x);
  remainder_ ? Gecode::mod(home, y[0], y[1], y[2], level_) : Gecode::div(home, y[0], y[1], y[2], level_);
}

std::optional<int> DivisionRule::compute(int /*position*/, std::span<const int> values) const {
  if (values[1] == 0) return std::nullopt;
  return remainder_ ? values[0] % values[1] : values[0] / values[1];
}

/// dividend = divisor · quotient + remainder, where nothing is negative. A small remainder is better as a table.
bool DivisionRule::teach(Store& store, std::span<const Var> scope) const {
  const Var dividend = scope[0];
  const Var divisor = scope[1];
  const bool small = store.root_size(dividend) <= policy(store).function_values && store.fixed(divisor);
  if (store.min(dividend) < 0 || store.min(divisor) < 1 || (remainder_ && small)) return false;
  store.add_clause({at_least(scope[2], 0)});
  const Var other = store.add_variable(Range{0, store.max(dividend)});
  const Var quotient = remainder_ ? other : scope[2];
  const Var remainder = remainder_ ? scope[2] : other;
  store.define({{remainder, divisor}, std::make_shared<LinearRule>(std::vector{1, -1}, Gecode::IRT_LE, 0)});
  const Var product = store.add_variable(Range{0, store.max(dividend)});
  store.define({{divisor, quotient, product}, std::make_shared<ProductRule>(Gecode::IPL_BND)});
  store.define(
      {{product, remainder, dividend}, std::make_shared<LinearRule>(std::vector{1, 1, -1}, Gecode::IRT_EQ, 0)});
  return true;
}

}  // namespace foothold::detail

namespace foothold {

void mult(Gecode::Home home, Gecode::IntVar x, Gecode::IntVar y, Gecode::IntVar result, Gecode::IntPropLevel ipl) {
  constraint(home, Gecode::IntVarArgs{x, y, result}, std::make_shared<detail::ProductRule>(ipl));
}

void div(Gecode::Home home, Gecode::IntVar x, Gecode::IntVar y, Gecode::IntVar result, Gecode::IntPropLevel ipl) {
  constraint(home, Gecode::IntVarArgs{x, y, result}, std::make_shared<detail::DivisionRule>(false, ipl));
}

void mod(Gecode::Home home, Gecode::IntVar x, Gecode::IntVar y, Gecode::IntVar result, Gecode::IntPropLevel ipl) {
  constraint(home, Gecode::IntVarArgs{x, y, result}, std::make_shared<detail::DivisionRule>(true, ipl));
}

}  // namespace foothold

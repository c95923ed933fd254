// Constraints over floats are Gecode's own, except where it gets them wrong.

#include "flatzinc/catalog.hpp"

namespace foothold::models::flatzinc {
namespace {

using namespace Gecode;

/// x0 * x1 = x2. Before 6.4.0, Gecode's propagator mishandles factors that touch zero, and accepts non-solutions.
class FloatProduct final : public TernaryPropagator<Float::FloatView, Float::PC_FLOAT_BND> {
 public:
  FloatProduct(Home home, FloatVar x, FloatVar y, FloatVar product) : TernaryPropagator(home, x, y, product) {}

  Actor* copy(Space& home) override { return new (home) FloatProduct(home, *this); }

  ExecStatus propagate(Space& home, const ModEventDelta& /*delta*/) override {
    const bool factors_are_fixed = x0.assigned() && x1.assigned();
    GECODE_ME_CHECK(x2.eq(home, x0.domain() * x1.domain()));
    if (factors_are_fixed) return home.ES_SUBSUMED(*this);
    if (!x1.zero_in()) GECODE_ME_CHECK(x0.eq(home, x2.domain() / x1.domain()));
    if (!x0.zero_in()) GECODE_ME_CHECK(x1.eq(home, x2.domain() / x0.domain()));
    return ES_NOFIX;
  }

 private:
  FloatProduct(Space& home, FloatProduct& other) : TernaryPropagator(home, other) {}
};

void post_float_product(Builder& builder, const Call& call) {
  const FloatVar x = call.float_var(0);
  const FloatVar y = call.float_var(1);
  const FloatVar product = call.float_var(2);
  if (x.varimp() == y.varimp()) Gecode::rel(builder.home(), product, FRT_GQ, 0.0);
  if (!builder.failed()) (void)new (builder.space()) FloatProduct(builder.home(), x, y, product);
}

}  // namespace

void add_floats(Catalog& catalog) { catalog.add("float_times", 3, post_float_product); }

}  // namespace foothold::models::flatzinc

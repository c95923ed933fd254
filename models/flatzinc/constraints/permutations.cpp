// Constraints under which no two variables share a value.

#include <fmt/format.h>

#include "flatzinc/catalog.hpp"

namespace foothold::models::flatzinc {
namespace {

using namespace Gecode;

IntPropLevel distinct_level(const Call& call) { return call.level() == IPL_DEF ? IPL_BND : call.level(); }

void post_distinct(Builder& builder, const Call& call) {
  foothold::distinct(builder.home(), call.int_vars(0), distinct_level(call));
}

void post_distinct_with_offsets(Builder& builder, const Call& call) {
  call.require_same_length({0, 1});
  foothold::distinct(builder.home(), call.integers(0), call.int_vars(1), distinct_level(call));
}

/// Keeps each of `x` among the `x.size()` values from `first` on.
void restrict_to_positions(Builder& builder, const IntVarArgs& x, int first) {
  Int::Limits::check(0LL + first + x.size(), "index set");
  Gecode::dom(builder.home(), x, first, first + x.size() - 1);
}

/// Gecode's propagators take no negative first position. Returns the one that `x` now has.
int make_positions_nonnegative(Builder& builder, IntVarArgs& x, int first) {
  if (first >= 0) return first;
  for (IntVar& each : x) each = builder.shifted(each, -first);
  return 0;
}

/// `inverse_offsets(f, first value of f, g, first value of g)`
void post_inverse(Builder& builder, const Call& call) {
  IntVarArgs f = call.int_vars(0);
  IntVarArgs g = call.int_vars(2);
  const int f_first = call.integer(1);
  const int g_first = call.integer(3);
  const int n = f.size();
  if (g.size() != n) return builder.space().fail();
  restrict_to_positions(builder, f, f_first);
  restrict_to_positions(builder, g, g_first);
  if (n == 0 || builder.failed()) return;

  if (!builder.decomposes(2.0 * n * n)) {
    const int f_offset = make_positions_nonnegative(builder, f, f_first);
    const int g_offset = make_positions_nonnegative(builder, g, g_first);
    builder.post_native(f + g, [n, f_offset, g_offset, level = call.level()](Home home, IntVarArgs v) {
      Gecode::channel(home, v.slice(0, 1, n), f_offset, v.slice(n), g_offset, level);
    });
    return;
  }
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < n; ++j)
      foothold::rel(builder.home(), g[j], IRT_EQ, g_first + i, Reify(builder.equals(f[i], f_first + j)));
  foothold::distinct(builder.home(), f, call.level());
  foothold::distinct(builder.home(), g, call.level());
}

void post_tour(Builder& builder, const Call& call, IntVarArgs successor, int first) {
  restrict_to_positions(builder, successor, first);
  if (successor.size() == 0 || builder.failed()) return;
  const int offset = make_positions_nonnegative(builder, successor, first);
  foothold::circuit(builder.home(), offset, successor, call.level());
}

/// `circuit_cost(matrix, successor, total)` and `circuit_cost_array(matrix, successor, cost of each leg, total)`
void post_priced_tour(Builder& builder, const Call& call) {
  IntArgs matrix = call.integers(0);
  const IntVarArgs successor = call.int_vars(1);
  const int n = successor.size();
  if (matrix.size() != 1LL * n * n)
    throw BadItem(fmt::format("expected {0} by {0} costs, found {1}", n, matrix.size()));
  const bool names_legs = call.size() == 4;
  if (names_legs) call.require_same_length({1, 2});
  IntVarArgs legs = names_legs ? call.int_vars(2) : IntVarArgs();
  post_tour(builder, call, successor, 0);
  for (int i = 0; i < n; ++i) {
    if (!names_legs) legs << builder.new_integer(Int::Limits::min, Int::Limits::max);
    foothold::element(builder.home(), builder.shared_array(matrix.slice(i * n, 1, n)), successor[i], legs[i]);
  }
  foothold::linear(builder.home(), IntArgs::create(n, 1, 0), legs, IRT_EQ, call.int_var(call.size() - 1));
}

}  // namespace

void add_permutations(Catalog& catalog) {
  catalog.add("all_different_int", 1, post_distinct);
  catalog.add("all_different_offset", 2, post_distinct_with_offsets);
  catalog.add("inverse_offsets", 4, post_inverse);
  catalog.add("circuit", 2,
              [](Builder& builder, const Call& call) { post_tour(builder, call, call.int_vars(1), call.integer(0)); });
  catalog.add("circuit_cost", 3, post_priced_tour);
  catalog.add("circuit_cost_array", 4, post_priced_tour);
}

}  // namespace foothold::models::flatzinc

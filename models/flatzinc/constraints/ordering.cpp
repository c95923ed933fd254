// Constraints on the order of values in arrays.

#include <algorithm>

#include "flatzinc/catalog.hpp"

namespace foothold::models::flatzinc {
namespace {

using namespace Gecode;

void post_int_chain(Builder& builder, const Call& call, IntRelType relation) {
  foothold::rel(builder.home(), call.int_vars(0), relation, call.level());
}

void post_bool_chain(Builder& builder, const Call& call, IntRelType relation) {
  foothold::rel(builder.home(), call.bool_vars(0), relation);
}

/// Working from the back, with `rest` for "the arrays are in order from position i + 1 on": they are in order from
/// position i on just if x[i] < y[i] + rest.
void decompose_lex(Builder& builder, const IntVarArgs& x, IntRelType relation, const IntVarArgs& y) {
  const bool tie_is_in_order = relation == IRT_LQ ? x.size() <= y.size() : x.size() < y.size();
  IntVar rest = builder.constant(tie_is_in_order ? 1 : 0);
  for (int i = std::min(x.size(), y.size()) - 1; i >= 0; --i) {
    if (x[i].varimp() == y[i].varimp()) continue;
    const BoolVar in_order = builder.new_boolean();
    foothold::linear(builder.home(), IntArgs{1, -1, -1}, IntVarArgs{x[i], y[i], rest}, IRT_LE, 0, Reify(in_order));
    rest = builder.as_integer(in_order);
  }
  Gecode::rel(builder.home(), rest, IRT_EQ, 1);
}

/// Gecode's propagator copes with repeated variables, which symmetry breaking is full of.
bool suits_stock_lex(const Builder& builder, const Call& call) {
  return !builder.with_rules() && call.array(0).size() == call.array(1).size() && !call.array(0).empty();
}

void post_int_lex(Builder& builder, const Call& call, IntRelType relation) {
  if (suits_stock_lex(builder, call)) return builder.post_stock(call);
  decompose_lex(builder, call.int_vars(0), relation, call.int_vars(1));
}

void post_bool_lex(Builder& builder, const Call& call, IntRelType relation) {
  const BoolVarArgs x = call.bool_vars(0);
  const BoolVarArgs y = call.bool_vars(1);
  if (suits_stock_lex(builder, call)) return Gecode::rel(builder.home(), x, relation, y);
  decompose_lex(builder, builder.as_integers(x), relation, builder.as_integers(y));
}

/// `precede(x, s, t)`: each t comes after an s.
void post_precede(Builder& builder, const Call& call) {
  const int s = call.integer(1);
  const int t = call.integer(2);
  if (s != t && builder.try_stock(call)) return;
  BoolVar seen(builder.space(), 0, 0);
  for (const IntVar& x : call.int_vars(0)) {
    if (x.in(t)) builder.require_any({seen}, {builder.equals(x, t)});
    if (x.in(s)) seen = builder.any({seen, builder.equals(x, s)});
  }
}

/// `(x, first index, index)`: the index is that of the first extreme value.
void decompose_arg_extremum(Builder& builder, const Call& call, const IntVarArgs& x, bool largest) {
  const int first = call.integer(1);
  const IntVar index = call.int_var(2);
  Int::Limits::check(0LL + first + x.size(), "arg_max");
  Gecode::dom(builder.home(), index, first, first + x.size() - 1);
  if (builder.failed()) return;
  const IntVar extremum = builder.extremum(x, largest);
  for (int i = 0; i < x.size(); ++i) {
    const BoolVar is_extreme = builder.holds(x[i], largest ? IRT_GQ : IRT_LQ, extremum);
    builder.require_any({is_extreme}, {builder.equals(index, first + i)});
    builder.require_any({builder.holds(index, IRT_LQ, first + i)}, {is_extreme});
  }
}

void post_int_arg_extremum(Builder& builder, const Call& call, bool largest) {
  if (call.integer(1) >= 0 && builder.try_stock(call)) return;
  decompose_arg_extremum(builder, call, call.int_vars(0), largest);
}

void post_bool_arg_extremum(Builder& builder, const Call& call, bool largest) {
  decompose_arg_extremum(builder, call, builder.as_integers(call.bool_vars(0)), largest);
}

/// Batcher's odd-even merge sort, for every engine: before 6.4.0, Gecode's `sorted` can propagate for ever.
void post_sort(Builder& builder, const Call& call) {
  call.require_same_length({0, 1});
  IntVarArgs wire = call.int_vars(0);
  const IntVarArgs sorted = call.int_vars(1);
  const int n = wire.size();
  for (int run = 1; run < n; run *= 2) {
    for (int gap = run; gap > 0; gap /= 2) {
      for (int i = gap % run; i + gap < n; ++i) {
        const bool starts_pair = (i - gap % run) / gap % 2 == 0;
        if (!starts_pair || i / (2 * run) != (i + gap) / (2 * run)) continue;
        const IntVarArgs pair{wire[i], wire[i + gap]};
        wire[i] = builder.extremum(pair, false);
        wire[i + gap] = builder.extremum(pair, true);
      }
    }
  }
  for (int i = 0; i < n; ++i) foothold::rel(builder.home(), wire[i], IRT_EQ, sorted[i]);

  // Redundant: the network alone passes little back from the sorted values.
  foothold::rel(builder.home(), sorted, IRT_LQ);
  foothold::linear(builder.home(), IntArgs::create(n, 1, 0) + IntArgs::create(n, -1, 0), call.int_vars(0) + sorted,
                   IRT_EQ, 0);
}

}  // namespace

void add_ordering(Catalog& catalog) {
  catalog.add("all_equal_int", 1, under(IRT_EQ, post_int_chain));
  catalog.add("increasing_int", 1, under(IRT_LQ, post_int_chain));
  catalog.add("decreasing_int", 1, under(IRT_GQ, post_int_chain));
  catalog.add("increasing_bool", 1, under(IRT_LQ, post_bool_chain));
  catalog.add("decreasing_bool", 1, under(IRT_GQ, post_bool_chain));
  catalog.add("array_int_lt", 2, under(IRT_LE, post_int_lex));
  catalog.add("array_int_lq", 2, under(IRT_LQ, post_int_lex));
  catalog.add("array_bool_lt", 2, under(IRT_LE, post_bool_lex));
  catalog.add("array_bool_lq", 2, under(IRT_LQ, post_bool_lex));
  catalog.add("precede", 3, post_precede);
  catalog.add("minimum_arg_int_offset", 3, under(false, post_int_arg_extremum));
  catalog.add("maximum_arg_int_offset", 3, under(true, post_int_arg_extremum));
  catalog.add("minimum_arg_bool_offset", 3, under(false, post_bool_arg_extremum));
  catalog.add("maximum_arg_bool_offset", 3, under(true, post_bool_arg_extremum));
  catalog.add("sort", 2, post_sort);
}

}  // namespace foothold::models::flatzinc

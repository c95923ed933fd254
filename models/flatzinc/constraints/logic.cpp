// Constraints over Booleans.

#include "flatzinc/catalog.hpp"

namespace foothold::models::flatzinc {
namespace {

using namespace Gecode;

void post_boolean_comparison(Builder& builder, const Call& call, IntRelType relation) {
  call.reified(
      [&](auto... reify) { foothold::rel(builder.home(), call.bool_var(0), relation, call.bool_var(1), reify...); });
}

void post_disjunction(Builder& builder, const Call& call, const BoolVarArgs& positive, const BoolVarArgs& negative) {
  const auto reify = call.reification();
  if (reify && reify->mode() == RM_IMP) {
    builder.require_any(positive, negative + reify->var());
  } else if (negative.size() == 0 && reify) {
    foothold::rel(builder.home(), BOT_OR, positive, reify->var());
  } else if (negative.size() == 0) {
    foothold::rel(builder.home(), BOT_OR, positive, 1);
  } else if (reify) {
    foothold::clause(builder.home(), BOT_OR, positive, negative, reify->var());
  } else {
    builder.require_any(positive, negative);
  }
}

void post_or(Builder& builder, const Call& call, const BoolVarArgs& x) { post_disjunction(builder, call, x, {}); }

void post_and(Builder& builder, const Call& call, const BoolVarArgs& x) {
  const auto reify = call.reification();
  if (!reify) {
    foothold::rel(builder.home(), BOT_AND, x, 1);
  } else if (reify->mode() == RM_EQV) {
    foothold::rel(builder.home(), BOT_AND, x, reify->var());
  } else {
    for (const BoolVar& each : x) builder.require_any({each}, {reify->var()});
  }
}

void post_xor(Builder& builder, const Call& call, const BoolVarArgs& x) {
  if (x.size() < 2) return post_or(builder, call, x);
  BoolVar parity = x[0];
  for (int i = 1; i < x.size() - 1; ++i) parity = builder.holds(parity, IRT_NQ, x[i]);
  call.reified([&](auto... reify) { foothold::rel(builder.home(), parity, IRT_NQ, x[x.size() - 1], reify...); });
}

using Connective = void (*)(Builder&, const Call&, const BoolVarArgs&);

void add_connective(Catalog& catalog, const std::string& name, Connective post) {
  const Poster on_pair = [post](Builder& builder, const Call& call) {
    post(builder, call, {call.bool_var(0), call.bool_var(1)});
  };
  const Poster on_array = [post](Builder& builder, const Call& call) { post(builder, call, call.bool_vars(0)); };
  catalog.add_reifiable("bool_" + name, 2, on_pair);
  catalog.add_reified("bool_" + name, 3, on_pair);
  catalog.add_reifiable("array_bool_" + name, 1, on_array);
  catalog.add_reified("array_bool_" + name, 2, on_array);
}

void post_implication(Builder& builder, const Call& call, int premise) {
  post_disjunction(builder, call, {call.bool_var(1 - premise)}, {call.bool_var(premise)});
}

}  // namespace

void add_logic(Catalog& catalog) {
  for (const auto& [suffix, relation] : relations)
    catalog.add_reifiable(std::string("bool_") + suffix, 2, under(relation, post_boolean_comparison));
  catalog.add_reifiable("bool_not", 2, under(IRT_NQ, post_boolean_comparison));
  add_connective(catalog, "and", post_and);
  add_connective(catalog, "or", post_or);
  add_connective(catalog, "xor", post_xor);
  catalog.add_reified("bool_right_imp", 3, under(0, post_implication));
  catalog.add_reified("bool_left_imp", 3, under(1, post_implication));
  catalog.add_reifiable("bool_clause", 2, [](Builder& builder, const Call& call) {
    post_disjunction(builder, call, call.bool_vars(0), call.bool_vars(1));
  });
  catalog.add("assume", 1, [](Builder& builder, const Call& call) { post_and(builder, call, call.bool_vars(0)); });
  catalog.add("bool2int", 2,
              [](Builder& builder, const Call& call) { builder.channel(call.bool_var(0), call.int_var(1)); });
}

}  // namespace foothold::models::flatzinc

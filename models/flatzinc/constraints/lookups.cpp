// Constraints that look values up: in an array, a table or an automaton.

#include <fmt/format.h>

#include "flatzinc/catalog.hpp"

namespace foothold::models::flatzinc {
namespace {

using namespace Gecode;

/// FlatZinc counts from 1 and Gecode from 0, so each array gets a first element that no index reaches.
IntVar element_index(Builder& builder, const Call& call) {
  const IntVar index = call.int_var(0);
  Gecode::dom(builder.home(), index, 1, static_cast<int>(call.array(1).size()));
  return index;
}

bool has_variables(const Call& call, int position) {
  const auto nodes = call.array(position);
  return std::any_of(nodes.begin(), nodes.end(),
                     [](ast::Node* node) { return !as<ast::IntLit>(*node) && !as<ast::BoolLit>(*node); });
}

void post_int_element(Builder& builder, const Call& call) {
  const IntVar index = element_index(builder, call);
  if (has_variables(call, 1)) {
    foothold::element(builder.home(), builder.constant(0) + call.int_vars(1), index, call.int_var(2), call.level());
  } else {
    foothold::element(builder.home(), builder.shared_array(call, 1), index, call.int_var(2));
  }
}

void post_bool_element(Builder& builder, const Call& call) {
  builder.look_up(call.bool_vars(1), element_index(builder, call), call.bool_var(2));
}

void post_table(Builder& builder, const Call& call, const IntVarArgs& x) {
  const NodeList rows = call.array(1);
  if (x.size() == 0 ? !rows.empty() : rows.size() % x.size() != 0)
    throw BadItem(fmt::format("expected rows of {} values, found {} values in all", x.size(), rows.size()));
  if (rows.empty()) return builder.conclude(call, BoolVar(builder.space(), 0, 0));
  call.reified([&](auto... reify) {
    foothold::extensional(builder.home(), x, builder.shared_tuples(x.size(), call, 1), reify...);
  });
}

/// `regular(x, states, symbols, transitions, start, accepting)`, where the symbols are 1..n or a range.
void post_regular(Builder& builder, const Call& call) {
  const int states = call.integer(1);
  const IntSet symbols = call.node(2).isSet() ? call.int_set(2) : IntSet(1, call.integer(2));
  const IntArgs next = call.integers(3);
  const int start = call.integer(4);
  const IntSet accepting = call.int_set(5);
  if (next.size() != 1LL * states * symbols.size())
    throw BadItem(fmt::format("expected {} by {} transitions, found {}", states, symbols.size(), next.size()));
  const auto check_state = [states](int state) {
    if (state < 1 || state > states) throw BadItem(fmt::format("expected a state in 1..{}, found {}", states, state));
    return state;
  };
  check_state(start);

  const IntVarArgs x = call.int_vars(0);
  if (x.size() == 0) return accepting.in(start) ? void() : builder.space().fail();

  std::vector<DFA::Transition> transitions;
  const int* target = next.begin();
  for (int state = 1; state <= states; ++state)
    for (IntSetValues symbol(symbols); symbol(); ++symbol, ++target)
      if (*target != 0) transitions.emplace_back(state, symbol.val(), check_state(*target));
  std::vector<int> final_states;
  for (IntSetValues state(accepting); state(); ++state) final_states.push_back(check_state(state.val()));
  if (transitions.empty() || final_states.empty()) return builder.space().fail();

  transitions.emplace_back(-1, 0, 0);
  final_states.push_back(-1);
  foothold::extensional(builder.home(), x, DFA(start, transitions.data(), final_states.data()));
}

}  // namespace

void add_lookups(Catalog& catalog) {
  catalog.add("array_int_element", 3, post_int_element);
  catalog.add("array_var_int_element", 3, post_int_element);
  catalog.add("array_bool_element", 3, post_bool_element);
  catalog.add("array_var_bool_element", 3, post_bool_element);
  catalog.add_reifiable("table_int", 2,
                        [](Builder& builder, const Call& call) { post_table(builder, call, call.int_vars(0)); });
  catalog.add_reifiable("table_bool", 2, [](Builder& builder, const Call& call) {
    post_table(builder, call, builder.as_integers(call.bool_vars(0)));
  });
  catalog.add("regular", 6, post_regular);
  catalog.add("regular_set", 6, post_regular);
}

}  // namespace foothold::models::flatzinc

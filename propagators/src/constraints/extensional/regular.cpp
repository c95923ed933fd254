#include "constraints/extensional/regular.hpp"

#include <foothold/constraint.hpp>
#include <foothold/mirrors.hpp>

#include "constraints/extensional/table.hpp"
#include "constraints/parameters.hpp"
#include "lcg/store.hpp"
#include "record/gecode_bridge.hpp"

namespace foothold::detail {

bool RegularRule::counts_changes(std::size_t length) const {
  constexpr double most_steps = 1 << 20;  // a millisecond, and local search asks for each move that it weighs
  return static_cast<double>(length) * automaton_.n_transitions() <= most_steps;
}

Cost RegularRule::unread_values(std::span<const int> values) const {
  int state = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto unread = static_cast<Cost>(values.size() - i);
    Gecode::DFA::Transitions step(automaton_, values[i]);
    while (step() && step.i_state() != state) ++step;
    if (!step()) return 1 + unread;
    state = step.o_state();
  }
  return state >= automaton_.final_fst() && state < automaton_.final_lst() ? 0 : 1;
}

Cost RegularRule::violation(std::span<const int> values) const {
  if (!counts_changes(values.size())) return unread_values(values);
  const Cost hopeless = std::ssize(values) + 1;
  std::vector<Cost> changes(automaton_.n_states(), hopeless);
  std::vector<Cost> next(changes.size());
  changes[0] = 0;
  for (const int value : values) {
    std::fill(next.begin(), next.end(), hopeless);
    for (Gecode::DFA::Transitions step(automaton_); step(); ++step) {
      next[step.o_state()] = std::min(next[step.o_state()], changes[step.i_state()] + (step.symbol() == value ? 0 : 1));
    }
    changes.swap(next);
  }
  Cost fewest = hopeless;
  for (int state = automaton_.final_fst(); state < automaton_.final_lst(); ++state)
    fewest = std::min(fewest, changes[state]);
  return fewest;
}

void RegularRule::post(Gecode::Home home, const Gecode::IntVarArgs& x) const {
  Gecode::extensional(home, unshared(home, x), automaton_);
}

/// A variable for the state after each value, so that nogoods can speak of states.
bool RegularRule::teach(Store& store, std::span<const Var> scope) const {
  Gecode::TupleSet steps(3);
  for (Gecode::DFA::Transitions step(automaton_); step(); ++step)
    steps.add({step.i_state(), step.symbol(), step.o_state()});
  steps.finalize();
  const auto step_rule = std::make_shared<TableRule>(steps, true);

  const std::vector<std::vector<Range>> layers = useful_states(store, scope);
  if (layers[0].empty()) {
    store.add_clause({});
    return true;
  }
  // Each layer is a table with a bit for each pair of a state and a step.
  double bits = 0;
  for (const std::vector<Range>& layer : layers) {
    double states = 0;
    for (const auto [first, last] : layer) states += 1 + last - first;
    bits += states * states * automaton_.n_symbols();
  }
  if (bits > policy(store).automaton_bits) return false;
  Var state = store.add_variable(layers[0]);
  for (std::size_t i = 0; i < scope.size(); ++i) {
    const Var next = store.add_variable(layers[i + 1]);
    store.define({{state, scope[i], next}, step_rule});
    state = next;
  }
  return true;
}

/// Per layer, the states on some path from the start to a final state.
std::vector<std::vector<Range>> RegularRule::useful_states(const Store& store, std::span<const Var> scope) const {
  enum class Mark : std::uint8_t { unreached, reached, useful };
  std::vector<std::vector<Mark>> marks(scope.size() + 1, std::vector<Mark>(automaton_.n_states()));
  const auto for_each_step = [&](std::size_t i, auto visit) {
    for (Gecode::DFA::Transitions step(automaton_); step(); ++step) {
      if (step.symbol() < store.min(scope[i]) || step.symbol() > store.max(scope[i])) continue;
      if (marks[i][step.i_state()] != Mark::unreached) visit(marks[i][step.i_state()], marks[i + 1][step.o_state()]);
    }
  };
  marks[0][0] = Mark::reached;
  for (std::size_t i = 0; i < scope.size(); ++i) for_each_step(i, [](Mark& /*from*/, Mark& to) { to = Mark::reached; });
  std::replace(marks.back().begin() + automaton_.final_fst(), marks.back().begin() + automaton_.final_lst(),
               Mark::reached, Mark::useful);
  for (std::size_t i = scope.size(); i-- > 0;)
    for_each_step(i, [](Mark& from, Mark& to) { from = std::max(from, to); });

  std::vector<std::vector<Range>> layers(marks.size());
  for (std::size_t i = 0; i < marks.size(); ++i) {
    for (int state = 0; state < automaton_.n_states(); ++state) {
      if (marks[i][state] != Mark::useful) continue;
      if (layers[i].empty() || layers[i].back().max + 1 < state) layers[i].push_back({state, state});
      layers[i].back().max = state;
    }
  }
  return layers;
}

}  // namespace foothold::detail

namespace foothold {

void extensional(Gecode::Home home, const Gecode::IntVarArgs& x, const Gecode::DFA& automaton,
                 Gecode::IntPropLevel /*ipl*/) {
  constraint(home, x, std::make_shared<detail::RegularRule>(automaton));
}

void extensional(Gecode::Home home, const Gecode::BoolVarArgs& x, const Gecode::DFA& automaton,
                 Gecode::IntPropLevel ipl) {
  if (home.failed()) return;
  const detail::Recording with_rule =
      detail::record(home, detail::Scope(x), std::make_shared<detail::RegularRule>(automaton));
  Gecode::extensional(with_rule, detail::unshared(with_rule, x), automaton, ipl);
}

}  // namespace foothold

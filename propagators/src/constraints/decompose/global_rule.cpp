#include "constraints/decompose/global_rule.hpp"

#include <algorithm>
#include <cassert>

#include "lcg/store.hpp"
#include "record/gecode_bridge.hpp"

namespace foothold::detail {
namespace {

/// Position `i` is variable `i`.
Decomposition::Result decompose_alone(const BuiltinRule& rule, const VarMap<std::vector<Range>>& domains) {
  const auto size = static_cast<int>(domains.size());
  const Parameters defaults;
  Decomposition decomposition(
      size, [&domains](Var var) { return std::span(domains[var]); }, defaults, Decomposition::Need::always);
  Constraint whole{Vars(size), std::shared_ptr<const Rule>(std::shared_ptr<void>(), &rule)};
  for (int i = 0; i < size; ++i) whole.scope[i] = Var{i};
  [[maybe_unused]] const bool is_decomposed = rule.decompose(decomposition, whole);
  assert(is_decomposed);
  return decomposition.take_result();
}

}  // namespace

double total_values(const Gecode::IntVarArgs& x) {
  double total = 0;
  for (const Gecode::IntVar& each : x) total += each.size();
  return total;
}

Gecode::IntPropLevel affordable_level(Gecode::IntPropLevel level, const Gecode::IntVarArgs& x, double tuples) {
  if (Gecode::vbd(level) != Gecode::IPL_DOM) return level;
  constexpr double most_tuples = 1 << 24;  // a few hundredths of a second
  return tuples > most_tuples || total_values(x) > posting_policy().domain_values ? Gecode::IPL_BND : level;
}

void post_decomposition(Gecode::Home home, const BuiltinRule& rule, const Gecode::IntVarArgs& x) {
  if (home.failed()) return;
  VarMap<std::vector<Range>> domains;
  for (const Gecode::IntVar& each : x) {
    domains.emplace_back();
    for (Gecode::IntVarRanges range(each); range(); ++range) domains.back().push_back({range.min(), range.max()});
  }
  const Decomposition::Result parts = decompose_alone(rule, domains);
  Gecode::IntVarArgs all = x;
  for (const Decomposition::Helper& helper : parts.helpers) all << Gecode::IntVar(home, to_set(helper.domain));
  for (const Constraint& each : parts.constraints) {
    Gecode::IntVarArgs scope;
    for (const Var var : each.scope) scope << all[index(var)];
    if (!home.failed()) each.rule->post(home, scope);
  }
}

bool teach_truth(Store& store, std::span<const Var> scope, std::optional<Gecode::ReifyMode> mode,
                 const std::function<std::optional<Var>(Decomposition&)>& define) {
  VarMap<Var> in_store(scope.begin(), scope.end() - (mode ? 1 : 0));
  VarMap<std::vector<Range>> domains;
  for (const Var var : in_store) domains.push_back(store.root_domain(var));
  const Parameters defaults;
  Decomposition decomposition(
      static_cast<int>(domains.size()), [&domains](Var var) { return std::span(domains[var]); }, defaults);
  const std::optional<Var> truth = define(decomposition);
  if (!truth) return false;

  for (const Decomposition::Helper& helper : decomposition.result().helpers) {
    in_store.push_back(store.add_variable(helper.domain));
    Constraint definition = helper.definition;
    for (Var& var : definition.scope) var = in_store[var];
    if (definition.rule) store.define(definition);
  }
  const Literal holds = is_true(in_store[*truth]);
  const Literal control = mode ? is_true(scope.back()) : store.always();
  if (mode != Gecode::RM_PMI) store.add_clause({!control, holds});
  if (mode && mode != Gecode::RM_IMP) store.add_clause({control, !holds});
  return true;
}

Cost violation_of_decomposition(const BuiltinRule& rule, std::span<const int> values) {
  VarMap<std::vector<Range>> domains;
  for (const int value : values) domains.push_back({{value, value}});
  const Decomposition::Result parts = decompose_alone(rule, domains);
  VarMap<int> all(values.begin(), values.end());
  std::vector<int> tuple;
  for (const Decomposition::Helper& helper : parts.helpers) {
    all.push_back(0);
    all.back() = helper.compute(all, tuple);
  }
  Cost total = 0;
  for (const Constraint& each : parts.constraints) total += each.rule->violation(gather(each.scope, all, tuple));
  return total;
}

}  // namespace foothold::detail

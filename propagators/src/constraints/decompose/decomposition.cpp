#include "constraints/decompose/decomposition.hpp"

#include <algorithm>

#include "constraints/logic/clause.hpp"

namespace foothold::detail {

int Decomposition::Helper::compute(const VarMap<int>& values, std::vector<int>& tuple) const {
  const int least = domain.front().min;
  const auto& [scope, rule] = definition;
  if (!rule) return least;
  const std::optional<int> value = rule->compute(static_cast<int>(scope.size()) - 1, gather(scope, values, tuple));
  return std::clamp(value.value_or(least), least, domain.back().max);
}

Decomposition::Decomposition(int variables, Domains domains, const Parameters& parameters, Need need)
    : variables_(variables), domains_(std::move(domains)), policy_{parameters}, need_(need) {}

std::span<const Range> Decomposition::domain(Var var) const {
  if (index(var) < variables_) return domains_(var);
  return result_.helpers[index(var) - variables_].domain;
}

bool Decomposition::contains(Var var, int value) const {
  const std::span<const Range> ranges = domain(var);
  const auto range = std::ranges::lower_bound(ranges, value, {}, &Range::max);
  return range != ranges.end() && range->min <= value;
}

std::vector<Range> Decomposition::bounds(const Vars& x) const {
  std::vector<Range> all;
  for (const Var var : x) all.push_back({min(var), max(var)});
  return all;
}

double Decomposition::total_values(std::span<const Var> x) const {
  double total = 0;
  for (const Var var : x) {
    for (const auto [min, max] : domain(var)) total += 1.0 + max - min;
  }
  return total;
}

void Decomposition::add(const Constraint& constraint) {
  const auto* builtin = BuiltinRule::of(*constraint.rule);
  const bool is_decomposed = builtin != nullptr && builtin->decompose(*this, constraint);
  (is_decomposed ? result_.globals : result_.constraints).push_back(constraint);
}

void Decomposition::fail() { add({{constant(0)}, std::make_shared<ClauseRule>(1, 0, ClauseRule::Result::holds)}); }

Var Decomposition::constant(int value) {
  const auto [entry, is_new] =
      constants_.try_emplace(value, Var{variables_ + static_cast<int>(result_.helpers.size())});
  if (is_new) result_.helpers.push_back({{{value, value}}, {}});
  return entry->second;
}

Var Decomposition::define(std::int64_t min, std::int64_t max, std::vector<Var> inputs,
                          std::shared_ptr<const Rule> rule) {
  const auto cut = [](std::int64_t bound) {
    return static_cast<int>(std::clamp<std::int64_t>(bound, Gecode::Int::Limits::min, Gecode::Int::Limits::max));
  };
  if (min > max) fail();
  const Var helper{variables_ + static_cast<int>(result_.helpers.size())};
  inputs.push_back(helper);
  const Constraint definition{std::move(inputs), std::move(rule)};
  result_.helpers.push_back({{{cut(min), cut(std::max(min, max))}}, definition});
  add(definition);
  return helper;
}

}  // namespace foothold::detail

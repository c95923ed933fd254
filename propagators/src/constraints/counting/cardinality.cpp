#include "constraints/counting/cardinality.hpp"

#include <foothold/detail/globals.hpp>

#include <algorithm>
#include <map>
#include <set>

#include "constraints/counting/cardinality_flow.hpp"
#include "constraints/counting/count.hpp"

namespace foothold::detail {
namespace {

/// The distance from the least to the greatest of all these values.
double spread_of(const Gecode::IntVarArgs& x, const Gecode::IntSet& values) {
  int least = values.min();
  int greatest = values.max();
  for (const Gecode::IntVar& each : x) {
    least = std::min(least, each.min());
    greatest = std::max(greatest, each.max());
  }
  return 1.0 * greatest - least;
}

std::set<int> values_beyond(const Gecode::IntVarArgs& x, const Gecode::IntSet& covered) {
  std::set<int> others;
  for (const Gecode::IntVar& each : x) {
    for (Gecode::IntVarValues value(each); value(); ++value) {
      if (!covered.in(value.val())) others.insert(value.val());
    }
  }
  return others;
}

/// Those of `counts` from 0 to `most`.
Gecode::IntSet up_to(int most, const Gecode::IntSet& counts) {
  Gecode::IntSetRanges ranges(counts);
  Gecode::Iter::Ranges::Singleton possible(0, most);
  Gecode::Iter::Ranges::Inter<Gecode::IntSetRanges, Gecode::Iter::Ranges::Singleton> both(ranges, possible);
  return Gecode::IntSet(both);
}

}  // namespace

bool Cardinality::decompose(Decomposition& d, const Vars& scope) const {
  const Vars x = part(scope, 0, n);
  std::map<int, Var> count_of;
  double covered_values = 0;
  for (std::size_t k = 0; k < cover.size(); ++k) {
    Vars candidates;
    std::ranges::copy_if(x, std::back_inserter(candidates), [&](Var each) { return d.contains(each, cover[k]); });
    const auto length = static_cast<int>(candidates.size());
    const auto rule = std::make_shared<CountRule>(length, Gecode::IRT_EQ);
    candidates.push_back(d.constant(cover[k]));
    const Var count = allowed.empty() ? scope[n + k] : d.define(0, length, candidates, rule);
    allowed.empty() ? d.add({joined(candidates, Vars{count}), rule}) : d.require_in(count, allowed[k]);
    if (count_of.emplace(cover[k], count).second) covered_values += length;
  }
  // The counts add up to the number of variables that take a covered value.
  Vars counts;
  std::vector<int> values;
  for (const auto& [value, count] : count_of) {
    values.push_back(value);
    counts.push_back(count);
  }
  if (values.size() > 1 && std::ssize(values) <= d.policy().distinct_values &&
      d.total_values(x) <= d.policy().flow_arcs) {
    const auto teach = [values](Store& store, std::span<const Var> all) { propagate_cardinality(store, all, values); };
    d.add_redundant(
        {joined(x, counts), std::make_shared<ImpliedRule>(rule_for(Cardinality{n, values, {}, false}), teach)});
  }
  d.require_count(std::move(counts), is_closed || covered_values == d.total_values(x) ? Gecode::IRT_EQ : Gecode::IRT_LQ,
                  d.constant(n));
  return true;
}

bool Cardinality::post(Gecode::Home home, const Gecode::IntVarArgs& x) const {
  // By iterators, since Gecode takes the address of a vector's first element even if it has none.
  Gecode::IntArgs values(cover.begin(), cover.end());
  const Gecode::IntSet covered(values);
  if (is_closed) Gecode::dom(home, part(x, 0, n), covered);
  if (home.failed()) return true;
  // Each run of Gecode's goes through every value from the least to the greatest, holes included.
  constexpr double harmless_spread = 4096;
  const double most_values = posting_policy().listed_values;
  const double most_spread = std::min(most_values, harmless_spread + n * static_cast<double>(cover.size()));
  // It also adds up the largest counts in an int.
  Gecode::IntSetArgs sets;
  for (const Gecode::IntSet& counts : allowed) sets << up_to(n, counts);
  const auto is_empty = [](const Gecode::IntSet& counts) { return counts.ranges() == 0; };
  if (n == 0 || cover.empty() || covered.size() != cover.size() || std::ranges::any_of(sets, is_empty) ||
      !within_limits(std::int64_t{n} * std::ssize(cover)) || total_values(part(x, 0, n)) > most_values ||
      spread_of(part(x, 0, n), covered) > most_spread)
    return false;
  const Gecode::IntVarArgs y = unshared(home, x);
  Gecode::IntVarArgs counts = part(y, n, y.size() - n);
  for (const int value : values_beyond(part(y, 0, n), covered)) {
    values << value;
    allowed.empty() ? void(counts << Gecode::IntVar(home, 0, n)) : void(sets << Gecode::IntSet(0, n));
  }
  // Before 6.4.0, Gecode loses solutions at the domain level.
  const Gecode::IntPropLevel safe =
      GECODE_VERSION_NUMBER < 600400 && Gecode::vbd(level) == Gecode::IPL_DOM ? Gecode::IPL_BND : level;
  allowed.empty() ? Gecode::count(home, part(y, 0, n), counts, values, safe)
                  : Gecode::count(home, part(y, 0, n), sets, values, safe);
  return true;
}

void post_cardinality(Gecode::Home home, const Gecode::IntVarArgs& x, const Gecode::IntVarArgs& counts,
                      const Gecode::IntArgs& cover, bool is_closed, Gecode::IntPropLevel ipl) {
  require_sizes(counts.size() == cover.size(), "foothold::count");
  post_rule(home, Scope(x + counts), rule_for(Cardinality{x.size(), {cover.begin(), cover.end()}, {}, is_closed, ipl}));
}

void post_cardinality(Gecode::Home home, const Gecode::IntVarArgs& x, const Gecode::IntSetArgs& counts,
                      const Gecode::IntArgs& cover, bool is_closed, Gecode::IntPropLevel ipl) {
  require_sizes(counts.size() == cover.size(), "foothold::count");
  post_rule(
      home, Scope(x),
      rule_for(Cardinality{x.size(), {cover.begin(), cover.end()}, {counts.begin(), counts.end()}, is_closed, ipl}));
}

}  // namespace foothold::detail

// The learner with each technique forced on, against brute force, on models that give the technique work.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <foothold/foothold.hpp>

#include <algorithm>
#include <numeric>

#include "support/engines.hpp"

namespace foothold::test {
namespace {

using namespace Gecode;
using TupleView = std::span<const int>;

constexpr int six = 6;
const Tuple all_six{0, 1, 2, 3, 4, 5};

/// A clause of comparisons, through the Booleans, negations and shifted copies that presolve takes out.
TinyConstraint comparisons(Dice& dice) {
  const Tuple gaps = dice.tuple(3, -2, 3);
  const Tuple forms = dice.tuple(3, 0, 4);
  const auto holds = [=](TupleView v) {
    const auto part = [&](int i) {
      return forms[i] == 0 ? v[i] != gaps[i] + 2 : forms[i] == 1 ? v[i] <= gaps[i] : v[i] + gaps[i] <= v[i + 1];
    };
    return part(0) || !part(1) || part(2);
  };
  const auto post = [=](Home home, const IntVarArgs& x) {
    BoolVarArgs b(home, 4, 0, 1);
    for (int i = 0; i < 3; ++i) {
      const IntVar shifted(home, -9, 9);
      foothold::linear(home, IntArgs{1, -1}, IntVarArgs{shifted, x[i]}, IRT_EQ, gaps[i]);
      if (forms[i] == 0) foothold::rel(home, shifted, IRT_NQ, 2 * gaps[i] + 2, b[i]);
      if (forms[i] == 1) foothold::rel(home, x[i], IRT_LQ, gaps[i], b[i]);
      if (forms[i] > 1) foothold::rel(home, shifted, IRT_LQ, x[i + 1], b[i]);
      if (forms[i] > 3)
        foothold::linear(home, IntArgs{1, -1}, IntVarArgs{x[i], x[i + 1]}, IRT_GR, -gaps[i], BoolVar(home, 0, 1));
    }
    foothold::rel(home, b[1], IRT_NQ, b[3]);
    foothold::clause(home, BOT_OR, BoolVarArgs{b[0], b[3], b[2]}, BoolVarArgs(), 1);
  };
  return {fmt::format("comparisons {} {}", fmt::join(gaps, " "), fmt::join(forms, " ")), dice.tuple(4, 0, six - 1),
          holds, post};
}

TinyConstraint weighted_sum(Dice& dice) {
  const Tuple factors = dice.tuple(4, -7, 9);
  const int limit = dice.between(-5, 25);
  const bool is_unequal = dice.one_in(4);
  return {fmt::format("sum {}, {} {}", fmt::join(factors, " "), limit, is_unequal), dice.tuple(4, 0, six - 1),
          [=](TupleView v) {
            const int sum = std::inner_product(v.begin(), v.end(), factors.begin(), 0);
            return is_unequal ? sum != limit : sum <= limit;
          },
          [=](Home home, const IntVarArgs& x) {
            foothold::linear(home, IntArgs(factors), x, is_unequal ? IRT_NQ : IRT_LQ, limit);
          }};
}

/// Five tasks. The last variable is the usage of the first, or on a machine says whether it is present.
TinyConstraint resource(Dice& dice) {
  const bool is_machine = dice.one_in(2);
  const Tuple durations = dice.tuple(5, 1, is_machine ? 2 : 4);
  const Tuple usages = is_machine ? Tuple(5, 1) : dice.tuple(5, 1, 3);
  const int capacity = is_machine ? 1 : dice.between(3, 5);
  const auto holds = [=](TupleView v) {
    return std::ranges::all_of(v.first(5), [&](int time) {
      int used = 0;
      for (int i = 0; i < 5; ++i)
        used += v[i] <= time && time < v[i] + durations[i] ? (i > 0 ? usages[i] : is_machine ? v[5] / 3 : v[5]) : 0;
      return used <= capacity;
    });
  };
  const auto post = [=](Home home, const IntVarArgs& x) {
    const IntVarArgs starts{x[0], x[1], x[2], x[3], x[4]};
    BoolVarArgs present(home, 5, 1, 1);
    IntVarArgs heights = detail::as_sizes(home, IntArgs(usages));
    heights[0] = x[5];
    if (!is_machine)
      return foothold::cumulative(home, IntVar(home, capacity, capacity), starts,
                                  detail::as_sizes(home, IntArgs(durations)), heights);
    foothold::rel(home, x[5], IRT_GQ, 3, present[0] = BoolVar(home, 0, 1));
    foothold::unary(home, starts, IntArgs(durations), present);
  };
  return {fmt::format("resource {}, {}, {}", fmt::join(durations, " "), fmt::join(usages, " "), capacity), all_six,
          holds, post};
}

TinyConstraint round_trip(Dice& dice) {
  const bool may_skip = !dice.one_in(3);
  const auto holds = [=](TupleView v) {
    Tuple moving;
    std::ranges::copy_if(all_six, std::back_inserter(moving), [&](int node) { return !may_skip || v[node] != node; });
    Tuple walk;
    for (std::size_t i = 0; i < moving.size(); ++i) walk.push_back(v[i == 0 ? moving[0] : walk.back()]);
    return moving.empty() || (walk.back() == moving[0] && std::ranges::is_permutation(walk, moving));
  };
  return {may_skip ? "subcircuit" : "circuit", all_six, holds, [=](Home home, const IntVarArgs& x) {
            may_skip ? foothold::subcircuit(home, 0, x) : foothold::circuit(home, x);
          }};
}

TinyConstraint counts(Dice& dice) {
  const Tuple least = dice.tuple(six, 0, 1);
  const Tuple spare = dice.tuple(six, 0, 2);
  const auto holds = [=](TupleView v) {
    return std::ranges::all_of(all_six, [&](int value) {
      const auto count = std::ranges::count(v, value);
      return count >= least[value] && count <= least[value] + spare[value];
    });
  };
  const auto post = [=](Home home, const IntVarArgs& x) {
    IntSetArgs allowed;
    for (const int value : all_six) allowed << IntSet(least[value], least[value] + spare[value]);
    foothold::count(home, x, allowed, IntArgs(all_six));
  };
  return {fmt::format("counts {}, {}", fmt::join(least, " "), fmt::join(spare, " ")), all_six, holds, post};
}

TinyModel dense_model(std::uint32_t seed) {
  Dice dice(seed);
  TinyModel model{std::vector(six, all_six), {}, dice.tuple(six, -9, 9)};
  for (Tuple& domain : model.domains) {
    for (int holes = dice.between(0, 2); holes > 0; --holes) std::erase(domain, dice.between(0, six - 1));
  }
  constexpr std::array globals{resource, resource, round_trip, counts, weighted_sum};
  model.constraints.push_back(globals.at(seed % globals.size())(dice));
  for (int i = dice.between(1, 8); i > 0; --i)
    model.constraints.push_back(dice.one_in(3) ? weighted_sum(dice) : comparisons(dice));
  return model;
}

/// One tactic, or all, gets nearly all of the time, in very short turns. Every size limit and interval is turned down.
Options forced(std::uint32_t seed) {
  Options options = checked(seed);
  options.checked = seed % 2 == 0;
  options.free_search = true;
  options.parameters = {{"parallel.turn_ticks", 1 + seed % 7 * 300},
                        {"optimise.lns_conflicts", 2},
                        {"lp.idle_solves", 1},
                        {"lp.rows_per_round", 3},
                        {"cdcl.inprocessing_delay", 0},
                        {"cdcl.inprocessing_batch", 40},
                        {"cdcl.probing_share", seed % 3},
                        {"cdcl.vivifying_share", 2},
                        {"cdcl.luby_unit", 1},
                        {"cdcl.rephase_interval", 2},
                        {"cdcl.first_clause_limit", 4},
                        {"cdcl.middle_tier_age", 3},
                        {"difference.width", 1},
                        {"lcg.longest_backoff", 0},
                        {"lcg.literal_demands", 1}};
  constexpr std::array tactics{"optimise.lns", "optimise.cores", "optimise.probing", "optimise.lp", "optimise.sums"};
  const std::size_t favoured = seed / 5 % (tactics.size() + 1);
  for (std::size_t i = 0; i < tactics.size(); ++i)
    options.parameters[tactics.at(i)] = favoured == i ? 50 : favoured == tactics.size() ? 1 : 0;
  if (seed % 11 < 3)
    options.parameters.insert({{"lcg.equality_values", 0}, {"linear.unequal_values", 0}, {"lp.summed_values", 1}});
  return options;
}

testing::AssertionResult optimises_with_true_bounds(const TinyModel& model, const std::vector<Tuple>& solutions,
                                                    const Options& options) {
  TinySpace space(model);
  LearningBAB<TinySpace> engine(&space, options);
  int optimum = Int::Limits::max;
  for (const Tuple& each : solutions) optimum = std::min(optimum, model.cost(each));
  std::vector<Tuple> found;
  while (const std::unique_ptr<TinySpace> solution{engine.next()}) {
    found.push_back(solution->values());
    if (!(engine.bound() <= optimum)) return testing::AssertionFailure() << "a false bound\n" << model;
  }
  if (improves_to_optimum(model, solutions, found) && (found.empty() || engine.bound() == optimum))
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << "a wrong optimum\n" << model;
}

TEST(ForcedTechniques, AgreeWithBruteForceOnDenseModels) {
  for (std::uint32_t seed = 0; seed < models_to_try(1000); ++seed) {
    const TinyModel model = dense_model(seed);
    const std::vector<Tuple> solutions = oracle::solutions(model);
    SCOPED_TRACE(testing::Message() << "seed " << seed << '\n' << model);
    ASSERT_TRUE(optimises_with_true_bounds(model, solutions, forced(seed)));
    if (solutions.size() > 150) continue;
    TinySpace space(model);
    Learning<TinySpace> all(&space, forced(seed));
    ASSERT_EQ(sorted(drain(all, solutions.size() + 1)), solutions);
  }
}

TEST(ForcedTechniques, AgreeWithBruteForceOnEveryKindOfConstraint) {
  for (std::uint32_t seed = 0; seed < models_to_try(2000); ++seed) {
    Options options = forced(seed);
    options.threads = seed % 50 == 0 ? 3 : 1;
    const int declared = seed % 7 == 0 ? 2 : Int::Limits::max;
    ASSERT_TRUE((seed % 3 == 0
                     ? agrees_with_oracle<Twins<Auto, AutoBAB>>
                     : agrees_with_oracle<Twins<Learning, LearningBAB>>)(random_model(seed), options, declared))
        << "seed " << seed;
  }
}

}  // namespace
}  // namespace foothold::test

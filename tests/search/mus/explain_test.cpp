#include <foothold/explain.hpp>
#include <foothold/predicate.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <utility>

#include "support/engines.hpp"
#include "support/tiny_model.hpp"

namespace foothold::test {
namespace {

/// The model's constraints, each named by its number.
std::vector<NamedConstraint<TinySpace>> named_constraints(const TinyModel& model) {
  std::vector<NamedConstraint<TinySpace>> named;
  for (const TinyConstraint& constraint : model.constraints) {
    named.push_back({std::to_string(named.size()), [&constraint](TinySpace& space) {
                       Gecode::IntVarArgs scope;
                       for (const int variable : constraint.scope) scope << space.x[variable];
                       constraint.post(space, scope);
                     }});
  }
  return named;
}

bool can_hold(TinyModel model, const std::vector<std::string>& names, const std::string& left_out = "") {
  const std::vector<TinyConstraint> all = std::exchange(model.constraints, {});
  for (const std::string& name : names)
    if (name != left_out) model.constraints.push_back(all[std::stoi(name)]);
  return !oracle::solutions(model).empty();
}

TinyModel without_constraints(TinyModel model) {
  model.constraints.clear();
  return model;
}

TEST(Explain, FindsACoreThatIsInfeasibleAndMinimal) {
  int cores_of_several = 0;
  for (std::uint32_t seed = 0; seed < models_to_try(1000); ++seed) {
    const TinyModel model = random_model(seed);
    const TinyModel bare = without_constraints(model);
    TinySpace space(bare);
    Options options;
    options.checked = true;
    const Explanation explanation = explain(&space, named_constraints(model), options);
    ASSERT_EQ(explanation.feasible, !oracle::solutions(model).empty()) << "seed " << seed << '\n' << model;
    if (*explanation.feasible) continue;
    EXPECT_TRUE(explanation.minimal);
    ASSERT_FALSE(can_hold(model, explanation.core)) << "seed " << seed << '\n' << model;
    for (const std::string& name : explanation.core)
      ASSERT_TRUE(can_hold(model, explanation.core, name)) << "seed " << seed;
    cores_of_several += explanation.core.size() > 1 ? 1 : 0;
  }
  EXPECT_GT(cores_of_several, 0);
}

/// Short clauses on a few variables, of which some are units.
TinyModel random_formula(std::uint32_t seed) {
  Dice dice(seed);
  TinyModel model{std::vector(6, Tuple{0, 1}), {}, {}};
  for (int i = 0; i < 30; ++i) {
    const Tuple forbidden = dice.tuple(dice.one_in(10) ? 1 : dice.between(2, 3), 0, 1);
    model.constraints.push_back(
        {"clause", dice.tuple(static_cast<int>(forbidden.size()), 0, 5),
         [forbidden](std::span<const int> values) { return !std::ranges::equal(values, forbidden); }, nullptr});
  }
  return model;
}

TEST(Explain, FindsAMinimalCoreBySwitches) {
  for (std::uint32_t seed = 0; seed < models_to_try(300); ++seed) {
    const TinyModel model = random_formula(seed);
    const TinyModel bare = without_constraints(model);
    const auto post = [&model](TinySpace& space, std::size_t i, const Gecode::BoolVar& is_on) {
      Gecode::IntVarArgs scope;
      for (const int variable : model.constraints[i].scope) scope << space.x[variable];
      predicate(space, scope, model.constraints[i].holds, Gecode::imp(is_on));
    };
    int builds = 0;
    const auto build = [&](std::span<const std::size_t> chosen) {
      ++builds;
      auto space = std::make_unique<TinySpace>(bare);
      for (const std::size_t i : chosen) post(*space, i, Gecode::BoolVar(*space, 1, 1));
      return space;
    };
    const auto build_switched = [&] {
      auto space = std::make_unique<TinySpace>(bare);
      const Gecode::BoolVarArgs switches(*space, static_cast<int>(model.constraints.size()), 0, 1);
      for (int i = 0; i < switches.size(); ++i) post(*space, i, switches[i]);
      return SwitchedModel{std::move(space), switches};
    };
    const NumberedExplanation found = explain(NumberedModel{model.constraints.size(), build, build_switched});
    ASSERT_EQ(found.feasible, !oracle::solutions(model).empty()) << "seed " << seed;
    EXPECT_EQ(builds, 1);
    if (*found.feasible) continue;
    std::vector<std::string> core(found.core.size());
    std::ranges::transform(found.core, core.begin(), [](std::size_t i) { return std::to_string(i); });
    EXPECT_TRUE(found.minimal);
    ASSERT_FALSE(can_hold(model, core)) << "seed " << seed;
    for (const std::string& name : core) ASSERT_TRUE(can_hold(model, core, name)) << "seed " << seed;
  }
}

/// Two thousand constraints, of which two clash.
class Haystack : public testing::Test {
 protected:
  Haystack() {
    for (int i = 0; i < 2000; ++i) {
      constraints.push_back({std::to_string(i), [this, i](TinySpace& space) {
                               Gecode::rel(space, space.x[0], Gecode::IRT_NQ, i == 300 ? 0 : i == 1700 ? 1 : 2);
                               tests += i == 1700 ? 1 : 0;
                             }});
    }
  }

  TinyModel model{{{0, 1}}, {}, {1}};
  TinySpace root{model};
  std::vector<NamedConstraint<TinySpace>> constraints;
  int tests = 0;
};

TEST_F(Haystack, TakesFewTests) {
  EXPECT_EQ(explain(&root, constraints).core, (std::vector<std::string>{"300", "1700"}));
  EXPECT_LT(tests, 60);
}

TEST_F(Haystack, GivesTheSmallestCoreSoFarWhenStopped) {
  int cores_cut_short = 0;
  for (int polls = 1; polls < 100'000; polls += 1 + polls / 2) {
    StopAfterPolls stop(polls);
    Options options;
    options.stop = &stop;
    const Explanation explanation = explain(&root, constraints, options);
    ASSERT_NE(explanation.feasible, true);
    if (!explanation.feasible) continue;
    for (const char* name : {"300", "1700"}) ASSERT_EQ(std::ranges::count(explanation.core, name), 1);
    if (explanation.minimal) break;
    ++cores_cut_short;
  }
  EXPECT_GT(cores_cut_short, 0);
}

}  // namespace
}  // namespace foothold::test

// `IPL_DEF`, which goes over from BC1999 to pruning values.
#include <foothold/predicate.hpp>

#include "fixture.hpp"

namespace foothold::test {
namespace {

/// Tables are made at the first run.
const Parameters eager{{"function.list_waste", 0}, {"function.bitmap_waste", 0}};

TEST(DefaultLevel, KeepsExactlyTheOraclesSolutionsWhateverItsParameters) {
  for (unsigned seed = 0; seed < models_to_try(600); ++seed) {
    Dice dice(seed);
    const PostingParameters while_posting(seed % 3 == 0   ? eager
                                          : seed % 3 == 1 ? extreme_parameters(dice)
                                                          : Parameters());
    TinyModel model{random_domains(dice, 4, -4, 9), {}, {}};
    for (int count = dice.between(1, 4); count > 0; --count) {
      std::vector<int> scope(dice.between(2, 4));
      for (int& variable : scope) variable = dice.between(0, 3);
      const auto holds = [modulus = dice.between(2, 12), most = dice.between(0, 4)](std::span<const int> x) {
        return std::abs(x.front() * x[1] + 3 * x.back()) % modulus <= most;
      };
      model.constraints.push_back({"remainder", scope, holds, [holds](Gecode::Home home, const Gecode::IntVarArgs& x) {
                                     predicate(home, x, holds);
                                   }});
    }
    ASSERT_TRUE(has_oracles_solutions(model)) << "seed " << seed;
  }
}

TEST(DefaultLevel, PrunesInnerValuesOfThreeVariablesWhereBoundsDoNot) {
  const PostingParameters while_posting(eager);
  for (const Gecode::IntPropLevel level : {Gecode::IPL_DEF, Gecode::IPL_BND}) {
    const auto space = space_of({{1, 2, 3}, {1, 2, 3}, {1, 2, 3, 4, 5, 6, 7, 8, 9}});
    predicate(
        *space, space->x, [](int a, int b, int c) { return a * b == c; }, level);
    ASSERT_FALSE(detail::fails(*space));
    EXPECT_EQ(space->x[2].size(), level == Gecode::IPL_DEF ? 6U : 9U);
  }
}

TEST(DefaultLevel, WakesOnlyOnAssignmentWhereNothingElseCanPrune) {
  const PostingParameters while_posting(eager);
  const auto space = space_of(2, 1, 9);
  predicate(*space, space->x, [](int a, int b) { return a != b; });
  ASSERT_FALSE(detail::fails(*space));
  Gecode::rel(*space, space->x[0], Gecode::IRT_GQ, 2);
  ASSERT_FALSE(detail::fails(*space));
  Gecode::rel(*space, space->x[0], Gecode::IRT_GQ, 4);
  Gecode::StatusStatistics statistics;
  (void)space->status(statistics);
  EXPECT_EQ(statistics.propagate, 0U);
  Gecode::rel(*space, space->x[0], Gecode::IRT_EQ, 5);
  ASSERT_FALSE(detail::fails(*space));
  EXPECT_FALSE(space->x[1].in(5));
}

TEST(DefaultLevel, DoesNotWakeALooseRelationOnThreeVariablesForAHole) {
  const PostingParameters while_posting(eager);
  const auto space = space_of(3, 1, 16);
  predicate(*space, space->x, [](int a, int b, int c) { return a + c != 2 * b && a != c; });
  ASSERT_FALSE(detail::fails(*space));
  Gecode::rel(*space, space->x[0], Gecode::IRT_NQ, 4);
  Gecode::StatusStatistics statistics;
  (void)space->status(statistics);
  EXPECT_EQ(statistics.propagate, 0U);
  Gecode::rel(*space, space->x[0], Gecode::IRT_EQ, 5);
  ASSERT_FALSE(detail::fails(*space));
  EXPECT_FALSE(space->x[2].in(5));
  Gecode::rel(*space, space->x[2], Gecode::IRT_EQ, 15);
  ASSERT_FALSE(detail::fails(*space));
  EXPECT_FALSE(space->x[1].in(10));
  EXPECT_EQ(live_propagators(*space), 0U);
}

}  // namespace
}  // namespace foothold::test

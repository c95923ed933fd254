#include "propagators/constraints/large_values.hpp"

#include <foothold/auto.hpp>
#include <foothold/branch.hpp>
#include <foothold/breakout.hpp>
#include <foothold/learning.hpp>
#include <foothold/mirrors.hpp>

#include <fmt/ranges.h>
#include <gtest/gtest.h>
#include <sys/resource.h>

#include "record/gecode_bridge.hpp"
#include "support/engines.hpp"

namespace foothold::test {
namespace {

using detail::Scratch;

class LargeValues : public testing::Test {
 protected:
  /// A table with an entry for each value would take gigabytes.
  void TearDown() override {
    constexpr long gigabyte = 1L << 20;
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    EXPECT_LT(usage.ru_maxrss, gigabyte);
  }
};

testing::AssertionResult every_engine_agrees(const TinyModel& model, std::uint32_t seed) {
  for (const testing::AssertionResult& result : {agrees_with_oracle<Twins<Gecode::DFS, Gecode::BAB>>(model, {}),
                                                 agrees_with_oracle<Twins<Learning, LearningBAB>>(model, checked(seed)),
                                                 agrees_with_oracle<Twins<Auto, AutoBAB>>(model, checked(seed))}) {
    if (!result) return result;
  }
  TinySpace space(model);
  Breakout<TinySpace> local(&space, checked(seed));
  const std::vector<Tuple> found = drain(local, 1);
  if (found.empty() ? !local.stopped() : !oracle::is_solution(model, found[0]))
    return testing::AssertionFailure() << "local search is wrong\n" << model;
  return testing::AssertionSuccess();
}

TEST_F(LargeValues, EveryEngineAgreesWithBruteForce) {
  for (std::uint32_t seed = 0; seed < models_to_try(1200); ++seed)
    ASSERT_TRUE(every_engine_agrees(planted_among_large_values(seed).model, seed)) << "seed " << seed;
}

/// Local search may go on for long without a node.
class PollStop final : public Gecode::Search::Stop {
 public:
  bool stop(const Gecode::Search::Statistics& /*statistics*/, const Gecode::Search::Options& /*options*/) override {
    return --polls_left_ < 0;
  }

 private:
  int polls_left_ = 40;
};

/// An engine may run out of steps, but must not deny that there is a solution.
template <template <class> class Engine>
testing::AssertionResult does_not_err(Scratch& space, const TinyConstraint& constraint, std::uint32_t seed) {
  PollStop stop;
  Options options;
  options.seed = seed;
  options.stop = &stop;
  Engine<Scratch> engine(&space, options);
  const std::unique_ptr<Scratch> solution(engine.next());
  if (!solution) return engine.stopped() ? testing::AssertionSuccess() : testing::AssertionFailure() << "no solution";
  const Gecode::IntArgs values = detail::values_of(solution->x);
  return constraint.holds(Tuple(values.begin(), values.end())) ? testing::AssertionSuccess()
                                                               : testing::AssertionFailure() << values << " is wrong";
}

/// Some domains are intervals of up to 2³² values, which cannot be enumerated.
void try_wide_domains(std::uint32_t seed) {
  const auto [model, planted, may_widen] = planted_among_large_values(seed);
  if (!may_widen) return;
  Dice dice(seed);
  Scratch space;
  space.x = Gecode::IntVarArray(space, static_cast<int>(planted.size()));
  for (int i = 0; i < space.x.size(); ++i) {
    const Tuple& values = model.domains[i];
    space.x[i] = dice.one_in(6)   ? Gecode::IntVar(space, Gecode::Int::Limits::min, Gecode::Int::Limits::max)
                 : dice.one_in(2) ? Gecode::IntVar(space, values.front(), values.back())
                                  : Gecode::IntVar(space, Gecode::IntSet(Gecode::IntArgs(values)));
  }
  SCOPED_TRACE(testing::Message() << "seed " << seed << ": " << model.constraints[0].text << " on " << space.x);
  model.constraints[0].post(space, space.x);
  foothold::branch(space, space.x);
  ASSERT_FALSE(detail::fails(space));
  for (const auto engine :
       {does_not_err<Gecode::DFS>, does_not_err<Learning>, does_not_err<Auto>, does_not_err<Breakout>})
    ASSERT_TRUE(engine(space, model.constraints[0], seed));
  for (int i = 0; i < space.x.size(); ++i) {
    Gecode::rel(space, space.x[i], Gecode::IRT_EQ, planted[i]);
    ASSERT_FALSE(detail::fails(space)) << fmt::format("{} is lost", planted);
  }
}

TEST_F(LargeValues, WideDomainsKeepThePlantedSolution) {
  for (std::uint32_t seed = 0; seed < models_to_try(1200) && !HasFailure(); ++seed) try_wide_domains(seed);
}

TEST_F(LargeValues, CountingValuesEndsAtTheLargestInteger) {
  constexpr int largest = Gecode::Int::Limits::max;
  Scratch space;
  const Gecode::IntVarArgs x{{space, 0, 0}, {space, Gecode::IntSet({-1, largest})}};
  foothold::nvalues(space, x, Gecode::IRT_EQ, Gecode::IntVar(space, 1, 2));
  EXPECT_FALSE(detail::fails(space));
}

TEST_F(LargeValues, ASumThatMayPass64BitsIsRefused) {
  Scratch space;
  const Gecode::IntVarArgs x(space, 3, 0, 2'000'000'000);
  EXPECT_THROW(foothold::linear(space, {2'000'000'000, 2'000'000'001, 2'000'000'002}, x, Gecode::IRT_GQ, 1),
               Gecode::Int::OutOfLimits);
}

/// At the domain level each of these would take Gecode minutes or gigabytes. That it keeps the holes shows the level.
TEST_F(LargeValues, DomainConsistencyGivesWayToBoundsWhereItIsOutOfProportion) {
  using Post = void (*)(Scratch&, const Gecode::IntVarArgs&);
  const Post multiple = [](Scratch& space, const Gecode::IntVarArgs& x) {
    foothold::linear(space, {3, -2}, Gecode::IntVarArgs{x[0], x[2]}, Gecode::IRT_EQ, 0, Gecode::IPL_DOM);
  };
  const Post product = [](Scratch& space, const Gecode::IntVarArgs& x) {
    foothold::mult(space, x[0], x[1], x[2], Gecode::IPL_DOM);
  };
  for (const Post post : {multiple, product}) {
    for (const int most : {100, 300'000}) {
      Scratch space;
      const Gecode::IntVarArgs x(space, 3, 2, most);
      post(space, x);
      ASSERT_FALSE(detail::fails(space));
      EXPECT_EQ(x[2].in(13), most > 100);
    }
  }
  for (const int most : {100, 30'000}) {
    Scratch space;
    const Gecode::IntVarArgs x =
        Gecode::IntVarArgs(space, 90, 1, most) + Gecode::IntVarArgs(space, 2, Gecode::IntSet({1, 3}));
    foothold::distinct(space, x, Gecode::IPL_DOM);
    ASSERT_FALSE(detail::fails(space));
    EXPECT_EQ(x[0].in(3), most > 100);
  }
}

/// The loads' upper bounds add up to more than 32 bits.
TEST_F(LargeValues, FourFilesGoOnThreeDisksInEveryWay) {
  Scratch space;
  space.x = Gecode::IntVarArray(space, 4, 0, 2);
  foothold::binpacking(space, Gecode::IntVarArgs(space, 3, 0, 1'200'000'000), space.x,
                       Gecode::IntArgs::create(4, 300'000'000, 0));
  Gecode::branch(space, space.x, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_MIN());
  Gecode::DFS<Scratch> search(&space);
  int ways = 0;
  while (std::unique_ptr<Scratch>(search.next())) ++ways;
  EXPECT_EQ(ways, 3 * 3 * 3 * 3);
}

}  // namespace

}  // namespace foothold::test

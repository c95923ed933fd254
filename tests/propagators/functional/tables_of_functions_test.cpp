// What a function is propagated by once it has become a table, and what is counted of it.
#include <foothold/check_counter.hpp>
#include <foothold/predicate.hpp>

#include <numeric>

#include "fixture.hpp"
#include "functional/bc1999/ranks.hpp"
#include "functional/relation.hpp"

namespace foothold::test {
namespace {

const Parameters tables_at_once{{"function.list_waste", 0}, {"function.bitmap_waste", 0}, {"function.cube_side", 0}};

const detail::scan::Relation& relation_of(const Scratch& space) {
  return dynamic_cast<const detail::scan::Relation&>(last_rule(space));
}

TEST(TablesOfFunctions, MeetTheDefinitionOfEachLevel) {
  const PostingParameters while_posting(tables_at_once);
  int dense = 0;
  int listed = 0;
  for (unsigned seed = 0; seed < models_to_try(450); ++seed) {
    Dice dice(seed);
    const int arity = dice.between(3, 5);
    TinyModel model{random_domains(dice, arity, -3, arity == 3 ? 12 : 5), {}, {}};
    if (dice.one_in(3))
      model.domains[dice.between(0, arity - 1)] = random_domains(dice, 1, -9, arity == 3 ? 320 : 70).front();
    const int modulus = dice.one_in(2) ? dice.between(2, 9) : dice.between(30, 400);
    const auto holds = [modulus, most = dice.between(0, 3)](std::span<const int> x) {
      return std::abs(x.front() * x[1] + 7 * x[2] + x.back() * x.back()) % modulus <= most;
    };
    const bool is_negated = dice.one_in(4);
    const Gecode::IntPropLevel level = levels.at(seed % 3);
    std::vector<int> scope(arity);
    std::iota(scope.begin(), scope.end(), 0);
    model.constraints.push_back({"remainder", scope, holds, [=](Gecode::Home home, const Gecode::IntVarArgs& x) {
                                   const auto fails = [holds](std::span<const int> tuple) { return !holds(tuple); };
                                   is_negated ? predicate(home, x, fails, Gecode::BoolVar(home, 0, 0), level)
                                              : predicate(home, x, holds, level);
                                 }});
    ASSERT_TRUE(meets_definition(model, level, dice)) << "seed " << seed;
    if (const auto space = posted(model); !is_negated && !detail::fails(*space)) {
      dense += relation_of(*space).is_dense() ? 1 : 0;
      listed += relation_of(*space).has_list() ? 1 : 0;
    }
  }
  EXPECT_GT(dense, 0);
  EXPECT_GT(listed, 0);
}

TEST(TablesOfFunctions, RanksComeInRunsThatCrossWords) {
  const detail::scan::Values values({{0, 191}});
  const std::vector<Range> runs{{0, 0}, {2, 63}, {65, 128}, {130, 191}};
  for (const std::vector<Range>& given : {runs, {{0, 191}}, {{63, 64}, {127, 127}}}) {
    detail::scan::Ranks<3> ranks;
    for (const Range run : given) ranks.add(run.min, run.max);
    std::vector<Range> found;
    for (detail::scan::RankedRanges<3> run(ranks, values); run(); ++run) found.push_back({run.min(), run.max()});
    EXPECT_EQ(found, given);
  }
}

TEST(TablesOfFunctions, LeaveOffRunsThatHaveNotPrunedButNeverOneAfterAnAssignment) {
  const PostingParameters while_posting(tables_at_once);
  const auto revisions_at = [](Gecode::IntPropLevel level) {
    const CheckCounter counter;
    const auto space = space_of(3, 1, 60);
    predicate(
        *space, space->x, [](int a, int b, int c) { return (a + b + c) % 7 != 0; }, level);
    EXPECT_FALSE(detail::fails(*space));
    for (int hole = 0; hole < 3 * 50 * 50; ++hole) {
      const std::unique_ptr<Scratch> clone(static_cast<Scratch*>(space->clone()));
      Gecode::dom(*clone, clone->x[hole % 3], 1 + hole / 3 % 25, 60 - hole / 75 % 25);
      EXPECT_FALSE(detail::fails(*clone));
    }
    Gecode::rel(*space, space->x[0], Gecode::IRT_EQ, 1);
    Gecode::rel(*space, space->x[1], Gecode::IRT_EQ, 2);
    EXPECT_FALSE(detail::fails(*space));
    EXPECT_FALSE(space->x[2].in(11));
    return counter.revisions();
  };
  EXPECT_LT(3 * revisions_at(Gecode::IPL_DEF), revisions_at(Gecode::IPL_DOM));
}

struct Effort {
  unsigned long nodes;
  std::uint64_t checks, revisions;
  bool operator==(const Effort&) const = default;
};

Effort effort_of_ring(unsigned seed, Gecode::IntPropLevel level, bool caches_supports) {
  const PostingParameters while_posting(
      {{"function.tables", 0}, {"function.cached_supports", caches_supports ? 1 : 0}});
  const CheckCounter counter;
  Dice dice(seed);
  const auto space = space_of(5, 1, dice.between(12, 24));
  for (int i = 0; i < 5; ++i) {
    const auto holds = [k = dice.between(0, 12)](int a, int b, int c) { return (a * b + c) % 13 == k; };
    predicate(*space, {space->x[i], space->x[(i + 1) % 5], space->x[(i + 2) % 5]}, holds, level);
  }
  Gecode::branch(*space, space->x, Gecode::INT_VAR_AFC_SIZE_MAX(), Gecode::INT_VAL_MIN());
  detail::StockDfs<Scratch> engine(space.get(), {});
  while (std::unique_ptr<Scratch>(engine.next())) {
  }
  return {engine.statistics().node, counter.checks(), counter.revisions()};
}

TEST(Checks, AreFewerWithCachedSupportsInTheSameTree) {
  for (unsigned seed = 0; seed < models_to_try(20); ++seed) {
    for (const Gecode::IntPropLevel level : {Gecode::IPL_BND, Gecode::IPL_DOM}) {
      const Effort cached = effort_of_ring(seed, level, true);
      const Effort afresh = effort_of_ring(seed, level, false);
      EXPECT_EQ(cached.nodes, afresh.nodes) << "seed " << seed;
      EXPECT_EQ(cached.revisions, afresh.revisions) << "seed " << seed;
      EXPECT_LT(cached.checks, afresh.checks) << "seed " << seed;
    }
  }
}

TEST(Checks, AreTheSameWithEachInstructionSet) {
  detail::scan::InstructionSet& set = detail::scan::instruction_set();
  const Effort widest = effort_of_ring(1, Gecode::IPL_BND, true);
  const detail::scan::InstructionSet usual = std::exchange(set, detail::scan::InstructionSet::portable);
  EXPECT_EQ(effort_of_ring(1, Gecode::IPL_BND, true), widest);
  set = usual;
}

TEST(Checks, AreThoseThatTheChapterWouldMake) {  // Example 2.1
  const PostingParameters while_posting({{"function.tables", 0}});
  const CheckCounter counter;
  const auto space = space_of(2, 0, 2);
  predicate(
      *space, space->x, [](int x, int y) { return x + 1 - y == 0; }, Gecode::IPL_BND);
  ASSERT_FALSE(detail::fails(*space));
  // Lower x: (0, 0), (0, 1). Upper x: (2, 2), (2, 1), (2, 0), (1, 2). Lower y: (0, 0), (1, 0), (0, 1). Upper y has one.
  EXPECT_EQ(counter.checks(), 9U);
  EXPECT_EQ(counter.revisions(), 1U);
}

}  // namespace
}  // namespace foothold::test

// What each explained propagator prunes, and its reason. The oracle would pass without any of them.
#include <foothold/globals.hpp>
#include <foothold/mirrors.hpp>

#include <gtest/gtest.h>
#include <gecode/minimodel.hh>

#include <array>

#include "constraints/arithmetic/sums.hpp"
#include "constraints/extensional/regular.hpp"
#include "propagators/constraints/kernel.hpp"
#include "support/bare_store.hpp"

namespace foothold::test {
namespace {

using namespace Gecode;
using Domains = std::vector<Range>;

const Parameters no_backoff{{"lcg.longest_backoff", 0}};

BoolVar boolean(Home home, const IntVar& x) {
  const BoolVar b(home, 0, 1);
  foothold::channel(home, b, x);
  return b;
}

TupleSet tuples(const std::vector<std::vector<int>>& rows) {
  TupleSet set(static_cast<int>(rows[0].size()));
  for (const std::vector<int>& row : rows) set.add(IntArgs(row));
  set.finalize();
  return set;
}

TEST(LinearLe, BoundsATermByTheOthers) {
  Kernel k(Domains(3, {0, 9}), [](Home home, IntVarArgs x) {
    foothold::linear(home, IntArgs{1, 2, 1}, x, IRT_LQ, 12);
  });
  ASSERT_TRUE(k.assume("a>=3 b>=2"));
  EXPECT_EQ(k.why("c<=5"), "a>=3 b>=2");
}

TEST(LinearLe, SpendsSlackOnAWeakerReason) {
  Kernel k(Domains(3, {0, 9}), [](Home home, IntVarArgs x) {
    foothold::linear(home, IntArgs{1, 2, 1}, x, IRT_LQ, 12);
  });
  ASSERT_TRUE(k.assume("a>=1 b>=4"));
  EXPECT_EQ(k.why("c<=6"), "b>=3");
}

TEST(LinearLe, KeepsTheSlackOfALongSum) {
  Kernel k(Domains(8, {0, 9}), [](Home home, IntVarArgs x) { foothold::linear(home, x, IRT_LQ, 12); });
  ASSERT_TRUE(k.assume("a>=5 g>=6"));
  EXPECT_EQ(k.why("h<=1"), "a>=5 g>=6");
}

TEST(LinearNe, RemovesTheOneValueLeftToForbid) {
  Kernel k(Domains(3, {0, 9}), [](Home home, IntVarArgs x) { foothold::linear(home, x, IRT_NQ, 9); });
  ASSERT_TRUE(k.assume("a=1 b=3"));
  EXPECT_EQ(k.why("c!=5"), "a=1 b=3");
}

TEST(BinaryLinearEqDomain, PassesHolesOnOnceItsConditionHolds) {
  Kernel k({{0, 9}, {0, 9}, {0, 1}},
           [](Home home, IntVarArgs x) { foothold::rel(home, x[0], IRT_EQ, x[1], boolean(home, x[2])); });
  ASSERT_TRUE(k.assume("a!=4 c>=1"));
  EXPECT_EQ(k.why("b!=4"), "a!=4 c>=1");
}

TEST(LinearEq, GivesAMultipleOnlyTheValuesThatItCanHave) {
  BareStore store;
  const Var x = store.integer(0, 9);
  const Var y = store.integer(0, 900);
  store.encode(x, 10);
  detail::require_equal(store, store.always(), {{100, x}, {-1, y}}, 0);
  store.finish_building();
  ASSERT_NE(store.encoding(y), nullptr);
  EXPECT_EQ(store.encoding(y)->count(), 10);
  ASSERT_TRUE(store.assume({!store.equals(x, 4)}));
  EXPECT_TRUE(store.refuted(store.equals(y, 400)));
}

TEST(MaximumBounds, RaisesTheOnlyOperandThatCanReachTheResult) {
  Kernel k(Domains(3, {0, 9}), [](Home home, IntVarArgs x) { foothold::max(home, x[0], x[1], x[2]); });
  ASSERT_TRUE(k.assume("a<=3 c>=6"));
  EXPECT_EQ(k.why("b>=6"), "a<=5 c>=6");
  ASSERT_TRUE(k.assume("b<=7"));
  EXPECT_EQ(k.why("c<=7"), "a<=7 b<=7");
}

TEST(ProductBounds, DividesTheProductByAFactor) {
  Kernel k({{1, 9}, {1, 9}, {1, 81}}, [](Home home, IntVarArgs x) { foothold::mult(home, x[0], x[1], x[2]); });
  ASSERT_TRUE(k.assume("a>=4 c<=13"));
  EXPECT_EQ(k.why("b<=3"), "a>=4 c<=13");
}

TEST(AtMostOne, GivesAValueToOneVariable) {
  Kernel k(Domains(3, {0, 4}), [](Home home, IntVarArgs x) { foothold::distinct(home, x); });
  ASSERT_TRUE(k.assume("a=2"));
  EXPECT_EQ(k.why("c!=2"), "a=2");
}

TEST(AllDifferent, GivesEachValueOfAPermutationToSomeVariable) {
  Kernel k(Domains(4, {0, 3}), [](Home home, IntVarArgs x) { foothold::distinct(home, x); });
  ASSERT_TRUE(k.assume("a!=1 b!=1 c!=1"));
  EXPECT_EQ(k.why("d=1"), "a!=1 b!=1 c!=1");
}

TEST(AllDifferentBounds, PushesPastAHallInterval) {
  Kernel k(
      Domains(4, {0, 9}), [](Home home, IntVarArgs x) { foothold::distinct(home, x); }, no_backoff);
  ASSERT_TRUE(k.assume("d>=7 a<=1 b<=1"));
  EXPECT_EQ(k.why("c>=2"), "a<=1 b<=1");
}

TEST(AllDifferentDomain, RemovesTheValuesOfAHallSet) {
  Kernel k(Domains(4, {0, 4}), [](Home home, IntVarArgs x) { foothold::distinct(home, x, IPL_DOM); });
  ASSERT_TRUE(k.assume("d!=2 a!=0 a!=2 a!=4 b!=0 b!=2 b!=4"));
  EXPECT_EQ(k.why("c!=3"), "a!=0 a!=2 a!=4 b!=0 b!=2 b!=4");
}

TEST(ElementBounds, BoundsTheResultAndTheIndex) {
  Kernel k({{0, 999}, {0, 999}, {0, 999}, {0, 2}, {0, 999}},
           [](Home home, IntVarArgs x) { foothold::element(home, x.slice(0, 1, 3), x[3], x[4]); });
  ASSERT_TRUE(k.assume("a>=50 b>=70 d!=2"));
  EXPECT_EQ(k.why("e>=50"), "a>=50 b>=50 d!=2");
  ASSERT_TRUE(k.assume("e<=60"));
  EXPECT_EQ(k.why("d!=1"), "b>=61 e<=60");
}

TEST(ElementBounds, FindsANewSupportAndBlamesTheBoundsOfTheIndex) {
  Domains domains(6, {0, 999});
  domains.insert(domains.end(), {{0, 5}, {0, 999}});
  Kernel k(domains, [](Home home, IntVarArgs x) { foothold::element(home, x.slice(0, 1, 6), x[6], x[7]); });
  ASSERT_TRUE(k.assume("g>=2 g<=3 h<=80 c>=40"));
  EXPECT_FALSE(k.holds("h>=1"));
  ASSERT_TRUE(k.assume("d>=30"));
  EXPECT_EQ(k.why("h>=30"), "g>=2 g<=3 c>=30 d>=30");
  ASSERT_TRUE(k.assume("d>=90"));
  EXPECT_TRUE(k.holds("g=2 h>=40 c<=80"));
}

TEST(ElementDomain, RemovesAnEntryThatIsFixedToAValueWhichTheResultLacks) {
  for (const std::string decisions : {"e!=2 b=2", "b=2 e!=2"}) {
    Kernel k({{0, 4}, {0, 4}, {0, 4}, {0, 2}, {0, 4}},
             [](Home home, IntVarArgs x) { foothold::element(home, x.slice(0, 1, 3), x[3], x[4], IPL_DOM); });
    ASSERT_TRUE(k.assume(decisions));
    EXPECT_EQ(k.why("d!=1"), decisions);
  }
}

TEST(ElementDomain, RemovesAValueThatNoEntryOffers) {
  Kernel k({{0, 4}, {0, 4}, {0, 4}, {0, 2}, {0, 4}},
           [](Home home, IntVarArgs x) { foothold::element(home, x.slice(0, 1, 3), x[3], x[4], IPL_DOM); });
  ASSERT_TRUE(k.assume("a!=2 d!=1 c!=2"));
  EXPECT_EQ(k.why("e!=2"), "a!=2 d!=1 c!=2");
}

TEST(Lookup, LinksIndexAndResult) {
  Kernel k({{0, 3}, {0, 9}}, [](Home home, IntVarArgs x) { foothold::element(home, IntArgs{5, 1, 5, 9}, x[0], x[1]); });
  ASSERT_TRUE(k.assume("a!=0 a!=2"));
  EXPECT_EQ(k.why("b!=5"), "a!=0 a!=2");
}

TEST(BinaryTableAc, RemovesAValueWithoutSupport) {
  Kernel k(Domains(2, {0, 3}), [](Home home, IntVarArgs x) {
    foothold::extensional(home, x, tuples({{0, 0}, {1, 1}, {2, 1}, {2, 2}, {3, 3}, {0, 2}}));
  });
  ASSERT_TRUE(k.assume("a!=1 a!=2"));
  EXPECT_EQ(k.why("b!=1"), "a!=1 a!=2");
}

TEST(CompactTable, RemovesAValueWithoutSupport) {
  Kernel k(Domains(3, {0, 2}), [](Home home, IntVarArgs x) {
    foothold::extensional(home, x, tuples({{0, 0, 0}, {1, 0, 1}, {0, 1, 1}, {2, 2, 2}, {1, 1, 0}, {2, 1, 2}}));
  });
  ASSERT_TRUE(k.assume("a!=1 b!=1"));
  EXPECT_EQ(k.why("c!=1"), "a!=1 b!=1");
}

TEST(Regular, LooksAheadToTheEndOfTheWord) {
  Kernel k(Domains(4, {0, 2}),
           [](Home home, IntVarArgs x) { foothold::extensional(home, x, DFA(*REG(0) + *REG(1) + *REG(2))); });
  ASSERT_TRUE(k.assume("d!=2"));
  EXPECT_EQ(k.why("a!=2"), "d!=2");
}

TEST(Regular, ScoresAVeryLongWordByWhereItGetsStuck) {
  // It counts the ones up to 2,000, and accepts just 600.
  std::vector<DFA::Transition> steps;
  for (int ones = 0; ones < 2000; ++ones) steps.insert(steps.end(), {{ones, 0, ones}, {ones, 1, ones + 1}});
  steps.emplace_back(-1, 0, 0);
  std::array accepting{600, -1};
  const detail::RegularRule rule(DFA(0, steps.data(), accepting.data(), false));
  std::vector<int> word(1000);
  ASSERT_FALSE(rule.counts_changes(word.size()));
  EXPECT_EQ(rule.violation(word), 1);
  std::fill_n(word.begin(), 600, 1);
  EXPECT_EQ(rule.violation(word), 0);
  word[990] = 7;
  EXPECT_EQ(rule.violation(word), 11);
}

TEST(Parity, FixesTheLastVariable) {
  Kernel k(Domains(3, {0, 1}), [](Home home, IntVarArgs x) {
    foothold::rel(home, BOT_XOR, {boolean(home, x[0]), boolean(home, x[1]), boolean(home, x[2])}, 1);
  });
  ASSERT_TRUE(k.assume("a>=1 b<=0"));
  EXPECT_EQ(k.why("c<=0"), "a>=1 b<=0");
}

TEST(Count, ForbidsOneOccurrenceTooMany) {
  Kernel k(Domains(4, {0, 3}), [](Home home, IntVarArgs x) { foothold::count(home, x, 1, IRT_LQ, 2); });
  ASSERT_TRUE(k.assume("a=1 d=2 b=1"));
  EXPECT_EQ(k.why("c!=1"), "a=1 b=1");
}

TEST(Timetable, PushesATaskPastCompulsoryPartsWithAPointwiseReason) {
  Kernel k(Domains(3, {0, 20}), [](Home home, IntVarArgs x) {
    foothold::cumulative(home, 2, x, IntArgs{6, 6, 9}, IntArgs{1, 1, 1});
  });
  ASSERT_TRUE(k.assume("a<=1 b<=2"));
  EXPECT_EQ(k.why("c>=6"), "a<=5 b<=5");
}

TEST(Disjunctive, OrdersTwoTasksBeforeEitherHasACompulsoryPart) {
  Kernel k(Domains(2, {0, 20}), [](Home home, IntVarArgs x) { foothold::unary(home, x, IntArgs{5, 5}); });
  ASSERT_TRUE(k.assume("a>=3 a<=8 b>=4"));
  EXPECT_EQ(k.why("b>=8"), "a>=3 a<=8 b>=4");
}

TEST(CircuitPrevent, ForbidsTheArcThatWouldCloseAPath) {
  Kernel k(Domains(6, {0, 5}), [](Home home, IntVarArgs x) { foothold::circuit(home, x); });
  ASSERT_TRUE(k.assume("a=1 b=2"));
  EXPECT_EQ(k.why("c!=0"), "a=1 b=2");
}

TEST(CircuitComponents, FailsOnACut) {
  Kernel k(Domains(6, {0, 5}), [](Home home, IntVarArgs x) { foothold::circuit(home, x); },
           {{"lcg.longest_backoff", 0}, {"distinct.bounds", 0}});
  ASSERT_FALSE(k.assume("a<=2 b<=2 c<=2"));
  EXPECT_EQ(k.why_failed(), "a<=2 b<=2 c<=2");
}

TEST(CircuitComponents, TakesTheOnlyArcOutOfASet) {
  Kernel k(Domains(6, {0, 5}), [](Home home, IntVarArgs x) { foothold::circuit(home, x); },
           {{"lcg.longest_backoff", 0}, {"distinct.bounds", 0}});
  ASSERT_TRUE(k.assume("a<=2 b<=2 c<=3 d!=4 e!=5 f!=1 f!=2"));
  EXPECT_TRUE(k.holds("c=3"));
}

TEST(Subcircuit, KeepsAPathOpenWhileAnotherNodeMustBeVisited) {
  Kernel k(Domains(6, {0, 5}), [](Home home, IntVarArgs x) { foothold::subcircuit(home, 0, x); });
  ASSERT_TRUE(k.assume("a=1 e!=4"));
  EXPECT_EQ(k.why("b!=0"), "a=1 e!=4");
}

TEST(Subcircuit, SkipsTheNodesOfOtherComponents) {
  Kernel k(
      Domains(6, {0, 5}), [](Home home, IntVarArgs x) { foothold::subcircuit(home, 0, x); }, no_backoff);
  ASSERT_TRUE(k.assume("a<=2 b<=2 c<=2 a!=0"));
  EXPECT_TRUE(k.holds("d=3 e=4 f=5"));
}

TEST(EdgeFinder, PutsLastATaskThatDoesNotFitAmongOthers) {
  Kernel k(
      Domains(4, {0, 30}),
      [](Home home, IntVarArgs x) {
        foothold::unary(home, x, IntArgs{3, 3, 3, 4});
      },
      no_backoff);
  ASSERT_TRUE(k.assume("a<=8 b<=8 c<=8"));
  EXPECT_EQ(k.why("d>=9"), "a<=9 b<=9 c<=9");
}

TEST(EdgeFinder, AddsUpDetectablePrecedences) {
  Kernel k(
      Domains(3, {0, 40}),
      [](Home home, IntVarArgs x) {
        foothold::unary(home, x, IntArgs{11, 10, 5});
      },
      no_backoff);
  ASSERT_TRUE(k.assume("a<=14 b<=17 c>=14"));
  EXPECT_TRUE(k.holds("c>=21"));
}

TEST(EdgeFinder, DropsAnOptionalTaskThatWouldOverloadTheMachine) {
  Kernel k(
      {{0, 30}, {0, 30}, {0, 30}, {0, 30}, {0, 1}},
      [](Home home, IntVarArgs x) {
        foothold::unary(home, x.slice(0, 1, 4), IntArgs{3, 3, 3, 3}, BoolVarArgs(home, 3, 1, 1) + boolean(home, x[4]));
      },
      no_backoff);
  ASSERT_TRUE(k.assume("a<=8 b<=8 c<=8 d<=8"));
  EXPECT_EQ(k.why("e<=0"), "a<=8 b<=8 c<=8 d<=8");
}

TEST(TimetableEdgeFinder, DelaysATaskThoughNoneHasACompulsoryPart) {
  Kernel k(
      Domains(5, {0, 30}),
      [](Home home, IntVarArgs x) {
        foothold::cumulative(home, 2, x, IntArgs{3, 3, 3, 3, 5}, IntArgs{1, 1, 1, 1, 1});
      },
      no_backoff);
  ASSERT_TRUE(k.assume("a<=3 b<=3 c<=3 d<=3"));
  EXPECT_EQ(k.why("e>=6"), "a<=3 b<=3 c<=3 d<=3");
}

TEST(Timetable, LowersAUsageToWhatIsLeft) {
  Kernel k({{0, 20}, {0, 20}, {0, 3}}, [](Home home, IntVarArgs x) {
    foothold::cumulative(home, IntVar(home, 3, 3), x.slice(0, 1, 2), IntVarArgs(home, 2, 5, 5),
                         IntVarArgs{IntVar(home, 2, 2), x[2]});
  });
  ASSERT_TRUE(k.assume("a<=2 b<=2"));
  EXPECT_EQ(k.why("c<=1"), "a<=2 b<=2");
}

TEST(CardinalityFlow, KeepsOthersOutOfValuesThatAreFull) {
  Kernel k(
      Domains(6, {0, 3}),
      [](Home home, IntVarArgs x) {
        foothold::count(home, x, IntSet(0, 2), IntArgs{0, 1, 2, 3});
      },
      no_backoff);
  ASSERT_TRUE(k.assume("a<=1 b<=1 c<=1 d<=1"));
  EXPECT_EQ(k.why("e!=0"), "a<=1 b<=1 c<=1 d<=1");
}

TEST(Inverse, PassesHolesBetweenThePermutations) {
  Kernel k(Domains(8, {0, 3}), [](Home home, IntVarArgs x) { foothold::channel(home, x.slice(0, 1, 4), x.slice(4)); });
  ASSERT_TRUE(k.assume("b!=2"));
  EXPECT_EQ(k.why("g!=1"), "b!=2");
}

TEST(NoOverlap, SeparatesRectanglesThatShareColumns) {
  Kernel k(Domains(4, {0, 9}), [](Home home, IntVarArgs x) {
    foothold::nooverlap(home, x.slice(0, 1, 2), IntArgs{3, 3}, x.slice(2), IntArgs{4, 4});
  });
  ASSERT_TRUE(k.assume("a<=1 b<=1 c<=2"));
  EXPECT_EQ(k.why("d>=4"), "a<=2 b<=2 c<=3");
}

TEST(NoOverlap, WidensTheStripToWhatMustLieAcrossIt) {
  // Four squares of side 2 stand in one column, and none has a compulsory part across it.
  Kernel k(Domains(4, {0, 99}), [](Home home, IntVarArgs y) {
    const IntArgs sides = IntArgs::create(4, 2, 0);
    foothold::nooverlap(home, IntVarArgs(home, 4, 0, 0), sides, y, sides);
  });
  ASSERT_TRUE(k.assume("a<=5 b<=5 c<=5"));
  EXPECT_TRUE(k.holds("d>=6"));
}

TEST(BinPacking, KeepsAnItemOutOfAFullBin) {
  Kernel k({{0, 2}, {0, 2}, {0, 2}, {0, 6}, {0, 6}, {0, 6}}, [](Home home, IntVarArgs x) {
    foothold::binpacking(home, x.slice(3), x.slice(0, 1, 3), IntArgs{4, 3, 1});
  });
  ASSERT_TRUE(k.assume("a=1"));
  EXPECT_EQ(k.why("b!=1"), "a=1");
}

TEST(Lex, LooksPastEqualPrefixes) {
  Kernel k(Domains(4, {0, 9}),
           [](Home home, IntVarArgs x) { foothold::rel(home, x.slice(0, 1, 2), IRT_LQ, x.slice(2)); });
  ASSERT_TRUE(k.assume("b>=5 d<=4 a>=3"));
  EXPECT_EQ(k.why("c>=4"), "b>=5 d<=4 a>=3");
}

}  // namespace

}  // namespace foothold::test

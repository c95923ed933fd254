// That learning, nearness and counting do their work, on plans in plain Gecode.
#include <gtest/gtest.h>

#include "lp/simplex.hpp"
#include "search/incremental/plans.hpp"
#include "support/engines.hpp"

namespace foothold::test::what_if {
namespace {

TEST(IncrementalSolver, ReportsProgressAndStopsAtTheGap) {
  Shop shop(8, 8, 1);
  std::vector<Progress> events;
  Options options;
  options.gap = 0.3;
  options.on_progress = [&events](const Progress& event) { events.push_back(event); };
  IncrementalSolver<Shop> solver(&shop, options);
  const foothold::Answer<Shop> rough = solver.minimize({&Shop::cost});
  EXPECT_TRUE(rough.status == AnswerStatus::satisfiable && !rough.proved && solver.stopped());
  EXPECT_EQ(events.back().objective, rough.solution->cost().val());
  EXPECT_GE(events.back().bound, 0.7 * rough.solution->cost().val());

  solver.options().gap = 0;
  const foothold::Answer<Shop> best = solver.minimize({&Shop::cost});
  EXPECT_EQ(best.status, AnswerStatus::optimal);
  EXPECT_EQ(events.back().bound, best.solution->cost().val());
  for (const Progress& event : events) EXPECT_LE(event.bound, best.solution->cost().val());
}

TEST(IncrementalSolver, DoesNotProveTheSameTwice) {
  Shop shop(8, 8, 2);
  IncrementalSolver<Shop> solver(&shop);
  const int optimum = solver.minimize({&Shop::cost}).solution->cost().val();
  const std::uint64_t first = solver.report().ticks;
  solver.add("late", [](Shop& s) { Gecode::rel(s, s.x[0] >= 600); });
  EXPECT_GT(solver.minimize({&Shop::cost}).solution->cost().val(), optimum);
  solver.disable("late");
  EXPECT_EQ(solver.minimize({&Shop::cost}).solution->cost().val(), optimum);
  std::uint64_t again = 0;
  for (const RunReport::Part& part : solver.report().parts) again += part.name != "nearness" ? part.ticks : 0;
  EXPECT_LT(10 * again, first);
}

TEST(IncrementalSolver, RepeatsARunFromItsSeed) {
  const auto run = [] {
    Shop shop(7, 7, 3);
    IncrementalSolver<Shop> solver(&shop);
    Dice dice(1);
    std::vector<std::uint64_t> ticks;
    for (int i = 0; i < 4; ++i) {
      solver.add(std::to_string(i), shop.draw_wish(dice));
      solver.minimize({&Shop::cost});
      ticks.push_back(solver.report().ticks);
    }
    return ticks;
  };
  EXPECT_EQ(run(), run());
}

/// Where the cover is only just met, each shift that she loses takes one more change.
TEST(IncrementalSolver, ChangesLittleWhenANurseFallsIll) {
  Ward ward(12, 14);
  ward.post_all(10, {3, 2, 1});
  IncrementalSolver<Ward> solver(&ward);
  const std::unique_ptr<Ward> before = solver.solve().solution;
  EXPECT_EQ(solver.solve().solution->changes_from(*before), 0);
  for (int nurse = 0; nurse < 3; ++nurse) {
    const std::unique_ptr<Ward> last = solver.solve().solution;
    solver.add(std::to_string(nurse), [nurse](Ward& w) { w.give_leave(nurse, 4 * nurse, 4); });
    int lost = 0;
    for (const Gecode::IntVar& shift : last->row(nurse).slice(4 * nurse, 1, 4))
      lost += shift.val() != Ward::off ? 1 : 0;
    EXPECT_LE(solver.solve().solution->changes_from(*last), 3 * lost);
  }
}

class Shortage : public testing::Test {
 protected:
  Shortage() { options.stop = &stop; }
  void SetUp() override {
    if (!detail::Simplex::is_available()) GTEST_SKIP() << "built without CLP";
  }

  Ward ward{15, 14};
  /// 140 shifts are needed, and 135 can be worked.
  std::vector<NamedConstraint<Ward>> rules = named_rules(ward, 9, {5, 3, 2});
  Gecode::Search::FailStop stop{300'000};
  Options options;
};

TEST_F(Shortage, IsExplained) {
  const Explanation found = explain(&ward, rules, options);
  ASSERT_TRUE(found.feasible == false && found.minimal);
  int balance = 0;  // Each rule that is left out helps by so many shifts.
  int least_help = 5;
  for (std::size_t i = 0; i < rules.size(); ++i) {
    const int help = i < 15 ? 5 : std::array{5, 3, 2}.at((i - 15) % 3);
    std::ranges::count(found.core, rules[i].name) > 0 ? least_help = std::min(least_help, help) : balance += help;
  }
  EXPECT_LT(balance, 5);
  EXPECT_GE(balance + least_help, 5);
}

TEST_F(Shortage, IsRefutedByAutoWithOrWithoutAnObjective) {
  for (const NamedConstraint<Ward>& rule : rules) rule.post(ward);
  Auto<Ward> any(&ward, options);
  EXPECT_TRUE(any.next() == nullptr && !any.stopped());
  AutoBAB<Ward> best(&ward, options);
  EXPECT_TRUE(best.next() == nullptr && !best.stopped());
}

}  // namespace
}  // namespace foothold::test::what_if

// The parts of the CDCL engine, each on its own.
#include <gtest/gtest.h>

#include <vector>

#include "cdcl/clause_exchange.hpp"
#include "cdcl/learning_throttle.hpp"
#include "cdcl/luby_restarts.hpp"
#include "cdcl/mode_switcher.hpp"
#include "cdcl/vsids.hpp"
#include "support/bare_store.hpp"
#include "tree/clause_reducer.hpp"

namespace foothold::test {
namespace {

using namespace detail;

std::vector<int> run_lengths(LubyRestarts& restarts, int runs) {
  std::vector<int> lengths(runs);
  for (int& length : lengths) {
    for (; !restarts.is_due(); ++length) restarts.note_conflict();
    restarts.begin_run();
  }
  return lengths;
}

TEST(LubyRestarts, FollowLubysSequenceUnlessGivenAnother) {
  const Parameters parameters{{"cdcl.luby_unit", 10}};
  Options options;
  LubyRestarts luby({parameters}, options);
  EXPECT_EQ(run_lengths(luby, 8), (std::vector{10, 10, 20, 10, 10, 20, 40, 10}));
  options.restarts = [] { return Gecode::Search::Cutoff::constant(3); };
  LubyRestarts given({parameters}, options);
  EXPECT_EQ(run_lengths(given, 3), (std::vector{3, 3, 3}));
}

TEST(Vsids, PrefersRecentConflictsAndSkipsFixedVariables) {
  BareStore store;
  const Var old = store.integer(0, 1);
  const Var recent = store.integer(0, 1);
  Vsids vsids(store.variables(), 0.5);
  // Enough conflicts that the scores would overflow if they were not scaled down.
  for (int conflict = 0; conflict < 5000; ++conflict) {
    vsids.bump(conflict < 4998 ? old : recent);
    vsids.decay();
  }
  EXPECT_EQ(vsids.most_active_open(store), recent);
  ASSERT_TRUE(store.assume({is_true(recent)}));
  EXPECT_EQ(vsids.most_active_open(store), old);
  store.backtrack(0);
  vsids.restore(recent);
  EXPECT_EQ(vsids.most_active_open(store), recent);
}

/// Clauses `premise -> conclusions[i]`, of which it can be seen which are left.
struct Implications {
  explicit Implications(const Parameters& parameters, std::size_t memory_limit = 1 << 30)
      : store(parameters), reducer(store, memory_limit) {}

  Reason add(int lbd) { return reducer.add(Literals{conclusions.emplace_back(store.boolean()), !premise}, lbd); }
  std::vector<int> survivors() {
    EXPECT_TRUE(store.assume({premise}));
    std::vector<int> left;
    for (int i = 0; i < std::ssize(conclusions); ++i) {
      if (store.holds(conclusions[i])) left.push_back(i);
    }
    return left;
  }

  BareStore store;
  ClauseReducer reducer;
  Literal premise = store.boolean();
  Literals conclusions;
};

TEST(ClauseReducer, DeletesTheOlderHalfButSparesLowLbdAndRecentUse) {
  Implications clauses(Parameters{{"cdcl.first_clause_limit", 8}});
  clauses.add(1);
  const Reason used = clauses.add(7);
  for (int i = 2; i < 8; ++i) clauses.add(7);
  clauses.reducer.note_use(used);
  EXPECT_EQ(clauses.store.clauses().droppable(), 8);
  clauses.add(7);
  EXPECT_EQ(clauses.survivors(), (std::vector{0, 1, 6, 7, 8}));
}

TEST(ClauseReducer, SparesTheMiddleTierOnlyWhileItIsInUse) {
  const auto keeps_the_oldest = [](double age) {
    Implications clauses(Parameters{{"cdcl.first_clause_limit", 8}, {"cdcl.middle_tier_age", age}});
    clauses.add(6);
    for (int i = 0; i < 8; ++i) clauses.add(7);
    return clauses.survivors().front() == 0;
  };
  EXPECT_TRUE(keeps_the_oldest(100));
  EXPECT_FALSE(keeps_the_oldest(3));
}

TEST(ClauseReducer, MovesAClauseToTheMiddleTierWhenItSpansFewLevels) {
  for (const bool recounts : {false, true}) {
    Implications clauses(Parameters{{"cdcl.first_clause_limit", 8}});
    const Reason oldest = clauses.add(9);
    ASSERT_TRUE(clauses.store.assume({clauses.premise}));
    if (recounts) clauses.reducer.recount_lbd(oldest);
    clauses.store.backtrack(0);
    for (int i = 0; i < 8; ++i) clauses.add(7);
    EXPECT_EQ(clauses.survivors().front() == 0, recounts);
  }
}

TEST(ClauseReducer, KeepsMoreClausesWhileWatchingThemCostsLittle) {
  const auto kept = [](Ticks other_work) {
    Implications clauses(Parameters{{"cdcl.first_clause_limit", 500}});
    int most = 0;
    for (int i = 0; i < 5000; ++i) {
      clauses.add(7);
      most = std::max(most, clauses.store.clauses().droppable());
      if (i % 100 != 0) continue;
      clauses.store.count_work(other_work);
      // A bound that has not moved has all its watches looked at, and tells nothing.
      for (int again = 0; again < 20; ++again)
        clauses.store.clauses().propagate(clauses.store, {clauses.premise, 1, 0, 0, {}});
    }
    return most;
  };
  EXPECT_GT(kept(1'000'000), kept(0) + 500);
}

TEST(ClauseReducer, KeepsToTheMemoryLimit) {
  Implications clauses({}, 3000);
  for (int i = 0; i < 1000; ++i) {
    clauses.add(2);
    ASSERT_LE(clauses.store.clauses().bytes(), 3000);
  }
  EXPECT_EQ(clauses.survivors().back(), 999);
}

struct InputOrder {
  Parameters parameters{{"cdcl.trial_length", 10}};
  CdclParameters tuning{parameters};
  std::vector<Branching> branchings{{.variables = {}, .var_order = VarOrder::input}};
};

TEST(ModeSwitcher, SharesTicksAsAskedUnlessLearningDoesNotPay) {
  const InputOrder setting;
  EXPECT_FALSE(ModeSwitcher(setting.tuning, setting.branchings, false).turn_is_over(1'000'000'000));
  const auto share_of_vsids = [&setting](double asked, bool learning_pays, Ticks step) {
    const Parameters parameters{{"cdcl.vsids_share", asked}};
    const CdclParameters tuning{parameters};
    ModeSwitcher modes(tuning, setting.branchings, true);
    constexpr int steps = 100'000;
    int by_vsids = 0;
    for (Ticks now = step; now <= step * steps; now += step) {
      if (modes.turn_is_over(now)) modes.begin_turn(now, learning_pays);
      by_vsids += modes.is_programmed() ? 0 : 1;
    }
    return static_cast<double>(by_vsids) / steps;
  };
  EXPECT_NEAR(share_of_vsids(1, true, 10), 0.5, 0.07);
  EXPECT_NEAR(share_of_vsids(4, true, 10), 0.8, 0.05);
  // In a long run, the model's order loses most of its share, unless VSIDS has no clauses to live on.
  EXPECT_NEAR(share_of_vsids(1, true, 1000), 0.72, 0.07);
  EXPECT_NEAR(share_of_vsids(1, false, 1000), 0.2, 0.05);
}

TEST(ModeSwitcher, TakesTimeFromTheModelsOrderUnlessItFindsBetterSolutions) {
  const InputOrder setting;
  for (const bool gains : {false, true}) {
    ModeSwitcher modes(setting.tuning, setting.branchings, true);
    modes.note_best();
    constexpr int steps = 100'000;
    int programmed = 0;
    for (Ticks now = 1000; now <= Ticks{1000} * steps; now += 1000) {
      if (modes.turn_is_over(now)) modes.begin_turn(now, true);
      programmed += modes.is_programmed() ? 1 : 0;
      if (gains && modes.is_programmed()) modes.note_solution();
    }
    EXPECT_NEAR(static_cast<double>(programmed) / steps, gains ? 0.5 : 0.13, 0.07);
  }
}

TEST(LearningThrottle, PausesEverLongerWhileClausesSpanAllLevels) {
  const InputOrder setting;
  const ModeSwitcher modes(setting.tuning, setting.branchings, false);
  LearningThrottle throttle(setting.tuning, modes);
  BareStore store;
  ASSERT_TRUE(store.assume(Literals(10, store.always())));
  const auto pause_after_trial = [&](int lbd) {
    for (int i = 0; i < 10; ++i) throttle.note_clause(lbd, store);
    int conflicts = 0;
    for (; throttle.is_paused(); ++conflicts) throttle.shorten_pause(1);
    return conflicts;
  };
  EXPECT_EQ(pause_after_trial(7), 0);
  EXPECT_EQ(pause_after_trial(9), 20);
  EXPECT_EQ(pause_after_trial(9), 80);
  EXPECT_EQ(pause_after_trial(3), 0);
  EXPECT_EQ(pause_after_trial(9), 20);
}

TEST(ClauseExchange, PassesOnOnlyClausesOfLowLbd) {
  struct NoSearch final : SearchControl {
    void report_tell(bool consistent) override { EXPECT_TRUE(consistent); }
    void open_level(Literal /*decision*/) override { ADD_FAILURE(); }
    void finish_level(int /*level*/) override { ADD_FAILURE(); }
    void restart() override { ADD_FAILURE(); }
    bool search_subtree() override {
      ADD_FAILURE();
      return false;
    }
    [[nodiscard]] Ticks ticks() const override { return 0; }
    [[nodiscard]] std::uint64_t conflicts() const override { return 0; }
  } search;
  BareStore store;
  const Var x = store.integer(-9, 9);
  const Var y = store.integer(-9, 9);
  ClauseReducer reducer(store, 1 << 20);
  ClauseExchange sender(store, reducer);
  ClauseExchange receiver(store, reducer);
  sender.offer(Literals{at_most(x, -2), at_least(y, 4)}, 2);
  sender.offer(Literals{at_most(x, -2), at_least(y, 6)}, 9);
  sender.offer(Literals{at_most(y, 8)}, 1);
  receiver.accept(sender.take_exports());
  while (receiver.step(search)) continue;
  EXPECT_EQ(store.max(y), 8);
  ASSERT_TRUE(store.assume({at_least(x, -1)}));
  EXPECT_EQ(store.min(y), 4);
}

}  // namespace
}  // namespace foothold::test

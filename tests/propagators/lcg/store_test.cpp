// The trail, and how the store runs propagators.
#include <gtest/gtest.h>

#include <string>

#include "support/bare_store.hpp"

namespace foothold::test {
namespace {

using detail::ExplainedPropagator;
using detail::Store;

/// x < y, explained lazily. It writes its name in a log at each run.
class LessThan final : public ExplainedPropagator {
 public:
  LessThan(Store& store, Var x, Var y, Priority priority = Priority::cheap, std::string* log = nullptr, char name = ' ')
      : ExplainedPropagator(priority), x_(x), y_(y), log_(log), name_(name) {
    store.wake_on_min(x, store.always());
  }
  bool propagate(Store& store) override {
    if (log_ != nullptr) *log_ += name_;
    return store.tell(at_least(y_, store.min(x_) + 1), store.lazily(0));
  }
  void explain(const Store& /*store*/, const ExplanationRequest& request, Literals& reason) override {
    reason.push_back(at_least(x_, request.needed - 1));
  }

 private:
  Var x_;
  Var y_;
  std::string* log_;
  char name_;
};

TEST(Trail, KnowsEachBoundAtEachTime) {
  BareStore store;
  const Var x = store.integer(0, 9);
  ASSERT_TRUE(store.assume({at_least(x, 3), at_most(x, 8), at_least(x, 6)}));
  EXPECT_EQ(store.position_of(at_least(x, 0)), detail::at_root);
  EXPECT_EQ(store.position_of(at_least(x, 2)), store.level_start(1));
  EXPECT_EQ(store.position_of(at_least(x, 4)), store.level_start(3));
  EXPECT_EQ(store.min_at(x, store.level_start(3)), 3);
  EXPECT_EQ(store.max_at(x, store.level_start(2)), 9);
}

TEST(Trail, KnowsABoundThatHasCrept) {
  BareStore store;
  const Var x = store.integer(0, 1000);
  const auto creep_to = [&](int last, int step) {
    for (int bound = store.min(x) + step; bound <= last; bound += step) ASSERT_TRUE(store.assume({at_least(x, bound)}));
  };
  const auto expect_history = [&] {
    for (int level = 1; level <= store.level(); ++level) {
      const int before = level == 1 ? 0 : store.decision(level - 1).bound;
      EXPECT_EQ(store.min_at(x, store.level_start(level)), before);
      for (int bound = before + 1; bound <= store.decision(level).bound; ++bound)
        EXPECT_EQ(store.position_of(at_least(x, bound)), store.level_start(level));
    }
  };
  creep_to(200, 2);
  expect_history();
  creep_to(400, 3);
  expect_history();
  store.backtrack(10);
  creep_to(300, 1);
  expect_history();
}

TEST(Trail, BacktrackingRestoresBoundsAndCells) {
  BareStore store;
  const Var x = store.integer(0, 9);
  std::int64_t cell = 0;
  for (const int bound : {2, 5, 7}) {
    ASSERT_TRUE(store.assume({at_least(x, bound)}));
    store.assign(cell, -bound);
  }
  store.backtrack(1);
  EXPECT_EQ(store.min(x), 2);
  EXPECT_EQ(cell, -2);
  store.backtrack(0);
  EXPECT_EQ(store.min(x), 0);
  EXPECT_EQ(cell, 0);
}

TEST(Store, AsksALazyReasonOnlyForWhatIsNeeded) {
  BareStore store;
  const Var x = store.integer(0, 9);
  const Var y = store.integer(0, 9);
  store.add_propagator<LessThan>(x, y);
  ASSERT_TRUE(store.assume({at_least(x, 7)}));
  EXPECT_EQ(store.min(y), 8);
  EXPECT_EQ(store.reason_for(at_least(y, 4)), Literals{at_least(x, 3)});

  store.backtrack(0);
  ASSERT_FALSE(store.assume({at_most(y, 4), at_least(x, 8)}));
  EXPECT_EQ(store.conflict(), as_set({at_least(x, 4), at_most(y, 4)}));
}

TEST(Store, RunsCheapPropagatorsFirstAndOnlyThoseThatAreConcerned) {
  BareStore store;
  const Var x = store.integer(0, 9);
  std::string log;
  using enum ExplainedPropagator::Priority;
  store.add_propagator<LessThan>(x, store.integer(0, 10), costly, &log, 'c');
  store.add_propagator<LessThan>(x, store.integer(0, 10), cheap, &log, 'a');
  store.add_propagator<LessThan>(x, store.integer(0, 10), medium, &log, 'b');
  ASSERT_TRUE(store.propagate());
  EXPECT_EQ(std::exchange(log, ""), "abc");
  ASSERT_TRUE(store.assume({at_most(x, 8)}));
  EXPECT_EQ(log, "");
  ASSERT_TRUE(store.assume({at_least(x, 2)}));
  EXPECT_EQ(log, "abc");
}

TEST(Store, StopsShortOfAFixpointThatBoundsCreepTowards) {
  BareStore store(Parameters{{"lcg.creep_limit", 100}});
  const Var x = store.integer(0, 1'000'000);
  const Var y = store.integer(0, 1'000'000);
  store.add_propagator<LessThan>(x, y);
  store.add_propagator<LessThan>(y, x);
  EXPECT_TRUE(store.propagate());
  EXPECT_GE(store.min(x), 100);
  EXPECT_LT(store.min(x), 200);
}

TEST(Backoff, SkipsMoreWhileNothingIsFound) {
  BareStore store;
  detail::Backoff backoff(store);
  const auto runs_in_100 = [&backoff](bool finds) {
    int runs = 0;
    for (int i = 0; i < 100; ++i) {
      if (!backoff.due()) continue;
      ++runs;
      backoff.found(finds);
    }
    return runs;
  };
  EXPECT_EQ(runs_in_100(true), 100);
  EXPECT_LT(runs_in_100(false), 20);
  EXPECT_GT(runs_in_100(true), 80);
}

}  // namespace
}  // namespace foothold::test

// Functions that take long, and scans that do not pay. These tests count calls, and never measure time.
#include <gtest/gtest.h>

#include <mutex>
#include <set>
#include <thread>

#include "propagators/calls/sheet.hpp"
#include "support/tiny_model.hpp"

namespace foothold::test {
namespace {

/// The waiting time in a line of eight buffers. It stops its engine after so many calls.
class Simulation : public Gecode::Search::Stop {
 public:
  explicit Simulation(std::size_t limit) : limit_(limit) {}

  static int waiting(std::span<const int> buffers) {
    double sum = 0;
    for (int i = 0; i < 8; ++i) sum += (100 + 37 * (i * 5 % 8)) / (buffers[i] + 0.3 * buffers[(i + 1) % 8]);
    return static_cast<int>(sum);
  }
  int operator()(std::span<const int> buffers) {
    std::this_thread::sleep_for(std::chrono::microseconds(300));
    const std::lock_guard lock(mutex_);
    ++calls_;
    asked_.emplace(buffers.begin(), buffers.end());
    return waiting(buffers);
  }
  bool stop(const Gecode::Search::Statistics& /*statistics*/, const Gecode::Search::Options& /*options*/) override {
    return calls_ >= limit_;
  }

  [[nodiscard]] std::size_t calls() const { return calls_; }
  [[nodiscard]] std::size_t repeats() const { return calls_ - asked_.size(); }

 private:
  std::size_t limit_;
  std::mutex mutex_;
  std::atomic<std::size_t> calls_ = 0;
  std::set<Tuple> asked_;
};

struct Line : Sheet {
  Line() : Sheet(8, 1, 10) {
    Gecode::linear(*this, x, Gecode::IRT_LQ, 40);
    branch();
  }
};

TEST(SlowFunction, IsMinimisedInFewCallsAndNeverAskedTwice) {
  for (const int threads : {1, 2}) {
    Simulation simulation(1000);
    Line line;
    function(
        line, line.x, [&simulation](std::span<const int> buffers) { return simulation(buffers); }, line.y);
    Options options;
    options.stop = &simulation;
    options.threads = threads;
    // Without readers `Sheet` declares its order, which would be followed for most of these calls.
    options.free_search = detail::native::reader_table().empty();
    std::optional<int> cost;
    {
      AutoBAB<Sheet> engine(&line, options);
      cost = final_cost(engine);
    }
    EXPECT_LE(cost.value_or(1000), 274);  // within 1% of the optimum
    EXPECT_EQ(simulation.repeats(), 0U);
    if (threads == 1) {
      EXPECT_LE(simulation.calls(), 1010U);
    }
  }
}

TEST(SlowPredicate, IsCalledOnlyAFewTimesAtTheRoot) {
  Simulation simulation(0);
  Line line;
  predicate(line, line.x, [&simulation](std::span<const int> buffers) { return simulation(buffers) < 300; });
  EXPECT_EQ(line.status(), Gecode::SS_BRANCH);
  EXPECT_LE(simulation.calls(), 4U);
}

TEST(SlowPredicate, SeesTheStopObjectWithinAScanAtEveryLevel) {
  for (const Gecode::IntPropLevel level : {Gecode::IPL_DEF, Gecode::IPL_BND, Gecode::IPL_DOM}) {
    Simulation simulation(50);
    Line line;
    Gecode::dom(line, line.y, 1000, 5000);
    const auto holds = [&simulation](std::span<const int> v) { return simulation(v) + v[8] == 0; };
    predicate(line, line.x + line.y, holds, level);
    Options options;
    options.stop = &simulation;
    Auto<Sheet> engine(&line, options);
    EXPECT_FALSE(std::unique_ptr<Sheet>(engine.next()));
    EXPECT_TRUE(engine.stopped());
    EXPECT_LE(simulation.calls(), 70U);
  }
}

TEST(Predicate, GetsAValueForAResultThatNoBrancherHas) {
  Line line;
  Gecode::dom(line, line.y, 0, 20'000'000);
  predicate(line, line.x + line.y, [](std::span<const int> v) { return Simulation::waiting(v) == v[8]; });
  const std::unique_ptr<Sheet> solution(Auto<Sheet>(&line).next());
  ASSERT_TRUE(solution && solution->y.assigned());
  Tuple buffers;
  for (const Gecode::IntVar& each : solution->x) buffers.push_back(each.val());
  EXPECT_EQ(solution->y.val(), Simulation::waiting(buffers));
}

/// Every value has a support, but a scan from the top passes most of the box before it finds one.
TEST(Predicate, LeavesOffScansThatPruneNothing) {
  const auto calls_at = [](Gecode::IntPropLevel level) {
    const PostingParameters no_tables(
        {{"function.bitmap_bytes", 0}, {"function.listed_rows", 0}, {"function.budget", 1 << 18}});
    std::int64_t calls = 0;
    const auto holds = [&calls](std::span<const int> v) { return ++calls, v[0] + v[1] + v[2] + v[3] + v[4] == 5; };
    Sheet sheet(10, 0, 3);
    predicate(sheet, sheet.x, holds, level);
    EXPECT_NE(sheet.status(), Gecode::SS_FAILED);
    return calls;
  };
  EXPECT_LT(3 * calls_at(Gecode::IPL_DEF), calls_at(Gecode::IPL_BND));
}

}  // namespace
}  // namespace foothold::test

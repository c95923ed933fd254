// How the engines on one thread share its time, and what they hand to other threads.
#include "parallel/scheduler.hpp"

#include <foothold/foothold.hpp>

#include <gtest/gtest.h>

#include "support/puzzles.hpp"

namespace foothold::test {
namespace {

using detail::Goal;
using detail::InterleavedScheduler;
using detail::Job;

/// A scheduler on a puzzle, with short turns.
struct SharedThread {
  SharedThread(std::unique_ptr<Puzzle> given, Goal goal)
      : puzzle(std::move(given)),
        scheduler(
            {}, goal, counts, nullptr, [] { return false; },
            [this](const detail::Subproblem& box) { return clone_within(detail::Model(*puzzle), *puzzle, box); }, 100) {
    (void)puzzle->status();
  }

  void run(int turns) {
    while (turns > 0) {
      const InterleavedScheduler::Turn turn = scheduler.run_turn();
      turn.solution ? scheduler.constrain(*turn.solution) : void(--turns);
    }
  }

  std::unique_ptr<Puzzle> puzzle;
  Gecode::Search::Statistics counts;
  InterleavedScheduler scheduler;
};

/// Counts its steps. Every so many it lowers the objective by `gain`, unless that is 0.
class Plodder final : public detail::EngineBase {
 public:
  Plodder(Gecode::Space* root, const Options& options, int gain, int& steps)
      : EngineBase(root, options, Goal::better_solutions), gain_(gain), steps_(steps) {}

 private:
  void start() override {}
  detail::SpacePtr search() override {
    while (!should_stop()) {
      ++counts().propagate;
      if (++steps_ % 50 != 0 || gain_ == 0) continue;
      std::unique_ptr<Puzzle> solution(static_cast<Puzzle*>(root().clone()));
      Gecode::rel(*solution, solution->x[0], Gecode::IRT_EQ, solution->x[0].max() + 1 - gain_);
      (void)solution->status();
      return detail::SpacePtr(solution.release());
    }
    return nullptr;
  }

  int gain_;
  int& steps_;
};

/// The steps that each job makes on one thread, as a plodder with the gain that stands beside it.
std::vector<int> steps_of(const std::vector<std::pair<Job, int>>& jobs) {
  auto puzzle = std::make_unique<Puzzle>(1, 0, 1'000'000);
  foothold::branch(*puzzle, puzzle->x);
  foothold::minimize(*puzzle, puzzle->x[0]);
  SharedThread thread(std::move(puzzle), Goal::better_solutions);
  std::vector<int> steps(jobs.size());
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    Job job = jobs[i].first;
    job.make = [&, i](Gecode::Space* root, const Options& options, Goal /*goal*/) {
      return new Plodder(root, options, jobs[i].second, steps[i]);
    };
    thread.scheduler.add({job, true, {}, nullptr, 0});
  }
  thread.run(300);
  return steps;
}

TEST(Scheduler, GivesMoreTimeToTheEngineThatGainsTheFastest) {
  const Job plain{.make = {}, .share = 5};
  const std::vector<int> even = steps_of({{plain, 1}, {plain, 20}, {plain, 0}});
  EXPECT_NEAR(even[1], even[2], 200);
  const Job rewarded{.make = {}, .share = 5, .is_rewarded = true};
  const std::vector<int> steps = steps_of({{rewarded, 1}, {rewarded, 20}, {rewarded, 0}});
  EXPECT_GT(steps[1], 5 * steps[0]);
  EXPECT_GT(steps[0], steps[2]);
  EXPECT_GT(steps[2], 500);
}

TEST(Scheduler, HoldsBackAnEngineThatNeedsASolution) {
  const Job waiting{.make = {}, .waits_for_solution = true};
  EXPECT_EQ(steps_of({{Job{}, 0}, {waiting, 0}})[1], 0);
  const std::vector<int> steps = steps_of({{Job{}, 1}, {waiting, 0}});
  EXPECT_NEAR(steps[0], steps[1], 300);
}

TEST(Scheduler, SendsConflictWeightsAlongWithAPart) {
  SharedThread giver(queens(10), Goal::all_solutions);
  giver.scheduler.add({Job{detail::make_dynamic}, false, {}, nullptr, 0});
  while (giver.counts.fail < 100) (void)giver.scheduler.run_turn();
  std::optional<detail::Part> part;
  while (!(part = giver.scheduler.split_off())) (void)giver.scheduler.run_turn();
  ASSERT_EQ(part->weights.size(), 10);
  EXPECT_LT(std::ranges::min(part->weights), std::ranges::max(part->weights));

  const detail::EngineBase* engine = nullptr;
  std::vector<double> first_weights;
  Gecode::Search::Statistics counts;
  const auto look_and_stop = [&] {
    first_weights = engine->conflict_weights();
    return true;
  };
  InterleavedScheduler taker(
      {}, Goal::all_solutions, counts, nullptr, look_and_stop,
      [&](const detail::Subproblem& box) {
        EXPECT_EQ(box, part->box);
        return detail::SpacePtr(giver.puzzle->clone());
      },
      100);
  const auto make = [&engine](Gecode::Space* root, const Options& options, Goal goal) {
    detail::EngineBase* made = detail::make_dynamic(root, options, goal);
    engine = made;
    return made;
  };
  taker.add({Job{make}, false, detail::part_from(words_of(*part)), nullptr, 0});
  (void)taker.run_turn();
  EXPECT_EQ(first_weights, part->weights);
}

}  // namespace
}  // namespace foothold::test

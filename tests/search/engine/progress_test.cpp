// What a run says of itself, and what a user may tell it.
#include <foothold/foothold.hpp>

#include <gtest/gtest.h>

#include <numeric>
#include <sstream>
#include <thread>

#include "engine/allocator.hpp"
#include "search/parallel/delayed_ranks.hpp"
#include "support/puzzles.hpp"

namespace foothold::test {
namespace {

std::unique_ptr<Puzzle> named_ruler(int marks) {
  auto ruler = golomb(marks);
  minimize(*ruler, ruler->x[marks - 1]);
  return ruler;
}

std::uint64_t total_of(const RunReport& report, const std::string& counter) {
  std::uint64_t total = 0;
  for (const RunReport::Part& part : report.parts)
    total += part.counters.contains(counter) ? part.counters.at(counter) : 0;
  return total;
}

/// Solves a ruler, and holds the events and the report against what the engine has returned.
void expect_true_account(Options options) {
  std::vector<Progress> events;
  options.on_progress = [&events, caller = std::this_thread::get_id()](const Progress& event) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    events.push_back(event);
  };
  AutoBAB<Puzzle> engine(named_ruler(8).get(), options);
  const std::vector<std::vector<int>> rulers = all_values(engine);
  if (options.ranks && options.ranks->rank() > 0) return;

  std::vector<double> lengths;
  std::map<std::string, std::uint64_t> finders;
  std::optional<double> bound;
  for (const Progress& event : events) {
    EXPECT_TRUE(event.kind == Progress::Kind::bound ? event.bound > bound : event.bound >= bound);
    bound = event.bound;
    if (event.kind != Progress::Kind::solution) continue;
    lengths.push_back(event.objective.value_or(-1));
    ++finders[event.source];
  }
  ASSERT_EQ(lengths.size(), rulers.size());
  for (std::size_t i = 0; i < rulers.size(); ++i) EXPECT_EQ(lengths[i], rulers[i].back());
  EXPECT_EQ(bound, 34);
  EXPECT_TRUE(std::ranges::is_sorted(events, {}, &Progress::seconds));

  const RunReport report = engine.report();
  double shares = 0;
  for (const RunReport::Part& part : report.parts) {
    EXPECT_EQ(part.solutions, finders[part.name]) << part.name;
    shares += part.share;
  }
  EXPECT_NEAR(shares, 1, 1e-9);
  EXPECT_GT(report.parts.size(), 2);
  EXPECT_EQ(total_of(report, "nodes"), engine.statistics().node);
  EXPECT_EQ(total_of(report, "failures"), engine.statistics().fail);
}

TEST(Progress, TellsOfEachSolutionAndBoundAndWhoGainedIt) {
  Options options;
  options.parameters = {{"parallel.turn_ticks", 5000}};
  expect_true_account(options);
  options.threads = 3;
  expect_true_account(options);
  options.threads = 1;
  DelayedRanks(2, 0).run(options, [](const Options& own) { return expect_true_account(own), 0; });
}

TEST(Progress, LeavesTheSearchAsItIs) {
  const auto run = [](const std::function<void(const Progress&)>& on_progress) {
    Options options;
    options.seed = 5;
    options.on_progress = on_progress;
    AutoBAB<Puzzle> engine(named_ruler(8).get(), options);
    const auto rulers = all_values(engine);
    return std::tuple(rulers, engine.statistics().node, engine.report().ticks);
  };
  std::ostringstream log;
  EXPECT_EQ(run(log_to(log)), run(nullptr));
  EXPECT_TRUE(log.str().starts_with("#")) << log.str();
  EXPECT_NE(log.str().find("best: 34           bound: 34 "), std::string::npos) << log.str();
}

TEST(Progress, BeatsOnceASecond) {
  struct Sleeper final : Gecode::Search::Stop {
    bool stop(const Gecode::Search::Statistics& /*counts*/, const Gecode::Search::Options& /*options*/) override {
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
      return !beats.empty();
    }
    std::vector<Progress> beats;
  } sleeper;
  Options options;
  options.stop = &sleeper;
  options.on_progress = [&sleeper](const Progress& event) { sleeper.beats.push_back(event); };
  EXPECT_TRUE(all_values(ChronologicalBacktracking<Puzzle>(queens(30, Style::ordered).get(), options)).empty());
  ASSERT_EQ(sleeper.beats.size(), 1);
  EXPECT_EQ(sleeper.beats[0].kind, Progress::Kind::heartbeat);
  EXPECT_EQ(sleeper.beats[0].source, "chronological");
  EXPECT_GE(sleeper.beats[0].seconds, 1);
}

TEST(Report, PrintsARowForEachPart) {
  const RunReport report{{{"learning", 0.75, 300, 1.5, 2, 7, {{"failures", 4}, {"nodes", 9}}}}, 400};
  std::ostringstream text;
  text << report;
  EXPECT_EQ(text.str(),
            "part              share  seconds        ticks solutions  bounds  counters\n"
            "learning          75.0%     1.50          300         2       7  4 failures, 9 nodes\n");
}

/// A plain Gecode model: a permutation, and its weighted sum. Any `fixed` values are those of the first variables.
std::unique_ptr<Puzzle> weighted_order(const std::vector<int>& fixed = {}) {
  constexpr int size = 40;
  auto puzzle = std::make_unique<Puzzle>(size + 1, 0, 100'000);
  const Gecode::IntVarArgs x = puzzle->x.slice(0, 1, size);
  Gecode::dom(*puzzle, x, 0, size - 1);
  Gecode::distinct(*puzzle, x);
  Gecode::linear(*puzzle, Gecode::IntArgs::create(size, 1), x, Gecode::IRT_EQ, puzzle->x[size]);
  for (int i = 0; i < std::ssize(fixed); ++i) Gecode::rel(*puzzle, x[i], Gecode::IRT_EQ, fixed[i]);
  Gecode::branch(*puzzle, x, Gecode::INT_VAR_AFC_MAX(), Gecode::INT_VAL_MIN());
  (void)puzzle->status();
  return puzzle;
}

/// The best order is the descending one. This has its last two values the wrong way round.
std::vector<int> second_best() {
  std::vector<int> values(40);
  std::iota(values.rbegin(), values.rend(), 0);
  std::swap(values[38], values[39]);
  return values;
}

TEST(Suggest, BranchAndBoundGoesOnFromASolutionOfAPlainModel) {
  if (inspect(weighted_order().get()).find("black box") != std::string::npos) GTEST_SKIP() << "built without readers";
  const std::unique_ptr<Puzzle> given = weighted_order(second_best());
  Gecode::Search::NodeStop stop(20'000);
  Options options;
  options.stop = &stop;
  options.parameters = {{"hybrid.local_search", 0}};
  BreakoutBAB<Puzzle> engine(weighted_order().get(), options);
  engine.suggest(*given);
  const std::unique_ptr<Puzzle> better(engine.next());
  ASSERT_NE(better, nullptr);
  EXPECT_EQ(better->values().back(), given->values().back() - 1);
  EXPECT_GT(total_of(engine.report(), "neighbourhoods"), 0);

  engine.suggest(*given);  // It is no longer the best, and changes nothing.
  EXPECT_EQ(engine.next(), nullptr);
  EXPECT_THROW(engine.suggest(*weighted_order()), std::invalid_argument);
}

TEST(Suggest, ASearchWithoutAnObjectiveTriesItFirst) {
  const auto puzzle = queens(20);
  Options other;
  other.seed = 3;
  const std::unique_ptr<Puzzle> given(Breakout<Puzzle>(puzzle.get(), other).next());
  Breakout<Puzzle> local(puzzle.get());
  local.suggest(*given);
  EXPECT_EQ(std::unique_ptr<Puzzle>(local.next())->values(), given->values());
  Learning<Puzzle> learner(puzzle.get());
  learner.suggest(*given);
  EXPECT_EQ(std::unique_ptr<Puzzle>(learner.next())->values(), given->values());
}

/// The share of 2,000 turns that the first of two like parts gets, if each of its turns has these gains.
double share_with(detail::Gains gains) {
  detail::Allocator allocator;
  allocator.begin_rewards();
  std::array<detail::Allocator::Account, 2> accounts{{{{1, 1, 9}}, {{1, 1, 9}}}};
  gains.ticks = 100;
  int turns = 0;
  for (int i = 0; i < 2000; ++i) {
    const auto next = allocator.next(accounts, std::identity());
    turns += next == accounts.begin() ? 1 : 0;
    allocator.charge(*next, next == accounts.begin() ? gains : detail::Gains{gains.ticks});
  }
  return turns / 2000.0;
}

TEST(Allocator, GivesTheTimeToThePartThatGains) {
  EXPECT_NEAR(share_with({}), 0.5, 0.01);
  EXPECT_NEAR(share_with({.improvement = 1}), 0.9, 0.01);
  EXPECT_NEAR(share_with({.closed = 0.2}), 0.9, 0.01);
  EXPECT_NEAR(share_with({.promise = 1}), 0.9, 0.01);
  EXPECT_NEAR(share_with({.closed = 1e-6}), 0.5, 0.01);
}

TEST(Allocator, LetsAShareFadeWhileThePartFindsNoFirstSolution) {
  detail::Allocator allocator;
  for (const bool fades : {false, true}) {
    detail::Allocator::Account account{fades ? detail::fading({6, 1, 2}) : detail::Share(6, 1, 2)};
    EXPECT_EQ(allocator.share_of(account), 6);
    allocator.charge(account, {1'000'000'000});
    EXPECT_NEAR(allocator.share_of(account), fades ? 2 : 6, 0.01);
  }
}

}  // namespace
}  // namespace foothold::test

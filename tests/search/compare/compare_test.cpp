#include <foothold/branch.hpp>
#include <foothold/compare.hpp>
#include <foothold/mirrors.hpp>

#include <gtest/gtest.h>
#include <unistd.h>

#include <csignal>
#include <sstream>

#include "native/propagators.hpp"

namespace foothold::test {
namespace {

/// The largest first value among n different values of 1..3.
class Largest : public Gecode::IntMaximizeSpace {
 public:
  explicit Largest(int n) : x_(*this, n, 1, 3) {
    foothold::distinct(*this, x_);
    foothold::branch(*this, x_);
  }
  Largest(Largest& other) : IntMaximizeSpace(other) { x_.update(*this, other.x_); }
  Space* copy() override { return new Largest(*this); }
  [[nodiscard]] Gecode::IntVar cost() const override { return x_[0]; }

 private:
  Gecode::IntVarArray x_;
};

/// The six orders of three values.
class Orders : public Gecode::Space {
 public:
  Orders() {
    const Gecode::IntVarArgs x(*this, 3, 1, 3);
    foothold::distinct(*this, x);
    foothold::branch(*this, x);
  }
  Orders(Orders& other) = default;
  Space* copy() override { return new Orders(*this); }
};

SearchTask task_with(int variables) {
  SearchTask task;
  task.root = std::make_unique<Largest>(variables);
  return task;
}

TEST(Compare, OptimisesAUsersModelUnderEachEngine) {
  const Comparison comparison = compare<Largest>({.engines = {"dfs", "lds"}, .time_limit = 60, .seeds = 2}, 3);
  ASSERT_EQ(comparison.trials.size(), 4U);
  for (const Trial& trial : comparison.trials) {
    EXPECT_EQ(trial.status(), "optimal");
    EXPECT_EQ(trial.objective(), 3);
    EXPECT_GT(trial.peak_bytes, 0U);
  }
  EXPECT_TRUE(comparison.disagreements().empty());
  EXPECT_THROW(compare<Largest>({.engines = {"best"}}, 3), std::invalid_argument);
}

TEST(Compare, RanksAProofOverAnObjectiveOverTime) {
  Comparison comparison{10, {}};
  const auto add = [&comparison](const char* engine, bool proves, double objective, double seconds) {
    Trial& trial = comparison.trials.emplace_back();
    trial.engine = engine;
    trial.finished = trial.exhausted = proves;
    trial.solutions = 1;
    trial.improvements = {{seconds, objective}};
    trial.seconds = proves ? seconds : 10;
  };
  add("worse", false, 9, 0.1);
  add("unproved", false, 5, 0.2);
  add("dfs", true, 5, 8);
  add("quick", true, 5, 2);
  std::vector<std::string> order;
  for (const Standing& standing : comparison.ranking()) order.push_back(standing.engine);
  EXPECT_EQ(order, (std::vector<std::string>{"quick", "dfs", "unproved", "worse"}));
  EXPECT_EQ(comparison.verdict(),
            "quick ranks first. It finishes 1 of 1 runs and stock Gecode (dfs) finishes 1; where it finishes, it is "
            "4.0 times as fast.");
}

/// Its `constrain` wants a greater first value, or with `by_sum` a smaller weighted sum. Nothing else names a goal.
class OwnGoal : public Gecode::Space {
 public:
  explicit OwnGoal(bool by_sum) : by_sum_(by_sum), x_(*this, 3, 1, 3) {
    foothold::distinct(*this, x_);
    foothold::branch(*this, x_, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_MIN());
  }
  OwnGoal(OwnGoal& other) : Space(other), by_sum_(other.by_sum_) { x_.update(*this, other.x_); }
  Space* copy() override { return new OwnGoal(*this); }
  void constrain(const Space& best) override {
    const Gecode::IntVarArray& y = static_cast<const OwnGoal&>(best).x_;
    by_sum_ ? Gecode::linear(*this, {1, 2, 4}, x_, Gecode::IRT_LE, y[0].val() + 2 * y[1].val() + 4 * y[2].val())
            : Gecode::rel(*this, x_[0], Gecode::IRT_GR, y[0].val());
  }

 private:
  bool by_sum_;
  Gecode::IntVarArray x_;
};

TEST(Compare, FindsTheObjectiveInConstrain) {
  for (const bool by_sum : {false, true}) {
    const Comparison comparison =
        compare<OwnGoal>({.engines = {"dfs", "learning"}, .time_limit = 60, .seeds = 1}, by_sum);
    EXPECT_TRUE(comparison.disagreements().empty());
    for (const Trial& trial : comparison.trials) {
      EXPECT_EQ(trial.status(), "optimal") << trial.error;
      EXPECT_EQ(trial.maximizes, !by_sum);
      const bool is_seen = !by_sum || !detail::native::reader_table().empty();  // a sum is read from its propagator
      EXPECT_EQ(trial.objective(), is_seen ? std::optional(by_sum ? 11 : 3) : std::nullopt);
    }
  }
  EXPECT_EQ(
      compare<OwnGoal>({.engines = {"dfs"}, .time_limit = 60, .seeds = 1, .all = true}, false).trials[0].solutions, 6U);
}

TEST(Compare, GivesNoVerdictOnRunsTooShortToTellApart) {
  Comparison comparison{10, std::vector<Trial>(2)};
  for (Trial& trial : comparison.trials) trial.finished = trial.exhausted = true;
  comparison.trials[0].engine = "dfs";
  comparison.trials[0].seconds = 0.003;
  comparison.trials[1].engine = "learning";
  comparison.trials[1].seconds = 0.001;
  EXPECT_TRUE(comparison.verdict().starts_with("No verdict")) << comparison.verdict();
  comparison.trials[0].seconds = 0.3;
  EXPECT_TRUE(comparison.verdict().starts_with("learning ranks first")) << comparison.verdict();
}

TEST(Compare, WritesNamesAsText) {
  Comparison comparison{1, std::vector<Trial>(2)};
  comparison.trials[0].instance = "=SUM(1,\"2\")";
  comparison.trials[0].improvements = {{0, -4}};
  comparison.trials[1].instance = "\xe9\n\u00e9\\";
  std::ostringstream csv;
  comparison.write_csv(csv);
  EXPECT_NE(csv.str().find("\n\"'=SUM(1,\"\"2\"\")\",,,,0,unknown,0,0.000000,0,0,0,0,0,0,-4,,\n"), std::string::npos)
      << csv.str();
  std::ostringstream json;
  comparison.write_json(json);
  EXPECT_NE(json.str().find(R"~("instance": "=SUM(1,\"2\")")~"), std::string::npos) << json.str();
  EXPECT_NE(json.str().find("\"\\u00e9\\u000a\u00e9\\\\\""), std::string::npos) << json.str();
}

TEST(Compare, FollowsTheBound) {
  const Comparison comparison = compare<Largest>({.engines = {"learning"}, .time_limit = 60, .seeds = 1}, 3);
  ASSERT_FALSE(comparison.trials[0].bounds.empty());
  EXPECT_EQ(comparison.trials[0].bounds.back().objective, 3);
  std::ostringstream page;
  comparison.write_report(page);
  EXPECT_NE(page.str().find("learning bound 3"), std::string::npos);
  EXPECT_LT(page.str().find("learning ranks first"), page.str().find("<h2>"));
}

TEST(Compare, CountsSolutionsWithEveryEngineThatCan) {
  const Comparison comparison = compare<Orders>({.time_limit = 60, .seeds = 1, .all = true});
  EXPECT_EQ(comparison.trials.size(), engine_table().size() - 1);
  for (const Trial& trial : comparison.trials) {
    EXPECT_GE(trial.solutions, trial.exhausted ? 6U : 1U) << trial.engine;
    EXPECT_LE(trial.solutions, 6U) << trial.engine;
  }
  EXPECT_THROW(compare<Orders>({.engines = {"lds"}, .all = true}), std::invalid_argument);
}

TEST(Compare, OutlivesARunThatCrashesOrHangs) {
  const auto subject = [](auto misbehave) {
    return CompareSubject{"model", "", std::nullopt, [=](const EngineInfo& /*engine*/, std::uint64_t /*seed*/) {
                            misbehave();
                            return task_with(3);
                          }};
  };
  const Comparison crashes =
      compare({subject([] { std::raise(SIGKILL); }), subject([] { throw std::bad_alloc(); }), subject([] {})},
              {.engines = {"dfs"}, .time_limit = 60, .seeds = 1});
  ASSERT_EQ(crashes.trials.size(), 3U);
  EXPECT_EQ(crashes.trials[0].status(), "crashed");
  EXPECT_EQ(crashes.trials[1].error, "out of memory");
  EXPECT_EQ(crashes.trials[2].status(), "satisfiable");
  const Comparison hang = compare({subject([] { sleep(100); })}, {.engines = {"dfs"}, .time_limit = 0.01, .seeds = 1});
  EXPECT_EQ(hang.trials.at(0).status(), "unknown");
}

TEST(Compare, FlagsEachKindOfDisagreement) {
  const auto build = [](const EngineInfo& engine, std::uint64_t /*seed*/) {
    return task_with(engine.name == "dfs" ? 3 : 4);
  };
  Comparison comparison = compare({{"model", "", std::nullopt, build}},
                                  {.engines = {"dfs", "lds"}, .time_limit = 60, .seeds = 1, .all = true});
  std::ostringstream table;
  table << comparison;
  EXPECT_NE(
      table.str().find("DISAGREEMENT on model: lds (seed 0) says that there are 0 solutions, but dfs (seed 0) found 6"),
      std::string::npos);

  comparison.trials[1].solutions = 1;
  comparison.trials[0].improvements = {{0.1, 5}};
  comparison.trials[1].improvements = {{0.1, 5}};
  EXPECT_TRUE(comparison.disagreements().empty());
  comparison.trials[1].improvements = {{0.1, 4}};
  EXPECT_EQ(comparison.disagreements(),
            std::vector<std::string>{"model: dfs (seed 0) says that 5 is optimal, but lds (seed 0) reached 4"});
}

}  // namespace
}  // namespace foothold::test

#include <gmock/gmock.h>
#include <foothold/foothold.hpp>

#include <numeric>

#include "constraints/arithmetic/linear.hpp"
#include "model/black_boxes.hpp"
#include "model/read_model.hpp"
#include "model/reading_check.hpp"
#include "support/engines.hpp"

namespace foothold::test {
namespace {

using namespace Gecode;
using testing::HasSubstr;
using testing::Not;

/// Plain Gecode throughout.
class Plain : public Space {
 public:
  using Better = std::function<void(Plain&, const Plain&)>;
  Plain(int n, int min, int max) : x(*this, n, min, max) {}
  Plain(Plain& other) : Space(other), better(other.better) { x.update(*this, other.x); }
  Space* copy() override { return new Plain(*this); }
  void constrain(const Space& best) override { better(*this, static_cast<const Plain&>(best)); }

  IntVarArray x;
  Better better;
};

/// x differs from y, which it notices only once both are assigned.
class UsersPropagator final : public BinaryPropagator<Int::IntView, Int::PC_INT_VAL> {
 public:
  UsersPropagator(Home home, Int::IntView x, Int::IntView y) : BinaryPropagator(home, x, y) {}
  UsersPropagator(Space& home, UsersPropagator& other) : BinaryPropagator(home, other) {}
  Actor* copy(Space& home) override { return new (home) UsersPropagator(home, *this); }
  ExecStatus propagate(Space& home, const ModEventDelta& /*delta*/) override {
    if (!x0.assigned() || !x1.assigned()) return ES_FIX;
    return x0.val() == x1.val() ? ES_FAILED : home.ES_SUBSUMED(*this);
  }
};

struct Outcome {
  std::vector<Tuple> solutions;
  Gecode::Search::Statistics counts;
};

template <template <class> class Engine>
Outcome run(Plain& model, const Options& options = {}) {
  Engine<Plain> engine(&model, options);
  Outcome outcome;
  while (const std::unique_ptr<Plain> solution{engine.next()}) {
    Tuple& values = outcome.solutions.emplace_back();
    for (const IntVar& x : solution->x) values.push_back(x.assigned() ? x.val() : Int::Limits::min);
  }
  EXPECT_FALSE(engine.stopped());
  outcome.counts = engine.statistics();
  return outcome;
}

/// Four pigeons in three holes, after `loose` variables that have nothing to do with them.
void post_late_clash(Plain& model, int loose) {
  for (int i = loose; i < loose + 4; ++i) {
    for (int j = loose; j < i; ++j) rel(model, model.x[i] - model.x[j] != 0);
  }
}

void post_random_sums(Plain& model, Dice& dice) {
  for (int i = 0; i < model.x.size(); ++i) {
    const Tuple at = dice.tuple(4, 0, model.x.size() - 1);
    rel(model, model.x[at[0]] + 2 * model.x[at[1]] != model.x[at[2]] + dice.between(0, 3) &&
                   (model.x[at[3]] > 0 || model.x[at[0]] + model.x[at[2]] < 3));
  }
}

TEST(Reading, LetsEveryNogoodEngineLearnOnAnUntouchedModel) {
  Plain model(12, 0, 2);
  post_late_clash(model, 8);
  Gecode::branch(model, model.x, INT_VAR_NONE(), INT_VAL_MIN());
  const auto thrashing = run<DFS>(model).counts.fail;
  EXPECT_GT(thrashing, 10'000U);
  EXPECT_LT(run<Learning>(model).counts.fail, 20U);
  EXPECT_LT(run<DynamicBacktracking>(model).counts.fail, 20U);
  EXPECT_LT(run<Auto>(model).counts.fail, thrashing / 4);
  Options unread;
  unread.read_model = false;
  EXPECT_GE(run<Learning>(model, unread).counts.fail, thrashing);
  EXPECT_EQ(run<Auto>(model, unread).counts.fail, thrashing);
}

TEST(Reading, LetsBreakoutSearchAnUntouchedModel) {
  constexpr int n = 2000;
  Plain model(n, 0, n - 1);
  for (const int slope : {-1, 0, 1}) Gecode::distinct(model, IntArgs::create(n, 0, slope), model.x);
  Gecode::branch(model, model.x, INT_VAR_SIZE_MIN(), INT_VAL_MIN());
  Breakout<Plain> engine(&model);
  const std::unique_ptr<Plain> solution(engine.next());
  ASSERT_TRUE(solution);
  EXPECT_TRUE(solution->x.assigned());
}

TEST(Reading, KeepsAnOrderThatTheBranchersFix) {
  const std::array values{INT_VAL_MIN(), INT_VAL_MAX(), INT_VAL_SPLIT_MIN(), INT_VAL_SPLIT_MAX(), INT_VALUES_MAX()};
  for (std::uint32_t seed = 0; seed < models_to_try(100); ++seed) {
    Dice dice(seed);
    Plain model(7, 0, 3);
    post_random_sums(model, dice);
    Gecode::branch(model, model.x.slice(3), INT_VAR_NONE(), values.at(seed % values.size()));
    Gecode::branch(model, model.x, INT_VAR_NONE(), INT_VAL_MIN());
    model.better = [](Plain& home, const Plain& best) {
      rel(home, 4 * home.x[0] + home.x[6] > 4 * best.x[0].val() + best.x[6].val());
    };
    ASSERT_EQ(run<Auto>(model).solutions, run<DFS>(model).solutions) << seed;
    ASSERT_EQ(run<Learning>(model).solutions, run<DFS>(model).solutions) << seed;
    ASSERT_EQ(run<AutoBAB>(model).solutions, run<BAB>(model).solutions) << seed;
    ASSERT_EQ(run<LearningBAB>(model).solutions, run<BAB>(model).solutions) << seed;
  }
}

/// Each leaves solutions out, or posts constraints.
void post_unreadable_brancher(Plain& model, std::uint32_t kind) {
  const auto most = [](const Space& /*home*/, const IntVar& /*x*/, int i) { return i != 3; };
  const auto stage = [](Space& home) {
    auto& later = static_cast<Plain&>(home);
    rel(later, later.x[5] < later.x[6]);
    Gecode::branch(later, later.x, INT_VAR_SIZE_MIN(), INT_VAL_MAX());
  };
  Symmetries symmetries;
  symmetries << ValueSymmetry(IntArgs{1, 2, 3});
  if (kind == 0) Gecode::branch(model, model.x, INT_VAR_SIZE_MIN(), INT_VAL_MIN(), symmetries);
  if (kind == 1) Gecode::assign(model, model.x.slice(4, 1, 2), INT_ASSIGN_MAX());
  if (kind == 2) Gecode::branch(model, model.x, INT_VAR_NONE(), INT_VAL_MIN(), most);
  if (kind == 3) Gecode::branch(model, stage);
  if (kind == 1) Gecode::branch(model, model.x, INT_VAR_NONE(), INT_VAL_MIN());
}

TEST(Reading, LeavesTheMeaningOfBranchersThatCannotBeRead) {
  for (std::uint32_t seed = 0; seed < models_to_try(240); ++seed) {
    Dice dice(seed);
    Plain model(7, 0, 3);
    post_random_sums(model, dice);
    if (dice.one_in(2)) Gecode::branch(model, model.x.slice(0, 1, 2), INT_VAR_SIZE_MIN(), INT_VAL_MED());
    post_unreadable_brancher(model, seed % 4);
    Options options = checked(seed);
    options.parameters = {{"filter.warm_up", 0}, {"filter.window", dice.between(1, 50)}, {"filter.pause", 3}};
    options.c_d = dice.between(1, 8);
    const std::vector<Tuple> expected = sorted(run<DFS>(model).solutions);
    ASSERT_EQ(sorted(run<Learning>(model, options).solutions), expected) << seed;
    ASSERT_EQ(sorted(run<Auto>(model, options).solutions), expected) << seed;
    ASSERT_EQ(sorted(run<DynamicBacktracking>(model, options).solutions), expected) << seed;
  }
}

TEST(Reading, OptimisesBeneathABrancherThatCannotBeRead) {
  for (std::uint32_t seed = 0; seed < models_to_try(200); ++seed) {
    Dice dice(seed);
    Plain model(8, 0, 3);
    post_random_sums(model, dice);
    Gecode::branch(
        model, [](Space& home) { Gecode::branch(home, static_cast<Plain&>(home).x, INT_VAR_NONE(), INT_VAL_MIN()); });
    model.better = [](Plain& home, const Plain& best) {
      rel(home, sum(home.x) > std::accumulate(best.x.begin(), best.x.end(), 0,
                                              [](int total, const IntVar& x) { return total + x.val(); }));
    };
    Options options;
    options.parameters = {{"filter.warm_up", 0}};
    options.c_d = dice.between(1, 8);
    options.a_d = dice.between(1, 4);
    ASSERT_EQ(run<LearningBAB>(model, options).solutions, run<BAB>(model).solutions) << seed;
  }
}

TEST(Reading, LearnsBeneathABrancherThatCannotBeRead) {
  Plain model(14, 0, 2);
  post_late_clash(model, 10);
  Gecode::branch(model, model.x, INT_VAR_NONE(), INT_VAL_MIN(),
                 [](const Space& /*home*/, const IntVar& /*x*/, int i) { return i != 1; });
  EXPECT_GT(run<DFS>(model).counts.fail, 100'000U);
  EXPECT_LT(run<Learning>(model).counts.fail, 200U);
  EXPECT_LT(run<Auto>(model).counts.fail, 200U);
}

TEST(Reading, FindsTheObjectiveThatConstrainBounds) {
  const std::array<Plain::Better, 2> forms{
      [](Plain& home, const Plain& best) { rel(home, home.x[0] > best.x[0].val()); },
      [](Plain& home, const Plain& best) {
        rel(home, 2 * home.x[0] + 4 * home.x[1] > 2 * best.x[0].val() + 4 * best.x[1].val());
      }};
  for (const Plain::Better& better : forms) {
    Plain model(3, 0, 999);
    rel(model, model.x[0] + model.x[1] + model.x[2] == 999);
    model.better = better;
    Gecode::branch(model, model.x, INT_VAR_SIZE_MIN(), INT_VAL_MIN());
    Options options;
    options.free_search = true;
    const std::vector<Tuple> crawled = run<BAB>(model).solutions;
    const std::vector<Tuple> stepped = run<LearningBAB>(model, options).solutions;
    EXPECT_EQ(stepped.back(), crawled.back());
    // Only an engine that knows the objective can ask for large improvements.
    EXPECT_LT(stepped.size(), crawled.size() / 5);
    options.threads = 3;
    EXPECT_EQ(run<AutoBAB>(model, options).solutions.back(), crawled.back());
  }
}

TEST(Reading, LeavesTheLastWordToConstrain) {
  // The first call looks like a bound on a sum, and the later ones do not.
  Plain model(3, 0, 9);
  rel(model, model.x[0] + model.x[1] + model.x[2] == 9);
  model.better = [](Plain& home, const Plain& best) {
    best.x[2].val() == 9 ? rel(home, home.x[0] + home.x[1] > 0)
                         : rel(home, home.x[2] < 9 && home.x[1] - home.x[0] > best.x[1].val() - best.x[0].val());
  };
  Gecode::branch(model, model.x, INT_VAR_NONE(), INT_VAL_MIN());
  EXPECT_EQ(run<LearningBAB>(model).solutions, run<BAB>(model).solutions);
}

TEST(Reading, RunsABlackBoxAloneOnItsOwnScope) {
  Plain model(6, 0, 5);
  Gecode::circuit(model, model.x);
  Gecode::extensional(model, model.x, DFA(*REG({0, 1, 2, 3, 4, 5}) + REG({0, 1, 2})));
  Gecode::sequence(model, model.x, IntSet(0, 1), 3, 0, 1);
  const IntVar shifted = expr(model, model.x[1] + 1);
  (void)new (model) UsersPropagator(model, model.x[0], shifted);
  Gecode::branch(model, model.x, INT_VAR_ACTION_SIZE_MAX(), INT_VAL_MIN());
  EXPECT_EQ(sorted(run<Learning>(model, checked()).solutions), sorted(run<DFS>(model).solutions));

  const detail::SpacePtr root(model.clone());
  detail::read_model(*root, {});
  const detail::BlackBoxes boxes(detail::Model(*root), *root);
  EXPECT_EQ(boxes.scope.size(), 2U);
  // Beside the user's there remain the registry, and the recorder of action.
  EXPECT_LE(PropagatorGroup::all.size(*boxes.space), 3U);
}

TEST(Reading, KeepsTheStrengthThatTheModelAskedFor) {
  // The first decision crowds eight tasks into the time for seven, which Gecode sees at once.
  Plain model(9, 0, 30);
  for (int i = 0; i < 8; ++i) rel(model, model.x[i] <= 21);
  Gecode::unary(model, model.x, IntArgs::create(9, 3, 0), IPL_BASIC_ADVANCED);
  Gecode::branch(model, model.x[8], INT_VAL_MIN());
  Gecode::branch(model, model.x, INT_VAR_NONE(), INT_VAL_MIN());
  for (int i = 0; i < 8; ++i) rel(model, (model.x[8] == 24) >> (model.x[i] <= 18));
  const auto failures_to_first = [&model](double tasks) {
    Options options;
    options.parameters = {{"disjunctive.tasks", tasks}};
    Learning<Plain> engine(&model, options);
    EXPECT_TRUE(std::unique_ptr<Plain>(engine.next()));
    return engine.statistics().fail;
  };
  EXPECT_LT(failures_to_first(9), 10U);
  EXPECT_GT(failures_to_first(0), 100U);
}

TEST(Reading, RunsAStrongerPropagatorBesideItsRule) {
  // Once the first decision has made three terms even, their sum cannot be odd, which bounds do not show.
  Plain model(5, 0, 40);
  Gecode::linear(model, IntArgs{1, 1, 1, -1}, model.x.slice(1), IRT_EQ, 0, IPL_DOM);
  for (const int i : {1, 2, 3, 4}) {
    Gecode::dom(model, model.x[i], IntSet(IntArgs::create(20, i == 4 ? 1 : 0, 2)), imp(expr(model, model.x[0] == 0)));
  }
  Gecode::branch(model, model.x, INT_VAR_NONE(), INT_VAL_MIN());
  const auto failures_to_first = [&model](double twins) {
    Options options;
    options.parameters = {{"read.twins", twins}};
    ChronologicalBacktracking<Plain> engine(&model, options);
    EXPECT_TRUE(std::unique_ptr<Plain>(engine.next()));
    return engine.statistics().fail;
  };
  EXPECT_LT(failures_to_first(1), failures_to_first(0));
  EXPECT_THAT(inspect(&model), testing::HasSubstr("For 1 of the linear constraints, Gecode's propagator prunes more"));
}

TEST(Reading, IsComparedWithGecodeInCheckedMode) {
  Plain model(2, 0, 5);
  Gecode::rel(model, model.x[0], IRT_LQ, model.x[1]);
  ASSERT_FALSE(detail::fails(model));
  detail::read_model(model, {});
  EXPECT_NO_THROW(detail::check_reading(model, 0));
  const_cast<detail::ModelRecord*>(detail::Registry::of(model).layers().front())->constraints.at(0).rule =
      std::make_shared<detail::LinearRule>(std::vector{1, -1}, IRT_EQ, 0);
  EXPECT_THROW(detail::check_reading(model, 0), std::logic_error);
}

TEST(Reading, WorksWithinGecodesMetaEngines) {
  Plain pigeons(8, 0, 6);
  Gecode::distinct(pigeons, pigeons.x);
  Gecode::branch(pigeons, pigeons.x, INT_VAR_SIZE_MIN(), INT_VAL_MIN());
  Gecode::Search::Options options;
  options.cutoff = Gecode::Search::Cutoff::constant(20);
  options.nogoods_limit = 128;
  Gecode::Search::FailStop stop(1'000'000);
  options.stop = &stop;
  RBS<Plain, Learning> refuting(&pigeons, options);
  EXPECT_EQ(refuting.next(), nullptr);
  EXPECT_FALSE(refuting.stopped());

  Plain few(3, 0, 2);
  few.better = [](Plain& /*home*/, const Plain& /*best*/) {};
  Gecode::distinct(few, few.x);
  Gecode::branch(few, few.x, INT_VAR_SIZE_MIN(), INT_VAL_MIN());
  options.cutoff = Gecode::Search::Cutoff::constant(20);
  RBS<Plain, Auto> listing(&few, options);
  int count = 0;
  while (count < 20 && std::unique_ptr<Plain>(listing.next())) ++count;
  EXPECT_EQ(count, 6);
}

TEST(Inspect, SaysWhatIsReadRecordedAndABlackBox) {
  Plain model(4, 0, 5);
  Gecode::distinct(model, model.x);
  foothold::linear(model, model.x, IRT_LQ, 9);
  Gecode::branch(model, model.x, INT_VAR_SIZE_MIN(), INT_VAL_MIN());
  EXPECT_THAT(inspect(&model), HasSubstr("1  read       Int::Distinct::Val\n"));
  EXPECT_THAT(inspect(&model), HasSubstr("1  recorded   linear\n"));
  EXPECT_THAT(inspect(&model), Not(HasSubstr("black box")));
  Options free;
  free.free_search = true;
  EXPECT_THAT(inspect(&model, free), testing::ContainsRegex("tactics on the objective in Auto +on"));
  EXPECT_THAT(inspect(&model, free), HasSubstr("Parts of Auto: learning, breakout, dfs, shortage\n"));
  free.nogoods_limit = 10;
  EXPECT_THAT(inspect(&model, free), HasSubstr("off: Options::nogoods_limit is set"));
  Options unread;
  unread.read_model = false;
  EXPECT_THAT(inspect(&model, unread), HasSubstr("1  black box  Int::Distinct::Val\n"));
  (void)new (model) UsersPropagator(model, model.x[0], model.x[1]);
  EXPECT_THAT(inspect(&model), testing::ContainsRegex("1  black box  .*UsersPropagator"));
  EXPECT_THAT(inspect(&model), HasSubstr("on 2 of the 4 variables"));
}

}  // namespace

}  // namespace foothold::test

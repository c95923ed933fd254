// What each form of function prunes, the reasons that it gives, and what it costs in calls.
#include <gtest/gtest.h>

#include <atomic>

#include "propagators/calls/sheet.hpp"
#include "record/registry.hpp"
#include "search/cbls/sketch.hpp"
#include "support/bare_store.hpp"
#include "support/engines.hpp"

namespace foothold::test {
namespace {

using Gecode::IRT_EQ;
using Row = std::span<const int>;

static_assert(std::ranges::random_access_range<TrackedSpan> && std::ranges::sized_range<TrackedSpan>);

/// The first constraint that was posted in `sheet`, in a store of its own. The variables are numbered by position.
struct Taught : BareStore {
  explicit Taught(const Sheet& sheet) {
    const detail::Registry& registry = *detail::Registry::find(sheet);
    const detail::Constraint& posted = registry.layers().front()->constraints.front();
    for (const Var var : posted.scope)
      x.push_back(std::visit([this](auto view) { return integer(view.min(), view.max()); }, registry.view(var)));
    state(0, {x, posted.rule});
    finish_building();
  }
  Literal is(int position, int value) { return equals(x[position], value); }

  std::vector<Var> x;
};

const Rule& rule_of(const Sheet& sheet) {
  return *detail::Registry::find(sheet)->layers().front()->constraints.front().rule;
}

/// 0 is a day off, which halves the fatigue, and no day shift may follow a night.
struct Rest {
  bool operator==(const Rest&) const = default;

  int fatigue = 0;
  int previous = 0;
};
std::optional<Rest> after_shift(Rest rest, int shift) {
  const Rest next{shift != 0 ? rest.fatigue + std::array{0, 2, 3, 5}.at(shift) : rest.fatigue / 2, shift};
  return next.fatigue > 16 || (rest.previous == 3 && shift == 1) ? std::nullopt : std::optional(next);
}
bool is_rested(TrackedSpan row) {
  std::optional<Rest> rest = Rest();
  return std::ranges::all_of(row, [&rest](int shift) { return (rest = after_shift(*rest, shift)).has_value(); });
}

TEST(TrackedSpan, NotesEachReadOnceAndInOrder) {
  const std::array tuple{10, 11, 12, 13, 14};
  std::array<int, 5> order{};
  std::array<bool, 5> is_read{};
  detail::Reads reads{order.data(), is_read.data()};
  const TrackedSpan span(tuple, reads);
  EXPECT_EQ(span.subspan(1, 3).back(), 13);
  EXPECT_EQ(*span.rbegin(), 14);
  EXPECT_EQ(std::ranges::find(span, 11) - span.begin(), 1);
  EXPECT_EQ(span.last(2)[0], 13);
  EXPECT_EQ(std::vector(order.begin(), order.begin() + reads.count), (std::vector{3, 4, 0, 1}));
}

TEST(TrackedSpan, PrunesTheNextDayOfALongRowAndBlamesOnlyWhatWasRead) {
  Sheet sheet(28, 0, 3);
  predicate(sheet, sheet.x, is_rested);
  Taught store(sheet);
  ASSERT_TRUE(sheet.tell(0, IRT_EQ, 3));
  EXPECT_FALSE(sheet.x[1].in(1));
  ASSERT_TRUE(store.assume({store.is(20, 2), store.is(0, 3)}));
  ASSERT_TRUE(store.holds(!store.is(1, 1)));
  EXPECT_EQ(std::ranges::count(store.reason_for(!store.is(1, 1)), store.is(20, 2)), 0);

  Tuple early(29, 3);
  early.back() = 1;
  Tuple late(29, 0);
  std::ranges::copy(std::array{3, 1, 1}, late.end() - 3);
  EXPECT_EQ(rule_of(sheet).violation(early), 25);
  EXPECT_EQ(rule_of(sheet).violation(late), 1);
}

TEST(Function, FixesItsResultWithOneCall) {
  Sheet sheet(8, 1, 10);
  int calls = 0;
  function(
      sheet, sheet.x, [&calls](Row row) { return ++calls, 100'000'000 + row[7]; }, sheet.y);
  for (int i = 0; i < 8; ++i) Gecode::rel(sheet, sheet.x[i], IRT_EQ, 3);
  ASSERT_EQ(sheet.status(), Gecode::SS_SOLVED);
  EXPECT_EQ(sheet.y.val(), 100'000'003);
  EXPECT_EQ(calls, 1);
}

TEST(Function, IsExactOnASmallBox) {
  const auto f = [](int a, int b, int c) { return (a * 7 + b * b * 3 + c * a * b) % 23 - 11; };
  for (std::uint32_t seed = 0; seed < models_to_try(100); ++seed) {
    Dice dice(seed);
    Sheet sheet(3, 0, 5);
    function(sheet, sheet.x, f, sheet.y);
    for (int change = 0; change < 8 && sheet.status() != Gecode::SS_FAILED; ++change) {
      std::array<std::set<int>, 4> supported;
      for (int code = 0; code < 216; ++code) {
        const std::array v{code % 6, code / 6 % 6, code / 36, f(code % 6, code / 6 % 6, code / 36)};
        if (!sheet.x[0].in(v[0]) || !sheet.x[1].in(v[1]) || !sheet.x[2].in(v[2]) || !sheet.y.in(v[3])) continue;
        for (int i = 0; i < 4; ++i) supported.at(i).insert(v.at(i));
      }
      for (int i = 0; i < 3; ++i) ASSERT_EQ(sheet.x[i].size(), supported.at(i).size()) << seed;
      ASSERT_EQ(std::pair(sheet.y.min(), sheet.y.max()), std::pair(*supported[3].begin(), *supported[3].rbegin()))
          << seed;
      if (dice.one_in(2))
        Gecode::rel(sheet, sheet.x[dice.between(0, 2)], Gecode::IRT_NQ, dice.between(0, 5));
      else
        Gecode::rel(sheet, sheet.y, dice.one_in(2) ? Gecode::IRT_NQ : Gecode::IRT_LQ, dice.between(-11, 11));
    }
  }
}

TEST(Function, RefusesAnEmptyFunctionAndAWrongArity) {
  Sheet sheet(3, 0, 5);
  EXPECT_THROW(function(sheet, sheet.x, std::function<int(Row)>(), sheet.y), std::invalid_argument);
  EXPECT_THROW(function(
                   sheet, sheet.x, [](int a) { return a; }, sheet.y),
               std::invalid_argument);
  const auto step = [](int state, int /*from*/, int /*to*/) { return std::optional(state); };
  EXPECT_THROW(fold_along(sheet, sheet.x, Gecode::IntSet(2, 3), 0, step), std::invalid_argument);
}

TEST(Function, ThatThrowsEndsNextWithItsException) {
  for (const int threads : {1, 2}) {
    Sheet sheet(12, 0, 9);
    std::atomic<bool> is_broken = false;
    function(
        sheet, sheet.x,
        [&is_broken](Row row) { return is_broken ? throw std::range_error("broken") : row.front() + row.back(); },
        sheet.y);
    sheet.branch();
    Options options;
    options.threads = threads;
    AutoBAB<Sheet> engine(&sheet, options);
    is_broken = true;
    EXPECT_THROW(final_cost(engine), std::range_error);
  }
}

TEST(Fold, LeavesOnlyValuesWithASupportAndBoundsItsPrice) {
  Sheet sheet(28, 0, 3);
  fold(
      sheet, sheet.x, Rest(), after_shift, [](Rest rest) { return rest.previous == 0; },
      [](Rest /*rest*/, int shift) { return static_cast<int>(shift == 0); }, sheet.y);
  ASSERT_TRUE(sheet.tell(15, IRT_EQ, 1));
  EXPECT_FALSE(sheet.x[14].in(3));
  EXPECT_EQ(sheet.x[27].val(), 0);
  EXPECT_EQ(sheet.y.max(), 27);
  EXPECT_EQ(sheet.y.min(), 5);
  Gecode::rel(sheet, sheet.y, Gecode::IRT_GQ, 27);
  ASSERT_NE(sheet.status(), Gecode::SS_FAILED);
  EXPECT_TRUE(sheet.x.assigned());
}

TEST(Fold, BlamesFewValuesForItsPrice) {
  Sheet sheet(28, 0, 3);
  fold(
      sheet, sheet.x, Rest(), after_shift, [](Rest /*rest*/) { return true; },
      [](Rest rest, int shift) { return static_cast<int>(shift == 3 && rest.previous == 3); }, sheet.y);
  Taught store(sheet);
  ASSERT_TRUE(store.assume({store.is(2, 2), store.is(20, 0), store.is(10, 3), store.is(11, 3)}));
  ASSERT_EQ(store.min(store.x.back()), 1);
  const Literals reason = store.reason_for(at_least(store.x.back(), 1));
  EXPECT_EQ(reason.size(), 2U);
}

TEST(Fold, IsUnrolledOnceForEqualPosts) {
  static int steps = 0;
  const auto step = [](std::pair<int, bool> state, int value) {
    return ++steps, std::optional(std::pair((state.first + value) % 3, value == 0));
  };
  Sheet sheet(20, 0, 3);
  fold(sheet, sheet.x.slice(0, 1, 10), std::pair(0, false), step);
  const int for_one = std::exchange(steps, 0);
  const auto counted = [](int state, int value) { return ++steps, std::optional((state + value) % 3); };
  for (const int first : {0, 10}) fold(sheet, sheet.x.slice(first, 1, 10), 0, counted);
  EXPECT_LE(for_one, 10 * 6 * 4);
  EXPECT_EQ(steps, 4 + 9 * 3 * 4);
}

TEST(Fold, WithCountlessStatesStepsFromTheFixedPrefix) {
  Sheet sheet(12, 0, 9);
  const auto step = [](long long number, int digit, int position) {
    const long long next = 10 * number + digit;
    return next % (position + 1) == 0 || position > 9 ? std::optional(next) : std::nullopt;
  };
  {
    const PostingParameters few_steps({{"function.fold_steps", 1000}});
    fold(sheet, sheet.x, 0LL, step);
  }
  Gecode::distinct(sheet, sheet.x.slice(0, 1, 10));
  ASSERT_TRUE(sheet.tell(0, IRT_EQ, 3));
  EXPECT_EQ(sheet.x[1].size(), 5U);
  sheet.branch();
  const std::unique_ptr<Sheet> solution(Auto<Sheet>(&sheet).next());
  ASSERT_TRUE(solution);
  int number = 0;
  for (int i = 0; i < 9; ++i) number = 10 * number + solution->x[i].val();
  EXPECT_EQ(number, 381'654'729);
}

TEST(FoldAlong, RemovesTheNextStopsThatAreForbidden) {
  Sheet sheet(6, 0, 5);
  const auto step = [](int load, int /*from*/, int to) {
    return load + to <= 8 ? std::optional(load + to) : std::nullopt;
  };
  fold_along(sheet, sheet.x, Gecode::IntSet(0, 1), 0, step);
  Taught store(sheet);
  ASSERT_TRUE(sheet.tell(0, IRT_EQ, 5));
  EXPECT_EQ(sheet.x[5].max(), 3);
  const Literal overloads = store.is(5, 4);
  ASSERT_TRUE(store.assume({store.is(1, 2), store.is(0, 5)}));
  ASSERT_TRUE(store.refuted(overloads));
  EXPECT_EQ(store.reason_for(!overloads), Literals{store.is(0, 5)});
}

TEST(Formula, OnManyVariablesIsExplainedByThePartThatFails) {
  Sheet sheet(100, 0, 9);
  formula(sheet, sheet.x, []<class T>(std::span<const T> v) {
    T rest = 0;
    for (const T& each : v.subspan(2)) rest += each;
    return v[0] * v[1] <= 20 && rest >= 10;
  });
  Taught store(sheet);
  ASSERT_TRUE(store.assume({at_most(store.x[50], 3), at_most(store.x[70], 0), at_least(store.x[0], 5)}));
  ASSERT_EQ(store.max(store.x[1]), 4);
  for (const Literal each : store.reason_for(at_most(store.x[1], 4)))
    EXPECT_TRUE(each.x.var() != store.x[50] && each.x.var() != store.x[70]);
  EXPECT_GT(store.variables(), 102);
  EXPECT_FALSE(store.is_black_box_bound());
}

TEST(Soft, TakesATrackedPredicateAndAFold) {
  Sheet sheet(6, 2, 3);
  Soft soft(sheet);
  soft.predicate(sheet.x, 5, is_rested);
  soft.constraint(sheet.x.slice(0, 1, 5), 2,
                  [](Gecode::Home home, const Gecode::IntVarArgs& row) { fold(home, row, Rest(), after_shift); });
  Gecode::rel(sheet, sheet.y, IRT_EQ, soft.minimize());
  sheet.branch();
  AutoBAB<Sheet> engine(&sheet);
  EXPECT_EQ(final_cost(engine), 5);
}

/// 30 nurses cover 19 shifts on each of 28 days.
template <class Post>
bool finds_a_roster(Post post_rule) {
  Sheet sheet(30 * 28, 0, 3);
  const Gecode::Matrix<Gecode::IntVarArray> plan(sheet.x, 28, 30);
  for (int nurse = 0; nurse < 30; ++nurse) {
    post_rule(sheet, plan.row(nurse));
    Gecode::count(sheet, plan.row(nurse), 0, Gecode::IRT_GQ, 8);
  }
  for (int day = 0; day < 28; ++day) {
    for (const int shift : {1, 2, 3})
      Gecode::count(sheet, plan.col(day), shift, IRT_EQ, std::array{0, 8, 7, 4}.at(shift));
  }
  sheet.branch();
  WorkStop stop(20'000'000);
  Options options;
  options.stop = &stop;
  return std::unique_ptr<Sheet>(Auto<Sheet>(&sheet, options).next()) != nullptr;
}

TEST(WholeRows, GiveARosterInASecondsWork) {
  if (detail::native::reader_table().empty()) GTEST_SKIP() << "built without readers";
  EXPECT_TRUE(finds_a_roster([](Sheet& home, const Gecode::IntVarArgs& row) { predicate(home, row, is_rested); }));
  EXPECT_TRUE(finds_a_roster([](Sheet& home, const Gecode::IntVarArgs& row) { fold(home, row, Rest(), after_shift); }));
}

}  // namespace
}  // namespace foothold::test

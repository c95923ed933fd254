// `IntLexMinimizeSpace` and `IntLexMaximizeSpace`, whose costs the engines take one at a time.
#include <gtest/gtest.h>

#include <numeric>

#include "support/complete_engines.hpp"

namespace foothold::test {
namespace {

/// A tiny model with three sums for costs.
template <class Base>
class RankedSpace : public Base {
 public:
  /// With `admits_ties`, it overrides `constrain`.
  RankedSpace(const TinyModel& model, const std::vector<Tuple>& weights, bool admits_ties = false)
      : admits_ties_(admits_ties), x_(*this, static_cast<int>(model.domains.size())), costs_(*this, 3, -999, 999) {
    for (int i = 0; i < x_.size(); ++i)
      x_[i] = Gecode::IntVar(*this, Gecode::IntSet(Gecode::IntArgs(model.domains[i])));
    for (const TinyConstraint& constraint : model.constraints) {
      Gecode::IntVarArgs scope;
      for (const int variable : constraint.scope) scope << x_[variable];
      constraint.post(*this, scope);
    }
    for (int i = 0; i < costs_.size(); ++i)
      Gecode::linear(*this, Gecode::IntArgs(weights[i]), x_, Gecode::IRT_EQ, costs_[i]);
    foothold::branch(*this, x_);
  }
  RankedSpace(RankedSpace& other) : Base(other), admits_ties_(other.admits_ties_) {
    x_.update(*this, other.x_);
    costs_.update(*this, other.costs_);
  }
  Gecode::Space* copy() override { return new RankedSpace(*this); }
  [[nodiscard]] Gecode::IntVarArgs cost() const override { return costs_; }
  void constrain(const Gecode::Space& best) override {
    if (!admits_ties_) return Base::constrain(best);
    Gecode::rel(*this, costs_, Gecode::IRT_LQ, Gecode::IntArgs(static_cast<const RankedSpace&>(best).point()));
  }

  [[nodiscard]] Tuple point() const { return {costs_[0].val(), costs_[1].val(), costs_[2].val()}; }
  [[nodiscard]] Tuple values() const {
    Tuple all;
    for (const Gecode::IntVar& each : x_) all.push_back(each.val());
    return all;
  }

 private:
  bool admits_ties_;
  Gecode::IntVarArray x_;
  Gecode::IntVarArray costs_;
};

struct RankedCase {
  explicit RankedCase(std::uint32_t seed) : model(random_model(seed)) {
    Dice dice(seed);
    model.constraints.resize(1);  // so that there are many ties
    for (int i = 0; i < 3; ++i) weights.push_back(dice.tuple(static_cast<int>(model.domains.size()), -1, 1));
    for (const Tuple& x : oracle::solutions(model)) {
      Tuple& point = points.emplace_back();
      for (const Tuple& each : weights) point.push_back(std::inner_product(x.begin(), x.end(), each.begin(), 0));
    }
    std::ranges::sort(points);
    options.seed = seed;
    options.checked = seed % 3 == 0;
    options.threads = seed % 5 == 0 ? 2 : 1;
  }

  TinyModel model;
  std::vector<Tuple> weights;
  std::vector<Tuple> points;  ///< Of all solutions.
  Options options;
};

template <class Engine>
std::vector<Tuple> points_from(Engine& engine) {
  std::vector<Tuple> points;
  while (const auto solution = std::unique_ptr<std::remove_pointer_t<decltype(engine.next())>>(engine.next()))
    points.push_back(solution->point());
  return points;
}

using Least = RankedSpace<Gecode::IntLexMinimizeSpace>;
using Greatest = RankedSpace<Gecode::IntLexMaximizeSpace>;

template <class Engines>
class RankedGoals : public testing::Test {};
TYPED_TEST_SUITE(RankedGoals, CompleteEngines);

TYPED_TEST(RankedGoals, ImproveUpToTheOptimum) {
  for (std::uint32_t seed = 0; seed < models_to_try(40); ++seed) {
    const RankedCase given(seed);
    if (given.points.empty()) continue;
    Least least(given.model, given.weights);
    typename TypeParam::template Optimising<Least> down(&least, given.options);
    const std::vector<Tuple> falling = points_from(down);
    ASSERT_TRUE(!down.stopped() && std::ranges::adjacent_find(falling, std::less_equal()) == falling.end()) << seed;
    ASSERT_EQ(falling.back(), given.points.front()) << seed;
    Greatest greatest(given.model, given.weights);
    typename TypeParam::template Optimising<Greatest> up(&greatest, given.options);
    ASSERT_EQ(points_from(up).back(), given.points.back()) << seed;
  }
}

TEST(RankedGoalsInAuto, ShowTheBoundOfTheGoalInHand) {
  for (std::uint32_t seed = 0; seed < models_to_try(40); ++seed) {
    RankedCase given(seed);
    if (given.points.empty()) continue;
    std::vector<double> proved;  // The objective, each time that the bound has reached it.
    given.options.on_progress = [&proved](const Progress& event) {
      ASSERT_TRUE(event.bound && (!event.objective || event.bound <= event.objective));
      if (event.bound == event.objective) proved.push_back(*event.bound);
    };
    Least space(given.model, given.weights);
    AutoBAB<Least> engine(&space, given.options);
    (void)points_from(engine);
    for (const double each : proved) ASSERT_GT(std::ranges::count(given.points.front(), each), 0) << seed;
    ASSERT_GT(std::ranges::count(given.points.front(), engine.bound()), 0) << seed;
  }
}

TEST(RankedGoalsInAuto, LeaveTheLastWordToAnOverriddenConstrain) {
  for (std::uint32_t seed = 0; seed < models_to_try(60); ++seed) {
    const RankedCase given(seed);
    if (given.points.empty()) continue;
    Least space(given.model, given.weights, true);
    AutoBAB<Least> engine(&space, given.options);
    ASSERT_EQ(std::ranges::count(points_from(engine), given.points.front()),
              std::ranges::count(given.points, given.points.front()))
        << seed;
  }
}

/// Local search proves nothing of the first goal, and must get to the others all the same.
TEST(RankedGoalsInBreakout, AreAllImproved) {
  const TinyModel model{std::vector(12, Tuple{0, 1, 2, 3}),
                        {{"distinct",
                          {0, 1, 2, 3},
                          nullptr,
                          [](Gecode::Home home, const Gecode::IntVarArgs& x) { Gecode::distinct(home, x); }}},
                        {}};
  std::vector<Tuple> weights(3, Tuple(12));
  for (int i = 0; i < 12; ++i) weights[i / 4][i] = i % 2 == 0 || i < 4 ? 1 : -1;
  Least space(model, weights);
  BreakoutBAB<Least> engine(&space);
  for (Tuple point; point != Tuple{6, -6, -6};) {
    const std::unique_ptr<Least> solution(engine.next());
    ASSERT_NE(solution, nullptr);
    point = solution->point();
  }
}

}  // namespace
}  // namespace foothold::test

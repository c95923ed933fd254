// What the oracle does not show: errors and odd uses.
#include <gtest/gtest.h>

#include "search/incremental/plans.hpp"
#include "support/engines.hpp"

namespace foothold::test::what_if {
namespace {

class SmallSolver : public testing::Test {
 protected:
  static void at_least_one(TinySpace& s) { Gecode::rel(s, s.x[0] >= 1); }
  static Gecode::IntVar first(const TinySpace& s) { return s.x[0]; }

  TinyModel model{{{0, 1, 2, 3}, {0, 1, 2, 3}}, {}, {1, 1}};
  TinySpace space{model};
  IncrementalSolver<TinySpace> solver{&space};
};

TEST_F(SmallSolver, RejectsMisuseAndChangesNothing) {
  solver.add("one", at_least_one);
  EXPECT_THROW(solver.add("one", [](TinySpace& s) { s.fail(); }), std::invalid_argument);
  EXPECT_THROW(solver.add("empty", nullptr), std::invalid_argument);
  EXPECT_THROW(solver.add("faulty", [](TinySpace& s) { Gecode::linear(s, {1}, s.x, Gecode::IRT_EQ, 0); }),
               Gecode::Int::ArgumentSizeMismatch);
  for (const char* name : {"two", "empty", "faulty"}) {
    EXPECT_THROW(solver.disable(name), std::invalid_argument);
    EXPECT_THROW(solver.enable(name), std::invalid_argument);
  }
  EXPECT_THROW(solver.minimize({nullptr}), std::invalid_argument);
  EXPECT_THROW(solver.minimize({[](const TinySpace&) { return Gecode::IntVar(); }}), std::invalid_argument);
  EXPECT_THROW(IncrementalSolver<TinySpace>(nullptr), std::invalid_argument);
  EXPECT_EQ(solver.minimize({first}).solution->x[0].val(), 1);
}

TEST_F(SmallSolver, RejectsAGoalThatAConstraintHasMade) {
  solver.add("new cost", [](TinySpace& s) { s.cost = Gecode::expr(s, s.x[0] - s.x[1]); });
  EXPECT_THROW(solver.minimize({[](const TinySpace& s) { return s.cost; }}), std::invalid_argument);
}

TEST_F(SmallSolver, OutlivesAnExceptionFromTheUser) {
  solver.add("one", at_least_one);
  solver.options().on_progress = [](const Progress&) { throw std::runtime_error("enough"); };
  EXPECT_THROW(solver.minimize({first}), std::runtime_error);
  solver.options().on_progress = nullptr;
  EXPECT_EQ(solver.minimize({first}).solution->x[0].val(), 1);
}

TEST_F(SmallSolver, StaysRightWhenItClearsOutOldConstraints) {
  solver.add("one", at_least_one);
  for (int i = 0; i < 3000; ++i) {
    solver.add(std::to_string(i), [i](TinySpace& s) { Gecode::rel(s, s.x[0] + s.x[1] >= i % 7); });
    ASSERT_EQ(solver.minimize({first}).solution->x[0].val(), std::max(1, i % 7 - 3));
    solver.disable(std::to_string(i));
  }
  solver.enable("6");
  EXPECT_EQ(solver.minimize({first}).solution->x[0].val(), 3);
}

TEST(IncrementalSolver, TakesAGoalThatOnlyNamedConstraintsTouch) {
  Ward ward(2, 3);
  IncrementalSolver<Ward> solver(&ward);
  EXPECT_EQ(solver.solve().status, AnswerStatus::satisfiable);
  solver.add("cost", [](Ward& w) { Gecode::rel(w, w.cost() >= w.x[0] + w.x[1]); });
  solver.add("work", [](Ward& w) { Gecode::rel(w, w.x[0] + w.x[1] >= 4); });
  EXPECT_EQ(solver.minimize({&Ward::cost}).solution->cost().val(), 4);
}

/// Its own objective is a float, and pulls the other way.
struct Blend final : Gecode::FloatMinimizeSpace {
  Blend() : batches(*this, 0, 9), waste(*this, 0, 10) {
    const Gecode::FloatVar amount(*this, 0, 9);
    Gecode::channel(*this, batches, amount);
    Gecode::rel(*this, waste >= 9.5 - amount);
    foothold::branch(*this, Gecode::IntVarArgs{batches});
    Gecode::branch(*this, waste, Gecode::FLOAT_VAL_SPLIT_MIN());
  }
  Blend(Blend& other) : FloatMinimizeSpace(other) {
    batches.update(*this, other.batches);
    waste.update(*this, other.waste);
  }
  Space* copy() override { return new Blend(*this); }
  [[nodiscard]] Gecode::FloatVar cost() const override { return waste; }

  Gecode::IntVar batches;
  Gecode::FloatVar waste;
};

TEST(IncrementalSolver, TakesConstraintsOnFloats) {
  Blend blend;
  Options options = checked();
  options.parameters["parallel.turn_ticks"] = 1;
  IncrementalSolver<Blend> solver(&blend, options);
  solver.add("clean", [](Blend& b) { Gecode::rel(b, b.waste <= 4); });
  EXPECT_EQ(solver.minimize({[](const Blend& b) { return b.batches; }}).solution->batches.val(), 6);
  solver.add("any", [](Blend& b) { Gecode::rel(b, b.batches != 2); });
  solver.add("few", [](Blend& b) { Gecode::rel(b, b.batches < 5); });
  EXPECT_EQ(solver.solve().clash, (std::vector<std::string>{"clean", "few"}));
}

TEST(IncrementalSolver, AnswersForAModelThatHasFailed) {
  Ward ward(2, 3);
  ward.fail();
  IncrementalSolver<Ward> solver(&ward);
  solver.add("any", [](Ward& w) { w.limit_work(0, 1); });
  for (const auto& answer : {solver.solve(), solver.relax(), solver.minimize({&Ward::cost})})
    EXPECT_TRUE(answer.status == AnswerStatus::unsatisfiable && answer.proved && answer.clash.empty());
  EXPECT_TRUE(solver.pareto({&Ward::cost}).empty());
}

}  // namespace
}  // namespace foothold::test::what_if

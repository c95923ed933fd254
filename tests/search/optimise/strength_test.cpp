// Each technique reaches a proof, or a good solution, within a ceiling on conflicts that the learner breaks without it.
#include <foothold/foothold.hpp>

#include "lp/simplex.hpp"
#include "presolve/presolve.hpp"
#include "support/engines.hpp"
#include "support/puzzles.hpp"

namespace foothold::test {
namespace {

using Gecode::IntArgs;
using Gecode::IntVarArgs;

/// The last variable is the sum of the others, each times its cost.
void minimise_cost(Puzzle& puzzle, const Tuple& costs) {
  const int n = static_cast<int>(costs.size());
  foothold::linear(puzzle, IntArgs(costs), puzzle.x.slice(0, 1, n), Gecode::IRT_EQ, puzzle.x[n]);
  foothold::branch(puzzle, puzzle.x);
  foothold::minimize(puzzle, puzzle.x[n]);
}

/// Many triangles, each of which needs two of its vertices.
std::unique_ptr<Puzzle> triangle_cover() {
  constexpr int n = 120;
  auto puzzle = std::make_unique<Puzzle>(n + 1, 0, 10'000);
  Gecode::dom(*puzzle, puzzle->x.slice(0, 1, n), 0, 1);
  for (int i = 0; i < n; ++i)
    foothold::linear(*puzzle, IntVarArgs{puzzle->x[i], puzzle->x[i / 3 * 3 + (i + 1) % 3]}, Gecode::IRT_GQ, 1);
  minimise_cost(*puzzle, Dice(1).tuple(n, 5, 9));
  return puzzle;
}

std::unique_ptr<Puzzle> multicover() {
  constexpr int n = 20;
  Dice dice(2);
  auto puzzle = std::make_unique<Puzzle>(n + 1, 0, 1'000'000);
  Gecode::dom(*puzzle, puzzle->x.slice(0, 1, n), 0, 50);
  for (int row = 0; row < 4; ++row)
    foothold::linear(*puzzle, IntArgs(dice.tuple(n, 0, 5)), puzzle->x.slice(0, 1, n), Gecode::IRT_GQ, 200);
  minimise_cost(*puzzle, dice.tuple(n, 50, 90));
  return puzzle;
}

/// Half of the items must be taken, and no sum alone knows what the cheapest of those that are left will cost.
std::unique_ptr<Puzzle> cheapest_half() {
  constexpr int n = 60;
  auto puzzle = std::make_unique<Puzzle>(n + 1, 0, 10'000);
  Gecode::dom(*puzzle, puzzle->x.slice(0, 1, n), 0, 1);
  foothold::linear(*puzzle, puzzle->x.slice(0, 1, n), Gecode::IRT_EQ, n / 2);
  minimise_cost(*puzzle, Dice(4).tuple(n, 50, 90));
  return puzzle;
}

std::unique_ptr<Puzzle> tour() {
  constexpr int n = 40;
  auto puzzle = std::make_unique<Puzzle>(n + 1, 0, 100'000);
  foothold::circuit(*puzzle, IntArgs(Dice(3).tuple(n * n, 1, 999)), puzzle->x.slice(0, 1, n), puzzle->x[n]);
  foothold::branch(*puzzle, puzzle->x.slice(0, 1, n));
  foothold::minimize(*puzzle, puzzle->x[n]);
  return puzzle;
}

struct Reached {
  int objective;
  double bound;
};

/// Of the tactics, only `tactic` is on.
Reached reach(const std::unique_ptr<Puzzle>& puzzle, std::uint64_t conflicts, const std::string& tactic) {
  Gecode::Search::FailStop stop(conflicts);
  Options options;
  options.stop = &stop;
  options.parameters = {
      {"optimise.lns", 0}, {"optimise.cores", 0}, {"optimise.probing", 0}, {"optimise.lp", 0}, {"optimise.sums", 0}};
  if (!tactic.empty())
    options.parameters[tactic] = std::ranges::find(parameter_table(), tactic, &ParameterInfo::name)->initial;
  LearningBAB<Puzzle> engine(puzzle.get(), options);
  const int objective = all_values(engine).back().back();
  return {objective, engine.bound().value()};
}

void expect_proof_only_by(const std::string& tactic, const std::unique_ptr<Puzzle>& puzzle, std::uint64_t conflicts) {
  const Reached with = reach(puzzle, conflicts, tactic);
  EXPECT_EQ(with.bound, with.objective);
  EXPECT_LT(reach(puzzle, conflicts, "").bound, with.bound);
}

TEST(Tactics, CoresProveACover) { expect_proof_only_by("optimise.cores", triangle_cover(), 5000); }

TEST(Tactics, TheRelaxationProvesAMulticover) {
  if (!detail::Simplex::is_available()) GTEST_SKIP() << "built without CLP";
  expect_proof_only_by("optimise.lp", multicover(), 20'000);
}

TEST(Tactics, TheRelaxationOfPlainSumsProvesTheCheapestHalf) {
  if (!detail::Simplex::is_available()) GTEST_SKIP() << "built without CLP";
  expect_proof_only_by("optimise.sums", cheapest_half(), 20'000);
}

/// Sums of 5 neighbours are to be positive, and those of 3 negative, as far as the length goes. No big M is that big,
/// so the rows come only when the length is known to reach them. Their sum must cancel exactly.
TEST(Tactics, TheRelaxationTakesInSumsOfUnboundedIntegersOnceTheyApply) {
  if (!detail::Simplex::is_available()) GTEST_SKIP() << "built without CLP";
  constexpr int n = 9;
  auto puzzle = std::make_unique<Puzzle>(n + 1, Gecode::Int::Limits::min, Gecode::Int::Limits::max);
  const Gecode::IntVar left_out = puzzle->x[n];
  Gecode::dom(*puzzle, left_out, 0, n - 5);
  for (const auto& [window, sign] : {std::pair(5, 1), std::pair(3, -1)}) {
    for (int first = 0; first + window <= n; ++first) {
      const Gecode::BoolVar applies(*puzzle, 0, 1);
      foothold::rel(*puzzle, left_out, Gecode::IRT_LQ, n - first - window, applies);
      foothold::linear(*puzzle, IntArgs::create(window, sign, 0), puzzle->x.slice(first, 1, window), Gecode::IRT_GQ, 1,
                       Gecode::imp(applies));
    }
  }
  foothold::branch(*puzzle, puzzle->x);
  foothold::minimize(*puzzle, left_out);
  const Reached reached = reach(puzzle, 50'000, "optimise.lp");
  EXPECT_EQ(n - reached.objective, 5 + 3 - 2);
  EXPECT_EQ(reached.bound, reached.objective);
}

TEST(Tactics, ProbingRaisesTheBound) {
  EXPECT_GT(reach(multicover(), 5000, "optimise.probing").bound, reach(multicover(), 5000, "").bound + 100);
}

TEST(Tactics, NeighbourhoodsShortenATour) {
  EXPECT_LT(reach(tour(), 8000, "optimise.lns").objective, reach(tour(), 8000, "").objective);
}

TEST(DifferenceLogic, RefutesACycleOnWideDomainsAtOnce) {
  Puzzle puzzle(3, 0, 100'000'000);
  const Gecode::BoolVarArgs b(puzzle, 6, 0, 1);
  for (int i = 0; i < b.size(); ++i)
    foothold::linear(puzzle, IntArgs{1, -1}, IntVarArgs{puzzle.x[i % 3], puzzle.x[(i + 1) % 3]}, Gecode::IRT_LQ,
                     -1 - i / 3, Gecode::imp(b[i]));
  for (int i = 0; i < 3; ++i) foothold::rel(puzzle, b[i], Gecode::BOT_OR, b[i + 3], 1);
  foothold::branch(puzzle, b);
  Learning<Puzzle> engine(&puzzle);
  EXPECT_EQ(engine.next(), nullptr);
  EXPECT_LT(engine.report().ticks, 1000U);
}

TEST(Presolve, LeavesOneClauseOnTheDeclaredVariables) {
  Puzzle puzzle(2, 0, 9);
  const Gecode::IntVar shifted(puzzle, 0, 99);
  const Gecode::BoolVarArgs b(puzzle, 4, 0, 1);
  foothold::linear(puzzle, IntArgs{1, -1}, IntVarArgs{shifted, puzzle.x[0]}, Gecode::IRT_EQ, 5);
  foothold::rel(puzzle, shifted, Gecode::IRT_EQ, 7, b[0]);
  foothold::rel(puzzle, puzzle.x[0], Gecode::IRT_NQ, 2, b[1]);
  foothold::rel(puzzle, puzzle.x[1], Gecode::IRT_LQ, 4, b[2]);
  foothold::rel(puzzle, b[2], Gecode::IRT_NQ, b[3]);
  foothold::clause(puzzle, Gecode::BOT_OR, {b[0], b[3]}, {b[1]}, 1);
  foothold::branch(puzzle, puzzle.x);
  ASSERT_NE(puzzle.status(), Gecode::SS_FAILED);
  const Parameters defaults;
  const detail::Presolved presolved = detail::presolve(detail::Model(puzzle), {defaults});
  EXPECT_EQ(presolved.constraints.size(), 1U);
  EXPECT_EQ(std::count(presolved.is_eliminated.begin(), presolved.is_eliminated.end(), true), 5);
}

}  // namespace
}  // namespace foothold::test

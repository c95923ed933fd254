// Golomb rulers teach nothing, so learning pauses on them and hands its subtrees to Gecode.
#include <foothold/learning.hpp>

#include <gtest/gtest.h>

#include <set>

#include "support/puzzles.hpp"

namespace foothold::test {
namespace {

Options with_short_trials(std::uint64_t seed) {
  Options options;
  options.seed = seed;
  options.parameters = {{"cdcl.trial_length", 10}};
  return options;
}

std::uint64_t subtrees(const RunReport& report) {
  std::uint64_t all = 0;
  for (RunReport::Part part : report.parts) all += part.counters["subtrees"];
  return all;
}

TEST(SubtreeHandover, GoesOnAfterBetterSolutions) {
  LearningBAB<Puzzle> engine(golomb(8, Style::ordered).get(), with_short_trials(0));
  int length = 0;
  std::uint64_t until_the_best = 0;
  while (const std::unique_ptr<Puzzle> ruler{engine.next()}) {
    length = ruler->values().back();
    until_the_best = subtrees(engine.report());
  }
  EXPECT_EQ(length, 34);
  EXPECT_GT(until_the_best, 0U);
  EXPECT_GT(subtrees(engine.report()), until_the_best);
}

// Only a clause keeps a tie from coming again, and Gecode does not know that clause.
TEST(SubtreeHandover, ReturnsEachTieOnce) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const auto ruler = golomb(7, seed == 0 ? Style::ordered : Style::mirrors);
    ruler->better = Gecode::IRT_LQ;
    LearningBAB<Puzzle> engine(ruler.get(), with_short_trials(seed));
    const std::vector<std::vector<int>> found = all_values(engine);
    EXPECT_EQ(std::set(found.begin(), found.end()).size(), found.size()) << "seed " << seed;
    // There are five shortest rulers, and their mirror images.
    EXPECT_EQ(std::ranges::count(found, 25, [](const auto& marks) { return marks.back(); }), 10) << "seed " << seed;
  }
}

}  // namespace
}  // namespace foothold::test

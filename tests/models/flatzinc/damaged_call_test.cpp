// A file that no compiler wrote can pass anything to a constraint, and Gecode trusts its arguments.
#include <gtest/gtest.h>

#include <array>

#include "formats/input_error.hpp"
#include "sample.hpp"
#include "solve.hpp"
#include "support/engines.hpp"

namespace foothold::test {
namespace {

/// Replaces, drops or repeats one of the names and numbers in the sample's constraint.
std::string with_a_damaged_call(std::string text, Dice& dice) {
  constexpr std::array strangers{"-1", "0", "7", "-7", "46341", "2147483646", "-2147483646", "true", "{}", "[]"};
  constexpr std::string_view signs = "()[]{}, ";
  const auto open = static_cast<int>(text.find('(', text.find("constraint ")));
  const auto close = static_cast<int>(text.find(')', open));
  const std::size_t start = text.find_last_of(signs, dice.between(open, close - 1)) + 1;
  const std::string word = text.substr(start, text.find_first_of(signs, start) - start);
  if (dice.one_in(4)) return text.insert(start, word + ", ");
  if (dice.one_in(3)) return text.erase(start, word.size() + (text[start + word.size()] == ',' ? 1 : 0));
  return text.replace(start, word.size(), strangers.at(dice.between(0, strangers.size() - 1)));
}

TEST(DamagedFlatZincCall, IsRefusedWithItsLineOrMeansTheSameToTwoEngines) {
  int refused = 0;
  int solved = 0;
  for (const auto& definitions : {builtin_definitions(), global_definitions()}) {
    for (const Definition& definition : definitions) {
      for (std::uint32_t i = 0; i < models_to_try(30) && !definition.name.empty(); ++i) {
        const std::uint32_t seed = refused + solved;
        Dice dice(seed);
        const std::string text = with_a_damaged_call(Sample(definition, seed).flatzinc(), dice);
        try {
          const Answer expected = solve_all(text, "dfs");
          const Answer found = solve_all(text, "learning");
          ASSERT_TRUE(same_solutions(found.sorted_solutions(), expected.sorted_solutions())) << text;
          ++solved;
        } catch (const models::InputError& error) {
          const auto line = std::ranges::count(text.substr(0, text.find("constraint ")), '\n') + 1;
          ASSERT_TRUE(std::string(error.what()).starts_with("model.fzn:" + std::to_string(line) + ": "))
              << error.what() << '\n'
              << text;
          ++refused;
        }
      }
    }
  }
  EXPECT_GT(solved, refused / 10);
  EXPECT_GT(refused, solved / 10);
}

}  // namespace
}  // namespace foothold::test

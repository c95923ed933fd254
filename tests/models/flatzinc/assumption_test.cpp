#include <gtest/gtest.h>

#include "compilers.hpp"
#include "solve.hpp"

namespace foothold::test {
namespace {

/// Of the three Booleans, `small` and `large` cannot both hold.
std::string assuming(const std::string& items) {
  return "var 1..9: x :: output_var; var bool: small; var bool: odd; var bool: large;\n"
         "array [1..3] of var bool: all :: var_is_introduced = [small, odd, large];\n"
         "constraint int_le_imp(x, 3, small); constraint set_in_reif(x, {1, 3, 7}, odd);\n"
         "constraint int_le_imp(7, x, large);\n" +
         items;
}

TEST(Assumptions, ThatCanHoldAreConstraints) {
  EXPECT_EQ(
      solve_all(assuming("constraint fzn_assume([odd, large]); constraint fzn_assume([]); solve satisfy;"), "auto")
          .text,
      "x = 7;\n----------\n" + complete);
}

TEST(Assumptions, ThatClashAreNamed) {
  for (const std::string& engine : tested_engines()) {
    for (const char* items :
         {"constraint fzn_assume(all); solve satisfy;",
          "constraint fzn_assume([true, small]); constraint fzn_assume([odd, large]); solve maximize x;"}) {
      EXPECT_EQ(solve_all(assuming(items), engine).text, "%%%mzn-core: [small, large]\n" + unsatisfiable) << engine;
    }
  }
  EXPECT_EQ(solve_all(assuming("constraint fzn_assume([all[1], all[3]]); solve satisfy;"), "auto").text,
            "%%%mzn-core: [all[1], all[3]]\n" + unsatisfiable);
}

TEST(Assumptions, AreNotBlamedForTheModel) {
  EXPECT_EQ(solve_all(assuming("constraint int_lt(x, x); constraint fzn_assume(all); solve satisfy;"), "auto").text,
            "%%%mzn-core: []\n" + unsatisfiable);
  EXPECT_EQ(solve_all(assuming("constraint fzn_assume([odd, false]); solve satisfy;"), "auto").text,
            "%%%mzn-core: [false]\n" + unsatisfiable);
}

TEST(GlobalRedefinitions, GiveACoreInTheUsersOwnExpressions) {
  if (!current_minizinc().is_installed()) GTEST_SKIP() << "scripts/test installs MiniZinc";
  const std::string model = R"(include "experimental/assume.mzn";
                               var 1..20: early; var 1..20: late;
                               constraint assume([early + late < 12, early != 3, late > early + 12]);
                               solve satisfy;)";
  EXPECT_EQ(current_minizinc().run(model, "").text,
            "%%%mzn-core: [early+late < 12, late > early+12]\n" + unsatisfiable);
}

}  // namespace
}  // namespace foothold::test

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "compilers.hpp"
#include "solve.hpp"

namespace foothold::test {
namespace {

/// Both do what their one argument says.
std::string in_library(const std::string& job) {
  return fmt::format(R"(blackbox_dll("{}", ["{}"]))", BLACK_BOX_LIBRARY, job);
}
std::string in_program(const std::string& job) {
  return fmt::format(R"(blackbox_exec("{}", ["{}"]))", BLACK_BOX_PROGRAM, job);
}

const std::string digits = "var 0..9: a :: output_var; var 0..9: b :: output_var; var 0..9: c :: output_var;\n";

/// y = a·b + c, and z = a − b.
std::string with_values(const std::string& source, const std::string& rest) {
  return digits +
         "var 0..99: y :: output_var; var -9..9: z;\nconstraint fzn_blackbox([a, b, c], [], [y, z], []) :: " + source +
         ";\n" + rest;
}

models::flatzinc::Flags allowing(const std::string& engine = "auto") {
  models::flatzinc::Flags flags{.engine = engine, .all = true};
  flags.black_boxes.are_allowed = true;
  return flags;
}

Answer run_allowing(const std::string& flags, const std::string& flatzinc) {
  return run_on_file(fmt::format("'{}' --allow-blackbox {} {{}} 2>&1", FZN_FOOTHOLD, flags), ".fzn", flatzinc);
}

TEST(BlackBox, OnValuesGivesTheSolutionsOfItsArithmetic) {
  const std::string rest = "constraint int_eq(y, 20); constraint int_le(1, z); solve satisfy;";
  const std::vector<std::string> expected =
      solve_all(digits +
                    "var 0..99: y :: output_var; var -9..9: z; var 0..81: p; constraint int_times(a, b, p);"
                    "constraint int_plus(p, c, y); constraint int_plus(z, b, a);" +
                    rest,
                "dfs")
          .sorted_solutions();
  ASSERT_GT(expected.size(), 5U);
  for (const std::string& engine : tested_engines()) {
    for (const std::string& source : {in_library("values"), in_program("values")}) {
      models::flatzinc::Flags flags = allowing(engine);
      flags.threads = 2;
      EXPECT_EQ(solve(with_values(source, rest), flags).sorted_solutions(), expected) << engine << ' ' << source;
    }
  }
}

TEST(BlackBox, IsNamedInJsonToo) {
  const std::string json = R"({"variables": {"y": {"type": "int"}, "z": {"type": "int"}}, "output": ["y", "z"],
    "solve": {"method": "satisfy"},
    "constraints": [{"id": "fzn_blackbox", "args": [[4, 3, 2], [], ["y", "z"], []], "ann": [
      {"id": "blackbox_dll", "args": [{"string": ")" BLACK_BOX_LIBRARY R"("}, [{"string": "values"}]]}]}]})";
  EXPECT_EQ(solve(json, allowing("dfs")).text, "y = 14;\nz = 1;\n----------\n" + complete);
}

TEST(BlackBox, OnValuesPrunes) {
  models::flatzinc::Flags flags = allowing("dfs");
  flags.statistics = true;
  const Answer answer = solve(with_values(in_library("values"), "constraint int_eq(y, 85); solve satisfy;"), flags);
  EXPECT_EQ(answer.solutions().size(), 1U);
  EXPECT_NE(answer.text.find("failures=0\n"), std::string::npos) << answer.text;
}

TEST(BlackBox, OnBoundsAndOnFloats) {
  for (const std::string& engine : tested_engines()) {
    for (const auto source : {in_library, in_program}) {
      const std::string rising =
          digits + "constraint fzn_blackbox_bounds([a, b, c], [], []) :: " + source("rising") + "; solve satisfy;";
      EXPECT_EQ(solve(rising, allowing(engine)).solutions().size(), 120U) << engine;
      const std::string halved =
          "var 0..9: a :: output_var; var 1.2..1.7: h;"
          "constraint fzn_blackbox([a], [], [], [h]) :: " +
          source("half") + "; solve satisfy;";
      EXPECT_EQ(solve(halved, allowing(engine)).solutions(), std::vector<std::string>{"a = 3;\n"}) << engine;
    }
  }
}

TEST(BlackBox, ThatFailsGivesAnErrorAfterTheBestSolution) {
  for (const auto& [job, cause] : {std::pair("dies", "has ended with status 3"),
                                   {"hangs", "has not answered"},
                                   {"babbles", "where one line of 1 integers"}}) {
    const std::string wide = fmt::format(
        "var 0..999999: a; var 0..999999: y :: output_var; constraint fzn_blackbox([a], [], [y], []) :: {};"
        "solve :: int_search([a], input_order, indomain_min, complete) maximize y;",
        in_program(job));
    const Answer answer = run_allowing("--engine dfs --blackbox-timeout 1", wide);
    EXPECT_EQ(answer.solutions().size(), 1U) << answer.text;
    EXPECT_NE(answer.ending().find(cause), std::string::npos) << answer.text;
    EXPECT_EQ(answer.text.find(complete), std::string::npos);
    EXPECT_NE(answer.exit_status, 0);
  }
}

TEST(BlackBox, ThatIsMissingIsNamed) {
  EXPECT_NE(run_allowing("", with_values(R"(blackbox_exec("no such; program", []))", "solve satisfy;"))
                .text.find("'no such; program' cannot be started"),
            std::string::npos);
  EXPECT_NE(run_allowing("", with_values(R"(blackbox_dll("no-such-library", []))", "solve satisfy;"))
                .text.find(":3: fzn_blackbox: cannot load the library"),
            std::string::npos);
}

TEST(GlobalRedefinitions, IncludeTheBlackBoxesOfTodaysMiniZinc) {
  if (!current_minizinc().is_installed()) GTEST_SKIP() << "scripts/test installs MiniZinc";
  const std::string model = fmt::format(
      R"(include "experimental/blackbox.mzn";
         function list of int: both(list of int: v) = [0, 0];
         function list of var int: both(list of var int: v) :: minizinc_value_propagator :: {};
         predicate rising(list of var int: v) :: minizinc_bounds_propagator :: {};
         array[1..3] of var 0..9: x;
         constraint rising(x) /\ both(x) = [65, -1];
         solve satisfy;)",
      in_library("values"), in_program("rising"));
  EXPECT_EQ(current_minizinc().run(model, "-a --allow-blackbox").text, "x = [7, 8, 9];\n----------\n" + complete);
  EXPECT_NE(current_minizinc().run(model, "").text.find("pass --allow-blackbox"), std::string::npos);
}

}  // namespace
}  // namespace foothold::test

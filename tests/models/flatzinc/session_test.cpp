#include <fmt/format.h>
#include <gtest/gtest.h>

#include "solve.hpp"

namespace foothold::test {
namespace {

using Texts = std::vector<std::string>;

class FlatZincSession : public testing::TestWithParam<std::string> {
 protected:
  static Answer first(const std::string& flatzinc) { return solve(flatzinc, {.engine = GetParam()}); }
  static Answer all(const std::string& flatzinc) { return solve_all(flatzinc, GetParam()); }
};

const char* const three_values =
    "var 1..3: x :: output_var;\nsolve :: int_search([x], input_order, indomain_min, complete) ";

TEST_P(FlatZincSession, SearchesAsMuchOfAWideDomainAsItCanAndProvesNothing) {
  const std::string warning =
      "Warning: model.fzn:2: this domain is wider than -2147483646..2147483646, so only that much is searched, and "
      "nothing is proved\n";
  const auto squares = [](const std::string& sides, const std::string& goal) {
    return fmt::format(
        "var {}: x :: output_var;\nvar -5000000000..5000000000: y;\nconstraint int_times(x, x, y);\nsolve {};", sides,
        goal);
  };
  // The true optimum is 70,000, and the second model has a solution too.
  const Answer best = solve(squares("46338..70000", "maximize x"), {.engine = GetParam(), .statistics = true});
  EXPECT_TRUE(best.text.starts_with(warning + "x = 46340;\n----------\n%%%")) << best.text;
  EXPECT_EQ(best.text.find("objectiveBound"), std::string::npos);
  EXPECT_EQ(first(squares("50000..70000", "satisfy")).text, warning + unknown);
}

TEST_P(FlatZincSession, PrintsOneSolutionOrAsManyAsAsked) {
  const std::string model = std::string(three_values) + "satisfy;";
  EXPECT_EQ(first(model).text, "x = 1;\n----------\n");
  EXPECT_EQ(solve(model, {.engine = GetParam(), .solutions = 2}).text, "x = 1;\n----------\nx = 2;\n----------\n");
  EXPECT_EQ(solve(model, {.engine = GetParam(), .solutions = 0}).solutions().size(), 3);
  EXPECT_EQ(all(model).ending(), complete);
}

TEST_P(FlatZincSession, PrintsImprovementsOnlyWhenAsked) {
  const std::string model = std::string(three_values) + "maximize x;";
  EXPECT_EQ(first(model).text, "x = 3;\n----------\n" + complete);
  const Texts improving{"x = 1;\n", "x = 2;\n", "x = 3;\n"};
  EXPECT_EQ(all(model).solutions(), improving);
  EXPECT_EQ(solve(model, {.engine = GetParam(), .intermediate = true}).solutions(), improving);
}

TEST_P(FlatZincSession, PrintsEveryTypeInFlatZincSyntax) {
  EXPECT_EQ(first(R"(var bool: b :: output_var = true;
var set of 1..5: gaps :: output_var = {1, 3};
var set of 1..5: run :: output_var = 2..4;
var set of 1..5: none :: output_var = {};
var float: whole :: output_var = 2.0;
var float: huge :: output_var = 1e30;
var 4..4: x;
array [1..4] of var int: grid :: output_array([0..1, -1..0]) = [x, 1, -2, x];
array [1..0] of var int: nothing :: output_array([1..0]) = [];
solve satisfy;)")
                .text,
            R"(b = true;
gaps = {1, 3};
run = 2..4;
none = {};
whole = 2.0;
huge = 1e+30;
grid = array2d(0..1, -1..0, [4, 1, -2, 4]);
nothing = array1d(1..0, []);
----------
)");
}

TEST_P(FlatZincSession, ProvesAConstantObjectiveOptimal) {
  const Answer answer =
      solve("var 1..9: x :: output_var;\nsolve minimize 17;", {.engine = GetParam(), .all = true, .statistics = true});
  EXPECT_EQ(answer.solutions().size(), 1);
  EXPECT_TRUE(answer.ending().starts_with(complete));
  EXPECT_NE(answer.text.find("%%%mzn-stat: objective=17\n"), std::string::npos);
  EXPECT_TRUE(answer.text.ends_with("%%%mzn-stat-end\n"));
}

TEST_P(FlatZincSession, AnEmptyDomainIsUnsatisfiable) {
  EXPECT_EQ(first("var 1..0: x :: output_var;\nvar 1..2: y;\nconstraint int_lt(x, y);\nsolve minimize y;").text,
            unsatisfiable);
  EXPECT_EQ(first("var 1..2: x;\nvar 3..4: y;\nconstraint int_eq(x, y);\nsolve satisfy;").text, unsatisfiable);
}

TEST_P(FlatZincSession, HiddenVariablesRepeatNoSolution) {
  const std::string model = R"(var 0..2: shown :: output_var;
var 0..9: slack;
var bool: free;
constraint int_le(shown, slack);
)";
  const Texts each_once{"shown = 0;\n", "shown = 1;\n", "shown = 2;\n"};
  EXPECT_EQ(all(model + "solve satisfy;").sorted_solutions(), each_once);
  EXPECT_EQ(
      all(model + "solve :: int_search([slack], input_order, indomain_min, complete) satisfy;").sorted_solutions(),
      each_once);
  EXPECT_EQ(all(model + "solve :: restart_constant(1) satisfy;").sorted_solutions(), each_once);
  EXPECT_EQ(
      all("var set of 1..40: bag;\n" + model + "constraint set_in(slack, bag);\nsolve satisfy;").sorted_solutions(),
      each_once);
  EXPECT_EQ(all("var 0.0..1.0: real;\n" + model + "solve satisfy;").sorted_solutions(), each_once);
}

TEST_P(FlatZincSession, DoesNotTrustThatAVariableIsDefined) {
  EXPECT_EQ(first(R"(var 1..2: a :: is_defined_var;
var 1..2: b :: is_defined_var;
var 1..2: c :: is_defined_var;
constraint int_ne(a, b);
constraint int_ne(b, c);
constraint int_ne(a, c);
solve satisfy;)")
                .text,
            unsatisfiable);
}

TEST_P(FlatZincSession, FollowsASequenceOfSearches) {
  EXPECT_EQ(first(R"(var 1..4: x :: output_var;
var 1..4: y :: output_var;
var bool: b :: output_var;
constraint int_ne(x, y);
solve :: seq_search([int_search([y, 3], first_fail, indomain_max, complete),
                     bool_search([b], input_order, indomain_max, complete),
                     int_search([x], input_order, indomain_reverse_split, complete)]) satisfy;)")
                .text,
            "x = 3;\ny = 4;\nb = true;\n----------\n");
}

TEST_P(FlatZincSession, FollowsASearchOverSets) {
  const std::string model = "var set of 1..5: s :: output_var;\nconstraint set_card(s, 2);\nsolve :: set_search([s], ";
  EXPECT_EQ(first(model + "input_order, indomain_max, complete) satisfy;").text, "s = 4..5;\n----------\n");
  EXPECT_EQ(first(model + "input_order, outdomain_max, complete) satisfy;").text, "s = 1..2;\n----------\n");
}

TEST_P(FlatZincSession, TakesSetsThatStayGecodes) {
  EXPECT_EQ(
      all("var set of 1..4: s :: output_var;\nconstraint set_convex(s);\nconstraint set_card(s, 3);\nsolve satisfy;")
          .sorted_solutions(),
      (Texts{"s = 1..3;\n", "s = 2..4;\n"}));
  EXPECT_EQ(
      all("var set of {1, 500000000}: s :: output_var;\nconstraint set_card(s, 1);\nsolve satisfy;").sorted_solutions(),
      (Texts{"s = 1..1;\n", "s = 500000000..500000000;\n"}));
}

TEST_P(FlatZincSession, SumsOfBooleansAgreeWithSumsOfIntegers) {
  const std::string declared = R"(var bool: a :: output_var;
var bool: b :: output_var;
var bool: r :: output_var;
var 0..1: i;
var 0..1: j;
var -9..9: total;
constraint bool2int(a, i);
constraint bool2int(b, j);
)";
  const auto count = [&](const std::string& constraints) {
    return all(declared + constraints + "solve satisfy;").solutions().size();
  };
  EXPECT_EQ(count("constraint int_lin_ne_reif([2, 2], [i, j], 2, r);constraint bool_eq(r, false);"), 2);
  EXPECT_EQ(count("constraint int_lin_le([2, 3, 1], [i, j, total], 0);constraint int_le(-2, total);"), 4);
  EXPECT_EQ(count("constraint int_lin_lt([2, 3, -1], [i, j, total], 0);constraint int_le(total, 4);"), 6);
  EXPECT_EQ(count("constraint int_lin_le([2000000000, 2000000000], [i, j], 2000000000);"), 6);
}

TEST_P(FlatZincSession, RaisesToLargeAndNegativePowers) {
  EXPECT_EQ(all("var -3..3: x :: output_var;\nvar {-41, 31, 40}: n :: output_var;\nvar int: y;\n"
                "constraint int_pow(x, n, y);\nconstraint int_lt(y, 0);\nsolve satisfy;")
                .sorted_solutions(),
            (Texts{"x = -1;\nn = -41;\n", "x = -1;\nn = 31;\n"}));
}

TEST_P(FlatZincSession, GlobalsTakeVariablesWithoutBounds) {
  // Sums narrow nothing until all is posted, so each global meets variables that are still unbounded.
  const auto solutions = [](const std::string& type, const std::string& global) {
    std::string model = "var 0..1: slack;\n";
    for (const std::string name : {"a", "b", "c"}) model += fmt::format("var {}: {} :: output_var;\n", type, name);
    for (const std::string name : {"a", "b", "c"}) {
      model += "constraint int_lin_le([1, 1], [" + name + ", slack], 3);\n";
      model += "constraint int_lin_ge([1, -1], [" + name + ", slack], 0);\n";
    }
    return all(model + "constraint " + global + ";\nsolve satisfy;").sorted_solutions();
  };
  for (const std::string global :
       {"cumulatives([a, b, c], [2, 3, 1], [1, 2, 2], 3)", "cumulatives([0, 1, a], [2, b, 1], [1, 2, b], c)",
        "gecode_schedule_unary([a, b, c], [2, 1, 1])", "gecode_nooverlap([a, 1], [2, 3], [b, c], [1, 2])",
        "nvalue(2, [a, b, c])", "int_lin_eq([1, 1, -1], [a, b, c], 1) :: domain"}) {
    const Texts expected = solutions("0..3", global);
    EXPECT_FALSE(expected.empty()) << global;
    EXPECT_EQ(solutions("int", global), expected) << global;
  }
}

TEST_P(FlatZincSession, MultipliesFloatsThatTouchZero) {
  const std::string product = "var 0.0..0.0: x;\nvar -1.0..1.0: y;\nconstraint float_times(x, y, ";
  EXPECT_EQ(first(product + "0.5);\nsolve satisfy;").text, unsatisfiable);
  EXPECT_EQ(first(product + "0.0);\nsolve satisfy;").text, "----------\n");
  EXPECT_EQ(first("var -4.0..0.0: x :: output_var;\nconstraint float_times(x, x, 2.25);\nsolve satisfy;").text,
            "x = -1.5;\n----------\n");
}

TEST_P(FlatZincSession, SplitsHugeFloats) {
  EXPECT_EQ(first("var 1e308..1.7e308: x :: output_var;\nsolve satisfy;").text, "x = 1e+308;\n----------\n");
}

TEST_P(FlatZincSession, OptimisesAFloat) {
  EXPECT_EQ(first("var 1..4: n;\nvar float: x :: output_var;\nconstraint int2float(n, x);\nsolve maximize x;").text,
            "x = 4.0;\n----------\n" + complete);
}

INSTANTIATE_TEST_SUITE_P(Engines, FlatZincSession, testing::ValuesIn(tested_engines()),
                         [](const auto& test) { return test.param; });

/// After the first solution, x = 0 and y = 1, the bound on z moves the minimum of y to the point of an earlier split.
TEST(FlatZincFloats, AreNotLostWhenABoundMeetsASplit) {
  const Answer answer = solve(R"(var -2.0..2.0: x :: output_var;
var -2.0..2.0: y :: output_var;
var -6.0..6.0: z :: is_defined_var;
var -4.0..4.0: xx :: is_defined_var;
var -4.0..4.0: yy :: is_defined_var;
constraint float_lin_le([1.0, 1.0], [xx, yy], 1.0);
constraint float_lin_eq([1.0, 2.0, -1.0], [x, y, z], 0.0) :: defines_var(z);
constraint float_times(y, y, yy) :: defines_var(yy);
constraint float_times(x, x, xx) :: defines_var(xx);
solve maximize z;)",
                              {.engine = "auto", .solutions = 2});
  EXPECT_EQ(answer.solutions().size(), 2U) << answer.text;
}

TEST(FlatZincFloats, AddUpInALongEquation) {
  std::string model = "var float: z :: output_var;\n";
  std::string factors;
  std::string terms;
  for (int i = 1; i <= 150; ++i) {
    model += "var 0.0..2.0: x" + std::to_string(i) + ";\n";
    factors += std::to_string(i) + ".5, ";
    terms += "x" + std::to_string(i) + ", ";
  }
  model += "constraint float_lin_eq([" + factors + "-1.0], [" + terms + "z], 1.0);\nsolve maximize z;";
  EXPECT_EQ(solve(model, {.engine = "auto"}).text, "z = 22799.0;\n----------\n" + complete);
}

TEST(FlatZincAnnotations, GiveAWarmStart) {
  const std::string model = R"(var 1..50: x :: output_var;
var 1..50: y :: output_var;
var bool: b :: output_var;
constraint int_lt(x, y);
solve :: warm_start_array([warm_start([x, y], [17, 31]), warm_start([b], [true])]) satisfy;)";
  for (const std::string engine : {"auto", "learning", "breakout", "tabu"})
    EXPECT_EQ(solve(model, {.engine = engine}).text, "x = 17;\ny = 31;\nb = true;\n----------\n") << engine;
}

std::string pigeons(int holes, const std::string& annotation) {
  std::string text = "array [1.." + std::to_string(holes + 1) + "] of var 1.." + std::to_string(holes) + ": x;\n";
  return text + "constraint all_different_int(x) :: val;\nsolve " + annotation + " satisfy;";
}

TEST(FlatZincAnnotations, RestartDepthFirstSearch) {
  const Answer answer = solve(pigeons(4, ":: restart_geometric(2.0, 1)"), {.engine = "dfs", .statistics = true});
  EXPECT_TRUE(answer.text.starts_with(unsatisfiable));
  EXPECT_EQ(answer.text.find("restarts=0"), std::string::npos);
}

TEST(FlatZincParameters, ReachTheEngineAndAreChecked) {
  // Learning starts a variable at 0 only if its lower bound is far below that.
  const auto run = [](const std::string& flags) {
    return run_on_file("'" FZN_FOOTHOLD "' --engine learning " + flags + " {} 2>&1", ".fzn",
                       "var -50..50: x :: output_var;\nsolve satisfy;");
  };
  EXPECT_EQ(run("").text, "x = -50;\n----------\n");
  EXPECT_EQ(run("--param branch.wide_domain=10 --param tree.minimise=0").text, "x = 0;\n----------\n");
  for (const std::string bad : {"nothing=1", "tree.minimise=2", "tree.minimise"}) {
    const Answer answer = run("--param " + bad);
    EXPECT_EQ(answer.exit_status, 2) << bad;
    EXPECT_NE(answer.text.find("Error: --param: "), std::string::npos) << answer.text;
  }
}

TEST(FlatZincLimits, AFailureLimitLeavesTheAnswerUnknown) {
  EXPECT_EQ(solve(pigeons(20, ""), {.engine = "dfs", .failures = 10}).text, unknown);
  EXPECT_EQ(solve(pigeons(20, ""), {.engine = "dfs", .nodes = 10}).text, unknown);
}

TEST(FlatZincLimits, TheTimeLimitHoldsWhileBoundsCreep) {
  const Answer answer = run_on_file("'" FZN_FOOTHOLD "' -t 50 {}", ".fzn", R"(var int: x;
var int: y;
constraint int_lt(x, y);
constraint int_lin_le([1, -1], [y, x], -1);
solve satisfy;)");
  EXPECT_TRUE(answer.text == unknown || answer.text == unsatisfiable) << answer.text;
  EXPECT_EQ(answer.exit_status, 0);
}

TEST(FlatZincLimits, AnInterruptKeepsTheBestSolution) {
  // The shell passes on the first solution, which comes at once, and then interrupts the solver. It never proves more.
  const Answer answer = run_on_file("sh -c 'echo $$; exec \"$0\" -i --engine dfs \"$1\"' '" FZN_FOOTHOLD
                                    "' {} | (read solver; read line; echo \"$line\"; kill -INT $solver; cat)",
                                    ".fzn", R"(var 20..21: holes :: output_var;
array [1..21] of var 1..21: x;
constraint all_different_int(x) :: val;
constraint array_int_maximum(holes, x);
solve :: int_search(x, input_order, indomain_min, complete) minimize holes;)");
  EXPECT_EQ(answer.text, "holes = 21;\n----------\n");
}

}  // namespace
}  // namespace foothold::test

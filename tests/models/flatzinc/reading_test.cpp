#include <fmt/format.h>
#include <gtest/gtest.h>

#include <array>

#include "flatzinc/problem.hpp"
#include "flatzinc/reader/document.hpp"
#include "formats/input_error.hpp"
#include "sample.hpp"
#include "solve.hpp"
#include "support/engines.hpp"

namespace foothold::test {
namespace {

std::string complaint_about(const std::string& flatzinc) {
  try {
    return "accepted: " + solve(flatzinc, {.engine = "dfs"}).text;
  } catch (const models::InputError& error) {
    return error.what();
  }
}

std::string complaint_about_constraint(const std::string& constraint) {
  return complaint_about("var 1..3: x;\nvar set of 1..3: s;\n\nconstraint " + constraint + ";\nsolve satisfy;\n");
}

TEST(FlatZincReading, NamesTheLineOfABadConstraint) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"int_fancy(x)", "int_fancy: unknown constraint"},
      {"int_eq(x)", "int_eq: expected 2 arguments, found 1"},
      {"int_le(x, true)", "int_le: expected an integer in argument 2"},
      {"int_lin_le([1, 2], [x], 0)", "int_lin_le: expected 2 elements, found 1, in argument 2"},
      {"array_set_union([s])", "array_set_union: set literal expected"},
      {"int_le(x, y)", "'y' is not declared"},
      {"int_le(x, 2147483647)", "expected an integer in -2147483646..2147483646"},
      {"gecode_table_int([x, x], [1, 2, 3])", "gecode_table_int: expected rows of 2 values, found 3 values in all"},
      {"gecode_regular([x], 1, 1, [2], 1, {1})", "gecode_regular: expected a state in 1..1, found 2"},
      {"gecode_blackbox([x], [], [1], [])",
       "gecode_blackbox: the model names a program or a library to run; pass --allow-blackbox if you trust it"},
      {"true", "expected a name and its arguments after 'constraint'"}};
  for (const auto& [constraint, cause] : faults)
    EXPECT_EQ(complaint_about_constraint(constraint), "model.fzn:4: " + cause);
}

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

// A file that no compiler wrote can pass anything to a constraint, and Gecode trusts its arguments.
TEST(FlatZincReading, RefusesADamagedCallWithItsLineOrElseTwoEnginesAgreeOnIt) {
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

TEST(FlatZincReading, NamesTheLineOfOtherFaults) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"", "1: expected a solve item, found the end of the file"},
      {"var bool: b;\nsolve satisfy", "2: expected ';' to end this item, found the end of the file"},
      {"solve satisfy;\nvar bool: b;", "2: expected nothing after the solve item, found 'var'"},
      {"\nvar int: x = y;\nsolve satisfy;", "2: 'y' is not declared"},
      {"var 1..: x;\nsolve satisfy;", "1: expected an integer, found ':'"},
      {"array [1..2000000000] of var int: x;\nsolve satisfy;", "1: expected an array length in 0..100000000"},
      {"var bool: b;\nvar int: b;", "2: 'b' is declared twice"},
      {"var bool: true;", "1: expected a name, found 'true'"},
      {"variable x;", "1: expected an item, found 'variable'"},
      {"int: n;", "1: expected '=' and the value of the parameter, found ';'"},
      {"var int: x;\nint: n = x;", "2: expected a fixed value, found a variable"},
      {"array [1..2] of var int: a = [1,\ntrue];", "2: expected an integer, found a Boolean"},
      {"array [1..2] of int: a = [1];", "1: expected 2 elements, found 1"},
      {"array [0..1] of int: a = [1, 2];", "1: expected an index set that starts at 1"},
      {"array [1..2] of int: a = [1\n2];", "2: expected ',' or ']', found '2'"},
      {"array [1..1] of int: a = [1];\nvar int: x = a[2];", "2: expected a fixed index in 1..1"},
      {"\nvar set of 1..2000000000: s;", "2: expected the members of a set in -1073741822..1073741822"},
      {"var int: x :: note(1;\nsolve satisfy;", "1: expected ')', found ';'"},
      {"var int: x :: note(\"a);\n", "1: expected '\"' to end the string, found the end of the line"},
      {"var bool: b;\nsolve minimize b;", "2: expected an integer or a float as the objective, found a Boolean"}};
  for (const auto& [text, cause] : faults) EXPECT_EQ(complaint_about(text), "model.fzn:" + cause);
}

TEST(FlatZincReading, HoldsAValueToTheDeclaredDomain) {
  // The first domain of each pair admits the value, and the second does not.
  const std::vector<std::array<std::string, 4>> cases{
      {"1..3", "{1, 3}", "2", "int"},           {"2..2", "3..1", "2", "int"},
      {"{true}", "{false}", "true", "bool"},    {"0.5..1.0", "0.6..1.0", "0.5", "float"},
      {"0.5..0.5", "0.5..0.4", "0.5", "float"}, {"set of 1..3", "set of 1..2", "{1, 3}", "set of int"}};
  for (const auto& [wide, narrow, value, type] : cases) {
    for (const char* pattern :
         {"var {0}: x = {1};", "var {2}: y = {1}; var {0}: x = y;", "array [1..1] of var {0}: a = [{1}];",
          "var {2}: y = {1}; array [1..1] of var {0}: a = [y];"}) {
      const auto answer = [&](const std::string& model) { return solve(model + "solve satisfy;", {}).text; };
      const std::string model = fmt::format(fmt::runtime(pattern), narrow, value, type);
      EXPECT_EQ(answer(model), unsatisfiable) << model;
      EXPECT_EQ(answer(fmt::format(fmt::runtime(pattern), wide, value, type)), "----------\n") << model;
    }
  }
  for (const std::string empty : {"{}", "1..0", "1.0..0.0"})
    EXPECT_EQ(solve("var " + empty + ": x :: output_var; solve minimize x;", {}).text, unsatisfiable);
}

TEST(FlatZincReading, TellsNumberedNamesApart) {
  std::string model;
  std::string expected;
  int value = 0;
  for (const char* number : {"7_", "07_", "70_", "7", "_", "0_", "00_", "7__", "99999_", "18446744073709551623_"}) {
    model += fmt::format("int: X_INTRODUCED_{0} = {1}; var int: v{1} :: output_var = X_INTRODUCED_{0};", number, value);
    expected += fmt::format("v{0} = {0};\n", value++);
  }
  EXPECT_EQ(solve(model + "solve satisfy;", {}).text, expected + "----------\n");
}

TEST(FlatZincReading, SharesANamedArrayAmongItsUses) {
  const models::flatzinc::Document document({"model.fzn", R"(
    array [1..4] of int: rows = [1, 2, 2, 3]; var 1..3: x; var 1..3: y;
    constraint table_int([x, y], rows); constraint table_int([y, x], rows); solve satisfy;)"});
  EXPECT_EQ(document.constraint(0)[1], document.constraint(1)[1]);
}

TEST(FlatZincReading, TakesOneArrayAsTablesOfTwoWidths) {
  EXPECT_EQ(solve_all(R"(array [1..4] of int: rows = [1, 2, 2, 3]; var 1..3: x :: output_var; var 1..3: y;
                         constraint table_int([x, y], rows); constraint table_int([1, x, 2, y], rows);
                         constraint array_int_element(3, rows, x); solve satisfy;)",
                      "auto")
                .text,
            "x = 2;\n----------\n" + complete);
}

TEST(FlatZincReading, TakesAnyDepthOfNesting) {
  const auto nested = [](const std::string& opener, const std::string& core, const std::string& closer) {
    constexpr int depth = 200'000;
    std::string text;
    for (int i = 0; i < depth; ++i) text += opener;
    text += core;
    for (int i = 0; i < depth; ++i) text += closer;
    return text;
  };
  const std::string model =
      "array [1..1] of int: a = [1]; var 1..3: x :: output_var :: " + nested("f([", "1", "])") +
      "; constraint int_le(" + nested("a[", "1", "]") + ", x);" +
      "solve :: " + nested("seq_search([", "int_search([x], input_order, indomain_max, complete)", "])") + " satisfy;";
  EXPECT_EQ(solve(model, {.engine = "dfs"}).text, "x = 3;\n----------\n");
  EXPECT_EQ(complaint_about("solve :: " + nested("[", "", "")),
            "model.fzn:1: expected an annotation, found the end of the file");
}

TEST(FlatZincReading, FollowsMiniZincsConventionForErrors) {
  const Answer answer = run_on_file("'" FZN_FOOTHOLD "' - < {} 2>/dev/null", ".fzn", "solve;");
  EXPECT_EQ(answer.text, "=====ERROR=====\n");
  EXPECT_EQ(answer.exit_status, 1);
}

TEST(FlatZincReading, TakesTextAsPeopleSaveIt) {
  const std::string saved =
      "\xEF\xBB\xBF% caf\xC3\xA9; constraint\r\npredicate p(var 0.0..1.0: f,\r\n var int: i);\r\n\r\n"
      "var\t1..3 : x\r\n :: output_var;\r\nconstraint % why\r\n int_lt (2, x) :: mzn_path(\"a;\\\"%b\");solve satisfy;";
  EXPECT_EQ(solve(saved, {.engine = "dfs"}).text, "x = 3;\n----------\n");
}

const char* const clash = R"(var 1..3: x;
var 1..3: y;
constraint int_eq(x, y);  % a comment is no part of it
constraint int_le(1, x);

constraint int_lin_ne([1, -1],
                      [x, y], 0) :: domain;
solve minimize x;)";

TEST(FlatZincStatements, AreTheConstraintsAsWritten) {
  const auto statements = models::flatzinc::load({"clash.fzn", clash}, models::ModelSettings())->statements();
  ASSERT_EQ(statements.size(), 3);
  EXPECT_EQ(statements[0].text, "constraint int_eq(x, y);");
  EXPECT_EQ(statements[2].text, "constraint int_lin_ne([1, -1],\n                      [x, y], 0) :: domain;");
  EXPECT_EQ(statements[2].file, "clash.fzn");
  EXPECT_EQ(statements[2].line, 6);
  EXPECT_EQ(statements[2].position, 3);
}

TEST(FlatZincStatements, CanBePostedInAnySubset) {
  const auto problem = models::flatzinc::load({"clash.fzn", clash}, models::ModelSettings());
  const auto is_feasible = [&](const std::vector<std::size_t>& chosen) {
    return std::unique_ptr<Gecode::Space>(Gecode::dfs(problem->build_subset(chosen).get())) != nullptr;
  };
  EXPECT_FALSE(is_feasible({0, 2}));
  EXPECT_TRUE(is_feasible({1, 2}));
  EXPECT_TRUE(is_feasible({0, 1}));
}

}  // namespace
}  // namespace foothold::test

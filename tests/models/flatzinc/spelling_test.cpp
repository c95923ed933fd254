// The less usual ways to write FlatZinc's numbers, names and annotations.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cfenv>

#include "formats/input_error.hpp"
#include "solve.hpp"

namespace foothold::test {
namespace {

/// The first or the best solution, or the message that refuses the text.
std::string reading_of(const std::string& flatzinc) {
  try {
    const std::vector<std::string> solutions = solve(flatzinc, {.engine = "dfs"}).solutions();
    return solutions.empty() ? "no solution" : solutions.back();
  } catch (const models::InputError& error) {
    return error.what();
  }
}

std::string reading_as(const std::string& type, const std::string& literal) {
  return reading_of(fmt::format("var {}: x :: output_var =\n{};\nsolve satisfy;", type, literal));
}

TEST(FlatZincSpelling, ReadsIntegersInEveryBase) {
  const std::vector<std::pair<std::string, int>> literals{{"0o17", 15},
                                                          {"-0o17", -15},
                                                          {"010", 10},
                                                          {"-010", -10},
                                                          {"09", 9},
                                                          {"00", 0},
                                                          {"-0", 0},
                                                          {"0x1F", 31},
                                                          {"-0xff", -255},
                                                          {"0x1e", 30},
                                                          {"0b101", 5},
                                                          {"0o17777777776", 2147483646},
                                                          {"000000000000000000000000012", 12}};
  for (const auto& [literal, value] : literals) EXPECT_EQ(reading_as("int", literal), fmt::format("x = {};\n", value));
}

TEST(FlatZincSpelling, ReadsFloats) {
  const std::vector<std::pair<std::string, std::string>> literals{
      {"010.5", "10.5"}, {"-09.25", "-9.25"},  {"1.05", "1.05"}, {"1e010", "10000000000.0"},
      {"25E-01", "2.5"}, {"1.5e+02", "150.0"}, {"1e-999", "0.0"}};
  for (const auto& [literal, value] : literals) EXPECT_EQ(reading_as("float", literal), "x = " + value + ";\n");
}

TEST(FlatZincSpelling, ReadsFloatsAlikeAfterGecodeHasChangedTheRounding) {
  std::fesetround(FE_UPWARD);
  EXPECT_EQ(reading_as("float", "0.3"), "x = 0.3;\n");
  std::fesetround(FE_TONEAREST);
}

TEST(FlatZincSpelling, ReadsIntegersWhereverTheyStand) {
  EXPECT_EQ(reading_of(R"(array [01..0o2] of int: weights = [010, -0o1];
var {09, 0o13, 012}: x :: output_var;
var 08..0o310: y :: output_var;
var set of 08..010: s :: output_var;
array [1..09] of var int: all = [0, 0, 0, 0, 0, 0, 0, 0, y];
constraint int_lin_eq(weights, [x, y], 020);
constraint set_eq(s, {08, 0o12});
solve maximize all[09];)"),
            "x = 12;\ny = 100;\ns = {8, 10};\n");
  EXPECT_EQ(solve("var 1..20: x :: output_var;\nsolve :: warm_start([x], [010]) satisfy;", {.engine = "breakout"}).text,
            "x = 10;\n----------\n");
}

TEST(FlatZincSpelling, RefusesWhatIsNoNumber) {
  for (const std::string literal : {"0o8", "0x", "0xfg", "0b2", "12ab", "1_000", "1.5e", "0x1.8p1"})
    EXPECT_EQ(reading_as("int", literal), "model.fzn:2: expected a number, found '" + literal + "'");
  for (const std::string literal : {"0o17777777777", "-0x80000000", "099999999999999999999999"})
    EXPECT_EQ(reading_as("int", literal), "model.fzn:2: expected an integer in -2147483646..2147483646");
  EXPECT_EQ(reading_as("float", "1e999"), "model.fzn:2: expected a float that a double can hold, found '1e999'");
  EXPECT_EQ(reading_of("array [1..0x7000000f] of var int: x;\nsolve satisfy;"),
            "model.fzn:1: expected an array length in 0..100000000");
}

TEST(FlatZincSpelling, TakesNamesThatOnlyGecodeReserves) {
  for (const std::string name :
       {"show",   "show_cond", "variant_record", "default", "annotation", "any",   "case",         "else", "elseif",
        "endif",  "enum",      "function",       "if",      "include",    "let",   "output",       "par",  "record",
        "string", "test",      "then",           "tuple",   "type",       "where", "output_array", "item"}) {
    EXPECT_EQ(reading_of(fmt::format("var 1..3: {0} :: output_var;\nconstraint int_ne({0}, 3) :: defines_var({0});\n"
                                     "solve :: int_search([{0}], input_order, indomain_min, complete) maximize {0};",
                                     name)),
              name + " = 2;\n");
  }
}

TEST(FlatZincSpelling, TakesAnyValueInAnAnnotation) {
  for (const std::string value : {"0.5..1.5", "-1e-3..2.0", "{1.0, 2.5}", "1.0..2.0 union\n3.0..4.0", "1..infinity",
                                  "-infinity", "-infinity..1.0", "{true}", "10000000000", "1..10000000000", "<>",
                                  "[0.0..1.0, 1..2, {}]", "inner(0.0..1.0, \"a\\\"b\")"}) {
    const std::string model = fmt::format(
        "var 1..3: x :: note({0}) :: output_var;\nvar int: y :: note({0}) = x;\n"
        "constraint int_lt(1, y) :: note(1, {0});\nsolve :: note({0}) minimize x;",
        value);
    EXPECT_TRUE(reading_of(model).ends_with("x = 2;\n")) << model << '\n' << reading_of(model);
  }
}

TEST(FlatZincSpelling, KeepsLineNumbersPastAnAnnotationThatItDrops) {
  EXPECT_EQ(reading_of("var 1..3: x :: note({1.0,\n2.0});\nconstraint int_le(x, y);\nsolve satisfy;"),
            "model.fzn:3: 'y' is not declared");
}

}  // namespace
}  // namespace foothold::test

// What our library redefines, against what MiniZinc says without it: at zero, below zero and at the ends of ranges.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <regex>

#include "compilers.hpp"
#include "sample.hpp"

namespace foothold::test {
namespace {

/// An expression in the floats x and y, and the points at which to try it.
struct FloatFormula {
  std::string expression;
  std::vector<double> x;
  std::vector<double> y = {0};
};

std::vector<FloatFormula> float_formulas() {
  const std::vector<double> wide{-1e150, -400, -1, -1e-9, 0, 1e-9, 0.5, 1, 400, 1e150};
  const std::vector<double> before_overflow{-690, -1, -1e-9, 0, 0.5, 690};
  const std::vector<double> few{-1e150, -1.5, 0, 2};
  return {{"sinh(x)", before_overflow},
          {"cosh(x)", before_overflow},
          {"tanh(x)", wide},
          {"asinh(x)", wide},
          {"acosh(x)", {1, 1.5, 400, 1e200}},
          {"atanh(x)", {-0.9990234375, -0.5, 0, 1e-9, 0.9990234375}},
          {"sin(x) + 2.0 * cos(x) + 4.0 * tan(x)", {-400, -3, -1, 0, 2, 400}},
          {"pow(x, 1.5)", {0, 1e-9, 1, 4, 1e150}},
          {"pow(x, 0.5)", {0, 2, 1e200}},
          {"pow(x, -3.0)", {-1e150, -2, -0.5, 1, 1e-9}},
          {"pow(x, 1001.0)", {-1.5, -1, 0, 0.25}},
          {"pow(x, 1e20)", {-1, 0, 0.5}},
          {"pow(x, y)", {-2, -1, 0, 0.5}, {0, 1, 2, 3, 400}},
          {"pow(x, y)", {-2, 1, 3}, {-3, -2, 0}},
          {"pow(x, y)", {0, 1, 9}, {0, 0.5, 2.5}},
          {"max([x, y, -1.0])", few, few},
          {"min([x, y, 1.0])", few, few},
          {"[x, y, -0.5][1 + bool2int(x < y) + bool2int(y < 0.0)]", few, few},
          {"int2float(bool2int(x != y))", few, few},
          {"int2float(bool2int(x + 2.0 * y != -3.0))", {-3, 0, 1}, {-1.5, 0}},
          {"int2float(bool2int(x in -1.5..0.0))", few}};
}

/// The solver computes the formula at the point that it picks, and the compiler at each point. While another formula
/// is `tried`, this one rests at its first point.
std::string comparison_at_each_point(const FloatFormula& formula, std::size_t position) {
  return fmt::format(R"(constraint let {{
  array[int] of float: xs = [x | x in [{1:e}], y in [{2:e}]];
  array[int] of float: ys = [y | x in [{1:e}], y in [{2:e}]];
  array[int] of float: expected = [let {{ float: x = xs[i]; float: y = ys[i] }} in {0} | i in index_set(xs)];
  array[int] of float: slack = [1e-12 * abs(value) | value in expected];
  var index_set(xs): i; var float: x = xs[i]; var float: y = ys[i]; var float: found = {0};
}} in i = 1 + (point - 1) * bool2int(tried = {3}) /\
  (tried = {3} -> (agrees <-> abs(found - expected[i]) <= slack[i]));
)",
                     formula.expression, fmt::join(formula.x, ", "), fmt::join(formula.y, ", "), position);
}

class FloatRedefinitions : public WithEachCompiler {};

TEST_P(FloatRedefinitions, AgreeWithTheCompilersOwnArithmetic) {
  const std::vector<FloatFormula> formulas = float_formulas();
  std::string model = fmt::format("var 0..{}: tried;\nvar 1..100: point;\nvar bool: agrees;\n", formulas.size() - 1);
  model += "output [\"formula \\(tried) at point \\(point): \\(agrees)\\n\"];\n";
  std::vector<std::string> expected;
  for (std::size_t position = 0; position < formulas.size(); ++position) {
    model += comparison_at_each_point(formulas[position], position);
    for (std::size_t point = 1; point <= formulas[position].x.size() * formulas[position].y.size(); ++point)
      expected.push_back(fmt::format("formula {} at point {}: true\n", position, point));
  }
  std::sort(expected.begin(), expected.end());
  const Answer answer = GetParam().run(model, "-a");
  EXPECT_EQ(answer.ending(), complete);
  EXPECT_TRUE(same_solutions(answer.sorted_solutions(), expected));
}

TEST_P(FloatRedefinitions, CutOffNoOptimum) {
  const Answer answer = GetParam().run(R"(var 0..4: low;
var 0..400: high;
var -3..3: base;
var 2..3: exponent;
constraint pow(int2float(low), 1.5) <= 100.0 /\ tanh(int2float(high)) >= 0.5;
constraint pow(int2float(base), int2float(exponent)) < 9.0;
solve minimize low - high + base;
output ["\([low, high, base, exponent])\n"];)",
                                       "");
  EXPECT_EQ(answer.text, "[0, 400, -3, 3]\n----------\n" + complete);
}

INSTANTIATE_TEST_SUITE_P(Compilers, FloatRedefinitions, WithEachCompiler::both(), testing::PrintToStringParamName());

/// Declares those of the variables below that the constraint names.
std::string model_around(const std::string& constraint) {
  const std::vector<std::pair<std::string, std::string>> variables{{"x", "array[-1..1] of var -1..1"},
                                                                   {"y", "array[-1..1] of var -1..1"},
                                                                   {"d", "array[-1..1] of var 0..2"},
                                                                   {"p", "array[-1..1] of var bool"},
                                                                   {"e", "array[1..4] of var bool"},
                                                                   {"o", "array[-1..1] of var opt -1..0"},
                                                                   {"far", "array[1..3] of var {-top, 0, top}"},
                                                                   {"n", "var -2..3"},
                                                                   {"b", "var bool"},
                                                                   {"m", "var {-top, 0, top}"}};
  std::string model = "include \"globals.mzn\";\nint: top = 2147483646;\n";
  model += "function array[int] of int: row(array[int] of int: values) = array1d(-1..1, values);\n";
  for (const auto& [name, type] : variables)
    if (std::regex_search(constraint, std::regex("\\b" + name + "\\b"))) model += fmt::format("{}: {};\n", type, name);
  return model + "constraint " + constraint + ";\n";
}

TEST(GlobalRedefinitions, AgreeWithTheStandardDecompositionsAtTheEdges) {
  const Compiler compiler = system_minizinc();
  if (!compiler.is_installed()) GTEST_SKIP() << "minizinc is not installed";
  for (const std::string constraint :
       {"all_different(far) /\\ all_equal(x) /\\ increasing(far) /\\ decreasing(p)",
        "among(n, far, {top, -top}) /\\ among(0, x, {})",
        "n = arg_max(x) /\\ arg_min(x) = arg_min(p) /\\ (b <-> maximum_arg(p, n))",
        "at_least(-1, x, 0) /\\ at_least(0, x, -1) /\\ at_most(0, x, 1)",
        "bin_packing(0, x, row([0, 0, 0])) /\\ bin_packing(2, y, row([0, 2, 1]))",
        "bin_packing_capa(array1d(-1..0, [0, 3]), x, row([0, 2, 1]))",
        "bin_packing_load(y, x, row([0, 1, 1]))",
        "circuit(x) /\\ inverse(x, y)",
        "subcircuit(x)",
        "connected([-1, 0, 1, 1], [0, 1, -1, 1], p, e)",
        "dconnected([-1, 0, 1, 0], [0, 1, 0, 0], p, e)",
        "reachable([-1, 0, 1, 1], [0, 1, -1, 1], n, p, e)",
        "dreachable(3, 4, [1, 2, 3, 3], [2, 3, 2, 3], n, array1d(p), e)",
        "tree(3, 4, [1, 2, 3, 2], [2, 3, 1, 1], n, array1d(p), e)",
        "dtree([-1, 0, 1, 0], [0, 1, -1, -1], n, p, e)",
        "path([-1, 0, 1, 0], [0, 1, -1, -1], n, 0, p, e)",
        "dpath(3, 4, [1, 2, 3, 2], [2, 3, 1, 1], 2, n, array1d(p), e)",
        "dag([-1, 0, 1, 0], [0, 1, -1, -1], p, e)",
        "count_eq(far, m, n) /\\ (b <-> count_eq(far, -top, n))",
        "cumulative(x, d, row([0, 1, 2]), n)",
        "cumulative(x, row([0, 0, 0]), d, n)",
        "cumulative(o, row([1, 2, 0]), d, n)",
        "cumulative(far, [1, 1, 1], [1, 1, 1], 2)",
        "diffn(x, y, row([0, 2, -1]), row([0, 2, 1]))",
        "diffn(far, [0, 0, m], [1, 1, 1], [1, 1, 1])",
        "disjunctive(x, y)",
        "disjunctive_strict(x, y)",
        "global_cardinality(x, [0, 0], [n, y[0]])",
        "global_cardinality(x, [-1, 0], [-1, 0], [1, 5])",
        "global_cardinality(far, [top, -top], [n, 1])",
        "global_cardinality_closed(far, [top, -top], [n, 1])",
        "global_cardinality_closed(far, [top, -top], [0, 1], [2, 2])",
        "lex_less(far, [m, m]) /\\ lex_lesseq(p, [b])",
        "lex_lesseq(x, [n]) /\\ lex_less([b], p)",
        "member(far, m) /\\ member(p, b) /\\ nvalue(n, x)",
        "m = max(far) /\\ n = min(x) /\\ (b <-> p[0] \\/ not p[1])",
        "regular(d, 2, 2, [|2, 0|1, 2|], 1, {1})",
        "sort(far, [-top, 0, m])",
        "table(far, [|0, top, -top|0, 0, 0|]) /\\ table(p, array2d(1..1, -1..1, [true, false, true]))",
        "value_precede(0, 0, x) /\\ value_precede(top, -top, far)"}) {
    const std::string model = model_around(constraint);
    const Answer expected = compiler.run(model, "-G std -a --non-unique");
    ASSERT_EQ(expected.ending(), complete) << model;
    for (const std::string engine : {"dfs", "learning"}) {
      const Answer found = compiler.run(model, "-a --non-unique --engine " + engine);
      EXPECT_TRUE(same_solutions(found.sorted_solutions(), expected.sorted_solutions())) << engine << '\n' << model;
    }
  }
}

}  // namespace
}  // namespace foothold::test

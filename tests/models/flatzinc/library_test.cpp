#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <sstream>
#include <utility>

#include "compilers.hpp"
#include "sample.hpp"
#include "solve.hpp"
#include "support/engines.hpp"

namespace foothold::test {
namespace {

class MiniZincLibrary : public WithEachCompiler {
 protected:
  static std::size_t count_solutions(const std::string& model) {
    const Answer answer = GetParam().run("include \"globals.mzn\";\n" + model, "-a --non-unique");
    EXPECT_EQ(answer.ending(), complete) << model << '\n' << answer.text;
    return answer.solutions().size();
  }
};

/// Starting MiniZinc is slow, so one model holds many samples. In each of its solutions one sample is free, and the
/// others are held at a solution of their own.
class Batch {
 public:
  void add(const Sample& sample, const std::vector<std::string>& solutions) {
    const std::string prefix = fmt::format("s{}_", ++size_);
    model_ += sample.minizinc(prefix);
    std::istringstream first_solution(solutions.front());
    std::string shown;
    std::string value;
    for (int v = 0; first_solution >> value; ++v) {
      model_ += fmt::format("constraint free = {} \\/ {}v{:02} = {};\n", size_, prefix, v, value);
      shown += fmt::format("\\({}v{:02}) ", prefix, v);
    }
    model_ += fmt::format("output [if fix(free) = {} then \"{} {}\\n\" else \"\" endif];\n", size_, prefix, shown);
    for (const std::string& solution : solutions) expected_.push_back(fmt::format("{} {}\n", prefix, solution));
  }

  void check(const Compiler& compiler) && {
    if (size_ == 0) return;
    const std::string model = fmt::format("include \"globals.mzn\";\nvar 1..{}: free;\n{}", size_, model_);
    std::sort(expected_.begin(), expected_.end());
    EXPECT_TRUE(same_solutions(compiler.run(model, "-a --non-unique").sorted_solutions(), expected_)) << model;
  }

  [[nodiscard]] int size() const { return size_; }

 private:
  int size_ = 0;
  std::string model_;
  std::vector<std::string> expected_;
};

TEST_P(MiniZincLibrary, AgreesWithBruteForceOnEveryGlobal) {
  std::uint32_t seed = 0;
  Batch batch;
  for (const Definition& definition : global_definitions()) {
    for (std::uint32_t added = 0; added < std::max(models_to_try(1), 1U) && !definition.minizinc.empty();) {
      const Sample sample(definition, ++seed);
      const std::vector<std::string> solutions = sample.solutions();
      const bool is_telling = solutions.size() > 1 && std::ssize(solutions) < std::min(sample.assignments(), 100);
      if (sample.longest_array() < 3 || !is_telling) continue;
      batch.add(sample, solutions);
      ++added;
      if (batch.size() == 15) std::exchange(batch, {}).check(GetParam());
    }
  }
  std::move(batch).check(GetParam());
}

TEST_P(MiniZincLibrary, TakesEmptyArrays) {
  EXPECT_EQ(count_solutions(R"(array[1..0] of var 1..0: x;
array[1..0] of var bool: b;
array[1..0] of int: none = [];
array[1..2] of var 0..1: load;
var 0..2: n;
constraint all_different(x) /\ all_equal(x) /\ increasing(x) /\ decreasing(b) /\ sort(x, x) /\ circuit(x);
constraint inverse(x, x) /\ diffn(x, x, x, x) /\ cumulative(x, x, x, 1) /\ value_precede(1, 2, x);
constraint among(0, x, 1..3) /\ nvalue(0, x) /\ count_eq(x, n, 0) /\ global_cardinality(x, [1, 2], load);
constraint lex_lesseq(x, x) /\ lex_less(x, load) /\ regular(x, 1, 1, [|1|], 1, {1});)"),
            3);
}

TEST_P(MiniZincLibrary, TakesTasksThatAreKnownToBeAbsent) {
  // The second task is absent, or starts at 2.
  EXPECT_EQ(count_solutions(R"(var opt 1..2: start;
constraint cumulative([<>, start, 1], [5, 1, 1], [1, 1, 1], 1);)"),
            2);
}

TEST_P(MiniZincLibrary, LimitsTheLoadOfEachMachineAtEachTime) {
  for (const auto& [demands, is_upper] : {std::pair("[1, 2, 2]", true), {"[3, -1, 2]", true}, {"[1, 2, 2]", false}}) {
    const std::string tasks = fmt::format(R"(include "fzn_cumulatives.mzn";
array[1..3] of var 0..2: start;
array[1..3] of var 4..5: machine;
var 0..2: last;
array[1..3] of var int: length = [2, 1, last];
array[1..3] of int: demand = {};
array[4..5] of int: bound = array1d(4..5, [2, 3]);
bool: is_upper = {};
)",
                                          demands, is_upper);
    const std::size_t by_definition = count_solutions(tasks + R"(constraint forall(m in 4..5, t in 0..3)(
  let { array[1..3] of var bool: runs = [machine[i] = m /\ start[i] <= t /\ t < start[i] + length[i] | i in 1..3];
        var int: load = sum(i in 1..3)(runs[i] * demand[i]); } in
  exists(runs) -> if is_upper then load <= bound[m] else load >= bound[m] endif);)");
    EXPECT_GT(by_definition, 0U);
    EXPECT_EQ(
        count_solutions(tasks + "constraint fzn_cumulatives(start, length, demand, machine, bound, is_upper, 4);"),
        by_definition);
  }
}

TEST_P(MiniZincLibrary, ReifiesArgMaxAndArgMin) {
  // That leaves the three falling pairs of integers, and the two equal pairs of Booleans.
  EXPECT_EQ(count_solutions(R"(array[0..1] of var 1..3: x;
array[3..4] of var bool: b;
constraint not maximum_arg(x, 1) /\ not minimum_arg(x, 0) /\ not minimum_arg(b, 4) /\ not maximum_arg(b, 4);)"),
            3 * 2);
}

TEST_P(MiniZincLibrary, KeepsGlobalsWhole) {
  const Answer flat = GetParam().run(R"(include "globals.mzn";
array[1..4] of var 1..4: x;
constraint circuit(x) /\ table([x[1], x[2]], [|2, 3|3, 4|4, 1|]) /\ cumulative(x, [2, 1, 2, 1], [1, 1, 2, 2], 3);)",
                                     GetParam().flatten_flags);
  for (const std::string name : {"circuit", "table_int", "cumulatives"})
    EXPECT_NE(flat.text.find("constraint gecode_" + name + "("), std::string::npos) << flat.text;
}

TEST_P(MiniZincLibrary, SuppliesTheFloatFunctionsThatGecodeLacks) {
  EXPECT_EQ(count_solutions(R"(var 1..4: n;
var float: x = int2float(n);
array[1..4] of float: price = [0.5, 9.0, 2.0, 2.5];
constraint pow(x, 3.0) > 2.0 /\ sinh(x) < 20.0 /\ asinh(x) > 1.0 /\ tanh(x) > 0.0 /\ acosh(x) > 0.0;
constraint max([x, price[n], 1.5]) < 5.0 /\ min([x, price[n], 7.0]) > 1.0 /\ 2.0 * x + price[n] != 0.25;
output [show(n)];)"),
            1);
}

TEST_P(MiniZincLibrary, TakesModelsWrittenForGecode) {
  EXPECT_EQ(count_solutions(R"(include "gecode.mzn";
array[1..3] of var 1..3: next;
constraint circuit_cost([0, 1, 5, 5, 0, 1, 1, 5, 0], next, 3) /\ among_seq(next, {1}, 2, 0, 1);
solve :: int_search(next, afc_size_max, indomain_min) satisfy;)"),
            1);
}

TEST_P(MiniZincLibrary, PassesTheEngineOn) {
  const std::string pigeons = "array[1..4] of var 1..3: x;\nconstraint forall(i, j in 1..4 where i < j)(x[i] != x[j]);";
  EXPECT_EQ(GetParam().run(pigeons, "--engine dfs").text, "=====UNSATISFIABLE=====\n");
  EXPECT_EQ(GetParam().run(pigeons, "--engine breakout -t 1500").text, "=====UNKNOWN=====\n");
}

TEST_P(MiniZincLibrary, PassesEachParameterOn) {
  const std::string model = "var 1..3: x;\nsolve satisfy;";
  EXPECT_EQ(GetParam().run(model, "--param tree.minimise=0 --param tree.phase_saving=0").solutions().size(), 1U);
  EXPECT_EQ(GetParam().run(model, "--param tree.minimise=7 --param tree.phase_saving=0").solutions().size(), 0U);
}

TEST_P(MiniZincLibrary, TakesAnAlphabetThatIsASet) {
  // The words of three letters that have no 0 after a -1.
  EXPECT_EQ(count_solutions(R"(array[1..3] of var -2..1: x;
array[1..2, -1..0] of int: next = array2d(1..2, -1..0, [2, 1, 2, 0]);
constraint regular(x, 2, -1..0, next, 1, 1..2) /\ fzn_regular(x, 2, -1..0, next, 1, 1..2);)"),
            4);
}

TEST_P(MiniZincLibrary, TakesNamesAndAnnotationsThatGecodesParserRejects) {
  EXPECT_EQ(count_solutions(R"(annotation plausible(set of float: values);
var 1..3: show :: plausible(0.5..1.5 union 2.5..3.5);
var 1..2: 'two words' :: plausible({1.0, 2.0});)"),
            3 * 2);
}

TEST_P(MiniZincLibrary, LoadsWholeWithoutAWarning) {
  std::string model = "include \"globals.mzn\";\nvar 1..1: x;\n";
  for (const auto& file : std::filesystem::directory_iterator(MINIZINC_LIBRARY))
    model += file.is_directory() ? "" : fmt::format("include \"{}\";\n", file.path().filename().string());
  const std::string flags = GetParam().name == "current" ? "--warn-non-authoritative-names" : "";
  EXPECT_EQ(GetParam().run_with_messages(model, flags).text, "x = 1;\n----------\n");
}

INSTANTIATE_TEST_SUITE_P(Compilers, MiniZincLibrary, WithEachCompiler::both(), testing::PrintToStringParamName());

}  // namespace
}  // namespace foothold::test

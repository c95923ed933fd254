#include <fmt/format.h>
#include <gtest/gtest.h>

#include <sstream>

#include "flatzinc/problem.hpp"
#include "formats/input_error.hpp"
#include "solve.hpp"

namespace foothold::test {
namespace {

/// Each part stands on a line of its own: the variables on line 2, the constraints on line 3 and the rest on line 4.
std::string json_model(std::string_view variables, std::string_view constraints = "",
                       std::string_view rest = R"("solve": {"method": "satisfy"})") {
  return fmt::format("{{\n\"variables\": {{{}}},\n\"constraints\": [{}],\n{}}}", variables, constraints, rest);
}

const std::string_view x_up_to_3 = R"("x": {"type": "int", "domain": [[1, 3]]})";

/// What depth-first search prints, or the message that refuses the text.
std::string outcome_of(const std::string& json) {
  try {
    return solve(json, {.engine = "dfs"}).text;
  } catch (const models::InputError& error) {
    return error.what();
  }
}

TEST(JsonFlatZinc, MeansWhatTheTextFormDoes) {
  const std::string expected =
      "x = 2;\nsame = 2;\nsmall = true;\nrate = 4.0;\nchosen = {1, 3};\ngrid = array2d(1..2,1..2, [2, 2, 7, 4]);\n"
      "----------\n" +
      complete;
  for (const std::string& engine : tested_engines()) {
    for (const std::string name : {"/items.fzn", "/items.fzn.json"})
      EXPECT_EQ(solve(models::read_text(FOOTHOLD_SAMPLES + name).content, {.engine = engine}).text, expected) << name;
  }
}

TEST(JsonFlatZinc, TakesMembersInAnyOrderAndTextAsPeopleSaveIt) {
  const std::string json = R"({"output": ["a", "x"], "arrays": {"a": {"a": ["\u0079", 5]}},  // a comment
    "solve": {"objective": "x", "method": "minimize"}, "constraints": [{"args": ["y", 1], "id": "int_ne"}],
    "variables": {"x": {"rhs": "y", "type": "int"}, "y": {"rhs": "z", "type": "int"},
                  "z": {"domain": [[7, 9], [1, 1], [3, 2]], "type": "int"}}})";
  for (const std::string before : {"", "\xEF\xBB\xBF\r\n\t\xC2\xA0", "// a title\n/* more */"}) {
    std::ostringstream out;
    models::flatzinc::answer([&] { return models::decode_text("model.json", before + json); }, {}, out, out);
    EXPECT_EQ(out.str(), "a = array1d(1..2, [7, 5]);\nx = 7;\n----------\n" + complete);
  }
}

TEST(JsonFlatZinc, TakesWholeNumbersWhereFloatsAreMeant) {
  EXPECT_EQ(outcome_of(json_model(R"("f": {"type": "float", "domain": [[0, 9]]})",
                                  R"({"id": "float_lin_eq", "args": ["a", ["f", 1], 7]})",
                                  R"("arrays": {"a": {"a": [2, 1]}, "b": {"a": [1, "f"]}}, "output": ["b"],
                                     "solve": {"method": "satisfy"})")),
            "b = array1d(1..2, [1.0, 3.0]);\n----------\n");
}

TEST(JsonFlatZinc, FollowsAnnotationsOfAnyDepth) {
  constexpr int depth = 100'000;
  std::string search;
  for (int i = 0; i < depth; ++i) search += R"({"id": "seq_search", "args": [[)";
  search += R"({"id": "int_search", "args": [["x"], "input_order", "indomain_max", {"set": [[0.5, 1e30]]}]})";
  for (int i = 0; i < depth; ++i) search += "]]}";
  EXPECT_EQ(outcome_of(json_model(x_up_to_3, "",
                                  R"("output": ["x"], "solve": {"method": "satisfy", "ann": [)" + search + "]}")),
            "x = 3;\n----------\n");
}

TEST(JsonFlatZinc, NamesTheAssumptionsThatClash) {
  EXPECT_EQ(outcome_of(json_model(R"("a": {"type": "bool"}, "b": {"type": "bool"}, "c": {"type": "bool"})",
                                  R"({"id": "bool_not", "args": ["a", "c"]},
                                     {"id": "fzn_assume", "args": [["a", "b", true, "c"]]})")),
            "%%%mzn-core: [a, c]\n" + unsatisfiable);
}

TEST(JsonFlatZinc, NamesTheLineOfAFault) {
  const auto with_constraint = [](std::string_view constraint) { return json_model(x_up_to_3, constraint); };
  const std::vector<std::pair<std::string, std::string>> faults{
      {"{\n\"variables\": {},\n", "2: invalid JSON: unexpected end of input; expected string literal"},
      {"{\"variables\": {}, \"constraints\": []}", R"(1: expected a member "solve" in this object)"},
      {json_model("", "", R"("constraints": [])"), R"(4: the member "constraints" stands twice)"},
      {json_model("", "", R"("output": ["x"])"), "4: 'x' is not declared"},
      {json_model("", "", R"("solve": {"method": "min"})"),
       R"(4: expected "satisfy", "minimize" or "maximize", found 'min')"},
      {json_model(R"("x": {"type": 1})"), "2: expected a string, found an integer"},
      {json_model(R"("x": {"type": "int"}, "x": {"type": "int"})"), "2: 'x' is declared twice"},
      {json_model(R"("x": {"type": "int", "rhs": "x"})"), "2: 'x' is not declared"},
      {json_model(R"("x": {"type": "int", "domain": [1, 3]})"), "2: expected a range such as [1, 5]"},
      {json_model(R"("x": {"type": "int", "domain": [[1, 2.5]]})"), "2: expected an integer, found a float"},
      {json_model(R"("x": {"type": "int", "domain": [[3000000000, 4000000000]]})"),
       "2: expected an integer in -2147483646..2147483646"},
      {json_model(R"("x": {"type": "float", "domain": [[1, 2], [3, 4]]})"),
       "2: expected one range as the domain of a float"},
      {with_constraint(R"({"id": "int_le", "args": ["x"]})"), "3: int_le: expected 2 arguments, found 1"},
      {with_constraint(R"({"id": "int_le", "args": ["x", [[1]]]})"), "3: expected a value, found an array"},
      {with_constraint("{\"id\": \"int_le\", \"args\": [\"x\",\n99999999999999999999\n]}"),
       "4: expected an integer in -2147483646..2147483646"},
      {with_constraint(R"({"id": "set_in", "args": ["x", {"set": [[1, 2], [4, 2000000000]]}]})"),
       "3: expected at most 1000000 members in a set that has gaps"}};
  for (const auto& [text, cause] : faults) EXPECT_EQ(outcome_of(text), "model.fzn:" + cause);
}

TEST(JsonFlatZinc, GivesEachConstraintAsWritten) {
  const std::string second = "{\"id\": \"int_ne\",\n \"args\": [\"x\", 2]}";
  const std::string json = json_model(x_up_to_3, "{\"id\": \"int_le\", \"args\": [2, \"x\"]},\n\n" + second);
  const auto statements = models::flatzinc::load({"a.json", json}, models::ModelSettings())->statements();
  ASSERT_EQ(statements.size(), 2);
  EXPECT_EQ(statements[1].text, second);
  EXPECT_EQ(statements[1].line, 5);
}

}  // namespace
}  // namespace foothold::test

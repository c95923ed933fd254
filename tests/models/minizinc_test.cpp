// The foothold program on .mzn files.
#include "lp/simplex.hpp"
#include "minizinc/items.hpp"
#include "minizinc/strings.hpp"
#include "program.hpp"

namespace foothold::test {
namespace {

TEST(MiniZincItems, EndAtSemicolonsOutsideCommentsStringsAndBrackets) {
  const auto items = models::minizinc::split_items(R"mzn(% one; comment
constraint let { int: a = 1; } in  /* ; */ a > 0;
output ["; \(f(";", ')')) \" % ;"]; var int: 'x;y'

)mzn");
  ASSERT_EQ(items.size(), 3);
  EXPECT_EQ(items[0].line, 2);
  EXPECT_EQ(items[0].after("constraint"), "let { int: a = 1; } in a > 0");
  EXPECT_EQ(items[2].text, "var int: 'x;y'");
  EXPECT_FALSE(items[2].has_semicolon);
  EXPECT_EQ(items[2].after("va"), "");
}

TEST(MiniZincStrings, KeepTheirPunctuationWhileCodeLosesIt) {
  EXPECT_EQ(models::minizinc::with_plain_code(
                "\uFEFF/* \" */\u00A0\"\u2212\\\"\u00A0\\(\u22121 + f(\"\u2212\"))\u2212\"\u2212"),
            "/* \" */ \"\u2212\\\"\u00A0\\(-1 + f(\"\u2212\"))\u2212\"-");
}

TEST(MiniZincStrings, CallShowExceptInAnnotations) {
  EXPECT_EQ(
      models::minizinc::without_interpolation(R"mzn(constraint :: "\(i)" p("\\(a) \(f("\(b)", ')'))."); % "\(c)")mzn"),
      R"mzn(constraint :: "\(i)" p("\\(a) "++show(f(""++show(b)++"", ')'))++"."); % "\(c)")mzn");
}

#ifdef FOOTHOLD_HAS_FLATZINC

class MiniZincModel : public testing::Test {
 protected:
  void SetUp() override {
    if (!is_installed("minizinc")) GTEST_SKIP() << "minizinc is not installed";
  }

  Scratch folder_;
  std::string model_ = folder_.write("pick.mzn", R"mzn(int: n;
enum Colour = {red, green};
var 1..n: x; var Colour: c;
constraint c != red;
solve maximize x;
output ["picked \(x) in ", show(c), "\n"])mzn");
  std::string data_ = folder_.write("three.dzn", "n = 3");
};

TEST_F(MiniZincModel, IsSolvedWithItsDataAndPrintedAsItAsks) {
  EXPECT_TRUE(foothold("solve " + model_ + " " + data_).text.starts_with("picked 3 in green\noptimal"));
  EXPECT_EQ(answer_to("solve " + folder_.write("n.json", R"({"n": 5})") + " " + model_)["solution"]["x"], 5);
  EXPECT_EQ(foothold("inspect " + model_ + " " + data_).status, 0);
  EXPECT_EQ(answer_to("compare " + model_ + " " + data_ + " chain.csp --engine dfs --seeds 1")["runs"][0]["objective"],
            3);
  shell("gzip " + model_ + "; xz " + data_);
  EXPECT_EQ(answer_to("solve " + model_ + ".gz " + data_ + ".xz")["objective"], 3);
}

TEST_F(MiniZincModel, MayHaveAnyPath) {
  std::filesystem::rename(model_, folder_.path("-a \"b\" 'c' $(touch hit);.mzn"));
  const Printed printed = shell(fmt::format("cd {} && {}solve ./-a*.mzn three.dzn", folder_.path(), program));
  EXPECT_TRUE(printed.text.starts_with("picked 3")) << printed.text;
  EXPECT_FALSE(std::filesystem::exists(folder_.path("hit")));
}

TEST_F(MiniZincModel, GetsItsErrorsByFileAndLine) {
  const Printed printed = foothold("solve " + model_ + " " + folder_.write("bad.dzn", "% a title\nn = unknown;"));
  EXPECT_EQ(printed.status, 2);
  EXPECT_TRUE(mentions(printed.text, "bad.dzn:2.")) << printed.text;
  EXPECT_TRUE(mentions(foothold("solve " + data_).text, "name the .mzn file"));
  EXPECT_TRUE(mentions(foothold("solve " + folder_.write("empty.mzn", "\r\n")).text, "the model is empty"));
  EXPECT_TRUE(mentions(foothold("solve chain.csp " + data_).text, "only a .mzn model"));
  EXPECT_TRUE(mentions(shell("PATH=/nowhere " + program + "solve " + model_ + " 2>&1").text, "'minizinc' on the PATH"));
}

TEST_F(MiniZincModel, IsExplainedByItsOwnItems) {
  folder_.write("rules.mzn", "\nconstraint :: \"mornings\" forall(i in 1..3)(start[i] <= 2)");
  const std::string path = folder_.write("rooms.mzn", R"(include "globals.mzn"; include "rules.mzn";
array[1..4] of var 1..5: start;
constraint :: "late last" start[4] = 5;
constraint :: "one room"
  all_different(start);  % no two at once
constraint start[1] + start[4] > 2;
solve satisfy;)");
  const Json core = Json::parse(shell(program + "explain --json " + path).text)["constraints"];
  ASSERT_EQ(core.size(), 2);
  EXPECT_EQ(core[0], (Json{{"file", path}, {"line", 4}, {"text", "all_different(start)"}, {"name", "one room"}}));
  EXPECT_TRUE(
      mentions(foothold("explain " + path).text, "rules.mzn:2: \"mornings\": forall(i in 1..3)(start[i] <= 2)\n"));
}

/// Flattening the whole model finds this clash by itself, and leaves one flat constraint that belongs to no item.
TEST_F(MiniZincModel, IsExplainedWhereFlatteningFindsTheClash) {
  const std::string path = folder_.write("fixed.mzn", R"(var 1..9: a; var 1..9: b; var 1..9: c;
constraint :: "a is 4" a = 4;
constraint :: "c is odd" c mod 2 = 1;
constraint :: "b is a" b = a;
constraint :: "b is large" b > 6;
solve satisfy;)");
  const Json answer = Json::parse(shell(program + "explain --json " + path).text);
  EXPECT_EQ(answer["core"], (Json{1, 3, 4}));
  EXPECT_EQ(answer["minimal"], true);
}

TEST_F(MiniZincModel, IncludesFromTheLibrariesFirst) {
  folder_.write("alldifferent.mzn", "constraint false;");
  folder_.write("fzn_circuit.mzn", "constraint false;");
  folder_.write("own.mzn", "constraint x[1] = 3;");
  const std::string path = folder_.write("circuit.mzn", R"(include "circuit.mzn"; include "alldifferent.mzn";
include "fzn_circuit.mzn"; include "own.mzn";
array[1..3] of var 1..3: x;
constraint circuit(x) /\ alldifferent(x);)");
  EXPECT_EQ(answer_to("solve " + path)["solution"]["x"], (Json{3, 1, 2}));
}

TEST_F(MiniZincModel, DrawsItsRandomDataFromTheSeed) {
  const std::string path = folder_.write("drawn.mzn", R"(int: drawn = sum(i in 1..9)(uniform(1, 100000));
var int: x;
constraint x = drawn;)");
  const auto drawn = [&](int seed) {
    return answer_to(fmt::format("solve {} --seed {}", path, seed))["solution"]["x"];
  };
  const Json first = drawn(5);
  EXPECT_EQ(drawn(5), first);
  EXPECT_NE(drawn(6), first);
  const std::string clash =
      folder_.write("clash.mzn", fmt::format("constraint x > 0;\nconstraint x != {};", first.dump()));
  EXPECT_EQ(Json::parse(shell(fmt::format("{}explain --json --seed 5 {} {}", program, path, clash)).text)["core"],
            (Json{1, 3}));
}

/// No search on clauses alone proves this knapsack, and the relaxation does at once.
TEST_F(MiniZincModel, IsSearchedFreelyIfItHasNoAnnotation) {
  if (!detail::Simplex::is_available()) GTEST_SKIP() << "needs CLP";
  const std::string path = folder_.write("knapsack.mzn", R"(array[1..60] of var 0..1: take;
array[1..60] of int: weight = [10 + i * i * 7 mod 47 | i in 1..60];
constraint sum(i in 1..60)(weight[i] * take[i]) <= 600;
solve maximize sum(i in 1..60)((10 * weight[i] + i * i * i mod 199) * take[i]);)");
  const Json plain = answer_to("solve --time-limit 60 " + path);
  const Json free = answer_to("solve --time-limit 60 --free " + path);
  EXPECT_EQ(plain["status"], "optimal");
  EXPECT_EQ(plain["objective"], free["objective"]);
  EXPECT_LE(plain["statistics"]["failures"], 10 * free["statistics"]["failures"].get<int>() + 1000);
}

/// The parameter is the program that stands first on the PATH as `minizinc`.
class UnderMiniZinc : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    if (GetParam() == "current") std::filesystem::create_symlink(CURRENT_MINIZINC, folder_.path("minizinc"));
    const Printed version = shell(with_path("minizinc --version 2>&1"));
    if (version.status != 0) GTEST_SKIP() << "it does not run: scripts/test installs it";
    has_records_ = !mentions(version.text, "version 2.6");
  }
  [[nodiscard]] std::string with_path(const std::string& command) const {
    return fmt::format("cd '{0}' && PATH='{0}':$PATH {1}", folder_.path(), command);
  }
  [[nodiscard]] std::string solve(const std::string& arguments) const {
    return shell(with_path(program + "solve " + arguments)).text;
  }

  Scratch folder_;
  bool has_records_ = false;
};

TEST_P(UnderMiniZinc, AnAnswerHasEveryVariableAndCanBeStartedFrom) {
  folder_.write("all.mzn", std::string(R"(enum Colour = {red, green, blue};
array[1..2, Colour] of var 0..9: grid; array[1..2, 1..2] of var 1..2: rows;
var Colour: fixed; var 1..9: a; var 1..9: same; var 1..9: 'odd name';
var opt 1..9: maybe; var opt 1..9: never; var set of 1..5: members;
constraint fixed = green /\ a = same /\ members = {1, 2, 5} /\ absent(never) /\ occurs(maybe);
constraint forall(i, j in 1..2)(rows[i, j] = i);
output ["n = ", show(a)];
)") + (has_records_ ? "var record(1..9: size, bool: open): box;" : ""));
  Json wanted = Json::parse(R"({"grid": [3, 1, 4, 1, 5, 9], "rows": [1, 1, 2, 2], "fixed": 2, "a": 7, "same": 7,
                                "odd name": 6, "maybe": 4, "never": null, "members": [1, 2, 5]})");
  if (has_records_) wanted["box"] = {{"open", true}, {"size", 8}};
  folder_.write("start.json", Json{{"solution", wanted}}.dump());
  const Json answer = Json::parse(solve("all.mzn --json --start start.json --best best.json 2>warnings"));
  EXPECT_EQ(nlohmann::json(answer["solution"]), nlohmann::json(wanted));
  EXPECT_EQ(Json::parse(std::ifstream(folder_.path("best.json")))["solution"], answer["solution"]);
  const std::string warnings = models::read_text(folder_.path("warnings")).content;
  for (const char* const name : {"'fixed'", "'rows[", "'grid[", "'same'"})
    EXPECT_FALSE(mentions(warnings, name)) << warnings;
}

TEST_P(UnderMiniZinc, AnAnswerOfTheFirstReleaseCanBeStartedFrom) {
  folder_.write("grid.mzn", "array[1..2, 1..2] of var 0..9: grid;");
  folder_.write("old.json",
                fmt::format(R"({{"solution": {{"{}": [3, 1, 4, 2]}}}})", has_records_ ? "X_INTRODUCED_0_" : "grid"));
  EXPECT_EQ(Json::parse(solve("grid.mzn --json --start old.json"))["solution"], (Json{{"grid", {3, 1, 4, 2}}}));
}

TEST_P(UnderMiniZinc, PrintsEnumsAndStringsAsMiniZincDoes) {
  folder_.write("say.mzn",
                "enum Colour = {red, green}; array[1..2] of var Colour: x; string: unit;\n"
                "constraint :: \"pair \\(1)\" trace_stdout(\"posting\\n\", x[1] > x[2]);\n"
                "output [\"\\(x) \\(x[1]) \u2212\\(\u22121)\" ++ unit];");
  folder_.write("unit.json", "\uFEFF{\"unit\":\u00A0\"\u00A0m\"}");
  const std::string printed = solve("say.mzn unit.json 2>warnings");
  EXPECT_TRUE(printed.starts_with("[green, red] green \u2212-1\u00A0m\nsatisfiable")) << printed;
  EXPECT_TRUE(mentions(models::read_text(folder_.path("warnings")).content, "posting"));
}

INSTANTIATE_TEST_SUITE_P(Compilers, UnderMiniZinc, testing::Values("system", "current"),
                         [](const auto& test) { return test.param; });

#endif

}  // namespace
}  // namespace foothold::test

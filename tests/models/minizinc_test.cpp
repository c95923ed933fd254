// The foothold program on .mzn files.
#include "minizinc/items.hpp"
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

#endif

}  // namespace
}  // namespace foothold::test

#include <sstream>

#include "lp/simplex.hpp"
#include "native/propagators.hpp"
#include "program.hpp"

// The commands of the foothold program other than `solve`, as a user runs them.
namespace foothold::test {
namespace {

TEST(Inspect, ListsTheConstraintsOfAFileAndOfADemo) {
  EXPECT_TRUE(mentions(foothold("inspect choice.cnf").text, "recorded   clause"));
  EXPECT_TRUE(mentions(foothold("inspect dominoes").text, "Int::Linear"));
  EXPECT_EQ(foothold("inspect missing.cnf").status, 2);
}

TEST(Demos, AgreeUnderEveryPropagator) {
  for (const std::string propagator : {"adaptive", "bc1999", "ac3", "native", "table"}) {
    const auto demo = [&](const std::string& arguments) {
      return answer_to(fmt::format("demo {} --propagator {}", arguments, propagator));
    };
    EXPECT_EQ(demo("queens --size 7 --all")["solutions"], 40);
    EXPECT_EQ(demo("triples --size 30 --all")["solutions"], 11);
    EXPECT_EQ(demo("golomb --size 6")["objective"], 17);
    EXPECT_EQ(demo("coloring --size 5 --all")["solutions"], 240);
    EXPECT_EQ(demo("frequency")["solution"].size(), 25U);
  }
  for (const std::string propagator : {"adaptive", "native", "table"})
    EXPECT_EQ(answer_to("demo roster --size 4 --propagator " + propagator)["solution"].size(), 24U * 4);
  EXPECT_TRUE(mentions(foothold("demo roster --size 4 --propagator bc1999").text, "runs as adaptive"));
  EXPECT_EQ(answer_to("demo queens --size 12")["solution"].items().begin().key(), "1");
  EXPECT_EQ(answer_to("demo clash")["core"], Json({1, 3, 4}));
}

TEST(Demos, WeighCostAgainstFairness) {
  const Scratch folder;
  const std::string path = folder.path("front.svg");
  const Json answer = answer_to("demo what-if --svg " + path);
  const Json& front = answer["front"];
  const bool can_prove = detail::Simplex::is_available();
  EXPECT_EQ(answer["status"], can_prove ? "optimal" : "satisfiable");
  ASSERT_GT(front.size(), can_prove ? 2U : 0U);
  for (std::size_t i = 1; i < front.size(); ++i)
    EXPECT_TRUE(front[i]["cost"] > front[i - 1]["cost"] && front[i]["spread"] < front[i - 1]["spread"]) << front;
  EXPECT_TRUE(mentions(shell("cat " + path).text, ">" + front[0]["cost"].dump() + "<"));
}

TEST(Demos, DrawTheirBestSolution) {
  const Scratch folder;
  const std::string path = folder.path("shop.svg");
  const Json answer = answer_to("demo shop --size 3 --time-limit 600 --svg " + path);
  const std::string picture = shell("cat " + path).text;
  EXPECT_EQ(answer["status"], "optimal");
  EXPECT_TRUE(picture.starts_with("<svg") && picture.ends_with("</svg>\n")) << picture;
  EXPECT_TRUE(mentions(picture, "45 operations, done at " + answer["objective"].dump())) << picture;
}

TEST(Demos, ShowLearningOnNativeConstraintsAlone) {
  EXPECT_EQ(answer_to("demo dominoes --size 3 --all --engine learning")["solutions"],
            answer_to("demo dominoes --size 3 --all --engine dfs")["solutions"]);
  const Json learning = answer_to("demo dominoes --size 10 --engine learning");
  const Json dfs = answer_to("demo dominoes --size 10 --engine dfs");
  EXPECT_EQ(learning["status"], "unsatisfiable");
  EXPECT_EQ(dfs["status"], "unsatisfiable");
  EXPECT_LT(100 * learning["statistics"]["failures"].get<int>(), dfs["statistics"]["failures"].get<int>());
}

TEST(Explain, ShowsEachConstraintAsItWasWritten) {
  const Json wheel = answer_to("explain wheel.col --colors 3");
  EXPECT_EQ(wheel["core"], Json({1, 2, 4, 5, 6, 7, 8, 9, 10, 11}));
  EXPECT_EQ(wheel["minimal"], true);
  EXPECT_EQ(answer_to("explain chain.csp")["status"], "satisfiable");
  EXPECT_TRUE(foothold("explain links")
                  .text.starts_with("links/ctr.txt:1: 5   6 D =  30 0\nlinks/ctr.txt:3: 6   9 F >  15 1\n"));
  const Scratch folder;
  EXPECT_EQ(answer_to("explain " + folder.write("a.wcsp", "w 1 2 3 5\n2\n1 0 3 0\n1 0 0 0\n1 0 2 0\n"))["core"],
            Json({1, 3}));
  const std::string dear = "w 1 2 3 9000000000\n2\n1 0 0 1 0 9000000000\n1 0 5000000000 0\n1 0 0 1 1 9000000000\n";
  EXPECT_EQ(answer_to("explain " + folder.write("b.wcsp", dear))["core"], Json({1, 3}));
}

#ifdef FOOTHOLD_HAS_FLATZINC
TEST(Explain, TakesFlatZinc) {
  const Scratch folder;
  const std::string model = folder.write("a.fzn",
                                         "var 1..3: x :: output_var;\nvar 1..3: y;\nvar 1..3: z;\n"
                                         "constraint int_eq(x, y);\nconstraint int_le(z, 2);\n"
                                         "constraint all_different_int([x, y, z]);\nsolve maximize x;\n");
  const Json answer = answer_to("explain " + model);
  EXPECT_EQ(answer["core"], Json({1, 3}));
  EXPECT_EQ(answer["constraints"].at(1)["line"], 6);
  EXPECT_EQ(answer_to("solve " + model)["status"], "unsatisfiable");
}
#endif

TEST(Compare, RunsEachPairingAndKeepsFileNamesText) {
  const Scratch folder;
  const std::string hostile = folder.write("<b>&\"x.cnf", "p cnf 1 1\n1 0\n");
  const Json answer = answer_to(fmt::format("compare golomb '{}' --size 4 --engine dfs,lds --seeds 2 --report {}",
                                            hostile, folder.path("r.html")));
  EXPECT_EQ(answer["runs"].size(), 2U * 3 * 2 * 2);
  EXPECT_EQ(answer["runs"][0]["objective"], 6);
  EXPECT_EQ(answer["runs"][23]["instance"], hostile);
  EXPECT_TRUE(answer["disagreements"].empty());
  const std::string page = models::read_text(folder.path("r.html")).content;
  EXPECT_TRUE(mentions(page, "Objective and bound over time") && mentions(page, "&#60;b&#62;&#38;&#34;x.cnf"));
  EXPECT_FALSE(mentions(page, "<b>"));
}

TEST(Compare, EndsWithARankingAndAVerdict) {
  if (detail::native::reader_table().empty()) GTEST_SKIP() << "built without readers";
  const std::string command = "compare exams --engine dfs,dynamic --seeds 1 --time-limit 0.5";
  const Json ranking = answer_to(command)["ranking"];
  EXPECT_EQ(ranking[0], (Json{{"engine", "dynamic"}, {"propagator", ""}, {"score", 1}}));
  EXPECT_EQ(ranking[1]["engine"], "dfs");
  EXPECT_TRUE(mentions(foothold(command).text,
                       "dynamic ranks first. It finishes 1 of 1 runs and stock Gecode (dfs) finishes 0"));
  EXPECT_EQ(answer_to("compare costs.wcsp --seeds 1")["ranking"].size(), 5);
  EXPECT_EQ(answer_to("compare choice.cnf --seeds 1 --propagator native --engine all")["ranking"].size(),
            engine_table().size());
}

TEST(Compare, TellsARefusedProblemFromACrash) {
  const Scratch folder;
  const std::string dear = folder.write("dear.wcsp", "w 1 1 1 9000000000 1 1 0 3000000000 0");
  const std::string compare = "compare --engine dfs --seeds 2 --time-limit 600 " + dear;
  const Json runs = answer_to(compare + " costs.wcsp")["runs"];
  EXPECT_EQ(runs.at(0)["status"], "refused");
  EXPECT_EQ(runs.at(2)["status"], "optimal");
  const Printed alone = foothold(compare);
  EXPECT_EQ(alone.status, 2);
  EXPECT_TRUE(mentions(alone.text, "no solution costs 2147483646")) << alone.text;
  EXPECT_FALSE(mentions(alone.text, "crashed")) << alone.text;
}

TEST(Compare, SweepsFromSatisfiableToUnsatisfiable) {
  const Json runs = answer_to("compare --sweep --variables 12 --values 4 --engine dfs --seeds 1")["runs"];
  EXPECT_EQ(runs.front()["status"], "satisfiable");
  EXPECT_EQ(runs.back()["status"], "unsatisfiable");
}

TEST(Tour, FitsOneScreenAndShowsASolutionInEachAct) {
  if (detail::native::reader_table().empty()) GTEST_SKIP() << "built without readers";
  const Printed printed = foothold("tour");
  EXPECT_EQ(printed.status, 0);
  std::istringstream text(printed.text);
  int lines = 0;
  for (std::string line; std::getline(text, line); ++lines) EXPECT_LE(line.size(), 100) << line;
  EXPECT_LE(lines, 48);
  for (const char* part : {"^2 = ", "  english", "Try: "}) EXPECT_TRUE(mentions(printed.text, part)) << printed.text;
}

TEST(Generate, FeedsSolveAndConvert) {
  const std::string generate = program + "generate --variables 5 --values 3 --density 1 --tightness 0 --seed 4 ";
  EXPECT_TRUE(mentions(shell(generate + "| " + program + "solve - --all --json").text, R"("solutions": 243)"));
  EXPECT_TRUE(mentions(shell(generate + "| " + program + "convert - --encoding log").text, "p cnf 10 5\n"));
  EXPECT_TRUE(mentions(shell(generate + "--valued | " + program + "solve -").text, "optimal: objective 0"));
}

TEST(Help, AndTheManualPageListTheSameOptions) {
  EXPECT_TRUE(mentions(foothold("solve --help").text, "--time-limit SECONDS"));
  EXPECT_TRUE(mentions(foothold("--man").text, "\\-\\-time\\-limit SECONDS"));
}

}  // namespace
}  // namespace foothold::test

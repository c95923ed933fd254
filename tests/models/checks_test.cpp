// The propagators of the chapter by name, and their counts, through the foothold program.
#include <fstream>

#include "program.hpp"

namespace foothold::test {
namespace {

Json statistics_of(const std::string& problem, const std::string& propagator, const std::string& engine) {
  return answer_to(
      fmt::format("{} --all --count-checks --engine {} --propagator {}", problem, engine, propagator))["statistics"];
}

TEST(NamedPropagators, SearchOneTreeWithAndWithoutCachedSupports) {
  const Scratch folder;
  const std::string file = folder.write(
      "random.csp", foothold("generate --variables 12 --values 8 --density 0.6 --tightness 0.45 --seed 1").text);
  for (const std::string& problem : {std::string("demo queens --size 7"), "solve " + file}) {
    for (const std::string engine : {"dfs", "chronological", "dynamic"}) {
      for (const auto& [cached, afresh] : {std::pair("bc1999", "bc-afresh"), {"ac2001", "ac3"}}) {
        const Json with = statistics_of(problem, cached, engine);
        const Json without = statistics_of(problem, afresh, engine);
        EXPECT_EQ(with["nodes"], without["nodes"]) << problem << ' ' << engine << ' ' << cached;
        EXPECT_GT(with["revisions"], 0);
        EXPECT_LT(with["checks"], without["checks"]) << problem << ' ' << engine << ' ' << cached;
      }
    }
    EXPECT_GT(statistics_of(problem, "bc1999", "dfs")["nodes"], statistics_of(problem, "ac2001", "dfs")["nodes"]);
  }
}

TEST(NamedPropagators, AreCountedOnlyOnRequestAndAlikeByCompare) {
  const std::string run = " queens --size 7 --all --engine dfs --propagator bc1999";
  const Json counted = answer_to("demo --count-checks" + run)["statistics"];
  const Json plain = answer_to("demo" + run)["statistics"];
  EXPECT_FALSE(plain.contains("checks"));
  EXPECT_EQ(plain["nodes"], counted["nodes"]);
  const Json compared = answer_to("compare --count-checks --seeds 1 --time-limit 600" + run)["runs"][0];
  EXPECT_EQ(compared["checks"], counted["checks"]);
  EXPECT_EQ(compared["revisions"], counted["revisions"]);
}

TEST(CompareCsv, HasARowForEachRunAndReplacesOnlyItsOwnKind) {
  const Scratch folder;
  const std::string path = folder.path("runs.csv");
  const std::string run = "compare queens --engine dfs,learning --seeds 2 --time-limit 600 --csv ";
  for (int again = 0; again < 2; ++again) ASSERT_EQ(foothold(run + path).status, 0);
  std::ifstream file(path);
  std::vector<std::string> lines;
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  ASSERT_EQ(lines.size(), 1U + 3 * 2 * 2);
  EXPECT_TRUE(lines[1].starts_with("queens,,adaptive,dfs,0,satisfiable,1,")) << lines[1];
  EXPECT_TRUE(mentions(foothold(run + folder.write("other.csv", "name,age\n")).text, "holds something else"));
  const std::string both = folder.path("both");
  EXPECT_TRUE(mentions(foothold(run + both + " --report " + both).text, "the same file"));
}

}  // namespace
}  // namespace foothold::test

#include <foothold/parameters.hpp>

#include <set>
#include <sstream>

#include "program.hpp"

// Solving with the foothold program, as a user runs it.
namespace foothold::test {
namespace {

TEST(Solve, SaysWhichPartsDidTheWork) {
  const Json answer = answer_to("demo golomb --size 7");
  int solutions = 0;
  int nodes = 0;
  for (const Json& part : answer["statistics"]["parts"]) {
    solutions += part["solutions"].get<int>();
    nodes += part["counters"].value("nodes", 0);
  }
  EXPECT_EQ(solutions, answer["solutions"]);
  EXPECT_EQ(nodes, answer["statistics"]["nodes"]);
  EXPECT_GT(answer["statistics"]["ticks"], 0);

  const std::string log = shell(program + "demo golomb --size 7 --log 2>&1 >/dev/null").text;
  EXPECT_NE(log.find("best: 25 "), std::string::npos) << log;
  EXPECT_NE(log.find("\nlearning "), std::string::npos) << log;
  EXPECT_EQ(shell(program + "demo golomb --size 7 2>&1 >/dev/null").text, "");
}

TEST(Solve, AnswersInTheFilesOwnNumbers) {
  const Json chain = answer_to("solve chain.csp");
  EXPECT_EQ(chain["status"], "satisfiable");
  EXPECT_EQ(chain["solution"]["2"], 2);
  EXPECT_EQ(chain["solutions"], 1);
  EXPECT_TRUE(chain["statistics"]["seconds"].is_number());
  EXPECT_EQ(answer_to("solve - --all < choice.cnf")["solutions"], 4);
  EXPECT_EQ(answer_to("solve wheel.col --colors 4 --all --threads 2")["solutions"], 360);
  EXPECT_EQ(answer_to("solve wheel.col --colors 3")["status"], "unsatisfiable");
  EXPECT_EQ(answer_to("solve wheel.col")["objective"], 4);
  EXPECT_EQ(answer_to("solve links")["status"], "unsatisfiable");
  const Json soft = answer_to("solve links --soft");
  EXPECT_EQ(soft["status"], "optimal");
  EXPECT_EQ(soft["objective"], 60);
  EXPECT_EQ(soft["solution"]["9"], 20);
  EXPECT_EQ(soft["broken"].at(0)["file"], "links/var.txt");
}

#ifdef FOOTHOLD_HAS_FLATZINC
TEST(Solve, TellsTheFormOfFlatZincByItsContent) {
  const Json expected = answer_to("solve items.fzn")["solution"];
  EXPECT_EQ(expected["grid"], Json::parse("[2, 2, 7, 4]"));
  EXPECT_EQ(answer_to("solve items.fzn.json")["solution"], expected);
  EXPECT_EQ(answer_to("solve - < items.fzn.json")["solution"], expected);
}
#endif

TEST(Solve, ReportsABoundAndStopsAtAGap) {
  EXPECT_EQ(answer_to("solve wheel.col")["bound"], 4);
  for (const std::string engine : {"auto", "learning", "dfs", "breakout"}) {
    const Json ruler = answer_to("demo golomb --size 12 --gap 0.5 --engine " + engine);
    EXPECT_EQ(ruler["status"], "satisfiable");
    EXPECT_LE(ruler["bound"], 85);
    EXPECT_GE(2 * ruler["bound"].get<int>(), ruler["objective"]);
  }
  EXPECT_EQ(answer_to("demo golomb --size 6 --gap 0")["status"], "optimal");
  EXPECT_EQ(foothold("demo golomb --gap -1").status, 2);
}

TEST(Solve, RefusesBadInputAndUsage) {
  const Scratch folder;
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "[OPTIONS] [SUBCOMMAND]"},
      {"solve", "FILE is required"},
      {"solve missing.col", "missing.col: cannot open: No such file"},
      {"solve " + folder.write("cut.cnf", "p cnf 2 2\n1 0\n"), "cut.cnf:2: the file ends after 1 of the 2 clauses"},
      {"solve wheel.col --engine best", "--engine: there is no engine 'best'"},
      {"solve wheel.col --colors 0", "--colors: expected a whole number in 1..1000000, found '0'"},
      {"solve wheel.col --time-limit nan", "--time-limit: expected a number"},
      {"solve wheel.col --param tree.nothing=1", "--param: there is no parameter 'tree.nothing'"},
      {"solve wheel.col --param tree.minimise=2", "tree.minimise must be a whole number in 0..1, and is 2"},
      {"solve wheel.col --param tree.minimise=0.5", "tree.minimise must be a whole number"},
      {"explain chain.csp --param mus.min_budget=nan", "mus.min_budget must be a number in"},
      {"demo queens --param tree.minimise=off", "expected a number for tree.minimise, found 'off'"},
      {"compare queens --param tree.minimise", "expected NAME=VALUE, found 'tree.minimise'"},
      {"solve choice.cnf --colors 3", "--colors applies only to a graph"},
      {"solve chain.csp --start " + folder.write("a.json", "{\n\"1\": }"), "a.json:2: expected valid JSON"},
      {"solve chain.csp --start " + folder.write("b.json", R"({"x": 1})"), "--start names no variable"},
      {"solve - --start - < chain.csp", "standard input already holds the problem"},
      {"solve " + folder.write("dear.wcsp", "w 1 1 1 9000000000 1 1 0 3000000000 0"), "no solution costs 2147483646"},
      {"solve " + folder.write("new.wcnf", "h 1 2 3 0\n3 -1 0\n"), "weighted MaxSAT (.wcnf) is not read"},
      {"solve - < " + folder.write("old.txt", "c old\np wcnf 2 1 9\n9 1 0\n"), "weighted MaxSAT (.wcnf) is not read"},
      {"solve " + folder.write("a.CFN", "{\"problem\": {}}"), "(.cfn) is not read"},
      {"solve " + folder.write("a.uai", "MARKOV\n1\n2\n0\n"), "(.uai) is not read"},
      {"solve - < " + folder.path("a.uai"), "(.uai) is not read"},
      {"solve " + folder.write("a.cnf.lzma", std::string("]\0\0\x80\0", 5)), ".lzma format is not read"},
#ifdef FOOTHOLD_HAS_FLATZINC
      {"solve " + folder.write("a.fzn.json", R"({"constraints": []})"), R"(:1: expected a member "variables")"},
#endif
      {"solve links/var.txt", "name the folder"},
      {"compare queens --variables 9", "need --sweep"},
      {"demo kings", "there is no demo 'kings'"},
      {"demo golomb --size 5000", "--size: expected at most"},
      {"demo queens --svg " + folder.path("queens.svg"), "the queens demo has no picture; try"},
      {"demo shop --svg " + folder.write("plan.txt", "mine"), "plan.txt: holds something else"},
      {"explain wheel.col", "needs --colors"},
      {"convert choice.cnf --encoding log", "expected a .col or .csp file"},
      {"generate --variables 3 --values 3 --density 0.5", "--tightness is required"},
      {"compare missing.cnf", "missing.cnf: cannot open"},
      {"compare queens --report " + folder.write("notes.txt", "mine"), "notes.txt: holds something else"},
  };
  for (const auto& [arguments, message] : cases) {
    const Printed printed = foothold(arguments);
    EXPECT_EQ(printed.status, 2) << arguments;
    EXPECT_TRUE(mentions(printed.text, message)) << arguments << '\n' << printed.text;
  }
}

TEST(Solve, EndsAtTheLimitWithWhatItFound) {
  const Json cut = answer_to("demo queens --size 20 --all --engine dfs --time-limit 0.3", 1);
  EXPECT_EQ(cut["complete"], false);
  // The program itself holds the pipe open for writing, so its input never ends.
  const Scratch folder;
  const Printed stalled = shell(fmt::format(
      "mkfifo {0} && timeout -s KILL 60 {1} solve - --json --time-limit 0.01 <> {0}", folder.path("pipe"), program));
  EXPECT_EQ(stalled.status, 1);
  EXPECT_EQ(Json::parse(stalled.text)["status"], "unknown");
}

TEST(Solve, EndsOnCtrlCWithWhatItFound) {
  const Scratch folder;
  const Printed printed =
      shell(fmt::format("mkfifo {0}; {1} demo queens --size 20 --all --engine dfs > {0} & "
                        "{{ read first_row; kill -INT $!; tail -n 1; }} < {0}; wait $!",
                        folder.path("pipe"), program));
  EXPECT_EQ(printed.status, 1);
  EXPECT_TRUE(mentions(printed.text, " so far")) << printed.text;
}

TEST(Solve, NamesWhatALocalSearchLeavesBroken) {
  // Fill stops when its minima have filled the memory, however slow the machine is.
  const Scratch folder;
  const std::string problem =
      folder.write("tight.csp", foothold("generate --variables 60 --values 5 --density 0.5 --tightness 0.2").text);
  const Printed printed =
      shell(fmt::format("{} solve {} --engine fill --memory 1 --json 2>/dev/null", program, problem));
  ASSERT_EQ(printed.status, 1);
  const Json answer = Json::parse(printed.text);
  EXPECT_EQ(answer.at("status"), "unknown");
  ASSERT_GT(answer.at("violated"), 0);
  EXPECT_EQ(answer.at("broken").size(), answer["violated"]);
  for (const Json& constraint : answer["broken"]) {
    const std::string text = constraint["text"];
    int u = 0;
    int v = 0;
    std::istringstream(text) >> u >> v;
    const auto value = [&](int x) { return answer.at("best").at(std::to_string(x)).get<int>(); };
    EXPECT_TRUE(mentions(text, fmt::format("({} {})", value(u), value(v)))) << text;
  }
}

TEST(Solve, KeepsAStartThatIsASolution) {
  const Scratch folder;
  for (const std::string problem : {"solve wheel.col --colors 7", "solve choice.cnf", "demo queens --size 20"}) {
    const Json first = answer_to(problem + " --engine breakout --seed 1");
    const std::string start = folder.write("start.json", first.dump());
    for (const char* engine : {"breakout", "min-conflicts", "tabu"}) {
      const Json again = answer_to(fmt::format("{} --engine {} --seed 2 --start {}", problem, engine, start));
      EXPECT_EQ(again["solution"], first["solution"]) << problem << ", " << engine;
    }
  }
}

TEST(Solve, TakesAWholeNumberInAStartHoweverItIsWritten) {
  const Scratch folder;
  const std::string problem = folder.write("free.csp", "# variables 3 values 100\n");
  const std::string start = folder.write("start.json", R"({"0": 3.0, "1": 7e1, "2": 42})");
  EXPECT_EQ(answer_to(fmt::format("solve {} --engine breakout --start {}", problem, start))["solution"],
            Json::parse(R"({"0": 3, "1": 70, "2": 42})"));
}

TEST(Solve, WarnsOfWhatAStartPassesOver) {
  const Scratch folder;
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"({"1": 1, "2": 2.5})", "values that no integer variable can take: '2 = 2.5'"},
      {R"({"1": 1, "2": null, "3": []})", "values that no integer variable can take: '3 = []', '2 = null'"},
      {R"({"1": 1, "2": 99})", "values outside their variables' domains: '2 = 99'"},
      {R"({"1": 1, "x": 1, "99": 1})", "names that match no integer or Boolean variable: 'x', '99'"},
      {R"({"1": 1, "1": 2})", "names that are repeated: '1'"},
      {"{}", "holds no values"},
  };
  for (const std::string problem : {"solve wheel.col", "solve chain.csp", "demo queens"}) {
    for (const auto& [start, warning] : cases) {
      const Printed printed = foothold(problem + " --start " + folder.write("start.json", start));
      EXPECT_EQ(printed.status, 0);
      EXPECT_TRUE(mentions(printed.text, warning)) << problem << '\n' << printed.text;
    }
  }
  const std::string start = " --start " + folder.write("start.json", R"({"1": 1})");
  EXPECT_TRUE(mentions(foothold("solve chain.csp --engine dfs" + start).text, "dfs makes no use of start values"));
  EXPECT_FALSE(mentions(foothold("solve chain.csp" + start).text, "warning"));
}

TEST(Solve, SaysOnStandardErrorThatItInferredSizes) {
  const Scratch folder;
  const std::string command = program + "solve --all --json " + folder.write("a.csp", "0 1: (1 1)\n");
  EXPECT_EQ(Json::parse(shell(command + " 2>/dev/null").text)["solutions"], 3);
  EXPECT_TRUE(mentions(shell(command + " 2>&1 >/dev/null").text, "inferred 'variables 2 values 2'"));
}

TEST(Parameters, AreListedOnceEachWithADefaultThatCanBeGivenBack) {
  const Printed printed = foothold("parameters");
  ASSERT_EQ(printed.status, 0);
  std::istringstream lines(printed.text);
  std::set<std::string> names;
  std::string defaults;
  for (std::string name, initial, range, meaning; lines >> name >> initial >> range && std::getline(lines, meaning);) {
    EXPECT_TRUE(names.insert(name).second) << name;
    EXPECT_TRUE(mentions(range, "..")) << name;
    EXPECT_NE(meaning.find_first_not_of(' '), std::string::npos) << name;
    defaults += fmt::format(" --param {}={}", name, initial);
  }
  EXPECT_EQ(names.size(), parameter_table().size());
  const std::string run = "demo golomb --size 6 --engine learning";
  EXPECT_EQ(answer_to(run + defaults)["statistics"]["nodes"], answer_to(run)["statistics"]["nodes"]);
}

TEST(Parameters, ARetiredOneIsIgnoredWithOneWarning) {
  const std::string run = program + "demo golomb --size 6 --engine learning --json";
  const std::string retired = " --param cdcl.wide_bump=1,cdcl.wide_bump=0 --param tree.minimise=1";
  EXPECT_EQ(shell(run + retired + " --threads 2 2>&1 >/dev/null").text,
            "foothold: warning: parameter cdcl.wide_bump is retired, and its value is ignored\n");
  EXPECT_EQ(Json::parse(shell(run + retired + " 2>/dev/null").text)["statistics"]["nodes"],
            Json::parse(shell(run).text)["statistics"]["nodes"]);
  EXPECT_NE(shell(run + " --param lns.wide_bump=1 2>&1").status, 0);
}

TEST(Parameters, ReachTheEngine) {
  const std::string run = "demo golomb --size 7 --engine learning --propagator native";
  const Json plain = answer_to(run);
  const Json changed = answer_to(run + " --param cdcl.trial_length=10");
  EXPECT_EQ(changed["objective"], plain["objective"]);
  EXPECT_NE(changed["statistics"]["propagations"], plain["statistics"]["propagations"]);
  EXPECT_EQ(answer_to(run + " --param cdcl.trial_length=999,cdcl.trial_length=10")["statistics"]["propagations"],
            changed["statistics"]["propagations"]);
}

TEST(Parameters, ReachTheConstraintsAsTheyArePosted) {
  const std::string run = " queens --size 6 --all --engine dfs --propagator ac2001";
  const std::string no_scans = " --param function.exact_work=0 --param function.budget=1,function.bitmap_bytes=0";
  const Json plain = answer_to("demo" + run);
  const Json weak = answer_to("demo" + run + no_scans);
  EXPECT_EQ(weak["solutions"], plain["solutions"]);
  EXPECT_GT(weak["statistics"]["nodes"], plain["statistics"]["nodes"]);
  EXPECT_EQ(answer_to("compare --seeds 1 --time-limit 600" + run + no_scans)["runs"][0]["nodes"],
            weak["statistics"]["nodes"]);
}

TEST(Best, IsWholeAfterAKillAndIsNeverMadeWorse) {
  const Scratch folder;
  const std::string best = folder.path("best.json");
  const std::string command = "demo golomb --size 13 --best " + best;
  shell(
      fmt::format("{}{} >/dev/null & until [ -s {} ]; do sleep 0.01; done; kill -9 $!; wait", program, command, best));
  const int saved = Json::parse(std::ifstream(best))["objective"];
  EXPECT_LE(answer_to(command + " --gap 1 --start " + best)["objective"], saved);
  EXPECT_LE(Json::parse(std::ifstream(best))["objective"], saved);

  answer_to("demo golomb --size 7 --best " + best);
  EXPECT_EQ(Json::parse(std::ifstream(best))["status"], "optimal");
  EXPECT_EQ(foothold(fmt::format("demo golomb --size 7 --gap 1 --engine dfs --start {0} --best {0}", best)).status, 0);
  EXPECT_EQ(Json::parse(std::ifstream(best))["objective"], 25);

  const std::string notes = folder.write("notes.txt", "my notes");
  EXPECT_TRUE(mentions(foothold("solve wheel.col --best " + notes).text, "holds something else"));
  EXPECT_EQ(std::filesystem::file_size(notes), 8);
}

TEST(Best, KeepsItsPermissionsAndWhatIsPrinted) {
  const Scratch folder;
  const std::string best = folder.write("best.json", "");
  std::filesystem::permissions(best, std::filesystem::perms::owner_all);
  answer_to("solve wheel.col --best " + best);
  EXPECT_EQ(std::filesystem::status(best).permissions(), std::filesystem::perms::owner_all);

  shell(fmt::format("{}demo queens --best /dev/fd/1 > {}", program, best));
  const std::string both = models::read_text(best).content;
  EXPECT_TRUE(mentions(both, R"("solution": )") && mentions(both, "satisfiable (auto")) << both;
}

/// None of these would end by itself, or would notice.
TEST(Output, ThatCannotBeWrittenEndsTheRun) {
  const Scratch folder;
  std::vector<std::string> commands{program + "demo queens --size 30 --all",
                                    program + "demo queens --size 30 --all --threads 2", program + "parameters"};
#ifdef FOOTHOLD_HAS_FLATZINC
  const std::string many =
      folder.write("many.fzn", "var int: x :: output_var; var int: y :: output_var; solve satisfy;");
  commands.insert(commands.end(), {"'" FZN_FOOTHOLD "' -a " + many, "'" FZN_FOOTHOLD "' --version"});
#endif
  for (const std::string& command : commands) {
    for (const char* const to : {">/dev/full", ">&-"}) {
      const Printed printed = shell(fmt::format("timeout 60 {} 2>&1 {}", command, to));
      EXPECT_NE(printed.status, 0) << command << to;
      EXPECT_TRUE(mentions(printed.text, "cannot write to standard output")) << command << to << printed.text;
    }
  }
  const Printed piped = shell(fmt::format("trap '' PIPE; exec 3>&1; timeout 60 {} 2>&3 | true", commands.front()));
  EXPECT_TRUE(mentions(piped.text, "cannot write to standard output")) << piped.text;
}

TEST(Threads, ThatCannotBeStartedEndTheRun) {
  const std::string limited = "ulimit -s 8192; ulimit -v 1000000; timeout 60 " + program;
  if (shell(limited + "--version 2>&1").status != 0) GTEST_SKIP() << "a sanitizer needs more address space";
  for (const char* const engine : {"auto", "learning", "breakout", "dfs"}) {
    const Printed printed = shell(fmt::format("{}demo queens --threads 1000 --engine {} 2>&1", limited, engine));
    EXPECT_EQ(printed.status, 1) << engine << ": " << printed.text;
    EXPECT_TRUE(mentions(printed.text, "cannot start")) << engine << ": " << printed.text;
  }
}

}  // namespace
}  // namespace foothold::test

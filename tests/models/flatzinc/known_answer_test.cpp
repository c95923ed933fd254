// Runs each model in the folder `cases`, which lies beside $FOOTHOLD_INSTANCES. Its first line gives the right answer,
// in one of the forms that docs/minizinc.md lists.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <sstream>

#include "compilers.hpp"
#include "lp/simplex.hpp"
#include "native/propagators.hpp"

namespace foothold::test {
namespace {

/// Each model is small, so these limits only keep a fault from holding up the tests for ever.
constexpr int patient_milliseconds = 60'000;
constexpr int seconds_until_killed = 120;

/// If there are none, one empty path, whose test is skipped.
std::vector<std::filesystem::path> models_with_known_answers() {
  const char* const instances = std::getenv("FOOTHOLD_INSTANCES");
  std::vector<std::filesystem::path> models;
  if (instances == nullptr) return {""};
  std::error_code no_such_folder;
  for (const auto& file : std::filesystem::directory_iterator(std::string(instances) + "/../cases", no_such_folder))
    if (file.path().extension() == ".mzn" || file.path().extension() == ".fzn") models.push_back(file.path());
  std::sort(models.begin(), models.end());
  if (models.empty()) return {""};
  return models;
}

/// The rest of the first line that starts with `opening`, or nothing.
std::string rest_of_line(const std::string& text, const std::string& opening) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);)
    if (line.starts_with(opening)) return line.substr(opening.size());
  return "";
}

std::string on_one_line(const std::string& text) {
  std::istringstream words(text);
  return fmt::format("{}", fmt::join(std::vector<std::string>(std::istream_iterator<std::string>(words), {}), " "));
}

/// A model, and the start of the shell command that solves it.
class Trial {
 public:
  Trial(std::string program, std::string extension, std::string model)
      : program_(std::move(program)), extension_(std::move(extension)), model_(std::move(model)) {}

  /// What the model gives, put as its first line puts an answer of this kind.
  [[nodiscard]] std::string outcome(const std::string& kind) const {
    if (kind == "solutions") {
      const Answer all = run(extension_ == ".mzn" ? "-a --non-unique" : "-a");
      const bool is_whole = all.ending() == complete || all.ending() == unsatisfiable;
      return is_whole ? fmt::format("solutions {}", all.solutions().size()) : all.ending();
    }
    if (kind == "optimum" || kind == "reaches") {
      const Answer best = run("-s");
      const bool falls_short = kind == "optimum" && best.text.find(complete) == std::string::npos;
      return falls_short ? best.text : kind + " " + rest_of_line(best.text, "%%%mzn-stat: objective=");
    }
    if (kind == "about") {
      const Answer best = run("-s");
      if (best.text.find(complete) == std::string::npos) return best.text;
      const std::string expected = rest_of_line(model_, "% expect:");
      return fmt::format("optimum about {:.{}f}", std::stod(rest_of_line(best.text, "%%%mzn-stat: objective=")),
                         expected.size() - expected.find('.') - 1);
    }
    if (kind == "stops") {
      const Answer brief = run("", 1000);
      return brief.text == unknown || brief.text == unsatisfiable ? kind : brief.text;
    }
    const Answer first = run("-n 1");
    if (first.solutions().empty()) return first.text == unsatisfiable ? "unsat" : first.text;
    return kind == "first" ? "first " + on_one_line(first.solutions().front()) : "sat";
  }

  /// Whether a short search ends at its limit, and so claims no proof.
  [[nodiscard]] bool stays_open() const {
    constexpr int brief_milliseconds = 3000;
    const Answer brief = run("", brief_milliseconds);
    return brief.text == unknown || (!brief.solutions().empty() && brief.ending().empty());
  }

 private:
  [[nodiscard]] Answer run(const std::string& flags, int milliseconds = patient_milliseconds) const {
    const Answer answer = run_on_file(fmt::format("timeout {} {} -t {} {} {} {{}}", seconds_until_killed, program_,
                                                  milliseconds, rest_of_line(model_, "% flags:"), flags),
                                      extension_, model_);
    return answer.exit_status == 0 ? answer : Answer{fmt::format("exit status {}", answer.exit_status)};
  }

  std::string program_;
  std::string extension_;
  std::string model_;
};

class KnownAnswer : public testing::TestWithParam<std::filesystem::path> {};

TEST_P(KnownAnswer, IsGiven) {
  if (GetParam().empty()) GTEST_SKIP() << "no folder `cases` with models lies beside $FOOTHOLD_INSTANCES";
  std::ifstream file(GetParam());
  const std::string model(std::istreambuf_iterator<char>(file), {});
  const std::string expected = on_one_line(rest_of_line(model, "% expect:"));
  const std::string kind = expected.starts_with("optimum about") ? "about" : expected.substr(0, expected.find(' '));
  const bool has_relaxations = detail::Simplex::is_available() && !detail::native::reader_table().empty();
  const bool asks_for_proof = kind == "optimum" || kind == "about" || kind == "unsat";
  const auto is_out_of_reach = [&](const Trial& trial) {
    return !has_relaxations && asks_for_proof && trial.stays_open();
  };
  if (GetParam().extension() == ".fzn") {
    const Trial trial("'" FZN_FOOTHOLD "'", ".fzn", model);
    if (is_out_of_reach(trial)) GTEST_SKIP() << "the proof needs CLP and readers";
    EXPECT_EQ(trial.outcome(kind), expected);
    return;
  }

  if (!system_minizinc().is_installed() || !current_minizinc().is_installed()) GTEST_SKIP() << "run scripts/test";
  int compilers_that_take_it = 0;
  for (const Compiler& compiler : {system_minizinc(), current_minizinc()}) {
    const Trial trial(compiler.command(), ".mzn", model);
    if (is_out_of_reach(trial)) GTEST_SKIP() << "the proof needs CLP and readers";
    const std::string outcome = trial.outcome(kind);
    // A compiler may reject a model whatever the solver, as 2.10 does a warm start whose index sets differ.
    if (outcome != expected && !compiler.flattens_alone(model)) continue;
    EXPECT_EQ(outcome, expected) << compiler.name;
    ++compilers_that_take_it;
  }
  EXPECT_GT(compilers_that_take_it, 0);
}

INSTANTIATE_TEST_SUITE_P(Cases, KnownAnswer, testing::ValuesIn(models_with_known_answers()), [](const auto& test) {
  std::string name = test.param.empty() ? "none" : test.param.filename();
  std::replace_if(
      name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return name;
});

}  // namespace
}  // namespace foothold::test

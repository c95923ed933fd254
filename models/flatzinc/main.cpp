// fzn-foothold: the FlatZinc solver that MiniZinc calls.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <iostream>

#include "flatzinc/session.hpp"
#include "formats/streams.hpp"
#include "run/parameters.hpp"

namespace {

using namespace foothold;
using namespace foothold::models;

constexpr int bad_parameter = 2;  // the exit status, as `foothold` gives it

int report_error(std::string_view cause, int status) {
  std::cout << "=====ERROR=====\n";
  std::cerr << "Error: " << cause << '\n';
  return status;
}

std::vector<std::string> engine_names() {
  std::vector<std::string> names;
  for (const EngineInfo& row : engine_table()) names.emplace_back(row.name);
  return names;
}

std::string engine_help() {
  std::string text = "Engines:";
  for (const EngineInfo& row : engine_table()) text += fmt::format("\n  {:<28}{}", row.name, row.help);
  return text;
}

void describe(CLI::App& app, flatzinc::Flags& flags, std::vector<std::string>& parameters) {
  // Unsigned options would otherwise take -1 as a huge number.
  const CLI::Range count(std::int64_t{0}, std::numeric_limits<std::int64_t>::max(), "");
  app.add_flag("-a,--all-solutions", flags.all, "Print every solution, or every improving one");
  app.add_flag("-i,--intermediate", flags.intermediate, "Print every improving solution");
  app.add_option("-n,--num-solutions", flags.solutions, "Stop after N solutions (0: all)")
      ->option_text("N")
      ->check(count);
  app.add_flag("-f,--free-search", flags.free_search, "Let the engine depart from the search annotation");
  app.add_option("-p,--parallel", flags.threads, "Use N threads (0: one per core)")
      ->option_text("N")
      ->check(CLI::Range(0, 1024));
  app.add_option("-r,--random-seed", flags.seed, "Seed the random choices")->option_text("N");
  app.add_flag("-s,--statistics", flags.statistics, "Print statistics");
  app.add_option("-t,--time-limit", flags.milliseconds, "Stop after MS milliseconds, loading included")
      ->option_text("MS")
      ->check(count);
  app.add_flag("-v,--verbose,--log", flags.verbose, "Log solutions and bounds, and who gained them, to standard error");
  app.add_option("--engine", flags.engine, fmt::format("The search engine (default: {})", flags.engine))
      ->option_text("NAME")
      ->check(CLI::IsMember(engine_names(), CLI::ignore_case));
  app.add_option("--fail-limit", flags.failures, "Stop after N failures")->option_text("N")->check(count);
  app.add_option("--node-limit", flags.nodes, "Stop after N nodes")->option_text("N")->check(count);
  app.add_option("--gap", flags.gap, "Stop once the objective is within this share of the bound")
      ->option_text("G")
      ->check(CLI::NonNegativeNumber);
  app.add_flag("--checked", flags.checked, "Replay every reason and recount every score (slow)");
  app.add_flag("--allow-blackbox", flags.black_boxes.are_allowed,
               "Run the programs and libraries that the model names");
  app.add_option("--blackbox-timeout", flags.black_boxes.timeout, "Give such a program so long for each answer")
      ->option_text("SECONDS")
      ->check(CLI::PositiveNumber);
  app.add_option("--param", parameters, "Set a tuning number that 'foothold parameters' lists; may be repeated")
      ->option_text("NAME=VALUE")
      ->allow_extra_args(false)
      ->take_all();
  app.add_flag_callback(
         "--list-engines", [] { throw CLI::CallForVersion(fmt::format("{}", fmt::join(engine_names(), "\n")), 0); },
         "Print the names of the engines, the default first")
      ->trigger_on_parse();
  app.set_version_flag("--version", "fzn-foothold " FOOTHOLD_VERSION);
  app.footer(engine_help());
}

int run_program(int argc, char** argv) {
  CLI::App app("Solves a FlatZinc model with Foothold's search engines.", "fzn-foothold");
  flatzinc::Flags flags;
  std::string path;
  std::vector<std::string> parameters;
  app.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  app.add_option("FILE", path, "The model, or - for standard input")->option_text(" ")->required();
  describe(app, flags, parameters);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
  }
  try {
    for (const std::string& text : parameters) read_parameters(text, flags.parameters);
  } catch (const std::invalid_argument& error) {
    return report_error(fmt::format("--param: {}", error.what()), bad_parameter);
  }
  flags.engine = lower_case(flags.engine);
  flags.exit_when_answered = true;
  flatzinc::answer([&path] { return read_text(path); }, flags, std::cout, std::cerr);
  return EXIT_SUCCESS;
}

}  // namespace

int main(int argc, char** argv) {
  plug_closed_streams();
  try {
    const int status = run_program(argc, argv);
    require_written(std::cout.flush());
    return status;
  } catch (const std::exception& error) {
    return report_error(error.what(), EXIT_FAILURE);
  }
}

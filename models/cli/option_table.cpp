#include "cli/option_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <charconv>
#include <limits>

#include "cli/commands.hpp"
#include "formats/input_error.hpp"
#include "formats/limits.hpp"
#include "run/parameters.hpp"

namespace foothold::cli {
namespace {

using models::InputError;
using Value = const std::string&;
namespace limits = models::limits;

template <class Number>
Number number(Value text, Number min, Number max) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc{} && end == text.data() + text.size() && value >= min && value <= max) return value;
  throw InputError(fmt::format("expected a {}number in {}..{}, found '{}'", std::is_integral_v<Number> ? "whole " : "",
                               min, max, text));
}

/// Parses an enumerator. `names` lists them in order, starting with the one whose value is `first`.
template <class Enum>
Enum choice(Value text, std::span<const std::string_view> names, int first = 0) {
  const auto name = std::find(names.begin(), names.end(), models::lower_case(text));
  if (name != names.end()) return static_cast<Enum>(name - names.begin() + first);
  throw InputError(fmt::format("expected one of {}, found '{}'", fmt::join(names, ", "), text));
}

std::vector<std::string> comma_separated(Value text) {
  std::vector<std::string> items(1);
  for (const char letter : models::lower_case(text))
    letter == ',' ? void(items.emplace_back()) : void(items.back() += letter);
  return items;
}

constexpr std::array<std::string_view, 7> propagator_names{"adaptive",  "native", "table", "bc1999",
                                                           "bc-afresh", "ac2001", "ac3"};
constexpr std::array<std::string_view, 2> encoding_names{"direct", "log"};
constexpr std::array<std::string_view, 4> distribution_names{"uniform", "normal", "exponential", "constant"};

void store_engines(Request& request, Value names) {
  for (const std::string& name : comma_separated(names)) {
    for (const EngineInfo& row : name == "all" ? engine_table() : std::span(&engine_named(name), 1))
      request.engines.emplace_back(row.name);
  }
}

void store_propagators(Request& request, Value names) {
  for (const std::string& name : comma_separated(names))
    request.propagators.push_back(choice<models::Propagator>(name, propagator_names, 1));
}

/// The random problem's parameters, for an option that is about to set one.
models::RandomCsp& shape(Request& request) {
  request.shapes_random = true;
  return request.random;
}

constexpr int most_files = 100'000;
constexpr int most_seeds = 100'000;
constexpr int most_threads = 1024;
constexpr double widest_gap = 1e9;
constexpr double most_seconds = 1e9;
constexpr std::size_t mebibyte = 1 << 20;
constexpr std::size_t most_mebibytes = 1 << 24;

constexpr std::array command_rows{
    CommandRow{"solve", "FILE", 1, most_files, "Solve a problem, or find its best solution", solve},
    CommandRow{"demo", "NAME", 0, 1, "Run a built-in model, or list them", demo},
    CommandRow{"tour", "", 0, 0, "Show what the three main algorithms are for, each beside stock Gecode", tour},
    CommandRow{"inspect", "FILE|DEMO", 1, most_files,
               "Say what the engines know of a problem, and what is a black box to them", inspect},
    CommandRow{"compare", "FILE|DEMO", 0, most_files, "Run engines and propagators side by side", compare},
    CommandRow{"explain", "FILE", 1, most_files, "Find a minimal set of constraints that cannot hold together",
               explain},
    CommandRow{"generate", "", 0, 0, "Write a random binary problem, as .csp or .wcsp", generate},
    CommandRow{"convert", "FILE", 1, 1, "Write a .col, .csp or frequency problem as DIMACS CNF", convert},
    CommandRow{"parameters", "", 0, 0, "List the tuning numbers: name, default, range and meaning", parameters},
};

constexpr std::array option_rows{
    OptionRow{"--engine", "NAME", "solve demo compare",
              "The search engine; compare takes a list, or all (default: auto,dfs,learning,dynamic,breakout)",
              store_engines},
    OptionRow{
        "--propagator", "NAME", "inspect solve demo compare",
        "A function at the default level (adaptive), or by bc1999, bc-afresh, ac2001 or ac3; or Gecode's arithmetic "
        "(native) or table; compare takes a list",
        store_propagators},
    OptionRow{"--colors", "K", "inspect solve demo compare explain convert",
              "The colours that a graph may use; without it, solve finds the fewest",
              [](Request& r, Value v) { r.model.colors = number<int>(v, 1, limits::values); }},
    OptionRow{"--size", "N", "inspect demo compare", "The size of a demo",
              [](Request& r, Value v) { r.model.size = number<int>(v, 1, limits::variables); }},
    OptionRow{"--all", "", "solve demo compare", "Find every solution; with an objective, print each better one",
              [](Request& r, Value) { r.model.every_solution = true; }},
    OptionRow{"--soft", "", "inspect solve demo compare",
              "Let constraints be broken, and minimise the price of those that are",
              [](Request& r, Value) { r.model.soft = true; }},
    OptionRow{"--start", "FILE", "solve demo", "Start from the values in a saved --json answer, whole or in part",
              [](Request& r, Value v) { r.start = v; }},
    OptionRow{"--best", "FILE", "solve demo", "Keep the best solution so far in this file, as --start reads it",
              [](Request& r, Value v) { r.best = v; }},
    OptionRow{"--time-limit", "SECONDS", "solve demo compare explain",
              "End with what has been found by then; for compare, the limit of each run (2)",
              [](Request& r, Value v) { r.time_limit = number(v, 0.0, most_seconds); }},
    OptionRow{"--gap", "G", "solve demo", "Stop once the objective is within this share of the bound, as 0.05 for 5%",
              [](Request& r, Value v) { r.search.gap = number(v, 0.0, widest_gap); }},
    OptionRow{"--seed", "N", "solve demo compare explain generate", "The seed of all random choices (0)",
              [](Request& r, Value v) {
                r.random.seed = r.search.seed = r.model.seed =
                    number<std::uint64_t>(v, 0, std::numeric_limits<std::uint64_t>::max());
              }},
    OptionRow{"--threads", "N", "solve demo compare explain",
              "The threads to search on, in each MPI rank, or 0 for one a core (1)",
              [](Request& r, Value v) { r.search.threads = number(v, 0, most_threads); }},
    OptionRow{
        "--memory", "MIB", "solve demo compare explain", "The memory for learned nogoods, or for the minima of fill",
        [](Request& r, Value v) { r.search.memory_limit = number<std::size_t>(v, 1, most_mebibytes) * mebibyte; }},
    OptionRow{"--free", "", "solve demo compare", "Let the engine depart from the model's search annotation",
              [](Request& r, Value) { r.search.free_search = true; }},
    OptionRow{"--checked", "", "solve demo compare explain", "Replay every reason and recount every score; slow",
              [](Request& r, Value) { r.search.checked = true; }},
    OptionRow{"--allow-blackbox", "", "inspect solve compare explain",
              "Run the programs and libraries that a MiniZinc model names",
              [](Request& r, Value) { r.model.black_boxes.are_allowed = true; }},
    OptionRow{"--blackbox-timeout", "SECONDS", "inspect solve compare explain",
              "Give such a program so long for each answer",
              [](Request& r, Value v) { r.model.black_boxes.timeout = number(v, 0.0, most_seconds); }},
    OptionRow{"--param", "NAME=VALUE", "inspect solve demo compare explain",
              "Set a tuning number that 'foothold parameters' lists; may be repeated",
              [](Request& r, Value v) { models::read_parameters(v, r.search.parameters); }},
    OptionRow{"--json", "", "solve demo compare explain", "Print one JSON object",
              [](Request& r, Value) { r.json = true; }},
    OptionRow{"--log", "", "solve demo", "Log solutions and bounds, and who gained them, to standard error",
              [](Request& r, Value) { r.log = true; }},
    OptionRow{"--count-checks", "", "solve demo compare", "Count the constraint checks and the revisions of functions",
              [](Request& r, Value) { r.count_checks = true; }},
    OptionRow{"--svg", "FILE", "demo", "Draw the best solution, in a demo that has a picture",
              [](Request& r, Value v) { r.svg = v; }},
    OptionRow{"--seeds", "N", "compare",
              "The runs of each engine, with seeds that count up from --seed (3; 10 in a sweep)",
              [](Request& r, Value v) { r.seeds = number(v, 1, most_seeds); }},
    OptionRow{"--report", "FILE", "compare", "Also write an HTML page with plots",
              [](Request& r, Value v) { r.report = v; }},
    OptionRow{"--csv", "FILE", "compare", "Also write a row for each run", [](Request& r, Value v) { r.csv = v; }},
    OptionRow{"--sweep", "", "compare", "Run random problems of rising tightness (40 variables, 8 values, density 0.5)",
              [](Request& r, Value) { r.sweep = true; }},
    OptionRow{"--variables", "N", "generate! compare", "The variables of a random problem",
              [](Request& r, Value v) { shape(r).variables = number<int>(v, 1, limits::variables); }},
    OptionRow{"--values", "D", "generate! compare", "The values of each variable",
              [](Request& r, Value v) { shape(r).values = number<int>(v, 1, limits::values); }},
    OptionRow{"--density", "P", "generate! compare", "The share of the pairs of variables that have a constraint",
              [](Request& r, Value v) { shape(r).density = number(v, 0.0, 1.0); }},
    OptionRow{"--tightness", "T", "generate!", "The probability that a constraint forbids a pair of values",
              [](Request& r, Value v) { shape(r).tightness = number(v, 0.0, 1.0); }},
    OptionRow{"--exact", "", "generate compare", "Forbid exactly that share of the pairs in each constraint",
              [](Request& r, Value) { shape(r).exact = true; }},
    OptionRow{"--valued", "[DISTRIBUTION]", "generate",
              "Write a .wcsp, with costs in place of the prohibitions: uniform (the default), normal, exponential or "
              "constant",
              [](Request& r, Value v) {
                r.valued = choice<models::Distribution>(v.empty() ? "uniform" : v, distribution_names);
              }},
    OptionRow{"--max-cost", "C", "generate", "The largest cost that --valued draws (10)",
              [](Request& r, Value v) { r.max_cost = number<int>(v, 1, limits::cost); }},
    OptionRow{"--encoding", "NAME", "convert!", "direct (a Boolean for each value) or log (each value in binary)",
              [](Request& r, Value v) { r.encoding = choice<models::Encoding>(v, encoding_names); }},
};

}  // namespace

bool OptionRow::is_taken_by(const CommandRow& command) const {
  return commands.find(command.name) != std::string_view::npos;
}

bool OptionRow::is_needed_by(const CommandRow& command) const {
  return commands.find(std::string(command.name) + '!') != std::string_view::npos;
}

std::span<const CommandRow> command_table() { return command_rows; }
std::span<const OptionRow> option_table() { return option_rows; }

std::string_view name_of(models::Propagator propagator) {
  return propagator == models::Propagator::automatic ? ""
                                                     : propagator_names.at(static_cast<std::size_t>(propagator) - 1);
}

}  // namespace foothold::cli

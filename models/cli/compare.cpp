#include <fmt/format.h>
#include <fmt/ranges.h>
#include <foothold/compare.hpp>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iostream>
#include <sstream>

#include "catalogue/catalogue.hpp"
#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/option_table.hpp"
#include "cli/ranks.hpp"
#include "formats/input_error.hpp"
#include "network/instance_problem.hpp"
#include "run/watchdog.hpp"

namespace foothold::cli {
namespace {

using models::InputError;
using models::ModelSettings;
using models::Propagator;

constexpr int sweep_steps = 15;
constexpr int sweep_seeds = 10;
// The range of tightness in a sweep, as multiples of the critical tightness.
constexpr double sweep_from = 0.5;
constexpr double sweep_to = 1.5;
constexpr double tightness_steps_per_unit = 1e4;  // rounds a tightness to the four decimals that its label shows
constexpr double fewest_constraints_per_variable = 0.01;  // keeps a density of 0 from dividing by zero

/// Builds the list of problems to compare, one entry for each problem and propagator. Every file is read here once, so
/// that bad input is refused before the first run.
class Lineup {
 public:
  explicit Lineup(const Request& request) : request_(request) {
    const std::vector<std::string>& operands = request.operands;
    for (auto first = operands.begin(); first != operands.end();) {
      const auto end = std::find_if_not(first + 1, operands.end(), models::minizinc::is_data_file);
      std::error_code error;
      const bool may_be_demo = end == first + 1 && !std::filesystem::exists(*first, error);
      const models::Demo* const demo = may_be_demo ? models::demo_named(*first) : nullptr;
      demo != nullptr ? add_demo(*demo) : add_file({first, end});
      first = end;
    }
    if (request.sweep)
      add_sweep();
    else if (request.shapes_random)
      throw InputError("--variables, --values, --density and --exact need --sweep");
    if (subjects.empty()) throw InputError("expected files, demos or --sweep to compare");
  }

  std::vector<CompareSubject> subjects;

 private:
  using Maker = std::function<std::unique_ptr<models::Problem>(const ModelSettings&, std::uint64_t seed)>;

  void add_demo(const models::Demo& demo) {
    if (demo.make == nullptr) throw InputError(fmt::format("the demo '{}' uses no engine of your choice", demo.name));
    const int size = demo.size(request_.model);
    for (const Propagator propagator : request_.propagators) demo.warn_if_ignored(propagator, print_warning);
    add(std::string(demo.name), demo.name == "coloring",
        demo.has_postings ? propagators() : std::vector{Propagator::automatic}, std::nullopt,
        [&demo, size](const ModelSettings& settings, std::uint64_t) { return demo.make(size, settings); });
  }

  /// `paths` is one file, or a model and its data.
  void add_file(const std::vector<std::string>& paths) {
    using models::Format;
    ProblemFile file(paths, request_.model);
    const Format format = file.format();
    // Each run is a child process that reads the file again, so that its peak memory counts no other problem. A pipe
    // cannot be read twice, and flattening is no part of a run, so those problems are kept.
    std::error_code error;
    const bool is_kept = paths[0] == "-" || std::filesystem::is_other(paths[0], error) || format == Format::minizinc;
    const auto kept = is_kept ? std::make_shared<ProblemFile>(file) : nullptr;
    const bool is_graph = format == Format::coloring;
    (void)std::move(file).problem(settings_for(is_graph));
    const bool has_one_posting = format == Format::flatzinc || format == Format::minizinc || format == Format::wcsp;
    add(models::valid_utf8(fmt::format("{}", fmt::join(paths, " "))), is_graph,
        has_one_posting ? std::vector{Propagator::automatic} : propagators(), std::nullopt,
        [paths, kept](const ModelSettings& settings, std::uint64_t) {
          std::cerr.setstate(std::ios::failbit);  // the parent has printed the warnings
          return (kept ? *kept : ProblemFile(paths, settings)).problem(settings);
        });
  }

  /// Random problems around the phase transition. With n variables, d values and m constraints of tightness t, the
  /// expected number of solutions is d^n (1 - t)^m. The critical tightness makes it 1.
  void add_sweep() {
    models::RandomCsp random = request_.random;
    const double constraints_per_variable =
        std::max(random.density * (random.variables - 1) / 2, fewest_constraints_per_variable);
    const double critical = 1 - std::pow(std::max(random.values, 2), -1 / constraints_per_variable);
    const double lowest = sweep_from * critical;
    const double highest = std::min(sweep_to * critical, 1.0);
    for (int step = 0; step < sweep_steps; ++step) {
      const double tightness = lowest + (highest - lowest) * step / (sweep_steps - 1);
      random.tightness = std::round(tightness * tightness_steps_per_unit) / tightness_steps_per_unit;
      add(fmt::format("tightness {:.4f}", random.tightness), false, propagators(), random.tightness,
          [random](const ModelSettings& settings, std::uint64_t seed) mutable {
            random.seed = seed;
            return models::problem_of(models::generate(random), settings);
          });
    }
  }

  [[nodiscard]] std::vector<Propagator> propagators() const {
    if (!request_.propagators.empty()) return request_.propagators;
    if (request_.sweep) return {Propagator::adaptive};
    return {Propagator::adaptive, Propagator::native, Propagator::table};
  }

  [[nodiscard]] ModelSettings settings_for(bool is_graph) const {
    ModelSettings settings = request_.model;
    if (!is_graph) settings.colors.reset();
    return settings;
  }

  void add(const std::string& name, bool is_graph, const std::vector<Propagator>& propagators,
           std::optional<double> tightness, const Maker& make) {
    for (const Propagator propagator : propagators) {
      const auto build = [=, settings = settings_for(is_graph)](const EngineInfo& engine, std::uint64_t seed) mutable {
        settings.propagator = propagator;
        settings.engine = engine.kind;
        return models::task_of(make(settings, seed));
      };
      subjects.push_back({name, std::string(name_of(propagator)), tightness, build});
    }
  }

  const Request& request_;
};

void print_json(const Comparison& comparison) {
  for (const std::string& conflict : comparison.disagreements())
    std::cerr << "foothold: DISAGREEMENT on " << conflict << '\n';
  comparison.write_json(std::cout);
}

void write_file(const std::string& path, const Comparison& comparison, void (Comparison::*write)(std::ostream&) const) {
  if (path.empty()) return;
  std::ostringstream text;
  (comparison.*write)(text);
  write_output(path, text.str());
}

CompareOptions compare_options(const Request& request) {
  CompareOptions options{.engines = request.engines,
                         .all = request.model.every_solution,
                         .search = request.search,
                         .count_checks = request.count_checks};
  if (request.time_limit == 0) throw InputError("--time-limit: a comparison needs more than 0 seconds");
  options.time_limit = request.time_limit.value_or(options.time_limit);
  options.seeds = request.seeds.value_or(request.sweep ? sweep_seeds : options.seeds);
  // About half of a sweep's problems are unsatisfiable, and local search would run to its time limit on each.
  if (request.sweep && options.engines.empty()) options.engines = {"dfs", "dynamic", "learning"};
  if (options.engines.empty()) options.engines = {"auto", "dfs", "learning", "dynamic", "breakout"};
  return options;
}

}  // namespace

int compare(const Request& request) {
  if (is_spare_rank()) return answered;
  if (!request.report.empty()) check_output(request.report, "<!DOCTYPE html>");
  if (!request.csv.empty()) check_output(request.csv, "instance,tightness,propagator,");
  if (!request.csv.empty() && is_replaced_whole(request.csv) && !request.report.empty() &&
      std::filesystem::weakly_canonical(std::filesystem::absolute(request.csv)) ==
          std::filesystem::weakly_canonical(std::filesystem::absolute(request.report)))
    throw InputError("--csv and --report name the same file");
  const Lineup lineup(request);
  CompareOptions options = compare_options(request);
  const std::size_t planned = lineup.subjects.size() * options.seeds * options.engines.size();
  Comparison comparison{options.time_limit, {}, options.count_checks};
  const auto report = [&](double /*seconds*/) {
    request.json ? print_json(comparison) : void(std::cout << comparison);
    write_file(request.report, comparison, &Comparison::write_report);
    write_file(request.csv, comparison, &Comparison::write_csv);
    if (!comparison.disagreements().empty()) return own_fault;
    const auto refused = static_cast<std::size_t>(std::ranges::count(comparison.trials, true, &Trial::refused));
    if (refused == planned) return bad_input;
    return comparison.trials.size() < planned ? limit_came_first : answered;
  };
  const auto progress = [&] { return fmt::format("{} of {} runs", comparison.trials.size(), planned); };
  models::Watchdog watchdog(std::nullopt, nullptr, {report, progress});
  options.search.stop = &watchdog;
  foothold::compare(lineup.subjects, options, [&](const Trial& trial) {
    const auto lock = watchdog.hold_off();
    comparison.trials.push_back(trial);
  });
  return watchdog.conclude();
}

}  // namespace foothold::cli

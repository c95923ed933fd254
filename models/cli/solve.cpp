#include "cli/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "cli/best_file.hpp"
#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/json.hpp"
#include "cli/ranks.hpp"
#include "cli/start_file.hpp"
#include "formats/input_error.hpp"
#include "formats/streams.hpp"
#include "run/run.hpp"

namespace foothold::cli {
namespace {

using models::Outcome;

class AnswerPrinter final : public models::Reporter {
 public:
  AnswerPrinter(const Request& request, std::string_view engine)
      : json_(request.json),
        all_(request.model.every_solution),
        engine_(engine),
        svg_(is_spare_rank() ? "" : request.svg) {
    if (!svg_.empty()) check_output(svg_, "<svg");
    if (!request.best.empty() && !is_spare_rank()) best_file_.emplace(request.best, request.start, engine);
  }

  void solution(const Outcome& outcome) override {
    if (best_file_) best_file_->offer(outcome);
    if (!all_ || json_) return;
    outcome.problem->print(*outcome.last, std::cout);
    models::require_written(std::cout << '\n');
  }

  int finish(const Outcome& outcome) override {
    if (outcome.out_of_memory) std::cerr << "foothold: " << engine_ << " stopped at its memory limit; see --memory\n";
    json_ ? void(std::cout << json_answer(outcome, engine_, all_) << '\n') : print_text(outcome);
    const bool is_drawn = svg_.empty() || draw(outcome);
    if ((best_file_ && !best_file_->finish(outcome)) || !is_drawn) return bad_input;
    return outcome.status() == models::Status::unknown || is_cut_short(outcome) ? limit_came_first : answered;
  }

 private:
  /// Whether every solution was asked for, and more may exist.
  [[nodiscard]] bool is_cut_short(const Outcome& outcome) const {
    return all_ && !outcome.exhausted && !outcome.objective();
  }

  /// False if the file cannot be written. It does not throw, since the watchdog may be the caller.
  [[nodiscard]] bool draw(const Outcome& outcome) const try {
    outcome.last != nullptr ? write_output(svg_, outcome.problem->painter()(*outcome.last))
                            : print_warning("--svg: there is no solution to draw");
    return true;
  } catch (const models::InputError& error) {
    std::cerr << "foothold: " << error.what() << '\n';
    return false;
  }

  void print_text(const Outcome& outcome) const {
    std::string verdict(name_of(outcome.status()));
    if (outcome.last != nullptr && !all_) outcome.problem->print(*outcome.last, std::cout);
    if (outcome.best_attempt) {
      models::print_assignment(outcome.best_attempt->values, std::cout);
      verdict +=
          fmt::format(": the best assignment, above, breaks {} of the constraints", outcome.best_attempt->violated);
    } else if (const auto objective = outcome.objective()) {
      verdict += fmt::format(": objective {}{}", *objective, outcome.exhausted ? "" : ", not proved optimal");
      if (!outcome.exhausted && outcome.gap())
        verdict += fmt::format("; bound {}, gap {:.1f}%", *outcome.bound, 100 * *outcome.gap());
    } else if (outcome.bound) {
      verdict += fmt::format(": bound {}", *outcome.bound);
    } else if (all_ && outcome.solutions > 0) {
      verdict += fmt::format(": {} solution{}{}", outcome.solutions, outcome.solutions == 1 ? "" : "s",
                             outcome.exhausted ? "" : " so far");
    }
    if (const auto broken = outcome.broken(); !broken.empty())
      models::print_statements(broken, std::cout << "Broken:\n");
    const std::string checks =
        outcome.counter == nullptr
            ? ""
            : fmt::format(", {} checks, {} revisions", outcome.counter->checks(), outcome.counter->revisions());
    std::cout << fmt::format("{} ({}, {:.3f} s, {} nodes, {} failures{})\n", verdict, engine_, outcome.seconds,
                             outcome.statistics.node, outcome.statistics.fail, checks);
  }

  bool json_;
  bool all_;
  std::string_view engine_;
  std::string svg_;
  std::optional<BestFile> best_file_;
};

}  // namespace

int solve_problem(const Request& request, const ProblemMaker& make) {
  if (request.engines.size() > 1 || request.propagators.size() > 1)
    throw models::InputError("expected one engine and one propagator; 'foothold compare' runs several");
  models::RunSettings settings;
  if (!request.engines.empty()) settings.engine = &engine_named(request.engines.front());
  settings.options = request.search;
  settings.time_limit = request.time_limit;
  settings.log = request.log;
  settings.counts_checks = request.count_checks;
  settings.may_throw = request.model.black_boxes.are_allowed;
  const models::BlackBoxSettings black_boxes = request.model.black_boxes.within(request.time_limit);
  if (request.model.every_solution) settings.max_solutions = 0;
  settings.only_counts = request.model.every_solution && request.json;

  const auto load = [&](const Inputs& inputs) {
    models::ModelSettings model = request.model;
    model.engine = settings.engine->kind;
    if (!request.propagators.empty()) model.propagator = request.propagators.front();
    model.warn = print_warning;
    model.black_boxes = black_boxes;
    model.names_every_variable = request.json || !request.start.empty() || !request.best.empty();
    if (!request.start.empty()) model.start = read_start(inputs.read(request.start), print_warning);
    if (!model.start.empty() && model.engine == EngineKind::gecode)
      print_warning(fmt::format("--start: the engine {} makes no use of start values", settings.engine->name));
    return make(model, inputs);
  };
  AnswerPrinter printer(request, settings.engine->name);
  return run_on_ranks(load, settings, printer);
}

int solve(const Request& request) {
  if (request.start == "-" && std::ranges::count(request.operands, "-") > 0)
    throw models::InputError("--start", "standard input already holds the problem; name a file");
  return solve_problem(request, [&](const models::ModelSettings& settings, const Inputs& inputs) {
    return ProblemFile(request.operands, settings, inputs).problem(settings);
  });
}

}  // namespace foothold::cli

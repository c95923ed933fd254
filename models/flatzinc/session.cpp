#include "flatzinc/session.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdlib>

#include "flatzinc/problem.hpp"
#include "formats/streams.hpp"
#include "run/run.hpp"

namespace foothold::models::flatzinc {
namespace {

class MiniZincReporter final : public Reporter {
 public:
  MiniZincReporter(const Flags& flags, std::ostream& out, std::ostream& warnings)
      : flags_(flags), out_(out), warnings_(warnings) {}

  void solution(const Outcome& outcome) override {
    if (prints_each(outcome)) print_solution(outcome);
    require_written(out_);
  }

  int finish(const Outcome& outcome) override {
    if (outcome.solutions == 0) {
      if (outcome.core) out_ << fmt::format("%%%mzn-core: [{}]\n", fmt::join(*outcome.core, ", "));
      if (!outcome.has_error) out_ << (outcome.exhausted ? "=====UNSATISFIABLE=====\n" : "=====UNKNOWN=====\n");
    } else {
      if (!prints_each(outcome)) print_solution(outcome);
      if (outcome.exhausted) out_ << "==========\n";
    }
    if (flags_.statistics) print_statistics(outcome);
    const int status = out_.flush() ? EXIT_SUCCESS : EXIT_FAILURE;
    if (!out_) warnings_ << "Error: " << cannot_write_output << '\n';
    if (flags_.exit_when_answered && !outcome.has_error) std::_Exit(status);
    return status;
  }

 private:
  [[nodiscard]] bool prints_each(const Outcome& outcome) const {
    return flags_.all || flags_.intermediate || flags_.solutions || outcome.problem->goal() == Goal::satisfy;
  }

  void print_solution(const Outcome& outcome) {
    outcome.problem->print(*outcome.last, out_);
    out_ << "----------\n" << std::flush;
  }

  void print_statistics(const Outcome& outcome) {
    const auto print = [this](std::string_view name, auto value) {
      out_ << fmt::format("%%%mzn-stat: {}={}\n", name, value);
    };
    const double load_seconds = outcome.problem != nullptr ? outcome.load_seconds : outcome.seconds;
    print("initTime", fmt::format("{:.6f}", load_seconds));
    print("solveTime", fmt::format("{:.6f}", outcome.seconds - load_seconds));
    print("solutions", outcome.solutions);
    if (const auto objective = outcome.objective()) print("objective", *objective);
    if (outcome.bound) print("objectiveBound", *outcome.bound);
    print("nodes", outcome.statistics.node);
    print("failures", outcome.statistics.fail);
    print("propagations", outcome.statistics.propagate);
    print("restarts", outcome.statistics.restart);
    print("nogoods", outcome.statistics.nogood);
    print("peakDepth", outcome.statistics.depth);
    out_ << "%%%mzn-stat-end\n";
  }

  const Flags& flags_;
  std::ostream& out_;
  std::ostream& warnings_;
};

/// As Gecode's own stop objects do, it stops once a count is past its limit.
class CountLimits final : public Gecode::Search::Stop {
 public:
  explicit CountLimits(const Flags& flags) : flags_(flags) {}

  bool stop(const Gecode::Search::Statistics& counts, const Gecode::Search::Options& /*options*/) override {
    return (flags_.failures > 0 && counts.fail > flags_.failures) || (flags_.nodes > 0 && counts.node > flags_.nodes);
  }

 private:
  const Flags& flags_;
};

}  // namespace

void answer(const std::function<Text()>& read, const Flags& flags, std::ostream& out, std::ostream& warnings) {
  RunSettings search;
  search.engine = &engine_named(flags.engine);
  search.options.seed = static_cast<std::uint64_t>(flags.seed);
  search.options.threads = flags.threads;
  search.options.checked = flags.checked;
  search.options.free_search = flags.free_search;
  search.options.gap = flags.gap;
  search.options.parameters = flags.parameters;
  search.max_solutions = flags.all ? flags.solutions.value_or(0) : flags.solutions;
  search.may_throw = flags.black_boxes.are_allowed;
  search.finds_core = true;
  search.progress = false;
  search.log = flags.verbose;
  if (flags.milliseconds > 0) search.time_limit = static_cast<double>(flags.milliseconds) / 1000;
  CountLimits limits(flags);
  if (flags.failures > 0 || flags.nodes > 0) search.options.stop = &limits;

  LoadSettings model;
  model.with_rules = search.engine->kind != EngineKind::gecode;
  model.enumerating = search.max_solutions.value_or(1) != 1;
  model.free_search = flags.free_search;
  model.may_narrow = true;
  model.seed = static_cast<unsigned int>(flags.seed);
  model.black_boxes = flags.black_boxes.within(search.time_limit);
  model.warn = [&warnings](const std::string& message) { warnings << "Warning: " << message << '\n'; };

  const PostingParameters while_posting(flags.parameters);
  MiniZincReporter reporter(flags, out, warnings);
  run([&] { return load(read(), model); }, search, reporter);
}

}  // namespace foothold::models::flatzinc

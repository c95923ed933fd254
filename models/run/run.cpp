#include "run/run.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <iostream>
#include <unordered_set>
#include <utility>

#include "run/watchdog.hpp"

namespace foothold::models {
namespace {

/// Passes each poll on, and times the longest wait for one: by so much the engine may overrun a limit.
class PollTimer final : public Gecode::Search::Stop {
 public:
  explicit PollTimer(Watchdog& watchdog) : watchdog_(watchdog) {}

  bool stop(const Gecode::Search::Statistics& statistics, const Gecode::Search::Options& options) override {
    lap();
    return watchdog_.stop(statistics, options);
  }
  void start() { last_ = watchdog_.seconds(); }
  double lap() {
    const double now = watchdog_.seconds();
    return longest_ = std::max(longest_, now - std::exchange(last_, now));
  }

 private:
  Watchdog& watchdog_;
  double last_ = 0;
  double longest_ = 0;
};

class Run {
 public:
  Run(const RunSettings& settings, Reporter& reporter)
      : settings_(settings),
        reporter_(reporter),
        watchdog_(settings.time_limit, settings.options.stop,
                  {[this](double seconds) { return report(seconds); }, progress_duty()}) {}
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  /// An engine waits for its workers, and one of them may be stalled. So it must end while the watchdog still watches.
  ~Run() {
    auto lock = watchdog_.hold_off();
    const std::unique_ptr<AnyEngine> engine = std::move(engine_);
    lock.unlock();
  }

  int operator()(const Loader& load) {
    try {
      solve(load);
    } catch (const SearchError&) {
      {
        const auto lock = watchdog_.hold_off();
        outcome_.has_error = true;
      }
      watchdog_.conclude();
      throw;
    }
    return watchdog_.conclude();
  }

 private:
  void solve(const Loader& load) {
    if (settings_.counts_checks) {
      const auto lock = watchdog_.hold_off();
      outcome_.counter = &counter_.emplace();
    }
    problem_ = load();
    const SearchTask& task = task_ = task_of(problem_);
    const bool has_failed = task.root->failed();
    {
      const auto lock = watchdog_.hold_off();
      outcome_.problem = problem_.get();
      outcome_.load_seconds = watchdog_.seconds();
      if (!has_failed) root_bound_ = problem_->bound(*task.root);
    }
    Options options = settings_.options;
    options.stop = &watchdog_;
    // An exception in one of Gecode's threads would end the process without the best solution.
    if (settings_.may_throw && settings_.engine->kind == EngineKind::gecode) options.threads = 1;
    if (settings_.log) options.on_progress = log_to(std::cerr);
    // Gecode's threads would all poll it.
    if (settings_.log && options.threads == 1) options.stop = &polls_;
    if (settings_.only_counts && !problem_->repeats_solutions()) {
      options.count_elsewhere = [this](std::uint64_t solutions) {
        const auto lock = watchdog_.hold_off();
        outcome_.solutions += solutions;
      };
    }
    std::unique_ptr<AnyEngine> engine = settings_.engine->make(task, options);
    {
      const auto lock = watchdog_.hold_off();
      engine_ = std::move(engine);
      if (!task.root->failed()) root_bound_ = problem_->bound(*task.root);
    }
    // These engines work on a clone, and never come back to the root, which may be large.
    if (settings_.engine->kind == EngineKind::portfolio || settings_.engine->kind == EngineKind::systematic)
      task_.root.reset();
    search(*engine_, task);
    if (outcome_.core) shrink_core(options);
  }

  /// Until it is done, all the assumptions are the core.
  void shrink_core(Options options) {
    options.on_progress = nullptr;
    Explanation found = problem_->explain_assumptions(options);
    const auto lock = watchdog_.hold_off();
    if (found.feasible == false) outcome_.core = std::move(found.core);
  }

  void search(AnyEngine& engine, const SearchTask& task) {
    const std::uint64_t wanted = settings_.max_solutions.value_or(problem_->goal() == Goal::satisfy ? 1 : 0);
    const bool drop_repeats = problem_->goal() == Goal::satisfy && problem_->repeats_solutions();
    std::unordered_set<std::string> reported;
    bool exhausted = false;
    polls_.start();
    while ((wanted == 0 || outcome_.solutions < wanted) && !watchdog_.expired()) {
      std::unique_ptr<Gecode::Space> solution(engine.next());
      if (!solution) {
        exhausted = !engine.stopped();
        break;
      }
      if (drop_repeats && !reported.insert(task.identity(*solution)).second) continue;
      const auto lock = watchdog_.hold_off();
      last_ = std::move(solution);
      outcome_.last = last_.get();
      ++outcome_.solutions;
      outcome_.seconds = watchdog_.seconds();
      update_bound();
      reporter_.solution(outcome_);
      // Gecode's engines know of no gap. At a gap of 0 the next call gives the proof.
      if (outcome_.gap() > 0 && outcome_.gap() <= settings_.options.gap) break;
    }
    const auto lock = watchdog_.hold_off();
    search_has_ended_ = true;
    outcome_.exhausted = exhausted && !problem_->is_narrowed();
    if (settings_.finds_core && outcome_.status() == Status::unsatisfiable && !problem_->assumptions().empty())
      outcome_.core = problem_->assumptions();
    outcome_.out_of_memory = engine.out_of_memory();
    outcome_.statistics = engine.statistics();
    outcome_.report = engine.report();
    if (settings_.log && !outcome_.report.parts.empty()) std::cerr << outcome_.report;
    if (settings_.log && settings_.options.threads == 1)
      std::cerr << fmt::format("longest wait for a poll of the stop object: {:.3f} s\n", polls_.lap());
    if (outcome_.status() != Status::unknown) return;
    if (const auto miss = engine.near_miss()) outcome_.best_attempt = problem_->attempt(miss->declared, miss->violated);
  }

  void update_bound() {
    if (problem_ && problem_->is_narrowed()) return;
    outcome_.bound = engine_ && engine_->bound() ? engine_->bound() : root_bound_;
    const std::optional<double> objective = outcome_.objective();
    if (outcome_.exhausted) outcome_.bound = objective;
    // A float objective is an interval, of which either end may be printed.
    if (objective && outcome_.bound && (problem_->goal() == Goal::minimize) == (*objective < *outcome_.bound))
      outcome_.bound = objective;
  }

  int report(double seconds) {
    update_bound();
    outcome_.seconds = seconds;
    if (!search_has_ended_) outcome_.statistics = watchdog_.polled();
    return reporter_.finish(outcome_);
  }

  [[nodiscard]] std::string progress() {
    if (outcome_.problem == nullptr) return "loading";
    const Gecode::Search::Statistics counts = watchdog_.polled();
    std::string line = fmt::format("{} nodes, {} failures, {} solutions", counts.node, counts.fail, outcome_.solutions);
    if (const auto objective = outcome_.objective()) line += fmt::format(", objective {}", *objective);
    update_bound();
    if (const auto gap = outcome_.gap()) line += fmt::format(", gap {:.1f}%", 100 * *gap);
    return line;
  }

  std::function<std::string()> progress_duty() {
    if (!settings_.progress || settings_.log) return nullptr;
    return [this] { return progress(); };
  }

  const RunSettings& settings_;
  Reporter& reporter_;
  std::optional<CheckCounter> counter_;
  std::shared_ptr<const Problem> problem_;
  SearchTask task_;
  std::unique_ptr<AnyEngine> engine_;
  std::optional<double> root_bound_;
  std::unique_ptr<Gecode::Space> last_;
  Outcome outcome_;
  bool search_has_ended_ = false;
  PollTimer polls_{watchdog_};
  Watchdog watchdog_;  // last, since its thread reads the others
};

}  // namespace

std::string_view name_of(Status status) {
  constexpr std::array<std::string_view, 4> names{"unknown", "satisfiable", "unsatisfiable", "optimal"};
  return names.at(static_cast<std::size_t>(status));
}

Status Outcome::status() const {
  if (solutions == 0) return exhausted ? Status::unsatisfiable : Status::unknown;
  return exhausted && problem->goal() != Goal::satisfy ? Status::optimal : Status::satisfiable;
}

std::optional<double> Outcome::objective() const { return last != nullptr ? problem->objective(*last) : std::nullopt; }

std::vector<Statement> Outcome::broken() const {
  if (last != nullptr) return problem->broken_by(*last);
  return best_attempt ? best_attempt->broken : std::vector<Statement>();
}

std::optional<double> Outcome::gap() const {
  const std::optional<double> value = objective();
  return value && bound ? std::optional(std::abs(*value - *bound) / std::max(1.0, std::abs(*value))) : std::nullopt;
}

int run(const Loader& load, const RunSettings& settings, Reporter& reporter) { return Run(settings, reporter)(load); }

}  // namespace foothold::models

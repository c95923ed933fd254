#pragma once

#include <foothold/check_counter.hpp>
#include <foothold/engines.hpp>
#include <foothold/options.hpp>

#include <functional>
#include <string_view>

#include "formats/input_error.hpp"
#include "run/problem.hpp"

namespace foothold::models {

/// Ends a run from within its search. What was found until then is still reported.
class SearchError : public InputError {
 public:
  using InputError::InputError;
};

struct RunSettings {
  const EngineInfo* engine = &engine_table().front();
  Options options;                   // its stop object and its cutoff, if any, are honoured
  std::optional<double> time_limit;  // in seconds, loading included
  /// Zero for all. If unset, a satisfaction problem ends with its first solution, and any other with its best.
  std::optional<std::uint64_t> max_solutions;
  /// The reporter needs only one solution and their number, so other workers need not send theirs.
  bool only_counts = false;
  bool counts_checks = false;
  bool finds_core = false;  // of the problem's assumptions, if it has no solution
  bool may_throw = false;   // a SearchError
  bool progress = true;     // shown only if standard error is a terminal
  bool log = false;         // to standard error, in place of that: the engine's events, and at the end its report
};

enum class Status : std::uint8_t { unknown, satisfiable, unsatisfiable, optimal };
[[nodiscard]] std::string_view name_of(Status status);

/// How a run stands.
struct Outcome {
  const Problem* problem = nullptr;     // null until it is loaded
  const Gecode::Space* last = nullptr;  // the last solution, which is the best
  std::uint64_t solutions = 0;
  bool exhausted = false;                        // there is proof that no further solution exists
  std::optional<Attempt> best_attempt;           // from a local search that ended without a solution
  std::optional<std::vector<std::string>> core;  // assumptions that cannot hold together
  bool out_of_memory = false;                    // the engine stopped at its memory limit
  bool has_error = false;                        // a SearchError follows the report
  std::optional<double> bound;                   // no solution has a better objective
  Gecode::Search::Statistics statistics;
  RunReport report;                       // empty if the engine is Gecode's, or has overrun its limit
  const CheckCounter* counter = nullptr;  // if they are counted
  double seconds = 0;
  double load_seconds = 0;  // the part of `seconds` spent on reading and posting

  [[nodiscard]] Status status() const;
  [[nodiscard]] std::optional<double> objective() const;
  /// What the last solution pays for, or what the best attempt breaks.
  [[nodiscard]] std::vector<Statement> broken() const;
  /// |objective - bound| / max(1, |objective|)
  [[nodiscard]] std::optional<double> gap() const;
};

/// Where a run's results go. Its functions are never called at the same time.
class Reporter {
 public:
  virtual ~Reporter() = default;
  /// `outcome.last` is a new solution.
  virtual void solution(const Outcome& outcome) = 0;
  /// Returns the exit status. Called exactly once unless the run throws anything but a SearchError; on an overrun, by
  /// the watchdog's thread.
  virtual int finish(const Outcome& outcome) = 0;
};

using Loader = std::function<std::unique_ptr<Problem>()>;

/// Loads a problem and searches it, under a Watchdog. Returns what `reporter.finish` returned.
int run(const Loader& load, const RunSettings& settings, Reporter& reporter);

}  // namespace foothold::models

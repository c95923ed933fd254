#pragma once

#include <foothold/options.hpp>

#include <cstdint>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace foothold {

struct CompareOptions {
  /// By the names that `foothold --engine` takes. Empty for all of them.
  std::vector<std::string> engines = {};
  /// In seconds, for each run. Building the model counts.
  double time_limit = 2;
  /// How many runs each engine gets, with seeds that count up from `search.seed`.
  int seeds = 3;
  /// Whether to count every solution of a model that has no objective.
  bool all = false;
  /// For every engine. Its stop object ends the whole comparison, with the runs that have finished.
  Options search = {};
  /// Whether to fill in `Trial::checks` and `revisions`, which slows the functions down.
  bool count_checks = false;
};

/// One run of one engine on one model.
struct Trial {
  struct Improvement {
    double seconds;
    double objective;
  };

  std::string instance;
  std::string variant;  ///< How the instance was posted, if in several ways.
  std::string engine;
  std::uint64_t seed = 0;
  std::optional<double> tightness;  ///< In a sweep over random problems, where each seed is another problem.

  std::string error;  ///< Why the run crashed or was refused, if so. What it found before still counts.
  std::uint64_t solutions = 0;
  bool exhausted = false;  ///< It proved that there is no further solution.
  bool finished = false;   ///< It answered the question in time.
  bool maximizes = false;
  std::vector<Improvement> improvements;
  double seconds = 0;
  std::uint64_t nodes = 0, failures = 0, propagations = 0, peak_bytes = 0;
  /// Building the model threw `std::invalid_argument` or `std::runtime_error`, so the fault is not the engine's.
  bool refused = false;
  /// How the bound on the objective moved, as far as it was seen to.
  std::vector<Improvement> bounds = {};
  std::uint64_t nogoods = 0;
  /// The work of one of Foothold's engines, as in `RunReport`. 0 for Gecode's, and for a run that had to be ended.
  std::uint64_t ticks = 0;
  /// With `count_checks`, for `predicate`, `formula` and `table`: the tuples on which a function was tested, and the
  /// runs of their propagators. Looking a tuple up in a table is no check.
  std::uint64_t checks = 0, revisions = 0;
  /// The model's `constrain` says what is better, and no one integer does. The objective, if any, is then only a guide.
  bool has_own_goal = false;

  /// "satisfiable", "unsatisfiable", "optimal", "unknown", "refused" or "crashed".
  [[nodiscard]] std::string_view status() const;
  [[nodiscard]] std::optional<double> objective() const;
};

/// One engine on one way to post the instances.
struct Standing {
  std::string engine;
  std::string variant;
  /// The share of the points that it takes from the others, from 0 to 1. On each instance and seed, a proof or another
  /// final answer wins the point, and then the better objective. Equal results share it by their speed.
  double score = 0;
};

struct Comparison {
  double time_limit = 0;
  std::vector<Trial> trials;
  bool counts_checks = false;

  /// One sentence for each instance on which two runs contradict each other.
  [[nodiscard]] std::vector<std::string> disagreements() const;
  /// Best first.
  [[nodiscard]] std::vector<Standing> ranking() const;
  /// Says which ranks first, and how it does beside stock Gecode: `dfs`, on any variant but those that `--propagator`
  /// has for Foothold's functions. Or else it says that the runs are too short to tell.
  [[nodiscard]] std::string verdict() const;
  /// Writes one self-contained HTML page, with plots.
  void write_report(std::ostream& out) const;
  /// Writes a heading, and a row for each run. Text that a spreadsheet would take for a formula gets an apostrophe.
  void write_csv(std::ostream& out) const;
  /// Writes one object, with the `runs`, the `disagreements`, the `ranking` and the `verdict`.
  void write_json(std::ostream& out) const;
};

/// Prints a table with the medians over the seeds, any errors and disagreements, the ranking and the verdict.
std::ostream& operator<<(std::ostream& out, const Comparison& comparison);

}  // namespace foothold

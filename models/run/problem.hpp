#pragma once

#include <foothold/engines.hpp>
#include <foothold/explain.hpp>

#include <memory>
#include <optional>
#include <ostream>
#include <span>
#include <string>
#include <vector>

namespace foothold::models {

using Goal = ObjectiveSense;

struct NamedValue {
  std::string name;
  std::string json;  // such as 7, true or [1, 2]
};
using Assignment = std::vector<NamedValue>;

/// One constraint as the user wrote it.
struct Statement {
  std::size_t position = 0;  // among the file's constraints, from 1; 0 for what the file states with its variables
  std::string file;
  std::size_t line = 0;
  std::string text;
  std::string name = {};  // if the user gave it one
};

/// An assignment that is no solution.
struct Attempt {
  Assignment values;
  std::size_t violated = 0;
  std::vector<Statement> broken = {};  // empty if the problem cannot tell which
};

using Painter = std::string (*)(const Gecode::Space& solution);

/// What the programs need of a file or a demo. The functions that take a solution may be called from another thread.
class Problem {
 public:
  Problem() = default;
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  virtual ~Problem() = default;

  /// A root space with its branchers. Unless the goal is `satisfy`, its `constrain` demands a better objective.
  [[nodiscard]] virtual std::unique_ptr<Gecode::Space> build() const = 0;
  [[nodiscard]] virtual Goal goal() const { return Goal::satisfy; }
  [[nodiscard]] virtual std::optional<double> objective(const Gecode::Space& /*solution*/) const { return {}; }
  /// The best value that the objective has left in a space that has not failed.
  [[nodiscard]] virtual std::optional<double> bound(const Gecode::Space& /*space*/) const { return {}; }
  /// A new cutoff if the model says when to restart, or null.
  [[nodiscard]] virtual Gecode::Search::Cutoff* cutoff() const { return nullptr; }
  /// Whether `build` leaves out some solutions, so that a search of it proves nothing and gives no bound.
  [[nodiscard]] virtual bool is_narrowed() const { return false; }
  /// Whether an engine can return solutions with equal `values`. The run then drops the repeats.
  [[nodiscard]] virtual bool repeats_solutions() const { return false; }
  /// The values that tell solutions apart.
  [[nodiscard]] virtual Assignment values(const Gecode::Space& solution) const = 0;
  /// Equal for two solutions just if their `values` are.
  [[nodiscard]] virtual std::string identity(const Gecode::Space& solution) const;
  /// Prints a solution for a person. By default, one `name = value` a line.
  virtual void print(const Gecode::Space& solution, std::ostream& out) const;
  /// Null unless the problem can draw a solution, as an SVG document.
  [[nodiscard]] virtual Painter painter() const { return nullptr; }
  /// Names the values that local search has for the declared variables, which break `violated` of its constraints.
  [[nodiscard]] virtual Attempt attempt(std::span<const int> declared, std::size_t violated) const;
  /// The soft constraints that a solution pays for.
  [[nodiscard]] virtual std::vector<Statement> broken_by(const Gecode::Space& /*solution*/) const { return {}; }

  /// The constraints that an explanation may blame.
  [[nodiscard]] virtual std::vector<Statement> statements() const { return {}; }
  /// A root space with no objective and, of the statements, only those at these indices, which ascend.
  [[nodiscard]] virtual std::unique_ptr<Gecode::Space> build_subset(std::span<const std::size_t> /*chosen*/) const {
    return build();
  }
  /// If not, some spaces stood in for subsets that could not be built, and a core may not be minimal.
  [[nodiscard]] virtual bool has_built_every_subset() const { return true; }
  /// The same with a switch for each statement, or no space if that cannot be had.
  [[nodiscard]] virtual SwitchedModel build_switched() const { return {}; }

  /// The names of the Booleans that are assumed to hold.
  [[nodiscard]] virtual std::vector<std::string> assumptions() const { return {}; }
  /// Why they cannot all hold.
  [[nodiscard]] virtual Explanation explain_assumptions(const Options& /*options*/) const { return {}; }
};

/// Builds the root space. The task keeps the problem alive.
[[nodiscard]] SearchTask task_of(const std::shared_ptr<const Problem>& problem);

/// Names the values 1, 2, 3 and so on.
[[nodiscard]] Assignment numbered(std::span<const int> values);

void print_assignment(const Assignment& values, std::ostream& out);
/// One `file:line: text` a line, with any name before the text.
void print_statements(const std::vector<Statement>& statements, std::ostream& out);

}  // namespace foothold::models

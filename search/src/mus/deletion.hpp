#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace foothold::detail {

/// Deletion-based extraction of a minimal unsatisfiable subset (MUS). It tries to delete a chunk of constraints at a
/// time: the chunk doubles after two deletions in a row, and halves when the rest turns out satisfiable. So a MUS of k
/// out of n constraints takes about k log(n / k) searches, and never many more than n.
///
/// Invariant: `core()` is unsatisfiable, and each of its unsatisfiable subsets holds every critical constraint.
class Deletion {
 public:
  /// Constraints by their numbers, ascending.
  using Subset = std::vector<std::size_t>;
  struct Verdict {
    std::optional<bool> feasible;  ///< Empty if the budget ran out.
    Subset core;                   ///< If infeasible: enough of the subset for that.
  };
  using Test = std::function<Verdict(std::span<const std::size_t> subset, double budget)>;

  /// A subset's first budget, to what the refutation of the whole has cost.
  static constexpr double budget_ratio = 2;

  /// `on_core`, if set, is called with `core` and with each smaller one.
  explicit Deletion(Subset core, std::function<void(const Subset&)> on_core = nullptr);

  /// Goes on until the core is minimal, and then returns true, or until it `is_stopped`.
  bool finish(const Test& test, double budget, const std::function<bool()>& is_stopped);

  [[nodiscard]] const Subset& core() const { return core_; }
  /// By number: whether the rest of the core is known to be satisfiable without that constraint.
  std::vector<bool>& is_critical() { return is_critical_; }
  /// `needed` is unsatisfiable with the critical constraints. Returns the others, which have left the core.
  Subset shrink_to(const Subset& needed);

 private:
  bool pass(const Test& test, double budget, const std::function<bool()>& is_stopped);

  Subset core_;
  std::vector<bool> is_critical_;
  std::function<void(const Subset&)> on_core_;
};

}  // namespace foothold::detail

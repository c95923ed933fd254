#pragma once

#include "lp/parameters.hpp"
#include "lp/rows.hpp"
#include "lp/simplex.hpp"

namespace foothold::detail {

/// A linear relaxation as an explained propagator, which runs only when it is woken. The simplex holds just the rows
/// that its solutions have violated. Floating point only suggests multipliers for them: their sum is formed in
/// integers, and is an ordinary inequality whatever they are. That inequality bounds the objective, fixes variables by
/// their reduced costs, and gives the reasons.
class Relaxation final : public ExplainedPropagator {
 public:
  /// `cost` is to be minimised. If it is a constant, the relaxation can still refute.
  Relaxation(Store& store, SignedVar cost);

  void add_rows(const Store& store, std::vector<IntegerRow> rows);

  /// Whether a run would tell more: rows were added, or the last solution is no longer within the domains.
  [[nodiscard]] bool is_stale(const Store& store) const;
  bool propagate(Store& store) override;
  void explain(const Store& store, const ExplanationRequest& request, Literals& reason) override;

  /// The variables that the simplex has. The first is the objective.
  [[nodiscard]] const std::vector<Var>& variables() const { return variables_; }
  /// Of the first so many of them in the last solution. Empty if the last run found none.
  [[nodiscard]] const std::vector<double>& values() const { return values_; }
  /// Of the last solution.
  [[nodiscard]] double cost() const { return cost_.negated() ? -values_[0] : values_[0]; }
  [[nodiscard]] bool has_unsolved_rows() const { return has_unsolved_rows_; }

 private:
  struct ActiveRow {
    int row;
    int idle_solves = 0;
  };
  struct Derived {
    LinearSum sum;
    std::int64_t limit;
  };

  int column_of(const Store& store, Var var);
  void add_violated_rows(Store& store);
  void remove_idle_rows();
  [[nodiscard]] Derived combine(std::span<const double> multipliers, double sign);
  bool enforce(Store& store, Derived derived);

  const LpParameters& tuning_;
  std::vector<IntegerRow> rows_;
  SignedVar cost_;
  Simplex simplex_;
  std::vector<ActiveRow> active_;
  std::vector<bool> is_active_;
  std::vector<Var> variables_;
  VarMap<int> columns_;
  std::vector<double> values_;
  std::uint64_t active_entries_ = 0;
  bool has_unsolved_rows_ = true;
  std::int64_t scan_credit_ = 0;  ///< Looking for violated rows may take as many ticks as the simplex.

  std::vector<Derived> derived_;
  std::vector<std::pair<int, int>> tags_;  ///< A derived inequality, and the term that it pruned.
  // How much of those two is valid at this level.
  std::int64_t live_derived_ = 0;
  std::int64_t live_tags_ = 0;
};

}  // namespace foothold::detail

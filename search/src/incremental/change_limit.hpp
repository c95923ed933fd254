#pragma once

#include "lcg/store.hpp"

namespace foothold::detail {

/// At most so many variables may differ from a plan: a bound on the Hamming distance. One propagator serves all plans,
/// so that the store does not grow with them. What is learned from one plan is tied to its *epoch*, a value of a
/// counter that only rises.
class ChangeLimit final : public ExplainedPropagator {
 public:
  ChangeLimit(Store& store, std::vector<Var> variables);

  /// At the root. Returns the assumption under which the limit holds. It begins a new epoch, unless `plan` is the same
  /// as before and the limit no looser.
  Literal impose(Store& store, const VarMap<int>& plan, int most_changes);
  /// At the root: ends the epoch, so that its clauses can be deleted.
  void lift(Store& store);

  bool propagate(Store& store) override;
  void explain(const Store& store, const ExplanationRequest& request, Literals& reason) override;

 private:
  static constexpr int unwatched = -1;

  void note_if_changed(Store& store, Var var);
  [[nodiscard]] std::optional<Literal> has_planned_value(const Store& store, Var var) const;
  [[nodiscard]] bool is_changed(Var var) const {
    return places_[var] < live_changes_ && changes_[places_[var]].first == var;
  }

  std::vector<Var> variables_;
  Var epoch_;
  Literal is_on_;
  VarMap<int> plan_;
  int limit_ = 0;

  /// A sparse set of the variables that differ, each with the literal that shows it.
  std::vector<std::pair<Var, Literal>> changes_;
  VarMap<int> places_;
  // The trail restores these two.
  std::int64_t live_changes_ = 0;
  std::int64_t seen_ = at_root;  ///< The entries before this have been looked at.
};

}  // namespace foothold::detail

#pragma once

#include "lp/relaxation.hpp"
#include "optimise/tactic.hpp"
#include "tree/lcg_model.hpp"

namespace foothold::detail {

/// Branch and bound on the linear relaxation, with learning. It solves the relaxation at each node, and branches on a
/// fractional variable by pseudocosts: what branching on it has added to the bound before.
class LpSearch final : public Tactic, private Stage {
 public:
  LpSearch(const LcgModel& model, SignedVar cost) : model_(model), store_(model.store()), cost_(cost) {}
  explicit LpSearch(const LcgModel& model) : LpSearch(model, cost_of(model.source())) {}

  std::optional<Question> next() override;
  /// In place of `next`, for a question with assumptions: they make its top node. Null if there is no relaxation.
  Stage* guide_under_assumptions();
  void answered(const Answer& /*answer*/) override { last_branch_.reset(); }
  [[nodiscard]] double promise() const override;

 private:
  struct Pseudocost {
    double total = 0;
    int count = 0;
  };
  struct Branch {
    SignedVar x;
    double distance;  ///< By which it moves the variable.
    double cost;      ///< Of the relaxation before.
    std::uint64_t conflicts;
  };

  bool begin_question();
  bool step(SearchControl& search) override;
  void note_solution(const SearchControl& search);
  [[nodiscard]] double estimate(SignedVar x) const;
  std::optional<Literal> branch(const SearchControl& search);

  const LcgModel& model_;
  Store& store_;
  SignedVar cost_;
  RelaxedSoFar relaxed_;
  Relaxation* relaxation_ = nullptr;
  int top_level_ = 0;
  int top_ceiling_ = 0;  ///< The most that the cost can be there.
  std::optional<double> root_cost_;
  int stalled_rounds_ = 0;
  bool is_solving_ = false;
  int runs_at_node_ = 0;
  std::uint64_t node_conflicts_ = 0;
  SignedMap<Pseudocost> pseudocosts_;
  Pseudocost all_;
  std::optional<Branch> last_branch_;
};

}  // namespace foothold::detail

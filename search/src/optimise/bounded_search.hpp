#pragma once

#include "lp/relaxation.hpp"
#include "optimise/tactic.hpp"

namespace foothold::detail {

/// The ordinary search by VSIDS, with the relaxation of the plain sums solved at each node. That is small enough to
/// keep up, and sees what no sum sees alone: that so many items must still be chosen, and what the cheapest cost.
class BoundedSearch final : public Tactic, private Stage {
 public:
  explicit BoundedSearch(const LcgModel& model) : model_(model), store_(model.store()) {}

  std::optional<Question> next() override;
  void answered(const Answer& /*answer*/) override {}
  /// Grows with the share of the conflicts that the relaxation brings about, and falls with its share of the work.
  [[nodiscard]] double promise() const override;

 private:
  /// Of late: each question weighs more than those before it.
  struct Tally {
    double conflicts = 0;
    double work = 0;
  };

  bool step(SearchControl& search) override;

  const LcgModel& model_;
  Store& store_;
  RelaxedSoFar relaxed_;
  Relaxation* relaxation_ = nullptr;
  Tally solving_;  ///< From waking the relaxation up to the next fixpoint.
  Tally searching_;
  Tally* current_ = nullptr;  ///< Which of them has run since the last step, if that was of this question.
  std::uint64_t last_conflicts_ = 0;
  Ticks last_work_ = 0;
};

}  // namespace foothold::detail

#pragma once

#include "record/var.hpp"

namespace foothold::detail {

/// A score for each variable, in which old bumps count exponentially less than new ones. In place of lowering every
/// score, `decay` raises what later bumps add; all are scaled down together before they can overflow.
class DecayingScores {
 public:
  /// Each `decay` makes later bumps count `growth` times as much.
  DecayingScores(int variables, double growth) : scores_(variables), growth_(growth) {}

  [[nodiscard]] double operator[](Var var) const { return scores_[var]; }
  [[nodiscard]] double increment() const { return increment_; }
  void grow(int variables) { scores_.resize(variables); }
  void set(Var var, double score) { scores_[var] = score; }
  void bump(Var var, double weight = 1) { scores_[var] += weight * increment_; }

  void decay() {
    constexpr double ceiling = 1e100;
    increment_ *= growth_;
    if (increment_ < ceiling) return;
    for (double& score : scores_) score /= ceiling;
    increment_ /= ceiling;
  }

 private:
  VarMap<double> scores_;
  double growth_;
  double increment_ = 1;
};

}  // namespace foothold::detail

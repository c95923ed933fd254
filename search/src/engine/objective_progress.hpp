#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>
#include <optional>
#include <stdexcept>

namespace foothold::detail {

/// The best objective so far and the bound on all others, between which the optimum lies. One thread writes it, and any
/// may read the bound.
class ObjectiveProgress {
 public:
  /// Throws `std::invalid_argument` unless `gap` is 0 or more.
  explicit ObjectiveProgress(double gap) : gap_(gap) {
    if (!(gap >= 0)) throw std::invalid_argument("foothold: Options::gap must not be negative");
  }

  /// Forgets all. `sign` is 1 to minimise, -1 to maximise, and 0 if there is no objective.
  void begin(int sign) {
    sign_ = sign;
    best_ = none;
    remaining_ = -none;
    publish();
  }
  void note_solution(double objective) {
    best_ = std::min(best_, sign_ * objective);
    publish();
  }
  void note_bound(double bound) {
    if (sign_ == 0 || sign_ * bound <= remaining_) return;
    remaining_ = sign_ * bound;
    publish();
  }
  /// No further solution is left.
  void close() {
    if (best_ != none) note_bound(sign_ * best_);
  }

  [[nodiscard]] bool has_objective() const { return sign_ != 0; }
  [[nodiscard]] std::optional<double> bound() const {
    const double bound = published_;
    return std::isfinite(bound) ? std::optional(bound) : std::nullopt;
  }
  [[nodiscard]] std::optional<double> remaining_bound() const {
    return std::isfinite(remaining_) ? std::optional(sign_ * remaining_) : std::nullopt;
  }
  /// Whether no solution that is still to come can be as good as `objective`.
  [[nodiscard]] bool rules_out(double objective) const { return sign_ * objective < remaining_; }
  [[nodiscard]] bool is_within_gap() const {
    return gap_ > 0 && best_ != none && best_ - remaining_ <= gap_ * std::max(1.0, std::abs(best_));
  }

 private:
  static constexpr double none = std::numeric_limits<double>::infinity();

  // Adding zero turns -0 into 0.
  void publish() { published_ = sign_ == 0 ? none : sign_ * std::min(best_, remaining_) + 0.0; }

  double gap_;
  int sign_ = 0;
  // These two are taken as to be minimised.
  double best_ = none;
  double remaining_ = -none;
  std::atomic<double> published_ = none;
};

}  // namespace foothold::detail

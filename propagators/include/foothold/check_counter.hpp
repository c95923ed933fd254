#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <utility>

namespace foothold {

namespace detail {

struct CheckCounts {
  std::atomic<std::uint64_t> checks{0};
  std::atomic<std::uint64_t> revisions{0};

  /// Those of the innermost counter of this thread, or null.
  static std::shared_ptr<CheckCounts>& current() {
    thread_local std::shared_ptr<CheckCounts> innermost;
    return innermost;
  }
};

}  // namespace detail

/// Counts for each `predicate`, `formula` and `table` that this thread posts while it lives, on whichever thread they
/// then run.
class CheckCounter {
 public:
  CheckCounter() : outer_(std::exchange(detail::CheckCounts::current(), counts_)) {}
  CheckCounter(const CheckCounter&) = delete;
  CheckCounter& operator=(const CheckCounter&) = delete;
  ~CheckCounter() { detail::CheckCounts::current() = outer_; }

  /// The tuples on which a function was tested, as if one at a time: the lanes of a vector that lie behind a support do
  /// not count. Nor does looking a tuple up in a table.
  [[nodiscard]] std::uint64_t checks() const { return counts_->checks; }
  /// The runs of their propagators.
  [[nodiscard]] std::uint64_t revisions() const { return counts_->revisions; }

 private:
  std::shared_ptr<detail::CheckCounts> counts_ = std::make_shared<detail::CheckCounts>();
  std::shared_ptr<detail::CheckCounts> outer_;
};

}  // namespace foothold

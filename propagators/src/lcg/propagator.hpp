#pragma once

#include "lcg/trail.hpp"

namespace foothold::detail {

class Store;

/// A propagator that gives a reason for each change that it makes. It runs whenever something that it subscribed to
/// changes, also by its own tells, so it need not be idempotent.
class ExplainedPropagator {
 public:
  enum class Priority : std::uint8_t { cheap, medium, costly };

  /// What a lazy reason is asked for.
  struct ExplanationRequest {
    Literal told;
    int needed;     ///< A bound on `told.x` that is enough, and may be weaker than the one told.
    int tag;        ///< As given to `Store::lazily`.
    Position when;  ///< Where `told` is on the trail, or its end if the tell failed.
  };

  explicit ExplainedPropagator(Priority priority) : priority_(priority) {}
  ExplainedPropagator(const ExplainedPropagator&) = delete;
  ExplainedPropagator& operator=(const ExplainedPropagator&) = delete;
  virtual ~ExplainedPropagator() = default;

  /// False if a tell failed.
  virtual bool propagate(Store& store) = 0;

  /// Appends literals that held before `request.when`, and that imply `told.x >= needed`.
  virtual void explain(const Store& /*store*/, const ExplanationRequest& /*request*/, Literals& /*reason*/) {}

  /// Called for a subscription with a tag, when the bound has risen by `step` or values are lost. Returns whether to
  /// run.
  virtual bool advise(Store& /*store*/, int /*tag*/, std::int64_t /*step*/) { return true; }

  [[nodiscard]] Priority priority() const { return priority_; }

 private:
  Priority priority_;
};

/// Lets optional, costly reasoning run less and less often while it finds nothing.
class Backoff {
 public:
  explicit Backoff(Store& store);

  bool due() { return --wait_ < 0; }
  void found(bool something) { wait_ = pause_ = something ? pause_ / recovery : std::min(pause_ + 1, longest_pause_); }

 private:
  static constexpr int recovery = 4;  ///< Prunings come in bursts, so one undoes most of the pause.
  int longest_pause_;
  int pause_ = 0;
  int wait_ = 0;
};

}  // namespace foothold::detail

#pragma once

#include "engine/adapter.hpp"
#include "incremental/query.hpp"

namespace foothold::detail {

/// An ordinary engine on the root of one query, which takes turns by the caller's clock and adds its work to that.
class FreshEngine final : private Gecode::Search::Stop {
 public:
  /// `root` is null if it has failed.
  FreshEngine(EngineFactory make, SpacePtr root, Options options, Goal goal, Clock& clock);

  /// A refutation has no core.
  Finding search();
  /// Another search has found `best`.
  void constrain(const Gecode::Space& best) { engine_->constrain(best); }
  /// No solution of the query has a lower objective.
  [[nodiscard]] std::optional<double> bound() const { return engine_->bound(); }

 private:
  bool stop(const Gecode::Search::Statistics& statistics, const Gecode::Search::Options& options) override;

  Clock& clock_;
  const Counts* counts_ = nullptr;  ///< The engine's, once it has polled.
  Counts booked_;
  std::unique_ptr<Adapter> engine_;
};

}  // namespace foothold::detail

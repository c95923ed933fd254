#include "incremental/fresh_engine.hpp"

namespace foothold::detail {

FreshEngine::FreshEngine(EngineFactory make, SpacePtr root, Options options, Goal goal, Clock& clock) : clock_(clock) {
  options.stop = this;
  options.clone = false;
  options.gap = 0;
  options.on_progress = nullptr;
  engine_.reset(make(root.release(), options, goal));
}

Finding FreshEngine::search() {
  SpacePtr solution(engine_->next());
  const bool is_due = counts_ != nullptr && stop(*counts_, {});
  if (solution) return {Finding::solved, std::move(solution)};
  return {!engine_->stopped() ? Finding::refuted : is_due ? Finding::paused : Finding::gave_up};
}

bool FreshEngine::stop(const Gecode::Search::Statistics& statistics, const Gecode::Search::Options& /*options*/) {
  counts_ = &static_cast<const Counts&>(statistics);
  const Counts before = std::exchange(booked_, *counts_);
  Counts& counts = clock_.counts;
  counts.ticks += booked_.ticks - before.ticks;
  counts.node += booked_.node - before.node;
  counts.fail += booked_.fail - before.fail;
  counts.propagate += booked_.propagate - before.propagate;
  counts.restart += booked_.restart - before.restart;
  counts.nogood += booked_.nogood - before.nogood;
  return clock_.is_stopped() || counts.ticks >= clock_.turn_end;
}

}  // namespace foothold::detail

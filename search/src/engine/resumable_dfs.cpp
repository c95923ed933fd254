#include "engine/resumable_dfs.hpp"

#include <algorithm>

#include "engine/stock_engine.hpp"

namespace foothold::detail {

void ResumableDfs::begin(SpacePtr space, const Gecode::Search::Options& options, Goal goal,
                         const Substitute& substitute) {
  Gecode::Search::Options own;
  own.clone = false;
  own.c_d = options.c_d;
  own.a_d = options.a_d;
  own.tracer = options.tracer;
  own.nogoods_limit = options.nogoods_limit;
  own.stop = this;
  // A longer distance saves clones, but a node is no cheaper for that: its brancher may look at every variable.
  commit_distance_ = std::clamp(options.c_d, 1U, Gecode::Search::Config::c_d);
  reported_.reset();
  engine_.reset(substitute ? substitute(space, own) : nullptr);
  if (!engine_) engine_.reset(make_stock_engine(space.release(), own, goal));
}

SpacePtr ResumableDfs::next() {
  if (!active()) return nullptr;
  SpacePtr solution(engine_->next());
  report(engine_->statistics());
  if (!solution && !engine_->stopped()) end();
  return solution;
}

bool ResumableDfs::stop(const Gecode::Search::Statistics& statistics, const Gecode::Search::Options& /*options*/) {
  report(statistics);
  return should_stop_();
}

void ResumableDfs::report(const Gecode::Search::Statistics& statistics) {
  const Gecode::Search::Statistics before = std::exchange(reported_, statistics);
  report_({statistics.node - before.node, statistics.fail - before.fail, statistics.propagate - before.propagate,
           commit_distance_});
}

}  // namespace foothold::detail

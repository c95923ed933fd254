#include "cdcl/cdcl_engine.hpp"

#include <algorithm>

namespace foothold::detail {

void CdclEngine::suggest(std::span<const int> values) {
  if (has_store()) state_->heuristic.suggest(values);
}

std::vector<int> CdclEngine::export_nogoods() {
  if (!has_store()) return {};
  if (model().objective()) state_->exchange.offer_bound(cost_of(model()));
  return state_->exchange.take_exports();
}

void CdclEngine::import_nogoods(std::span<const int> nogoods) {
  if (has_store()) state_->exchange.accept(nogoods);
}

void CdclEngine::collect_nogoods(std::vector<Nogood>& nogoods) {
  if (!has_store()) return;
  LcgEngine::collect_nogoods(nogoods);
  for (const Literals& nogood : std::exchange(state_->recent_nogoods, {})) lcg().append_nogood(nogood, nogoods);
}

void CdclEngine::begin() {
  state_.emplace(lcg(), options(), cost_model().clone);
  filter_.reset();
  episode_work_ = 0;
  if (!learns_beneath_branchers()) return;
  const auto report = [this](Ticks work, std::uint64_t nogoods) {
    count_descent_work(work);
    counts().nogood += nogoods;
  };
  filter_.emplace(
      state_->tuning, [this] { return std::make_unique<NodeFilter>(model(), root(), options()); }, report);
}

/// Not where such a brancher might switch constraints off, nor where only Gecode's own engine will do.
bool CdclEngine::learns_beneath_branchers() const {
  for (Gecode::Propagators each(root(), Gecode::PropagatorGroup::all); each(); ++each) {
    if (is_in_users_group(each.propagator())) return false;
  }
  return model().was_read() && model().has_other_branchers() && !model().constraints().empty() && trace() == nullptr &&
         options().nogoods_limit == 0;
}

Gecode::Search::Engine* CdclEngine::make_descent(SpacePtr& space, const Gecode::Search::Options& options) {
  return filter_ ? make_filtered_dfs(std::move(space), options, goal(), *filter_) : nullptr;
}

// The search.

bool CdclEngine::extend() {
  if (store().level() == 0 && store().make_demanded_literals()) {
    note_growth();
    return true;
  }
  if (state_->assumptions) return extend_episode();
  if (backtrack_level() == 0 && wants_episode()) {
    store().level() > 0 ? rewind() : begin_episode();
    return true;
  }
  return std::ranges::any_of(state_->stages, [this](Stage* stage) { return stage->step(*this); });
}

void CdclEngine::retreat() {
  CdclState& state = *state_;
  ++state.conflicts;
  if (state.assumptions) return retreat_in_episode();
  state.restarts.note_conflict();
  state.enumeration.note_conflict();
  if (state.throttle.is_paused()) {
    state.throttle.shorten_pause(1);
    return finish_level(store().level());
  }
  state.heuristic.note_conflict(conflict());
  const int level = state.analysis.level_of(conflict());
  if (level <= backtrack_level()) return finish_level(level);
  const ConflictAnalysis::LearnedClause& learned = state.analysis.analyse_first_uip(conflict(), level);
  announce(learned);
  if (const bool paid_before = state.throttle.pays(); state.throttle.note_clause(learned.lbd, store())) {
    state.reducer.drop_most();
    if (paid_before) state.handover.start_at(state.throttle.mean_level());
  }
  backjump(learned, learned.lbd);
}

/// Comes before the backjump, since `learned` points into the trail.
void CdclEngine::announce(const ConflictAnalysis::LearnedClause& learned) {
  CdclState& state = *state_;
  ++counts().nogood;
  state.heuristic.note_clause(learned);
  for (const auto& [position, needed] : learned.seen) state.reducer.note_use(store().entry(position).reason);
  state.exchange.offer(learned.clause, learned.lbd);
  if (options().checked || options().nogoods_limit > 0) note_nogood(learned.clause);
}

void CdclEngine::note_nogood(Literals clause) {
  for (Literal& literal : clause) literal = !literal;
  lcg().check_nogood(clause);
  if (clause.size() > options().nogoods_limit) return;
  state_->recent_nogoods.push_back(std::move(clause));
  if (state_->recent_nogoods.size() > options().nogoods_limit) state_->recent_nogoods.pop_front();
}

void CdclEngine::backjump(const ConflictAnalysis::LearnedClause& learned, int lbd) {
  go_back(std::max(learned.jump_level, backtrack_level()));
  const Literal asserted = learned.clause[0];
  if (learned.clause.size() > 1) {
    told(store().tell(asserted, state_->reducer.add(learned.clause, lbd)));
  } else if (backtrack_level() == 0) {
    told(store().tell_fact(asserted));
  } else {
    state_->enumeration.keep_unit(asserted);
  }
}

void CdclEngine::finish_level(int level) {
  if (level == 0) return set_exhausted();
  go_back(level);
  state_->heuristic.note_backtrack(level - 1);
  flip(level);
  state_->enumeration.note_flip();
}

void CdclEngine::restart() {
  rewind();
  state_->restarts.begin_run(ticks());
  state_->heuristic.note_restart(state_->conflicts);
  // What VSIDS has just learned would only slow down a search that does not learn.
  if (state_->throttle.is_paused()) state_->reducer.drop_most();
  ++counts().restart;
}

void CdclEngine::rewind() {
  if (state_->assumptions) return end_episode(is_at_leaf_ ? Episode::End::solved : Episode::End::interrupted);
  state_->restarts.save_path();
  go_back(backtrack_level());
}

void CdclEngine::go_back(int level) {
  state_->heuristic.note_backtrack(level);
  store().backtrack(level);
}

// Episodes.

void CdclEngine::begin_episode() {
  episode_start_ = work();
  std::optional<Episode> episode = next_episode();
  note_growth();
  if (!episode) return;
  state_->heuristic.swap_activities();
  is_at_leaf_ = false;
  state_->assumptions.emplace(store(), std::move(*episode), state_->conflicts);
  state_->episode_restarts.emplace(state_->tuning, options());
}

bool CdclEngine::extend_episode() {
  CdclState& state = *state_;
  const Episode& episode = state.assumptions->episode();
  if (state.assumptions->step(*this)) return true;
  if (state.assumptions->is_at_limit(state.conflicts)) {
    end_episode(Episode::End::limit);
    return true;
  }
  if (state.episode_restarts->is_due()) {
    state.episode_restarts->begin_run();
    go_back(state.assumptions->level());
    ++counts().restart;
    return true;
  }
  is_at_leaf_ = !(episode.guide != nullptr && episode.guide->step(*this)) &&
                !state.heuristic.decide(*this, episode.is_programmed);
  return !is_at_leaf_;
}

void CdclEngine::retreat_in_episode() {
  CdclState& state = *state_;
  const Assumptions& assumptions = *state.assumptions;
  const bool is_neighbourhood = assumptions.episode().is_neighbourhood;
  is_at_leaf_ = false;
  const int level = state.analysis.level_of(conflict());
  if (level == 0 && !assumptions.refused()) return set_exhausted();
  if (level <= assumptions.level()) {
    Literals core = is_neighbourhood ? Literals() : state.analysis.blame_decisions(conflict());
    if (assumptions.refused()) core.push_back(*assumptions.refused());
    if (options().checked && !is_neighbourhood) lcg().check_nogood(core);
    return end_episode(Episode::End::refuted, core);
  }
  state.episode_restarts->note_conflict();
  const ConflictAnalysis::LearnedClause& learned = state.analysis.analyse_first_uip(conflict(), level);
  announce(learned);
  const auto is_assumed = [this](Literal each) { return store().entry(store().position_of(!each)).level == 1; };
  backjump(learned,
           learned.lbd + (is_neighbourhood ? static_cast<int>(std::ranges::count_if(learned.clause, is_assumed)) : 0));
}

void CdclEngine::end_episode(Episode::End end, const Literals& core) {
  go_back(0);
  state_->assumptions.reset();
  state_->heuristic.swap_activities();
  episode_ended(end, core);
  note_growth();
  episode_work_ += work() - episode_start_;
}

void CdclEngine::note_growth() {
  state_->heuristic.grow();
  if (store().refuted_at_root()) set_exhausted();
}

// What comes back from Gecode.

void CdclEngine::leave_solution() {
  if (state_->assumptions) return end_episode(Episode::End::solved);
  state_->restarts.disable_replay();
  state_->enumeration.leave_solution();
  go_back(backtrack_level());
}

void CdclEngine::leave_subtree(bool solved, std::uint64_t failures, Ticks work) {
  state_->restarts.note_conflict();
  state_->handover.note_subtree(*this, failures, work);
  if (solved) {
    state_->restarts.disable_replay();
    state_->enumeration.leave_subtree();
  }
  finish_level(store().level());
}

void CdclEngine::tightened(const Gecode::Space& best) {
  LcgEngine::tightened(best);
  if (!has_store() || !model().describes(best)) return;
  state_->heuristic.note_best(Variables(model(), best).values(), state_->conflicts);
  if (state_->heuristic.steps_objective()) state_->restarts.forget_path();
}

void CdclEngine::resumed() {
  if (has_store()) state_->restarts.expect_outside_restarts();
  LcgEngine::resumed();
}

}  // namespace foothold::detail

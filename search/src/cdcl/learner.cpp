#include "cdcl/learner.hpp"

#include <algorithm>

namespace foothold::detail {

StoreUse Learner::store_use(const SearchContext& context) {
  const bool has_tactics = context.problem.optimises() && context.problem.policy().may_use_tactics;
  return {StoreUse::Kind::learning, has_tactics || context.is_incremental, context.kept, context.is_incremental};
}

/// The filter keeps the black boxes of the first root that it sees, so it needs every later root to be narrower. An
/// incremental search's is not: a constraint may have been switched off.
Learner::Learner(const SearchContext& context, LcgModel& lcg)
    : Tree(context, lcg,
           context.problem.policy().learns_beneath_branchers && !context.is_incremental ? &filter_ : nullptr) {}

Outcome Learner::run() {
  is_settling_ = false;
  if (assumptions_) go_to_root();
  note_growth();
  Outcome outcome = Tree::run();
  if (outcome.solution) modes_.note_solution();
  return outcome;
}

void Learner::tighten() {
  Tree::tighten();
  const VarMap<int> values = context().problem.best_values();
  if (is_exhausted() || values.empty()) return;
  note_growth();
  heuristic_.note_best(values, conflicts_);
  modes_.note_best();
  if (heuristic_.steps_objective()) restarts_.forget_path();
}

void Learner::resume() {
  restarts_.expect_outside_restarts();
  Tree::resume();
}

void Learner::suggest(std::span<const int> values) {
  heuristic_.suggest(values);
  if (store().level() == 0 && conflicts_ == 0) heuristic_.note_restart(0);
}

std::vector<int> Learner::export_nogoods() {
  if (model().objective()) exchange_.offer_bound(cost_of(model()));
  return exchange_.take_exports();
}

void Learner::collect_nogoods(std::vector<Nogood>& nogoods) {
  Tree::collect_nogoods(nogoods);
  for (const Literals& nogood : std::exchange(recent_nogoods_, {})) lcg().append_nogood(nogood, nogoods);
}

// The search.

bool Learner::extend() {
  if (store().level() == 0 && store().make_demanded_literals()) {
    note_growth();
    return true;
  }
  if (assumptions_) return extend_under_assumptions();
  if (!is_settling_) return std::ranges::any_of(stages_, [this](Stage* stage) { return stage->step(*this); });
  store().level() > 0 && !keeps_decisions() ? rewind() : give_up();
  return true;
}

void Learner::retreat() {
  ++conflicts_;
  if (assumptions_) return retreat_under_assumptions();
  restarts_.note_conflict();
  enumeration_.note_conflict();
  if (throttle_.is_paused()) {
    throttle_.shorten_pause(1);
    return finish_level(store().level());
  }
  heuristic_.note_conflict(conflict());
  const int level = analysis_.level_of(conflict());
  if (level <= backtrack_level()) return finish_level(level);
  const ConflictAnalysis::LearnedClause& learned = analysis_.analyse_first_uip(conflict(), level);
  announce(learned);
  if (const bool paid_before = throttle_.pays(); throttle_.note_clause(learned.lbd, store())) {
    reducer_.drop_most();
    if (paid_before) handover_.start_at(throttle_.mean_level());
  }
  backjump(learned, learned.lbd);
}

/// Comes before the backjump, since `learned` points into the trail.
void Learner::announce(const ConflictAnalysis::LearnedClause& learned) {
  ++counts().nogood;
  heuristic_.note_clause(learned);
  // The assumptions of a neighbourhood all share one level, which would flatter any clause.
  const bool levels_tell = !assumptions_ || !assumptions_->question().is_neighbourhood;
  for (const auto& [position, needed] : learned.seen) {
    const Trail::Entry& entry = store().entry(position);
    reducer_.note_use(entry.reason);
    if (levels_tell && entry.level == store().level()) reducer_.recount_lbd(entry.reason);
  }
  exchange_.offer(learned.clause, learned.lbd);
  if (options().checked || options().nogoods_limit > 0) note_nogood(learned.clause);
}

void Learner::note_nogood(Literals clause) {
  for (Literal& literal : clause) literal = !literal;
  lcg().check_nogood(clause);
  if (clause.size() > options().nogoods_limit) return;
  recent_nogoods_.push_back(std::move(clause));
  if (recent_nogoods_.size() > options().nogoods_limit) recent_nogoods_.pop_front();
}

void Learner::backjump(const ConflictAnalysis::LearnedClause& learned, int lbd) {
  go_back(std::max(learned.jump_level, backtrack_level()));
  const Literal asserted = learned.clause[0];
  if (learned.clause.size() > 1) {
    told(store().tell(asserted, reducer_.add(learned.clause, lbd)));
  } else if (backtrack_level() == 0) {
    told(store().tell_fact(asserted));
  } else {
    enumeration_.keep_unit(asserted);
  }
}

void Learner::finish_level(int level) {
  if (level == 0) return set_exhausted();
  go_back(level);
  heuristic_.note_backtrack(level - 1);
  flip(level);
  enumeration_.note_flip();
}

void Learner::restart() {
  rewind();
  restarts_.begin_run(ticks());
  heuristic_.note_restart(conflicts_);
  // What VSIDS has just learned would only slow down a search that does not learn.
  if (throttle_.is_paused()) reducer_.drop_most();
  ++counts().restart;
}

void Learner::rewind() {
  if (assumptions_) {
    go_back(0);
    assumptions_.reset();
    heuristic_.swap_activities();
    work_on_questions_ += work() - question_start_;
    return;
  }
  restarts_.save_path();
  go_back(backtrack_level());
}

void Learner::go_back(int level) {
  heuristic_.note_backtrack(level);
  store().backtrack(level);
}

// Under assumptions.

std::optional<Outcome> Learner::settle() {
  if (keeps_decisions()) return Outcome::gave_up;
  if (assumptions_) go_to_root();
  note_growth();
  is_settling_ = true;
  Outcome outcome = Tree::run();
  return outcome.end == Outcome::gave_up && !keeps_decisions() ? std::nullopt : std::optional(std::move(outcome));
}

Answer Learner::solve(Question question) {
  assert(!keeps_decisions());
  if (assumptions_ || store().level() > 0) go_to_root();
  note_growth();
  ++questions_;
  question_start_ = work();
  heuristic_.swap_activities();
  rely_on(std::move(question.premises));
  assumptions_.emplace(store(), std::move(question), conflicts_);
  question_restarts_.emplace(tuning_, options());
  return go_on();
}

Answer Learner::go_on() {
  is_settling_ = false;
  Outcome outcome = Tree::run();
  if (outcome.end == Outcome::paused) return {Answer::paused};
  go_to_root();
  if (outcome.end == Outcome::exhausted) return {Answer::exhausted};
  return outcome.solution ? Answer{Answer::solved, std::move(outcome.solution)} : *std::exchange(answer_, std::nullopt);
}

bool Learner::extend_under_assumptions() {
  const Question& question = assumptions_->question();
  if (assumptions_->step(*this)) return true;
  if (assumptions_->is_at_limit(conflicts_)) {
    answer_ = {Answer::unknown};
    give_up();
    return true;
  }
  if (question_restarts_->is_due()) {
    question_restarts_->begin_run();
    go_back(assumptions_->level());
    ++counts().restart;
    return true;
  }
  const auto acts = [this](Stage* stage) { return stage != nullptr && stage->step(*this); };
  return acts(question.guide) || heuristic_.decide(*this, question.is_programmed) || acts(question.finisher);
}

void Learner::retreat_under_assumptions() {
  const Assumptions& assumptions = *assumptions_;
  const bool is_neighbourhood = assumptions.question().is_neighbourhood;
  const int level = analysis_.level_of(conflict());
  if (level == 0 && !assumptions.refused()) return set_exhausted();
  if (level <= assumptions.level()) {
    Literals core = is_neighbourhood ? Literals() : analysis_.blame_decisions(conflict());
    if (assumptions.refused()) core.push_back(*assumptions.refused());
    if (options().checked && !is_neighbourhood) lcg().check_nogood(core);
    answer_ = {Answer::refuted, nullptr, std::move(core)};
    return give_up();
  }
  question_restarts_->note_conflict();
  const ConflictAnalysis::LearnedClause& learned = analysis_.analyse_first_uip(conflict(), level);
  announce(learned);
  const auto is_assumed = [this](Literal each) { return store().entry(store().position_of(!each)).level == 1; };
  backjump(learned,
           learned.lbd + (is_neighbourhood ? static_cast<int>(std::ranges::count_if(learned.clause, is_assumed)) : 0));
}

void Learner::note_growth() {
  heuristic_.grow();
  if (store().refuted_at_root()) set_exhausted();
}

// What comes back from Gecode.

void Learner::leave_solution() {
  restarts_.disable_replay();
  enumeration_.leave_solution();
  go_back(backtrack_level());
}

void Learner::leave_subtree(bool solved, std::uint64_t failures, Ticks work) {
  restarts_.note_conflict();
  handover_.note_subtree(*this, failures, work);
  if (solved) {
    restarts_.disable_replay();
    enumeration_.leave_subtree();
  }
  finish_level(store().level());
}

}  // namespace foothold::detail

#include "incremental/kept_learner.hpp"

#include "value_selection.hpp"

namespace foothold::detail {
namespace {

/// Checked mode knows nothing of switches. `Race` checks the conclusions in its place.
Options without_checks(Options options) {
  options.checked = false;
  return options;
}

}  // namespace

KeptLearner::KeptLearner(NamedModel& model, const Options& options, Clock& clock)
    : model_(model),
      clock_(clock),
      options_(without_checks(options)),
      problem_(SpacePtr(model.base()->clone()), options_, Goal::all_solutions, clock),
      search_({.problem = problem_, .clock = clock, .options = options_, .is_incremental = true}) {}

bool KeptLearner::begin_call(const std::vector<std::size_t>& enabled) {
  constexpr std::uint64_t calls_until_stale = 100;  // a constraint that is switched to and fro is back by then
  constexpr std::size_t harmless_waste = 5000;      // about a megabyte
  ++calls_;
  is_new_call_ = true;
  is_open_ = false;
  std::size_t used = base().size() + base().constraints().size();
  std::size_t wasted = noted_literals_ / literals_per_tick;
  for (auto& [constraint, stated] : stated_) {
    if (std::ranges::binary_search(enabled, constraint)) stated.last_call = calls_;
    (calls_ - stated.last_call < calls_until_stale ? used : wasted) += stated.size;
  }
  return wasted <= std::max(used, harmless_waste);
}

Finding KeptLearner::search(const Query& query, const Manner& manner) {
  if (query != query_ || manner != manner_) {
    has_root_ = has_root_ && query == query_;
    is_open_ = false;
    query_ = query;
    manner_ = manner;
    floor_ = Gecode::Int::Limits::min;
  }
  blamed_.clear();
  Answer answer{Answer::paused};
  const Outcome outcome = search_.with_tree([&](Learner& learner) -> Outcome {
    if (is_open_ && refuted_.empty() && learner.open_question() != 0) {
      answer = learner.go_on();
    } else {
      if (!prepare(learner, query_)) return learner.is_exhausted() ? Outcome::exhausted : Outcome::paused;
      std::optional<Question> question = make_question(learner);
      if (!question) return Outcome::gave_up;
      is_open_ = true;
      answer = learner.solve(std::move(*question));
    }
    return Outcome::paused;
  });
  if (outcome.end == Outcome::exhausted) return {Finding::refuted};
  return outcome.end == Outcome::gave_up ? Finding{Finding::gave_up} : conclude(std::move(answer));
}

bool KeptLearner::get_ready(const Query& query) {
  const auto work = [&](Learner& learner) { return prepare(learner, query) ? Outcome::gave_up : Outcome::paused; };
  return search_.with_tree(work).end == Outcome::gave_up;
}

Tallies& KeptLearner::tallies() {
  if (tallies_ == nullptr) tallies_ = &store_->add_propagator<Tallies>(base().size());
  return *tallies_;
}

const ObjectiveTerms& KeptLearner::terms_of(Var goal) {
  if (!terms_.contains(goal)) terms_[goal] = unfold_objective(search_.tree()->lcg(), base().merged(goal));
  return terms_[goal];
}

Literals KeptLearner::values_as_in(const PlanValues& plan) const {
  Literals literals;
  for (const Var var : base().declared()) {
    const int value = plan[base().registered(var)];
    const DirectEncoding* values = store_->encoding(var);
    if (const int rank = values != nullptr ? values->rank_of(value) : DirectEncoding::absent;
        rank != DirectEncoding::absent) {
      literals.push_back(values->is(rank));
    } else {
      literals.insert(literals.end(), {at_least(var, value), at_most(var, value)});
    }
  }
  std::erase_if(literals, [this](Literal each) { return store_->holds_at_root(each); });
  return literals;
}

bool KeptLearner::prepare(Learner& learner, const Query& query) {
  // Reading a constraint goes through the whole base a few times.
  constexpr Ticks clones_per_reading = 5;
  store_ = &learner.store();
  is_open_ = false;
  learner.forget_solution();
  if (std::exchange(is_new_call_, false)) learner.begin_task();
  if (learner.settle()) return false;
  for (const auto& [goal, most] : query.ceilings) learner.lcg().restore(base().merged(goal));
  store_->finish_building();
  for (const std::size_t constraint : query.constraints) {
    if (stated_.contains(constraint)) continue;
    if (clock_.should_pause()) return false;
    stated_.emplace(constraint, Stated{state_switched(learner.lcg(), model_, constraint, options_.parameters), calls_});
    clock_.counts.ticks += clones_per_reading * ticks_per_clone();
    store_->finish_building();
  }
  for (const Query& refuted : std::exchange(refuted_, {})) {
    if (!std::ranges::all_of(refuted.constraints, [this](std::size_t each) { return stated_.contains(each); }))
      continue;
    for (const auto& [goal, most] : refuted.ceilings) learner.lcg().restore(base().merged(goal));
    const Literals core = premises_of(refuted);
    noted_literals_ += literals_per_tick + core.size();
    forbid_core(*store_, core);
  }
  return !learner.settle();
}

/// The ceilings come last, so that a core has them only if it needs them.
Literals KeptLearner::premises_of(const Query& query) const {
  Literals premises;
  for (const std::size_t constraint : query.constraints) premises.push_back(stated_.at(constraint).is_on);
  for (const auto& [goal, most] : query.ceilings) premises.push_back(at_most(base().merged(goal), most));
  return premises;
}

VarMap<int> KeptLearner::in_store(const PlanValues& plan) const {
  VarMap<int> values(base().size());
  for (int i = 0; i < base().space_size(); ++i) values[Var{i}] = plan[base().registered(Var{i})];
  base().compute_helpers(values);
  return values;
}

/// Empty if there is no relaxation to search by.
std::optional<Question> KeptLearner::make_question(Learner& learner) {
  guide_ = nullptr;
  if (manner_.is_relaxed) {
    const SignedVar cost = manner_.goal ? base().merged(*manner_.goal) : store_->always().x;
    guide_ = relaxations_.try_emplace(manner_.goal, learner.lcg(), cost).first->second.guide_under_assumptions();
    if (guide_ == nullptr) return std::nullopt;
  }
  premises_ = premises_of(query_);
  Question question{.assumptions = {store_->always()},
                    .conflicts = manner_.conflicts,
                    .guide = this,
                    .finisher = &finisher_,
                    .premises = premises_};
  own_variables_.clear();
  for (const auto& [constraint, stated] : stated_) {
    // An open switch would have its constraint watch the search, and might be decided on.
    if (!std::ranges::binary_search(query_.constraints, constraint))
      question.assumptions.push_back(!stated.is_on);
    else
      own_variables_.insert(own_variables_.end(), stated.own.begin(), stated.own.end());
  }
  question.assumptions.insert(question.assumptions.end(), premises_.begin(), premises_.end());
  question.assumptions.insert(question.assumptions.end(), manner_.conditions.begin(), manner_.conditions.end());
  if (manner_.aim != nullptr) learner.aim_at(in_store(*manner_.aim));
  if (tallies_ != nullptr && manner_.conditions.empty()) question.assumptions.push_back(!tallies_->is_on());
  failures_before_ = clock_.counts.fail;
  return question;
}

Finding KeptLearner::conclude(Answer answer) {
  if (answer.status == Answer::paused) return {Finding::paused};
  is_open_ = false;
  if (answer.solution) return {Finding::solved, std::move(answer.solution)};
  if (answer.status == Answer::unknown) return {Finding::gave_up};
  Query core;
  blamed_ = answer.core;
  std::ranges::sort(answer.core);
  for (const std::size_t constraint : query_.constraints) {
    if (std::ranges::binary_search(answer.core, stated_.at(constraint).is_on)) core.constraints.push_back(constraint);
  }
  for (const auto& [goal, most] : query_.ceilings) {
    const auto needed = std::ranges::find(answer.core, -SignedVar(base().merged(goal)), &Literal::x);
    if (needed != answer.core.end()) core.ceilings[goal] = most;
  }
  // The clauses of a proof may be deleted, so its conclusion is kept. One that propagation finds is as soon found
  // again.
  if (manner_.conditions.empty() && (manner_.is_relaxed || clock_.counts.fail > failures_before_ + 1))
    note_refuted(core);
  return {Finding::refuted, nullptr, std::move(core.constraints)};
}

bool KeptLearner::step(SearchControl& search) {
  if (manner_.goal && store_->level() == 1) floor_ = std::max(floor_, store_->min(base().merged(*manner_.goal)));
  return guide_ != nullptr && guide_->step(search);
}

/// Fixes the constraints' own variables. Only then is Gecode's space for the query made, which a refutation never
/// needs.
bool KeptLearner::finish(SearchControl& search) {
  store_->count_work(own_variables_.size() / glances_per_tick);
  const auto open = std::ranges::find_if(own_variables_, [this](Var var) { return !store_->fixed(var); });
  if (open != own_variables_.end()) {
    search.open_level(at_most(*open, midpoint(store_->min(*open), store_->max(*open))));
    return true;
  }
  if (has_root_) return false;
  SpacePtr root = model_.root_for(query_);
  clock_.counts.ticks += 2 * ticks_per_clone();
  has_root_ = root != nullptr;
  has_root_ ? problem_.replace_root(std::move(root)) : search.report_tell(store_->imply(store_->never(), premises_));
  return !has_root_;
}

}  // namespace foothold::detail

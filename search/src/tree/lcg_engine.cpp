#include "tree/lcg_engine.hpp"

#include <algorithm>
#include <array>
#include <iterator>

#include "engine/trace.hpp"
#include "value_selection.hpp"

namespace foothold::detail {

Gecode::Search::Statistics LcgEngine::statistics() const {
  Gecode::Search::Statistics all = EngineBase::statistics();
  if (lcg_) all.propagate += store().work() - work_before_restart_;
  return all;
}

void LcgEngine::forget() {
  lcg_.reset();
  leaf_.reset();
  pins_.clear();
  fence_ = Fence::none_needed;
  work_before_restart_ = 0;
}

void LcgEngine::start() {
  lcg_.emplace(model(), root(), options(), store_use());
  consistent_ = true;
  exhausted_ = store().refuted_at_root();
  if (!exhausted_) begin();
}

void LcgEngine::tightened(const Gecode::Space& /*best*/) { follow_root(); }

void LcgEngine::resumed() {
  work_before_restart_ = store().work();
  if (fence_ == Fence::decisions) fence_ = Fence::clauses;
  if (descending()) leaf_.reset();
  end_descent();
  // A blocking clause can be added only at the root.
  if (leaf_ && !exhausted_ && keeps_decisions()) {
    leave_leaf();
    leaf_.reset();
  }
  follow_root();
}

void LcgEngine::follow_root() {
  if (exhausted_) return;
  if (store().level() > 0) consistent_ = true;
  rewind();
  if (leaf_) leaf_->rewound = true;
  exhausted_ = exhausted_ || !lcg_->narrow_to(root());
}

SpacePtr LcgEngine::search() {
  while (true) {
    if (leaf_) {
      if (SpacePtr solution = next_leaf()) {
        leaf_->solved = true;
        if (goal() == Goal::all_solutions) fence_ = std::max(fence_, Fence::decisions);
        return solution;
      }
      if (descending()) return nullptr;
      if (!exhausted_) leave_leaf();
      leaf_.reset();
    }
    if (!advance()) return nullptr;
    if (!leaf_) enter_leaf();
  }
}

/// True at a full assignment, or once a subtree was handed over.
bool LcgEngine::advance() {
  while (!exhausted_ && !should_stop()) {
    if (trace() != nullptr) trace_levels();
    if (store().level() == 0) note_root_bound();
    if (!consistent_ || (!pins_.empty() && !tell_pins()) || !store().propagate()) {
      handle_conflict();
    } else if (!extend() || leaf_) {
      return true;
    }
  }
  return false;
}

bool LcgEngine::tell_pins() {
  if (is_under_assumptions()) return true;
  std::erase_if(pins_, [this](Literal pin) { return store().holds_at_root(pin); });
  return std::ranges::all_of(pins_, [this](Literal pin) { return store().holds(pin) || store().tell_fact(pin); });
}

/// The first level whose decision has an alternative that is still ours, or one past the last.
int LcgEngine::first_open_level() const {
  const auto is_forced = [this](int level) {
    const Literal decision = store().decision(level);
    return store().held_at(decision, store().level_start(level)) || std::ranges::count(pins_, decision) > 0;
  };
  int level = 1;
  while (level <= store().level() && !is_under_assumptions() && is_forced(level)) ++level;
  return level;
}

/// Of a declared variable that was open at `when`, and that no pin is on. One that the search has decided comes first.
std::optional<Literal> LcgEngine::half_of_a_domain(Position when) const {
  std::vector<Var> candidates;
  for (int level = 1; level <= store().level(); ++level) {
    const Literal decision = store().decision(level);
    if (lcg_->is_declared(decision.x.var())) candidates.push_back(lcg_->condition_of(decision).var);
  }
  std::ranges::copy(model().declared(), std::back_inserter(candidates));
  for (const Var var : candidates) {
    const int min = store().min_at(var, when);
    const int max = store().max_at(var, when);
    const auto is_on_it = [&](Literal pin) { return lcg_->condition_of(pin).var == var; };
    if (min < max && !lcg_->is_eliminated(var) && std::ranges::none_of(pins_, is_on_it))
      return at_most(var, midpoint(min, max));
  }
  return std::nullopt;
}

/// Gives away the alternative of the oldest open decision, which is the largest. What was searched before that decision
/// is gone from the domains of its node, and all that was searched after it lies below it. So no solution comes twice.
std::optional<Split> LcgEngine::split_off() {
  if (!has_store() || fence_ == Fence::clauses) return std::nullopt;
  const int level = first_open_level();
  const bool is_decided = level <= store().level();
  const Position node = is_decided ? store().level_start(level) : store().now();
  std::optional<Literal> kept;
  if (is_decided && !is_under_assumptions() && lcg_->is_declared(store().decision(level).x.var())) {
    kept = store().decision(level);
  } else if (fence_ == Fence::none_needed && !leaf_) {
    kept = half_of_a_domain(node);
  }
  if (!kept) return std::nullopt;
  Split split{lcg_->condition_of(*kept), lcg_->conditions_at(model().declared(), node)};
  split.given.push_back(lcg_->condition_of(!*kept));
  pins_.push_back(*kept);
  lcg_->allow_lost_solutions();
  return split;
}

void LcgEngine::note_root_bound() {
  if (const std::optional<Objective>& objective = model().objective())
    note_bound(objective->minimize ? store().min(objective->var) : store().max(objective->var));
}

/// No step both undoes decisions and makes new ones, so the change of level is all that the tracer needs to know.
void LcgEngine::trace_levels() {
  trace()->back_to(store().level());
  for (int level = trace()->depth() + 1; level <= store().level(); ++level) {
    const Literal decision = store().decision(level);
    const SpacePtr space = lcg_->clone_at(root(), required(), store().level_start(level));
    (void)fails(*space);
    trace()->branch(*space, describe(store(), std::array{decision}).substr(1),
                    describe(store(), std::array{!decision}).substr(1));
  }
}

void LcgEngine::handle_conflict() {
  ++counts().fail;
  if (trace() != nullptr) {
    const SpacePtr failed(root().clone());
    failed->fail();
    trace()->fail(*failed);
  }
  consistent_ = true;
  if (store().level() == 0) {
    exhausted_ = true;
  } else {
    retreat();
  }
  conflict_is_known_ = false;
}

void LcgEngine::enter_leaf() {
  leaf_ = Leaf{VarMap<int>(model().size())};
  for (int i = 0; i < model().size(); ++i) leaf_->values[Var{i}] = store().min(Var{i});
  leaf_->objective_is_fixed = model().objective() && store().fixed(model().objective()->var);
  descend(clone_with(required(), leaf_->values));
}

void LcgEngine::hand_over() {
  leaf_ = Leaf{.blocking_clause = Literals(), .failures_before = counts().fail, .work_before = descent_work()};
  for (int level = 1; level <= store().level(); ++level) leaf_->blocking_clause->push_back(!store().decision(level));
  descend(lcg_->clone_at(root(), model().declared(), store().now()));
}

void LcgEngine::leave_leaf() {
  if (leaf_->rewound) return block_leaf();
  if (leaf_->solved) lcg_->allow_lost_solutions();
  if (leaf_->blocking_clause) {
    return leave_subtree(leaf_->solved, counts().fail - leaf_->failures_before, descent_work() - leaf_->work_before);
  }
  if (leaf_->solved) return leave_solution();
  // Gecode rejected the assignment, and gave no reason but the whole of it.
  conflict_.clear();
  for (const Var var : required()) store().append_value(var, store().now(), conflict_);
  conflict_is_known_ = true;
  handle_conflict();
}

/// The search has gone to the root since it entered the leaf, and must not come back to it. The objective's new bound
/// usually sees to that. If `constrain` means something else by "better", a blocking clause is needed.
void LcgEngine::block_leaf() {
  const auto differs = [this](Var var) {
    return std::array{at_most(var, std::int64_t{leaf_->values[var]} - 1),
                      at_least(var, std::int64_t{leaf_->values[var]} + 1)};
  };
  const auto holds = [this](Literal literal) { return store().holds(literal); };
  if (leaf_->objective_is_fixed && std::ranges::any_of(differs(model().objective()->var), holds)) return;
  lcg_->allow_lost_solutions();
  Literals clause = leaf_->blocking_clause.value_or(Literals());
  if (!leaf_->blocking_clause) {
    for (const Var var : model().declared()) std::ranges::copy(differs(var), std::back_inserter(clause));
  }
  store().add_clause(std::move(clause));
  exhausted_ = store().refuted_at_root();
}

void LcgEngine::decide(Literal literal) {
  assert(consistent_);
  store().decide(literal);
  ++counts().node;
  counts().depth = std::max<decltype(counts().depth)>(counts().depth, store().level());
}

void LcgEngine::flip(int level) {
  const Literal decision = store().decision(level);
  store().backtrack(level - 1);
  ++counts().node;
  told(store().tell(!decision, Reason::of(Reason::Kind::all_decisions)));
}

const Literals& LcgEngine::conflict() {
  if (!std::exchange(conflict_is_known_, true)) {
    conflict_.clear();
    store().explain_conflict(conflict_);
  }
  return conflict_;
}

void LcgEngine::collect_nogoods(std::vector<Nogood>& nogoods) {
  if (!has_store()) return;
  lcg_->collect_root_facts(root(), nogoods);
  lcg_->collect_flips(options().nogoods_limit, nogoods);
}

}  // namespace foothold::detail

#include "tree/tree.hpp"

#include <algorithm>
#include <array>
#include <iterator>

#include "engine/trace.hpp"
#include "support/interrupted.hpp"
#include "value_selection.hpp"

namespace foothold::detail {

void Tree::resume() {
  if (fence_ == Fence::decisions) fence_ = Fence::clauses;
  if (descent_.active()) forget_leaf();
  // A blocking clause can be added only at the root.
  if (leaf_ && !exhausted_ && keeps_decisions()) {
    leave(*std::exchange(leaf_, std::nullopt));
    if (!consistent_) handle_conflict();
  }
  tighten();
}

void Tree::go_to_root() {
  if (store().level() > 0) {
    consistent_ = true;
    conflict_is_known_ = false;
  }
  rewind();
  if (leaf_) leaf_->rewound = true;
}

void Tree::forget_leaf() {
  descent_.end();
  leaf_.reset();
}

void Tree::tighten() {
  if (context_.problem.best() != nullptr) descent_.tighten();
  if (exhausted_) return;
  go_to_root();
  exhausted_ = exhausted_ || !lcg_.narrow_to(context_.root());
}

Outcome Tree::run() {
  gives_up_ = false;
  while (true) {
    if (leaf_) {
      if (SpacePtr solution = descent_.next()) {
        note_solution(*solution);
        return Outcome(std::move(solution));
      }
      if (descent_.active()) return Outcome::paused;
      // In branch and bound the root is narrowed next, even if this solution was dropped.
      if (leaf_->solved && !leaf_->rewound && context_.problem.optimises() && !exhausted_) go_to_root();
      const Leaf left = *std::exchange(leaf_, std::nullopt);
      if (!exhausted_) leave(left);
    }
    const bool is_at_leaf = advance();
    count_store_work();
    if (!is_at_leaf) break;
    if (!leaf_) enter_leaf();
  }
  return exhausted_ ? Outcome::exhausted : gives_up_ ? Outcome::gave_up : Outcome::paused;
}

/// True at a full assignment, or once a subtree was handed over.
bool Tree::advance() {
  for (count_store_work(); !exhausted_ && !gives_up_ && !context_.clock.should_pause(); count_store_work()) {
    if (context_.trace != nullptr) trace_levels();
    if (const std::optional<Objective>& objective = model().objective(); objective && store().level() == 0)
      context_.problem.progress().note_bound(objective->minimize ? store().min(objective->var)
                                                                 : store().max(objective->var));
    if (!consistent_ || (!pins_.empty() && !tell_pins()) || !store().propagate()) {
      handle_conflict();
    } else if (!extend() || leaf_) {
      return true;
    }
  }
  return false;
}

bool Tree::tell_pins() {
  if (is_under_assumptions()) return true;
  std::erase_if(pins_, [this](Literal pin) { return store().holds_at_root(pin); });
  return std::ranges::all_of(pins_, [this](Literal pin) { return store().holds(pin) || store().tell_fact(pin); });
}

/// The first level whose decision has an alternative that is still ours, or one past the last.
int Tree::first_open_level() const {
  const auto is_forced = [this](int level) {
    const Literal decision = store().decision(level);
    return store().held_at(decision, store().level_start(level)) || std::ranges::count(pins_, decision) > 0;
  };
  int level = 1;
  while (level <= store().level() && !is_under_assumptions() && is_forced(level)) ++level;
  return level;
}

/// Of a declared variable that was open at `when`, and that no pin is on. One that the search has decided comes first.
std::optional<Literal> Tree::half_of_a_domain(Position when) const {
  std::vector<Var> candidates;
  for (int level = 1; level <= store().level(); ++level) {
    const Literal decision = store().decision(level);
    if (lcg_.is_declared(decision.x.var())) candidates.push_back(lcg_.condition_of(decision).var);
  }
  std::ranges::copy(model().declared(), std::back_inserter(candidates));
  for (const Var var : candidates) {
    const int min = store().min_at(var, when);
    const int max = store().max_at(var, when);
    const auto is_on_it = [&](Literal pin) { return lcg_.condition_of(pin).var == var; };
    if (min < max && !lcg_.is_eliminated(var) && std::ranges::none_of(pins_, is_on_it))
      return at_most(var, midpoint(min, max));
  }
  return std::nullopt;
}

/// Gives away the alternative of the oldest open decision, which is the largest. What was searched before that decision
/// is gone from the domains of its node, and all that was searched after it lies below it. So no solution comes twice.
std::optional<Split> Tree::split_off() {
  if (fence_ == Fence::clauses) return std::nullopt;
  const int level = first_open_level();
  const bool is_decided = level <= store().level();
  const Position node = is_decided ? store().level_start(level) : store().now();
  std::optional<Literal> kept;
  if (is_decided && !is_under_assumptions() && lcg_.is_declared(store().decision(level).x.var())) {
    kept = store().decision(level);
  } else if (fence_ == Fence::none_needed && !leaf_) {
    kept = half_of_a_domain(node);
  }
  if (!kept) return std::nullopt;
  Split split{lcg_.condition_of(*kept), lcg_.conditions_at(model().declared(), node)};
  split.given.push_back(lcg_.condition_of(!*kept));
  pins_.push_back(*kept);
  lcg_.allow_lost_solutions();
  return split;
}

/// No step both undoes decisions and makes new ones, so the change of level is all that the tracer needs to know.
void Tree::trace_levels() {
  context_.trace->back_to(store().level());
  for (int level = context_.trace->depth() + 1; level <= store().level(); ++level) {
    const Literal decision = store().decision(level);
    const SpacePtr space = lcg_.clone_at(context_.root(), required(), store().level_start(level));
    (void)fails(*space);
    context_.trace->branch(*space, describe(store(), std::array{decision}).substr(1),
                           describe(store(), std::array{!decision}).substr(1));
  }
}

void Tree::handle_conflict() {
  ++counts().fail;
  if (context_.trace != nullptr) {
    const SpacePtr failed(context_.root().clone());
    failed->fail();
    context_.trace->fail(*failed);
  }
  consistent_ = true;
  try {
    store().level() == 0 ? set_exhausted() : retreat();
  } catch (const Interrupted&) {
    consistent_ = false;  // The conflict is analysed afresh when the search goes on.
    throw;
  }
  conflict_is_known_ = false;
}

void Tree::enter_leaf() {
  leaf_ = Leaf{VarMap<int>(model().size())};
  for (int i = 0; i < model().size(); ++i) leaf_->values[Var{i}] = store().min(Var{i});
  if (const std::optional<Objective>& objective = model().objective(); objective && store().fixed(objective->var))
    leaf_->objective = Range{store().min(objective->var), store().max(objective->var)};
  descent_.begin(context_.problem.clone_with(required(), leaf_->values));
}

void Tree::note_solution(const Gecode::Space& solution) {
  leaf_->solved = true;
  if (!context_.problem.optimises()) fence_ = std::max(fence_, Fence::decisions);
  if (!model().objective() || (!leaf_->objective && !leaf_->blocking_clause)) return;
  const Range found = Variables(model(), solution).bounds(model().objective()->var);
  const Range before = leaf_->objective.value_or(found);
  leaf_->objective = Range{std::min(before.min, found.min), std::max(before.max, found.max)};
}

bool Tree::hand_over() {
  if (blocks_solutions_) return false;  // Gecode does not know the clauses, and would find those solutions again.
  leaf_ = Leaf{.blocking_clause = Literals(), .failures_before = counts().fail, .work_before = descent_.work()};
  for (int level = 1; level <= store().level(); ++level) leaf_->blocking_clause->push_back(!store().decision(level));
  counts().ticks += context_.problem.costs().clone;
  context_.clock.count("subtrees");
  descent_.begin(lcg_.clone_at(context_.root(), model().declared(), store().now()));
  return true;
}

void Tree::leave(const Leaf& leaf) {
  if (leaf.rewound) return block(leaf);
  if (leaf.solved) lcg_.allow_lost_solutions();
  if (leaf.blocking_clause) {
    return leave_subtree(leaf.solved, counts().fail - leaf.failures_before, descent_.work() - leaf.work_before);
  }
  if (leaf.solved) return leave_solution();
  // Gecode rejected the assignment, and gave no reason but the whole of it.
  conflict_ = premises_;
  for (const Var var : required()) store().append_value(var, store().now(), conflict_);
  conflict_is_known_ = true;
  told(false);
}

/// The search has gone to the root since it entered the leaf, and must not come back to it. The objective's new bound
/// usually sees to that. A blocking clause is needed for a subtree, or if `constrain` means something else by "better".
void Tree::block(const Leaf& leaf) {
  const auto outside = [](Var var, Range range) {
    return std::array{at_most(var, std::int64_t{range.min} - 1), at_least(var, std::int64_t{range.max} + 1)};
  };
  const auto holds = [this](Literal literal) { return store().holds(literal); };
  const bool is_past = leaf.objective && std::ranges::any_of(outside(model().objective()->var, *leaf.objective), holds);
  if (is_past && !leaf.blocking_clause) return;
  lcg_.allow_lost_solutions();
  Literals clause = leaf.blocking_clause.value_or(Literals());
  if (!leaf.blocking_clause) {
    for (const Var var : model().declared())
      std::ranges::copy(outside(var, {leaf.values[var], leaf.values[var]}), std::back_inserter(clause));
  }
  store().add_clause(std::move(clause));
  blocks_solutions_ = blocks_solutions_ || root_admits_solutions_of(leaf);
  exhausted_ = store().refuted_at_root();
}

/// The store's bounds would not tell, since they may follow from clauses that Gecode does not have.
bool Tree::root_admits_solutions_of(const Leaf& leaf) const {
  if (!leaf.solved || !leaf.objective) return leaf.solved;
  const Range left = Variables(model(), context_.root()).bounds(model().objective()->var);
  return left.min <= leaf.objective->max && leaf.objective->min <= left.max;
}

void Tree::decide(Literal literal) {
  assert(consistent_);
  store().decide(literal);
  ++counts().node;
  counts().depth = std::max<decltype(counts().depth)>(counts().depth, store().level());
}

void Tree::flip(int level) {
  const Literal decision = store().decision(level);
  store().backtrack(level - 1);
  ++counts().node;
  told(store().tell(!decision, Reason::of(Reason::Kind::all_decisions)));
}

const Literals& Tree::conflict() {
  if (!std::exchange(conflict_is_known_, true)) {
    conflict_.clear();
    store().explain_conflict(conflict_);
  }
  return conflict_;
}

void Tree::collect_nogoods(std::vector<Nogood>& nogoods) {
  lcg_.collect_root_facts(context_.root(), nogoods);
  lcg_.collect_flips(options().nogoods_limit, nogoods);
}

}  // namespace foothold::detail

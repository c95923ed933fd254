#include "store_worker.hpp"

#include <algorithm>
#include <string_view>
#include <typeinfo>

namespace foothold::detail {
namespace {

/// Some of Gecode's propagators, such as those for tables and automata, crash a space once they are killed or
/// disabled, because their advisors stay behind. So only the families that are known to clean up may go.
bool can_kill_ruled_propagators(const Gecode::Space& space) {
  constexpr std::array families{"8foothold",     "3Int3Rel",     "3Int4Bool", "3Int6Linear", "3Int10Arithmetic",
                                "3Int8Distinct", "3Int7Element", "3Int3Dom",  "3Int5Unary",  "3Int10Cumulative"};
  for (Gecode::Propagators each(space, ruled_group()); each(); ++each) {
    const Gecode::Propagator& propagator = each.propagator();
    const std::string_view type = typeid(propagator).name();
    const auto is_of = [type](const char* family) { return type.substr(0, 24).find(family) != std::string_view::npos; };
    if (std::ranges::none_of(families, is_of)) return false;
  }
  return true;
}

}  // namespace

Gecode::Search::Statistics StoreWorker::statistics() const {
  Gecode::Search::Statistics all = Worker::statistics();
  if (store_) all.propagate += store_->work();
  return all;
}

void StoreWorker::forget() {
  store_.reset();
  checker_.reset();
  residual_ = nullptr;
  leaf_.reset();
}

void StoreWorker::start() {
  required_ = model().declared();
  if (!model().has_other_branchers()) {
    required_.insert(required_.end(), model().auxiliary().begin(), model().auxiliary().end());
  }
  declared_.assign(model().size(), false);
  for (const Var var : model().declared()) declared_[var] = true;
  build_store();
  consistent_ = true;
  exhausted_ = store_->refuted_at_root();
  if (!exhausted_) begin();
}

void StoreWorker::build_store() {
  constexpr int few_values = 128;
  constexpr int many_values = 4096;
  checker_ = options().checked ? std::make_unique<Checker>(model(), root()) : nullptr;
  store_ = std::make_unique<Store>(
      model().size(), [this](Var var) { return model().domain(var); }, checker_.get());
  if (checker_) checker_->watch(*store_);

  for (const Phase& phase : model().phases()) {
    const bool inner_values = phase.value_order == ValueOrder::median || phase.value_order == ValueOrder::random;
    if (!inner_values && !decides_values() && !model().has_opaque_propagators()) continue;
    for (const Var var : phase.variables) {
      if (store_->root_size(var) > 2) store_->encode(var, inner_values ? many_values : few_values);
    }
  }
  for (int i = 0; i < std::ssize(model().constraints()); ++i) store_->state(i, model().constraints()[i]);
  store_->finish_building();
  if (!store_->refuted_at_root()) refresh_residual();
}

void StoreWorker::refresh_residual() {
  if (!model().has_opaque_propagators(root())) return;
  if (residual_ == nullptr) {
    residual_ =
        &store_->add_reasoner<Sandbox>(model().size(), [this](Gecode::Space& space, std::vector<AnyView>& views) {
          const Variables in_space(model(), space);
          for (int i = 0; i < model().size(); ++i) views.push_back(in_space.view(Var{i}));
        });
  }
  SpacePtr space(root().clone());
  if (!model().constraints().empty() && can_kill_ruled_propagators(*space)) ruled_group().kill(*space);
  Gecode::BrancherGroup::all.kill(*space);
  residual_->replace_space(std::move(space));
  store_->wake(*residual_);
}

void StoreWorker::tightened(const Gecode::Space& /*best*/) {
  if (exhausted_) return;
  if (store_->level() > 0) consistent_ = true;
  rewind();
  if (leaf_) leaf_->rewound = true;
  const Variables in_root(model(), root());
  for (int i = 0; i < model().size(); ++i) {
    const Range bounds = in_root.bounds(Var{i});
    const Reason given = Reason::of(store_->always());
    exhausted_ = exhausted_ || !store_->tell(at_least(Var{i}, bounds.min), given) ||
                 !store_->tell(at_most(Var{i}, bounds.max), given);
  }
  if (!exhausted_) refresh_residual();
}

SpacePtr StoreWorker::search() {
  while (true) {
    if (leaf_) {
      if (SpacePtr solution = next_leaf()) {
        leaf_->solved = true;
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

/// True at a full assignment.
bool StoreWorker::advance() {
  while (!exhausted_ && !should_stop()) {
    if (!consistent_ || !store_->propagate()) {
      handle_conflict();
    } else if (!extend()) {
      return true;
    }
  }
  return false;
}

void StoreWorker::handle_conflict() {
  ++counts().fail;
  consistent_ = true;
  if (store_->level() == 0) {
    exhausted_ = true;
  } else {
    retreat();
  }
  conflict_is_known_ = false;
}

void StoreWorker::enter_leaf() {
  leaf_ = Leaf{VarMap<int>(model().size())};
  for (int i = 0; i < model().size(); ++i) leaf_->values[Var{i}] = store_->min(Var{i});
  leaf_->objective_is_fixed = model().objective() && store_->fixed(model().objective()->var);
  descend(clone_with(required_, leaf_->values));
}

void StoreWorker::hand_over() {
  leaf_ = Leaf{{}, false, false, false, Literals(), counts().fail, descent_work()};
  for (int level = 1; level <= store_->level(); ++level) leaf_->other_subtrees->push_back(!store_->decision(level));
  SpacePtr space(root().clone());
  Variables in_space(model(), *space);
  for (const Var var : model().declared()) {
    in_space.tell(var, Gecode::IRT_GQ, store_->min(var));
    in_space.tell(var, Gecode::IRT_LQ, store_->max(var));
    const Encoding* values = store_->encoding(var);
    for (int rank = 0; values != nullptr && rank < values->count(); ++rank) {
      if (!values->has(rank)) in_space.tell(var, Gecode::IRT_NQ, values->value(rank));
    }
  }
  descend(std::move(space));
}

void StoreWorker::leave_leaf() {
  if (leaf_->rewound) return block_leaf();
  if (leaf_->solved && checker_) checker_->allow_lost_solutions();
  if (leaf_->other_subtrees) {
    return leave_subtree(leaf_->solved, counts().fail - leaf_->failures_before, descent_work() - leaf_->work_before);
  }
  if (leaf_->solved) return leave_solution();
  conflict_.clear();
  for (const Var var : required_) store_->append_value(var, store_->now(), conflict_);
  conflict_is_known_ = true;
  handle_conflict();
}

/// The objective's new bound rules the last solution out, unless `constrain` means something else by "better".
void StoreWorker::block_leaf() {
  const auto differs = [this](Var var) {
    return std::array{at_most(var, std::int64_t{leaf_->values[var]} - 1),
                      at_least(var, std::int64_t{leaf_->values[var]} + 1)};
  };
  const auto holds = [this](Literal literal) { return store_->holds(literal); };
  if (leaf_->objective_is_fixed && std::ranges::any_of(differs(model().objective()->var), holds)) return;
  if (checker_) checker_->allow_lost_solutions();
  Literals clause = leaf_->other_subtrees.value_or(Literals());
  if (!leaf_->other_subtrees) {
    for (const Var var : model().declared()) std::ranges::copy(differs(var), std::back_inserter(clause));
  }
  store_->add_clause(std::move(clause));
  exhausted_ = store_->refuted_at_root();
}

bool StoreWorker::is_declared(Var var) const {
  if (const auto meaning = store_->meaning(var)) var = meaning->first;
  return index(var) < model().size() && declared_[var];
}

void StoreWorker::decide(Literal literal) {
  store_->decide(literal);
  ++counts().node;
  counts().depth = std::max<decltype(counts().depth)>(counts().depth, store_->level());
}

void StoreWorker::flip(int level) {
  const Literal decision = store_->decision(level);
  store_->backtrack(level - 1);
  ++counts().node;
  told(store_->tell(!decision, Reason::of(Reason::Kind::decisions)));
}

const Literals& StoreWorker::conflict() {
  if (!std::exchange(conflict_is_known_, true)) {
    conflict_.clear();
    store_->explain_conflict(conflict_);
  }
  return conflict_;
}

void StoreWorker::check_nogood(std::span<const Literal> nogood) {
  if (checker_) checker_->check_nogood(nogood);
}

}  // namespace foothold::detail

#include "blackbox/black_box.hpp"

#include <algorithm>
#include <cassert>

#include "blackbox/explained_bc1999.hpp"
#include "blackbox/tabulate.hpp"
#include "blackbox/widening.hpp"
#include "functional/post.hpp"
#include "record/builtin_rule.hpp"
#include "record/conflict_replay.hpp"
#include "record/gecode_bridge.hpp"
#include "record/opaque_cost.hpp"
#include "record/scan_account.hpp"

namespace foothold::detail {
namespace {

void locate_in_scratch(Gecode::Space& space, std::vector<AnyView>& views) {
  for (const Gecode::IntVar& x : static_cast<Scratch&>(space).x) views.emplace_back(Gecode::Int::IntView(x));
}

}  // namespace

/// A level that the user gave holds here too. A table prunes every value, so it stands in only at the levels that do.
void state_as_black_box(Store& store, const Constraint& constraint) {
  const scan::Relation* relation = scan::relation_in(*constraint.rule);
  if (relation == constraint.rule.get() && relation->level_asked() == scan::Level::posted_bounds &&
      add_explained_bc1999(store, constraint.scope, relation->shared_from_this()))
    return;
  const bool may_be_a_table = relation == nullptr || (relation->may_prune_values() && relation->tuning().has_tables);
  if (may_be_a_table && tabulate(store, constraint)) return;
  if (!store.refuted_at_root()) store.add_propagator<BlackBoxPropagator>(constraint);
}

BlackBoxPropagator::BlackBoxPropagator(Store& store, const Constraint& constraint)
    : ExplainedPropagator(Priority::costly),
      store_(store),
      tuning_(store.parameters<BlackBoxParameters>()),
      scope_(constraint.scope),
      rule_(constraint.rule),
      locate_(locate_in_scratch) {
  auto space = std::make_unique<Scratch>();
  space->x = Gecode::IntVarArray(*space, static_cast<int>(scope_.size()));
  std::unordered_map<Var, int> first_position;
  const scan::Relation* relation = scan::relation_in(*rule_);
  const bool has_given_level = relation != nullptr && relation->level_asked() != scan::Level::adaptive;
  const int most_values = has_given_level ? std::max(tuning_.values, scan::Values::most_listed) : tuning_.values;
  for (int i = 0; i < space->x.size(); ++i) {
    // Gecode's propagators often reason about values, and a value makes a better literal than a pair of bounds.
    store.encode(scope_[i], most_values);
    const auto [first, is_new] = first_position.try_emplace(scope_[i], i);
    space->x[i] = is_new ? Gecode::IntVar(*space, to_set(store.root_domain(scope_[i]))) : space->x[first->second];
  }
  rule_->post(unrecorded(*space), space->x);
  replace_space(store, std::move(space));
  subscribe(store);
}

BlackBoxPropagator::BlackBoxPropagator(Store& store, std::vector<Var> scope, Locator locate)
    : ExplainedPropagator(Priority::costly),
      store_(store),
      tuning_(store.parameters<BlackBoxParameters>()),
      scope_(std::move(scope)),
      locate_(std::move(locate)) {
  if (std::ranges::all_of(scope_, [&store](Var var) { return store.root_size(var) <= 2; })) {
    for (int i = 0; i < std::ssize(scope_); ++i) boolean_positions_.emplace(scope_[i], i);
  }
  subscribe(store);
}

void BlackBoxPropagator::subscribe(Store& store) {
  for (const Var var : scope_) {
    store.wake_on_bounds(var);
    if (const DirectEncoding* values = store.encoding(var)) store.wake_on_values(*values, store.always());
  }
}

void BlackBoxPropagator::replace_space([[maybe_unused]] const Store& store, std::unique_ptr<Gecode::Space> space) {
  assert(store.level() == 0);
  snapshots_.clear();
  if (!space) return;
  const bool has_failed = fails(*space);  // Gecode cannot then list its propagators.
  std::uint64_t propagators = 0;
  double cost = GecodeCostModel::opaque_propagation;
  if (!has_failed) {
    for (Gecode::Propagators each(*space, Gecode::PropagatorGroup::all); each(); ++each, ++propagators)
      cost += cost_of_opaque_run(each.propagator());
  }
  if (rule_ && kind_of(*rule_) == RuleKind::no_overlap) cost += 2 * cost_of_no_overlap(scope_.size());
  costs_ = {scope_.size(), propagators, scope_.size(), cost / static_cast<double>(propagators + 1)};
  snapshots_.push_back({0, std::move(space)});
  live_snapshots_ = 1;
  live_inputs_ = 0;
}

void BlackBoxPropagator::locate(Gecode::Space& space) {
  located_ = &space;
  views_.clear();
  locate_(space, views_);
}

std::unique_ptr<Gecode::Space> BlackBoxPropagator::clone(const Gecode::Space& space) {
  store_.count_black_box_work(costs_.clone);
  std::unique_ptr<Gecode::Space> copy(space.clone());
  locate(*copy);
  return copy;
}

bool BlackBoxPropagator::fails(Gecode::Space& space) {
  Gecode::StatusStatistics counts;
  const bool failed = space.status(counts) == Gecode::SS_FAILED;
  store_.count_black_box_work(1 + costs_.of_propagations(counts.propagate) + ScanAccount::take_ticks());
  return failed;
}

/// Each level that narrows the space has a clone of its own.
Gecode::Space& BlackBoxPropagator::writable_space(Store& store) {
  if (snapshots_.back().level < store.level()) {
    snapshots_.push_back({store.level(), clone(*snapshots_.back().space)});
    store.assign(live_snapshots_, live_snapshots_ + 1);
  }
  return *snapshots_.back().space;
}

bool BlackBoxPropagator::propagate(Store& store) {
  if (snapshots_.empty()) return true;
  snapshots_.resize(live_snapshots_);
  inputs_.resize(live_inputs_);
  if (snapshots_.back().space->failed()) return store.tell(store.never(), store.lazily(static_cast<int>(live_inputs_)));
  locate(*snapshots_.back().space);
  for (int i = 0; i < std::ssize(scope_); ++i) collect_inputs(store, i);
  store.count_black_box_work(scope_.size() / 2);
  if (std::ssize(inputs_) == live_inputs_ && store.level() > 0) return true;

  Gecode::Space& space = writable_space(store);
  for (const Input& input : std::span(inputs_).subspan(live_inputs_)) tell(store, space, input);
  if (store.level() == 0) inputs_.clear();
  store.assign(live_inputs_, std::ssize(inputs_));
  credit_ += share_dropped_ > good_share ? good_credit : poor_credit;

  if (fails(space)) return store.tell(store.never(), store.lazily(static_cast<int>(live_inputs_)));
  for (int i = 0; i < std::ssize(scope_); ++i) {
    if (!export_domain(store, i)) return false;
  }
  return true;
}

/// Notes what the store knows of a variable and the space does not.
void BlackBoxPropagator::collect_inputs(const Store& store, int position) {
  const Var var = scope_[position];
  const DirectEncoding* values = store.encoding(var);
  std::visit(
      [&](auto view) {
        if (values != nullptr && store.fixed(var) && !view.assigned()) {
          return inputs_.push_back({values->is(values->rank_of(store.min(var))), position});
        }
        if (store.min(var) > view.min()) inputs_.push_back({store.lower(var), position});
        if (store.max(var) < view.max()) inputs_.push_back({store.upper(var), position});
        if (values == nullptr || static_cast<int>(view.size()) == values->size()) return;
        for (int rank = values->below(store.min(var)), end = values->below(store.max(var)); rank < end; ++rank) {
          if (!values->has(rank) && view.in(values->value(rank))) inputs_.push_back({!values->is(rank), position});
        }
      },
      views_[position]);
}

void BlackBoxPropagator::tell(const Store& store, Gecode::Space& space, const Input& input) {
  if (space.failed()) return;
  const Literal literal = input.literal;
  const Gecode::ModEvent event = std::visit(
      [&](auto view) {
        if (literal.x.var() == scope_[input.position]) {
          return literal.x.negated() ? view.lq(space, -literal.bound) : view.gq(space, literal.bound);
        }
        const int value = store.meaning(literal.x.var())->second;
        return literal.x.negated() ? view.nq(space, value) : view.eq(space, value);
      },
      views_[input.position]);
  if (Gecode::me_failed(event)) space.fail();
}

bool BlackBoxPropagator::export_domain(Store& store, int position) {
  const Var var = scope_[position];
  const DirectEncoding* values = store.encoding(var);
  const Reason reason = store.lazily(static_cast<int>(live_inputs_));
  return std::visit(
      [&](auto view) {
        if (values != nullptr && view.assigned() && values->has(values->rank_of(view.val()))) {
          return store.tell(values->is(values->rank_of(view.val())), reason);
        }
        if (!store.tell(at_least(var, view.min()), reason) || !store.tell(at_most(var, view.max()), reason))
          return false;
        if (values == nullptr || static_cast<int>(view.size()) == values->size()) return true;
        return all_bits(values->bits(), [&](int rank) {
          const int value = values->value(rank);
          return value < view.min() || value > view.max() || view.in(value) || store.tell(!values->is(rank), reason);
        });
      },
      views_[position]);
}

/// The tag of a request is the number of inputs that the space had been told.
void BlackBoxPropagator::explain(const Store& store, const ExplanationRequest& request, Literals& reason) {
  if (rule_ && std::ssize(scope_) <= tuning_.widening_arity &&
      explain_by_widening(store, *rule_, scope_, request, reason))
    return;
  if (tuning_.replays && credit_ > 0 && request.tag > 1) return explain_by_replay(store, request, reason);
  for (const Input& input : std::span(inputs_).first(request.tag)) reason.push_back(input.literal);
}

/// The literals from which replay picks a reason, the preferred ones first. The inputs give a reason close to the
/// decisions. The whole trail, latest first, gives one close to the failure, which applies again wherever other
/// decisions lead to the same state. That pays on Booleans only: a trail of integers is mostly superseded bounds.
std::vector<BlackBoxPropagator::Input> BlackBoxPropagator::suspects(const Store& store,
                                                                    const ExplanationRequest& request) const {
  if (boolean_positions_.empty()) return {inputs_.begin(), inputs_.begin() + request.tag};
  std::vector<Input> latest;
  for (Position p = request.when - 1; p >= 0 && store.entry(p).level > 0; --p) {
    const Literal literal = store.entry(p).literal;
    for (auto [each, end] = boolean_positions_.equal_range(literal.x.var()); each != end; ++each)
      latest.push_back({literal, each->second});
  }
  return latest;
}

/// For `shrink_by_replay`.
struct BlackBoxPropagator::Replay {
  static constexpr double credit_per_literal = 0.5;

  std::unique_ptr<Gecode::Space> clone(const Gecode::Space& space) { return box.clone(space); }
  bool fails(Gecode::Space& space) { return box.fails(space); }
  void tell(Gecode::Space& space, const Input& input) {
    if (box.located_ != &space) box.locate(space);
    box.tell(store, space, input);
    box.credit_ -= credit_per_literal;
  }
  static bool may_go_on(std::size_t /*passes*/) { return true; }

  BlackBoxPropagator& box;
  const Store& store;
};

/// Negates the conclusion in a clone of the root's space, and looks for a few suspects that make it fail.
void BlackBoxPropagator::explain_by_replay(const Store& store, const ExplanationRequest& request, Literals& reason) {
  const std::unique_ptr<Gecode::Space> base = clone(*snapshots_.front().space);
  const auto value = store.meaning(request.told.x.var());
  for (int i = 0; i < std::ssize(scope_); ++i) {
    if (scope_[i] == (value ? value->first : request.told.x.var()))
      tell(store, *base, {!Literal{request.told.x, request.needed}, i});
  }
  const std::vector<Input> all = suspects(store, request);
  Replay replay{*this, store};
  const std::vector<Input> needed = shrink_by_replay<Input>(*base, all, replay);
  for (const Input& input : needed) reason.push_back(input.literal);
  const double dropped = 1 - static_cast<double>(needed.size()) / static_cast<double>(all.size());
  share_dropped_ += share_smoothing * (dropped - share_dropped_);
}

}  // namespace foothold::detail

#include "incremental/switched.hpp"

#include <unordered_set>

#include "constraints/arithmetic/linear.hpp"
#include "constraints/arithmetic/sums.hpp"
#include "constraints/counting/count.hpp"
#include "constraints/logic/clause.hpp"
#include "constraints/logic/domain.hpp"
#include "model/black_boxes.hpp"
#include "record/kernel_access.hpp"

namespace foothold::detail {
namespace {

/// A black box that runs only while its switch is on.
class SwitchedBlackBox final : public ExplainedPropagator {
 public:
  template <class... Arguments>
  SwitchedBlackBox(Store& store, Literal is_on, Arguments&&... arguments)
      : ExplainedPropagator(Priority::costly), box(store, std::forward<Arguments>(arguments)...), is_on_(is_on) {
    store.wake_on_min(is_on.x, is_on);
  }

  bool propagate(Store& store) override { return !store.holds(is_on_) || box.propagate(store); }
  void explain(const Store& store, const ExplanationRequest& request, Literals& reason) override {
    box.explain(store, request, reason);
    reason.push_back(is_on_);
  }

  BlackBoxPropagator box;  ///< The store does not know it, so its subscriptions wake this propagator.

 private:
  Literal is_on_;
};

/// Whether a short search finds values for the variables of `constraint` that satisfy it.
bool is_seen_to_be_satisfiable(const Store& store, const Constraint& constraint) {
  constexpr int most_failures = 100;  // one constraint by itself is mostly satisfied without any
  if (is_slow(*constraint.rule)) return false;
  Scratch space;
  space.x = Gecode::IntVarArray(space, static_cast<int>(constraint.scope.size()));
  std::unordered_map<Var, int> first_position;
  for (int i = 0; i < space.x.size(); ++i) {
    const auto [first, is_new] = first_position.try_emplace(constraint.scope[i], i);
    space.x[i] = is_new ? Gecode::IntVar(space, to_set(store.root_domain(first->first))) : space.x[first->second];
  }
  constraint.rule->post(unrecorded(space), space.x);
  Gecode::branch(space, space.x, Gecode::INT_VAR_SIZE_MIN(), Gecode::INT_VAL_MIN());
  if (fails(space)) return false;
  Gecode::Search::FailStop stop(most_failures);
  Gecode::Search::Options options;
  options.stop = &stop;
  Gecode::DFS<Scratch> search(&space, options);
  const std::unique_ptr<Scratch> solution(search.next());
  store.count_work(search.statistics().node * (1 + constraint.scope.size() / literals_per_tick));
  if (!solution) return false;
  const Gecode::IntArgs values = values_of(solution->x);
  return constraint.rule->violation(std::vector(values.begin(), values.end())) == 0;
}

/// Carries over what a space has more than the base: narrower domains, rules, and propagators without a rule.
///
/// Few rules can be made conditional. The others are stated outright, on stand-ins: variables of their own, which can
/// satisfy them whatever else holds, and which equal the real ones only while the switch is on.
class Switcher {
 public:
  Switcher(LcgModel& lcg, Gecode::Space& space, unsigned int first_id, Switched& result)
      : lcg_(lcg),
        store_(lcg.store()),
        space_(space),
        registry_(Registry::of(space)),
        first_id_(first_id),
        result_(result) {}

  void state(const std::vector<const ModelRecord*>& layers, const Parameters& parameters) {
    state_domains();
    Decomposition decomposition(
        registry_.size(), [this](Var var) { return domain(var); }, parameters);
    const Census census(space_);
    IdSet known;
    const auto equal = std::make_shared<LinearRule>(std::vector{1, -1}, Gecode::IRT_EQ, 0);
    for (const ModelRecord* layer : layers) {
      for (const RecordedConstraint& each : layer->constraints) {
        if (!census.is_in_force(each.propagators)) continue;
        decomposition.add(each);
        if (each.origin != Origin::read_in_part) known.add(each.propagators);
      }
      for (const Alias& each : layer->aliases) {
        decomposition.add({{each.first, each.second}, equal});
        known.add(each.propagators);
      }
    }
    for (const Decomposition::Helper& helper : decomposition.result().helpers) add_own(helper.domain);
    for (const Constraint& each : decomposition.result().constraints) {
      for (const Var var : each.scope) lcg_.restore(in_store_[var]);
    }
    // A linear relaxation needs only the rules: it takes the domains from the store.
    store_.keep_statements(&lcg_.statements());
    for (const Constraint& each : decomposition.result().constraints) state_rule(each, decomposition);
    store_.keep_statements(nullptr);
    result_.size += decomposition.result().constraints.size();
    known.sort();
    if (has_new_black_boxes(known)) state_black_boxes(parameters);
  }

 private:
  [[nodiscard]] Var on() const { return result_.is_on.x.var(); }

  std::span<const Range> domain(Var var) {
    const auto [entry, is_new] = domains_.try_emplace(var);
    if (is_new) append_ranges(registry_.view(var), entry->second);
    return entry->second;
  }

  void add_own(std::span<const Range> domain) {
    result_.own.push_back(in_store_.emplace_back(store_.add_variable(domain)));
    unbound_.insert(result_.own.back());
  }

  void state_domains() {
    const Model& base = lcg_.source();
    for (int i = 0; i < base.registry_size(); ++i) {
      const Var var = in_store_.emplace_back(base.merged(Var{i}));
      if (std::visit([](auto view) { return view.size(); }, registry_.view(Var{i})) == base.domain_size(var)) continue;
      lcg_.restore(var);
      state_outright({{var, on()}, std::make_shared<InSetRule>(to_set(domain(Var{i})), Gecode::RM_IMP)});
      ++result_.size;
    }
    for (int i = base.registry_size(); i < registry_.size(); ++i) add_own(domain(Var{i}));
  }

  void state_outright(const Constraint& constraint) { store_.state(Store::no_origin, constraint); }

  /// A variable with just `domain` that nothing binds outright, and that equals `var` while the switch is on.
  Var stand_in(Var var, std::span<const Range> domain) {
    if (unbound_.erase(var) > 0 && std::ranges::equal(store_.root_domain(var), domain)) return var;
    const Var made = store_.add_variable(domain);
    require_equal(store_, result_.is_on, {{1, var}, {-1, made}}, 0);
    return made;
  }

  void state_rule(const Constraint& original, const Decomposition& decomposition) {
    Constraint constraint = original;
    for (Var& var : constraint.scope) var = in_store_[var];
    if (const auto* count = rule_as<CountRule>(*constraint.rule)) constraint = count->as_sum(store_, constraint.scope);
    const auto* sum = rule_as<LinearRule>(*constraint.rule);
    const auto* clause = rule_as<ClauseRule>(*constraint.rule);
    if (sum != nullptr && !fits_in_store(*sum, constraint.scope)) sum = nullptr;

    if (sum != nullptr && !sum->mode()) {
      state_outright(
          {joined(constraint.scope, Vars{on()}),
           std::make_shared<LinearRule>(sum->coefficients(), sum->relation(), sum->constant(), Gecode::RM_IMP)});
    } else if (clause != nullptr && clause->result() == ClauseRule::Result::holds) {
      state_outright({joined(constraint.scope, Vars{on()}),
                      std::make_shared<ClauseRule>(clause->positives(), clause->negatives() + 1, clause->result())});
    } else if (sum != nullptr || clause != nullptr || kind_of(*constraint.rule) == RuleKind::in_set) {
      state_reified(std::move(constraint));
    } else {
      state_on_stand_ins(original, decomposition);
    }
  }

  [[nodiscard]] bool fits_in_store(const LinearRule& rule, const Vars& scope) const {
    LinearSum sum;
    for (std::size_t i = 0; i < rule.coefficients().size(); ++i) sum.push_back({rule.coefficients()[i], scope[i]});
    return fits(store_, sum, rule.constant());
  }

  /// Some value of its last variable satisfies it, whatever the others are.
  void state_reified(Constraint constraint) {
    for (const Var input : all_but_last(constraint.scope)) unbound_.erase(input);
    constraint.scope.back() = stand_in(constraint.scope.back(), std::array{Range{0, 1}});
    state_outright(constraint);
  }

  /// The stand-ins get the domains in which the rule was read, outside of which it may mean nothing.
  void state_on_stand_ins(Constraint constraint, const Decomposition& decomposition) {
    std::unordered_map<Var, Var> stand_ins;
    for (Var& var : constraint.scope) {
      const auto [entry, is_new] = stand_ins.try_emplace(var);
      if (is_new) entry->second = stand_in(in_store_[var], decomposition.domain(var));
      var = entry->second;
    }
    if (is_seen_to_be_satisfiable(store_, constraint)) return state_outright(constraint);
    store_.add_propagator<SwitchedBlackBox>(result_.is_on, constraint);
  }

  [[nodiscard]] bool has_new_black_boxes(const IdSet& known) const {
    const Model& base = lcg_.source();
    for (Gecode::Propagators each(space_, Gecode::PropagatorGroup::all); each(); ++each) {
      const Gecode::Propagator& propagator = each.propagator();
      if (propagator.id() >= first_id_ && base.is_opaque(propagator) && !known.contains(propagator)) return true;
    }
    return false;
  }

  void state_black_boxes(const Parameters& parameters) {
    const Model whole(space_, parameters);
    BlackBoxes boxes(whole, space_);
    for (Var& var : boxes.scope) lcg_.restore(var = in_store_[whole.registered(var)]);
    result_.size += boxes.scope.size();
    store_.add_propagator<SwitchedBlackBox>(result_.is_on, boxes.scope, BlackBoxes::locate)
        .box.replace_space(store_, std::move(boxes.space));
  }

  LcgModel& lcg_;
  Store& store_;
  Gecode::Space& space_;
  const Registry& registry_;
  unsigned int first_id_;  ///< Of the propagators that the base does not have.
  Switched& result_;
  VarMap<Var> in_store_;  ///< For the variables of the registry, and then the helpers.
  std::unordered_map<Var, std::vector<Range>> domains_;
  std::unordered_set<Var> unbound_;  ///< The own variables that nothing stated outright has in its scope.
};

}  // namespace

Switched state_switched(LcgModel& lcg, const NamedModel& model, std::size_t constraint, const Parameters& parameters) {
  const SpacePtr space = model.with_only(constraint);
  Store& store = lcg.store();
  const int variables_before = store.variables();
  Switched result{is_true(store.add_variable(Range{0, 1}))};
  if (space) {
    Switcher(lcg, *space, next_propagator_id(*model.base()), result)
        .state(model.new_layers(Registry::of(*space)), parameters);
  } else {
    store.impose({!result.is_on});
  }
  result.size += store.variables() - variables_before;
  return result;
}

}  // namespace foothold::detail

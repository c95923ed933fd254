#include "constraints/graph/graph_rule.hpp"

#include "lcg/store.hpp"
#include "record/gecode_bridge.hpp"

namespace foothold::detail {
namespace {

Choice choice_between(int min, int max) {
  return min != max ? Choice::open : min != 0 ? Choice::chosen : Choice::left_out;
}

/// The space keeps its rule alive.
class GraphPropagator final : public Gecode::NaryPropagator<Gecode::Int::IntView, Gecode::Int::PC_INT_BND> {
 public:
  GraphPropagator(Gecode::Home home, Gecode::ViewArray<Gecode::Int::IntView>& views, const GraphRule& rule)
      : NaryPropagator(home, views), rule_(rule) {}
  GraphPropagator(Gecode::Space& home, GraphPropagator& other) : NaryPropagator(home, other), rule_(other.rule_) {}

  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) GraphPropagator(home, *this); }
  [[nodiscard]] Gecode::PropCost cost(const Gecode::Space& /*home*/,
                                      const Gecode::ModEventDelta& /*delta*/) const override {
    return Gecode::PropCost::quadratic(Gecode::PropCost::LO, x.size());  // after the clauses, which share its variables
  }
  std::size_t dispose(Gecode::Space& home) override {
    (void)NaryPropagator::dispose(home);
    return sizeof(*this);
  }

  Gecode::ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta& /*delta*/) override {
    const bool was_assigned = x.assigned();
    std::vector<Choice> choices;
    choices.reserve(x.size());
    for (const Gecode::Int::IntView& each : x) choices.push_back(choice_between(each.min(), each.max()));
    const auto tell = [&](int position, bool value, std::span<const int> /*because*/) {
      return !Gecode::me_failed(x[position].eq(home, value ? 1 : 0));
    };
    if (!rule_.infer(choices, tell)) return Gecode::ES_FAILED;
    return was_assigned ? home.ES_SUBSUMED(*this) : Gecode::ES_NOFIX;
  }

 private:
  const GraphRule& rule_;
};

class ExplainedGraphPropagator final : public ExplainedPropagator {
 public:
  ExplainedGraphPropagator(Store& store, std::span<const Var> scope, std::shared_ptr<const GraphRule> rule)
      : ExplainedPropagator(Priority::costly),
        scope_(scope.begin(), scope.end()),
        rule_(std::move(rule)),
        choices_(scope.size()) {
    for (const Var var : scope_) store.wake_on_bounds(var);
  }

  bool propagate(Store& store) override {
    for (std::size_t i = 0; i < scope_.size(); ++i)
      choices_[i] = choice_between(store.min(scope_[i]), store.max(scope_[i]));
    store.count_work(scope_.size() / 4);
    return rule_->infer(choices_, [&](int position, bool value, std::span<const int> because) {
      store.count_work(1 + because.size() / 8);
      reason_.clear();
      for (const int cause : because) reason_.push_back(literal(cause, choices_[cause] == Choice::chosen));
      return store.imply(literal(position, value), reason_);
    });
  }

 private:
  [[nodiscard]] Literal literal(int position, bool value) const {
    return value ? is_true(scope_[position]) : !is_true(scope_[position]);
  }

  std::vector<Var> scope_;
  std::shared_ptr<const GraphRule> rule_;
  std::vector<Choice> choices_;
  Literals reason_;
};

}  // namespace

ChoiceGraph::ChoiceGraph(int nodes, const Gecode::IntArgs& from, const Gecode::IntArgs& to)
    : nodes_(nodes), edges_(from.size()), arcs_(nodes), leaving_(nodes) {
  for (int e = 0; e < edges_; ++e) {
    arcs_[from[e]].push_back({nodes + e, to[e]});
    ++leaving_[from[e]];
  }
  for (int e = 0; e < edges_; ++e) arcs_[to[e]].push_back({nodes + e, from[e]});
}

Cost GraphRule::violation(std::span<const int> values) const {
  std::vector<Choice> choices;
  choices.reserve(values.size());
  for (const int value : values) choices.push_back(choice_between(value, value));
  Cost contradictions = 0;
  (void)infer(choices, [&contradictions](int /*position*/, bool /*value*/, std::span<const int> /*because*/) {
    ++contradictions;
    return true;
  });
  return contradictions;
}

void GraphRule::post(Gecode::Home home, const Gecode::IntVarArgs& x) const {
  Gecode::dom(home, x, 0, 1);
  if (home.failed() || x.size() == 0) return;
  keep_alive(home, shared_from_this());
  Gecode::ViewArray<Gecode::Int::IntView> views(home, x);
  (void)new (home) GraphPropagator(home, views, *this);
}

bool GraphRule::teach(Store& store, std::span<const Var> scope) const {
  store.add_propagator<ExplainedGraphPropagator>(scope, shared_from_this());
  return true;
}

}  // namespace foothold::detail

// Decision diagrams, and automata with costs. Each is a fold along the edges of its graph.

#include <fmt/format.h>

#include <algorithm>
#include <foothold/fold.hpp>
#include <foothold/parameters.hpp>

#include "flatzinc/catalog.hpp"

namespace foothold::models::flatzinc {
namespace {

/// A graph in which a value selects at most one edge out of a node.
class LabelledGraph {
 public:
  struct Edge {
    auto operator<=>(const Edge&) const = default;

    int from;
    int first_value;
    int last_value;
    int to;
    int cost;
  };

  explicit LabelledGraph(std::vector<Edge> edges) : edges_(std::move(edges)) {
    std::ranges::sort(edges_);
    const auto overlap = std::ranges::adjacent_find(
        edges_, [](const Edge& a, const Edge& b) { return a.from == b.from && a.last_value >= b.first_value; });
    if (overlap != edges_.end())
      throw BadItem(fmt::format("two edges leave node {} with the value {}", overlap->from, overlap[1].first_value));
  }

  /// Null if there is none.
  [[nodiscard]] const Edge* edge(int from, int value) const {
    const auto found = std::ranges::lower_bound(edges_, std::pair(from, value), {},
                                                [](const Edge& each) { return std::pair(each.from, each.last_value); });
    return found != edges_.end() && found->from == from && found->first_value <= value ? &*found : nullptr;
  }

  /// The values on all its edges.
  [[nodiscard]] Gecode::IntSet alphabet() const {
    std::vector<std::pair<int, int>> ranges;
    ranges.reserve(edges_.size());
    for (const Edge& each : edges_) ranges.emplace_back(each.first_value, each.last_value);
    return Gecode::IntSet(std::as_const(ranges));
  }

 private:
  std::vector<Edge> edges_;
};

/// `x` spells a walk from `start` to one of `ends`, whose edges cost `total` if that is given.
void post_walk(Builder& builder, const Gecode::IntVarArgs& x, std::vector<LabelledGraph::Edge> edges, int start,
               const Gecode::IntSet& ends, const std::optional<Gecode::IntVar>& total) {
  // The file spells the graph out, so unrolling it is in proportion to the input, however many steps that takes.
  constexpr double most_steps = 1e8;
  Parameters parameters = PostingParameters::current();
  parameters.emplace("function.fold_steps", most_steps);
  const PostingParameters unrolls(std::move(parameters));

  const auto graph = std::make_shared<const LabelledGraph>(std::move(edges));
  Gecode::dom(builder.home(), x, graph->alphabet());
  const auto step = [graph](int node, int value) {
    const LabelledGraph::Edge* edge = graph->edge(node, value);
    return edge != nullptr ? std::optional(edge->to) : std::nullopt;
  };
  const auto accept = [ends](int node) { return ends.in(node); };
  const auto price = [graph](int node, int value) { return graph->edge(node, value)->cost; };
  total ? foothold::fold(builder.home(), x, start, step, accept, price, *total)
        : foothold::fold(builder.home(), x, start, step, accept);
}

/// `mdd(x, from, labels, to)` and `cost_mdd(x, from, labels, to, costs, total)`. Paths lead from node 1 to node 0.
void post_diagram(Builder& builder, const Call& call, bool has_costs) {
  call.require_same_length({1, 2, 3, has_costs ? 4 : 3});
  const Gecode::IntArgs from = call.integers(1);
  const Arguments labels(builder.space(), call.array(2));
  const Gecode::IntArgs to = call.integers(3);
  const Gecode::IntArgs costs = has_costs ? call.integers(4) : Gecode::IntArgs::create(from.size(), 0, 0);
  std::vector<LabelledGraph::Edge> edges;
  for (int e = 0; e < from.size(); ++e) {
    const Gecode::IntSet label = labels.int_set(e);
    for (int r = 0; r < label.ranges(); ++r) edges.push_back({from[e], label.min(r), label.max(r), to[e], costs[e]});
  }
  post_walk(builder, call.int_vars(0), std::move(edges), 1, Gecode::IntSet(0, 0),
            has_costs ? std::optional(call.int_var(5)) : std::nullopt);
}

/// `cost_regular(x, states, symbols, transitions, start, accepting, costs, total)`. A transition to 0 is forbidden.
void post_cost_regular(Builder& builder, const Call& call) {
  const int states = call.integer(1);
  const int symbols = call.integer(2);
  const Gecode::IntArgs next = call.integers(3);
  const Gecode::IntArgs costs = call.integers(6);
  call.require_same_length({3, 6});
  if (symbols < 0 || next.size() != 1LL * states * symbols)
    throw BadItem(fmt::format("expected {} by {} transitions, found {}", states, symbols, next.size()));
  std::vector<LabelledGraph::Edge> edges;
  for (int i = 0; i < next.size(); ++i) {
    const int symbol = i % symbols + 1;
    if (next[i] != 0) edges.push_back({i / symbols + 1, symbol, symbol, next[i], costs[i]});
  }
  post_walk(builder, call.int_vars(0), std::move(edges), call.integer(4), call.int_set(5), call.int_var(7));
}

}  // namespace

void add_diagrams(Catalog& catalog) {
  catalog.add("foothold_mdd", 4, under(false, post_diagram));
  catalog.add("foothold_cost_mdd", 6, under(true, post_diagram));
  catalog.add("foothold_cost_regular", 8, post_cost_regular);
}

}  // namespace foothold::models::flatzinc

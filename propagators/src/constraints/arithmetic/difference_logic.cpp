#include "constraints/arithmetic/difference_logic.hpp"

#include <algorithm>
#include <queue>
#include <unordered_map>

#include "constraints/parameters.hpp"
#include "support/strong_components.hpp"

namespace foothold::detail {
namespace {

/// Keeps a potential that satisfies every edge whose condition holds, and repairs it when an edge is added, as Cotton
/// and Maler (2006) do. It stays valid on backtracking. A repair that comes back to the new edge has found a cycle.
class DifferenceLogic final : public ExplainedPropagator {
 public:
  /// condition → from + gap ≤ to.
  struct Edge {
    int from;
    int to;
    std::int64_t gap;
    Literal condition;
  };

  DifferenceLogic(Store& store, int nodes, std::vector<Edge> edges)
      : ExplainedPropagator(Priority::cheap), edges_(std::move(edges)), nodes_(nodes) {
    for (int i = 0; i < std::ssize(edges_); ++i) {
      nodes_[edges_[i].from].edges.push_back(i);
      store.holds(edges_[i].condition) ? pending_.push_back(i)
                                       : store.notify_on_min(edges_[i].condition.x, i, store.always());
    }
  }

  bool advise(Store& store, int tag, std::int64_t /*step*/) override {
    if (!store.holds(edges_[tag].condition) || slack(edges_[tag]) >= 0) return false;
    pending_.push_back(tag);
    return true;
  }

  bool propagate(Store& store) override {
    for (; !pending_.empty(); pending_.pop_back()) {
      const Edge& edge = edges_[pending_.back()];
      if (store.holds(edge.condition) && slack(edge) < 0 && !repair(store, edge)) return false;
    }
    return true;
  }

 private:
  struct Node {
    std::vector<int> edges;
    std::int64_t potential = 0;
    // Within a repair.
    std::int64_t rise = 0;
    const Edge* cause = nullptr;
  };

  [[nodiscard]] std::int64_t slack(const Edge& edge) const {
    return nodes_[edge.to].potential - nodes_[edge.from].potential - edge.gap;
  }

  /// Dijkstra's algorithm on the slacks. Edges that are themselves still pending are left out.
  bool repair(Store& store, const Edge& added) {
    const auto raise = [this](const Edge& edge, std::int64_t rise) {
      Node& node = nodes_[edge.to];
      if (rise <= node.rise) return;
      if (node.rise == 0) raised_.push_back(edge.to);
      node.rise = rise;
      node.cause = &edge;
      heap_.emplace(rise, edge.to);
    };
    raise(added, -slack(added));
    while (!heap_.empty()) {
      const auto [rise, from] = heap_.top();
      heap_.pop();
      if (rise < nodes_[from].rise || nodes_[added.from].rise > 0) continue;
      store.count_work(1 + nodes_[from].edges.size() / glances_per_tick);
      for (const int i : nodes_[from].edges) {
        if (store.holds(edges_[i].condition) && slack(edges_[i]) >= 0) raise(edges_[i], rise - slack(edges_[i]));
      }
    }
    const bool has_cycle = nodes_[added.from].rise > 0;
    for (const int node : raised_) nodes_[node].potential += std::exchange(nodes_[node].rise, 0) * (has_cycle ? 0 : 1);
    raised_.clear();
    if (!has_cycle) return true;
    Literals cycle{added.condition};
    for (int node = added.from; node != added.to; node = nodes_[node].cause->from)
      cycle.push_back(nodes_[node].cause->condition);
    return store.imply(store.never(), cycle);
  }

  std::vector<Edge> edges_;
  std::vector<Node> nodes_;
  std::vector<int> pending_;
  std::vector<int> raised_;
  std::priority_queue<std::pair<std::int64_t, int>> heap_;
};

}  // namespace

void propagate_differences(Store& store, const std::vector<Inequality>& inequalities) {
  const auto is_wide_unit = [&store](const LinearTerm& term) {
    return term.coefficient == 1 &&
           std::int64_t{store.max(term.x)} - store.min(term.x) >= policy(store).difference_width;
  };
  std::unordered_map<Var, int> numbers;
  const auto number = [&numbers](SignedVar x) { return numbers.try_emplace(x.var(), numbers.size()).first->second; };
  std::vector<DifferenceLogic::Edge> edges;
  for (const auto& [condition, sum, limit] : inequalities) {
    if (sum.size() != 2 || sum[0].x.negated() == sum[1].x.negated() || !std::ranges::all_of(sum, is_wide_unit))
      continue;
    const int first = sum[0].x.negated() ? 1 : 0;
    edges.push_back({number(sum[first].x), number(sum[1 - first].x), -limit, condition});
  }

  // Only an edge within a strongly connected component can be on a cycle.
  const auto nodes = static_cast<int>(numbers.size());
  if (nodes > policy(store).difference_nodes) return;
  std::vector<std::vector<int>> successors(nodes);
  for (const DifferenceLogic::Edge& edge : edges) successors[edge.from].push_back(edge.to);
  StrongComponents components;
  const std::vector<int>& component =
      components.find(nodes, [&successors](int from, auto visit) { std::ranges::for_each(successors[from], visit); });
  std::erase_if(edges, [&](const DifferenceLogic::Edge& edge) { return component[edge.from] != component[edge.to]; });
  if (!edges.empty()) store.add_propagator<DifferenceLogic>(nodes, std::move(edges));
}

}  // namespace foothold::detail

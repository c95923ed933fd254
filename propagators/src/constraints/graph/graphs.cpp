// Each constraint on a subgraph is reachability or acyclicity, with clauses and sums on the edges at each node.
#include <foothold/graphs.hpp>

#include <foothold/globals.hpp>
#include <foothold/mirrors.hpp>

#include "constraints/graph/graph_rule.hpp"
#include "record/gecode_bridge.hpp"
#include "record/registry.hpp"

namespace foothold {
namespace {

using detail::ChoiceGraph;
using Gecode::BoolVarArgs;

/// Posts the parts of one constraint, beginning with the clauses that make it a subgraph.
class GraphPoster {
 public:
  GraphPoster(Gecode::Home home, const Subgraph& parts, const char* function) : home_(home), parts_(parts) {
    detail::require_sizes(parts.from.size() == parts.edges.size() && parts.to.size() == parts.edges.size(), function);
    for (const int node : parts.from + parts.to) {
      if (node < 0 || node >= nodes()) throw Gecode::Int::OutOfLimits(function);
    }
    graph_ = std::make_shared<const ChoiceGraph>(nodes(), parts.from, parts.to);
    for (int e = 0; e < parts.edges.size(); ++e) {
      for (const int end : {parts.from[e], parts.to[e]}) require_any({parts.nodes[end]}, {parts.edges[e]});
    }
  }

  [[nodiscard]] int nodes() const { return parts_.nodes.size(); }

  /// For each node, whether it is `node`, which is a chosen one.
  BoolVarArgs mark(const Gecode::IntVar& node) {
    const BoolVarArgs marks(home_, nodes(), 0, 1);
    nodes() > 0 ? foothold::channel(home_, marks, node) : home_.fail();
    for (int i = 0; i < nodes(); ++i) require_any({parts_.nodes[i]}, {marks[i]});
    return marks;
  }

  void require_reachability(bool is_directed, const BoolVarArgs& roots = {}) {
    require_any(parts_.nodes, {});
    for (int i = 0; i < roots.size(); ++i)
      require_any(edges_at(i, ChoiceGraph::Way::backwards) << roots[i], {parts_.nodes[i]});
    post(detail::Scope(parts_.nodes + parts_.edges + roots), detail::reachability_rule(graph_, is_directed));
  }

  void require_acyclicity(bool is_directed) {
    post(detail::Scope(parts_.nodes + parts_.edges), detail::acyclicity_rule(graph_, is_directed));
  }

  void require_one_edge_fewer_than_nodes() {
    const Gecode::IntArgs signs =
        Gecode::IntArgs::create(nodes(), 1, 0) + Gecode::IntArgs::create(parts_.edges.size(), -1, 0);
    foothold::linear(home_, signs, parts_.nodes + parts_.edges, Gecode::IRT_EQ, 1);
  }

  /// Each chosen node has one edge that way for each of `ends`, but for those that mark it.
  void require_degrees(ChoiceGraph::Way way, const std::vector<BoolVarArgs>& ends) {
    for (int i = 0; i < nodes(); ++i) {
      BoolVarArgs terms = edges_at(i, way);
      for (const BoolVarArgs& marks : ends) terms << marks[i];
      Gecode::IntArgs weights = Gecode::IntArgs::create(terms.size(), 1, 0);
      foothold::linear(home_, weights << -static_cast<int>(ends.size()), terms << parts_.nodes[i], Gecode::IRT_EQ, 0);
    }
  }

 private:
  [[nodiscard]] BoolVarArgs edges_at(int node, ChoiceGraph::Way way) const {
    BoolVarArgs edges;
    for (const ChoiceGraph::Arc arc : graph_->arcs(node, way)) edges << parts_.edges[arc.edge - nodes()];
    return edges;
  }
  void require_any(const BoolVarArgs& chosen, const BoolVarArgs& left_out) {
    foothold::clause(home_, Gecode::BOT_OR, chosen, left_out, 1);
  }
  void post(const detail::Scope& scope, const std::shared_ptr<const Rule>& rule) {
    detail::post_rule(home_, scope, rule);
  }

  Gecode::Home home_;
  const Subgraph& parts_;
  std::shared_ptr<const ChoiceGraph> graph_;
};

}  // namespace

void connected(Gecode::Home home, const Subgraph& graph) {
  GraphPoster(home, graph, "foothold::connected").require_reachability(false);
}

void dconnected(Gecode::Home home, const Subgraph& graph) {
  GraphPoster(home, graph, "foothold::dconnected").require_reachability(true);
}

void reachable(Gecode::Home home, const Subgraph& graph, const Gecode::IntVar& root) {
  GraphPoster poster(home, graph, "foothold::reachable");
  poster.mark(root);
  poster.require_reachability(false);
}

void dreachable(Gecode::Home home, const Subgraph& graph, const Gecode::IntVar& root) {
  GraphPoster poster(home, graph, "foothold::dreachable");
  poster.require_reachability(true, poster.mark(root));
}

void tree(Gecode::Home home, const Subgraph& graph, const Gecode::IntVar& root) {
  GraphPoster poster(home, graph, "foothold::tree");
  poster.mark(root);
  poster.require_reachability(false);
  poster.require_acyclicity(false);
  poster.require_one_edge_fewer_than_nodes();
}

void dtree(Gecode::Home home, const Subgraph& graph, const Gecode::IntVar& root) {
  GraphPoster poster(home, graph, "foothold::dtree");
  const BoolVarArgs roots = poster.mark(root);
  poster.require_reachability(true, roots);
  poster.require_degrees(ChoiceGraph::Way::backwards, {roots});
}

void path(Gecode::Home home, const Subgraph& graph, const Gecode::IntVar& source, const Gecode::IntVar& sink) {
  GraphPoster poster(home, graph, "foothold::path");
  poster.require_degrees(ChoiceGraph::Way::both, {poster.mark(source), poster.mark(sink)});
  poster.require_reachability(false);
}

void dpath(Gecode::Home home, const Subgraph& graph, const Gecode::IntVar& source, const Gecode::IntVar& sink) {
  GraphPoster poster(home, graph, "foothold::dpath");
  const BoolVarArgs sources = poster.mark(source);
  poster.require_reachability(true, sources);
  poster.require_degrees(ChoiceGraph::Way::backwards, {sources});
  poster.require_degrees(ChoiceGraph::Way::forwards, {poster.mark(sink)});
}

void dag(Gecode::Home home, const Subgraph& graph) {
  GraphPoster(home, graph, "foothold::dag").require_acyclicity(true);
}

}  // namespace foothold

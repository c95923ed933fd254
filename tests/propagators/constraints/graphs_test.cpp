// The constraints on a subgraph, against the oracle, and what each prunes.
#include <foothold/foothold.hpp>

#include <numeric>

#include "propagators/constraints/kernel.hpp"
#include "support/engines.hpp"

namespace foothold::test {
namespace {

enum class Shape : std::uint8_t { connected, reachable, tree, path, dag };

/// Its variables are the nodes, the edges, and two nodes that are named.
struct TinyGraph {
  int nodes;
  Tuple from, to;

  [[nodiscard]] int edges() const { return static_cast<int>(from.size()); }

  /// The number of paths from `node` that repeat no node and no edge, by the node at which they end.
  void count_paths(std::span<const int> x, bool is_directed, int node, Tuple& is_on_path, Tuple& paths) const {
    ++paths[node];
    is_on_path[node] = 1;
    for (int e = 0; e < edges(); ++e) {
      if (x[nodes + e] == 0) continue;
      const int next = from[e] == node ? to[e] : to[e] == node && !is_directed ? from[e] : node;
      if (is_on_path[next] == 0) count_paths(x, is_directed, next, is_on_path, paths);
    }
    is_on_path[node] = 0;
  }
  [[nodiscard]] Tuple paths_from(std::span<const int> x, bool is_directed, int node) const {
    Tuple is_on_path(nodes);
    Tuple paths(nodes);
    count_paths(x, is_directed, node, is_on_path, paths);
    return paths;
  }

  [[nodiscard]] bool holds(std::span<const int> x, Shape shape, bool is_directed) const {
    const int source = x[nodes + edges()];
    const int sink = x.back();
    Tuple degrees(nodes);
    int chosen_edges = 0;
    for (int e = 0; e < edges(); ++e) {
      if (x[nodes + e] == 0) continue;
      if (x[from[e]] == 0 || x[to[e]] == 0 || (shape == Shape::dag && paths_from(x, true, to[e])[from[e]] > 0))
        return false;
      ++chosen_edges;
      ++degrees[from[e]];
      ++degrees[to[e]];
    }
    const auto spans = [&](int root) {
      if (root < 0 || root >= nodes || x[root] == 0) return false;
      const Tuple paths = paths_from(x, is_directed, root);
      return std::ranges::equal(paths, x.first(nodes), [](int count, int is_chosen) { return count >= is_chosen; });
    };
    Tuple all(nodes);
    std::iota(all.begin(), all.end(), 0);
    if (shape == Shape::dag || shape == Shape::connected) return shape == Shape::dag || std::ranges::any_of(all, spans);
    if (shape == Shape::reachable) return spans(source);
    const bool is_tree = spans(source) && chosen_edges + 1 == std::accumulate(x.begin(), x.begin() + nodes, 0);
    if (shape == Shape::tree || !is_tree) return is_tree;
    if (sink < 0 || sink >= nodes || x[sink] == 0) return false;
    return std::ranges::all_of(all,
                               [&](int i) { return degrees[i] + (i == source ? 1 : 0) + (i == sink ? 1 : 0) <= 2; });
  }

  void post(Gecode::Home home, const Gecode::IntVarArgs& x, Shape shape, bool is_directed) const {
    Subgraph graph{Gecode::IntArgs(from.begin(), from.end()), Gecode::IntArgs(to.begin(), to.end()), {}, {}};
    for (int i = 0; i < nodes + edges(); ++i) {
      const Gecode::BoolVar is_chosen(home, 0, 1);
      foothold::channel(home, is_chosen, x[i]);
      (i < nodes ? graph.nodes : graph.edges) << is_chosen;
    }
    if (shape == Shape::dag) return dag(home, graph);
    if (shape == Shape::connected) return (is_directed ? dconnected : connected)(home, graph);
    const Gecode::IntVar& source = x[nodes + edges()];
    if (shape == Shape::reachable) return (is_directed ? dreachable : reachable)(home, graph, source);
    if (shape == Shape::tree) return (is_directed ? dtree : tree)(home, graph, source);
    is_directed ? dpath(home, graph, source, x[x.size() - 1]) : foothold::path(home, graph, source, x[x.size() - 1]);
  }
};

/// With loops, parallel edges, parts that are fixed, and names that are no nodes.
TinyModel random_graph_model(unsigned seed) {
  Dice dice(seed);
  const int nodes = dice.between(1, 6);
  const int edges = dice.between(0, 8);
  const TinyGraph graph{nodes, dice.tuple(edges, 0, nodes - 1), dice.tuple(edges, 0, nodes - 1)};
  const auto shape = static_cast<Shape>(seed % 5);
  const bool is_directed = dice.one_in(2);
  TinyModel model;
  for (int i = 0; i < nodes + edges; ++i)
    model.domains.push_back(dice.one_in(5) ? Tuple{dice.one_in(3) ? 0 : 1} : Tuple{0, 1});
  for (const Shape needs : {Shape::reachable, Shape::path}) {
    const int first = dice.between(-1, nodes - 1);
    model.domains.push_back(shape < needs || shape == Shape::dag || dice.one_in(3)
                                ? Tuple{std::max(first, 0)}
                                : Tuple{first, first + 1, first + 2});
  }
  std::vector<int> scope(model.domains.size());
  std::iota(scope.begin(), scope.end(), 0);
  model.constraints.push_back(
      {"graph", scope, [=](std::span<const int> x) { return graph.holds(x, shape, is_directed); },
       [=](Gecode::Home home, const Gecode::IntVarArgs& x) { graph.post(home, x, shape, is_directed); }});
  model.weights = dice.tuple(static_cast<int>(scope.size()), -4, 4);
  return model;
}

TEST(Graphs, AgreeWithTheOracle) {
  for (unsigned seed = 0; seed < models_to_try(300); ++seed) {
    const TinyModel model = random_graph_model(seed);
    ASSERT_TRUE((agrees_with_oracle<Twins<Gecode::DFS, Gecode::BAB>>(model, {}))) << "seed " << seed;
    ASSERT_TRUE((agrees_with_oracle<Twins<Learning, LearningBAB>>(model, checked(seed)))) << "seed " << seed;
    ASSERT_TRUE((agrees_with_oracle<Twins<Auto, AutoBAB>>(model, checked(seed)))) << "seed " << seed;
  }
}

TEST(Graphs, RefuseEdgesThatNameNoNode) {
  detail::Scratch space;
  const Gecode::BoolVarArgs two(space, 2, 0, 1);
  EXPECT_THROW(connected(space, {{0, 1}, {1, 2}, two, two}), Gecode::Int::OutOfLimits);
  EXPECT_THROW(dag(space, {{0}, {1, 0}, two, two}), Gecode::Int::ArgumentSizeMismatch);
}

/// The nodes come first among the letters, then the edges, and then the root.
Kernel kernel_of(const TinyGraph& graph, Shape shape, bool is_directed) {
  std::vector<Range> domains(graph.nodes + graph.edges(), {0, 1});
  domains.push_back({0, 0});
  return {domains, [=](Gecode::Home home, const Gecode::IntVarArgs& x) { graph.post(home, x, shape, is_directed); }};
}

/// The ring a b c d, with the edges e f g h.
const TinyGraph square{4, {0, 1, 2, 3}, {1, 2, 3, 0}};

TEST(Graphs, LeaveOutWhatIsCutOff) {
  Kernel k = kernel_of(square, Shape::connected, false);
  ASSERT_TRUE(k.assume("a>=1 b<=0 d<=0"));
  EXPECT_EQ(k.why("c<=0"), "a>=1 b<=0 d<=0");
}

TEST(Graphs, ChooseArticulationPointsAndBridges) {
  Kernel k = kernel_of(square, Shape::connected, false);
  ASSERT_TRUE(k.assume("a>=1 c>=1 b<=0"));
  EXPECT_TRUE(k.holds("g>=1 h>=1"));
  EXPECT_EQ(k.why("d>=1"), "a>=1 c>=1 b<=0");
}

TEST(Graphs, LeaveOutACycleThatTheRootCannotEnter) {
  // a → b ⇄ c → a
  Kernel k = kernel_of({3, {0, 1, 2, 2}, {1, 2, 1, 0}}, Shape::reachable, true);
  ASSERT_TRUE(k.assume("d<=0"));
  EXPECT_EQ(k.why("c<=0"), "d<=0");
}

TEST(Graphs, LeaveOutTheEdgeThatWouldCloseACycle) {
  // A triangle, and a node with two more edges to it.
  const TinyGraph graph{4, {0, 1, 2, 3, 3}, {1, 2, 0, 0, 1}};
  for (const Shape shape : {Shape::tree, Shape::dag}) {
    Kernel k = kernel_of(graph, shape, false);
    ASSERT_TRUE(k.assume("e>=1 f>=1"));
    EXPECT_EQ(k.why("g<=0"), "e>=1 f>=1");
  }
}

}  // namespace
}  // namespace foothold::test

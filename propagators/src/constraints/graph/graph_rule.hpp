#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "record/builtin_rule.hpp"

namespace foothold::detail {

/// A graph whose parts are chosen by the Booleans of a scope. Their positions are the nodes, then the edges, and then
/// any roots, one for each node.
class ChoiceGraph {
 public:
  struct Arc {
    int edge;  ///< Its position.
    int head;
  };
  /// Along the edges, against them, or either way.
  enum class Way : std::uint8_t { forwards, backwards, both };

  ChoiceGraph(int nodes, const Gecode::IntArgs& from, const Gecode::IntArgs& to);

  [[nodiscard]] int nodes() const { return nodes_; }
  [[nodiscard]] int edges() const { return edges_; }
  [[nodiscard]] int root_at(int node) const { return nodes_ + edges_ + node; }
  [[nodiscard]] std::span<const Arc> arcs(int node, Way way) const {
    const std::span<const Arc> all = arcs_[node];
    return way == Way::both ? all : way == Way::forwards ? all.first(leaving_[node]) : all.subspan(leaving_[node]);
  }

 private:
  int nodes_;
  int edges_;
  std::vector<std::vector<Arc>> arcs_;  ///< By node: those that leave it, and then those that enter it, reversed.
  std::vector<int> leaving_;
};

enum class Choice : std::uint8_t { left_out, chosen, open };

/// A constraint on a graph. It is written once, as what follows from a partial choice and why. Gecode's propagator, the
/// explained one and the violation all come from that.
class GraphRule : public BuiltinRule, public std::enable_shared_from_this<GraphRule> {
 public:
  /// Is told that `position` must have `value`, which it has not yet, because of the choices at some other positions.
  /// Returns whether to go on.
  using Conclude = std::function<bool(int position, bool value, std::span<const int> because)>;

  GraphRule(RuleKind kind, std::shared_ptr<const ChoiceGraph> graph) : BuiltinRule(kind), graph_(std::move(graph)) {}

  [[nodiscard]] const ChoiceGraph& graph() const { return *graph_; }
  /// On a full assignment, it concludes something just if that breaks the constraint. False if it was told to stop.
  [[nodiscard]] virtual bool infer(std::span<const Choice> choices, const Conclude& conclude) const = 0;

  [[nodiscard]] Cost violation(std::span<const int> values) const final;
  void post(Gecode::Home home, const Gecode::IntVarArgs& x) const final;
  bool teach(Store& store, std::span<const Var> scope) const final;

 private:
  std::shared_ptr<const ChoiceGraph> graph_;
};

/// Some chosen node reaches all others, by chosen edges and nodes. If the scope has roots, one of those does.
std::shared_ptr<const Rule> reachability_rule(std::shared_ptr<const ChoiceGraph> graph, bool is_directed);
/// The chosen edges have no cycle. The nodes do not count.
std::shared_ptr<const Rule> acyclicity_rule(std::shared_ptr<const ChoiceGraph> graph, bool is_directed);

}  // namespace foothold::detail

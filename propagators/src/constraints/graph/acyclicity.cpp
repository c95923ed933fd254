// An edge that would close a path of chosen edges is left out, and that path is the reason.
#include <algorithm>

#include "constraints/graph/graph_rule.hpp"

namespace foothold::detail {
namespace {

/// The shortest paths of chosen edges from one node.
class ChosenPaths {
 public:
  ChosenPaths(const ChoiceGraph& graph, std::span<const Choice> choices)
      : graph_(graph), choices_(choices), steps_(graph.nodes()) {}

  void search(int start, ChoiceGraph::Way way) {
    for (const int node : reached_) steps_[node] = {};
    reached_ = {start};
    steps_[start] = {none, start, 0};
    for (std::size_t next = 0; next < reached_.size(); ++next) {
      const int node = reached_[next];
      for (const ChoiceGraph::Arc arc : graph_.arcs(node, way)) {
        if (choices_[arc.edge] != Choice::chosen || has(arc.head)) continue;
        steps_[arc.head] = {arc.edge, node, steps_[node].depth + 1};
        reached_.push_back(arc.head);
      }
    }
  }

  [[nodiscard]] const std::vector<int>& reached() const { return reached_; }
  [[nodiscard]] bool has(int node) const { return steps_[node].depth != none; }
  [[nodiscard]] bool enters_by(int node, int edge) const { return steps_[node].edge == edge; }
  /// The edges of the search's tree between two of its nodes.
  std::span<const int> between(int one, int other) {
    path_.clear();
    while (one != other) {
      int& deeper = steps_[one].depth > steps_[other].depth ? one : other;
      path_.push_back(steps_[deeper].edge);
      deeper = steps_[deeper].parent;
    }
    return path_;
  }

 private:
  static constexpr int none = -1;
  struct Step {
    int edge = none, parent = none, depth = none;
  };

  const ChoiceGraph& graph_;
  std::span<const Choice> choices_;
  std::vector<Step> steps_;
  std::vector<int> reached_;
  std::vector<int> path_;
};

class AcyclicityRule final : public GraphRule {
 public:
  AcyclicityRule(std::shared_ptr<const ChoiceGraph> graph, bool is_directed)
      : GraphRule(RuleKind::acyclicity, std::move(graph)), is_directed_(is_directed) {}

  [[nodiscard]] bool infer(std::span<const Choice> choices, const Conclude& conclude) const override {
    return is_directed_ ? infer_directed(choices, conclude) : infer_undirected(choices, conclude);
  }

 private:
  [[nodiscard]] bool infer_directed(std::span<const Choice> choices, const Conclude& conclude) const {
    const auto is_possible = [choices](ChoiceGraph::Arc arc) { return choices[arc.edge] != Choice::left_out; };
    ChosenPaths paths(graph(), choices);
    for (int node = 0; node < graph().nodes(); ++node) {
      const std::span<const ChoiceGraph::Arc> entering = graph().arcs(node, ChoiceGraph::Way::backwards);
      if (std::ranges::none_of(entering, is_possible)) continue;
      paths.search(node, ChoiceGraph::Way::forwards);
      for (const ChoiceGraph::Arc arc : entering) {
        if (is_possible(arc) && paths.has(arc.head) && !conclude(arc.edge, false, paths.between(node, arc.head)))
          return false;
      }
    }
    return true;
  }

  /// One search serves a whole component.
  [[nodiscard]] bool infer_undirected(std::span<const Choice> choices, const Conclude& conclude) const {
    ChosenPaths paths(graph(), choices);
    std::vector<bool> is_done(graph().nodes());
    for (int start = 0; start < graph().nodes(); ++start) {
      if (is_done[start]) continue;
      paths.search(start, ChoiceGraph::Way::both);
      for (const int node : paths.reached()) {
        is_done[node] = true;
        for (const auto [edge, head] : graph().arcs(node, ChoiceGraph::Way::forwards)) {
          const bool closes = paths.has(head) && !paths.enters_by(head, edge) && !paths.enters_by(node, edge);
          if (closes && choices[edge] != Choice::left_out && !conclude(edge, false, paths.between(node, head)))
            return false;
        }
      }
    }
    return true;
  }

  bool is_directed_;
};

}  // namespace

std::shared_ptr<const Rule> acyclicity_rule(std::shared_ptr<const ChoiceGraph> graph, bool is_directed) {
  return std::make_shared<AcyclicityRule>(std::move(graph), is_directed);
}

}  // namespace foothold::detail

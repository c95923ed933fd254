// What a search from a chosen node cannot reach is left out, and the reason is the cut at which the search ends. What
// alone joins two chosen nodes is chosen: those are articulation points and bridges, found by depth-first search and
// low points.
#include <algorithm>
#include <optional>

#include "constraints/graph/graph_rule.hpp"

namespace foothold::detail {
namespace {

class Reachability {
 public:
  Reachability(const ChoiceGraph& graph, std::span<const Choice> choices, const GraphRule::Conclude& conclude)
      : graph_(graph), choices_(choices), conclude_(conclude), ranks_(graph.nodes()), is_cause_(choices.size()) {}

  /// What holds whichever way the edges lead.
  bool infer_undirected() {
    const auto start = static_cast<int>(std::ranges::find(choices_, Choice::chosen) - choices_.begin());
    if (start >= graph_.nodes()) return true;
    const std::vector<Separator> separators = search_depth_first(start);
    add_cause(start);
    add_cut(reached_, ChoiceGraph::Way::both, [this](int node) { return ranks_[node] != unreached; });
    return leave_out_unreached() &&
           std::ranges::all_of(separators, [&](const Separator& each) { return choose(each, start); });
  }

  /// The root is among the nodes that reach a chosen one, so every chosen node is reached from those.
  bool infer_directed() {
    const bool has_roots = std::ssize(choices_) > graph_.root_at(0);
    const std::optional<int> target = has_roots && is_root_known() ? std::nullopt : least_reached_node();
    if (!target && !has_roots) return true;
    clear_causes();
    std::vector<int> sources;
    if (target) {
      add_cause(*target);
      spread({*target}, ChoiceGraph::Way::backwards);
      sources = reached_;
    } else {
      for (int node = 0; node < graph_.nodes(); ++node) sources.push_back(node);
    }
    std::vector<int> starts;
    std::ranges::copy_if(sources, std::back_inserter(starts), [&](int node) {
      return !is_left_out(node) && !(has_roots && is_left_out(graph_.root_at(node)));
    });
    spread(starts, ChoiceGraph::Way::forwards);
    for (const int node : sources) {
      if (ranks_[node] == unreached) add_cause(is_left_out(node) ? node : graph_.root_at(node));
    }
    return leave_out_unreached();
  }

 private:
  static constexpr int unreached = -1;

  /// A node or an edge that is the only way into a subtree of the depth-first search, which has a chosen node.
  struct Separator {
    int position;
    int first, end;  ///< The ranks of the subtree.
    int chosen;
  };

  [[nodiscard]] bool is_left_out(int position) const { return choices_[position] == Choice::left_out; }
  [[nodiscard]] bool is_passable(ChoiceGraph::Arc arc) const {
    return !is_left_out(arc.edge) && !is_left_out(arc.head);
  }
  [[nodiscard]] bool is_root_known() const {
    return std::ranges::count(choices_.subspan(graph_.root_at(0)), Choice::left_out) >= graph_.nodes() - 1;
  }

  void begin_search() {
    std::ranges::fill(ranks_, unreached);
    reached_.clear();
  }
  void reach(int node) {
    ranks_[node] = static_cast<int>(reached_.size());
    reached_.push_back(node);
  }
  void search_breadth_first(std::size_t next, ChoiceGraph::Way way) {
    for (; next < reached_.size(); ++next) {
      for (const ChoiceGraph::Arc arc : graph_.arcs(reached_[next], way)) {
        if (ranks_[arc.head] == unreached && is_passable(arc)) reach(arc.head);
      }
    }
  }
  /// Reaches all that `starts` do, and adds the cut around that to the causes.
  void spread(const std::vector<int>& starts, ChoiceGraph::Way way) {
    begin_search();
    for (const int node : starts) reach(node);
    search_breadth_first(0, way);
    add_cut(reached_, way, [this](int node) { return ranks_[node] != unreached; });
  }

  /// A chosen node that no other reaches unless it reaches that one too. If any chosen node reaches all, this one does.
  std::optional<int> least_reached_node() {
    begin_search();
    std::optional<int> last;
    for (int node = 0; node < graph_.nodes(); ++node) {
      if (choices_[node] != Choice::chosen || ranks_[node] != unreached) continue;
      reach(node);
      search_breadth_first(reached_.size() - 1, ChoiceGraph::Way::forwards);
      last = node;
    }
    return last;
  }

  std::vector<Separator> search_depth_first(int start) {
    struct Visit {
      int node, entered_by;
      int low;     ///< The least rank that its subtree has another edge to.
      int chosen;  ///< A chosen node in its subtree, or `unreached`.
      std::size_t next = 0;
    };
    std::vector<Separator> separators;
    begin_search();
    reach(start);
    for (std::vector<Visit> path{{start, -1, 0, start}};;) {
      Visit& own = path.back();
      if (const auto arcs = graph_.arcs(own.node, ChoiceGraph::Way::both); own.next < arcs.size()) {
        const ChoiceGraph::Arc arc = arcs[own.next++];
        if (arc.edge == own.entered_by || !is_passable(arc)) continue;
        if (ranks_[arc.head] != unreached) {
          own.low = std::min(own.low, ranks_[arc.head]);
        } else {
          reach(arc.head);
          path.push_back(
              {arc.head, arc.edge, ranks_[arc.head], choices_[arc.head] == Choice::chosen ? arc.head : unreached});
        }
        continue;
      }
      const Visit child = own;
      path.pop_back();
      if (path.empty()) return separators;
      Visit& parent = path.back();
      parent.low = std::min(parent.low, child.low);
      if (child.chosen == unreached) continue;
      if (parent.chosen == unreached) parent.chosen = child.chosen;
      const auto add_if_open = [&](int position) {
        if (choices_[position] == Choice::open)
          separators.push_back({position, ranks_[child.node], static_cast<int>(reached_.size()), child.chosen});
      };
      if (child.low >= ranks_[parent.node]) add_if_open(parent.node);
      if (child.low > ranks_[parent.node]) add_if_open(child.entered_by);
    }
  }

  void clear_causes() {
    for (const int position : because_) is_cause_[position] = false;
    because_.clear();
  }
  void add_cause(int position) {
    if (!is_cause_[position]) because_.push_back(position);
    is_cause_[position] = true;
  }
  /// What closes the arcs that leave `nodes`, but for those to a head that `is_allowed`. A node closes many at once.
  template <class IsAllowed>
  void add_cut(std::span<const int> nodes, ChoiceGraph::Way way, IsAllowed is_allowed) {
    for (const int node : nodes) {
      for (const ChoiceGraph::Arc arc : graph_.arcs(node, way)) {
        if (!is_passable(arc) && !is_allowed(arc.head)) add_cause(is_left_out(arc.head) ? arc.head : arc.edge);
      }
    }
  }

  [[nodiscard]] bool leave_out_unreached() const {
    // A conflict comes first, since it makes the rest needless.
    for (const Choice choice : {Choice::chosen, Choice::open}) {
      for (int node = 0; node < graph_.nodes(); ++node) {
        if (choices_[node] == choice && ranks_[node] == unreached && !conclude_(node, false, because_)) return false;
      }
    }
    return true;
  }

  bool choose(const Separator& separator, int start) {
    clear_causes();
    add_cause(start);
    add_cause(separator.chosen);
    add_cut(std::span(reached_).subspan(separator.first, separator.end - separator.first), ChoiceGraph::Way::both,
            [&](int node) {
              return node == separator.position || (separator.first <= ranks_[node] && ranks_[node] < separator.end);
            });
    return conclude_(separator.position, true, because_);
  }

  const ChoiceGraph& graph_;
  std::span<const Choice> choices_;
  const GraphRule::Conclude& conclude_;
  std::vector<int> reached_;  ///< By the last search, in its order.
  std::vector<int> ranks_;    ///< By node: its place in that.
  std::vector<int> because_;
  std::vector<bool> is_cause_;
};

class ReachabilityRule final : public GraphRule {
 public:
  ReachabilityRule(std::shared_ptr<const ChoiceGraph> graph, bool is_directed)
      : GraphRule(RuleKind::reachability, std::move(graph)), is_directed_(is_directed) {}

  [[nodiscard]] bool infer(std::span<const Choice> choices, const Conclude& conclude) const override {
    Reachability reachability(graph(), choices, conclude);
    return reachability.infer_undirected() && (!is_directed_ || reachability.infer_directed());
  }

 private:
  bool is_directed_;
};

}  // namespace

std::shared_ptr<const Rule> reachability_rule(std::shared_ptr<const ChoiceGraph> graph, bool is_directed) {
  return std::make_shared<ReachabilityRule>(std::move(graph), is_directed);
}

}  // namespace foothold::detail

#include "plans/rows/row_graph.hpp"

#include <algorithm>

#include "plans/rows/key_index.hpp"
#include "plans/rows/steppers.hpp"

namespace foothold::detail::plans::rows {
namespace {

constexpr int dead = -1;

/// Unrolls the product of a row's steppers from left to right, and then merges equivalent nodes from right to left.
class GraphBuilder {
 public:
  GraphBuilder(const Model& model, const Formulas& formulas, const Division& division, const Cells& cells,
               const Division::Share& share, VarMap<int>& values)
      : formulas_(formulas), division_(division), cells_(cells), values_(values), layers_(cells.size()) {
    for (const Cell& cell : cells) {
      for (const Var var : cell.variables) note_price(var);
    }
    for (const Formula* formula : share.formulas) schedule(*formula, make_stepper(model, *formula, division.layers));
    schedule(share.contributions);
    states_.resize(steppers_.size());
    constexpr std::size_t steps_to_make_a_stepper = 400;
    steps = steps_to_make_a_stepper * steppers_.size();
  }

  std::optional<RowGraph> build(std::size_t allowance) {
    for (std::size_t i = 0; i < layers_.size(); ++i) {
      // The states of all open steppers are copied and hashed, also of those that read nothing here.
      const std::size_t carried = open_.size() + layers_[i].open.size();
      const std::size_t steps_per_arc = 25 + std::max(8 * layers_[i].stateful.size(), 2 * carried);
      const std::size_t for_layer = steps_per_arc * nodes_ * cells_[i].choices();
      // The days of a roster are much alike, so a layer that is far too wide shows early that the row will not fit.
      constexpr std::size_t widest_to_usual = 8;
      if (steps + for_layer + for_layer * (layers_.size() - 1 - i) / widest_to_usual > allowance) return std::nullopt;
      steps += for_layer;
      unroll(cells_[i], layers_[i]);
    }
    if (nodes_ == 0) return std::nullopt;
    minimise();
    look_ahead();
    return std::move(graph_);
  }

  std::size_t steps = 0;

 private:
  /// A stepper reads some of its inputs.
  struct Turn {
    int stepper;
    int first;
    int last;
  };
  struct Layer {
    std::vector<Turn> stateless;  ///< These depend on nothing but the choice.
    std::vector<Turn> stateful;
    std::vector<Var> results;  ///< Of the stateful turns.
    std::vector<int> open;     ///< The steppers that have begun and not ended, after this layer.
    std::vector<Var> priced;
    std::vector<Division::Contribution> contributions;
    std::vector<Var> observed;        ///< The results that are priced or contribute.
    std::vector<RowGraph::Arc> arcs;  ///< For each node and choice.
  };

  void note_price(Var var) {
    if (formulas_.prices[var] != 0) observe(var).priced.push_back(var);
  }

  Layer& observe(Var var) {
    Layer& layer = layers_[division_.layers[var]];
    if (std::ranges::count(layer.results, var) > 0) layer.observed.push_back(var);
    return layer;
  }

  void schedule(const Formula& formula, std::unique_ptr<Stepper> stepper) {
    const auto number = static_cast<int>(steppers_.size());
    const std::vector<Var>& inputs = steppers_.emplace_back(std::move(stepper))->inputs;
    const auto size = static_cast<int>(inputs.size());
    int at = Division::no_layer;
    for (int first = 0, last = 0; last <= size; ++last) {
      const int next = last < size ? division_.layers[inputs[last]] : at;
      if (last < size && next <= at) continue;
      if (at != Division::no_layer) {
        add_turn(layers_[at], {number, std::exchange(first, last), last}, formula);
        for (; at < next; ++at) layers_[at].open.push_back(number);
      }
      at = next;
    }
    for (const Var var : formula.outputs) note_price(var);
  }

  static void add_turn(Layer& layer, Turn turn, const Formula& formula, bool is_last) {
    const auto is_result = [&layer](Var var) { return std::ranges::count(layer.results, var) > 0; };
    if (turn.first == 0 && is_last && std::ranges::none_of(formula.inputs, is_result))
      return layer.stateless.push_back(turn);
    layer.stateful.push_back(turn);
    if (is_last) layer.results.insert(layer.results.end(), formula.outputs.begin(), formula.outputs.end());
  }
  void add_turn(Layer& layer, Turn turn, const Formula& formula) {
    add_turn(layer, turn, formula, turn.last == std::ssize(steppers_[turn.stepper]->inputs));
  }

  /// Those of one tally are next to each other.
  void schedule(std::span<const Division::Contribution> contributions) {
    for (std::size_t i = 0; i < contributions.size(); ++i) {
      const auto& [tally, addend] = contributions[i];
      observe(addend.var).contributions.push_back(contributions[i]);
      const bool spreads = i > 0 && contributions[i - 1].tally == tally &&
                           division_.layers[contributions[i - 1].addend.var] != division_.layers[addend.var];
      if (spreads && (graph_.resources.empty() || graph_.resources.back() != tally)) graph_.resources.push_back(tally);
    }
  }

  bool run(std::span<const Turn> turns) {
    return std::ranges::all_of(turns, [this](const Turn& turn) {
      if (turn.first == 0) states_[turn.stepper] = 0;
      return steppers_[turn.stepper]->read(states_[turn.stepper], turn.first, turn.last, values_);
    });
  }

  void unroll(const Cell& cell, Layer& layer) {
    const int choices = cell.choices();
    layer.arcs.assign(nodes_ * choices, {dead, 0});
    index_.reset(layer.arcs.size());
    label_index_.reset(layer.arcs.size());
    std::vector<State> reached;
    std::size_t count = 0;
    for (int choice = 0; choice < choices; ++choice) {
      cell.spell(choice, [this](Var var, int value) { values_[var] = value; });
      if (!run(layer.stateless)) continue;
      for (std::size_t node = 0; node < nodes_; ++node) {
        for (std::size_t k = 0; k < open_.size(); ++k) states_[open_[k]] = frontier_[node * open_.size() + k];
        if (!run(layer.stateful)) continue;
        std::uint64_t key = 0;
        for (const int stepper : layer.open) key = scramble(key + 1 + states_[stepper]);
        const auto [to, is_new] = index_.insert(key);
        layer.arcs[node * choices + choice] = {to, label_for(layer, choice)};
        if (!is_new) continue;
        ++count;
        for (const int stepper : layer.open) reached.push_back(states_[stepper]);
      }
    }
    frontier_ = std::move(reached);
    nodes_ = count;
    open_ = layer.open;
    graph_.first_labels.push_back(static_cast<int>(graph_.labels.size()));
  }

  int label_for(const Layer& layer, int choice) {
    std::uint64_t key = scramble(choice);
    for (const Var var : layer.observed) key = scramble(key + 1 + values_[var]);
    const auto [number, is_new] = label_index_.insert(key);
    if (is_new) add_label(layer, choice);
    return graph_.first_labels.back() + number;
  }

  void add_label(const Layer& layer, int choice) {
    RowGraph::Label& label = graph_.labels.emplace_back(RowGraph::Label{choice, 0});
    for (const Var var : layer.priced) label.cost += formulas_.prices[var] * values_[var];
    const std::size_t first_amount = graph_.amounts.size();
    graph_.amounts.resize(first_amount + graph_.resources.size());
    for (const auto& [tally, addend] : layer.contributions) {
      const auto amount = static_cast<int>(addend.at(values_[addend.var]) / division_.tallies[tally].unit);
      if (amount == 0) continue;
      const auto resource = std::ranges::lower_bound(graph_.resources, tally);
      if (resource != graph_.resources.end() && *resource == tally) {
        graph_.amounts[first_amount + (resource - graph_.resources.begin())] += amount;
      } else if (std::ssize(graph_.uses) > graph_.first_uses.back() && graph_.uses.back().tally == tally) {
        graph_.uses.back().amount += amount;
      } else {
        graph_.uses.push_back({tally, amount});
      }
    }
    graph_.first_uses.push_back(static_cast<int>(graph_.uses.size()));
    steps += 50 + 10 * layer.contributions.size() + graph_.resources.size();
  }

  /// Nodes are first numbered from the sink, in the order in which they are kept.
  void minimise() {
    std::vector<std::vector<RowGraph::Arc>> kept(1);
    std::vector<int> after{0};
    std::vector<RowGraph::Arc> arcs;
    for (std::size_t i = layers_.size(); i-- > 0;) {
      const std::size_t choices = cells_[i].choices();
      std::vector<int> numbers(layers_[i].arcs.size() / choices, dead);
      const auto first = static_cast<int>(kept.size());
      index_.reset(numbers.size());
      for (std::size_t node = 0; node < numbers.size(); ++node) {
        arcs.clear();
        std::uint64_t key = 0;
        for (const auto [to, label] : std::span(layers_[i].arcs).subspan(node * choices, choices)) {
          if (to == dead || after[to] == dead) continue;
          arcs.push_back({after[to], label});
          key = scramble(key + ((std::uint64_t{1} + after[to]) << 32) + label);
        }
        if (arcs.empty()) continue;
        const auto [number, is_new] = index_.insert(key);
        if (is_new) kept.push_back(arcs);
        numbers[node] = first + number;
      }
      after = std::move(numbers);
    }
    for (std::size_t node = kept.size(); node-- > 0;) {
      for (const auto [to, label] : kept[node]) graph_.arcs.push_back({static_cast<int>(kept.size()) - 1 - to, label});
      graph_.first_arcs.push_back(static_cast<int>(graph_.arcs.size()));
    }
  }

  void look_ahead() {
    const std::size_t resources = graph_.resources.size();
    graph_.strides.assign(resources, 1);
    for (std::size_t i = 0; i < graph_.amounts.size(); ++i)
      graph_.strides[i % resources] = std::max(graph_.strides[i % resources], std::abs(graph_.amounts[i]));
    graph_.ahead.assign((graph_.nodes() - 1) * resources, {INT32_MAX, INT32_MIN});
    graph_.ahead.resize(graph_.nodes() * resources, {0, 0});
    for (int node = graph_.nodes() - 2; node >= 0; --node) {
      for (const auto [to, label] : graph_.arcs_from(node)) {
        for (std::size_t k = 0; k < resources; ++k) {
          Range& own = graph_.ahead[node * resources + k];
          const Range next = graph_.ahead[to * resources + k];
          const int amount = graph_.amounts_of(label)[k];
          own = {std::min(own.min, next.min + amount), std::max(own.max, next.max + amount)};
        }
      }
    }
    steps += graph_.arcs.size() * (10 + 2 * resources);
  }

  const Formulas& formulas_;
  const Division& division_;
  const Cells& cells_;
  VarMap<int>& values_;
  std::vector<Layer> layers_;
  std::vector<std::unique_ptr<Stepper>> steppers_;
  std::vector<State> states_;
  RowGraph graph_;
  KeyIndex index_;
  KeyIndex label_index_;

  // The nodes before the layer that is unrolled next: each has a state for each open stepper.
  std::size_t nodes_ = 1;
  std::span<const int> open_;
  std::vector<State> frontier_;
};

}  // namespace

std::optional<RowGraph> RowGraph::build(const Model& model, const Formulas& formulas, const Division& division,
                                        const Cells& cells, const Division::Share& share, VarMap<int>& values,
                                        Ticks allowance, Ticks& ticks) {
  GraphBuilder builder(model, formulas, division, cells, share, values);
  std::optional<RowGraph> graph = builder.build(allowance * steps_per_tick);
  ticks += std::min(allowance, builder.steps / steps_per_tick);
  return graph;
}

void RowGraph::add_up(std::span<const int> path, std::vector<int>& totals) const {
  totals.assign(resources.size(), 0);
  for (const int label : path) {
    for (std::size_t k = 0; k < totals.size(); ++k) totals[k] += amounts_of(label)[k];
  }
}

}  // namespace foothold::detail::plans::rows

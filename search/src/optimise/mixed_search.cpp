#include "optimise/mixed_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <unordered_set>

#include "engine/descent.hpp"
#include "engine/float_descent.hpp"
#include "lp/float_program.hpp"
#include "model/constraint_views.hpp"
#include "model/objective.hpp"
#include "native/float_rows.hpp"
#include "native/propagators.hpp"
#include "record/float_objective.hpp"

namespace foothold::detail {
namespace {

/// With an interval for a coefficient or for the constant, it leaves room as an inequality does.
bool is_equation(const native::FloatRow& row) {
  constexpr double rounding = 1e-12;  // Gecode moves assigned terms into the constant, which widens that a little.
  return row.has_tight_coefficients() && row.max - row.min <= rounding * std::max(1.0, std::abs(row.max));
}

/// Whether the integers determine all floats, one equation after another.
bool floats_are_defined(const native::FloatRows& read, const std::optional<FloatObjective>& objective) {
  std::unordered_set<const void*> defined;
  for (const auto& [real, integer] : read.channels) defined.insert(real.varimp());
  const auto is_free = [&defined](Gecode::Float::FloatView x) {
    return !x.assigned() && !defined.contains(x.varimp());
  };
  const auto term_is_free = [&](const auto& term) { return is_free(term.first); };
  for (std::size_t before = SIZE_MAX; std::exchange(before, defined.size()) != defined.size();) {
    for (const native::FloatRow& row : read.rows) {
      if (is_equation(row) && std::ranges::count_if(row.terms, term_is_free) == 1)
        defined.insert(std::ranges::find_if(row.terms, term_is_free)->first.varimp());
    }
  }
  return std::ranges::none_of(
             read.rows, [&](const native::FloatRow& row) { return std::ranges::any_of(row.terms, term_is_free); }) &&
         !(objective && is_free(objective->var));
}

bool has_only_sums(const Model& model) {
  return std::ranges::all_of(model.constraints(), [](const Constraint& each) {
    return is_plain_sum(each, Gecode::IRT_EQ) || is_plain_sum(each, Gecode::IRT_LQ);
  });
}

/// How far an integer's value in a relaxation is from a whole one. Nothing within the simplex's tolerance.
double fraction_of(const std::pair<Var, double>& integer) {
  const double distance = std::abs(integer.second - std::round(integer.second));
  return distance < 1e-7 ? 0 : distance;
}

/// Dives depth first, each time from the node with the best bound. Once all integers are assigned, Gecode gets the
/// relaxation's point. If that does not settle the node, the model's own branchers search it.
///
/// The objective only steers. What is cut off is what `constrain` has ruled out in the root, and the tolerance.
class MixedSearch final : public Search {
 public:
  explicit MixedSearch(SearchContext context) : context_(std::move(context)) {
    if (has_only_sums(model())) root_program_.emplace(model(), root(), sign_);
  }

  Outcome run() override {
    while (!has_unbounded_solution_) {
      if (context_.clock.should_pause()) return Outcome::paused;
      if (SpacePtr solution = descent_.next()) {
        note_solution(*solution);
        return Outcome(std::move(solution));
      }
      if (descent_.active()) return Outcome::paused;
      if (std::optional<Node> leaf = std::exchange(leaf_, std::nullopt); leaf && leaf_needs_search_)
        dive_.push_back(std::move(*leaf));
      if (dive_.empty() && waiting_.empty()) return Outcome::exhausted;
      expand(next_node());
    }
    return Outcome::gave_up;
  }

  void tighten() override {
    descent_.tighten();
    worst_ = sign_ * objective_range(model(), root())->worst();
    if (model().objective()) {
      worst_ += 0.5;  // Half a step is kept in hand for the rounding of a bound on an integer.
    } else if (const double cost = float_cost(*context_.problem.best()); demands_less_than(root(), cost)) {
      wanted_ = std::min(wanted_, cost - (is_discrete_ ? 0 : tuning_.tolerance_at(cost)));
    }
    if (leaf_ && is_cut_off(leaf_->bound)) descent_.end();
  }

 private:
  using Bound = RefinedProgram::Bound;
  using Assignment = std::vector<std::pair<Var, int>>;

  struct Node {
    std::map<Var, Range> box;
    Bound bound;
    Assignment excepted{};  ///< Another node has the solutions with all these values.
    bool has_tried_point = false;
    bool is_unbounded = false;  ///< Known once all its integers are assigned.
  };

  /// With more nodes waiting, a dive goes on to its end, which takes no further memory.
  static constexpr std::size_t most_waiting = 20'000;

  [[nodiscard]] const Model& model() const { return context_.model(); }
  [[nodiscard]] Gecode::Space& root() const { return context_.root(); }
  [[nodiscard]] Counts& counts() const { return context_.counts(); }

  /// Where the terms of the objective are far larger than their sum, their rounding takes the tolerance's place.
  [[nodiscard]] bool is_cut_off(Bound bound) const {
    return bound.safe > worst_ || bound.safe + 2 * bound.rounding >= wanted_;
  }

  /// If `constrain` asks for no worse and admits the solution itself, the branchers would only find it again.
  void note_solution(const Gecode::Space& solution) {
    has_unbounded_solution_ = leaf_->is_unbounded;
    if (!leaf_needs_search_) return;
    const auto constrained = [&solution](const Gecode::Space& space) {
      SpacePtr copy(space.clone());
      const Unrecorded opaque;
      demand_better(*copy, solution);
      return fails(*copy) ? nullptr : std::move(copy);
    };
    const auto worst_in = [this](const Gecode::Space& space) {
      return sign_ * objective_range(model(), space)->worst();
    };
    if (!constrained(solution)) return;
    const SpacePtr rest = constrained(root());
    leaf_needs_search_ = rest && worst_in(*rest) > worst_in(solution);
  }

  /// A dive has time to reach a leaf and to look around there. One that goes on may count through a wide domain.
  Node next_node() {
    const std::size_t integers = model().declared().size() + model().auxiliary().size();
    if (dive_.empty() || (++dive_length_ > 2 * integers && waiting_.size() < most_waiting)) {
      // Of equal bounds, the node that came last is taken first.
      for (Node& node : dive_) waiting_.emplace(-node.bound.safe, std::move(node));
      dive_.clear();
      dive_.push_back(std::move(waiting_.extract(std::prev(waiting_.end())).mapped()));
      dive_length_ = 0;
    }
    double bound = std::min(worst_, wanted_);
    if (!waiting_.empty()) bound = std::min(bound, waiting_.rbegin()->second.bound.safe);
    for (const Node& node : dive_) bound = std::min(bound, node.bound.safe);
    if (bound > -RefinedProgram::no_bound) context_.problem.progress().note_bound(sign_ * bound);
    Node node = std::move(dive_.back());
    dive_.pop_back();
    return node;
  }

  void expand(Node node) {
    if (is_cut_off(node.bound)) return;
    if (!node.excepted.empty()) return branch_around(std::move(node));
    ++counts().node;
    SpacePtr space = context_.problem.clone(root());
    Variables variables(model(), *space);
    for (const auto& [var, range] : node.box) {
      variables.tell(var, Gecode::IRT_GQ, range.min);
      variables.tell(var, Gecode::IRT_LQ, range.max);
    }
    if (!space->failed() && !node.has_tried_point && root_program_ && settle_by_root_program(node, variables)) return;
    if (context_.problem.fails(*space)) return void(++counts().fail);
    if (node.has_tried_point) return search_with_branchers(std::move(node), std::move(space));

    FloatProgram program(model(), *space, sign_);
    program.solve();
    const std::vector<std::pair<Var, double>> open = open_integers(program, variables);
    if (open.empty()) program.refine();
    if (is_refuted_by(program, node)) return;
    if (!open.empty()) return branch(std::move(node), open, variables);

    node.has_tried_point = true;
    node.is_unbounded = program.is_unbounded();
    if (program.point().empty()) return search_with_branchers(std::move(node), std::move(space));
    program.fix_floats();
    leaf_ = std::move(node);
    leaf_needs_search_ = true;
    descent_.begin(std::move(space));
  }

  /// Cuts the node off or branches on it, if it can. That spares a new program, and Gecode's propagation, which for an
  /// equation on floats takes quadratic time.
  bool settle_by_root_program(Node& node, const Variables& variables) {
    if (root_program_->is_unbounded()) return false;
    root_program_->take_bounds(variables);
    root_program_->solve();
    if (is_refuted_by(*root_program_, node)) return true;
    const std::vector<std::pair<Var, double>> integers = root_program_->integers();
    if (std::ranges::none_of(integers, fraction_of)) return false;
    branch(std::move(node), integers, variables);
    return true;
  }

  /// Raises the node's bound to that of a program that was just solved.
  bool is_refuted_by(FloatProgram& program, Node& node) {
    counts().ticks += program.take_work();
    if (program.bound().safe > node.bound.safe) node.bound = program.bound();
    if (!is_cut_off(node.bound)) return false;
    ++counts().fail;
    return true;
  }

  void search_with_branchers(Node node, SpacePtr space) {
    if (!model().objective()) {
      bound_float_cost(*space, Gecode::FRT_GQ, node.bound.safe);
      bound_float_cost(*space, Gecode::FRT_LQ, wanted_);
    }
    leaf_ = std::move(node);
    leaf_needs_search_ = false;
    descent_.begin(std::move(space));
  }

  /// Those of the relaxation, or else one other, with the values to head for.
  [[nodiscard]] std::vector<std::pair<Var, double>> open_integers(const FloatProgram& program,
                                                                  const Variables& variables) const {
    const auto is_open = [&variables](Var var) { return variables.bounds(var).min < variables.bounds(var).max; };
    std::vector<std::pair<Var, double>> open = program.integers();
    std::erase_if(open, [&](const auto& each) { return !is_open(each.first); });
    for (const std::vector<Var>* others : {&model().declared(), &model().auxiliary()}) {
      const auto var = std::ranges::find_if(*others, is_open);
      if (open.empty() && var != others->end()) open.emplace_back(*var, variables.bounds(*var).min);
    }
    return open;
  }

  /// On the most fractional integer, first to the side with the nearest whole value. If all are whole, to all at once.
  void branch(Node node, const std::vector<std::pair<Var, double>>& open, const Variables& variables) {
    const auto widest = std::ranges::max_element(open, {}, fraction_of);
    if (fraction_of(*widest) == 0) {
      Node whole = node;
      for (const auto& [var, value] : open) {
        const auto nearest = static_cast<int>(std::lround(value));
        node.box[var] = variables.bounds(var);
        node.excepted.emplace_back(var, nearest);
        whole.box[var] = {nearest, nearest};
      }
      dive_.push_back(std::move(node));
      return dive_.push_back(std::move(whole));
    }
    const auto [var, value] = *widest;
    const auto below = static_cast<int>(std::floor(value));
    std::array sides{Range{below + 1, variables.bounds(var).max}, Range{variables.bounds(var).min, below}};
    if (value - below >= 0.5) std::swap(sides[0], sides[1]);
    for (const Range side : sides) push_within(node, var, side);
  }

  /// Most such nodes are cut off before it comes to this, by the solution that they except.
  void branch_around(Node node) {
    Assignment rest = std::exchange(node.excepted, {});
    const auto [var, value] = rest.back();
    rest.pop_back();
    if (!rest.empty()) {
      push_within(node, var, {value, value});
      dive_.back().excepted = std::move(rest);
    }
    const Range range = node.box.at(var);
    if (value < range.max) push_within(node, var, {value + 1, range.max});
    if (value > range.min) push_within(node, var, {range.min, value - 1});
  }

  void push_within(const Node& parent, Var var, Range range) { dive_.emplace_back(parent).box[var] = range; }

  SearchContext context_;
  Descent descent_{context_};
  FloatParameters tuning_{context_.options.parameters};
  /// Times this, the objective is to be minimised. All bounds are on that.
  double sign_ = objective_range(model(), root())->minimize ? 1 : -1;
  double worst_ = Simplex::infinity;   ///< What `constrain` still admits.
  double wanted_ = Simplex::infinity;  ///< What beats the best solution by the tolerance.
  /// An objective that takes few values needs no tolerance.
  bool is_discrete_ = floats_are_defined(float_rows_of(root()), float_objective(root()));
  std::optional<FloatProgram> root_program_;  ///< Only where the integers have nothing but sums.
  std::vector<Node> dive_ = std::vector<Node>(1);
  std::size_t dive_length_ = 0;
  std::multimap<double, Node> waiting_;  ///< The best bound comes last.
  std::optional<Node> leaf_;             ///< The node of the descent.
  bool leaf_needs_search_ = false;       ///< The descent covers only its point.
  bool has_unbounded_solution_ = false;
};

}  // namespace

FloatRole role_of_floats(const Problem& problem) {
  if (!problem.optimises() || !problem.policy().may_solve_floats) return FloatRole::other;
  native::FloatRows read;
  for (Gecode::Propagators each(problem.root(), Gecode::PropagatorGroup::all); each(); ++each) {
    const Gecode::Propagator& propagator = each.propagator();
    const bool is_known = native::read_float_propagator(propagator, read) ||
                          native::reader_for(propagator) != nullptr || native::only_observes(propagator);
    if (!is_known && !std::string_view(typeid(propagator).name()).starts_with("N8foothold6detail"))
      return FloatRole::other;
  }
  const std::optional<FloatObjective> objective = float_objective(problem.root());
  const bool are_defined = floats_are_defined(read, objective);
  if (are_defined && (!objective || read.rows.empty())) return FloatRole::other;
  if (!(objective || problem.model().objective()) || !Simplex::is_available(Simplex::Need::essential))
    return FloatRole::other;
  return !are_defined || has_only_sums(problem.model()) ? FloatRole::central : FloatRole::prices;
}

std::unique_ptr<Search> mixed_search(const SearchContext& context) { return make_search<MixedSearch>(context); }

}  // namespace foothold::detail

#include "optimise/lp_search.hpp"

#include <algorithm>
#include <cmath>

namespace foothold::detail {

std::optional<Question> LpSearch::next() {
  return begin_question() ? std::optional(Question{.guide = this}) : std::nullopt;
}

Stage* LpSearch::guide_under_assumptions() {
  top_level_ = 1;
  root_cost_.reset();
  stalled_rounds_ = 0;
  last_branch_.reset();
  return begin_question() ? this : nullptr;
}

bool LpSearch::begin_question() {
  if (!Simplex::is_available()) return false;
  if (std::vector<IntegerRow> rows = relax(store_, model_.statements(), relaxed_, Rows::all); !rows.empty()) {
    if (relaxation_ == nullptr) relaxation_ = &store_.add_propagator<Relaxation>(cost_);
    relaxation_->add_rows(store_, std::move(rows));
    pseudocosts_.resize(2 * store_.variables());
  }
  runs_at_node_ = 0;
  is_solving_ = false;
  return relaxation_ != nullptr;
}

double LpSearch::promise() const {
  // Branching seldom closes a wider gap, as a share of the objective, within a run.
  constexpr double trusted_gap = 0.06;
  if (!root_cost_) return 0;
  const double best = store_.root_max(cost_) + 1.0;
  const double gap = (best - *root_cost_) / std::max(1.0, std::abs(best));
  // A relaxation that says less than the bound which is known by other means has nothing to add.
  const bool leads = best - *root_cost_ <= 2 * (best - store_.root_min(cost_));
  return leads ? 1 / (1 + std::pow(gap / trusted_gap, 2)) : 0;
}

bool LpSearch::step(SearchControl& search) {
  constexpr int runs_below_root = 2;
  // A degenerate program may take many rounds of new rows before its bound moves.
  constexpr int most_stalled_rounds = 40;
  if (std::exchange(is_solving_, false)) note_solution(search);
  if (std::exchange(node_conflicts_, search.conflicts()) != search.conflicts()) runs_at_node_ = 0;
  const bool is_at_root = store_.level() == top_level_;
  if (is_at_root) top_ceiling_ = store_.max(cost_);
  const bool may_run = runs_at_node_ < runs_below_root ||
                       (is_at_root && relaxation_->has_unsolved_rows() && stalled_rounds_ < most_stalled_rounds);
  store_.count_work(relaxation_->variables().size() / (glances_per_tick / 2));
  if (may_run && (relaxation_->is_stale(store_) || (is_at_root && runs_at_node_ == 0))) {
    ++runs_at_node_;
    is_solving_ = true;
    store_.wake(*relaxation_);
    return true;
  }
  runs_at_node_ = 0;
  const std::optional<Literal> decision = branch(search);
  if (decision) search.open_level(*decision);
  return decision.has_value();
}

void LpSearch::note_solution(const SearchControl& search) {
  const std::optional<Branch> last = std::exchange(last_branch_, std::nullopt);
  const bool has_failed = last && last->conflicts != search.conflicts();
  if (relaxation_->values().empty() && !has_failed) return;
  if (store_.level() == top_level_ && !relaxation_->values().empty()) {
    constexpr double least_gain = 1e-6;
    stalled_rounds_ = root_cost_ && relaxation_->cost() < *root_cost_ + least_gain ? stalled_rounds_ + 1 : 0;
    root_cost_ = relaxation_->cost();
  }
  if (!last) return;
  const double gain =
      std::max(0.0, (has_failed ? top_ceiling_ + 1.0 : relaxation_->cost()) - last->cost) / last->distance;
  for (Pseudocost* each : {&pseudocosts_[last->x], &all_}) {
    each->total += gain;
    ++each->count;
  }
}

/// What raising `x` by 1 is likely to add to the bound.
double LpSearch::estimate(SignedVar x) const {
  constexpr double least = 1e-6;
  const Pseudocost& known = pseudocosts_[x].count > 0 ? pseudocosts_[x] : all_;
  return known.count > 0 ? least + known.total / known.count : 1;
}

/// Where no variable is fractional, it leads one to its value.
std::optional<Literal> LpSearch::branch(const SearchControl& search) {
  constexpr double integral = 1e-5;
  const std::vector<double>& values = relaxation_->values();
  std::optional<Literal> decision;
  double best_score = -1;
  for (std::size_t column = 1; column < values.size(); ++column) {
    const Var var = relaxation_->variables()[column];
    if (store_.fixed(var)) continue;
    const double value = std::clamp<double>(values[column], store_.min(var), store_.max(var));
    const double fraction = value - std::floor(value);
    if (std::min(fraction, 1 - fraction) < integral) {
      const std::int64_t whole = std::llround(value);
      const bool is_raised = whole > store_.min(var);
      if (best_score < 0 && (!decision || is_raised)) decision = is_raised ? at_least(var, whole) : at_most(var, whole);
      continue;
    }
    const double score = fraction * estimate(-SignedVar(var)) * (1 - fraction) * estimate(var);
    if (score <= best_score) continue;
    best_score = score;
    const bool goes_up = fraction >= 0.5;
    decision = goes_up ? at_least(var, std::llround(value)) : at_most(var, std::llround(value));
    last_branch_ = {decision->x, goes_up ? 1 - fraction : fraction, relaxation_->cost(), search.conflicts()};
  }
  return decision;
}

}  // namespace foothold::detail

#include "lp/relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "constraints/arithmetic/sums.hpp"

namespace foothold::detail {
namespace {

constexpr int no_column = -1;
constexpr double primal_tolerance = 1e-6;

/// At most `scale`, and such that it makes `multiplier` a whole number with many divisors. Multipliers are often small
/// fractions of each other. They then stay exact, so that a variable of huge range cancels as it should.
double round_scale(double scale, double multiplier) {
  constexpr double many_divisors = 5040;
  const double multiple = std::floor(scale * multiplier / many_divisors);
  return multiple >= 1 ? multiple * many_divisors / multiplier : scale;
}

}  // namespace

// The objective is held only by the rows and by its first bound, so that the duals always speak of it.
Relaxation::Relaxation(Store& store, SignedVar cost)
    : ExplainedPropagator(Priority::costly),
      tuning_(store.parameters<LpParameters>()),
      cost_(cost),
      variables_{cost.var()},
      columns_(store.variables(), no_column) {
  const double least = store.min(cost) - 1.0;
  columns_[cost.var()] = cost.negated() ? simplex_.add_column(-Simplex::infinity, -least, -1)
                                        : simplex_.add_column(least, Simplex::infinity, 1);
}

void Relaxation::add_rows(const Store& store, std::vector<IntegerRow> rows) {
  std::ranges::move(rows, std::back_inserter(rows_));
  is_active_.resize(rows_.size());
  columns_.resize(store.variables(), no_column);
  has_unsolved_rows_ = true;
}

int Relaxation::column_of(const Store& store, Var var) {
  if (columns_[var] == no_column) {
    columns_[var] = simplex_.add_column(store.min(var), store.max(var), 0);
    variables_.push_back(var);
  }
  return columns_[var];
}

bool Relaxation::is_stale(const Store& store) const {
  if (values_.empty() || has_unsolved_rows_ || cost() > store.max(cost_)) return true;
  for (std::size_t column = 1; column < values_.size(); ++column) {
    const Var var = variables_[column];
    if (values_[column] < store.min(var) - primal_tolerance || values_[column] > store.max(var) + primal_tolerance)
      return true;
  }
  return false;
}

bool Relaxation::propagate(Store& store) {
  derived_.resize(live_derived_);
  tags_.resize(live_tags_);
  has_unsolved_rows_ = false;
  if (active_.empty()) {
    values_ = {static_cast<double>(cost_.negated() ? 1 - store.min(cost_) : store.min(cost_) - 1)};
    add_violated_rows(store);
    return true;
  }
  for (int column = 1; column < simplex_.columns(); ++column)
    simplex_.set_bounds(column, store.min(variables_[column]), store.max(variables_[column]));
  const Simplex::Status status = simplex_.solve(tuning_.iterations);

  // CLP sets itself up and factorises at each call.
  constexpr Ticks call_ticks = 700;
  constexpr Ticks set_up_iterations = 24;
  const Ticks iteration =
      (active_.size() + variables_.size() + active_entries_ / glances_per_tick) / glances_per_tick + 4;
  const Ticks work = call_ticks + iteration * (set_up_iterations + simplex_.iterations());
  store.count_work(work);
  scan_credit_ += static_cast<std::int64_t>(work);

  values_.clear();
  if (status == Simplex::Status::infeasible) {
    const std::vector<double> ray = simplex_.ray();
    return enforce(store, combine(ray, 1)) && enforce(store, combine(ray, -1));
  }
  if (!enforce(store, combine(simplex_.duals(), -1))) return false;
  has_unsolved_rows_ = status != Simplex::Status::optimal && simplex_.iterations() >= tuning_.iterations;
  if (status != Simplex::Status::optimal) return true;
  values_.assign(simplex_.values().begin(), simplex_.values().end());
  remove_idle_rows();
  if (store.level() == 0 || scan_credit_ > 0) add_violated_rows(store);
  return true;
}

/// The deepest first. A variable that the simplex lacks is at its lower bound, as it would be there.
void Relaxation::add_violated_rows(Store& store) {
  std::vector<std::pair<double, int>> violated;
  std::uint64_t entries = 0;
  for (int i = 0; i < std::ssize(rows_); ++i) {
    if (is_active_[i]) continue;
    const IntegerRow& row = rows_[i];
    auto excess = static_cast<double>(-row.limit);
    for (const auto& [var, coefficient] : row.terms) {
      const bool has_value = columns_[var] != no_column && columns_[var] < std::ssize(values_);
      excess += static_cast<double>(coefficient) * (has_value ? values_[columns_[var]] : store.min(var));
    }
    entries += row.terms.size();
    if (row.is_equation) excess = std::abs(excess);
    if (excess > primal_tolerance * row.norm) violated.emplace_back(-excess / row.norm, i);
  }
  store.count_work(entries / glances_per_tick);
  scan_credit_ = std::min<std::int64_t>(scan_credit_, 0) - static_cast<std::int64_t>(entries / glances_per_tick);

  std::ranges::sort(violated);
  constexpr double row_growth = 0.25;  // so that a large program needs few rounds
  const auto most = static_cast<std::size_t>(tuning_.rows_per_round + row_growth * static_cast<double>(active_.size()));
  violated.resize(std::min(violated.size(), most));
  std::vector<Simplex::Row> added;
  for (const auto& [depth, i] : violated) {
    const auto limit = static_cast<double>(rows_[i].limit);
    added.push_back({{}, rows_[i].is_equation ? limit : -Simplex::infinity, limit});
    for (const auto& [var, coefficient] : rows_[i].terms)
      added.back().entries.emplace_back(column_of(store, var), static_cast<double>(coefficient));
    active_.push_back({i});
    is_active_[i] = true;
    active_entries_ += rows_[i].terms.size();
  }
  simplex_.add_rows(added);
  has_unsolved_rows_ = !added.empty();
}

/// Only slack rows go, so the basis stays one.
void Relaxation::remove_idle_rows() {
  const std::span<const double> duals = simplex_.duals();
  std::vector<int> idle;
  for (int k = 0; k < std::ssize(active_); ++k) {
    const IntegerRow& row = rows_[active_[k].row];
    active_[k].idle_solves = duals[k] != 0 || row.is_equation ? 0 : active_[k].idle_solves + 1;
    if (active_[k].idle_solves < tuning_.idle_solves) continue;
    active_[k].idle_solves = 0;
    auto slack = static_cast<double>(row.limit);
    for (const auto& [var, coefficient] : row.terms) slack -= static_cast<double>(coefficient) * values_[columns_[var]];
    if (slack <= primal_tolerance * row.norm) continue;
    idle.push_back(k);
    is_active_[active_[k].row] = false;
    active_entries_ -= row.terms.size();
  }
  simplex_.remove_rows(idle);
  std::erase_if(active_, [this](ActiveRow each) { return !is_active_[each.row]; });
}

/// The multipliers are scaled as far as 64 bits allow, and rounded. One with the wrong sign for its row counts as 0.
Relaxation::Derived Relaxation::combine(std::span<const double> multipliers, double sign) {
  constexpr double largest_magnitude = 0x1p59;
  const auto multiplier = [&](std::size_t k) {
    return rows_[active_[k].row].is_equation ? sign * multipliers[k] : std::max(0.0, sign * multipliers[k]);
  };
  double magnitude = 0;
  double largest = 0;
  for (std::size_t k = 0; k < multipliers.size(); ++k) {
    magnitude += std::abs(multiplier(k)) * rows_[active_[k].row].magnitude;
    largest = std::max(largest, std::abs(multiplier(k)));
  }
  const double scale = round_scale(largest_magnitude / magnitude, largest);
  Derived derived{{}, 0};
  if (!std::isfinite(magnitude) || !std::isfinite(scale)) return derived;

  std::vector<std::int64_t> coefficients(variables_.size());
  for (std::size_t k = 0; k < multipliers.size(); ++k) {
    const std::int64_t factor = std::llround(multiplier(k) * scale);
    if (factor == 0) continue;
    const IntegerRow& row = rows_[active_[k].row];
    derived.limit += factor * row.limit;
    for (const auto& [var, coefficient] : row.terms) coefficients[columns_[var]] += factor * coefficient;
  }
  for (std::size_t column = 0; column < coefficients.size(); ++column) {
    const SignedVar x = variables_[column];
    if (coefficients[column] != 0)
      derived.sum.push_back({std::abs(coefficients[column]), coefficients[column] > 0 ? x : -x});
  }
  return derived;
}

bool Relaxation::enforce(Store& store, Derived derived) {
  std::int64_t slack = derived.limit;
  for (const auto [coefficient, x] : derived.sum) slack -= coefficient * store.min(x);
  const auto reason_for = [&](int term) {
    tags_.emplace_back(derived_.size(), term);
    return store.lazily(static_cast<int>(tags_.size()) - 1);
  };
  const std::size_t tags_before = tags_.size();
  if (slack < 0) store.tell(store.never(), reason_for(-1));
  for (int i = 0; slack >= 0 && i < std::ssize(derived.sum); ++i) {
    const auto [coefficient, x] = derived.sum[i];
    const Literal bound = at_most(x, store.min(x) + slack / coefficient);
    if (!store.holds(bound)) store.tell(bound, reason_for(i));
  }
  if (tags_.size() == tags_before) return true;
  derived_.push_back(std::move(derived));
  // What holds at the root needs no reason.
  if (store.level() > 0) {
    store.assign(live_derived_, std::ssize(derived_));
    store.assign(live_tags_, std::ssize(tags_));
  }
  return slack >= 0;
}

void Relaxation::explain(const Store& store, const ExplanationRequest& request, Literals& reason) {
  const auto [number, term] = tags_[request.tag];
  explain_sum(store, derived_[number].sum, derived_[number].limit, term, request, reason);
}

}  // namespace foothold::detail

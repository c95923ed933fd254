#include "lp/rows.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "constraints/arithmetic/sums.hpp"
#include "lp/parameters.hpp"
#include "presolve/cliques.hpp"
#include "presolve/parameters.hpp"

namespace foothold::detail {
namespace {

class RowWriter {
 public:
  explicit RowWriter(Store& store)
      : store_(store), tuning_(store.parameters<LpParameters>()), is_used_(store.variables()) {}

  /// A condition is relaxed by the most that the sum can exceed its limit (big M). False if that cannot be done.
  bool write(const Inequality& inequality) {
    const auto& [condition, sum, limit] = inequality;
    if (!fits(store_, sum, limit)) return true;
    std::int64_t excess = -limit;
    for (const auto [coefficient, x] : sum) excess += coefficient * (coefficient > 0 ? store_.max(x) : store_.min(x));
    if (excess <= 0 || store_.refuted(condition)) return true;
    if (store_.open(condition) && (excess > Gecode::Int::Limits::max || !is_linear(condition))) return false;
    for (const auto [coefficient, x] : sum) add(x, coefficient);
    if (!store_.holds(condition)) add(!condition, -excess);
    finish(limit);
    return true;
  }

  /// One literal may be any bound. The others then excuse its variable from reaching it.
  void write_clause(const Literals& clause) {
    if (std::ranges::any_of(clause, [this](Literal each) { return store_.holds(each); })) return;
    const auto is_linear_literal = [this](Literal each) { return is_linear(each); };
    const auto bound = std::ranges::find_if_not(clause, is_linear_literal);
    if (bound != clause.end() && !std::all_of(bound + 1, clause.end(), is_linear_literal)) return;
    if (clause.size() == 2 && is_boolean(clause[0]) && is_boolean(clause[1]))
      return void(exclusions_.emplace_back(!clause[0], !clause[1]));
    const std::int64_t step = bound == clause.end() ? 1 : std::int64_t{bound->bound} - store_.min(bound->x);
    for (auto each = clause.begin(); each != clause.end(); ++each) each == bound ? add(each->x, -1) : add(*each, -step);
    finish(bound == clause.end() ? -1 : -std::int64_t{bound->bound});
  }

  void write_at_most_one(const Literals& literals) {
    for (const Literal each : literals) add(each, 1);
    finish(1);
  }

  std::vector<IntegerRow> take_rows() {
    for (const Literals& clique : merge_into_cliques(exclusions_, store_.parameters<PresolveParameters>().clique_work))
      write_at_most_one(clique);
    for (int i = 0; i < store_.variables(); ++i) {
      const DirectEncoding* values = store_.encoding(Var{i});
      if (values != nullptr && values->size() <= tuning_.encoded_values) write_encoding(*values);
    }
    store_.count_work(entries_ + exclusions_.size());
    return is_full() ? std::vector<IntegerRow>() : std::move(rows_);
  }

  [[nodiscard]] bool is_full() const { return entries_ > tuning_.most_entries; }

 private:
  [[nodiscard]] bool is_boolean(Literal literal) const {
    return store_.open(literal) && store_.max(literal.x) - 1 == store_.min(literal.x);
  }

  /// The ranks at which a bound on an encoded variable holds, from the first up to the second.
  [[nodiscard]] static std::pair<int, int> ranks_of(const DirectEncoding& values, Literal literal) {
    return literal.x.negated() ? std::pair(0, values.below(1 - std::int64_t{literal.bound}))
                               : std::pair(values.below(literal.bound), values.count());
  }

  /// Whether the truth of `literal` is a short sum.
  [[nodiscard]] bool is_linear(Literal literal) const {
    if (!store_.open(literal) || is_boolean(literal)) return true;
    const DirectEncoding* values = store_.encoding(literal.x.var());
    if (values == nullptr || values->size() > tuning_.encoded_values) return false;
    const auto [first, end] = ranks_of(*values, literal);
    return std::min(end - first, values->count() - (end - first)) <= tuning_.summed_values;
  }

  void add(SignedVar x, std::int64_t coefficient) {
    if (store_.fixed(x)) {
      constant_ += coefficient * store_.min(x);
    } else {
      terms_[x.var()] += x.negated() ? -coefficient : coefficient;
    }
  }

  void add(Literal literal, std::int64_t coefficient) {
    if (!store_.open(literal)) {
      constant_ += store_.holds(literal) ? coefficient : 0;
    } else if (is_boolean(literal)) {
      add(literal.x, coefficient);
      constant_ -= coefficient * store_.min(literal.x);
    } else {
      const DirectEncoding& values = *store_.encoding(literal.x.var());
      const auto [first, end] = ranks_of(values, literal);
      if (2 * (end - first) > values.count()) {
        constant_ += coefficient;
        return add(!literal, -coefficient);
      }
      for (int rank = first; rank < end; ++rank) add(values.is(rank), coefficient);
    }
  }

  void write_encoding(const DirectEncoding& values) {
    if (all_bits(values.bits(), [&](int rank) { return !is_used_[values.is(rank).x.var()]; })) return;
    for (int rank = 0; rank < values.count(); ++rank) add(values.is(rank), 1);
    finish(1, true);
    if (!is_used_[values.var()]) return;
    add(SignedVar(values.var()), -1);
    for (int rank = 0; rank < values.count(); ++rank)
      add(values.is(rank), std::int64_t{values.value(rank)} - values.value(0));
    finish(-std::int64_t{values.value(0)}, true);
  }

  void finish(std::int64_t limit, bool is_equation = false) {
    constexpr double largest_magnitude = 0x1p50;
    IntegerRow row{{}, limit - std::exchange(constant_, 0), is_equation};
    row.magnitude = std::abs(static_cast<double>(row.limit));
    for (const auto& [var, coefficient] : std::exchange(terms_, {})) {
      if (coefficient == 0) continue;
      row.terms.emplace_back(var, coefficient);
      row.magnitude += std::abs(static_cast<double>(coefficient)) * (1.0 + std::max(-store_.min(var), store_.max(var)));
      row.norm = std::hypot(row.norm, static_cast<double>(coefficient));
      is_used_[var] = true;
    }
    if (row.terms.empty() || row.magnitude > largest_magnitude) return;
    // An equation is stated as two inequalities in a row.
    const auto is_opposite = [](const auto& a, const auto& b) { return a.first == b.first && a.second == -b.second; };
    if (!is_equation && !rows_.empty() && rows_.back().limit == -row.limit &&
        std::ranges::equal(rows_.back().terms, row.terms, is_opposite)) {
      rows_.back().is_equation = true;
      return;
    }
    entries_ += std::ssize(row.terms);
    rows_.push_back(std::move(row));
  }

  Store& store_;
  const LpParameters& tuning_;
  std::vector<IntegerRow> rows_;
  std::int64_t entries_ = 0;
  VarMap<bool> is_used_;
  std::vector<std::pair<Literal, Literal>> exclusions_;
  // The row that is being written.
  std::map<Var, std::int64_t> terms_;
  std::int64_t constant_ = 0;
};

}  // namespace

std::vector<IntegerRow> relax(Store& store, const Statements& statements, RelaxedSoFar& done, Rows which) {
  std::vector<std::size_t> due;
  store.count_work(done.postponed.size() / glances_per_tick);
  std::erase_if(done.postponed, [&](std::size_t i) {
    if (store.holds(statements.inequalities[i].condition)) due.push_back(i);
    return !store.open(statements.inequalities[i].condition);
  });
  while (done.inequalities < statements.inequalities.size()) due.push_back(done.inequalities++);
  const auto clauses = std::span(statements.clauses).subspan(std::exchange(done.clauses, statements.clauses.size()));
  const auto at_most_ones =
      std::span(statements.at_most_ones).subspan(std::exchange(done.at_most_ones, statements.at_most_ones.size()));
  if (due.empty() && clauses.empty() && at_most_ones.empty()) return {};
  RowWriter writer(store);
  for (const std::size_t i : due) {
    if (writer.is_full()) break;
    const Inequality& each = statements.inequalities[i];
    if ((which == Rows::plain && store.open(each.condition)) || !writer.write(each)) done.postponed.push_back(i);
  }
  for (const Literals& each : clauses) {
    if (which == Rows::all && !writer.is_full()) writer.write_clause(each);
  }
  for (const Literals& each : at_most_ones) writer.write_at_most_one(each);
  return writer.take_rows();
}

}  // namespace foothold::detail

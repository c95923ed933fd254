#include "constraints/arithmetic/linear.hpp"

#include <foothold/mirrors.hpp>

#include "constraints/arithmetic/sums.hpp"
#include "constraints/decompose/global_rule.hpp"
#include "constraints/extensional/relations.hpp"
#include "constraints/logic/reified.hpp"
#include "constraints/parameters.hpp"
#include "record/gecode_bridge.hpp"

namespace foothold::detail {
namespace {

void require_sum(Store& store, Literal condition, const LinearSum& sum, Gecode::IntRelType relation, std::int64_t c) {
  if (store.refuted(condition)) return;
  switch (relation) {
    case Gecode::IRT_EQ:
      return require_equal(store, condition, sum, c);
    case Gecode::IRT_NQ:
      return require_unequal(store, condition, sum, c);
    case Gecode::IRT_LQ:
      return require_at_most(store, condition, sum, c);
    case Gecode::IRT_LE:
      return require_at_most(store, condition, sum, c - 1);
    case Gecode::IRT_GQ:
      return require_at_least(store, condition, sum, c);
    default:
      return require_at_least(store, condition, sum, c + 1);
  }
}

void post_sum(Gecode::Home home, const Gecode::IntArgs& a, const Gecode::IntVarArgs& x, Gecode::IntRelType relation,
              auto right, const std::optional<Gecode::Reify>& reify, Gecode::IntPropLevel ipl) {
  // Gecode refuses a sum that may fall below 64 bits, but lets one that may rise above them wrap round.
  double most = 0;
  for (int i = 0; i < x.size(); ++i) most += std::max({0.0, 1.0 * a[i] * x[i].min(), 1.0 * a[i] * x[i].max()});
  if (most >= 0x1p63) throw Gecode::Int::OutOfLimits("foothold::linear");
  if (Gecode::vbd(ipl) == Gecode::IPL_DOM) {
    Gecode::IntVarArgs all = x;
    if constexpr (!std::is_same_v<decltype(right), int>) all << right;
    // Gecode looks for each value's support among all tuples, unless one variable is just the other shifted.
    const bool is_shift = all.size() == 2 && std::ranges::all_of(a, [](int each) { return std::abs(each) == 1; });
    double tuples = is_shift ? 0 : 1;
    for (const Gecode::IntVar& each : all) tuples *= each.size();
    ipl = affordable_level(ipl, all, tuples);
  }
  reify ? Gecode::linear(home, a, x, relation, right, *reify, ipl) : Gecode::linear(home, a, x, relation, right, ipl);
}

/// Gecode adds up a Boolean sum and its right side in an int.
bool fits_boolean_sum(const Gecode::IntArgs& a, Gecode::IntRelType relation, auto right) {
  std::int64_t reach = 0;
  for (const std::int64_t coefficient : a) reach += std::abs(coefficient);
  if constexpr (std::is_same_v<decltype(right), int>) {
    return reach + std::abs(std::int64_t{right}) < Gecode::Int::Limits::max;
  } else {
    // An equation first narrows its right side to what the sum can reach.
    const std::int64_t magnitude = std::max(-right.min(), right.max());
    return reach + (relation == Gecode::IRT_EQ ? std::min(magnitude, reach) : magnitude) < Gecode::Int::Limits::max;
  }
}

void post_sum(Gecode::Home home, const Gecode::IntArgs& a, const Gecode::BoolVarArgs& x, Gecode::IntRelType relation,
              auto right, const std::optional<Gecode::Reify>& reify, Gecode::IntPropLevel ipl) {
  if (!fits_boolean_sum(a, relation, right))
    return post_sum(home, a, as_integers(home, x), relation, right, reify, Gecode::IPL_DEF);
  if (!reify) return Gecode::linear(home, a, x, relation, right, ipl);
  if (relation != Gecode::IRT_NQ) return Gecode::linear(home, a, x, relation, right, *reify, ipl);
  // Gecode 6.2 gets a reified ≠ on Booleans wrong if the coefficients share a factor.
  const Gecode::BoolVar equal(home, 0, 1);
  Gecode::linear(home, a, x, Gecode::IRT_EQ, right, Gecode::eqv(equal), ipl);
  if (demands(reify->mode(), 1)) Gecode::rel(home, equal, Gecode::BOT_AND, reify->var(), 0);
  if (forbids(reify->mode(), 0)) Gecode::rel(home, equal, Gecode::BOT_OR, reify->var(), 1);
}

template <class Variables, class Right>
void mirror_linear(Gecode::Home home, const Gecode::IntArgs& a, const Variables& x, Gecode::IntRelType relation,
                   Right right, const std::optional<Gecode::Reify>& reify, Gecode::IntPropLevel ipl) {
  if (a.size() != x.size()) throw Gecode::Int::ArgumentSizeMismatch("foothold::linear");
  if (home.failed()) return;
  if (is_recorded(home)) {
    std::vector<int> coefficients(a.begin(), a.end());
    Scope scope(x);
    int constant = 0;
    if constexpr (std::is_same_v<Right, int>) {
      constant = right;
    } else {
      coefficients.push_back(-1);
      scope.add(right);
    }
    if (reify) scope.add(reify->var());
    const auto mode = reify ? std::optional(reify->mode()) : std::nullopt;
    auto rule = std::make_shared<LinearRule>(std::move(coefficients), relation, constant, mode, ipl);
    return post_sum(record(home, scope, std::move(rule)), a, x, relation, right, reify, ipl);
  }
  post_sum(home, a, x, relation, right, reify, ipl);
}

}  // namespace

Cost distance(std::int64_t difference, Gecode::IntRelType relation) {
  switch (relation) {
    case Gecode::IRT_EQ:
      return std::abs(difference);
    case Gecode::IRT_NQ:
      return difference == 0 ? 1 : 0;
    case Gecode::IRT_LQ:
      return std::max<Cost>(difference, 0);
    case Gecode::IRT_LE:
      return std::max<Cost>(difference + 1, 0);
    case Gecode::IRT_GQ:
      return std::max<Cost>(-difference, 0);
    default:
      return std::max<Cost>(1 - difference, 0);
  }
}

Var boolean_for(Store& store, Literal literal) {
  const Var var = literal.x.var();
  if (literal == is_true(var) && store.min(var) >= 0 && store.max(var) <= 1) return var;
  const Var made = store.add_variable(Range{0, 1});
  const std::vector coefficient{literal.x.negated() ? -1 : 1};
  store.define({{var, made}, std::make_shared<LinearRule>(coefficient, Gecode::IRT_GQ, literal.bound, Gecode::RM_EQV)});
  return made;
}

LinearRule::LinearRule(std::vector<int> coefficients, Gecode::IntRelType relation, int constant,
                       std::optional<Gecode::ReifyMode> mode, Gecode::IntPropLevel level)
    : coefficients_(std::move(coefficients)), relation_(relation), constant_(constant), mode_(mode), level_(level) {}

std::int64_t LinearRule::sum(std::span<const int> values) const {
  std::int64_t total = 0;
  for (int i = 0; i < terms(); ++i) total += std::int64_t{coefficients_[i]} * values[i];
  return total;
}

Cost LinearRule::violation(std::int64_t sum, int control) const {
  if (!mode_ || demands(*mode_, control)) return distance(sum - constant_, relation_);
  return forbids(*mode_, control) ? distance(sum - constant_, Gecode::neg(relation_)) : 0;
}

Cost LinearRule::violation(std::span<const int> values) const {
  return violation(sum(values), mode_ ? values.back() : 1);
}

void LinearRule::post(Gecode::Home home, const Gecode::IntVarArgs& x) const {
  const auto reify = mode_ ? std::optional(Gecode::Reify(as_boolean(home, x[terms()]), *mode_)) : std::nullopt;
  const Gecode::IntArgs coefficients(coefficients_.begin(), coefficients_.end());
  post_sum(home, coefficients, part(x, 0, terms()), relation_, constant_, reify, level_);
}

bool LinearRule::defines(int position) const {
  if (mode_) return position == terms() && *mode_ == Gecode::RM_EQV;
  return relation_ == Gecode::IRT_EQ && coefficients_[position] != 0;
}

std::optional<int> LinearRule::compute(int position, std::span<const int> values) const {
  if (mode_) return distance(sum(values) - constant_, relation_) == 0 ? 1 : 0;
  const std::int64_t coefficient = coefficients_[position];
  const std::int64_t rest = constant_ - sum(values) + coefficient * values[position];
  return rest % coefficient == 0 ? within_limits(rest / coefficient) : std::nullopt;
}

bool LinearRule::teach(Store& store, std::span<const Var> scope) const {
  LinearSum terms_of_sum;
  for (int i = 0; i < terms(); ++i) terms_of_sum.push_back({coefficients_[i], scope[i]});
  if (!fits(store, terms_of_sum, constant_)) return false;
  const Conditions conditions(store, mode_, scope);
  require_sum(store, conditions.demanded, terms_of_sum, relation_, constant_);
  require_sum(store, conditions.forbidden, terms_of_sum, Gecode::neg(relation_), constant_);
  if (!mode_ && relation_ == Gecode::IRT_EQ && Gecode::vbd(level_) == Gecode::IPL_DOM) teach_values(store, scope);
  return true;
}

/// Domain consistency, for equations of two or three variables: these compute the indices of arrays.
void LinearRule::teach_values(Store& store, std::span<const Var> scope) const {
  const int most_values = policy(store).equation_values;
  LinearSum sum;
  for (int i = 0; i < terms(); ++i) sum.push_back({coefficients_[i], scope[i]});
  std::int64_t constant = constant_;
  if (!normalise(store, sum, constant) || sum.size() < 2 || sum.size() > 3) return;
  const auto size = [&store](const LinearTerm& term) { return store.root_size(term.x.var()); };
  std::sort(sum.begin(), sum.end(), [&](const LinearTerm& a, const LinearTerm& b) { return size(a) < size(b); });
  if (size(sum.back()) > most_values || (sum.size() == 3 && size(sum[0]) * size(sum[1]) > most_values)) return;

  std::vector<const DirectEncoding*> columns;
  std::vector<int> counts;
  for (const LinearTerm& term : sum) {
    columns.push_back(store.encode(term.x.var(), most_values));
    if (columns.back() == nullptr) return;
    counts.push_back(columns.back()->count());
  }
  // `require_equal` links two encoded variables by itself.
  if (sum.size() == 2) return;
  std::vector<int> ranks;
  for (int i = 0; i < counts[0]; ++i) {
    for (int j = 0; j < counts[1]; ++j) {
      const std::int64_t rest = constant - sum[0].at(columns[0]->value(i)) - sum[1].at(columns[1]->value(j));
      const int k = rest % sum[2].coefficient == 0 ? columns[2]->rank_of(rest / sum[2].at(1)) : DirectEncoding::absent;
      if (k != DirectEncoding::absent) ranks.insert(ranks.end(), {i, j, k});
    }
  }
  require_relation(store, columns, make_support_bitsets(counts, std::move(ranks)));
}

}  // namespace foothold::detail

namespace foothold {

void linear(Gecode::Home home, const Gecode::IntVarArgs& x, Gecode::IntRelType relation, int c,
            Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, Gecode::IntArgs::create(x.size(), 1, 0), x, relation, c, {}, ipl);
}

void linear(Gecode::Home home, const Gecode::IntVarArgs& x, Gecode::IntRelType relation, int c, Gecode::Reify reify,
            Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, Gecode::IntArgs::create(x.size(), 1, 0), x, relation, c, reify, ipl);
}

void linear(Gecode::Home home, const Gecode::IntVarArgs& x, Gecode::IntRelType relation, Gecode::IntVar y,
            Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, Gecode::IntArgs::create(x.size(), 1, 0), x, relation, y, {}, ipl);
}

void linear(Gecode::Home home, const Gecode::IntVarArgs& x, Gecode::IntRelType relation, Gecode::IntVar y,
            Gecode::Reify reify, Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, Gecode::IntArgs::create(x.size(), 1, 0), x, relation, y, reify, ipl);
}

void linear(Gecode::Home home, const Gecode::IntArgs& a, const Gecode::IntVarArgs& x, Gecode::IntRelType relation,
            int c, Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, a, x, relation, c, {}, ipl);
}

void linear(Gecode::Home home, const Gecode::IntArgs& a, const Gecode::IntVarArgs& x, Gecode::IntRelType relation,
            int c, Gecode::Reify reify, Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, a, x, relation, c, reify, ipl);
}

void linear(Gecode::Home home, const Gecode::IntArgs& a, const Gecode::IntVarArgs& x, Gecode::IntRelType relation,
            Gecode::IntVar y, Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, a, x, relation, y, {}, ipl);
}

void linear(Gecode::Home home, const Gecode::IntArgs& a, const Gecode::IntVarArgs& x, Gecode::IntRelType relation,
            Gecode::IntVar y, Gecode::Reify reify, Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, a, x, relation, y, reify, ipl);
}

void linear(Gecode::Home home, const Gecode::BoolVarArgs& x, Gecode::IntRelType relation, int c,
            Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, Gecode::IntArgs::create(x.size(), 1, 0), x, relation, c, {}, ipl);
}

void linear(Gecode::Home home, const Gecode::BoolVarArgs& x, Gecode::IntRelType relation, int c, Gecode::Reify reify,
            Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, Gecode::IntArgs::create(x.size(), 1, 0), x, relation, c, reify, ipl);
}

void linear(Gecode::Home home, const Gecode::BoolVarArgs& x, Gecode::IntRelType relation, Gecode::IntVar y,
            Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, Gecode::IntArgs::create(x.size(), 1, 0), x, relation, y, {}, ipl);
}

void linear(Gecode::Home home, const Gecode::BoolVarArgs& x, Gecode::IntRelType relation, Gecode::IntVar y,
            Gecode::Reify reify, Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, Gecode::IntArgs::create(x.size(), 1, 0), x, relation, y, reify, ipl);
}

void linear(Gecode::Home home, const Gecode::IntArgs& a, const Gecode::BoolVarArgs& x, Gecode::IntRelType relation,
            int c, Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, a, x, relation, c, {}, ipl);
}

void linear(Gecode::Home home, const Gecode::IntArgs& a, const Gecode::BoolVarArgs& x, Gecode::IntRelType relation,
            int c, Gecode::Reify reify, Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, a, x, relation, c, reify, ipl);
}

void linear(Gecode::Home home, const Gecode::IntArgs& a, const Gecode::BoolVarArgs& x, Gecode::IntRelType relation,
            Gecode::IntVar y, Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, a, x, relation, y, {}, ipl);
}

void linear(Gecode::Home home, const Gecode::IntArgs& a, const Gecode::BoolVarArgs& x, Gecode::IntRelType relation,
            Gecode::IntVar y, Gecode::Reify reify, Gecode::IntPropLevel ipl) {
  detail::mirror_linear(home, a, x, relation, y, reify, ipl);
}

}  // namespace foothold

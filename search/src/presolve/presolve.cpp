#include "presolve/presolve.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "constraints/arithmetic/linear.hpp"
#include "constraints/logic/clause.hpp"
#include "constraints/logic/nogoods.hpp"
#include "constraints/logic/parity.hpp"
#include "model/constraint_views.hpp"
#include "record/gecode_bridge.hpp"

namespace foothold::detail {
namespace {

/// sign · var + offset.
struct Image {
  Var var;
  int sign = 1;
  std::int64_t offset = 0;
};

/// A linear constraint on variables that are left, each once and in order. The relation is `IRT_EQ`, `IRT_NQ` or
/// `IRT_LQ`.
struct Sum {
  std::vector<std::pair<Var, std::int64_t>> terms;
  Gecode::IntRelType relation;
  std::int64_t constant;

  bool operator==(const Sum&) const = default;

  struct Hash {
    std::size_t operator()(const Sum& sum) const {
      constexpr std::uint64_t odd_and_mixed = 0x9E3779B97F4A7C15;
      std::uint64_t hash = sum.relation;
      const auto mix = [&hash](std::int64_t value) {
        hash = (hash + static_cast<std::uint64_t>(value)) * odd_and_mixed;
      };
      mix(sum.constant);
      for (const auto& [var, coefficient] : sum.terms) {
        mix(index(var));
        mix(coefficient);
      }
      return hash;
    }
  };

  void flip_signs() {
    for (auto& [var, coefficient] : terms) coefficient = -coefficient;
    constant = -constant;
  }
  void negate() {
    if (relation == Gecode::IRT_LQ) {
      flip_signs();
      --constant;
    } else {
      relation = Gecode::neg(relation);
    }
  }
  /// Gives a constraint and its negation one form. Returns whether that is the negation.
  bool normalise() {
    const bool starts_negative = !terms.empty() && terms[0].second < 0;
    if (starts_negative && relation != Gecode::IRT_LQ) flip_signs();
    const bool is_negated = relation == Gecode::IRT_LQ ? starts_negative : relation == Gecode::IRT_NQ;
    if (is_negated) negate();
    return is_negated;
  }
};

class Presolver {
 public:
  Presolver(const Model& model, std::span<const Var> kept)
      : model_(model),
        all_(model.constraints()),
        is_kept_(model.size()),
        images_(model.size()),
        is_dropped_(all_.size()) {
    for (int i = 0; i < model.size(); ++i) images_[Var{i}] = {Var{i}};
    const auto keep = [this](std::span<const Var> variables) {
      for (const Var var : variables) is_kept_[var] = true;
    };
    keep(kept);
    keep(model.declared());
    if (model.objective()) is_kept_[model.objective()->var] = true;
    for (const auto& [var, value] : model.start()) is_kept_[var] = true;
    if (model.has_opaque_propagators() || model.has_other_branchers())
      std::fill_n(is_kept_.begin(), model.space_size(), true);
    for (const Constraint& each : model.redundant()) keep(each.scope);
    for (const Constraint& each : all_) {
      const RuleKind kind = kind_of(*each.rule);
      if (kind != RuleKind::linear && kind != RuleKind::clause && (kind != RuleKind::parity || each.scope.size() != 2))
        keep(each.scope);
    }
  }

  /// Affine views: y = ±x + c.
  void replace_views() {
    for (std::size_t i = 0; i < all_.size(); ++i) {
      std::optional<Sum> sum = all_[i].scope.size() == 2 && !mode_of(i) ? sum_of(i) : std::nullopt;
      if (!sum || sum->terms.size() != 2) continue;
      const bool are_booleans = is_boolean(sum->terms[0].first) && is_boolean(sum->terms[1].first);
      if (are_booleans && sum->relation == Gecode::IRT_NQ && sum->constant == 0 &&
          sum->terms[0].second == -sum->terms[1].second) {
        sum = Sum{{{sum->terms[0].first, 1}, {sum->terms[1].first, 1}}, Gecode::IRT_EQ, 1};
      }
      if (sum->relation != Gecode::IRT_EQ) continue;
      const auto [x, a] = sum->terms[0];
      const auto [y, b] = sum->terms[1];
      if (std::abs(a) != 1 || std::abs(b) != 1) continue;
      const auto sign = static_cast<int>(-a * b);
      is_dropped_[i] = replace(y, {x, sign, sum->constant * b}) || replace(x, {y, sign, sum->constant * a});
    }
  }

  /// A sum that was stated before goes. If both are reified, their Booleans become one.
  void merge_duplicates() {
    std::unordered_set<Sum, Sum::Hash> required;
    std::unordered_map<Sum, Image, Sum::Hash> truths;
    for (std::size_t i = 0; i < all_.size(); ++i) {
      std::optional<Sum> sum = is_dropped_[i] ? std::nullopt : sum_of(i);
      if (sum && !mode_of(i)) {
        is_dropped_[i] = !required.insert(std::move(*sum)).second;
      } else if (sum && mode_of(i) == Gecode::RM_EQV) {
        const Image truth = sum->normalise() ? Image{all_[i].scope.back(), -1, 1} : Image{all_[i].scope.back()};
        const auto [first, is_new] = truths.try_emplace(std::move(*sum), truth);
        if (!is_new) is_dropped_[i] = equate(resolved(truth), resolved(first->second));
      }
    }
  }

  /// Equal literals: a Boolean for `x relation c` that only clauses have gives way to that condition.
  void replace_literals() {
    VarMap<int> uses(model_.size());
    for (std::size_t i = 0; i < all_.size(); ++i) {
      if (is_dropped_[i] || kind_of(*all_[i].rule) == RuleKind::clause) continue;
      for (const Var var : all_[i].scope) ++uses[image(var).var];
    }
    for (std::size_t i = 0; i < all_.size(); ++i) {
      if (is_dropped_[i] || mode_of(i) != Gecode::RM_EQV) continue;
      const Image truth = image(all_[i].scope.back());
      if (is_kept_[truth.var] || uses[truth.var] > 1 || model_.domain_size(truth.var) != 2) continue;
      Sum sum = *sum_of(i);
      const bool is_negated = sum.normalise() != (truth.sign < 0);
      if (sum.terms.size() != 1 || sum.terms[0].second != 1 || !within_limits(sum.constant)) continue;
      conditions_[truth.var] = {sum.terms[0].first, is_negated ? Gecode::neg(sum.relation) : sum.relation,
                                static_cast<int>(sum.constant)};
      is_dropped_[i] = true;
    }
  }

  /// Empty if a sum has outgrown Gecode's integers.
  std::optional<Presolved> result() {
    Presolved presolved{{}, VarMap<bool>(model_.size())};
    for (int i = 0; i < model_.size(); ++i)
      presolved.is_eliminated[Var{i}] = images_[Var{i}].var != Var{i} || conditions_.contains(Var{i});
    std::vector<Constraint>& constraints = presolved.constraints;
    const auto is_eliminated = [&presolved](Var var) -> bool { return presolved.is_eliminated[var]; };
    for (std::size_t i = 0; i < all_.size(); ++i) {
      if (is_dropped_[i]) continue;
      if (std::ranges::none_of(all_[i].scope, is_eliminated)) {
        constraints.push_back(all_[i]);
      } else if (const auto* clause = rule_as<ClauseRule>(*all_[i].rule)) {
        constraints.push_back(rewritten(*clause, all_[i].scope));
      } else if (!append_sum(i, constraints)) {
        return std::nullopt;
      }
    }
    for (const Condition& outside : outside_) constraints.push_back(forbid({{outside}}));
    return presolved;
  }

  std::unordered_map<Var, Constraint> definitions() {
    std::unordered_map<Var, Constraint> all;
    for (const auto& [var, condition] : conditions_) {
      all[var] = {{condition.var, var},
                  std::make_shared<LinearRule>(std::vector{1}, condition.relation, condition.value, Gecode::RM_EQV)};
    }
    for (int i = 0; i < model_.size(); ++i) {
      const auto [by, sign, offset] = image(Var{i});
      if (by == Var{i} || !within_limits(offset)) continue;
      all[Var{i}] = {{by, Var{i}},
                     std::make_shared<LinearRule>(std::vector{-sign, 1}, Gecode::IRT_EQ, static_cast<int>(offset))};
    }
    return all;
  }

 private:
  Image resolved(Image of) {
    const Image inner = image(of.var);
    return {inner.var, of.sign * inner.sign, of.sign * inner.offset + of.offset};
  }

  Image image(Var var) {
    Image& last = images_[var];
    for (Image next = images_[last.var]; next.var != last.var; next = images_[last.var])
      last = {next.var, last.sign * next.sign, last.sign * next.offset + last.offset};
    return last;
  }

  [[nodiscard]] bool is_boolean(Var var) const { return model_.bounds(var) == Range{0, 1}; }

  /// Both variables are left so far. A Boolean may stand in a clause, and so gives way only to another.
  bool replace(Var var, Image by) {
    const Range bounds = model_.bounds(var);
    if (is_kept_[var] || var == by.var || model_.domain(var).size() > 1 || bounds.min == bounds.max) return false;
    if (is_boolean(var) && (!is_boolean(by.var) || by.offset != (by.sign < 0 ? 1 : 0))) return false;
    const auto [least, most] = std::minmax({by.sign * (bounds.min - by.offset), by.sign * (bounds.max - by.offset)});
    const Range others = model_.bounds(by.var);
    if (least > others.max || most < others.min || (!is_boolean(var) && is_boolean(by.var))) return false;
    if (least > others.min || most < others.max) {
      if (least > others.min) outside_.push_back({by.var, Gecode::IRT_LE, static_cast<int>(least)});
      if (most < others.max) outside_.push_back({by.var, Gecode::IRT_GR, static_cast<int>(most)});
      is_kept_[by.var] = true;
    }
    images_[var] = by;
    return true;
  }

  /// Of two Booleans.
  bool equate(Image a, Image b) {
    const int sign = a.sign * b.sign;
    if (a.var == b.var) return sign > 0;
    return replace(a.var, {b.var, sign, sign < 0 ? 1 : 0}) || replace(b.var, {a.var, sign, sign < 0 ? 1 : 0});
  }

  [[nodiscard]] std::optional<Gecode::ReifyMode> mode_of(std::size_t i) const {
    const auto* rule = rule_as<LinearRule>(*all_[i].rule);
    return rule != nullptr ? rule->mode() : std::nullopt;
  }

  /// Of a sum, or of the parity of two Booleans.
  std::optional<Sum> sum_of(std::size_t i) {
    std::optional<SumView> view = as_sum(all_[i]);
    if (const auto* rule = rule_as<ParityRule>(*all_[i].rule); rule != nullptr && all_[i].scope.size() == 2) {
      view = SumView{{1, rule->parity() == 1 ? 1 : -1}, Gecode::IRT_EQ, rule->parity(), {}};
    }
    if (!view) return std::nullopt;
    Sum sum{{}, view->relation, view->constant};
    for (std::size_t k = 0; k < view->coefficients.size(); ++k) {
      const Image term = image(all_[i].scope[k]);
      std::int64_t moved = 0;
      has_overflowed_ = __builtin_mul_overflow(view->coefficients[k], term.offset, &moved) ||
                        __builtin_sub_overflow(sum.constant, moved, &sum.constant) || has_overflowed_;
      sum.terms.emplace_back(term.var, view->coefficients[k] * term.sign);
    }
    std::ranges::sort(sum.terms);
    for (std::size_t k = 1; k < sum.terms.size(); ++k) {
      if (sum.terms[k].first == sum.terms[k - 1].first)
        sum.terms[k].second += std::exchange(sum.terms[k - 1].second, 0);
    }
    std::erase_if(sum.terms, [](const auto& term) { return term.second == 0; });
    return sum;
  }

  bool append_sum(std::size_t i, std::vector<Constraint>& constraints) {
    Sum sum = *sum_of(i);
    std::optional<Gecode::ReifyMode> mode = mode_of(i);
    const Image control = image(all_[i].scope.back());
    if (mode && control.sign < 0) {
      sum.negate();
      if (mode != Gecode::RM_EQV) mode = mode == Gecode::RM_IMP ? Gecode::RM_PMI : Gecode::RM_IMP;
    }
    Vars scope;
    std::vector<int> coefficients;
    for (const auto& [var, coefficient] : sum.terms) {
      if (!within_limits(coefficient)) return false;
      scope.push_back(var);
      coefficients.push_back(static_cast<int>(coefficient));
    }
    if (has_overflowed_ || !within_limits(sum.constant)) return false;
    if (mode) scope.push_back(control.var);
    const auto* rule = rule_as<LinearRule>(*all_[i].rule);
    constraints.push_back({std::move(scope), std::make_shared<LinearRule>(
                                                 std::move(coefficients), sum.relation, static_cast<int>(sum.constant),
                                                 mode, rule != nullptr ? rule->level() : Gecode::IPL_DEF)});
    return true;
  }

  /// Says that a Boolean is true, or that it is false.
  Condition condition(Var boolean, bool is_true) {
    const Image truth = image(boolean);
    const auto known = conditions_.find(truth.var);
    Condition result = known != conditions_.end() ? known->second : Condition{truth.var, Gecode::IRT_GQ, 1};
    if (is_true == (truth.sign < 0)) result.relation = Gecode::neg(result.relation);
    return result;
  }

  Constraint rewritten(const ClauseRule& rule, const Vars& scope) {
    const bool is_reified = rule.result() != ClauseRule::Result::holds;
    const bool polarity = rule.result() == ClauseRule::Result::equals_last;
    std::vector<Nogood> nogoods(1);
    for (int k = 0; k < rule.positives() + rule.negatives(); ++k) {
      nogoods[0].push_back(condition(scope[k], k >= rule.positives()));
      if (is_reified)
        nogoods.push_back({condition(scope[k], k < rule.positives()), condition(scope.back(), !polarity)});
    }
    if (is_reified) nogoods[0].push_back(condition(scope.back(), polarity));
    return forbid(std::move(nogoods));
  }

  const Model& model_;
  const std::vector<Constraint>& all_;
  VarMap<bool> is_kept_;
  VarMap<Image> images_;
  std::unordered_map<Var, Condition> conditions_;
  std::vector<Condition> outside_;  ///< What would take a replaced variable beyond its bounds.
  std::vector<bool> is_dropped_;
  bool has_overflowed_ = false;
};

}  // namespace

Presolved presolve(const Model& model, const PresolveParameters& parameters, std::span<const Var> kept,
                   bool gives_definitions) {
  Presolver presolver(model, kept);
  if (parameters.views) presolver.replace_views();
  if (parameters.duplicates) presolver.merge_duplicates();
  if (parameters.literals) presolver.replace_literals();
  std::optional<Presolved> result = presolver.result();
  if (result && gives_definitions) result->definitions = presolver.definitions();
  return result ? std::move(*result) : Presolved{model.constraints(), VarMap<bool>(model.size())};
}

}  // namespace foothold::detail

#pragma once

#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "constraints/decompose/decomposition.hpp"
#include "record/builtin_rule.hpp"
#include "record/gecode_bridge.hpp"

namespace foothold::detail {

/// These two derive from the decomposition of `rule` what it has no better way to do.
void post_decomposition(Gecode::Home home, const BuiltinRule& rule, const Gecode::IntVarArgs& x);
Cost violation_of_decomposition(const BuiltinRule& rule, std::span<const int> values);

/// For `Rule::teach`: requires the truth that `define` makes of the first positions, which are its variables from 0 on.
/// With a `mode`, the last of `scope` reifies it. False, with nothing stated, if `define` gives none.
bool teach_truth(Store& store, std::span<const Var> scope, std::optional<Gecode::ReifyMode> mode,
                 const std::function<std::optional<Var>(Decomposition&)>& define);

/// The rule of a global constraint. `Global` is a plain struct with the constraint's constant arguments, its `kind`,
/// and:
///
/// - `decompose(decomposition, scope)`, as in `BuiltinRule`. It must succeed when it is forced, unless nothing needs
/// it. It defines the
///   constraint's meaning, and stands in for Gecode's propagator on arguments that Gecode refuses or gets wrong.
/// - `post(home, x)`, which posts Gecode's propagator if that suits these variables, and says whether it did.
/// - If it has better ways than the decomposition: `violation` and `teach`, as in `Rule`.
template <class Global>
class GlobalRule final : public RuleOfKind<Global::kind> {
 public:
  explicit GlobalRule(Global global) : global_(std::move(global)) {}

  [[nodiscard]] const Global& global() const { return global_; }

  bool decompose(Decomposition& decomposition, const Constraint& self) const override {
    return global_.decompose(decomposition, self.scope);
  }
  void post(Gecode::Home home, const Gecode::IntVarArgs& x) const override {
    if (!home.failed() && !global_.post(home, x)) post_decomposition(home, *this, x);
  }
  [[nodiscard]] Cost violation(std::span<const int> values) const override {
    if constexpr (requires { global_.violation(values); }) return global_.violation(values);
    return violation_of_decomposition(*this, values);
  }
  bool teach([[maybe_unused]] Store& store, [[maybe_unused]] std::span<const Var> scope) const override {
    if constexpr (requires { global_.teach(store, scope); }) return global_.teach(store, scope);
    return false;
  }

 private:
  Global global_;
};

template <class Global>
std::shared_ptr<const Rule> rule_for(Global global) {
  return std::make_shared<GlobalRule<Global>>(std::move(global));
}

/// Null unless `rule` is that global.
template <class Global>
const Global* global_as(const Rule& rule) {
  const auto* typed = rule_as<GlobalRule<Global>>(rule);
  return typed != nullptr ? &typed->global() : nullptr;
}

/// For `Decomposition::add_redundant`: the meaning of `global`, stated by a propagator that prunes what its
/// decomposition does not.
class ImpliedRule final : public RuleOfKind<RuleKind::implied> {
 public:
  using Teach = std::function<void(Store&, std::span<const Var>)>;

  ImpliedRule(std::shared_ptr<const Rule> global, Teach teach) : global_(std::move(global)), teach_(std::move(teach)) {}

  [[nodiscard]] Cost violation(std::span<const int> values) const override { return global_->violation(values); }
  void post(Gecode::Home home, const Gecode::IntVarArgs& x) const override { global_->post(home, x); }
  bool teach(Store& store, std::span<const Var> scope) const override {
    teach_(store, scope);
    return true;
  }

 private:
  std::shared_ptr<const Rule> global_;
  Teach teach_;
};

/// The size of all domains together.
double total_values(const Gecode::IntVarArgs& x);

/// `level`, but with bounds in place of domains if `x` has too many values to visit, or the search for their supports
/// may go through too many `tuples`.
Gecode::IntPropLevel affordable_level(Gecode::IntPropLevel level, const Gecode::IntVarArgs& x, double tuples = 0);

/// The control variable, which comes last in `x`.
inline Gecode::Reify reify_by_last(Gecode::Home home, const Gecode::IntVarArgs& x, Gecode::ReifyMode mode) {
  return {as_boolean(home, x[x.size() - 1]), mode};
}

/// Adds the control variable, if there is one, to `scope`.
inline std::optional<Gecode::ReifyMode> add_control(Scope& scope, const std::optional<Gecode::Reify>& reify) {
  if (!reify) return std::nullopt;
  scope.add(reify->var());
  return reify->mode();
}

}  // namespace foothold::detail

#include "functional/post.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <typeinfo>

#include "functional/bc1999/bc1999.hpp"
#include "functional/pool.hpp"
#include "functional/repeats.hpp"
#include "record/builtin_rule.hpp"
#include "record/gecode_bridge.hpp"

namespace foothold::detail::scan {
namespace {

/// The control variable is the last position.
class ReifiedRelationRule final : public RuleOfKind<RuleKind::function> {
 public:
  ReifiedRelationRule(std::shared_ptr<const Relation> relation, Gecode::ReifyMode mode)
      : relation_(std::move(relation)), mode_(mode) {}

  [[nodiscard]] const Relation& relation() const { return *relation_; }

  [[nodiscard]] Cost violation(std::span<const int> values) const override {
    const std::span<const int> tuple = values.first(relation_->arity());
    if (!enforces(values.back() == 1)) return 0;
    if (values.back() == 1) return relation_->violation(tuple);
    return relation_->holds(tuple) ? 1 : 0;
  }

  [[nodiscard]] bool refutes(ConstBox box) const override {
    const bool wanted = box.back().min == 1;
    return width(box.back()) == 1 && enforces(wanted) && relation_->rules_out(box.first(relation_->arity()), wanted);
  }

  [[nodiscard]] bool defines(int position) const override {
    return position == relation_->arity() && mode_ == Gecode::RM_EQV;
  }

  [[nodiscard]] std::optional<int> compute(int /*position*/, std::span<const int> values) const override {
    return relation_->holds(values.first(relation_->arity())) ? 1 : 0;
  }

  [[nodiscard]] bool is_slow() const override { return relation_->is_slow(); }
  bool teach(Store& store, std::span<const Var> scope) const override {
    return relation_->teach_as(store, scope, mode_);
  }

  void post(Gecode::Home home, const Gecode::IntVarArgs& x) const override {
    const int arity = relation_->arity();
    post_again(home, relation_, part(x, 0, arity), Gecode::Reify(as_boolean(home, x[arity]), mode_));
  }

 private:
  [[nodiscard]] bool enforces(bool control) const { return mode_ != (control ? Gecode::RM_PMI : Gecode::RM_IMP); }

  std::shared_ptr<const Relation> relation_;
  Gecode::ReifyMode mode_;
};

template <class View, class Args>
void post_on_views(Gecode::Home home, const Relation& relation, const Args& x,
                   const std::optional<Gecode::Reify>& reify) {
  GECODE_POST;
  Gecode::ViewArray<View> views(home, x);
  GECODE_ES_FAIL(reify ? post_reified_propagator(home, views, relation, *reify)
                       : post_propagator(home, views, relation, true));
}

}  // namespace

void post_on_distinct(Gecode::Home home, const Relation& relation, const Variables& x,
                      const std::optional<Gecode::Reify>& reify) {
  if (const auto* integers = std::get_if<Gecode::IntVarArgs>(&x.args)) {
    post_on_views<Gecode::Int::IntView>(home, relation, *integers, reify);
  } else {
    post_on_views<Gecode::Int::BoolView>(home, relation, std::get<Gecode::BoolVarArgs>(x.args), reify);
  }
}

Level level_of(Gecode::IntPropLevel ipl) {
  if (Gecode::vbd(ipl) == Gecode::IPL_DOM) return Level::domain;
  if ((ipl & Gecode::IPL_ADVANCED) != 0) return Level::current_bounds;
  return Gecode::vbd(ipl) == Gecode::IPL_DEF ? Level::adaptive : Level::posted_bounds;
}

const Relation* relation_in(const Rule& rule) {
  const auto* reified = dynamic_cast<const ReifiedRelationRule*>(&rule);
  return reified != nullptr ? &reified->relation() : dynamic_cast<const Relation*>(&rule);
}

Scope scope_of(const Variables& x) {
  return std::visit([](const auto& variables) { return Scope(variables); }, x.args);
}

void keep_within(Gecode::Home home, const Gecode::IntVarArgs& scope, const Domains& posted) {
  for (int i = 0; i < std::ssize(posted); ++i) {
    const Axis axis = posted[i]->axis();
    Gecode::dom(home, scope[i], to_set({axis.first, axis.last + 1}));
  }
}

void post_with_rule(Gecode::Home home, std::shared_ptr<const Relation> relation, Variables x,
                    const std::optional<Gecode::Reify>& reify) {
  merge_repeats(home, relation, x);
  Scope scope = scope_of(x);
  std::shared_ptr<const Rule> rule = relation;
  if (reify) {
    scope.add(reify->var());
    rule = std::make_shared<ReifiedRelationRule>(relation, reify->mode());
  }
  post_on_distinct(record(home, scope, std::move(rule)), *relation, x, reify);
}

void post_again(Gecode::Home home, std::shared_ptr<const Relation> relation, const Gecode::IntVarArgs& scope,
                const std::optional<Gecode::Reify>& reify) {
  keep_within(home, scope, relation->domains());
  if (home.failed()) return;
  keep_alive(home, relation);
  Variables x = scope;
  merge_repeats(home, relation, x);
  post_on_distinct(home, *relation, x, reify);
}

void post_predicate(Gecode::Home home, const Variables& x, std::unique_ptr<const Kernel> kernel,
                    const std::optional<Gecode::Reify>& reify, Gecode::IntPropLevel ipl) {
  if (home.failed()) return;
  std::string key;
  if (const Kernel& function = *kernel; !function.identity().empty()) {
    key.push_back('p');
    append_address(key, &typeid(function));
    append_bytes(key, function.identity());
  }
  const Level level = level_of(ipl);
  auto relation = Pool::of(home).relation(std::move(key), x, level, [&kernel, level](Domains domains) {
    return std::make_shared<Relation>(std::move(kernel), std::move(domains), level, Relation::Traits{.is_timed = true});
  });
  post_with_rule(home, std::move(relation), x, reify);
}

void throw_wrong_arity(const char* function, unsigned accepted, int given) {
  const int least = std::countr_zero(accepted);
  const int most = std::bit_width(accepted) - 1;
  throw std::invalid_argument(fmt::format(
      "foothold::{}: the function takes {} but the scope has {} variable{}; give it one parameter per variable, or one "
      "std::span",
      function,
      least == most ? fmt::format("{} argument{}", least, least == 1 ? "" : "s")
                    : fmt::format("{} to {} arguments", least, most),
      given, given == 1 ? "" : "s"));
}

void throw_empty_function(const char* function) {
  throw std::invalid_argument(fmt::format("foothold::{}: the function is empty; pass a callable", function));
}

}  // namespace foothold::detail::scan

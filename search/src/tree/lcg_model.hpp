#pragma once

#include <foothold/options.hpp>

#include <memory>
#include <span>
#include <vector>

#include "blackbox/black_box.hpp"
#include "constraints/logic/nogoods.hpp"
#include "engine/clock.hpp"
#include "presolve/presolve.hpp"
#include "proof/checker.hpp"
#include "record/gecode_bridge.hpp"

namespace foothold::detail {

/// The objective, as something to minimise.
inline SignedVar cost_of(const Model& model) {
  const SignedVar x = model.objective()->var;
  return model.objective()->minimize ? x : -x;
}

/// What a store is built for.
struct StoreUse {
  enum class Kind : std::uint8_t {
    backtracking,  ///< The declared variables get equality literals, even if no rule asks for them.
    filtering,     ///< The same, beside a Gecode space, whose propagators need no twins.
    learning       ///< The model is presolved.
  };
  Kind kind;
  bool will_be_relaxed = false;  ///< All `statements()` are kept.
  std::vector<Var> kept{};       ///< Variables that presolve must leave.
  bool will_grow = false;        ///< Any others may be brought back by `restore`.
};

/// A model loaded into a store, and the translations between that store and Gecode's spaces. The store's first
/// variables are those of the model, with the same numbers.
class LcgModel {
 public:
  /// Builds the store at once. Nothing interrupts it.
  LcgModel(const Model& model, const Gecode::Space& root, const Options& options, const StoreUse& use);
  /// Leaves that to `build`. The store polls `interrupted` within each long call: see `Store::poll`.
  LcgModel(const Model& model, const Options& options, const StoreUse& use, std::function<bool()> interrupted);

  /// States the constraints. After it has thrown `Interrupted`, another call goes on where it was, and may be given a
  /// narrower root. Until it has returned, the store is good only for `work`.
  void build(const Gecode::Space& root);
  [[nodiscard]] bool is_built() const { return is_built_; }

  /// Adds what the store has done since the last call.
  void book_work(Counts& counts) {
    counts.ticks += store_->work() - std::exchange(booked_work_, store_->work());
    counts.propagate += store_->propagations() - std::exchange(booked_propagations_, store_->propagations());
  }

  [[nodiscard]] const Model& source() const { return model_; }
  [[nodiscard]] Store& store() const { return *store_; }
  /// What the store was given: the model's constraints, perhaps presolved, and then the redundant ones.
  [[nodiscard]] const std::vector<Constraint>& constraints() const { return presolved_.constraints; }
  [[nodiscard]] bool is_eliminated(Var var) const { return presolved_.is_eliminated[var]; }
  [[nodiscard]] const Statements& statements() const { return statements_; }
  [[nodiscard]] Statements& statements() { return statements_; }
  [[nodiscard]] const std::vector<Var>& declared() const { return model_.declared(); }
  /// What a search must fix: the declared variables, and then the auxiliary ones and the helpers, unless other
  /// branchers come before those.
  [[nodiscard]] const std::vector<Var>& required() const { return required_; }
  /// Whether a decision on `var`, which may be an equality literal's, tells solutions apart.
  [[nodiscard]] bool is_declared(Var var) const;

  /// At the root of a store that `will_grow`: ties `var` to the others again, if presolve has eliminated it.
  void restore(Var var);
  /// Takes over the bounds and the new propagators of a root that has been narrowed. False if the store fails.
  /// Above the store's root nothing is taken over, and Gecode rejects at the leaves what the new root forbids.
  bool narrow_to(const Gecode::Space& root);
  /// What the store knew of the domains of `variables` at `when`, beyond what the model says.
  [[nodiscard]] std::vector<Condition> conditions_at(std::span<const Var> variables, Position when) const;
  /// A clone of `root` in which `variables` have the domains that they had in the store at `when`.
  [[nodiscard]] SpacePtr clone_at(const Gecode::Space& root, std::span<const Var> variables, Position when) const;

  /// An equality literal becomes a condition on the variable whose value it stands for.
  [[nodiscard]] Condition condition_of(Literal literal) const;
  /// Appends `literals`, unless one of them is on a variable that the space does not have.
  void append_nogood(std::span<const Literal> literals, std::vector<Nogood>& nogoods) const;
  /// Appends a unit nogood for each value that is gone at the store's root, but not in `root`.
  void collect_root_facts(const Gecode::Space& root, std::vector<Nogood>& nogoods) const;
  /// Appends each flipped decision with the decisions above it, if those are at most `longest` literals.
  void collect_flips(std::size_t longest, std::vector<Nogood>& nogoods) const;

  /// In checked mode, makes sure that no solution satisfies all of `nogood`.
  void check_nogood(std::span<const Literal> nogood) {
    if (checker_) checker_->check_nogood(nogood);
  }
  /// From now on, nogoods may exclude solutions that were returned.
  void allow_lost_solutions() {
    if (checker_) checker_->allow_lost_solutions();
  }

 private:
  void encode_decision_variables(bool decides_values);
  void load_opaque_propagators(const Gecode::Space& root);

  const Model& model_;
  Presolved presolved_;
  Statements statements_;
  std::unique_ptr<Checker> checker_;
  std::unique_ptr<Store> store_;
  BlackBoxPropagator* opaque_propagators_ = nullptr;  ///< Runs the propagators that no rule stands for.
  std::vector<Var> required_;
  VarMap<bool> is_declared_;
  int stated_ = 0;  ///< How many of the constraints the store has.
  bool is_built_ = false;
  Ticks booked_work_ = 0;
  std::uint64_t booked_propagations_ = 0;
};

}  // namespace foothold::detail

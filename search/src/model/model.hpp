#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "constraints/decompose/decomposition.hpp"
#include "record/census.hpp"
#include "record/registry.hpp"
#include "record/var.hpp"

namespace foothold::detail {

/// Empty unless `space` is an `IntLexMinimizeSpace` or an `IntLexMaximizeSpace`.
Gecode::IntVarArgs ranked_costs(const Gecode::Space& space);
void append_ranges(const AnyView& view, std::vector<Range>& ranges);
/// The smallest value in `domain` that is larger than `value`.
std::optional<int> value_after(std::span<const Range> domain, int value);

/// An engine's snapshot of a root space: what was recorded or read, with aliases merged into one variable, and the
/// domains. What was recorded counts only while its propagators or its brancher are there and enabled. Variables are
/// numbered from 0. A scope may hold a variable twice, and variables that are already assigned.
class Model {
 public:
  /// `root` has been propagated and has not failed.
  explicit Model(Gecode::Space& root, const Parameters& parameters = {});

  [[nodiscard]] int size() const { return space_size() + static_cast<int>(parts_.helpers.size()); }
  /// The first so many variables are those of the space. The rest are the helpers of decompositions.
  [[nodiscard]] int space_size() const { return static_cast<int>(registered_.size()); }
  [[nodiscard]] bool is_helper(Var var) const { return index(var) >= space_size(); }
  [[nodiscard]] const Constraint& definition_of(Var helper) const {
    return parts_.helpers[index(helper) - space_size()].definition;
  }
  /// Fills in the values of the helpers from those of the other variables.
  void compute_helpers(VarMap<int>& values) const;
  [[nodiscard]] std::span<const Range> domain(Var var) const;
  [[nodiscard]] Range bounds(Var var) const { return {domain(var).front().min, domain(var).back().max}; }
  [[nodiscard]] std::int64_t domain_size(Var var) const;
  [[nodiscard]] bool contains(Var var, int value) const;
  [[nodiscard]] std::optional<int> value_after(Var var, int value) const {
    return detail::value_after(domain(var), value);
  }
  /// In increasing order.
  [[nodiscard]] std::vector<int> values(Var var) const;

  /// With each global replaced by its decomposition, if it has one.
  [[nodiscard]] const std::vector<Constraint>& constraints() const { return parts_.constraints; }
  /// The globals that were replaced.
  [[nodiscard]] const std::vector<Constraint>& globals() const { return parts_.globals; }
  /// How many constraints were recorded before the one that `constraints()[i]` comes from. Empty if it was read.
  [[nodiscard]] std::optional<std::size_t> position_of(std::size_t i) const {
    return positions_[i] != not_recorded ? std::optional(positions_[i]) : std::nullopt;
  }
  /// What prunes more than `constraints()`, or was learned by earlier runs. An engine is right without these.
  [[nodiscard]] const std::vector<Constraint>& redundant() const { return parts_.redundant; }
  [[nodiscard]] const std::vector<Branching>& branchings() const { return branchings_; }
  /// A clone of the root in which to call the branchings' value functions. Null if there is none.
  [[nodiscard]] const Gecode::Space* root_for_functions() const { return root_for_functions_.get(); }
  /// The variables of all branchings, each once.
  [[nodiscard]] const std::vector<Var>& declared() const { return declared_; }
  /// Each once, and none of them declared.
  [[nodiscard]] const std::vector<Var>& auxiliary() const { return auxiliary_; }
  [[nodiscard]] const std::optional<Objective>& objective() const { return objective_; }
  /// Those of `ranked_costs`. They are no `objective`.
  [[nodiscard]] const std::vector<Objective>& ranked_goals() const { return ranked_goals_; }
  [[nodiscard]] const std::vector<std::pair<Var, int>>& start() const { return start_; }

  /// Whether some constraint calls a slow function.
  [[nodiscard]] bool has_slow_rules() const { return has_slow_rules_; }
  /// Whether the root has propagators that no rule stands for.
  [[nodiscard]] bool has_opaque_propagators() const { return has_opaque_propagators_; }
  /// The same for a descendant of the root.
  [[nodiscard]] bool has_opaque_propagators(const Gecode::Space& space) const;
  /// Whether one of `constraints()` stands for `propagator`, or its two variables were merged.
  [[nodiscard]] bool has_rule_for(const Gecode::Propagator& propagator) const {
    return known_propagators_.contains(propagator);
  }
  /// Whether `propagator` is a black box.
  [[nodiscard]] bool is_opaque(const Gecode::Propagator& propagator) const;
  /// Whether the root has branchers that were neither recorded nor read.
  [[nodiscard]] bool has_other_branchers() const { return has_other_branchers_; }

  /// Whether Gecode's own propagators and branchers were read, as far as they could be.
  [[nodiscard]] bool was_read() const { return std::ranges::any_of(layers_, &ModelRecord::was_read); }
  /// Whether all branchings were read, and give Gecode's engines their solutions in an order that programs may rely on.
  [[nodiscard]] bool has_fixed_order() const { return std::ranges::all_of(branchings_, &Branching::fixes_order); }
  /// Whether the objective was only seen in what `Space::constrain` did.
  [[nodiscard]] bool has_guessed_objective() const {
    return std::ranges::any_of(layers_, &ModelRecord::objective_is_guessed);
  }
  /// See `impose_objective`.
  [[nodiscard]] bool has_imposed_objective() const {
    return std::ranges::any_of(layers_, [](const ModelRecord* layer) { return layer->imposed_value != nullptr; });
  }
  /// Whether the objective is a variable that was made for a sum.
  [[nodiscard]] bool has_objective_terms() const;
  /// Whether `space` has all the variables. A solution from an engine that read the model by itself does not.
  [[nodiscard]] bool describes(const Gecode::Space& space) const;

  /// How the root `after` of a restart compares with `before`, which is this model's root or a narrowing of it.
  enum class Change : std::uint8_t {
    other,
    narrower,           ///< It has the same variables and branchers, all the propagators, and no more values.
    fewer_propagators,  ///< The same, but some propagators were subsumed or killed: a space does not tell which.
  };
  [[nodiscard]] Change compare(const Gecode::Space& before, Gecode::Space& after) const;

  /// The number that `var` has in the registry.
  [[nodiscard]] Var registered(Var var) const { return registered_[var]; }
  /// The other way round, for the variables that the registry had.
  [[nodiscard]] Var merged(Var registered) const { return merged_[registered]; }
  [[nodiscard]] int registry_size() const { return static_cast<int>(merged_.size()); }

 private:
  static constexpr std::size_t not_recorded = SIZE_MAX;

  VarMap<Var> merge_aliases(const Registry& registry, const Census& census);
  void copy_constraints(const Registry& registry, const Census& census, const VarMap<Var>& merged,
                        const Parameters& parameters);
  void copy_branching(const Registry& registry, const Gecode::Space& root, const VarMap<Var>& merged);

  VarMap<Var> registered_;
  VarMap<Var> merged_;
  std::vector<Range> ranges_;
  std::vector<int> first_range_{0};
  std::vector<const ModelRecord*> layers_;  ///< Kept alive by the root.
  Decomposition::Result parts_;
  std::vector<std::size_t> positions_;
  IdSet known_propagators_;
  IdSet set_links_;  ///< Those that tie Booleans to sets.

  std::vector<Branching> branchings_;
  std::shared_ptr<const Gecode::Space> root_for_functions_;
  std::vector<Var> declared_;
  std::vector<Var> auxiliary_;
  std::vector<std::pair<Var, int>> start_;
  std::optional<Objective> objective_;
  std::vector<Objective> ranked_goals_;
  bool has_slow_rules_ = false;
  bool has_opaque_propagators_ = false;
  bool has_other_branchers_ = false;
};

/// The variables of a model in its root, or in any clone of it. Making one looks through the space's propagators.
/// A tell that empties a domain fails the space; nothing propagates until `status()` is called. A helper is not in the
/// space: it keeps the domain that it has in the model, and a tell on it does nothing.
class Variables {
 public:
  /// `space` has not failed.
  Variables(const Model& model, const Gecode::Space& space);

  [[nodiscard]] const Registry& registry() const { return *registry_; }
  [[nodiscard]] const AnyView& registered_view(Var registered) const { return registry_->view(registered); }
  /// Not for a helper.
  [[nodiscard]] const AnyView& view(Var var) const { return registry_->view(model_->registered(var)); }
  [[nodiscard]] Range bounds(Var var) const;
  [[nodiscard]] bool contains(Var var, int value) const;

  /// The smallest value of each variable: in a solution, its value.
  [[nodiscard]] VarMap<int> values() const;

  void tell(Var var, Gecode::IntRelType relation, int value);

 private:
  const Model* model_;
  Gecode::Space* space_;
  const Registry* registry_;
};

}  // namespace foothold::detail

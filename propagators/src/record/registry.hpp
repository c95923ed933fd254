#pragma once

#include <foothold/detail/scope.hpp>
#include <foothold/rule.hpp>

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "record/var.hpp"

namespace foothold {
struct Options;
}

namespace foothold::detail {

namespace scan {
class Pool;
}

/// The ids, from `first` up to `end`, of the propagators that were posted for one constraint. A propagator that
/// rewrites itself keeps its id.
struct PropagatorIds {
  unsigned int first = 0;
  unsigned int end = 0;
  [[nodiscard]] bool empty() const { return first == end; }
};

/// The home in which to post the propagators of a recorded constraint: those that are posted while it lives belong to
/// the constraint, and nothing else is recorded in that space meanwhile. They stay in the default group, so that
/// disabling or killing that group reaches them as it reaches Gecode's own.
class Recording {
 public:
  /// Without `ids` it only stands for `home`.
  Recording(Gecode::Home home, PropagatorIds* ids = nullptr);
  Recording(const Recording&) = delete;
  Recording& operator=(const Recording&) = delete;
  ~Recording();  // NOLINT(bugprone-exception-escape)

  operator Gecode::Home() const { return home_; }

 private:
  Gecode::Home home_;
  PropagatorIds* ids_;
  const Gecode::Space* outer_;  ///< The space that this thread was recording in before.
};

/// Gives `rule` over `scope` to the engines. A constraint that is posted in a propagator group of the user's is not
/// recorded.
Recording record(Gecode::Home home, const Scope& scope, std::shared_ptr<const Rule> rule);

/// Records `rule`, and posts it on the scope, in which each Boolean is channelled to an integer.
void post_rule(Gecode::Home home, const Scope& scope, const std::shared_ptr<const Rule>& rule);

/// Whether `record` would record anything, for a caller whose rule is costly to make.
bool is_recorded(Gecode::Home home);

/// Notes that two variables are equal, and returns the home for the propagator that keeps them so.
Recording record_alias(Gecode::Home home, const Gecode::BoolVar& b, const Gecode::IntVar& x);

struct Objective {
  Var var;
  bool minimize;
};

/// Names the variable that the space's `constrain` improves.
void record_objective(Gecode::Home home, const Gecode::IntVar& objective, bool minimize);

/// Gives `space` an objective in place of its own and of its `constrain`. `value` reads it from a solution.
void impose_objective(Gecode::Space& space, Objective objective, std::function<int(const Gecode::Space&)> value);
/// Lets `space` admit only what is better than `best`: by `Space::constrain`, unless an objective was imposed.
void demand_better(Gecode::Space& space, const Gecode::Space& best);

/// Keeps `object` for as long as `home` or a clone of it lives. Propagators can then hold plain pointers, and need no
/// disposal, which Gecode does in time linear in the number of such propagators.
void keep_alive(Gecode::Home home, std::shared_ptr<const void> object);

/// `home` in a group in which nothing is recorded, for trying a rule out in a space of its own.
Gecode::Home unrecorded(Gecode::Home home);
/// The group of Foothold's own propagators that add no constraint to the model, such as the registry.
Gecode::PropagatorGroup bookkeeping_group();

/// While one of these lives, constraints posted by its thread are not recorded, so engines take them as opaque.
class Unrecorded {
 public:
  Unrecorded();
  Unrecorded(const Unrecorded&) = delete;
  Unrecorded& operator=(const Unrecorded&) = delete;
  ~Unrecorded();
};

struct Constraint {
  std::vector<Var> scope;
  std::shared_ptr<const Rule> rule;
};

/// How the engines came to know of a constraint.
enum class Origin : std::uint8_t {
  recorded,      ///< It was posted through Foothold.
  read,          ///< It was read from one of Gecode's propagators.
  read_in_part,  ///< The same, but the propagator may forbid more, and so is a black box as well.
  set_members    ///< Its scope stands for the members of a set variable, to which its propagators tie them.
};

struct RecordedConstraint : Constraint {
  PropagatorIds propagators{};
  Origin origin = Origin::recorded;
};

/// Two variables that are equal, such as a Boolean and an integer.
struct Alias {
  Var first;
  Var second;
  PropagatorIds propagators{};
  Origin origin = Origin::recorded;
};

/// How a branching picks its next variable. `automatic` leaves it to the engine.
enum class VarOrder {
  automatic,
  input,
  random,
  smallest_domain,
  largest_domain,
  smallest_min,
  largest_min,
  smallest_max,
  largest_max,
  largest_regret,
  most_constraints,
  conflict_weight
};

/// What a branching tries first for its variable: a value, a part of the domain, or all but a value.
enum class ValueOrder {
  automatic,
  min,
  max,
  median,
  middle,
  random,
  lower_half,
  upper_half,
  random_half,
  first_interval,
  last_interval,
  not_min,
  not_max,
  not_median,
  not_random
};

class Registry;

/// A user's own selector of values: what the first alternative asks of the open variable at `position` in its
/// branching. `space` is stable, and `registry` is its own.
using ValueFunction = std::function<std::pair<Gecode::IntRelType, int>(const Gecode::Space& space,
                                                                       const Registry& registry, int position)>;

/// The variables of one call of `branch` or `auxiliary`, or of one of Gecode's branchers.
struct Branching {
  std::vector<Var> variables;
  VarOrder var_order = VarOrder::automatic;
  ValueOrder value_order = ValueOrder::automatic;
  VarOrder tie_order = VarOrder::input;
  unsigned int brancher = 0;  ///< The id of the brancher that does the same under Gecode's engines.
  Origin origin = Origin::recorded;
  /// Whether the brancher gives its solutions in one order, whatever propagation does. Known only of one that was read.
  bool fixes_order = false;
  ValueFunction value_function{};  ///< If there is one, `value_order` serves only where it cannot be called.
};

/// Everything that was said about a model.
struct ModelRecord {
  std::vector<RecordedConstraint> constraints;
  std::vector<Alias> aliases;
  std::vector<Branching> branchings;
  std::vector<Branching> auxiliary;
  std::vector<std::pair<Var, int>> start;
  std::optional<Objective> objective;
  /// Only for an objective that `impose_objective` has recorded.
  std::function<int(const Gecode::Space& solution)> imposed_value;
  bool objective_is_guessed = false;  ///< Whether it was only seen in what `Space::constrain` did.
  /// If the objective was made for a sum that `Space::constrain` bounds: the variables and coefficients of that sum.
  std::vector<std::pair<Var, int>> objective_terms;
  bool was_read = false;  ///< Whether Gecode's own propagators and branchers were read into this layer.
  int variables = 0;      ///< How many are registered in this layer and those before it.
  /// What engines have handed over at restarts. Their propagators are in the bookkeeping group.
  std::vector<Constraint> nogoods;
  std::shared_ptr<const Options> options;
  std::vector<std::shared_ptr<const void>> kept_alive;
  std::shared_ptr<scan::Pool> relations;
};

/// The actor in which an engine finds the model. It is a propagator that never runs, so it outlives subsumed
/// propagators and finished branchers.
class Registry final : public Gecode::Propagator {
 public:
  /// The registry of `home`, which gets one if it has none. Takes constant time while one space is being built.
  static Registry& of(Gecode::Space& home);
  /// The registry of `home`, or null. Looks through the propagators.
  static const Registry* find(const Gecode::Space& home);

  Var register_variable(const AnyView& view);
  std::vector<Var> register_variables(const Scope& scope);
  [[nodiscard]] int size() const { return static_cast<int>(views_.size()); }
  [[nodiscard]] const AnyView& view(Var var) const { return views_[var]; }
  [[nodiscard]] Range bounds(Var var) const {
    return std::visit([](auto typed) { return Range{typed.min(), typed.max()}; }, views_[var]);
  }

  /// The layer to write on, which no other space can see.
  ModelRecord& model_record();
  /// The layers of this space and of its ancestors, oldest first.
  [[nodiscard]] std::vector<const ModelRecord*> layers() const;
  [[nodiscard]] bool was_read() const;
  /// Forgets all variables but these, which are numbered anew in their order. The layers then mean nothing.
  void keep_only(std::span<const Var> variables);
  /// How many of the first variables it has in common with a registry that has `layers`.
  [[nodiscard]] int variables_shared_with(std::span<const ModelRecord* const> layers) const;

  Gecode::Actor* copy(Gecode::Space& home) override;
  Gecode::ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta& delta) override;
  [[nodiscard]] Gecode::PropCost cost(const Gecode::Space& home, const Gecode::ModEventDelta& delta) const override;
  void reschedule(Gecode::Space& home) override;
  std::size_t dispose(Gecode::Space& home) override;

 private:
  struct Layer;
  using Numbers = std::unordered_map<const void*, Var>;

  explicit Registry(Gecode::Home home);
  Registry(Gecode::Space& home, Registry& other);

  VarMap<AnyView> views_;
  std::shared_ptr<Layer> last_layer_;
  bool last_layer_is_shared_ = true;
  /// By the address of a variable, which differs from clone to clone, so it is built only where something is posted.
  std::shared_ptr<Numbers> numbers_;
};

}  // namespace foothold::detail

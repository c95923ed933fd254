#pragma once

#include <foothold/detail/var.hpp>
#include <foothold/rule.hpp>

#include <memory>
#include <optional>
#include <unordered_map>
#include <utility>
#include <variant>
#include <vector>

namespace foothold::detail {

namespace scan {
class Pool;
}

using AnyView = std::variant<Gecode::Int::IntView, Gecode::Int::BoolView>;

/// The variables of a constraint in the order of its rule's positions: `Scope(x).add(b)`.
class Scope {
 public:
  Scope() = default;
  template <class Variables>
  explicit Scope(const Variables& x) {
    add(x);
  }
  Scope& add(const Gecode::IntVar& x);
  Scope& add(const Gecode::BoolVar& x);
  Scope& add(const Gecode::IntVarArgs& x);
  Scope& add(const Gecode::BoolVarArgs& x);
  [[nodiscard]] const std::vector<AnyView>& views() const { return views_; }

 private:
  std::vector<AnyView> views_;
};

/// Gives `rule` over `scope` to the engines, and returns the home in which the caller must post its propagators.
/// A constraint that is posted in a propagator group may be disabled or killed later, so it is not recorded. Nor,
/// therefore, is anything that is posted in the returned home.
Gecode::Home record(Gecode::Home home, const Scope& scope, std::shared_ptr<const Rule> rule);

/// Whether `record` would record anything, for a caller whose rule is costly to make.
bool is_recorded(Gecode::Home home);

/// Notes that two variables are equal, and returns the home for the propagator that keeps them so.
Gecode::Home record_alias(Gecode::Home home, const Gecode::BoolVar& b, const Gecode::IntVar& x);

/// Keeps `object` for as long as `home` or a clone of it lives. Propagators can then hold plain pointers, and need no
/// disposal, which Gecode does in time linear in the number of such propagators.
void keep_alive(Gecode::Home home, std::shared_ptr<const void> object);

/// `home` in the group of the propagators that a rule stands for. Nothing that is posted there is recorded.
Gecode::Home ruled(Gecode::Home home);
Gecode::PropagatorGroup ruled_group();
/// The group of the registry itself, and of the propagators between aliases.
Gecode::PropagatorGroup bookkeeping_group();
/// The group of the branchers on declared and auxiliary variables.
Gecode::BrancherGroup declaring_group();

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

/// How a phase picks its next variable and value. `automatic` leaves it to the engine.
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
  conflict_weight
};
enum class ValueOrder { automatic, min, max, median, random, lower_half, upper_half };

/// The variables of one call of `branch`.
struct Phase {
  std::vector<Var> variables;
  VarOrder var_order = VarOrder::automatic;
  ValueOrder value_order = ValueOrder::automatic;
};

struct Objective {
  Var var;
  bool minimize;
};

/// Everything that was said about a model.
struct Ledger {
  std::vector<Constraint> constraints;
  std::vector<std::pair<Var, Var>> aliases;
  std::vector<Phase> phases;
  std::vector<Var> auxiliary;
  std::vector<std::pair<Var, int>> start;
  std::optional<Objective> objective;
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

  Var enrol(const AnyView& view);
  std::vector<Var> enrol(const Scope& scope);
  [[nodiscard]] int size() const { return static_cast<int>(views_.size()); }
  [[nodiscard]] const AnyView& view(Var var) const { return views_[var]; }

  /// The page to write on, which no other space can see.
  Ledger& ledger();
  /// The pages of this space and of its ancestors, oldest first.
  [[nodiscard]] std::vector<const Ledger*> pages() const;

  Gecode::Actor* copy(Gecode::Space& home) override;
  Gecode::ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta& delta) override;
  [[nodiscard]] Gecode::PropCost cost(const Gecode::Space& home, const Gecode::ModEventDelta& delta) const override;
  void reschedule(Gecode::Space& home) override;
  std::size_t dispose(Gecode::Space& home) override;

 private:
  struct Page;
  using Numbers = std::unordered_map<const void*, Var>;

  explicit Registry(Gecode::Home home);
  Registry(Gecode::Space& home, Registry& other);

  VarMap<AnyView> views_;
  std::shared_ptr<Page> last_page_;
  bool last_page_is_shared_ = true;
  /// By the address of a variable, which differs from clone to clone, so it is built only where something is posted.
  std::shared_ptr<Numbers> numbers_;
};

}  // namespace foothold::detail

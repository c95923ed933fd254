#pragma once

#include <array>
#include <deque>
#include <functional>
#include <initializer_list>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <unordered_map>

#include "lcg/clauses.hpp"
#include "lcg/direct_encoding.hpp"
#include "lcg/parameters.hpp"
#include "lcg/propagator.hpp"
#include "lcg/statements.hpp"
#include "record/registry.hpp"
#include "support/interrupted.hpp"

namespace foothold::detail {

/// Is shown each definition, clause and reason, so that checked mode can test it. `origin` is the number of a
/// constraint, `Store::no_origin` or `Store::derived`.
class StoreObserver {
 public:
  virtual ~StoreObserver() = default;
  virtual void defined(int origin, const Constraint& definition) = 0;
  virtual void stated(int origin, std::span<const Literal> clause) = 0;
  virtual void explained(int origin, std::span<const Literal> reason, Literal consequence, Position when) = 0;
};

/// The kernel of lazy clause generation (LCG; Ohrimenko, Stuckey and Codish, 2009): integer domains, and clauses and
/// propagators that narrow them and can give the reason for each change. Rules build it at the root. After that an
/// engine decides, propagates, asks for reasons, and backtracks. Whenever it is back at the root it may add more.
class Store : public Trail {
 public:
  /// The origin of a clause or propagator that follows from the model as a whole, and from no one constraint.
  static constexpr int no_origin = -1;
  /// The origin of a reason that no propagator gave: a clause, the meaning of literals, or the engine's own steps.
  static constexpr int derived = -2;
  static constexpr int any_size = std::numeric_limits<int>::max();

  /// States a constraint whose rule has no explained propagator.
  using Fallback = void (*)(Store& store, const Constraint& constraint);

  /// The first variables have the given domains. For `interrupted`, see `poll`.
  Store(int variables, const std::function<std::span<const Range>(Var)>& domain, const Parameters& parameters,
        Fallback fallback, StoreObserver* observer, std::function<bool()> interrupted = {});

  // Building, at the root.

  Var add_variable(Range bounds);
  Var add_variable(std::span<const Range> domain);
  [[nodiscard]] Literal always() const { return always_; }
  [[nodiscard]] Literal never() const { return !always_; }
  [[nodiscard]] std::vector<Range> root_domain(Var var) const;
  [[nodiscard]] std::int64_t root_size(Var var) const;

  /// Rules out the values of `var` between neighbours in `values`, which are sorted, so that an encoding leaves them
  /// out. That must follow from the constraint being stated.
  void make_holes(Var var, std::span<const int> values);
  /// Gives `var` a Boolean per value, unless it has more values than `limit` or memory is short. Null then.
  const DirectEncoding* encode(Var var, int limit);
  Literal equals(Var var, std::int64_t value);
  Literal literal(Var var, Gecode::IntRelType relation, std::int64_t value);

  /// Adds a clause that follows from the constraint being stated, or else from the model and the facts at the root.
  void add_clause(Literals literals);
  /// Adds a clause that need not follow, and so is not checked.
  void impose(Literals literals);
  /// From now on, writes down in `statements` what is stated, or nothing if that is null.
  void keep_statements(Statements* statements) { statements_ = statements; }
  // These two only write down. Some propagator must enforce what they say.
  void note(Inequality inequality) {
    if (statements_ != nullptr) statements_->inequalities.push_back(std::move(inequality));
  }
  void note_at_most_one(const Literals& literals) {
    if (statements_ != nullptr && statements_->keeps_clauses) statements_->at_most_ones.push_back(literals);
  }
  template <class Kind, class... Arguments>
  Kind& add_propagator(Arguments&&... arguments) {
    return static_cast<Kind&>(adopt(std::make_unique<Kind>(*this, std::forward<Arguments>(arguments)...)));
  }
  // Subscriptions, for a propagator's constructor. Nothing wakes it while its guard is false.
  void wake_on_min(SignedVar x, Literal guard);
  /// For `guard → x + y ≤ limit`: wakes it only if the new minimum of `x` lets it prune.
  void wake_on_excess(SignedVar x, SignedVar y, int limit, Literal guard);
  void wake_on_bounds(Var var);
  void wake_on_fixed(Var var, Literal guard);
  void wake_on_values(const DirectEncoding& encoding, Literal guard, int up_to_size = any_size);
  void notify_on_min(SignedVar x, int tag, Literal guard);
  void notify_on_values(const DirectEncoding& encoding, int tag, Literal guard);

  /// Adds the constraint with the number `origin`: by its rule's `teach`, or else by the fallback.
  void state(int origin, const Constraint& constraint);
  /// For a rule that adds variables: adds a constraint that says what they mean.
  void define(const Constraint& definition);
  /// Runs `step` once all constraints are stated, when it is known which variables are encoded.
  void defer(std::function<void()> step);
  /// It polls, and goes on where it was if it is called again. Call it also after stating more.
  void finish_building();
  /// The values of a group of parameters, such as `EncodingPolicy`. They last as long as the store.
  template <class Group>
  const Group& parameters() {
    static constexpr char key = 0;
    std::shared_ptr<void>& slot = parameter_groups_[&key];
    if (!slot) slot = std::make_shared<Group>(Group{given_parameters_});
    return *static_cast<const Group*>(slot.get());
  }
  /// One object of each type, for caches that rules share while the store is built.
  template <class Shared>
  Shared& shared() {
    static constexpr char key = 0;
    std::shared_ptr<void>& slot = shared_[&key];
    if (!slot) slot = std::make_shared<Shared>();
    return *static_cast<Shared*>(slot.get());
  }

  // For propagators.

  [[nodiscard]] const DirectEncoding* encoding(Var var) const {
    return encodings_[var] != nullptr && encodings_[var]->var() == var ? encodings_[var] : nullptr;
  }
  /// The variable and the value for which `boolean` stands, if it is such a Boolean.
  [[nodiscard]] std::optional<std::pair<Var, int>> meaning(Var boolean) const;
  /// The Boolean for one value of a variable that has no encoding, if there is one.
  [[nodiscard]] std::optional<Literal> sparse_literal(Var var, std::int64_t value) const;
  /// All those Booleans, by variable and value.
  [[nodiscard]] const std::map<std::pair<Var, int>, Var>& sparse_literals() const { return sparse_equality_literals_; }
  [[nodiscard]] std::int64_t size(Var var) const {
    return encoding(var) != nullptr ? encoding(var)->size() : std::int64_t{max(var)} - min(var) + 1;
  }
  /// Appends the fewest literals which say that `var` has the value that it had at `when`.
  void append_value(Var var, Position when, Literals& literals) const;

  /// A reason that the running propagator will give on request.
  [[nodiscard]] Reason lazily(int tag) const { return Reason::of(Reason::Kind::lazy, tag, 0, running_); }
  /// Tells `literal` with an eager reason. False on a conflict.
  bool imply(Literal literal, Literal reason) { return tell(literal, Reason::of(reason, running_)); }
  bool imply(Literal literal, std::span<const Literal> reason);
  bool imply(Literal literal, std::initializer_list<Literal> reason) { return imply(literal, std::span(reason)); }

  // For engines.

  /// Opens a level, even if `literal` holds already.
  void decide(Literal literal);
  /// Makes a further decision on the present level.
  bool assume(Literal literal) { return tell(literal, Reason::of(Reason::Kind::decision)); }
  /// Tells a literal that holds in every solution still wanted, and so needs no reason.
  bool tell_fact(Literal literal) { return tell(literal, Reason::of(always_)); }
  /// Runs to a fixpoint, or until `lcg.creep_limit` bounds have changed. False on a conflict.
  /// It polls, and goes on where it was if it is called again.
  bool propagate();
  void backtrack(int level);
  /// Appends why the bound of the entry at `position` is at least `needed`.
  void explain(Position position, int needed, Literals& reason);
  /// After a failed tell: literals that hold, and cannot hold together.
  void explain_conflict(Literals& conflict);
  /// Whether explaining `reason` takes little time.
  [[nodiscard]] bool is_cheap(const Reason& reason) const {
    return slots_[reason.propagator].priority == ExplainedPropagator::Priority::cheap;
  }
  /// At the root: makes a Boolean for each value that reasons have often had to state by two bounds. False if there is
  /// none.
  bool make_demanded_literals();
  /// Has `propagator` run in the next propagation.
  void wake(const ExplainedPropagator& propagator);
  /// Whether the store was found inconsistent while it was built.
  [[nodiscard]] bool refuted_at_root() const { return refuted_at_root_; }

  /// Whether most of the work has gone into black boxes, where a conflict costs many times what it would in Gecode.
  [[nodiscard]] bool is_black_box_bound() const { return 2 * black_box_work_ > work(); }

  Clauses& clauses() { return clauses_; }
  [[nodiscard]] const Clauses& clauses() const { return clauses_; }
  [[nodiscard]] Ticks work() const { return work_ + (glances_ + clauses_.visits()) / glances_per_tick; }
  /// Runs of propagators, and literals that clauses implied.
  [[nodiscard]] std::uint64_t propagations() const { return propagations_; }
  /// A propagator must count its loops here. What it leaves out is taken from the engines that share its thread.
  void count_work(Ticks ticks) const { work_ += ticks; }
  void count_black_box_work(Ticks ticks) const {
    work_ += ticks;
    black_box_work_ += ticks;
  }

  /// Begins a call that may be long. Its first poll is due after so many ticks.
  void poll_after(Ticks ticks) { next_poll_ = work() + ticks; }
  /// Within such a call, where it can be left: if a poll is due and `interrupted` says so, throws `Interrupted`.
  void poll() {
    if (work() >= next_poll_) poll_now();
  }

 private:
  struct Subscription {
    static constexpr int on_change = -1;
    static constexpr int on_fixed = -2;
    static constexpr int on_excess = -3;

    int propagator;
    int tag;
    Literal guard;
    Literal excess{};  ///< With `on_excess`: y and the limit.
  };
  struct Slot {
    ExplainedPropagator::Priority priority;
    bool queued;
  };
  struct Queue {
    std::vector<int> propagators;
    std::size_t next = 0;
  };

  void poll_now();
  bool run_to_fixpoint(std::int64_t last_position);
  ExplainedPropagator& adopt(std::unique_ptr<ExplainedPropagator> propagator);
  void teach(const Constraint& constraint);
  Literal add_sparse_literal(Var var, int value);
  [[nodiscard]] int next_propagator() const { return static_cast<int>(propagators_.size()); }

  void schedule(int propagator);
  int take_scheduled();
  void clear_schedule();
  bool process(const Entry& change);
  [[nodiscard]] bool is_due(const Subscription& subscription, SignedVar x) const;
  void wake_listeners();
  bool bound_moved(const DirectEncoding& encoding, const Entry& change);
  bool value_changed(DirectEncoding& encoding, const Entry& change);
  bool settle_bound(const DirectEncoding& encoding, SignedVar x);
  void explain(Literal told, int needed, Reason why, Position when, Literals& reason);

  Parameters given_parameters_;
  KernelParameters tuning_;
  std::map<const void*, std::shared_ptr<void>> parameter_groups_;

  Literal always_{};
  Clauses clauses_;
  std::vector<std::unique_ptr<ExplainedPropagator>> propagators_;
  std::vector<Slot> slots_;
  std::array<Queue, 3> queues_;
  SignedMap<std::vector<Subscription>> subscriptions_;
  VarMap<DirectEncoding*> encodings_;  ///< A variable's own, or the one that a Boolean belongs to.
  std::vector<DirectEncoding*> changed_encodings_;
  Position processed_ = 0;  ///< The entries before this have been passed to the clauses and subscribers.
  int running_ = Reason::no_propagator;
  std::optional<std::int64_t> creep_end_;  ///< Where a propagation that was interrupted is to stop at the latest.
  std::uint64_t propagations_ = 0;
  mutable Ticks work_ = 0;
  mutable Ticks black_box_work_ = 0;  ///< A part of `work_`.
  std::function<bool()> interrupted_;
  Ticks next_poll_ = 0;

  std::deque<DirectEncoding> all_encodings_;
  std::int64_t encoded_values_ = 0;
  std::unordered_map<Var, std::vector<Range>> holed_domains_;
  /// The Booleans for single values of variables with no encoding.
  std::map<std::pair<Var, int>, Var> sparse_equality_literals_;
  std::unordered_map<Var, std::pair<Var, int>> sparse_equality_meanings_;
  mutable std::map<std::pair<Var, int>, int> demands_;  ///< How often each that is missing was wanted.
  mutable std::vector<std::pair<Var, int>> demanded_;
  std::deque<std::pair<int, std::function<void()>>> deferred_;
  std::map<const void*, std::shared_ptr<void>> shared_;
  int finished_variables_ = 0;  ///< How many there were at the end of the last `finish_building`.
  bool refuted_at_root_ = false;

  Fallback fallback_;
  StoreObserver* observer_;
  Statements* statements_ = nullptr;
  int origin_ = no_origin;
  std::vector<int> origins_;  ///< Per propagator.
};

}  // namespace foothold::detail

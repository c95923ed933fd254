#pragma once

#include <optional>
#include <vector>

#include "engine/engine_base.hpp"
#include "tree/lcg_model.hpp"

namespace foothold::detail {

/// The main loop of every engine that searches a store: propagate, and then extend the assignment or retreat from a
/// conflict. A full assignment is a leaf: it is told to a clone of the root, where Gecode checks it and runs any other
/// branchers.
class LcgEngine : public EngineBase {
 public:
  using EngineBase::EngineBase;
  [[nodiscard]] Gecode::Search::Statistics statistics() const final;
  [[nodiscard]] Ticks work() const final { return descent_work() + (lcg_ ? store().work() : 0); }

  void collect_nogoods(std::vector<Nogood>& nogoods) override;
  std::optional<Split> split_off() final;

 protected:
  /// The store is built, and has not yet been propagated.
  virtual void begin() = 0;
  /// Takes one step from a fixpoint. False if all of `required()` are fixed.
  virtual bool extend() = 0;
  /// Leaves a conflict above the root.
  virtual void retreat() = 0;
  /// Leaves an assignment whose solutions were all returned, so that its declared values never come again.
  virtual void leave_solution() = 0;
  /// Leaves a node whose whole subtree Gecode has searched, with so many failures and so much work.
  virtual void leave_subtree(bool /*solved*/, std::uint64_t /*failures*/, Ticks /*work*/) {}
  /// Goes to the root, which is about to be narrowed, or as near to it as `keeps_decisions` allows.
  virtual void rewind() = 0;
  /// Whether `rewind` must stop above the root, because the decisions there mark which solutions were returned.
  [[nodiscard]] virtual bool keeps_decisions() const { return false; }
  /// Whether the decisions are part of a side search, which the ordinary one does not continue.
  [[nodiscard]] virtual bool is_under_assumptions() const { return false; }
  [[nodiscard]] virtual StoreUse store_use() const { return {StoreUse::Kind::backtracking}; }

  void tightened(const Gecode::Space& best) override;
  void resumed() override;

  [[nodiscard]] bool has_store() const { return lcg_ && !exhausted_; }
  [[nodiscard]] LcgModel& lcg() { return *lcg_; }
  [[nodiscard]] Store& store() const { return lcg_->store(); }
  [[nodiscard]] const std::vector<Var>& required() const { return lcg_->required(); }

  /// Takes the result of a tell. After a failed one, the engine must tell nothing more until it has retreated.
  bool told(bool consistent) { return consistent_ = consistent; }
  void decide(Literal literal);
  /// Replaces the decision at `level` by its negation, for the reason that all below it has been searched.
  void flip(int level);
  /// Has Gecode search all that is below the present node, at which only declared variables have been decided.
  void hand_over();
  /// Within `retreat`: literals that hold, and cannot hold together.
  const Literals& conflict();
  void set_exhausted() { exhausted_ = true; }

 private:
  void forget() final;
  void start() final;
  SpacePtr search() final;

  void follow_root();
  void trace_levels();
  void note_root_bound();
  [[nodiscard]] int first_open_level() const;
  [[nodiscard]] std::optional<Literal> half_of_a_domain(Position when) const;
  bool tell_pins();
  bool advance();
  void handle_conflict();
  void enter_leaf();
  void leave_leaf();
  void block_leaf();

  std::optional<LcgModel> lcg_;
  Ticks work_before_restart_ = 0;
  bool consistent_ = true;
  bool exhausted_ = false;
  Literals conflict_;
  bool conflict_is_known_ = false;

  /// What the search has promised to keep to, by giving the rest away. Each is told as a fact, again after a backtrack.
  Literals pins_;
  /// What keeps the solutions that were returned from coming again. Under an objective the root does.
  enum class Fence : std::uint8_t { none_needed, decisions, clauses } fence_ = Fence::none_needed;

  struct Leaf {
    VarMap<int> values{};
    bool objective_is_fixed = false;
    bool solved = false;
    bool rewound = false;                       ///< Whether the store has gone to the root since.
    std::optional<Literals> blocking_clause{};  ///< Only after `hand_over`: the negated decisions.
    std::uint64_t failures_before = 0;
    Ticks work_before = 0;
  };
  std::optional<Leaf> leaf_;
};

}  // namespace foothold::detail

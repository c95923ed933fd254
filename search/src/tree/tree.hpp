#pragma once

#include <optional>

#include "engine/descent.hpp"
#include "engine/teamwork.hpp"
#include "tree/lcg_model.hpp"

namespace foothold::detail {

/// The main loop of every search on a store: propagate, and then extend the assignment or retreat from a conflict. A
/// subclass says how. A full assignment is a leaf: it is told to a clone of the root, where Gecode checks it and runs
/// any other branchers.
class Tree {
 public:
  Tree(const Tree&) = delete;
  Tree& operator=(const Tree&) = delete;

  static constexpr bool resumes = false;
  static StoreUse store_use(const SearchContext& /*context*/) { return {StoreUse::Kind::backtracking}; }

  // These do what their namesakes in `Search` and `Splittable` say.
  Outcome run();
  void tighten();
  void resume();
  virtual void collect_nogoods(std::vector<Nogood>& nogoods);
  Gecode::NoGoods* gecode_nogoods() { return descent_.nogoods(); }
  std::optional<Split> split_off();

  [[nodiscard]] bool is_exhausted() const { return exhausted_; }
  [[nodiscard]] LcgModel& lcg() const { return lcg_; }
  [[nodiscard]] Store& store() const { return store_; }

 protected:
  /// `lcg` is built, and neither refuted nor yet propagated. `judge` may be null, and is not called before `run`.
  Tree(const SearchContext& context, LcgModel& lcg, NodeJudge* judge = nullptr)
      : context_(context), lcg_(lcg), store_(lcg.store()), descent_(context, judge) {}
  ~Tree() = default;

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

  [[nodiscard]] const SearchContext& context() const { return context_; }
  [[nodiscard]] const Model& model() const { return context_.model(); }
  [[nodiscard]] const Options& options() const { return context_.options; }
  [[nodiscard]] Counts& counts() const { return context_.counts(); }
  [[nodiscard]] const std::vector<Var>& required() const { return lcg_.required(); }
  /// The ticks of this tree alone.
  [[nodiscard]] Ticks work() const { return descent_.work() + store_.work(); }

  /// Takes the result of a tell. After a failed one, nothing more may be told until the search has retreated.
  bool told(bool consistent) { return consistent_ = consistent; }
  void decide(Literal literal);
  /// Replaces the decision at `level` by its negation, for the reason that all below it has been searched.
  void flip(int level);
  /// Has Gecode search all that is below the present node, at which only declared variables have been decided. False if
  /// it may not.
  bool hand_over();
  /// Within `retreat`: literals that hold, and cannot hold together.
  const Literals& conflict();
  void set_exhausted() { exhausted_ = true; }
  /// Makes `run` return `Outcome::gave_up` after this step.
  void give_up() { gives_up_ = true; }
  /// Calls `rewind` from wherever the search is. Gecode still finishes a leaf that it has begun.
  void go_to_root();
  /// After that: leaves the leaf alone, so that its solutions may come again.
  void forget_leaf();
  /// From now on the problem's root stands for `premises` too. So Gecode rejects a leaf only under those.
  void rely_on(Literals premises) { premises_ = std::move(premises); }

 private:
  struct Leaf {
    VarMap<int> values{};
    /// Spans the objective's value in the store, if it had one, and in each solution. These may differ, since Gecode is
    /// told only the values of `required()`.
    std::optional<Range> objective{};
    bool solved = false;
    bool rewound = false;                       ///< Whether the store has gone to the root since.
    std::optional<Literals> blocking_clause{};  ///< Only after `hand_over`: the negated decisions.
    std::uint64_t failures_before = 0;
    Ticks work_before = 0;
  };

  void count_store_work() { lcg_.book_work(counts()); }
  void trace_levels();
  [[nodiscard]] int first_open_level() const;
  [[nodiscard]] std::optional<Literal> half_of_a_domain(Position when) const;
  bool tell_pins();
  bool advance();
  void handle_conflict();
  void enter_leaf();
  void note_solution(const Gecode::Space& solution);
  void leave(const Leaf& leaf);
  void block(const Leaf& leaf);
  [[nodiscard]] bool root_admits_solutions_of(const Leaf& leaf) const;

  const SearchContext& context_;
  LcgModel& lcg_;
  Store& store_;
  Descent descent_;
  bool consistent_ = true;
  bool exhausted_ = false;
  bool gives_up_ = false;
  Literals conflict_;
  bool conflict_is_known_ = false;
  Literals premises_;
  /// What the search has promised to keep to, by giving the rest away. Each is told as a fact, again after a backtrack.
  Literals pins_;
  /// What keeps the solutions that were returned from coming again. Under an objective the root does.
  enum class Fence : std::uint8_t { none_needed, decisions, clauses } fence_ = Fence::none_needed;
  bool blocks_solutions_ = false;  ///< Whether some solution is kept from coming again by a blocking clause alone.
  std::optional<Leaf> leaf_;
};

}  // namespace foothold::detail

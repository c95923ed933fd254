#pragma once

#include <algorithm>
#include <optional>

#include "cdcl/stage.hpp"
#include "lcg/store.hpp"
#include "record/gecode_bridge.hpp"

namespace foothold::detail {

/// What a `Learner` is asked: whether there is a solution under some assumptions. What it learns on the way holds
/// without them.
struct Question {
  Literals assumptions{};
  std::uint64_t conflicts = UINT64_MAX;  ///< After which it gives up.
  /// The assumptions only mark out a neighbourhood: one that those before it refute is passed over, no core is wanted,
  /// and the clauses that need them will seldom serve again.
  bool is_neighbourhood = false;
  bool is_programmed = false;  ///< Decisions follow the model's branchings, and not VSIDS.
  Stage* guide = nullptr;      ///< Has its say before each decision.
  Stage* finisher = nullptr;   ///< Has its say when all required variables are fixed.
  Literals premises{};         ///< Those of the assumptions that are posted in the problem's root.
};

struct Answer {
  enum Status : std::uint8_t {
    solved,
    refuted,    ///< No solution meets the assumptions. The `core` of them is enough for that.
    exhausted,  ///< No solution is left at all.
    unknown,    ///< The conflicts are used up.
    paused      ///< By the clock. The question stays open.
  };

  Status status;
  SpacePtr solution{};
  Literals core{};
};

/// At the root: adds the clause that `core` is false.
inline void forbid_core(Store& store, Literals core) {
  for (Literal& each : core) each = !each;
  store.add_clause(std::move(core));
}

/// Lays down the assumptions of a question, and keeps its limit. They all share the first decision level, so that they
/// add nothing to the LBD of a clause, and a conflict on that level refutes them.
class Assumptions final : public Stage {
 public:
  Assumptions(Store& store, Question question, std::uint64_t conflicts)
      : store_(store), question_(std::move(question)), first_conflict_(conflicts) {}

  [[nodiscard]] const Question& question() const { return question_; }
  /// The last level that a restart keeps.
  [[nodiscard]] int level() const { return question_.assumptions.empty() ? 0 : 1; }
  [[nodiscard]] bool is_at_limit(std::uint64_t conflicts) const {
    return conflicts - first_conflict_ > question_.conflicts;
  }
  /// The assumption that was false already, if that is the conflict.
  [[nodiscard]] std::optional<Literal> refused() const { return refused_; }

  bool step(SearchControl& search) override {
    if (store_.level() >= level()) return false;
    search.open_level(store_.always());
    try {
      search.report_tell(std::ranges::all_of(question_.assumptions, [this](Literal each) { return lay_down(each); }));
    } catch (const Interrupted&) {
      store_.backtrack(0);  // The level must hold all of them or none.
      throw;
    }
    return true;
  }

 private:
  bool lay_down(Literal assumption) {
    if (store_.refuted(assumption) && question_.is_neighbourhood) return true;
    if (store_.refuted(assumption)) refused_ = assumption;
    return store_.assume(assumption) && store_.propagate();
  }

  Store& store_;
  Question question_;
  std::uint64_t first_conflict_;
  std::optional<Literal> refused_;
};

}  // namespace foothold::detail

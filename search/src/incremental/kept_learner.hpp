#pragma once

#include <map>

#include "cdcl/learner.hpp"
#include "incremental/switched.hpp"
#include "incremental/tallies.hpp"
#include "optimise/lp_search.hpp"
#include "optimise/objective_terms.hpp"
#include "tree/tree_search.hpp"

namespace foothold::detail {

/// One learner for all queries. A query's constraints and ceilings are its assumptions, so every clause that it learns
/// serves the next one.
class KeptLearner final : private Stage {
 public:
  /// How to search.
  struct Manner {
    std::optional<Var> goal{};             ///< The one of the query's goals that is being minimised.
    bool is_relaxed = false;               ///< The linear relaxation prunes and branches.
    const PlanValues* aim = nullptr;       ///< The values to try first. Without them, those of the last solution.
    Literals conditions{};                 ///< Further assumptions, which a refutation may need.
    std::uint64_t conflicts = UINT64_MAX;  ///< After which it gives up.

    bool operator==(const Manner&) const = default;
  };

  /// `model` has a base, and must outlive it, as must `clock`. Nothing is built yet.
  KeptLearner(NamedModel& model, const Options& options, Clock& clock);

  /// Searches until the clock pauses it. If it is next asked the same, it goes on from there.
  Finding search(const Query& query, const Manner& manner);
  /// After that: no solution of the query has a goal below this.
  [[nodiscard]] int floor() const { return floor_; }
  /// After a refutation: the assumptions that it needs.
  [[nodiscard]] const Literals& blamed() const { return blamed_; }
  /// Takes over what another search has proved: the query has no solution.
  void note_refuted(const Query& query) { refuted_.push_back(query); }

  /// Builds what the query needs, and goes to the root. False if the clock has paused it, or there is no solution. The
  /// next four serve to make conditions, and need this first.
  bool get_ready(const Query& query);
  [[nodiscard]] Store& store() const { return *store_; }
  Tallies& tallies();
  const ObjectiveTerms& terms_of(Var goal);
  /// Literals which say that each declared variable has its value in `plan`. A change makes just one of them false.
  [[nodiscard]] Literals values_as_in(const PlanValues& plan) const;

  /// Call before each of the user's calls. False if most of the store is for constraints that are no longer used, and
  /// so it is time for a new learner.
  bool begin_call(const std::vector<std::size_t>& enabled);
  [[nodiscard]] Ticks ticks_per_clone() const { return problem_.costs().clone; }

 private:
  struct Stated : Switched {
    std::uint64_t last_call;  ///< In which it was enabled.
  };
  /// The stage before a leaf.
  struct Finisher final : Stage {
    explicit Finisher(KeptLearner& owner) : owner(owner) {}
    bool step(SearchControl& search) override { return owner.finish(search); }

    KeptLearner& owner;
  };

  [[nodiscard]] const Model& base() const { return problem_.model(); }
  [[nodiscard]] Literals premises_of(const Query& query) const;
  [[nodiscard]] VarMap<int> in_store(const PlanValues& plan) const;
  bool prepare(Learner& learner, const Query& query);
  std::optional<Question> make_question(Learner& learner);
  Finding conclude(Answer answer);
  bool step(SearchControl& search) override;
  bool finish(SearchControl& search);

  NamedModel& model_;
  Clock& clock_;
  Options options_;
  Problem problem_;
  TreeSearch<Learner> search_;
  Store* store_ = nullptr;
  std::map<std::size_t, Stated> stated_;
  std::map<std::optional<Var>, LpSearch> relaxations_;  ///< By goal.
  std::map<Var, ObjectiveTerms> terms_;
  Tallies* tallies_ = nullptr;
  std::vector<Query> refuted_;  ///< Not yet in the store.
  std::uint64_t calls_ = 0;
  bool is_new_call_ = true;
  std::size_t noted_literals_ = 0;  ///< In the clauses that stand for refuted queries.

  // Of the last search.
  Query query_;
  Manner manner_;
  bool is_open_ = false;
  Literals premises_;
  std::vector<Var> own_variables_;
  Stage* guide_ = nullptr;
  Finisher finisher_{*this};
  bool has_root_ = false;  ///< Whether the problem's root is the query's.
  int floor_ = Gecode::Int::Limits::min;
  Literals blamed_;
  std::uint64_t failures_before_ = 0;
};

}  // namespace foothold::detail

#pragma once

#include "lcg/store.hpp"
#include "tree/parameters.hpp"

namespace foothold::detail {

/// Clause deletion. When the learned clauses reach a growing number, or the memory limit, the older half is deleted. A
/// clause's age is the time since it was last a reason in a conflict, weighted by its LBD (Audemard and Simon, 2009).
/// Two tiers are spared (Oh, 2015): clauses of the lowest LBD, and those of a low one that were used of late.
class ClauseReducer {
 public:
  ClauseReducer(Store& store, std::size_t memory_limit)
      : store_(store),
        tuning_(store.parameters<TreeParameters>()),
        byte_limit_(store.clauses().bytes() + memory_limit / growth_of_vectors) {}

  /// The LBD that marks a clause for deletion.
  static constexpr std::uint16_t garbage = UINT16_MAX;

  /// For polynomial space: the limit stays at so many clauses, and no tier is spared.
  void fix_limit(int clauses) {
    count_limit_ = clauses;
    grows_ = false;
  }
  /// The limit stays, and grows again only when this task has had as many deletions as the longest before it.
  void begin_task() { earned_limit_ = tuning_.first_clause_limit; }
  /// Keeps `clause`, and returns it as the reason for its first literal.
  Reason add(std::span<const Literal> clause, int lbd);
  void note_use(const Reason& reason) {
    if (reason.kind == Reason::Kind::clause) store_.clauses().at(reason.place.first).used = clock_;
  }
  /// For a reason on the trail: lowers the LBD of its clause to the number of levels that it spans now.
  void recount_lbd(const Reason& reason);
  /// Deletes three quarters, when learning has been found not to pay.
  void drop_most() {
    drop_half(false);
    drop_half(false);
  }

 private:
  /// While a vector doubles, it holds three times what it needs.
  static constexpr std::size_t growth_of_vectors = 3;
  /// The limit grows at each deletion, or a proof that needs many clauses would never end.
  static constexpr int clause_limit_growth = 200;
  /// While watching clauses takes less than this share of the ticks, the limit grows by half instead.
  static constexpr double cheap_share = 0.15;
  static constexpr int core_tier_lbd = 2;    ///< Kept while memory lasts.
  static constexpr int middle_tier_lbd = 6;  ///< Kept while it is used.
  static constexpr int ageing_lbd = 10;      ///< Above it, only use tells clauses apart.

  std::int64_t growth();
  void drop_half(bool spares_tiers);

  Store& store_;
  const TreeParameters& tuning_;
  std::size_t byte_limit_;
  std::int64_t count_limit_ = tuning_.first_clause_limit;
  std::int64_t earned_limit_ = count_limit_;
  bool grows_ = true;
  std::int64_t spared_ = 0;        ///< At the last deletion.
  std::uint64_t last_visits_ = 0;  ///< Then too.
  Ticks last_work_ = 0;
  std::vector<int> levels_;  ///< Scratch space.
  std::uint32_t clock_ = 0;  ///< Counts the clauses that were added.
};

}  // namespace foothold::detail

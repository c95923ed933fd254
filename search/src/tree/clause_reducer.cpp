#include "tree/clause_reducer.hpp"

#include <algorithm>

namespace foothold::detail {

Reason ClauseReducer::add(std::span<const Literal> clause, int lbd) {
  if (store_.clauses().droppable() >= count_limit_ + spared_) {
    drop_half(grows_);
    if (grows_) count_limit_ = std::max(count_limit_, earned_limit_ += growth());
  }
  if (store_.clauses().bytes() > byte_limit_) drop_half(false);
  return store_.clauses().add(clause, lbd, ++clock_);
}

void ClauseReducer::recount_lbd(const Reason& reason) {
  if (reason.kind != Reason::Kind::clause) return;
  Clauses::Clause& clause = store_.clauses().at(reason.place.first);
  // The core tier is never deleted, so one lucky trail does not earn a place in it.
  constexpr int least = core_tier_lbd + 1;
  if (clause.lbd <= least || clause.lbd == garbage) return;
  levels_.clear();
  for (const Literal literal : clause.literals()) {
    if (store_.refuted(literal) && !store_.holds_at_root(!literal))
      levels_.push_back(store_.entry(store_.position_of(!literal)).level);
  }
  std::ranges::sort(levels_);
  const auto lbd = static_cast<int>(std::unique(levels_.begin(), levels_.end()) - levels_.begin());
  if (lbd + 1 < clause.lbd) clause.lbd = static_cast<std::uint16_t>(std::max(lbd, least));
}

/// Where propagators take most of the time, more clauses cost next to nothing, and each may save a dear conflict.
std::int64_t ClauseReducer::growth() {
  const auto visits =
      static_cast<double>(store_.clauses().visits() - std::exchange(last_visits_, store_.clauses().visits()));
  const auto work = static_cast<double>(store_.work() - std::exchange(last_work_, store_.work()));
  const bool is_cheap = visits / glances_per_tick < cheap_share * work;
  return is_cheap ? std::max<std::int64_t>(clause_limit_growth, earned_limit_ / 2) : clause_limit_growth;
}

void ClauseReducer::drop_half(bool spares_tiers) {
  Clauses& clauses = store_.clauses();
  const auto is_useless = [this](const Clauses::Clause& clause) {
    return clause.lbd == garbage ||
           std::ranges::any_of(clause.literals(), [this](Literal each) { return store_.holds_at_root(each); });
  };
  const auto is_spared = [&](const Clauses::Clause& clause) {
    const bool is_recent = std::cmp_less(clock_ - clause.used, tuning_.middle_tier_age);
    return spares_tiers && clause.lbd <= (is_recent ? middle_tier_lbd : core_tier_lbd);
  };
  const auto age = [this](const Clauses::Clause& clause) {
    const std::uint64_t weight = std::min<int>(clause.lbd, ageing_lbd);
    // Short nogoods give their size for an LBD. Squaring that cost over a tenth more conflicts on frb30-15.
    return std::uint64_t{clock_ - clause.used} * (grows_ ? weight * weight : clause.lbd);
  };
  std::vector<std::uint64_t> ages;
  spared_ = 0;
  for (const int place : clauses.droppable_places()) {
    if (is_useless(clauses.at(place))) continue;
    is_spared(clauses.at(place)) ? void(++spared_) : ages.push_back(age(clauses.at(place)));
  }
  if (ages.empty()) ages.push_back(0);
  const auto median = ages.begin() + std::ssize(ages) / 2;
  std::ranges::nth_element(ages, median);
  clauses.drop(store_, [&](const Clauses::Clause& clause) {
    return (!is_spared(clause) && age(clause) >= *median) || is_useless(clause);
  });
}

}  // namespace foothold::detail

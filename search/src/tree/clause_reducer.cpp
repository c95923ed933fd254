#include "tree/clause_reducer.hpp"

#include <algorithm>

namespace foothold::detail {

Reason ClauseReducer::add(std::span<const Literal> clause, int lbd) {
  if (store_.clauses().droppable() >= count_limit_ + spared_) {
    drop_half(grows_);
    if (grows_) count_limit_ = std::max(count_limit_, earned_limit_ += clause_limit_growth);
  }
  if (store_.clauses().bytes() > byte_limit_) drop_half(false);
  return store_.clauses().add(clause, lbd, ++clock_);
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

#include "mus/deletion.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace foothold::detail {

Deletion::Deletion(Subset core, std::function<void(const Subset&)> on_core)
    : core_(std::move(core)), is_critical_(core_.empty() ? 0 : core_.back() + 1), on_core_(std::move(on_core)) {
  if (on_core_) on_core_(core_);
}

/// A subset can be far harder to refute than the whole. So a search that runs out of its budget is tried again with a
/// larger one, after the easy ones have shrunk the core.
bool Deletion::finish(const Test& test, double budget, const std::function<bool()>& is_stopped) {
  constexpr double budget_growth = 4;  // so the passes in vain cost a third of the last
  while (!is_stopped() && !pass(test, budget, is_stopped)) budget *= budget_growth;
  return std::ranges::all_of(core_, [this](std::size_t member) { return is_critical_[member]; });
}

/// Tries to delete each member that is not known to be critical. False if the budget left one undecided.
bool Deletion::pass(const Test& test, double budget, const std::function<bool()>& is_stopped) {
  Subset candidates;
  std::ranges::copy_if(core_, std::back_inserter(candidates), [this](std::size_t each) { return !is_critical_[each]; });
  bool all_decided = true;
  bool last_was_deleted = false;
  std::size_t chunk = (candidates.size() + 1) / 2;
  while (!candidates.empty() && !is_stopped()) {
    chunk = std::min(chunk, candidates.size());
    Subset rest;
    std::ranges::set_difference(core_, std::span(candidates).last(chunk), std::back_inserter(rest));
    const auto [feasible, needed] = test(rest, budget);
    if (feasible == false) {
      shrink_to(needed);
      std::erase_if(candidates, [this](std::size_t each) { return !std::ranges::binary_search(core_, each); });
      if (last_was_deleted) chunk *= 2;
    } else if (chunk > 1) {
      chunk /= 2;
    } else {
      is_critical_[candidates.back()] = feasible.has_value();
      all_decided = all_decided && feasible.has_value();
      candidates.pop_back();
    }
    last_was_deleted = feasible == false;
  }
  return all_decided;
}

Deletion::Subset Deletion::shrink_to(const Subset& needed) {
  Subset deleted;
  for (const std::size_t member : std::exchange(core_, {}))
    (is_critical_[member] || std::ranges::binary_search(needed, member) ? core_ : deleted).push_back(member);
  if (on_core_) on_core_(core_);
  return deleted;
}

}  // namespace foothold::detail

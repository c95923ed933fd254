#include "incremental/wishes.hpp"

#include <set>

namespace foothold::detail {

Literals Wishes::assumptions() const {
  Literals all{epoch_};
  for (const Wish& wish : wishes_) {
    if (wish.weight >= stratum_) all.push_back(wish.literal);
  }
  return all;
}

bool Wishes::lower_stratum() {
  std::int64_t heaviest = 0;
  for (const Wish& wish : wishes_) heaviest = std::max(heaviest, wish.weight < stratum_ ? wish.weight : 0);
  stratum_ = std::max<std::int64_t>(1, (heaviest + 1) / 2);  // so that no core has a weight far below its wishes'
  return heaviest > 0;
}

/// A blamed literal may be weaker than what was assumed. It stands for the weakest wish that implies it.
Literals Wishes::among(const Literals& blamed) const {
  std::set<Literal> wished;
  for (const Wish& wish : wishes_) wished.insert(wish.literal);
  Literals core;
  for (auto each = blamed.rbegin(); each != blamed.rend(); ++each) {
    const auto wish = wished.lower_bound(*each);
    if (wish != wished.end() && wish->x == each->x && std::ranges::count(core, *wish) == 0) core.push_back(*wish);
  }
  return core;
}

void Wishes::give_way(const Literals& core) {
  if (core.empty()) return;
  const std::set<Literal> members(core.begin(), core.end());
  std::int64_t least = INT64_MAX;
  for (const Wish& wish : wishes_) least = members.contains(wish.literal) ? std::min(least, wish.weight) : least;
  bound_ += least;
  std::vector<Wish> next;
  for (Wish& wish : wishes_) {
    if (!members.contains(wish.literal)) continue;
    wish.weight -= least;
    if (const std::int64_t step = std::exchange(wish.step, 0); step > 0)
      next.push_back({{wish.literal.x, wish.literal.bound - 1}, step, step});
  }
  std::erase_if(wishes_, [](const Wish& wish) { return wish.weight == 0; });
  wishes_.insert(wishes_.end(), next.begin(), next.end());
  if (const std::optional<Var> failing = core.size() > 1 ? tallies_.add(core) : std::nullopt)
    add(at_most(*failing, 1), least, least);
}

}  // namespace foothold::detail

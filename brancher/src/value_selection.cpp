#include "value_selection.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <limits>
#include <vector>

#include "support/random.hpp"

namespace foothold::detail {
namespace {

/// The value closest to the mean of the bounds, and the lower one on a tie.
int middle_value(std::span<const Range> domain) {
  const std::int64_t twice_mean = std::int64_t{domain.front().min} + domain.back().max;
  const auto distance = [twice_mean](std::int64_t value) { return std::abs(2 * value - twice_mean); };
  int best = domain.front().min;
  for (const Range range : domain) {
    const int nearest = std::clamp(midpoint(domain.front().min, domain.back().max), range.min, range.max);
    if (distance(nearest) < distance(best)) best = nearest;
  }
  return best;
}

/// A named type, so that `order_of` can find it inside a `std::function`.
struct PickPivot {
  int operator()(const Gecode::Space& /*home*/, Gecode::IntVar x, int /*position*/) {
    thread_local std::vector<Range> domain;
    domain.clear();
    for (Gecode::IntVarRanges each(x); each(); ++each) domain.push_back({each.min(), each.max()});
    const bool draws = order == ValueOrder::random || order == ValueOrder::not_random;
    return pivot(order, domain, draws ? random(x.size()) : 0);
  }

  ValueOrder order;
  Gecode::Rnd random;
};

}  // namespace

std::int64_t count_values(std::span<const Range> domain) {
  std::int64_t count = 0;
  for (const Range range : domain) count += std::int64_t{range.max} - range.min + 1;
  return count;
}

int nth_value(std::span<const Range> domain, std::int64_t n) {
  assert(n >= 0 && n < count_values(domain));
  for (; domain.front().min + n > domain.front().max; domain = domain.subspan(1)) n -= count_values(domain.first(1));
  return static_cast<int>(domain.front().min + n);
}

int pivot(ValueOrder order, std::span<const Range> domain, std::uint64_t random) {
  assert(!domain.empty());
  // Gecode's splits round towards zero, and a search that follows one must make the same tree.
  const int low = domain.front().min;
  const int half =
      std::max(low, std::min(static_cast<int>((std::int64_t{low} + domain.back().max) / 2), domain.back().max - 1));
  switch (order) {
    case ValueOrder::max:
    case ValueOrder::not_max:
      return domain.back().max;
    case ValueOrder::median:
    case ValueOrder::not_median:
      return nth_value(domain, (count_values(domain) - 1) / 2);
    case ValueOrder::middle:
      return middle_value(domain);
    case ValueOrder::random:
    case ValueOrder::not_random:
      return nth_value(domain, static_cast<std::int64_t>(random % count_values(domain)));
    case ValueOrder::lower_half:
    case ValueOrder::upper_half:
    case ValueOrder::random_half:
      return half;
    case ValueOrder::first_interval:
      return domain.size() > 1 ? domain.front().max : half;
    case ValueOrder::last_interval:
      return domain.size() > 1 ? domain.back().min - 1 : half;
    default:
      return domain.front().min;
  }
}

Gecode::IntRelType first_relation(ValueOrder order, std::uint64_t random) {
  switch (order) {
    case ValueOrder::lower_half:
    case ValueOrder::first_interval:
      return Gecode::IRT_LQ;
    case ValueOrder::upper_half:
    case ValueOrder::last_interval:
      return Gecode::IRT_GR;
    case ValueOrder::random_half:
      return random % 2 == 0 ? Gecode::IRT_LQ : Gecode::IRT_GR;
    case ValueOrder::not_min:
    case ValueOrder::not_max:
    case ValueOrder::not_median:
    case ValueOrder::not_random:
      return Gecode::IRT_NQ;
    default:
      return Gecode::IRT_EQ;
  }
}

bool picks_inner_values(ValueOrder order) {
  return order == ValueOrder::median || order == ValueOrder::middle || order == ValueOrder::random ||
         order == ValueOrder::not_median || order == ValueOrder::not_random;
}

Gecode::IntValBranch value_branching(ValueOrder order, Gecode::Rnd random) {
  const std::uint64_t salt = order == ValueOrder::random_half ? random(std::numeric_limits<int>::max()) : 0;
  const auto commit = [order, salt](Gecode::Space& home, unsigned int alternative, Gecode::IntVar x, int position,
                                    int value) {
    // Recomputation must toss the same coin, so it is a hash of all that a choice holds.
    const std::uint64_t coin = scramble(scramble(salt + position) ^ static_cast<std::uint32_t>(value));
    const Gecode::IntRelType relation = first_relation(order, coin);
    Gecode::rel(home, x, alternative == 0 ? relation : Gecode::neg(relation), value);
  };
  return Gecode::INT_VAL(PickPivot{order, random}, commit);
}

bool stands_for_an_order(const Gecode::IntValBranch& branching) {
  const Gecode::IntBranchVal function = branching.val();
  return function.target<PickPivot>() != nullptr;
}

ValueOrder order_of(const Gecode::IntValBranch& branching) {
  using Select = Gecode::IntValBranch;
  const Gecode::IntBranchVal function = branching.val();
  if (const auto* ours = function.target<PickPivot>()) return ours->order;
  switch (branching.select()) {
    case Select::SEL_MAX:
    case Select::SEL_VALUES_MAX:
      return ValueOrder::max;
    case Select::SEL_MED:
      return ValueOrder::median;
    case Select::SEL_RND:
      return ValueOrder::random;
    case Select::SEL_SPLIT_MIN:
      return ValueOrder::lower_half;
    case Select::SEL_SPLIT_MAX:
      return ValueOrder::upper_half;
    case Select::SEL_RANGE_MIN:
      return ValueOrder::first_interval;
    case Select::SEL_RANGE_MAX:
      return ValueOrder::last_interval;
    default:
      return ValueOrder::min;
  }
}

}  // namespace foothold::detail

#include "blackbox/widening.hpp"

#include <algorithm>
#include <utility>

namespace foothold::detail {

bool explain_by_widening(const Store& store, const Rule& rule, std::span<const Var> scope,
                         const ExplainedPropagator::ExplanationRequest& request, Literals& reason) {
  const Literal denied = !Literal{request.told.x, request.needed};
  const auto value = store.meaning(denied.x.var());
  if (value && denied.x.negated()) return false;

  std::vector<Range> widest;
  std::vector<Range> box;
  for (const Var var : scope) {
    Range range{store.root_min(var), store.root_max(var)};
    if (denied.x == var) range.min = denied.bound;
    if (-denied.x == var) range.max = -denied.bound;
    if (value && value->first == var) range = {value->second, value->second};
    widest.push_back(range);
    box.push_back(
        {std::max(range.min, store.min_at(var, request.when)), std::min(range.max, store.max_at(var, request.when))});
    if (box.back().min > box.back().max) return false;
  }
  // A call evaluates a formula on intervals, or scans a few tuples.
  constexpr Ticks ticks_per_position = 2;
  const auto is_refuted = [&] {
    store.count_work(ticks_per_position * box.size());
    return rule.refutes(box);
  };
  if (!is_refuted()) return false;

  // Returns whether the bound is still needed.
  const auto widen = [&](int& bound, int limit) {
    std::int64_t refuted = bound;
    std::int64_t unrefuted = limit;
    if (std::exchange(bound, limit) == limit || is_refuted()) return false;
    while (std::abs(refuted - unrefuted) > 1) {
      bound = static_cast<int>((refuted + unrefuted) / 2);
      (is_refuted() ? refuted : unrefuted) = bound;
    }
    bound = static_cast<int>(refuted);
    return true;
  };
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (widen(box[i].min, widest[i].min)) reason.push_back(at_least(scope[i], box[i].min));
    if (widen(box[i].max, widest[i].max)) reason.push_back(at_most(scope[i], box[i].max));
  }
  return true;
}

}  // namespace foothold::detail

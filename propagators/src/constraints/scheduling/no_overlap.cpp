#include "constraints/scheduling/no_overlap.hpp"

#include <foothold/detail/globals.hpp>

#include <array>

#include "constraints/arithmetic/extremum.hpp"
#include "constraints/arithmetic/linear.hpp"
#include "constraints/scheduling/cumulative.hpp"
#include "constraints/scheduling/tasks.hpp"

namespace foothold::detail {
namespace {

/// Seen along one axis, rectangles are tasks that share the extent of the other. This gives that extent, if the
/// cumulative is within limits. `axis` is 0 or 1, and `bounds` are those of a scope without optional rectangles.
std::optional<int> extent_across(const std::vector<Range>& bounds, int n, int axis) {
  const auto column = [&](int k) { return std::vector(bounds.begin() + k % 4 * n, bounds.begin() + (k % 4 + 1) * n); };
  const std::vector<Range> edges = column(2 * axis + 2);
  const std::vector<Range> sizes = column(2 * axis + 3);
  if (n < 2 || std::ssize(bounds) > 4 * n || !all_positive(column(1)) || !all_positive(column(3)) ||
      !fits_task_limits(edges, sizes))
    return std::nullopt;
  int low = Gecode::Int::Limits::max;
  int high = Gecode::Int::Limits::min;
  for (int i = 0; i < n; ++i) {
    low = std::min(low, edges[i].min);
    high = std::max(high, edges[i].max + sizes[i].max);
  }
  return fits_task_limits(column(2 * axis), column(2 * axis + 1), sizes, high - low) ? std::optional(high - low)
                                                                                     : std::nullopt;
}

/// The cumulative along one axis. Its capacity is the extent that the rectangles may still have across it, so that it
/// tightens as an objective narrows the strip.
void teach_projection(Store& store, std::span<const Var> scope, int n, int axis) {
  const auto column = [&](int k) { return Vars(scope.begin() + k % 4 * n, scope.begin() + (k % 4 + 1) * n); };
  const auto define = [&store](Range bounds, Vars inputs, std::shared_ptr<const Rule> rule) {
    inputs.push_back(store.add_variable(bounds));
    store.define({inputs, std::move(rule)});
    return inputs.back();
  };
  const Vars edges = column(2 * axis + 2);
  const Vars sizes = column(2 * axis + 3);
  const auto sum = std::make_shared<LinearRule>(std::vector{1, 1, -1}, Gecode::IRT_EQ, 0);
  Vars far_edges;
  Range reach{Gecode::Int::Limits::max, Gecode::Int::Limits::min};
  for (int i = 0; i < n; ++i) {
    const Range far{store.min(edges[i]) + store.min(sizes[i]), store.max(edges[i]) + store.max(sizes[i])};
    far_edges.push_back(define(far, {edges[i], sizes[i]}, sum));
    reach = {std::min(reach.min, store.min(edges[i])), std::max(reach.max, far.max)};
  }
  const Var top = define(reach, far_edges, std::make_shared<ExtremumRule>(n, true, Gecode::IPL_DEF));
  const Var capacity = define({0, reach.max - reach.min}, {top},
                              std::make_shared<LinearRule>(std::vector{1, -1}, Gecode::IRT_EQ, reach.min));
  store.define(
      {joined(joined(column(2 * axis), column(2 * axis + 1)), joined(sizes, Vars{capacity})), rule_for(Cumulative{n})});
}

}  // namespace

bool NoOverlap::decompose(Decomposition& d, const Vars& scope) const {
  const std::array axes{Resource{part(scope, 0, n), part(scope, n, n)},
                        Resource{part(scope, 2 * n, n), part(scope, 3 * n, n)}};
  for (const int axis : {0, 1}) {
    const auto teach = [n = n, axis](Store& store, std::span<const Var> all) { teach_projection(store, all, n, axis); };
    if (extent_across(d.bounds(scope), n, axis))
      d.add_redundant({scope, std::make_shared<ImpliedRule>(rule_for(*this), teach)});
  }
  const auto may_meet = [&d](const Resource& axis, int a, int b) {
    const auto is_before = [&](int first, int second) {
      return std::int64_t{d.max(axis.starts[first])} + d.max(axis.durations[first]) <= d.min(axis.starts[second]);
    };
    return !is_before(a, b) && !is_before(b, a);
  };
  constexpr int constraints_per_pair = 5;
  constexpr double looks_per_constraint = 200;
  if (!d.affords(pairs_among(n) / looks_per_constraint)) return false;
  std::vector<std::pair<int, int>> pairs;
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < i; ++j) {
      if (may_meet(axes[0], i, j) && may_meet(axes[1], i, j)) pairs.emplace_back(i, j);
    }
    if (!d.affords(constraints_per_pair * static_cast<double>(pairs.size()))) return false;
  }
  for (const auto& [i, j] : pairs) {
    d.require_any({precedes(d, axes[0], i, j), precedes(d, axes[0], j, i), precedes(d, axes[1], i, j),
                   precedes(d, axes[1], j, i)},
                  std::ssize(scope) > 4 * n ? Vars{scope[4 * n + i], scope[4 * n + j]} : Vars());
  }
  return true;
}

bool NoOverlap::post(Gecode::Home home, const Gecode::IntVarArgs& x) const {
  if (n < 2) return true;
  for (const int first : {0, 2 * n}) {
    const std::vector<Range> sizes = bounds_of(part(x, first + n, n));
    if (!all_positive(sizes) || !fits_task_limits(bounds_of(part(x, first, n)), sizes)) return false;
  }
  const Gecode::IntVarArgs y = unshared(home, x);
  const auto column = [&](int k) { return part(y, k % 4 * n, n); };
  const Gecode::BoolVarArgs present =
      y.size() > 4 * n ? as_booleans(home, part(y, 4 * n, n)) : Gecode::BoolVarArgs(home, n, 1, 1);
  const bool has_fixed_sizes = column(1).assigned() && column(3).assigned();
  if (has_fixed_sizes) {
    Gecode::nooverlap(home, column(0), values_of(column(1)), column(2), values_of(column(3)), present);
  } else {
    const Gecode::IntVarArgs right = ends_of(home, column(0), column(1));
    Gecode::nooverlap(home, column(0), column(1), right, column(2), column(3), ends_of(home, column(2), column(3)),
                      present);
  }
  for (const int axis : {0, 1}) {
    if (home.failed() || !has_fixed_sizes || (level & Gecode::IPL_ADVANCED) == 0) break;
    if (const std::optional<int> extent = extent_across(bounds_of(y), n, axis))
      Gecode::cumulative(home, *extent, column(2 * axis), values_of(column(2 * axis + 1)),
                         values_of(column(2 * axis + 3)));
  }
  return true;
}

/// The number of pairs that overlap.
Cost NoOverlap::violation(std::span<const int> values) const {
  const auto reaches = [&](int edge, int other) {
    return std::int64_t{values[edge]} + values[edge + n] > values[other];
  };
  const auto is_present = [&](int i) { return std::ssize(values) == 4 * n || values[4 * n + i] == 1; };
  Cost overlaps = 0;
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < i; ++j) {
      if (reaches(i, j) && reaches(j, i) && reaches(2 * n + i, 2 * n + j) && reaches(2 * n + j, 2 * n + i) &&
          is_present(i) && is_present(j))
        ++overlaps;
    }
  }
  return overlaps;
}

void post_no_overlap(Gecode::Home home, const Gecode::IntVarArgs& x, const Gecode::IntVarArgs& widths,
                     const Gecode::IntVarArgs& y, const Gecode::IntVarArgs& heights, const Gecode::BoolVarArgs* present,
                     Gecode::IntPropLevel ipl) {
  const int n = x.size();
  require_sizes(
      widths.size() == n && y.size() == n && heights.size() == n && (present == nullptr || present->size() == n),
      "foothold::nooverlap");
  Scope scope(x + widths + y + heights);
  if (present != nullptr) scope.add(*present);
  post_rule(home, scope, rule_for(NoOverlap{n, ipl}));
}

}  // namespace foothold::detail

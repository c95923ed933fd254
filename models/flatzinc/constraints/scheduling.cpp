// Tasks on a resource, and rectangles in the plane.

#include <algorithm>

#include "flatzinc/catalog.hpp"

namespace foothold::models::flatzinc {
namespace {

using namespace Gecode;

struct Interval {
  IntVar start;
  IntVar length;
  std::optional<BoolVar> exempt;  ///< if this holds, it may overlap others
};

std::vector<Interval> intervals(const IntVarArgs& starts, const IntVarArgs& lengths) {
  std::vector<Interval> all;
  all.reserve(starts.size());
  for (int i = 0; i < starts.size(); ++i) all.push_back({starts[i], lengths[i], {}});
  return all;
}

bool all_positive(const IntVarArgs& x) {
  return std::all_of(x.begin(), x.end(), [](const IntVar& each) { return each.min() > 0; });
}

/// Whether Gecode's propagators take these tasks: they refuse those whose ends or energies might overflow, as they
/// might for a `var int` without bounds.
bool are_modest(const IntVarArgs& starts, const IntVarArgs& lengths, const IntVarArgs& usages = {}, int capacity = 1) {
  constexpr long long largest = Int::Limits::max / 4;
  constexpr double most_energy = 1e18;
  double times = 0;
  double height = capacity;
  for (int i = 0; i < starts.size(); ++i) {
    if (starts[i].min() < -largest || 0LL + std::max(starts[i].max(), 0) + lengths[i].max() > largest) return false;
    times += 1.0 + starts[i].width() + lengths[i].max();
  }
  for (const IntVar& usage : usages) {
    if (usage.max() > largest) return false;
    height = std::max<double>(height, usage.max());
  }
  // A usage that varies counts as one task for each of its bits.
  const double tasks_for_each = usages.assigned() ? 1 : 32;
  return height * times * starts.size() * tasks_for_each * tasks_for_each <= most_energy;
}

IntArgs values_of(const IntVarArgs& fixed) {
  IntArgs values;
  for (const IntVar& each : fixed) values << each.val();
  return values;
}

/// Reifies how the end of `first` relates to the start of `second`.
void relate(Builder& builder, const Interval& first, IntRelType relation, const Interval& second, Reify reify) {
  if (first.length.assigned()) {
    foothold::linear(builder.home(), IntArgs{1, -1}, IntVarArgs{first.start, second.start}, relation,
                     -first.length.val(), reify);
  } else {
    foothold::linear(builder.home(), IntArgs{1, 1, -1}, IntVarArgs{first.start, first.length, second.start}, relation,
                     0, reify);
  }
}

BoolVar precedes(Builder& builder, const Interval& first, const Interval& second) {
  const BoolVar truth = builder.new_boolean();
  relate(builder, first, IRT_LQ, second, Reify(truth));
  return truth;
}

/// The order of each pair gets a Boolean, which is what nogoods about schedules are best made of.
void order_pairs(Builder& builder, const std::vector<Interval>& tasks) {
  for (auto a = tasks.begin(); a != tasks.end(); ++a) {
    for (auto b = a + 1; b != tasks.end(); ++b) {
      const BoolVar a_first = precedes(builder, *a, *b);
      BoolVarArgs excuses;
      for (const auto& exempt : {a->exempt, b->exempt})
        if (exempt) excuses << *exempt;
      if (excuses.size() == 0) {
        relate(builder, *b, IRT_GR, *a, Reify(a_first, RM_PMI));
      } else {
        builder.require_any(excuses + a_first + precedes(builder, *b, *a));
      }
    }
  }
}

double pairs_of(int n) { return 0.5 * n * (n - 1); }

/// No task starts while another runs, even if it takes no time.
void post_unary(Builder& builder, const IntVarArgs& starts, const IntVarArgs& durations) {
  const int n = starts.size();
  Gecode::rel(builder.home(), durations, IRT_GQ, 0);
  if (n < 2 || builder.failed()) return;
  if (builder.decomposes(2 * pairs_of(n)) || !all_positive(durations) || !are_modest(starts, durations)) {
    order_pairs(builder, intervals(starts, durations));
  } else if (builder.with_rules() || !durations.assigned()) {
    const IntVar one = builder.constant(1);
    foothold::cumulative(builder.home(), one, starts, durations, IntVarArgs(std::vector<IntVar>(n, one)));
  } else {
    builder.post_native(starts, [&](Home home, IntVarArgs x) { Gecode::unary(home, x, values_of(durations)); });
  }
}

void post_disjunctive(Builder& builder, const Call& call) {
  call.require_same_length({0, 1});
  post_unary(builder, call.int_vars(0), call.int_vars(1));
}

/// `schedule_unary_optional(start, duration, present)`
void post_optional_unary(Builder& builder, const Call& call) {
  call.require_same_length({0, 1, 2});
  const IntVarArgs durations = call.int_vars(1);
  const bool suits_gecode = durations.assigned() && all_positive(durations) && are_modest(call.int_vars(0), durations);
  if (suits_gecode && builder.try_stock(call)) return;
  std::vector<Interval> tasks = intervals(call.int_vars(0), durations);
  const BoolVarArgs present = call.bool_vars(2);
  for (int i = 0; i < present.size(); ++i) tasks[i].exempt = builder.any({}, {present[i]});
  order_pairs(builder, tasks);
}

bool no_two_fit(const IntVarArgs& usages, const IntVar& capacity) {
  if (usages.size() < 2) return false;
  std::vector<long long> least;
  for (const IntVar& usage : usages) least.push_back(usage.min());
  std::partial_sort(least.begin(), least.begin() + 2, least.end());
  return least[0] + least[1] > capacity.max();
}

/// The load is highest when some task starts.
void limit_load_at_each_start(Builder& builder, const std::vector<Interval>& tasks, const IntVarArgs& usages,
                              const IntVar& capacity) {
  for (const Interval& starting : tasks) {
    IntVarArgs loads;
    for (int i = 0; i < usages.size() && !builder.failed(); ++i) {
      const BoolVar is_idle =
          builder.any({builder.holds(starting.start, IRT_LE, tasks[i].start), precedes(builder, tasks[i], starting)});
      loads << builder.choose(is_idle, builder.constant(0), usages[i]);
    }
    foothold::linear(builder.home(), loads, IRT_LQ, capacity);
  }
}

void post_resource(Builder& builder, const IntVarArgs& all_starts, const IntVarArgs& all_durations,
                   const IntVarArgs& all_usages, const IntVar& capacity) {
  if (all_starts.size() == 0) return;
  Gecode::rel(builder.home(), all_durations + all_usages + capacity, IRT_GQ, 0);
  IntVarArgs starts;
  IntVarArgs durations;
  IntVarArgs usages;
  for (int i = 0; i < all_starts.size(); ++i) {
    if (all_durations[i].max() == 0 || all_usages[i].max() == 0) continue;
    starts << all_starts[i];
    durations << all_durations[i];
    usages << all_usages[i];
  }
  if (starts.size() == 0 || builder.failed()) return;

  const bool is_machine = no_two_fit(usages, capacity);
  if (is_machine && all_positive(durations)) {
    for (const IntVar& usage : usages) foothold::rel(builder.home(), usage, IRT_LQ, capacity);
    return post_unary(builder, starts, durations);
  }
  if (!are_modest(starts, durations, usages, capacity.max()))
    return limit_load_at_each_start(builder, intervals(starts, durations), usages, capacity);
  foothold::cumulative(builder.home(), capacity, starts, durations, usages);
  if (is_machine && builder.decomposes(3 * pairs_of(starts.size()))) {
    std::vector<Interval> tasks = intervals(starts, durations);
    for (Interval& task : tasks)
      if (task.length.min() == 0) task.exempt = builder.equals(task.length, 0);
    order_pairs(builder, tasks);
  }
}

/// `cumulatives(start, duration, usage, capacity)`. Gecode's poster charges for tasks that take no time, and unrolls
/// the horizon if usages and capacity both vary.
void post_cumulative(Builder& builder, const Call& call) {
  call.require_same_length({0, 1, 2});
  const IntVarArgs starts = call.int_vars(0);
  const IntVarArgs durations = call.int_vars(1);
  const IntVarArgs usages = call.int_vars(2);
  const IntVar capacity = call.int_var(3);
  const bool suits_gecode = all_positive(durations + usages) && (usages.assigned() || capacity.assigned()) &&
                            are_modest(starts, durations, usages, capacity.max());
  if (suits_gecode && builder.try_stock(call)) return;
  post_resource(builder, starts, durations, usages, capacity);
}

/// `schedule_cumulative_optional(start, duration, usage, present, capacity)`
void post_optional_cumulative(Builder& builder, const Call& call) {
  call.require_same_length({0, 1, 2, 3});
  const IntVarArgs durations = call.int_vars(1);
  IntVarArgs usages = call.int_vars(2);
  const IntVar capacity = call.int_var(4);
  const IntVarArgs sizes = durations + usages + capacity;
  const bool suits_gecode =
      sizes.assigned() && all_positive(sizes) && are_modest(call.int_vars(0), durations, usages, capacity.max());
  if (suits_gecode && builder.try_stock(call)) return;
  const BoolVarArgs present = call.bool_vars(3);
  for (int i = 0; i < usages.size(); ++i) usages[i] = builder.product(builder.as_integer(present[i]), usages[i]);
  post_resource(builder, call.int_vars(0), durations, usages, capacity);
}

/// Redundant: seen along one axis, rectangles are tasks that share the extent of the other.
void post_projection(Builder& builder, const IntVarArgs& x, const IntVarArgs& width, const IntVarArgs& y,
                     const IntVarArgs& height) {
  int low = Int::Limits::max;
  int high = Int::Limits::min;
  for (int i = 0; i < y.size(); ++i) {
    low = std::min(low, y[i].min());
    high = std::max(high, y[i].max() + height[i].max());
  }
  if (!builder.failed() && are_modest(x, width, height, high - low))
    foothold::cumulative(builder.home(), builder.constant(high - low), x, width, height);
}

/// `v` holds all x, then all widths, all y and all heights.
void post_native_rectangles(Home home, IntVarArgs v) {
  const int n = v.size() / 4;
  const auto part = [&](int k) { return v.slice(k * n, 1, n); };
  if (part(1).assigned() && part(3).assigned())
    return Gecode::nooverlap(home, part(0), values_of(part(1)), part(2), values_of(part(3)));
  IntVarArgs right;
  IntVarArgs top;
  for (int i = 0; i < n; ++i) right << expr(home, v[i] + v[n + i]);
  for (int i = 0; i < n; ++i) top << expr(home, v[2 * n + i] + v[3 * n + i]);
  Gecode::nooverlap(home, part(0), part(1), right, part(2), part(3), top);
}

/// `nooverlap(x, width, y, height)`
void post_rectangles(Builder& builder, const Call& call) {
  call.require_same_length({0, 1, 2, 3});
  const IntVarArgs x = call.int_vars(0);
  const IntVarArgs width = call.int_vars(1);
  const IntVarArgs y = call.int_vars(2);
  const IntVarArgs height = call.int_vars(3);
  const IntVarArgs sizes = width + height;
  if (x.size() < 2) return;

  const bool suits_gecode = all_positive(sizes) && are_modest(x, width) && are_modest(y, height);
  if (suits_gecode && !builder.decomposes(5 * pairs_of(x.size()))) {
    builder.post_native(x + width + y + height, post_native_rectangles);
  } else {
    const std::vector<Interval> across = intervals(x, width);
    const std::vector<Interval> up = intervals(y, height);
    for (int i = 0; i < x.size(); ++i)
      for (int j = 0; j < i; ++j)
        builder.require_any({precedes(builder, across[i], across[j]), precedes(builder, across[j], across[i]),
                             precedes(builder, up[i], up[j]), precedes(builder, up[j], up[i])});
  }
  if (suits_gecode && (sizes.assigned() || builder.with_rules())) {
    post_projection(builder, x, width, y, height);
    post_projection(builder, y, height, x, width);
  }
}

}  // namespace

void add_scheduling(Catalog& catalog) {
  catalog.add("schedule_unary", 2, post_disjunctive);
  catalog.add("schedule_unary_optional", 3, post_optional_unary);
  catalog.add("cumulatives", 4, post_cumulative);
  catalog.add("schedule_cumulative_optional", 5, post_optional_cumulative);
  catalog.add("nooverlap", 4, post_rectangles);
}

}  // namespace foothold::models::flatzinc

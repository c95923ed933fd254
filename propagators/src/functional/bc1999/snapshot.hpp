#pragma once

#include <gecode/int.hh>

#include <algorithm>

#include "functional/relation.hpp"
#include "support/small_array.hpp"

namespace foothold::detail::scan {

/// The domains of a propagator's variables, as the scans of its level see them. `box` has the bounds, `axes` the
/// values from which supports are drawn, and `volume` the number of tuples.
class Snapshot {
 public:
  template <class View>
  Snapshot(const Gecode::ViewArray<View>& x, const Relation& relation)
      : box(x.size()), axes(x.size()), sizes(x.size()), ranges_(count_ranges(x, relation)) {
    Range* next = ranges_.begin();
    for (int i = 0; i < x.size(); ++i) {
      box[i] = {x[i].min(), x[i].max()};
      const Values& posted = relation.posted(i);
      axes[i] = posted.axis();
      const std::int64_t posted_size = posted.count(box[i]);
      const bool has_new_holes = relation.level() != Level::posted_bounds && posted_size != x[i].size();
      if (has_new_holes) {
        axes[i].first = next;
        for (Gecode::Int::ViewRanges<View> range(x[i]); range(); ++range) *next++ = {range.min(), range.max()};
        axes[i].last = next - 1;
      }
      add_size(i, has_new_holes ? x[i].size() : posted_size);
    }
  }

  /// For the level `posted_bounds`. Each of `bounds` is a posted value.
  Snapshot(ConstBox bounds, const Relation& relation)
      : box(bounds), axes(bounds.size()), sizes(bounds.size()), ranges_(0) {
    for (int i = 0; i < relation.arity(); ++i) {
      axes[i] = relation.posted(i).axis();
      add_size(i, relation.posted(i).count(box[i]));
    }
  }

  /// Whether the relation holds at the lower corner, which is the only tuple if no variable is open.
  [[nodiscard]] bool corner_holds(const Relation& relation) const {
    SmallArray<int> tuple(box.size());
    for (std::size_t i = 0; i < box.size(); ++i) tuple[i] = box[i].min;
    return relation.holds(tuple);
  }

  /// The position with the most values.
  [[nodiscard]] int largest() const { return std::max_element(sizes.begin(), sizes.end()) - sizes.begin(); }

  [[nodiscard]] bool contains(int position, int value) const {
    return within(value, box[position]) && axes[position].contains(value);
  }

  template <class Visit>
  void for_each_value(int position, Visit visit) const {
    const Range bounds = box[position];
    for (const Range* range = axes[position].range_from(bounds.min);; ++range) {
      for (int value = std::max(range->min, bounds.min); value <= std::min(range->max, bounds.max); ++value)
        visit(value);
      if (range->max >= bounds.max) return;
    }
  }

  SmallArray<Range> box;
  SmallArray<Axis> axes;  ///< they may reach beyond the box
  SmallArray<std::int64_t> sizes;
  double volume = 1;
  int open = 0;  ///< the number of unassigned variables

 private:
  void add_size(int position, std::int64_t size) {
    sizes[position] = size;
    volume *= static_cast<double>(size);
    open += size > 1 ? 1 : 0;
  }

  template <class View>
  static std::size_t count_ranges(const Gecode::ViewArray<View>& x, const Relation& relation) {
    if (relation.level() == Level::posted_bounds) return 0;
    std::size_t count = 0;
    for (int i = 0; i < x.size(); ++i) {
      if (relation.posted(i).count({x[i].min(), x[i].max()}) == x[i].size()) continue;
      for (Gecode::Int::ViewRanges<View> range(x[i]); range(); ++range) ++count;
    }
    return count;
  }

  SmallArray<Range, 128> ranges_;
};

}  // namespace foothold::detail::scan

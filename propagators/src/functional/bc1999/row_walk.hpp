#pragma once

#include <array>

#include "functional/bc1999/ranks.hpp"
#include "functional/relation.hpp"

namespace foothold::detail::scan {

/// Looks for supports in the rows of a bitmap, a word of the inner position at a time, as AC3 with bitwise operations
/// does for two variables (Lecoutre and Vion, 2008). One depth-first walk serves all positions: a row with a wanted
/// tuple supports each value on the way to it, and what could support no value that is still sought is skipped.
template <int Words>
class RowWalk {
 public:
  using Set = Ranks<Words>;

  /// A position with several values.
  struct Open {
    int position;
    Set ranks;
    Set sought;  ///< Those of `ranks` whose support is wanted. A walk leaves the ones that have none.
    std::ptrdiff_t stride;
  };

  /// The last of `open` is the inner position, and at least one comes before it.
  RowWalk(std::span<Open> open, bool wanted) : open_(open), flip_(wanted ? 0 : ~Word{0}) {}

  /// `rows` is the row in which each open position has the rank 0. False if no tuple is wanted.
  bool run(const Word* rows) { return walk(open_.data(), rows, true); }
  [[nodiscard]] int rows_read() const { return rows_read_; }

 private:
  /// `needs_one` says that a value on the way here is sought. Returns whether it saw a wanted tuple.
  bool walk(Open* own, const Word* rows, bool needs_one) {
    if (own + 1 == &open_.back()) return walk_plane(*own, rows, needs_one);
    bool is_found = false;
    for (Set rest = own->ranks;;) {
      if (!needs_one && is_done_after(own)) rest = rest & own->sought;
      if (rest.empty()) return is_found;
      const int rank = rest.take_min();
      if (!walk(own + 1, rows + rank * own->stride, needs_one || own->sought.has(rank))) continue;
      own->sought.remove(rank);
      is_found = true;
      needs_one = false;
    }
  }

  [[gnu::always_inline]] bool walk_plane(Open& outer, const Word* rows, bool needs_one) {
    Open& inner = open_.back();
    const Set columns = inner.ranks;
    const auto wanted_in = [&](int rank) { return columns.in(rows + rank * outer.stride, flip_); };
    Set seen;
    Set with_hit;
    int count = 0;
    // With no branch but the loop's own, since whether a row has a hit cannot be predicted.
    (inner.sought.empty() ? outer.sought : outer.ranks).for_each([&](int rank) {
      const Set hits = wanted_in(rank);
      seen = seen | hits;
      with_hit.add_if(!hits.empty(), rank);
      ++count;
    });
    if (needs_one && seen.empty() && inner.sought.empty()) {
      for (Set rest = outer.ranks - outer.sought; !rest.empty() && seen.empty(); ++count)
        seen = wanted_in(rest.take_min());
    }
    outer.sought = outer.sought - with_hit;
    inner.sought = inner.sought - seen;
    rows_read_ += count;
    return !seen.empty();
  }

  [[nodiscard]] bool is_done_after(const Open* own) const {
    Set sought;
    while (own++ != &open_.back()) sought = sought | own->sought;
    return sought.empty();
  }

  std::span<Open> open_;
  Word flip_;
  int rows_read_ = 0;
};

}  // namespace foothold::detail::scan

#include "functional/bc1999/ac2001.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "support/small_array.hpp"

namespace foothold::detail::scan {
namespace {

/// Lists of these are sorted by position, and then by value.
struct Removal {
  int position;
  int value;
};

std::int64_t count_all_values(const Snapshot& now) {
  return std::accumulate(now.sizes.begin(), now.sizes.end(), std::int64_t{0});
}

/// With one variable open, one cursor can run through all of its values.
void list_unsupported_of_last(const Relation& relation, bool wanted, const Snapshot& now,
                              std::vector<Removal>& unsupported) {
  const int position = now.largest();
  SmallArray<Range> rest(ConstBox{now.box});
  SmallArray<int> cursor(rest.size());
  std::fill(cursor.begin(), cursor.end(), before_all(false));
  Work credit = unlimited_work;
  now.for_each_value(position, [&](int value) {
    rest[position].min = value;
    if (cursor[position] < value && ScanAccount::is_stopped(0, true)) return;
    if (cursor[position] < value &&
        relation.seek({rest, now.axes, wanted, position, false, cursor, true}, credit) == Outcome::none) {
      cursor[position] = before_all(true);
    }
    if (cursor[position] != value) unsupported.push_back({position, value});
  });
}

void list_unsupported(Gecode::Space& home, const Relation& relation, bool wanted, const Snapshot& now,
                      Supports& supports, std::vector<Removal>& unsupported) {
  if (supports.kind() != Supports::Kind::values) {
    int* memory = Supports::allocate(home, relation.arity(), static_cast<int>(count_all_values(now)));
    supports = Supports(memory, Supports::Kind::values, relation.arity());
    for (int i = 0; i < relation.arity(); ++i) {
      if (now.sizes[i] > 1) now.for_each_value(i, [&](int value) { supports.add(i, false).tuple()[i] = value; });
    }
  }
  if (!relation.tuning().caches_supports) supports.rewind();  // which makes it AC3
  Work credit = std::max(supports.budget().draw(relation, now), relation.tuning().trickle);
  ScanAccount::charge(supports.size() * row_cost);
  SmallArray<Range> slice(ConstBox{now.box});
  supports.keep_if([&](Cursor each) {
    const int position = each.position();
    const int value = each.tuple()[position];
    if (now.sizes[position] == 1 || !now.contains(position, value)) return false;
    if (credit <= 0 || each.supports(now, Level::domain) || ScanAccount::is_stopped(0, now.open == 1)) return true;
    slice[position] = {value, value};
    const Outcome outcome = each.seek(relation, wanted, now, slice, credit);
    slice[position] = now.box[position];
    if (outcome == Outcome::none) unsupported.push_back({position, value});
    return outcome != Outcome::none;
  });
  supports.budget().settle(credit);
}

}  // namespace

bool affords_every_value(const Relation& relation, const Snapshot& now) {
  if (!relation.traits().has_intervals && !WorkBudget::is_unlimited(relation, now)) return false;
  return count_all_values(now) <= relation.tuning().max_supported_values;
}

Gecode::ExecStatus remove_unsupported_values(Gecode::Space& home, Gecode::ViewArray<Gecode::Int::IntView>& x,
                                             const Relation& relation, bool wanted, const Snapshot& now,
                                             Supports& supports) {
  std::vector<Removal> unsupported;
  if (now.open == 1 && WorkBudget::is_unlimited(relation, now)) {
    list_unsupported_of_last(relation, wanted, now, unsupported);
  } else {
    list_unsupported(home, relation, wanted, now, supports, unsupported);
  }
  SmallArray<int, 256> values(unsupported.size());
  for (std::size_t next = 0; next < unsupported.size();) {
    const int position = unsupported[next].position;
    int count = 0;
    while (next < unsupported.size() && unsupported[next].position == position)
      values[count++] = unsupported[next++].value;
    Gecode::Iter::Values::Array removed(values.begin(), count);
    GECODE_ME_CHECK(x[position].minus_v(home, removed, false));
  }
  return Gecode::ES_OK;
}

}  // namespace foothold::detail::scan

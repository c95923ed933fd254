#pragma once

#include <gecode/kernel.hh>

#include <algorithm>
#include <cassert>
#include <limits>

#include "functional/bc1999/snapshot.hpp"
#include "functional/relation.hpp"

namespace foothold::detail::scan {

/// The work that one propagator may still do on a box that is too large to scan to the end.
class WorkBudget {
 public:
  [[nodiscard]] static bool is_unlimited(const Relation& relation, const Snapshot& now);
  /// Whether a scan can hope to rule out a single value of `position` within the budget.
  [[nodiscard]] static bool is_worth_scanning(const Relation& relation, const Snapshot& now, int position);

  /// The credit for a run. The budget is renewed whenever the volume has halved.
  Work draw(const Relation& relation, const Snapshot& now);
  /// Takes back what the run did not spend.
  void settle(Work left) { left_ = static_cast<std::int32_t>(std::clamp<Work>(left, 0, left_)); }

 private:
  float refilled_at_ = std::numeric_limits<float>::infinity();
  std::int32_t left_ = 0;
};

/// A view of one stored tuple: a support, or the place at which the scan for one ran out of credit.
///
/// Invariant: no wanted tuple of the current box comes before it, in its own order. The relation is pure, so a support
/// stays one until it leaves the box, and checking that takes no call.
struct Cursor {
  static constexpr int header = 3;
  int* data;
  int arity;

  [[nodiscard]] int& position() const { return data[0]; }
  [[nodiscard]] int& descending() const { return data[1]; }
  [[nodiscard]] int& is_support() const { return data[2]; }
  [[nodiscard]] std::span<int> tuple() const { return {data + header, static_cast<std::size_t>(arity)}; }

  /// Whether it is a support that still lies in the domains, as `level` sees them.
  [[nodiscard]] bool supports(const Snapshot& now, Level level) const {
    const std::span<const int> values = tuple();
    bool is_inside = is_support() != 0;
    for (int i = 0; i < arity; ++i) is_inside &= within(values[i], now.box[i]);
    for (int i = 0; is_inside && level != Level::posted_bounds && i < arity; ++i)
      is_inside = now.axes[i].contains(values[i]);
    return is_inside;
  }
  /// Moves on to the first wanted tuple of `box`.
  Outcome seek(const Relation& relation, bool wanted, const Snapshot& now, ConstBox box, Work& credit) const;
};

/// The cursors of one propagator. They lie in memory that backtracking restores, such as its space.
class Supports {
 public:
  /// What there is a cursor for: each bound, each value, or a solution and a counterexample.
  enum class Kind : std::uint8_t { nothing, bounds, values, witnesses };

  Supports() = default;
  /// With no cursors yet. `memory` has room for as many as will be added.
  Supports(int* memory, Kind kind, int arity) : data_(memory), arity_(arity), kind_(kind) {}
  Supports(int* memory, const Supports& other) : Supports(other) {
    data_ = memory;
    std::copy_n(other.data_, integers_for(arity_, count_), data_);
  }
  Supports(Gecode::Space& home, const Supports& other)
      : Supports(other.count_ > 0 ? allocate(home, other.arity_, other.count_) : nullptr, other) {}

  static std::size_t integers_for(int arity, int count) {
    return static_cast<std::size_t>(Cursor::header + arity) * count;
  }
  static int* allocate(Gecode::Space& home, int arity, int count) {
    // Gecode wants sizes that keep its pointers aligned.
    return static_cast<int*>(home.ralloc((integers_for(arity, count) + 1) / 2 * 2 * sizeof(int)));
  }

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] int size() const { return count_; }
  [[nodiscard]] Cursor operator[](int index) const {
    assert(index >= 0 && index < count_);
    return {data_ + std::ptrdiff_t{index} * stride(), arity_};
  }
  /// Whether some cursor that is marked as a support has `value` at `position`.
  [[nodiscard]] bool has_one_with(int position, int value) const {
    int found = 0;
    for (int i = 0; i < count_; ++i)
      found |= (*this)[i].is_support() & static_cast<int>((*this)[i].tuple()[position] == value);
    return found != 0;
  }
  WorkBudget& budget() { return budget_; }

  /// A cursor before all tuples, in the order that `position` leads.
  Cursor add(int position, bool descending);

  /// Forgets how far each scan has come.
  void rewind();

  template <class Keep>
  void keep_if(Keep keep) {
    int kept = 0;
    for (int i = 0; i < count_; ++i) {
      if (!keep((*this)[i])) continue;
      for (int j = 0; kept != i && j < stride(); ++j) (*this)[kept].data[j] = (*this)[i].data[j];
      ++kept;
    }
    count_ = kept;
  }

 private:
  [[nodiscard]] int stride() const { return Cursor::header + arity_; }

  int* data_ = nullptr;
  int count_ = 0;
  int arity_ = 0;
  WorkBudget budget_;
  Kind kind_ = Kind::nothing;
};

}  // namespace foothold::detail::scan

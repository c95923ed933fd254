#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lcg/trail.hpp"
#include "support/bits.hpp"

namespace foothold::detail {

/// The equality literals `[var = v]`: one Boolean variable for each value, kept consistent with the bounds of `var`. A
/// value's rank is its index in the sorted domain at the root.
class DirectEncoding {
 public:
  static constexpr int absent = -1;

  DirectEncoding(Var var, Var first_boolean, std::vector<int> values);

  [[nodiscard]] Var var() const { return var_; }
  [[nodiscard]] int count() const { return static_cast<int>(values_.size()); }
  [[nodiscard]] const std::vector<int>& values() const { return values_; }
  [[nodiscard]] int value(int rank) const { return values_[rank]; }
  [[nodiscard]] Literal is(int rank) const { return is_true(Var{index(first_boolean_) + rank}); }
  [[nodiscard]] int rank_of_boolean(Var boolean) const { return index(boolean) - index(first_boolean_); }
  /// How many values are smaller than `value`.
  [[nodiscard]] int below(std::int64_t value) const {
    if (dense_) return static_cast<int>(std::clamp<std::int64_t>(value - values_.front(), 0, count()));
    return static_cast<int>(std::lower_bound(values_.begin(), values_.end(), value) - values_.begin());
  }
  [[nodiscard]] int rank_of(std::int64_t value) const {
    const int rank = below(value);
    return rank < count() && values_[rank] == value ? rank : absent;
  }

  // The values that are left. A propagator does not see its own tells here until it runs again.
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] std::span<const Word> bits() const { return bits_; }
  [[nodiscard]] bool has(int rank) const { return rank != absent && (bits_[rank / word_bits] & bit(rank)) != 0; }

 private:
  friend class Store;

  struct Listener {
    int propagator;
    int up_to_size;
    Literal guard;
    int tag;  ///< For `advise`, unless it is negative.
  };

  void remove(int rank) {
    assert(has(rank));
    bits_[rank / word_bits] &= ~bit(rank);
    --size_;
  }
  void restore(int rank) {
    assert(!has(rank));
    bits_[rank / word_bits] |= bit(rank);
    ++size_;
  }

  Var var_;
  Var first_boolean_;
  int size_;
  bool dense_;
  bool changed_ = false;
  std::vector<Word> bits_;
  std::vector<int> values_;
  std::vector<Listener> listeners_;
};

}  // namespace foothold::detail

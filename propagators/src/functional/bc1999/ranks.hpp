#pragma once

#include <gecode/int.hh>

#include <array>
#include <bit>
#include <functional>
#include <utility>

#include "functional/values.hpp"
#include "support/bits.hpp"

namespace foothold::detail::scan {

/// A set of ranks that fits in registers.
template <int Words>
class Ranks {
 public:
  Ranks() = default;
  explicit Ranks(Word word) requires(Words == 1) : words_{word} {}

  /// Of the values that `view` has left, which are all among `values`.
  static Ranks of(Gecode::Int::IntView view, const Values& values) {
    if (view.range()) return between_bounds(view, values);
    Ranks ranks;
    for (Gecode::Int::ViewRanges<Gecode::Int::IntView> range(view); range(); ++range) {
      const auto first = static_cast<unsigned>(values.rank(range.min()));
      ranks.add(first, first + range.width() - 1);
    }
    return ranks;
  }
  static Ranks between_bounds(Gecode::Int::IntView view, const Values& values) {
    Ranks ranks;
    ranks.add(values.rank(view.min()), values.rank(view.max()));
    return ranks;
  }

  void add(unsigned first, unsigned last) {
    if constexpr (Words == 1) {
      words_[0] |= (Word{2} << last) - (Word{1} << first);
    } else {
      set_bits(words_.data(), first, last);
    }
  }
  void add_if(bool condition, unsigned rank) { words_[word_of(rank)] |= Word{condition} << rank % word_bits; }
  void remove(unsigned rank) { words_[word_of(rank)] &= ~(Word{1} << rank % word_bits); }
  int take_min() {
    int i = 0;
    while (i < Words - 1 && words_[i] == 0) ++i;
    return i * word_bits + std::countr_zero(std::exchange(words_[i], words_[i] & (words_[i] - 1)));
  }

  /// Removes the least rank and those that follow it without a gap, and gives the first and the last of them.
  Range take_first_run() {
    const int first = min();
    unsigned word = word_of(first);
    // The carry runs through the ones, and clears them.
    Word carried = words_[word] + (words_[word] & -words_[word]);
    for (words_[word] &= carried; carried == 0 && word + 1 < Words; words_[word] &= carried)
      carried = words_[++word] + 1;
    return {first, static_cast<int>(word) * word_bits + std::countr_zero(carried) - 1};
  }

  bool operator==(const Ranks& other) const { return combined(other, std::bit_xor()).empty(); }
  Ranks operator&(const Ranks& other) const { return combined(other, std::bit_and()); }
  Ranks operator|(const Ranks& other) const { return combined(other, std::bit_or()); }
  Ranks operator-(const Ranks& other) const { return in(other.words_.data(), ~Word{0}); }
  /// The least and the greatest.
  [[nodiscard]] Ranks ends() const {
    Ranks both;
    both.add_if(true, min());
    both.add_if(true, max());
    return both;
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (int i = 0; i < Words; ++i) {
      for (Word rest = words_[i]; rest != 0; rest &= rest - 1) visit(i * word_bits + std::countr_zero(rest));
    }
  }

  /// The ranks whose bit in `row` differs from `flip`.
  [[nodiscard]] Ranks in(const Word* row, Word flip) const {
    Ranks kept;
#pragma GCC unroll 8
    for (int i = 0; i < Words; ++i) kept.words_[i] = words_[i] & (row[i] ^ flip);
    return kept;
  }

  [[nodiscard]] Word first_word() const { return words_[0]; }
  [[nodiscard]] bool has(unsigned rank) const { return (words_[word_of(rank)] >> rank % word_bits & 1) != 0; }
  [[nodiscard]] bool empty() const {
    Word any = 0;
#pragma GCC unroll 8
    for (const Word word : words_) any |= word;
    return any == 0;
  }
  [[nodiscard]] bool has_one() const {
    Ranks rest = *this;
    rest.take_min();
    return rest.empty() && !empty();
  }
  [[nodiscard]] int min() const {
    int i = 0;
    while (i < Words - 1 && words_[i] == 0) ++i;
    return i * word_bits + std::countr_zero(words_[i]);
  }
  [[nodiscard]] int max() const {
    int i = Words - 1;
    while (i > 0 && words_[i] == 0) --i;
    return i * word_bits + std::bit_width(words_[i]) - 1;
  }

 private:
  static unsigned word_of(unsigned rank) { return Words == 1 ? 0 : rank / word_bits; }
  template <class Operation>
  [[nodiscard]] Ranks combined(const Ranks& other, Operation operation) const {
    Ranks result;
#pragma GCC unroll 8
    for (int i = 0; i < Words; ++i) result.words_[i] = operation(words_[i], other.words_[i]);
    return result;
  }

  std::array<Word, Words> words_{};
};

/// Gecode's range iterator over a set of ranks. A range spans any holes that the posted values have.
template <int Words>
class RankedRanges {
 public:
  RankedRanges(Ranks<Words> ranks, const Values& values) : rest_(ranks), values_(values) { ++*this; }

  bool operator()() const { return range_.min <= range_.max; }
  void operator++() {
    if (rest_.empty()) return void(range_ = {1, 0});
    const Range run = rest_.take_first_run();
    range_ = {values_.at(run.min), values_.at(run.max)};
  }
  [[nodiscard]] int min() const { return range_.min; }
  [[nodiscard]] int max() const { return range_.max; }
  [[nodiscard]] unsigned width() const { return static_cast<unsigned>(scan::width(range_)); }

 private:
  Ranks<Words> rest_;
  const Values& values_;
  Range range_{};
};

/// Removes from `view` the values that are among `lost`, which is not empty.
template <int Words>
Gecode::ModEvent remove_ranks(Gecode::Space& home, Gecode::Int::IntView view, const Values& values, Ranks<Words> lost) {
  if (lost.has_one()) return view.nq(home, values.at(lost.min()));
  RankedRanges<Words> removed(lost, values);
  return view.minus_r(home, removed, false);
}

/// The same, for a view whose values are `all`, and of which some are kept.
template <int Words>
Gecode::ModEvent remove_ranks(Gecode::Space& home, Gecode::Int::IntView view, const Values& values, Ranks<Words> all,
                              Ranks<Words> lost) {
  const Ranks<Words> kept = all - lost;
  return kept.has_one() ? view.eq(home, values.at(kept.min())) : remove_ranks(home, view, values, lost);
}

}  // namespace foothold::detail::scan

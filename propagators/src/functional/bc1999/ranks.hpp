#pragma once

#include <gecode/int.hh>

#include <array>
#include <bit>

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
    for (Gecode::Int::ViewRanges<Gecode::Int::IntView> range(view); range(); ++range)
      ranks.add(values.rank(range.min()), values.rank(range.max()));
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
  void remove(unsigned rank) { words_[Words == 1 ? 0 : rank / word_bits] &= ~(Word{1} << rank % word_bits); }

  /// The ranks whose bit in `row` differs from `flip`.
  [[nodiscard]] Ranks in(const Word* row, Word flip) const {
    Ranks kept;
    for (int i = 0; i < Words; ++i) kept.words_[i] = words_[i] & (row[i] ^ flip);
    return kept;
  }

  [[nodiscard]] Word first_word() const { return words_[0]; }
  [[nodiscard]] bool empty() const {
    Word any = 0;
    for (const Word word : words_) any |= word;
    return any == 0;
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
  std::array<Word, Words> words_{};
};

/// Gecode's value iterator over a set of ranks.
template <int Words>
struct RankedValues {
  Ranks<Words> ranks;
  const Values& values;

  bool operator()() const { return !ranks.empty(); }
  void operator++() { ranks.remove(ranks.min()); }
  [[nodiscard]] int val() const { return values.at(ranks.min()); }
};

}  // namespace foothold::detail::scan

#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "functional/kernels/tuple_list.hpp"

namespace foothold::detail::scan {

/// A set of pairs of ranks below `side`. Each first rank has a lane of bits, so one operation on a word treats several.
class PairSet {
 public:
  static constexpr int side = 16;

  PairSet() = default;
  /// All pairs of two sets of ranks.
  PairSet(unsigned firsts, unsigned seconds)
      : PairSet(by_word([=](int i) { return lowest_bits_of_lanes(firsts >> i * lanes) * seconds; })) {}

  void add(int first, int second) { words_[first / lanes] |= bit(first % lanes * side + second); }

  PairSet operator&(const PairSet& other) const {
    return by_word([&](int i) { return words_[i] & other.words_[i]; });
  }
  PairSet operator|(const PairSet& other) const {
    return by_word([&](int i) { return words_[i] | other.words_[i]; });
  }

  [[nodiscard]] bool empty() const { return merged() == 0; }
  [[nodiscard]] bool includes(const PairSet& other) const {
    return by_word([&](int i) { return other.words_[i] & ~words_[i]; }).empty();
  }

  /// The ranks that come first in some pair, and those that come second.
  [[nodiscard]] unsigned firsts() const {
    return by_word([this](int i) { return filled_lanes(words_[i]) << i * lanes; }).merged();
  }
  [[nodiscard]] unsigned seconds() const {
    const Word halves = merged() | merged() >> 2 * side;
    return (halves | halves >> side) & (bit(side) - 1);
  }

 private:
  static constexpr int lanes = word_bits / side;
  static constexpr Word lowest = 0x0001'0001'0001'0001;     ///< the lowest bit of each lane
  static constexpr Word staircase = 0x0000'2000'4000'8001;  ///< as a factor, shifts by 0, 15, 30 and 45 places

  /// Written out, since at -O2 a loop would keep the words in memory.
  template <class Compute>
  static PairSet by_word(Compute compute) {
    PairSet set;
    set.words_ = {compute(0), compute(1), compute(2), compute(3)};
    return set;
  }
  [[nodiscard]] Word merged() const { return words_[0] | words_[1] | words_[2] | words_[3]; }

  static Word lowest_bits_of_lanes(unsigned ranks) { return (ranks & (bit(lanes) - 1)) * staircase & lowest; }
  /// Any lower bit of a lane carries into its top, and the product gathers the tops in the highest bits.
  static Word filled_lanes(Word word) {
    constexpr Word top = lowest << (side - 1);
    return ((((word & ~top) + ~top) | word) & top) * staircase >> (word_bits - lanes);
  }

  std::array<Word, side / lanes> words_{};
};

/// A relation on three small domains: for each rank of the first, the pairs of the other two that go with it.
class Cube {
 public:
  static bool suits(const Domains& domains, const FunctionParameters& limits) {
    const auto is_small = [&limits](const auto& domain) { return domain->size() <= limits.cube_side; };
    return domains.size() == 3 && std::ranges::all_of(domains, is_small);
  }

  explicit Cube(const TupleList& tuples) : planes_(tuples.values(0).size()) {
    for (int row = 0; row < tuples.rows(); ++row)
      planes_[tuples.column(0)[row]].add(tuples.column(1)[row], tuples.column(2)[row]);
  }

  [[nodiscard]] const PairSet& plane(int rank) const { return planes_[rank]; }

 private:
  std::vector<PairSet> planes_;
};

}  // namespace foothold::detail::scan

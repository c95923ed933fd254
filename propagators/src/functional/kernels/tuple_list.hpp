#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "functional/kernels/table_memory.hpp"
#include "functional/parameters.hpp"
#include "functional/values.hpp"
#include "support/bits.hpp"

namespace foothold::detail::scan {

using Rank = std::uint16_t;

/// All tuples on which a relation holds, numbered as rows. For each value it has the set of rows with that value, which
/// is what Compact-Table works on.
class TupleList {
 public:
  /// How many rows a list on these domains may have. 0 if a domain is too large.
  static std::int64_t most_rows(const Domains& domains, const FunctionParameters& limits);

  /// `rows` has the ranks of one tuple after another. `domains` must outlive the list.
  TupleList(const Domains& domains, std::span<const Rank> rows);

  [[nodiscard]] int arity() const { return static_cast<int>(values_.size()); }
  [[nodiscard]] const Values& values(int position) const { return *values_[position]; }
  [[nodiscard]] int rows() const { return rows_; }
  /// The words in a set of rows, and in a set of the ranks of any one position.
  [[nodiscard]] int row_words() const { return row_words_; }
  [[nodiscard]] int rank_words() const { return rank_words_; }
  /// The share of all tuples of the domains that are rows.
  [[nodiscard]] double density() const { return density_; }

  /// The rank that each row has at `position`.
  [[nodiscard]] const Rank* column(int position) const { return columns_.data() + std::ptrdiff_t{position} * rows_; }
  [[nodiscard]] const Word* rows_with(int position, int rank) const {
    return row_sets_.data() + first_set_[position] + std::ptrdiff_t{rank} * row_words_;
  }

  /// Writes to `tuple` a row that lies in `box` and on `axes`, and that has the least value at `lead`, or the greatest
  /// if `descending`. False if there is none. Of several it takes the first row, or the last. A function's rows are in
  /// the order of its scans, so an engine that has not earned the list can resume at that tuple.
  bool find_extreme(ConstBox box, std::span<const Axis> axes, int lead, bool descending, std::span<int> tuple) const;

 private:
  std::vector<const Values*> values_;
  int rows_;
  int row_words_;
  int rank_words_ = 1;
  double density_;
  std::vector<Rank> columns_;
  std::vector<std::ptrdiff_t> first_set_;  ///< By position.
  std::vector<Word> row_sets_;
  TableMemory memory_;
};

/// Appends to `rows` the ranks of each tuple that has one of `ranks` at `inner`, and is otherwise `tuple`.
void append_rows(const Domains& domains, std::span<const int> tuple, int inner, std::span<const Word> ranks,
                 std::vector<Rank>& rows);

}  // namespace foothold::detail::scan

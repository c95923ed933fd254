#pragma once

#include <foothold/detail/scan/kernel.hpp>

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "functional/kernels/table_memory.hpp"
#include "functional/parameters.hpp"
#include "functional/values.hpp"
#include "support/bits.hpp"

namespace foothold::detail::scan {

/// One bit for each tuple of the posted domains. A row holds the tuples that differ only at the inner position, by
/// rank.
class Bitmap {
 public:
  static constexpr int most_row_words = Values::most_listed / word_bits;
  /// So many words may be read from the start of any row.
  static constexpr int padding = 5;

  /// The number of words, if it is within `most_bytes` and a row is within `most_row_words`; otherwise 0.
  static std::int64_t words_needed(const Domains& domains, int inner, std::int64_t most_bytes);

  /// All zeros, or null if it would be past a limit. `domains` must outlive it.
  static std::unique_ptr<Bitmap> allocate(const Domains& domains, int inner, const FunctionParameters& limits);

  Bitmap(const Domains& domains, int inner, std::int64_t words);

  [[nodiscard]] const Word* data() const { return words_.data(); }
  [[nodiscard]] const Word* row(std::span<const int> tuple) const { return data() + offset(tuple); }
  /// The words between rows that are one rank apart at `position`.
  [[nodiscard]] std::ptrdiff_t stride(int position) const { return strides_[position]; }
  [[nodiscard]] std::int64_t count() const;
  using RowVisitor = std::function<void(std::span<const int> first_tuple, std::span<const Word> ranks)>;
  /// Visits each row that is not empty, with the positions nested in `order`, whose last is the inner one.
  void for_each_row(std::span<const int> order, const RowVisitor& visit) const;

  void fill(const Kernel& kernel);
  /// From a bitmap of the same relation with another inner position.
  void copy_bits(const Bitmap& source);
  void set(std::span<const int> tuple);
  void invert();

 private:
  [[nodiscard]] std::int64_t used_words() const { return std::ssize(words_) - padding; }
  [[nodiscard]] std::ptrdiff_t offset(std::span<const int> tuple) const {
    std::ptrdiff_t sum = 0;
    for (std::size_t i = 0; i < tuple.size(); ++i) sum += domains_[i]->rank(tuple[i]) * strides_[i];
    return sum;
  }

  /// The positions as they are nested, the inner one last.
  [[nodiscard]] std::vector<int> order() const;

  const Domains& domains_;
  int inner_;
  std::vector<int> strides_;  ///< 0 at the inner position
  std::vector<Word> words_;
  TableMemory memory_;
};

/// The words in a row of either bitmap of a binary relation on small domains: 1, 4 or 8. For any other relation, 0.
int matrix_words(const Domains& domains);

}  // namespace foothold::detail::scan

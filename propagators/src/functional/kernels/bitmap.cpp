#include "functional/kernels/bitmap.hpp"

#include <algorithm>

#include "functional/kernels/all_rows.hpp"

namespace foothold::detail::scan {
namespace {

std::int64_t row_words(const Domains& domains, int inner) {
  const int fixed = matrix_words(domains);
  return fixed != 0 ? fixed : (domains[inner]->size() + word_bits - 1) / word_bits;
}

}  // namespace

int matrix_words(const Domains& domains) {
  if (domains.size() != 2) return 0;
  const std::int64_t size = std::max(domains[0]->size(), domains[1]->size());
  if (size <= word_bits) return 1;
  if (size <= 4 * word_bits) return 4;
  return size <= 8 * word_bits ? 8 : 0;
}

std::int64_t Bitmap::words_needed(const Domains& domains, int inner, std::int64_t most_bytes) {
  std::int64_t words = row_words(domains, inner);
  if (words > most_row_words) return 0;
  for (int i = 0; i < std::ssize(domains); ++i) {
    if (i != inner) words *= domains[i]->size();
    if (words > most_bytes / std::int64_t{sizeof(Word)}) return 0;
  }
  return words;
}

std::unique_ptr<Bitmap> Bitmap::allocate(const Domains& domains, int inner, const FunctionParameters& limits) {
  const std::int64_t words = words_needed(domains, inner, limits.bitmap_bytes);
  if (words == 0 || !TableMemory::has_room(words * std::int64_t{sizeof(Word)}, limits.all_bitmap_bytes)) return nullptr;
  return std::make_unique<Bitmap>(domains, inner, words);
}

Bitmap::Bitmap(const Domains& domains, int inner, std::int64_t words)
    : domains_(domains),
      inner_(inner),
      strides_(domains.size()),
      words_(words + padding),
      memory_(words * std::int64_t{sizeof(Word)}) {
  std::int64_t stride = row_words(domains, inner);
  for (int i = std::ssize(domains) - 1; i >= 0; --i) {
    if (i == inner) continue;
    strides_[i] = stride;
    stride *= domains[i]->size();
  }
}

std::vector<int> Bitmap::order() const {
  std::vector<int> positions;
  for (int i = 0; i < std::ssize(domains_); ++i) {
    if (i != inner_) positions.push_back(i);
  }
  positions.push_back(inner_);
  return positions;
}

void Bitmap::for_each_row(std::span<const int> order, const RowVisitor& visit) const {
  const auto words = static_cast<std::size_t>(row_words(domains_, inner_));
  std::vector<int> tuple;
  for (const auto& domain : domains_) tuple.push_back(domain->hull().min);
  do {
    const std::span ranks(row(tuple), words);
    if (std::ranges::any_of(ranks, [](Word word) { return word != 0; })) visit(tuple, ranks);
  } while (step_odometer(domains_, order.first(order.size() - 1), tuple));
}

std::int64_t Bitmap::count() const {
  std::int64_t bits = 0;
  for (const Word word : std::span(words_).first(used_words())) bits += count_bits(word);
  return bits;
}

void Bitmap::copy_bits(const Bitmap& source) {
  const std::ptrdiff_t column_stride = strides_[source.inner_];
  source.for_each_row(source.order(), [&](std::span<const int> tuple, std::span<const Word> columns) {
    const auto rank = static_cast<int>(domains_[inner_]->rank(tuple[inner_]));
    Word* const first = &words_[offset(tuple) + rank / word_bits];
    all_bits(columns, [&](int column) {
      first[column * column_stride] |= bit(rank);
      return true;
    });
  });
}

void Bitmap::fill(const Kernel& kernel) {
  test_all_rows(kernel, domains_, order(), [this](std::span<const int> tuple, std::span<const Word> ranks) {
    std::ranges::copy(ranks, &words_[offset(tuple)]);
    return true;
  });
}

void Bitmap::set(std::span<const int> tuple) {
  const std::int64_t column = domains_[inner_]->rank(tuple[inner_]);
  words_[offset(tuple) + column / word_bits] |= bit(static_cast<int>(column));
}

void Bitmap::invert() {
  const std::int64_t stride = row_words(domains_, inner_);
  std::vector<Word> all(stride);
  set_bits(all.data(), 0, domains_[inner_]->size() - 1);
  for (std::int64_t first = 0; first < used_words(); first += stride) {
    for (std::int64_t word = 0; word < stride; ++word) words_[first + word] ^= all[word];
  }
}

}  // namespace foothold::detail::scan

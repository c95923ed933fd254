#include "functional/kernels/tuple_list.hpp"

#include <algorithm>
#include <climits>
#include <limits>

#include "functional/relation.hpp"

namespace foothold::detail::scan {
namespace {

/// What one row takes: a bit for each value, and its ranks.
std::int64_t bytes_per_row(const Domains& domains) {
  std::int64_t bits = 0;
  for (const auto& domain : domains) bits += domain->size() + std::numeric_limits<Rank>::digits;
  return bits / CHAR_BIT + 1;
}

template <class Visitor>
bool all_bits_downwards(std::span<const Word> words, Visitor visit) {
  for (auto w = static_cast<int>(words.size()) - 1; w >= 0; --w) {
    for (Word rest = words[w]; rest != 0; rest ^= std::bit_floor(rest)) {
      if (!visit(w * word_bits + static_cast<int>(std::bit_width(rest)) - 1)) return false;
    }
  }
  return true;
}

}  // namespace

std::int64_t TupleList::most_rows(const Domains& domains, const FunctionParameters& limits) {
  constexpr std::int64_t list_bytes = 32 << 20;  // leaves room for several lists in `all_bitmap_bytes`
  const auto is_too_large = [](const auto& domain) { return domain->size() > Values::most_listed; };
  if (std::ranges::any_of(domains, is_too_large) || !TableMemory::has_room(list_bytes, limits.all_bitmap_bytes))
    return 0;
  return std::min(limits.listed_rows, list_bytes / bytes_per_row(domains));
}

TupleList::TupleList(const Domains& domains, std::span<const Rank> rows)
    : rows_(static_cast<int>(rows.size() / domains.size())),
      row_words_(words_for(rows_)),
      density_(rows_),
      columns_(rows.size()),
      memory_(bytes_per_row(domains) * row_words_ * word_bits) {
  std::ptrdiff_t words = 0;
  for (const auto& domain : domains) {
    values_.push_back(domain.get());
    first_set_.push_back(words);
    words += domain->size() * row_words_;
    rank_words_ = std::max(rank_words_, words_for(static_cast<int>(domain->size())));
    density_ /= static_cast<double>(domain->size());
  }
  row_sets_.resize(words);
  for (std::ptrdiff_t position = 0; position < arity(); ++position) {
    for (int row = 0; row < rows_; ++row) {
      const Rank rank = columns_[position * rows_ + row] = rows[std::ptrdiff_t{row} * arity() + position];
      row_sets_[first_set_[position] + std::ptrdiff_t{rank} * row_words_ + row / word_bits] |= bit(row);
    }
  }
}

bool TupleList::find_extreme(ConstBox box, std::span<const Axis> axes, int lead, bool descending,
                             std::span<int> tuple) const {
  const auto value_at = [this](int position, int row) { return values(position).at(column(position)[row]); };
  const auto lies_outside = [&](int row) {
    ScanAccount::charge(row_cost);
    for (int i = 0; i < arity(); ++i) {
      if (!within(value_at(i, row), box[i]) || !axes[i].contains(value_at(i, row))) return true;
    }
    for (int i = 0; i < arity(); ++i) tuple[i] = value_at(i, row);
    return false;
  };
  const auto low = static_cast<int>(values(lead).rank(box[lead].min));
  const auto high = static_cast<int>(values(lead).rank(box[lead].max));
  for (int rank = descending ? high : low; low <= rank && rank <= high; rank += descending ? -1 : 1) {
    ScanAccount::charge(row_words_);
    const std::span rows(rows_with(lead, rank), row_words_);
    if (!(descending ? all_bits_downwards(rows, lies_outside) : all_bits(rows, lies_outside))) return true;
  }
  return false;
}

void append_rows(const Domains& domains, std::span<const int> tuple, int inner, std::span<const Word> ranks,
                 std::vector<Rank>& rows) {
  all_bits(ranks, [&](int rank) {
    for (int i = 0; i < std::ssize(tuple); ++i)
      rows.push_back(static_cast<Rank>(i == inner ? rank : domains[i]->rank(tuple[i])));
    return true;
  });
}

}  // namespace foothold::detail::scan

#pragma once

#include <foothold/detail/scan/kernel.hpp>

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "functional/values.hpp"
#include "support/bits.hpp"

namespace foothold::detail::scan {

/// Steps `tuple` as an odometer whose last wheel is the last of `positions`. False once it has gone round.
inline bool step_odometer(const Domains& domains, std::span<const int> positions, std::span<int> tuple) {
  for (auto position = positions.rbegin(); position != positions.rend(); ++position) {
    int& value = tuple[*position];
    const Values& values = *domains[*position];
    Range rest{value + 1, values.hull().max};
    const bool moves = values.has_holes() ? values.axis().clip(rest) : rest.min <= rest.max;
    value = moves ? rest.min : values.hull().min;
    if (moves) return true;
  }
  return false;
}

/// Tests every tuple of `domains`, with the positions nested in `order`. For each row in which `kernel` holds
/// somewhere, calls `visit(tuple, ranks)` with the ranks at which it does, until that returns false. Returns how many
/// tuples it has tested.
template <class Visit>
std::int64_t test_all_rows(const Kernel& kernel, const Domains& domains, std::span<const int> order, Visit visit) {
  constexpr int blocks_per_word = word_bits / block;
  const int inner = order.back();
  const int outer = order.size() > 1 ? order[order.size() - 2] : inner;
  const auto size = static_cast<int>(domains[inner]->size());
  std::vector<int> columns(size + block);
  for (int i = 0; i < std::ssize(columns); ++i) columns[i] = domains[inner]->at(std::min(i, size - 1));
  std::vector<int> tuple;
  for (const auto& domain : domains) tuple.push_back(domain->hull().min);
  std::vector<Word> ranks(words_for(size));
  std::vector<std::uint16_t> hits(ranks.size() * blocks_per_word);
  Plane until_hit{tuple, outer, 1, 1, inner, columns.data(), size, /*wanted=*/true, /*stop_at_hit=*/true, hits.data()};
  Plane rest_of_row = until_hit;
  rest_of_row.stop_at_hit = false;

  std::int64_t tested = 0;
  do {
    const int first_row = tuple[outer];
    if (outer != inner) until_hit.rows = domains[outer]->axis().range_from(first_row)->max - first_row + 1;
    const int hit = kernel.scan(until_hit);
    tested += std::int64_t{outer != inner ? tuple[outer] - first_row + 1 : 1} * size;
    if (hit == no_hit) continue;
    const int passed = hit / block * block;
    rest_of_row.columns = columns.data() + passed;
    rest_of_row.width = size - passed;
    rest_of_row.hits = hits.data() + passed / block;
    std::ranges::fill(hits, 0);
    (void)kernel.scan(rest_of_row);
    for (std::size_t word = 0; word < ranks.size(); ++word) {
      ranks[word] = 0;
      for (int i = 0; i < blocks_per_word; ++i) ranks[word] |= Word{hits[word * blocks_per_word + i]} << i * block;
    }
    if (size % word_bits != 0) ranks.back() &= bit(size) - 1;  // the last block repeats the last column
    tuple[inner] = columns[0];
    if (!visit(std::span<const int>(tuple), std::span<const Word>(ranks))) break;
  } while (step_odometer(domains, order.first(order.size() - 1), tuple));
  return tested;
}

}  // namespace foothold::detail::scan

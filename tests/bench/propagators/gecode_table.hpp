#pragma once

#include <foothold/detail/scan/posting.hpp>

#include <gecode/int.hh>

#include <array>
#include <span>
#include <vector>

namespace foothold::bench {

/// The nested loops that a user would write.
template <int Arity>
void add_tuples(const std::vector<int>& values, const auto& f, Gecode::TupleSet& tuples, auto... prefix) {
  if constexpr (sizeof...(prefix) < Arity) {
    for (const int value : values) add_tuples<Arity>(values, f, tuples, prefix..., value);
  } else if constexpr (std::is_invocable_v<decltype(f), decltype(prefix)...>) {
    if (f(prefix...)) tuples.add({prefix...});
  } else {
    if (f(std::span<const int>(std::array{prefix...}))) tuples.add({prefix...});
  }
}

/// The tuples over `domain` on which `f` holds. `SpanLength` counts only if `f` takes a span.
template <int SpanLength = 0, class F>
Gecode::TupleSet gecode_table(const Gecode::IntSet& domain, const F& f) {
  constexpr unsigned arities = detail::scan::arities<F, int>;
  constexpr int arity = arities == 0 ? SpanLength : std::countr_zero(arities);
  std::vector<int> values;
  for (Gecode::IntSetValues value(domain); value(); ++value) values.push_back(value.val());
  Gecode::TupleSet tuples(arity);
  add_tuples<arity>(values, f, tuples);
  tuples.finalize();
  return tuples;
}

}  // namespace foothold::bench

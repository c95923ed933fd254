#pragma once

#include <foothold/detail/local_engine.hpp>

namespace foothold {

/// The complete relative of `Breakout`: it stores each local minimum and raises its cost, until it has stored every
/// assignment. So it returns every solution once, and proves that there are no more, if the assignments fit in
/// `Options::memory_limit`. Otherwise `next()` is null with `stopped()` and `out_of_memory()` true.
template <class T>
class Fill : public detail::PlainLocalEngine<T, detail::make_fill, detail::Goal::all_solutions> {
 public:
  using Fill::PlainLocalEngine::PlainLocalEngine;

  [[nodiscard]] bool out_of_memory() const { return detail::out_of_memory(*this->e); }
};

}  // namespace foothold

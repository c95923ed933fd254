#pragma once

#include <foothold/detail/local_engine.hpp>

namespace foothold {

/// Local search that gets out of a local minimum by raising the weights of the constraints that it breaks.
///
/// It needs variables declared with `foothold::branch`. It never returns a solution twice, and it is incomplete: when
/// it gives up, `next()` is null and `stopped()` is true. `best_so_far()` then tells how near it came.
template <class T>
class Breakout : public detail::PlainLocalEngine<T, detail::make_breakout, detail::Goal::all_solutions> {
 public:
  using Breakout::PlainLocalEngine::PlainLocalEngine;
};

/// Returns ever better solutions. It takes turns between local moves and letting Gecode rebuild parts of the best one.
template <class T>
class BreakoutBAB : public detail::PlainLocalEngine<T, detail::make_breakout, detail::Goal::better_solutions> {
 public:
  using BreakoutBAB::PlainLocalEngine::PlainLocalEngine;
};

}  // namespace foothold

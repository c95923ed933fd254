#pragma once

#include <foothold/detail/user_function.hpp>

namespace foothold {

/// Constrains `x` (`IntVarArgs` or `BoolVarArgs`) to the tuples for which `f` is true, and prunes by BC1999.
///
/// `f` takes one `int` per variable, one `std::span<const int>`, or, on a long row, one `TrackedSpan`. It is kept for
/// as long as the space or any clone lives, and may be called from several threads, so it must be pure and should
/// capture by value. It is called only on values that are in the domains now.
///
/// | `ipl`                    | What has a support   | Drawn from                                     |
/// |--------------------------|----------------------|------------------------------------------------|
/// | `IPL_BND`                | both bounds          | the domains as posted, cut to the bounds       |
/// | `IPL_BND | IPL_ADVANCED` | both bounds          | the current domains                            |
/// | `IPL_DOM`                | every value          | the current domains                            |
///
/// A level holds under every complete engine. `IPL_DEF` starts as `IPL_BND`. Once the function has become a table, it
/// also prunes values where that pays. It leaves off scans that have not paid, and calls a slow function only when at
/// most one variable is open.
///
/// Throws `std::invalid_argument` if `f` is empty or takes another number of arguments than `x` has variables.
template <class F>
void predicate(Gecode::Home home, const detail::scan::Variables& x, F f, Gecode::IntPropLevel ipl = Gecode::IPL_DEF) {
  detail::post_any_predicate(home, x, std::move(f), std::nullopt, ipl);
}

/// The same, reified in any of Gecode's three modes.
template <class F>
void predicate(Gecode::Home home, const detail::scan::Variables& x, F f, Gecode::Reify reify,
               Gecode::IntPropLevel ipl = Gecode::IPL_DEF) {
  detail::post_any_predicate(home, x, std::move(f), reify, ipl);
}

}  // namespace foothold

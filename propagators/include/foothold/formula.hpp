#pragma once

#include <foothold/detail/scan/tracing.hpp>

namespace foothold {

/// Constrains `x` (`IntVarArgs` or `BoolVarArgs`) like `predicate`, and at the same levels, but on domains of any
/// width.
///
/// `f` is a generic lambda with one `auto` parameter per variable, or `[]<class T>(std::span<const T> x)`. It must
/// capture by value. It may use `+ - * / %`, comparisons, `&& || !`, `abs`, `min`, `max`, `pow` by a constant and
/// `if_then_else`. Integers never wrap around, and a comparison in which something is divided by zero is false.
///
/// Throws `std::invalid_argument` for a wrong number of parameters, and if a value within the formula could reach
/// 2^126.
template <class F>
void formula(Gecode::Home home, const detail::scan::Variables& x, F f, Gecode::IntPropLevel ipl = Gecode::IPL_DEF) {
  detail::scan::trace_and_post(home, x, std::move(f), std::nullopt, ipl);
}

/// The same, reified in any of Gecode's three modes.
template <class F>
void formula(Gecode::Home home, const detail::scan::Variables& x, F f, Gecode::Reify reify,
             Gecode::IntPropLevel ipl = Gecode::IPL_DEF) {
  detail::scan::trace_and_post(home, x, std::move(f), reify, ipl);
}

/// Constrains real variables, with outward rounding, so that no solution is lost. `f` may also use `sqrt`, `exp`,
/// `log`, `sin` and `cos`, but not `%`. A comparison is false where one of its sides is undefined.
template <std::convertible_to<Gecode::FloatVarArgs> Reals, class F>
void formula(Gecode::Home home, const Reals& x, const F& f, const std::optional<Gecode::Reify>& reify = std::nullopt) {
  const Gecode::FloatVarArgs& args = x;
  auto tape = detail::scan::trace("formula", detail::scan::Over::reals, f, args.size());
  detail::scan::post_real_formula(home, args, std::move(tape), reify);
}

template <class F>
void formula(Gecode::Home home, std::initializer_list<Gecode::FloatVar> x, const F& f,
             const std::optional<Gecode::Reify>& reify = std::nullopt) {
  formula(home, Gecode::FloatVarArgs(x), f, reify);
}

}  // namespace foothold

#pragma once

#include <foothold/detail/scan/posting.hpp>

namespace foothold {

/// Constrains `x` (`IntVarArgs` or `BoolVarArgs`) to the rows of `tuples`, or to all other tuples if they are not
/// `allowed`. The levels are those of `predicate`.
///
/// Throws `std::invalid_argument` if `tuples` is not finalized or has another arity than `x` has variables.
void table(Gecode::Home home, const detail::scan::Variables& x, const Gecode::TupleSet& tuples, bool allowed = true,
           Gecode::IntPropLevel ipl = Gecode::IPL_DEF);

/// A level in fourth place would be taken for `allowed`.
void table(Gecode::Home, const detail::scan::Variables&, const Gecode::TupleSet&, Gecode::IntPropLevel) = delete;

}  // namespace foothold

#pragma once

#include <gecode/int.hh>

#include "functional/relation.hpp"

namespace foothold::detail::scan {

/// Keeps the values of `x` that occur in a row of `tuples` that lies in the domains. The views must be distinct.
template <class View>
Gecode::ExecStatus post_compact_table(Gecode::Home home, Gecode::ViewArray<View>& x, const Relation& relation);

}  // namespace foothold::detail::scan

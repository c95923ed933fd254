#pragma once

#include "functional/relation.hpp"

namespace foothold::detail::scan {

/// Keeps the values of `x` that occur in a tuple of the relation's cube. The three views must be distinct.
Gecode::ExecStatus post_cube_propagator(Gecode::Home home, Gecode::ViewArray<Gecode::Int::IntView>& x,
                                        const Relation& relation);

}  // namespace foothold::detail::scan

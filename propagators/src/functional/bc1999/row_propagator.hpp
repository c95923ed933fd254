#pragma once

#include <gecode/int.hh>

#include "functional/relation.hpp"

namespace foothold::detail::scan {

/// The same as `post_propagator`, for a relation that `is_dense`.
Gecode::ExecStatus post_row_propagator(Gecode::Home home, Gecode::ViewArray<Gecode::Int::IntView>& x,
                                       const Relation& relation, bool wanted);

}  // namespace foothold::detail::scan

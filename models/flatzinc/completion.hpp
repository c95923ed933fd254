#pragma once

#include <gecode/int.hh>

namespace foothold::models::flatzinc {

/// Branches in input order, smallest value first, on variables whose values nobody reads. It lets go of each once it is
/// assigned or no propagator holds it, so that clones are no larger than they would be without this brancher. It can
/// reach a solution twice, so it does not serve enumeration.
void branch_while_constrained(Gecode::Home home, const Gecode::IntVarArgs& x);
void branch_while_constrained(Gecode::Home home, const Gecode::BoolVarArgs& x);

/// Returns a group for the last branchers of `space`. Search does not run those, and only asks whether they could reach
/// a solution, so their variables stay open and multiply no solutions. Unlike `foothold::auxiliary`, this serves any
/// type of variable.
Gecode::BrancherGroup ask_only_for_existence(Gecode::Space& space);

}  // namespace foothold::models::flatzinc

#pragma once

#include <gecode/int.hh>

#include "functional/bc1999/supports.hpp"
#include "functional/relation.hpp"

// The views of a propagator must be distinct, and its space must keep the relation alive. `View` is `IntView` or
// `BoolView`.
namespace foothold::detail::scan {

/// ScanForLower and ScanForUpper, as `Relation::seek` promises them.
Outcome scan_for_support(const Relation& relation, const Query& query, Work& credit);

// A revision step shrinks `now.box`, in which some variable is open, and says how many of its tuples are wanted.

/// Intervals take the place of CheckBounds where they give the same bounds, and where the box is too large to scan.
bool scans_for_bounds(const Relation& q, bool wanted, const Snapshot& now);
Verdict narrow_by_intervals(const Relation& q, bool wanted, Snapshot& now);
/// LowSupport[x, q] and UpSupport[x, q] for each open x. They start before all tuples, so that the first scans begin at
/// the corners of the box.
Supports first_bound_supports(int* memory, const Snapshot& now);
Verdict revise_bounds(const Relation& q, bool wanted, Snapshot& now, Supports& supports);

/// Keeps the tuples on which `relation` is `wanted`.
template <class View>
Gecode::ExecStatus post_propagator(Gecode::Home home, Gecode::ViewArray<View>& x, const Relation& relation,
                                   bool wanted);

template <class View>
Gecode::ExecStatus post_reified_propagator(Gecode::Home home, Gecode::ViewArray<View>& x, const Relation& relation,
                                           Gecode::Reify reify);

/// The same as `post_propagator`, for a relation that is a `matrix`.
Gecode::ExecStatus post_matrix_propagator(Gecode::Home home, Gecode::Int::IntView x, Gecode::Int::IntView y,
                                          const Relation& relation, bool wanted);

/// Takes the place of `original` in the clone `home`, and takes over its subscriptions. Null if it needs others.
Gecode::Actor* copy_as_matrix_propagator(Gecode::Space& home, Gecode::Propagator& original, Gecode::Int::IntView x,
                                         Gecode::Int::IntView y, const Relation& relation, bool wanted);

}  // namespace foothold::detail::scan

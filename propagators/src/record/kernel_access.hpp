#pragma once

#include <gecode/kernel.hh>

#include <cstddef>
#include <span>
#include <vector>

// What Foothold needs of Gecode's kernel beyond its public interface. Most take constant time.
namespace foothold::detail {

/// The id that the next propagator will get. Ids count up over a space and all its clones.
unsigned int next_propagator_id(const Gecode::Space& space);

/// The id of the brancher that was posted last. There must be one.
unsigned int last_brancher_id(const Gecode::Space& space);

/// Of the propagators that are not scheduled, the one that has been so for longest. Null if there is none.
const Gecode::Propagator* longest_idle_propagator(const Gecode::Space& space);

/// Equal for two spaces if they were cloned from the same one.
const void* clone_family(const Gecode::Space& space);

/// Makes a stable space the first of a family of its own. A family keeps a record of each propagator that was ever
/// posted in it, until its last space is gone. So a space that lives long must not be in one with clones that post.
void leave_family(Gecode::Space& space);

/// The blocks of memory in which a space keeps its variables, arrays and actors.
std::vector<std::span<const std::byte>> heap_of(const Gecode::Space& space);

/// Removes one propagator from a stable space. Gecode kills only by group, and all clones share a propagator's group.
void kill_propagator(Gecode::Space& space, const Gecode::Propagator& propagator);

}  // namespace foothold::detail

#include "record/kernel_access.hpp"

namespace foothold::detail {
namespace {

using Gecode::Space;

/// A pointer to a private member. C++ does not check access in an explicit instantiation, so this is well defined, and
/// a Gecode that renames the member fails to compile.
template <class Pointer>
struct Key {};
template <class Pointer, Pointer pointer>
struct Unlock {
  friend Pointer member(Key<Pointer> /*key*/) { return pointer; }
};

using SharedData = Gecode::Kernel::SharedSpaceData Space::*;
using Branchers = Gecode::ActorLink Space::*;
using Kill = void (Space::*)(Gecode::Propagator&);
using Memory = Gecode::Kernel::MemoryManager Space::*;
using Chunks = Gecode::Kernel::HeapChunk* Gecode::Kernel::MemoryManager::*;
using Record = void* Gecode::Propagator::*;
SharedData member(Key<SharedData> key);
Branchers member(Key<Branchers> key);
Kill member(Key<Kill> key);
Memory member(Key<Memory> key);
Chunks member(Key<Chunks> key);
Record member(Key<Record> key);
template struct Unlock<SharedData, &Space::ssd>;
template struct Unlock<Branchers, &Space::bl>;
template struct Unlock<Kill, &Space::kill>;
template struct Unlock<Memory, &Space::mm>;
template struct Unlock<Chunks, &Gecode::Kernel::MemoryManager::cur_hc>;
template struct Unlock<Record, &Gecode::Propagator::gpi_disabled>;

/// The same with a key of its own, where the type cannot serve as one.
struct NextId {};  // its type depends on the version: it has become atomic
struct Idle {};    // it has the type of `Branchers`
auto member(NextId key);
auto member(Idle key);
template <class OwnKey, auto pointer>
struct UnlockByKey {
  friend auto member(OwnKey /*key*/) { return pointer; }
};
template struct UnlockByKey<NextId, &Gecode::Kernel::GPI::npid>;
template struct UnlockByKey<Idle, &Space::pl>;

}  // namespace

unsigned int next_propagator_id(const Space& space) { return (space.*member(Key<SharedData>())).data().gpi.pid(); }

unsigned int last_brancher_id(const Space& space) {
  // Only a C-style cast can pass through a private base class.
  return ((const Gecode::Brancher*)(space.*member(Key<Branchers>())).prev())->id();
}

const Gecode::Propagator* longest_idle_propagator(const Space& space) {
  const Gecode::ActorLink& idle = space.*member(Idle());
  return idle.empty() ? nullptr : (const Gecode::Propagator*)idle.prev();
}

const void* clone_family(const Space& space) { return &(space.*member(Key<SharedData>())).data(); }

void leave_family(Space& space) {
  const Gecode::Kernel::SharedSpaceData family;
  Gecode::Kernel::GPI& records = family.data().gpi;
  records.*member(NextId()) = next_propagator_id(space);
  records.decay(space.afc_decay());
  for (Gecode::Propagators each(space, Gecode::PropagatorGroup::all); each(); ++each) {
    auto& propagator = const_cast<Gecode::Propagator&>(each.propagator());
    Gecode::Kernel::GPI::Info* record = records.allocate(propagator.id(), propagator.group().id());
    record->afc = propagator.afc();
    propagator.*member(Key<Record>()) = propagator.disabled() ? Gecode::Support::mark(record) : record;
  }
  space.*member(Key<SharedData>()) = family;
}

std::vector<std::span<const std::byte>> heap_of(const Space& space) {
  std::vector<std::span<const std::byte>> blocks;
  const Gecode::Kernel::MemoryChunk* chunk = (space.*member(Key<Memory>())).*member(Key<Chunks>());
  for (; chunk != nullptr; chunk = chunk->next)
    blocks.emplace_back(reinterpret_cast<const std::byte*>(chunk), chunk->size);
  return blocks;
}

void kill_propagator(Space& space, const Gecode::Propagator& propagator) {
  // If GCC knew the function late, it would try to inline it, and at -Og fail.
  const volatile auto kill = member(Key<Kill>());
  (space.*kill)(const_cast<Gecode::Propagator&>(propagator));
}

}  // namespace foothold::detail

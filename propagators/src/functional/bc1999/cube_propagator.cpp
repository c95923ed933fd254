#include "functional/bc1999/cube_propagator.hpp"

#include <array>
#include <bit>

#include "functional/bc1999/ranks.hpp"

namespace foothold::detail::scan {
namespace {

using Gecode::Int::IntView;

/// Domain consistency on a `Cube`, in a few word operations for each value of the first variable. It keeps nothing
/// between runs, so a clone copies only its views.
template <Gecode::PropCond Condition>
class CubePropagator final : public Gecode::TernaryPropagator<IntView, Condition> {
  using Base = Gecode::TernaryPropagator<IntView, Condition>;
  using Base::x0, Base::x1, Base::x2;

 public:
  CubePropagator(Gecode::Home home, Gecode::ViewArray<IntView>& x, const Relation& relation)
      : Base(home, x[0], x[1], x[2]), relation_(relation) {
    IntView::schedule(home, *this, Gecode::Int::ME_INT_VAL);
  }
  CubePropagator(Gecode::Space& home, CubePropagator& other) : Base(home, other), relation_(other.relation_) {}

  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) CubePropagator(home, *this); }

  [[gnu::flatten]] Gecode::ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta& /*delta*/) override {
    relation_.count_revision();
    const std::array<unsigned, 3> before{ranks_of(0, x0), ranks_of(1, x1), ranks_of(2, x2)};
    const Cube& cube = *relation_.cube();
    const PairSet box(before[1], before[2]);
    PairSet in_any;
    unsigned supported = 0;
    for (unsigned rest = before[0]; rest != 0; rest &= rest - 1) {
      const PairSet pairs = cube.plane(std::countr_zero(rest)) & box;
      supported |= static_cast<unsigned>(!pairs.empty()) << std::countr_zero(rest);
      in_any = in_any | pairs;
    }
    if (supported == 0) return Gecode::ES_FAILED;
    const std::array<unsigned, 3> after{supported, in_any.firsts(), in_any.seconds()};
    GECODE_ME_CHECK(narrow(home, 0, x0, before[0], after[0]));
    GECODE_ME_CHECK(narrow(home, 1, x1, before[1], after[1]));
    GECODE_ME_CHECK(narrow(home, 2, x2, before[2], after[2]));
    return is_entailed(after) ? home.ES_SUBSUMED(*this) : Gecode::ES_FIX;
  }

  std::size_t dispose(Gecode::Space& home) override {
    (void)Base::dispose(home);
    return sizeof(*this);
  }

 private:
  /// Each of `ranks` has a support.
  [[nodiscard]] bool is_entailed(const std::array<unsigned, 3>& ranks) const {
    const auto is_open = [&ranks](int i) { return static_cast<int>((ranks[i] & (ranks[i] - 1)) != 0); };
    if (is_open(0) + is_open(1) + is_open(2) <= 1) return true;
    const PairSet box(ranks[1], ranks[2]);
    for (unsigned rest = ranks[0]; rest != 0; rest &= rest - 1) {
      if (!relation_.cube()->plane(std::countr_zero(rest)).includes(box)) return false;
    }
    return true;
  }

  [[nodiscard]] unsigned ranks_of(int position, IntView view) const {
    return static_cast<unsigned>(Ranks<1>::of(view, relation_.posted(position)).first_word());
  }

  Gecode::ModEvent narrow(Gecode::Space& home, int position, IntView view, unsigned before, unsigned after) const {
    if (after == before) return Gecode::ME_GEN_NONE;
    return remove_ranks(home, view, relation_.posted(position), Ranks<1>(before), Ranks<1>(before & ~after));
  }

  const Relation& relation_;
};

}  // namespace

Gecode::ExecStatus post_cube_propagator(Gecode::Home home, Gecode::ViewArray<IntView>& x, const Relation& relation) {
  // A loose relation seldom prunes because of a hole, so where the choice is ours only a bound wakes it.
  constexpr double loose_density = 0.7;
  if (relation.level_asked() == Level::adaptive && relation.tuples()->density() >= loose_density) {
    (void)new (home) CubePropagator<Gecode::Int::PC_INT_BND>(home, x, relation);
  } else {
    (void)new (home) CubePropagator<Gecode::Int::PC_INT_DOM>(home, x, relation);
  }
  return Gecode::ES_OK;
}

}  // namespace foothold::detail::scan

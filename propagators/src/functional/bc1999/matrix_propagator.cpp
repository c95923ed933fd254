#include <algorithm>

#include "functional/bc1999/bc1999.hpp"
#include "functional/bc1999/ranks.hpp"
#include "functional/bc1999/scan_propagator.hpp"

namespace foothold::detail::scan {
namespace {

using Gecode::ExecStatus;
using Gecode::Int::IntView;

/// Propagates a binary relation on small domains from its two bitmaps, to the same fixpoint as `Bc1999` at each level.
/// It stores no supports: finding one takes a few word operations, which is less than copying one would.
template <int Words, Level AtLevel, Gecode::PropCond Condition = wake_condition<IntView>(AtLevel)>
class MatrixPropagator final : public Gecode::BinaryPropagator<IntView, Condition> {
  using Base = Gecode::BinaryPropagator<IntView, Condition>;
  using Set = Ranks<Words>;

 public:
  MatrixPropagator(Gecode::Home home, IntView x, IntView y, const Relation& relation, bool wanted)
      : Base(home, x, y), relation_(relation), wanted_(wanted) {
    if (Condition == Gecode::Int::PC_INT_VAL) IntView::schedule(home, *this, Gecode::Int::ME_INT_VAL);
  }

  MatrixPropagator(Gecode::Space& home, Gecode::Propagator& original, IntView x, IntView y, const Relation& relation,
                   bool wanted)
      : Base(home, original, x, y), relation_(relation), wanted_(wanted) {}

  Gecode::Actor* copy(Gecode::Space& home) override {
    return new (home) MatrixPropagator(home, *this, this->x0, this->x1, relation_, wanted_);
  }

  ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta& /*delta*/) override {
    relation_.count_revision();
    if (AtLevel == Level::domain && wanted_) {
      const auto& most_conflicts = relation_.matrix()->most_conflicts;
      if (this->x1.size() > std::max(most_conflicts[0], 1U) && this->x0.size() > std::max(most_conflicts[1], 1U))
        return Gecode::ES_FIX;
      if (this->x0.assigned()) return check_forward(home, 0, this->x0.val(), this->x1);
      if (this->x1.assigned()) return check_forward(home, 1, this->x1.val(), this->x0);
    }
    Side x = side(0, this->x0);
    Side y = side(1, this->x1);
    if constexpr (AtLevel == Level::domain) {
      GECODE_ES_CHECK(prune_values(home, x, y));
      GECODE_ES_CHECK(prune_values(home, y, x));
    } else {
      // Only a jump over a hole can take away a support, and only if supports may lie in holes.
      for (bool jumped = true; jumped;) {
        jumped = false;
        GECODE_ES_CHECK(prune_bounds(home, x, y, jumped));
        GECODE_ES_CHECK(prune_bounds(home, y, x, jumped));
      }
    }
    return (y.view.assigned() ? is_entailed(y, x) : is_entailed(x, y)) ? home.ES_SUBSUMED(*this) : Gecode::ES_FIX;
  }

  std::size_t dispose(Gecode::Space& home) override {
    (void)Base::dispose(home);
    return sizeof(*this);
  }

 private:
  struct Side {
    IntView view;
    const Values& values;
    const Word* rows;  ///< for each of these values, its supports on the other side
    Set ranks;

    [[nodiscard]] const Word* row(int rank) const { return rows + rank * Words; }
  };

  [[nodiscard]] Word flip() const { return wanted_ ? 0 : ~Word{0}; }

  static Set ranks_of(IntView view, const Values& values) {
    return AtLevel == Level::posted_bounds ? Set::between_bounds(view, values) : Set::of(view, values);
  }

  [[nodiscard]] Side side(int position, IntView view) const {
    const Values& values = relation_.posted(position);
    return {view, values, relation_.bitmap(1 - position)->data(), ranks_of(view, values)};
  }

  ExecStatus prune_bounds(Gecode::Space& home, Side& own, const Side& other, bool& jumped) const {
    const auto lacks_support = [&](int rank) { return other.ranks.in(own.row(rank), flip()).empty(); };
    if (!lacks_support(own.ranks.min()) && !lacks_support(own.ranks.max())) return Gecode::ES_OK;
    while (lacks_support(own.ranks.min())) {
      own.ranks.remove(own.ranks.min());
      if (own.ranks.empty()) return Gecode::ES_FAILED;
    }
    while (lacks_support(own.ranks.max())) own.ranks.remove(own.ranks.max());
    const Range kept{own.values.at(own.ranks.min()), own.values.at(own.ranks.max())};
    GECODE_ME_CHECK(own.view.gq(home, kept.min));
    GECODE_ME_CHECK(own.view.lq(home, kept.max));
    if (kept != Range{own.view.min(), own.view.max()}) {
      own.ranks = ranks_of(own.view, own.values);
      jumped = true;
    }
    return Gecode::ES_OK;
  }

  /// Forward checking: once `position` has `value`, its row says all that is left to say.
  ExecStatus check_forward(Gecode::Space& home, int position, int value, IntView other) {
    const Values& values = relation_.posted(1 - position);
    const Word* row = relation_.bitmap(1 - position)->data() + relation_.posted(position).rank(value) * Words;
    const Set lost = Set::between_bounds(other, values).in(row, ~Word{0});
    if (!lost.empty()) GECODE_ME_CHECK(remove_ranks(home, other, values, lost));
    return home.ES_SUBSUMED(*this);
  }

  /// Starts with all values as unsupported, and clears those that each value of the other side supports. Unless the
  /// relation is tight, none is left after a few rows.
  ExecStatus prune_values(Gecode::Space& home, Side& own, const Side& other) const {
    Set unsupported = own.ranks;
    for (Set rest = other.ranks; !rest.empty();) {
      unsupported = unsupported.in(other.row(rest.take_min()), ~flip());
      if (unsupported.empty()) return Gecode::ES_OK;
    }
    if (unsupported == own.ranks) return Gecode::ES_FAILED;
    GECODE_ME_CHECK(remove_ranks(home, own.view, own.values, own.ranks, unsupported));
    own.ranks = own.ranks - unsupported;
    return Gecode::ES_OK;
  }

  [[nodiscard]] bool is_entailed(const Side& own, const Side& other) const {
    const auto has_conflict = [&](int rank) { return !other.ranks.in(own.row(rank), ~flip()).empty(); };
    if (has_conflict(own.ranks.max())) return false;
    for (Set rest = own.ranks; !rest.empty();) {
      if (has_conflict(rest.take_min())) return false;
    }
    return true;
  }

  const Relation& relation_;
  bool wanted_;
};

/// The level at which a matrix is propagated. Where the choice is ours, values are pruned unless that finds little more
/// than the bounds do and costs more.
Level matrix_level(const Relation& relation) {
  if (relation.level_asked() != Level::adaptive) return relation.level();
  const MatrixShape& shape = *relation.matrix();
  const bool is_wide = matrix_words(relation.domains()) > 1;
  return shape.is_ordering || (shape.is_convex && is_wide) ? Level::posted_bounds : Level::domain;
}

/// If no value rules out two, as under `!=`, nothing is pruned until a variable is assigned.
bool prunes_on_assignment(const Relation& relation, bool wanted) {
  return matrix_level(relation) == Level::domain && wanted && std::ranges::max(relation.matrix()->most_conflicts) <= 1;
}

template <int Words, class... Arguments>
Gecode::Actor* new_with_words(const Relation& relation, bool wanted, Gecode::Space& home, Arguments&... arguments) {
  const auto make = [&]<class Propagator>(std::type_identity<Propagator>) -> Gecode::Actor* {
    return new (home) Propagator(arguments..., relation, wanted);
  };
  using enum Level;
  if (prunes_on_assignment(relation, wanted))
    return make(std::type_identity<MatrixPropagator<Words, domain, Gecode::Int::PC_INT_VAL>>());
  if (matrix_level(relation) == domain) return make(std::type_identity<MatrixPropagator<Words, domain>>());
  if (matrix_level(relation) == posted_bounds)
    return make(std::type_identity<MatrixPropagator<Words, posted_bounds>>());
  return make(std::type_identity<MatrixPropagator<Words, current_bounds>>());
}

template <class... Arguments>
Gecode::Actor* new_matrix_propagator(const Relation& relation, bool wanted, Gecode::Space& home,
                                     Arguments&... arguments) {
  const int words = matrix_words(relation.domains());
  if (words == 1) return new_with_words<1>(relation, wanted, home, arguments...);
  if (words == 4) return new_with_words<4>(relation, wanted, home, arguments...);
  return new_with_words<8>(relation, wanted, home, arguments...);
}

}  // namespace

ExecStatus post_matrix_propagator(Gecode::Home home, IntView x, IntView y, const Relation& relation, bool wanted) {
  new_matrix_propagator(relation, wanted, home, home, x, y);
  return Gecode::ES_OK;
}

Gecode::Actor* copy_as_matrix_propagator(Gecode::Space& home, Gecode::Propagator& original, IntView x, IntView y,
                                         const Relation& relation, bool wanted) {
  if (matrix_level(relation) != relation.level() || prunes_on_assignment(relation, wanted)) return nullptr;
  return new_matrix_propagator(relation, wanted, home, home, original, x, y);
}

}  // namespace foothold::detail::scan

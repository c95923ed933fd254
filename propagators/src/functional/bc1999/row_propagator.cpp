#include "functional/bc1999/row_propagator.hpp"

#include "functional/bc1999/row_walk.hpp"
#include "functional/bc1999/run_gate.hpp"
#include "functional/bc1999/scan_propagator.hpp"

namespace foothold::detail::scan {
namespace {

using Gecode::ExecStatus;
using Gecode::Int::IntView;

/// Propagates a dense relation of three or more variables from its bitmaps, to the fixpoint of its level. Supports are
/// soon found there, so it stores none, and a clone copies only its views.
template <int Words>
class RowPropagator final : public Gecode::Propagator {
  using Set = Ranks<Words>;
  using Open = typename RowWalk<Words>::Open;

 public:
  RowPropagator(Gecode::Home home, Gecode::ViewArray<IntView>& x, const Relation& relation, bool wanted)
      : Propagator(home), x_(x), relation_(relation), wanted_(wanted) {
    x_.subscribe(home, *this, wake_condition<IntView>(level()));
  }
  RowPropagator(Gecode::Space& home, RowPropagator& other)
      : Propagator(home, other), relation_(other.relation_), wanted_(other.wanted_) {
    x_.update(home, other.x_);
  }

  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) RowPropagator(home, *this); }
  [[nodiscard]] Gecode::PropCost cost(const Gecode::Space& /*home*/,
                                      const Gecode::ModEventDelta& delta) const override {
    // After an assignment it prunes most, and has least to do.
    return IntView::me(delta) == Gecode::Int::ME_INT_VAL ? Gecode::PropCost::linear(Gecode::PropCost::HI, 8)
                                                         : Gecode::PropCost::quadratic(Gecode::PropCost::HI, 8);
  }
  void reschedule(Gecode::Space& home) override { IntView::schedule(home, *this, Gecode::Int::ME_INT_VAL); }
  std::size_t dispose(Gecode::Space& home) override {
    x_.cancel(home, *this, wake_condition<IntView>(level()));
    (void)Propagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta& delta) override {
    RunGate gate(x_, relation_, delta);
    if (!gate.is_open()) return Gecode::ES_FIX;
    relation_.count_revision();
    const int inner = choose_inner();
    const Bitmap& bitmap = *relation_.bitmap(inner);
    const Word* rows = bitmap.data();
    std::array<Open, Relation::most_dense_arity> storage;
    Open* next = storage.data();
    for (int i = 0; i < x_.size(); ++i) {
      if (i == inner) continue;
      if (x_[i].assigned()) {
        rows += relation_.posted(i).rank(x_[i].val()) * bitmap.stride(i);
      } else {
        *next++ = opened(i, bitmap.stride(i));
      }
    }
    *next++ = opened(inner, 0);
    const std::span open(storage.data(), next);

    if (open.size() == 1) {
      open[0].sought = open[0].ranks.in(rows, wanted_ ? ~Word{0} : 0);
      if (open[0].sought == open[0].ranks) return Gecode::ES_FAILED;
    } else if (!find_unsupported(open, rows)) {
      return Gecode::ES_FAILED;
    }
    if (are_all_supported(open)) gate.note_no_change();
    bool jumped_a_hole = false;
    for (Open& each : open) {
      if (!each.sought.empty())
        GECODE_ME_CHECK(prunes_values() ? remove_values(home, each) : move_bounds(home, each, jumped_a_hole));
    }
    if (jumped_a_hole) return Gecode::ES_NOFIX;
    if (is_entailed(open, rows)) return home.ES_SUBSUMED(*this);
    return Gecode::ES_FIX;
  }

 private:
  [[nodiscard]] bool prunes_values() const { return relation_.may_prune_values(); }
  [[nodiscard]] Level level() const { return prunes_values() ? Level::domain : relation_.level(); }

  /// The position with the most values left.
  [[nodiscard]] int choose_inner() const {
    int largest = relation_.order().back();
    for (int i = 0; i < x_.size(); ++i) largest = x_[i].size() > x_[largest].size() ? i : largest;
    return largest;
  }

  [[nodiscard]] Open opened(int position, std::ptrdiff_t stride) const {
    const Values& values = relation_.posted(position);
    const Set ranks =
        level() == Level::posted_bounds ? Set::between_bounds(x_[position], values) : Set::of(x_[position], values);
    return {position, ranks, prunes_values() ? ranks : ranks.ends(), stride};
  }

  static bool are_all_supported(std::span<const Open> open) {
    return std::ranges::all_of(open, [](const Open& each) { return each.sought.empty(); });
  }

  /// Where only bounds count, the inner values of a position are sought once one of its bounds has no support.
  bool find_unsupported(std::span<Open> open, const Word* rows) const {
    RowWalk<Words> walk(open, wanted_);
    bool is_found = walk.run(rows);
    if (is_found && !prunes_values() && !are_all_supported(open)) {
      for (Open& each : open) each.sought = each.sought.empty() ? Set() : each.ranks;
      is_found = walk.run(rows);
    }
    ScanAccount::charge(Work{walk.rows_read()} * Words * word_cost);
    return is_found;
  }

  // These two leave in `ranks` what they keep.

  Gecode::ModEvent remove_values(Gecode::Space& home, Open& own) {
    const Set lost = std::exchange(own.sought, {});
    return remove_ranks(home, x_[own.position], relation_.posted(own.position),
                        std::exchange(own.ranks, own.ranks - lost), lost);
  }

  Gecode::ModEvent move_bounds(Gecode::Space& home, Open& own, bool& jumped_a_hole) {
    const Set supported = own.ranks - std::exchange(own.sought, {});
    Set between;
    between.add(supported.min(), supported.max());
    own.ranks = own.ranks & between;
    const Values& values = relation_.posted(own.position);
    const Range bounds{values.at(supported.min()), values.at(supported.max())};
    IntView view = x_[own.position];
    if (Gecode::me_failed(view.gq(home, bounds.min))) return Gecode::ME_GEN_FAILED;
    const Gecode::ModEvent event = view.lq(home, bounds.max);
    jumped_a_hole |= bounds != Range{view.min(), view.max()};
    return event;
  }

  /// Nothing is sought, so the walk ends at the first tuple that is not wanted.
  bool is_entailed(std::span<Open> open, const Word* rows) const {
    if (open.size() == 1) return open[0].ranks.in(rows, wanted_ ? ~Word{0} : 0).empty();
    return !RowWalk<Words>(open, !wanted_).run(rows);
  }

  Gecode::ViewArray<IntView> x_;
  const Relation& relation_;
  bool wanted_;
};

}  // namespace

ExecStatus post_row_propagator(Gecode::Home home, Gecode::ViewArray<IntView>& x, const Relation& relation,
                               bool wanted) {
  std::int64_t most_values = 0;
  for (const auto& domain : relation.domains()) most_values = std::max(most_values, domain->size());
  if (most_values <= word_bits) {
    (void)new (home) RowPropagator<1>(home, x, relation, wanted);
  } else if (most_values <= 2 * word_bits) {
    (void)new (home) RowPropagator<2>(home, x, relation, wanted);
  } else if (most_values <= 3 * word_bits) {
    (void)new (home) RowPropagator<3>(home, x, relation, wanted);
  } else {
    (void)new (home) RowPropagator<Bitmap::padding>(home, x, relation, wanted);
  }
  return Gecode::ES_OK;
}

}  // namespace foothold::detail::scan

// BC1999: bound consistency for any constraint that can be tested on a tuple. It is section 2.4.1 of the thesis in
// docs/references.md. Each bound keeps a tuple that supports it. When that tuple leaves the box, a scan goes on from it
// in a fixed order, so along a branch no tuple is tested twice for one bound.
//
//   Algorithm 6, BC1999                        Gecode's scheduler, and Bc1999::propagate
//   Algorithm 7, CheckBounds                   check_bounds
//   Algorithms 8 to 10, ScanForLower, -Upper   scan_for_support and resume_at_cursor, ascending or descending
//   feasible(t, q)                             BoxSearch, which tests many tuples at a time
//   LowSupport[x, q], UpSupport[x, q]          the Cursor that x leads, ascending or descending
//
// Where this departs from the pseudocode:
// - No first supports are given there. The first scan starts at the corner of the box, and tests that corner too.
// - The box is tested for emptiness after each scan, and the lower scan moves the lower bound.
// - Other constraints are queued when a bound has moved, and not when only its support has.
// - The propagator runs to its own fixpoint, and does not queue itself.
// - One tuple may support several bounds. The cursors of the others then stay where they are.
// - On a large box a scan has a budget. It stops at a tuple that is no support, and the next run goes on from there.

#include "functional/bc1999/bc1999.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "functional/bc1999/ac2001.hpp"
#include "functional/bc1999/box_search.hpp"
#include "functional/bc1999/compact_table.hpp"
#include "functional/bc1999/cube_propagator.hpp"
#include "functional/bc1999/row_propagator.hpp"
#include "functional/bc1999/scan_propagator.hpp"
#include "support/small_array.hpp"

namespace foothold::detail::scan {
namespace {

using Gecode::ES_FAILED;
using Gecode::ES_FIX;
using Gecode::ExecStatus;
using Gecode::Int::BoolView;
using Gecode::Int::IntView;

/// Algorithms 9 and 10, with the recursion unrolled. The tuples from the cursor on are the rest of its row, then the
/// rest of its plane, and so on outwards. Each of these is a box, and the first that has a wanted tuple ends the scan.
Outcome resume_at_cursor(const Query& query, BoxSearch& boxes, bool with_intervals) {
  const std::span<const int> order = boxes.order();
  const std::span<const int> t = query.cursor;
  const auto is_active = [&](int i) { return within(t[i], query.box[i]) && query.axes[i].contains(t[i]); };
  // No tuple of the box shares a prefix with t that goes past t's first value out of bounds.
  int depth = 0;
  while (depth + 1 < std::ssize(order) && is_active(order[depth])) ++depth;
  SmallArray<Range> box(query.box.size());
  for (int skip = 0; depth >= 0; --depth, skip = query.step()) {
    const int position = order[depth];
    Range rest = query.box[position];
    if (!query.cut_before(position, rest, t[position] + skip)) continue;
    for (std::size_t i = 0; i < box.size(); ++i) box[i] = query.box[i];
    for (const int i : order.first(depth)) box[i] = {t[i], t[i]};
    box[position] = rest;
    const Outcome outcome = boxes.first_in(box, with_intervals);
    if (outcome != Outcome::none) return outcome;
  }
  return Outcome::none;
}

/// Algorithm 7, CheckBounds. Shrinks `now.box` until both bounds of each open variable have a support, and returns
/// false if it becomes empty. One pass is enough: moving a bound loses no wanted tuple, so earlier supports stay in the
/// box.
bool check_bounds(const Relation& q, bool wanted, Snapshot& now, Supports& supports) {
  if (!q.tuning().caches_supports) supports.rewind();
  supports.keep_if([&, level = q.level()](Cursor support) {
    if (now.sizes[support.position()] == 1) return false;
    support.is_support() = support.supports(now, level) ? 1 : 0;
    return true;
  });

  Work credit = supports.budget().draw(q, now);
  for (int i = 0; i < supports.size(); ++i) {
    const Cursor support = supports[i];
    const int x = support.position();
    int& bound = support.descending() != 0 ? now.box[x].max : now.box[x].min;
    // Lines 7.1 and 7.2: a bound needs a scan only if no support that is still in the box lies on it.
    if (supports.has_one_with(x, bound) || !WorkBudget::is_worth_scanning(q, now, x)) continue;
    if (!q.is_worth_a_scan(now.open, now.volume) || ScanAccount::is_stopped(0, now.open == 1)) break;
    Work for_scan = std::max(credit, q.tuning().trickle);
    credit -= for_scan;
    const Outcome outcome = support.seek(q, wanted, now, now.box, for_scan);  // ScanForLower or ScanForUpper
    credit += for_scan;
    if (outcome == Outcome::none) return false;
    // UpdateVariableRange. It is sound even if the credit ran out, since no wanted tuple comes before the cursor.
    bound = support.tuple()[x];
  }
  supports.budget().settle(credit);
  return true;
}

template <class View>
double volume_of(const Gecode::ViewArray<View>& x, const Relation& q) {
  double volume = 1;
  for (int i = 0; i < x.size(); ++i) volume *= static_cast<double>(q.posted(i).count({x[i].min(), x[i].max()}));
  return volume;
}

/// Whether Compact-Table should take over on a box of `volume` tuples. Its runs cost time in proportion to the rows
/// that are left, so where those are many and only the bounds need supports, it waits.
bool suits_compact_table(const Relation& q, bool wanted, double volume) {
  return wanted && q.has_list() &&
         (q.level() == Level::domain || q.tuples()->density() * volume <= q.tuning().live_rows);
}

/// One constraint of Algorithm 6. Gecode's scheduler is the queue, and a call of `propagate` is a revision step. At the
/// domain level it hands over to AC2001/3.1 once the domains are small enough. Once the relation has a table, it is
/// rewritten to a propagator on words, which reaches the same fixpoint if a level was given.
template <class View>
class Bc1999 final : public ScanPropagator<View> {
  using Base = ScanPropagator<View>;
  using Base::relation_, Base::supports_, Base::x_;

 public:
  Bc1999(Gecode::Home home, Gecode::ViewArray<View>& x, const Relation& relation, bool wanted)
      : Base(home, x, relation), wanted_(wanted) {}

  Bc1999(Gecode::Space& home, Bc1999& other) : Base(home, other), wanted_(other.wanted_) {}

  Gecode::Actor* copy(Gecode::Space& home) override {
    if constexpr (std::is_same_v<View, IntView>) {
      if (relation_.has_matrix()) {
        if (auto* same = copy_as_matrix_propagator(home, *this, x_[0], x_[1], relation_, wanted_)) return same;
      }
    }
    return new (home) Bc1999(home, *this);
  }

  ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta& /*delta*/) override {
    if (!relation_.is_measured()) {
      if (x_.assigned()) return revise(home);
      relation_.measure(Snapshot(x_, relation_).box);
    }
    if (!relation_.tuning().has_tables || (relation_.level() != Level::domain && relation_.narrows_exactly(wanted_)))
      return revise(home);
    relation_.note_run();
    if (!has_faster_form()) {
      const ExecStatus status = revise(home);
      if (status != ES_FIX || !has_faster_form()) return status;
    }
    GECODE_REWRITE(*this, post_propagator(home(*this), x_, relation_, wanted_));
  }

  std::size_t dispose(Gecode::Space& home) override {
    (void)Base::dispose(home);
    return sizeof(*this);
  }

 private:
  [[nodiscard]] bool has_faster_form() const {
    if (std::is_same_v<View, IntView> && (relation_.has_matrix() || relation_.is_dense())) return true;
    return relation_.has_list() && suits_compact_table(relation_, wanted_, volume_of(x_, relation_));
  }

  ExecStatus revise(Gecode::Space& home) {
    while (true) {
      ScanAccount::charge(run_cost / 2);  // The rest of a run is counted with its scans, and as a propagation.
      relation_.count_revision();
      Snapshot now(x_, relation_);
      if (now.open == 0) return now.corner_holds(relation_) == wanted_ ? home.ES_SUBSUMED(*this) : ES_FAILED;
      if (!relation_.is_worth_a_scan(now.open, now.volume)) return ES_FIX;
      if (wants_every_value(now)) return prune_values(home, now);

      const Verdict verdict = shrink_box(home, now);
      if (verdict == Verdict::none) return ES_FAILED;
      // Line 7.3: Gecode queues the other constraints on each variable whose bound moves.
      bool jumped_a_hole = false;
      for (int i = 0; i < x_.size(); ++i) {
        GECODE_ME_CHECK(x_[i].gq(home, now.box[i].min));
        GECODE_ME_CHECK(x_[i].lq(home, now.box[i].max));
        jumped_a_hole |= Range{x_[i].min(), x_[i].max()} != now.box[i];
      }
      if (verdict == Verdict::all) return home.ES_SUBSUMED(*this);
      // A bound that fell into a hole of its domain has moved on past its support, and perhaps past others.
      const bool may_now_want_every_value = relation_.level() == Level::domain && wants_every_value({x_, relation_});
      if (!jumped_a_hole && !x_.assigned() && !may_now_want_every_value) return ES_FIX;
    }
  }

  Verdict shrink_box(Gecode::Space& home, Snapshot& now) {
    if (!scans_for_bounds(relation_, wanted_, now)) return narrow_by_intervals(relation_, wanted_, now);
    if (supports_.kind() != Supports::Kind::bounds)
      supports_ = first_bound_supports(Supports::allocate(home, x_.size(), 2 * now.open), now);
    return revise_bounds(relation_, wanted_, now, supports_);
  }

  /// The bounds of a Boolean are all of its values.
  [[nodiscard]] bool wants_every_value(const Snapshot& now) const {
    return std::is_same_v<View, IntView> && relation_.level() == Level::domain && affords_every_value(relation_, now);
  }

  ExecStatus prune_values(Gecode::Space& home, const Snapshot& now) {
    const Verdict verdict = relation_.judge(now.box, wanted_);
    if (verdict != Verdict::open) return verdict == Verdict::all ? home.ES_SUBSUMED(*this) : ES_FAILED;
    if constexpr (std::is_same_v<View, IntView>)
      GECODE_ES_CHECK(remove_unsupported_values(home, x_, relation_, wanted_, now, supports_));
    if (now.open == 1 && WorkBudget::is_unlimited(relation_, now) && !ScanAccount::was_stopped())
      return home.ES_SUBSUMED(*this);
    return x_.assigned() ? Gecode::ES_NOFIX : ES_FIX;
  }

  bool wanted_;
};

}  // namespace

bool scans_for_bounds(const Relation& q, bool wanted, const Snapshot& now) {
  return !q.narrows_exactly(wanted) && WorkBudget::is_worth_scanning(q, now, now.largest());
}

Verdict narrow_by_intervals(const Relation& q, bool wanted, Snapshot& now) {
  const Verdict verdict = q.narrow(now.box, wanted);
  return verdict != Verdict::open ? verdict : q.judge(now.box, wanted);
}

Supports first_bound_supports(int* memory, const Snapshot& now) {
  const auto arity = static_cast<int>(now.box.size());
  Supports supports(memory, Supports::Kind::bounds, arity);
  for (int x = 0; x < arity; ++x) {
    if (now.sizes[x] == 1) continue;
    supports.add(x, /*descending=*/false);  // LowSupport
    supports.add(x, /*descending=*/true);   // UpSupport
  }
  return supports;
}

Verdict revise_bounds(const Relation& q, bool wanted, Snapshot& now, Supports& supports) {
  if (!check_bounds(q, wanted, now, supports)) return Verdict::none;
  if (!q.traits().has_intervals) return Verdict::open;
  // A finished scan has found a wanted tuple. If the corner is not wanted, the verdict is known without intervals.
  const bool is_mixed = q.kernel().is_vectorised() && WorkBudget::is_unlimited(q, now) && now.corner_holds(q) != wanted;
  return is_mixed ? Verdict::open : q.judge(now.box, wanted);
}

Outcome scan_for_support(const Relation& relation, const Query& query, Work& credit) {
  assert(std::ssize(query.box) == relation.arity() && query.cursor.size() == query.box.size());
  BoxSearch boxes(relation, query, credit);
  if (!relation.traits().has_intervals) return resume_at_cursor(query, boxes, false);
  // Where solutions are dense, a short scan without intervals finds one sooner than they can be computed.
  const FunctionParameters& tuning = relation.tuning();
  if (credit > tuning.trickle && relation.kernel().is_vectorised() &&
      relation.posted(relation.order().back()).size() <= BoxSearch::most_columns) {
    const Work blind_credit = tuning.blind_narrowings * narrowing_cost;
    const Work saved = std::exchange(credit, blind_credit) - blind_credit;
    const Outcome outcome = resume_at_cursor(query, boxes, false);
    credit += saved;
    if (outcome != Outcome::out_of_credit) return outcome;
  }
  return resume_at_cursor(query, boxes, true);
}

template <class View>
ExecStatus post_propagator(Gecode::Home home, Gecode::ViewArray<View>& x, const Relation& relation, bool wanted) {
  assert(x.size() == relation.arity());
  if (x.size() == 0) return relation.holds({}) == wanted ? Gecode::ES_OK : ES_FAILED;
  if constexpr (std::is_same_v<View, IntView>) {
    if (relation.has_matrix()) return post_matrix_propagator(home, x[0], x[1], relation, wanted);
    if (relation.is_dense()) return post_row_propagator(home, x, relation, wanted);
    if (wanted && relation.cube() != nullptr && relation.has_list()) return post_cube_propagator(home, x, relation);
  }
  if (suits_compact_table(relation, wanted, volume_of(x, relation))) return post_compact_table(home, x, relation);
  auto* posted = new (home) Bc1999<View>(home, x, relation, wanted);
  // Subscribing to Booleans schedules nothing.
  if constexpr (std::is_same_v<View, BoolView>) BoolView::schedule(home, *posted, Gecode::Int::ME_BOOL_VAL);
  return Gecode::ES_OK;
}

template ExecStatus post_propagator(Gecode::Home, Gecode::ViewArray<IntView>&, const Relation&, bool);
template ExecStatus post_propagator(Gecode::Home, Gecode::ViewArray<BoolView>&, const Relation&, bool);

}  // namespace foothold::detail::scan

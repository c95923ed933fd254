#include <algorithm>

#include "functional/bc1999/bc1999.hpp"
#include "functional/bc1999/scan_propagator.hpp"

namespace foothold::detail::scan {
namespace {

using Gecode::ExecStatus;
using Gecode::Int::BoolView;
using Gecode::Int::IntView;

/// Whether none or all of the box are solutions. One cursor looks for a solution, and one for a counterexample.
Verdict decide_box(Gecode::Space& home, const Relation& relation, const Snapshot& now, Supports& supports) {
  if (now.open == 0) return now.corner_holds(relation) ? Verdict::all : Verdict::none;
  relation.measure(now.box);
  if ((relation.is_slow() && relation.level_asked() == Level::adaptive) ||
      !relation.is_worth_a_scan(now.open, now.volume))
    return Verdict::open;
  // Only a scan that reaches the end of the box decides anything.
  const bool can_finish = relation.traits().has_intervals ? now.open <= relation.tuning().max_scanned_variables
                                                          : WorkBudget::is_unlimited(relation, now);
  if (!can_finish) return relation.judge(now.box, true);
  if (supports.kind() != Supports::Kind::witnesses) {
    supports = Supports(Supports::allocate(home, relation.arity(), 2), Supports::Kind::witnesses, relation.arity());
    supports.add(relation.order().front(), false);
    supports.add(relation.order().front(), false);
  }
  if (!relation.tuning().caches_supports) supports.rewind();
  for (const bool wanted : {true, false}) {
    const Cursor witness = supports[wanted ? 0 : 1];
    if (witness.supports(now, relation.level())) continue;
    Work credit = std::max(supports.budget().draw(relation, now), relation.tuning().trickle);
    const Outcome outcome = witness.seek(relation, wanted, now, now.box, credit);
    supports.budget().settle(credit);
    if (outcome == Outcome::none) return wanted ? Verdict::none : Verdict::all;
    // A scan that is stuck in one corner may miss what intervals show of the whole box.
    if (outcome == Outcome::out_of_credit && relation.judge(now.box, wanted) == Verdict::none) {
      return wanted ? Verdict::none : Verdict::all;
    }
  }
  return Verdict::open;
}

/// Watches one solution and one counterexample until either kind runs out or the control variable is assigned.
template <class View>
class ReifiedBc1999 final : public ScanPropagator<View> {
  using Base = ScanPropagator<View>;
  using Base::relation_, Base::supports_, Base::x_;

 public:
  ReifiedBc1999(Gecode::Home home, Gecode::ViewArray<View>& x, const Relation& relation, Gecode::Reify reify)
      : Base(home, x, relation), control_(reify.var()), mode_(reify.mode()) {
    control_.subscribe(home, *this, Gecode::Int::PC_BOOL_VAL);
    BoolView::schedule(home, *this, Gecode::Int::ME_BOOL_VAL);
  }

  ReifiedBc1999(Gecode::Space& home, ReifiedBc1999& other) : Base(home, other), mode_(other.mode_) {
    control_.update(home, other.control_);
  }

  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) ReifiedBc1999(home, *this); }

  ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta& /*delta*/) override {
    if (control_.assigned()) {
      const bool wanted = control_.one();
      if (mode_ == (wanted ? Gecode::RM_PMI : Gecode::RM_IMP)) return home.ES_SUBSUMED(*this);
      GECODE_REWRITE(*this, post_propagator(home(*this), x_, relation_, wanted));
    }
    relation_.count_revision();
    const Verdict verdict = decide_box(home, relation_, Snapshot(x_, relation_), supports_);
    if (verdict == Verdict::open) return Gecode::ES_FIX;
    if (verdict == Verdict::all && mode_ != Gecode::RM_IMP) GECODE_ME_CHECK(control_.one_none(home));
    if (verdict == Verdict::none && mode_ != Gecode::RM_PMI) GECODE_ME_CHECK(control_.zero_none(home));
    return home.ES_SUBSUMED(*this);
  }

  void reschedule(Gecode::Space& home) override { BoolView::schedule(home, *this, Gecode::Int::ME_BOOL_VAL); }

  std::size_t dispose(Gecode::Space& home) override {
    control_.cancel(home, *this, Gecode::Int::PC_BOOL_VAL);
    (void)Base::dispose(home);
    return sizeof(*this);
  }

 private:
  BoolView control_;
  Gecode::ReifyMode mode_;
};

}  // namespace

template <class View>
ExecStatus post_reified_propagator(Gecode::Home home, Gecode::ViewArray<View>& x, const Relation& relation,
                                   Gecode::Reify reify) {
  (void)new (home) ReifiedBc1999<View>(home, x, relation, reify);
  return Gecode::ES_OK;
}

template ExecStatus post_reified_propagator(Gecode::Home, Gecode::ViewArray<IntView>&, const Relation&, Gecode::Reify);
template ExecStatus post_reified_propagator(Gecode::Home, Gecode::ViewArray<BoolView>&, const Relation&, Gecode::Reify);

}  // namespace foothold::detail::scan

#include "blackbox/explained_bc1999.hpp"

#include <deque>

#include "blackbox/widening.hpp"
#include "functional/bc1999/bc1999.hpp"

namespace foothold::detail {
namespace {

/// BC1999 for the nogood engines. A bound moves because a scan found no support in a box, so that box is its reason,
/// widened for as long as further scans find none.
class ExplainedBc1999 final : public ExplainedPropagator {
 public:
  ExplainedBc1999(Store& store, std::span<const Var> scope, std::shared_ptr<const scan::Relation> relation)
      : ExplainedPropagator(Priority::costly), scope_(scope.begin(), scope.end()), relation_(std::move(relation)) {
    for (const Var var : scope_) store.wake_on_bounds(var);
  }

  bool propagate(Store& store) override {
    scan::SmallArray<Range> box(scope_.size());
    for (std::size_t i = 0; i < box.size(); ++i) {
      box[i] = {store.min(scope_[i]), store.max(scope_[i])};
      if (!relation_->posted(static_cast<int>(i)).axis().clip(box[i]))
        return store.tell(store.never(), store.lazily(0));
    }
    scan::Snapshot now(box, *relation_);
    relation_->count_revision();
    const bool has_failed = now.open == 0 ? !now.corner_holds(*relation_) : revise(store, now) == scan::Verdict::none;
    store.count_work(scope_.size() + ScanAccount::take_ticks());
    if (has_failed) return store.tell(store.never(), store.lazily(0));
    for (std::size_t i = 0; i < box.size(); ++i) {
      if (!store.tell(at_least(scope_[i], now.box[i].min), store.lazily(0)) ||
          !store.tell(at_most(scope_[i], now.box[i].max), store.lazily(0)))
        return false;
    }
    return true;
  }

  void explain(const Store& store, const ExplanationRequest& request, Literals& reason) override {
    if (explain_by_widening(store, *relation_, scope_, request, reason)) return;
    for (const Var var : scope_) {
      const Range bounds{store.min_at(var, request.when), store.max_at(var, request.when)};
      if (bounds.min > store.root_min(var)) reason.push_back(at_least(var, bounds.min));
      if (bounds.max < store.root_max(var)) reason.push_back(at_most(var, bounds.max));
    }
  }

 private:
  struct Frame {
    int level = 0;
    std::vector<int> memory;
    scan::Supports supports;
  };

  scan::Verdict revise(Store& store, scan::Snapshot& now) {
    if (!scan::scans_for_bounds(*relation_, true, now)) return scan::narrow_by_intervals(*relation_, true, now);
    return scan::revise_bounds(*relation_, true, now, supports_at_this_level(store, now));
  }

  /// Each level at which it runs has a copy of its own, so that backtracking restores them.
  scan::Supports& supports_at_this_level(Store& store, const scan::Snapshot& now) {
    if (live_frames_ > 0 && frames_[live_frames_ - 1].level == store.level()) return frames_[live_frames_ - 1].supports;
    if (live_frames_ == std::ssize(frames_))
      frames_.push_back(
          {0, std::vector<int>(scan::Supports::integers_for(relation_->arity(), 2 * relation_->arity())), {}});
    Frame& frame = frames_[live_frames_];
    frame.level = store.level();
    frame.supports = live_frames_ == 0 ? scan::first_bound_supports(frame.memory.data(), now)
                                       : scan::Supports(frame.memory.data(), frames_[live_frames_ - 1].supports);
    store.assign(live_frames_, live_frames_ + 1);
    return frame.supports;
  }

  std::vector<Var> scope_;
  std::shared_ptr<const scan::Relation> relation_;
  std::deque<Frame> frames_;
  std::int64_t live_frames_ = 0;  ///< The trail restores it. The frames beyond it are kept for their memory.
};

}  // namespace

bool add_explained_bc1999(Store& store, std::span<const Var> scope, std::shared_ptr<const scan::Relation> relation) {
  constexpr int most_variables = 16;  // a frame takes room in the square of their number
  if (scope.empty() || std::ssize(scope) > most_variables) return false;
  store.add_propagator<ExplainedBc1999>(scope, std::move(relation));
  return true;
}

}  // namespace foothold::detail

#pragma once

#include <foothold/check_counter.hpp>
#include <foothold/detail/scan/kernel.hpp>
#include <foothold/rule.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "functional/kernels/bitmap.hpp"
#include "functional/kernels/cube.hpp"
#include "functional/kernels/matrix_shape.hpp"
#include "functional/kernels/tuple_list.hpp"
#include "functional/parameters.hpp"
#include "functional/values.hpp"
#include "record/builtin_rule.hpp"
#include "record/scan_account.hpp"
#include "support/set_once.hpp"

namespace foothold::detail::scan {

/// What must have a support, and from where it is drawn.
enum class Level : std::uint8_t {
  posted_bounds,   ///< the bounds, from the domains as posted
  current_bounds,  ///< the bounds, from the current domains
  domain,          ///< every value, from the current domains
  adaptive         ///< as asked of a relation: `posted_bounds`, and `domain` wherever that is cheap
};

/// How many tuples of a box are wanted, as far as is known.
enum class Verdict : std::uint8_t { none, open, all };

enum class Outcome : std::uint8_t { found, none, out_of_credit };

/// Effort, counted in calls of a vectorised function.
using Work = FunctionParameters::Work;
inline constexpr Work unlimited_work = std::numeric_limits<Work>::max();
/// What the steps of a scan cost in that unit. They decide only which way is taken, so a power of two is near enough.
inline constexpr int scalar_call = 8;         ///< A call that is not vectorised.
inline constexpr Work word_cost = 4;          ///< Reading a word of a table.
inline constexpr Work row_cost = 16;          ///< Starting a row of tuples.
inline constexpr Work copied_bit_cost = 2;    ///< Copying a bit between bitmaps.
inline constexpr Work sweep_cost = 256;       ///< Starting to test the tuples of a box.
inline constexpr Work narrowing_cost = 1024;  ///< Narrowing a box by intervals.
inline constexpr Work run_cost = 2048;        ///< A run of BC1999, apart from its scans.

/// The lead value of a cursor that has not been used yet. It lies outside Gecode's range.
constexpr int before_all(bool descending) {
  return descending ? std::numeric_limits<int>::max() : std::numeric_limits<int>::min();
}

/// A request for the first wanted tuple of a box, in lexicographic order with the lead position first. A tuple is
/// wanted if the relation's truth on it equals `wanted`, which is false for the negation of a reified constraint.
struct Query {
  ConstBox box;
  std::span<const Axis> axes;
  bool wanted;
  int lead;  ///< the position that changes most slowly
  bool descending;
  /// No tuple before this one is wanted. The scan moves it to the answer, or as far as the credit lasts.
  std::span<int> cursor;
  bool is_last_variable = false;  ///< Whether all others of its propagator are assigned.

  [[nodiscard]] int step() const { return descending ? -1 : 1; }
  /// Drops from `range` the values of `position` that come before `value`. False if none is left.
  bool cut_before(int position, Range& range, int value) const {
    range = descending ? Range{range.min, std::min(range.max, value)} : Range{std::max(range.min, value), range.max};
    return range.min <= range.max && axes[position].clip(range);
  }
};

/// How near the scans of one `ScanAccount` have come to paying for each table of one relation. All scans outside
/// Foothold's engines share one standing, on any thread.
struct Standing {
  struct ForBitmap {
    std::atomic<Work> threshold{unlimited_work};  ///< the waste at which it is earned
    std::atomic<bool> is_earned{false};
  };

  std::unique_ptr<ForBitmap[]> bitmaps;
  std::atomic<Work> wasted{0};
  /// A bitmap with so few bits set that the others are best copied from it.
  std::atomic<const Bitmap*> sparse{nullptr};
  std::atomic<Work> until_table{unlimited_work};  ///< the waste that is to come before `choose_table`
  /// What long scans may still spend without pruning. They are left off while it is negative.
  std::atomic<Work> balance{0};
  /// Of `RunGate`, by the binary logarithm of the volume of the box.
  std::array<std::atomic<std::int8_t>, 32> yields{};
  std::atomic<bool> has_matrix{false};
  std::atomic<bool> has_list{false};
  std::atomic<bool> awaits_bitmaps{false};  ///< It is known to be dense.
  std::atomic<bool> is_dense{false};
};

/// A constraint as a set of tuples of the posted domains. One relation serves every clone, every thread, and every post
/// of the same function on the same domains.
///
/// A table changes what is pruned and when. So although it is built only once, each engine takes it up only when its
/// own scans have earned it, and its run does not depend on those before or beside it.
class Relation : public RuleOfKind<RuleKind::function>, public std::enable_shared_from_this<Relation> {
 public:
  /// How the scans should treat a relation.
  struct Traits {
    bool has_intervals = false;  ///< `narrow` and `judge` can rule out boxes
    bool is_table = false;       ///< scans need no budget, and it builds its own bitmaps
    bool is_timed = false;       ///< it runs a user's code, which may take any time
  };

  Relation(std::shared_ptr<const Kernel> kernel, Domains posted, Level level, Traits traits,
           const FunctionParameters& tuning = {PostingParameters::current()},
           std::shared_ptr<CheckCounts> counts = CheckCounts::current());

  [[nodiscard]] int arity() const { return static_cast<int>(posted_.size()); }
  [[nodiscard]] const Kernel& kernel() const { return is_quick() ? *kernel_ : *slowness_.get()->kernel; }
  [[nodiscard]] const Domains& domains() const { return posted_; }
  [[nodiscard]] const Values& posted(int position) const { return *posted_[position]; }
  [[nodiscard]] Level level_asked() const { return level_; }
  /// The level at which it is scanned.
  [[nodiscard]] Level level() const { return level_ == Level::adaptive ? Level::posted_bounds : level_; }
  [[nodiscard]] bool may_prune_values() const { return level_ >= Level::domain; }
  [[nodiscard]] Traits traits() const { return traits_; }
  [[nodiscard]] const FunctionParameters& tuning() const { return tuning_; }
  /// What a call costs if it is as quick as most, and what it was found to cost.
  [[nodiscard]] Work usual_call_cost() const { return call_cost_; }
  [[nodiscard]] Work call_cost() const { return is_quick() ? call_cost_ : slowness_.get()->call_cost; }
  [[nodiscard]] bool is_quick() const { return slowness_.get() == nullptr; }
  [[nodiscard]] bool is_slow() const final { return !is_quick() && slowness_.get()->is_slow; }
  /// The number of tuples of the posted domains.
  [[nodiscard]] double volume() const;
  /// The positions from outermost to innermost. Small domains come first, so that rows are long.
  [[nodiscard]] std::span<const int> order() const { return order_; }

  [[nodiscard]] bool holds(std::span<const int> tuple) const {
    count_checks(1);
    return kernel().holds(tuple);
  }
  /// Null unless a `CheckCounter` lived when it was posted.
  [[nodiscard]] const std::shared_ptr<CheckCounts>& counts() const { return counts_; }
  void count_checks(std::int64_t tuples) const {
    if (counts_) [[unlikely]]
      counts_->checks.fetch_add(tuples, std::memory_order_relaxed);
  }
  void count_revision() const {
    if (counts_) [[unlikely]]
      counts_->revisions.fetch_add(1, std::memory_order_relaxed);
  }

  /// Shrinks `box` without losing a tuple on which the relation is `wanted`.
  virtual Verdict narrow(Box /*box*/, bool /*wanted*/) const { return Verdict::open; }
  /// The verdict of interval evaluation alone: quicker than `narrow`, and proves less.
  [[nodiscard]] virtual Verdict judge(ConstBox /*box*/, bool /*wanted*/) const { return Verdict::open; }
  /// Whether `narrow` leaves only bounds that have supports at the relation's level.
  [[nodiscard]] virtual bool narrows_exactly(bool /*wanted*/) const { return false; }

  /// The first call times a user's function on `box`. Others do nothing.
  void measure(ConstBox box) const {
    if (!is_measured() && !is_measured_.exchange(true)) measure_now(box);
  }
  [[nodiscard]] bool is_measured() const { return is_measured_.load(std::memory_order_relaxed); }
  /// At the default level, scans must earn their cost. Whether one is due on a box with so many `open` variables.
  [[nodiscard]] bool is_worth_a_scan(int open, double volume) const {
    return open <= 1 || level_ != Level::adaptive || !traits_.is_timed || has_earned_a_scan(open, volume);
  }
  void note_scan(Work spent, bool has_pruned) const;

  /// Answers `query`, takes the work from `credit`, and stops soon after that has run out.
  virtual Outcome seek(const Query& query, Work& credit) const;

  /// True only if the relation is nowhere `wanted` in `box`. Takes a small, fixed effort.
  [[nodiscard]] bool rules_out(ConstBox box, bool wanted) const;

  /// Whether the running engine has earned a table. A propagator that was posted on one may use it without asking.
  [[nodiscard]] bool has_bitmap(int inner) const {
    return bitmap(inner) != nullptr && standing().bitmaps[inner].is_earned;
  }
  [[nodiscard]] bool has_matrix() const { return matrix() != nullptr && standing().has_matrix; }
  [[nodiscard]] bool has_list() const { return tuples() != nullptr && standing().has_list; }

  /// Whether it has too many tuples for a list, and a bitmap along each position, as `RowPropagator` needs.
  [[nodiscard]] bool is_dense() const { return bitmap(0) != nullptr && standing().is_dense; }
  static constexpr int most_dense_arity = 6;  ///< With more, rows are short, and a list is quicker.
  [[nodiscard]] std::atomic<std::int8_t>& yield(int log_volume) const {
    auto& yields = standing().yields;
    return yields[std::min<std::size_t>(log_volume, yields.size() - 1)];
  }

  /// The bitmap whose rows run along `inner`, or null if there is none yet.
  [[nodiscard]] const Bitmap* bitmap(int inner) const { return bitmaps_[inner].get(); }
  /// Notes work that this bitmap would have saved. Builds it once the waste since the last bitmap was built reaches a
  /// share of its cost, so that building never costs much more than was already spent.
  void note_waste(int inner, Work wasted) const {
    if (tuning_.has_tables) add_waste(inner, wasted);
  }
  /// Notes a run of BC1999 that could have been one of a propagator on words.
  void note_run() const { note_waste(order_.back(), run_cost); }
  /// Null unless it is binary, on small domains, and has both of its bitmaps, as `MatrixPropagator` needs.
  [[nodiscard]] const MatrixShape* matrix() const { return matrix_.get(); }
  /// Null unless its tuples have been listed, as Compact-Table needs.
  [[nodiscard]] const TupleList* tuples() const { return tuples_.get(); }
  /// Null unless it has three small domains, and its tuples have been listed.
  [[nodiscard]] const Cube* cube() const { return cube_.get(); }

  [[nodiscard]] Cost violation(std::span<const int> values) const override { return holds(values) ? 0 : 1; }
  [[nodiscard]] bool refutes(ConstBox box) const final { return rules_out(box, true); }
  void post(Gecode::Home home, const Gecode::IntVarArgs& x) const final;
  bool teach(Store& store, std::span<const Var> scope) const final { return teach_as(store, scope, std::nullopt); }
  /// With a `mode`, the last of `scope` reifies it.
  virtual bool teach_as(Store& /*store*/, std::span<const Var> /*scope*/,
                        std::optional<Gecode::ReifyMode> /*mode*/) const {
    return false;
  }

 protected:
  /// Builds a bitmap now, and the other one of a matrix. False if memory is short.
  bool tabulate(int inner) const;
  /// Makes the table on which its propagator is quickest: a list if its tuples are few, and else all of its bitmaps,
  /// if none has more than `most_words`. False if neither can be had.
  bool choose_table(std::int64_t most_words) const;
  [[nodiscard]] virtual std::optional<std::vector<Rank>> find_rows(std::int64_t most_rows) const;

 private:
  friend class Standings;

  struct Slowness {
    Work call_cost;
    bool is_slow;
    std::shared_ptr<const Kernel> kernel;
  };

  void measure_now(ConstBox box) const;
  [[nodiscard]] bool has_earned_a_scan(int open, double volume) const;
  /// A table of the user's has all its forms from the start, for everyone.
  [[nodiscard]] Standing& standing() const {
    return ScanAccount::current() == nullptr || traits_.is_table ? common_ : standing_in(*ScanAccount::current());
  }
  Standing& standing_in(ScanAccount& account) const;
  void begin(Standing& standing) const;
  void set_prices(Standing& standing) const;
  virtual void fill(Bitmap& bitmap) const;
  /// Sets the threshold of each missing bitmap, given what it costs to find its bits, and to go through a word.
  void set_thresholds(Standing& standing, double cost_of_bits, Work cost_of_word) const;
  [[nodiscard]] double cost_of_calls() const { return static_cast<double>(call_cost()) * volume(); }
  [[nodiscard]] bool suits_list() const { return arity() > 1 && matrix_words(posted_) == 0; }
  void count_towards_table(Standing& standing, Work wasted) const;
  void add_waste(int inner, Work wasted) const;
  [[nodiscard]] bool may_be_dense(std::int64_t most_words) const;
  bool list_tuples() const;
  bool earn_bitmap(int inner) const;
  bool build_bitmap(int inner) const;

  std::shared_ptr<const Kernel> kernel_;
  Domains posted_;
  std::vector<int> order_;
  std::unique_ptr<SetOnce<Bitmap>[]> bitmaps_;
  Level level_;
  Traits traits_;
  std::uint8_t call_cost_;
  FunctionParameters tuning_;
  std::shared_ptr<CheckCounts> counts_;
  mutable std::atomic<bool> is_measured_;
  mutable SetOnce<Slowness> slowness_;
  mutable Standing common_;
  mutable SetOnce<MatrixShape> matrix_;
  mutable SetOnce<TupleList> tuples_;
  mutable SetOnce<Cube> cube_;
};

}  // namespace foothold::detail::scan

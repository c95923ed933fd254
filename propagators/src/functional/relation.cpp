#include "functional/relation.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "functional/bc1999/bc1999.hpp"
#include "functional/kernels/all_rows.hpp"
#include "functional/pace.hpp"
#include "functional/post.hpp"
#include "functional/read_log.hpp"
#include "support/small_array.hpp"

namespace foothold::detail::scan {

/// The standings of one account.
class Standings {
 public:
  Standing& with(const Relation& relation) {
    if (&relation != last_) last_standing_ = &look_up(relation);
    last_ = &relation;
    return *last_standing_;
  }

 private:
  struct Entry {
    /// Relations come from `make_shared`, so this keeps the address from being used again.
    std::weak_ptr<const Relation> relation;
    Standing standing;
  };

  Standing& look_up(const Relation& relation) {
    if (const auto known = entries_.find(&relation); known != entries_.end()) return known->second.standing;
    // A search may post and drop any number of functions.
    if (entries_.size() > 2 * live_) {
      std::erase_if(entries_, [](const auto& entry) { return entry.second.relation.expired(); });
      live_ = entries_.size();
    }
    Entry& entry = entries_[&relation];
    entry.relation = relation.weak_from_this();
    relation.begin(entry.standing);
    return entry.standing;
  }

  std::unordered_map<const Relation*, Entry> entries_;
  std::size_t live_ = 0;  ///< when they were last counted
  const Relation* last_ = nullptr;
  Standing* last_standing_ = nullptr;
};

Relation::Relation(std::shared_ptr<const Kernel> kernel, Domains posted, Level level, Traits traits,
                   const FunctionParameters& tuning, std::shared_ptr<CheckCounts> counts)
    : kernel_(std::move(kernel)),
      posted_(std::move(posted)),
      order_(posted_.size()),
      bitmaps_(std::make_unique<SetOnce<Bitmap>[]>(posted_.size())),
      level_(level),
      traits_(traits),
      call_cost_(kernel_->is_vectorised() ? 1 : scalar_call),
      tuning_(tuning),
      counts_(std::move(counts)),
      is_measured_(!traits.is_timed) {
  std::iota(order_.begin(), order_.end(), 0);
  const auto row_length = [this](int i) { return std::pair(std::min<std::int64_t>(posted_[i]->size(), 2 * block), i); };
  std::sort(order_.begin(), order_.end(), [&](int i, int j) { return row_length(i) < row_length(j); });
  begin(common_);
}

Standing& Relation::standing_in(ScanAccount& account) const {
  if (!account.standings) account.standings = std::make_shared<Standings>();
  return account.standings->with(*this);
}

void Relation::begin(Standing& standing) const {
  standing.bitmaps = std::make_unique<Standing::ForBitmap[]>(posted_.size());
  standing.balance = tuning_.budget;
  if (!traits_.is_table) set_prices(standing);
}

void Relation::set_prices(Standing& standing) const {
  const double cost = cost_of_calls();
  set_thresholds(standing, cost, word_bits);
  // One scan may cost `exact_work` in any case. What a list costs beyond that must first have been spent on scans, and
  // more, since the search may be near its end.
  constexpr double long_list_waste = 2;
  const double due =
      std::max(cost * tuning_.list_waste, (cost - static_cast<double>(tuning_.exact_work)) * long_list_waste);
  const bool may_list = suits_list() && due < static_cast<double>(unlimited_work);
  standing.until_table = may_list ? static_cast<Work>(due) : unlimited_work;
}

void Relation::measure_now(ConstBox box) const {
  auto function = erased<false>([own = kernel_](std::span<const int> tuple) { return own->holds(tuple); });
  const std::unique_ptr<Pace> pace = measure_pace(std::move(function), posted_, box);
  if (!pace) return;
  slowness_.set(std::make_unique<Slowness>(
      Slowness{pace->call_cost, pace->is_slow, std::make_shared<FunctionAsKernel>(pace->function)}));
  set_prices(common_);
  set_prices(standing());
}

/// Each run that is left off pays back a little, so scans are tried again, and then take about half of the time.
bool Relation::has_earned_a_scan(int open, double volume) const {
  if (is_slow()) return false;
  if (open <= 2 || volume * static_cast<double>(call_cost()) <= static_cast<double>(tuning_.trickle)) return true;
  std::atomic<Work>& balance = standing().balance;
  return balance.load(std::memory_order_relaxed) >= 0 ||
         balance.fetch_add(run_cost / 2, std::memory_order_relaxed) >= 0;
}

/// A value that is pruned spares the search many times the work of its scan, and short scans cost no more than a node.
void Relation::note_scan(Work spent, bool has_pruned) const {
  constexpr Work reward = 8;
  if (spent <= tuning_.trickle || level_ != Level::adaptive || !traits_.is_timed) return;
  std::atomic<Work>& balance = standing().balance;
  const Work before = balance.load(std::memory_order_relaxed);
  balance.store(std::min(before + (has_pruned ? reward * spent : -spent), tuning_.exact_work),
                std::memory_order_relaxed);
}

double Relation::volume() const {
  double tuples = 1;
  for (const auto& domain : posted_) tuples *= static_cast<double>(domain->size());
  return tuples;
}

void Relation::set_thresholds(Standing& standing, double cost_of_bits, Work cost_of_word) const {
  for (int i = 0; i < arity(); ++i) {
    const std::int64_t words = Bitmap::words_needed(posted_, i, tuning_.bitmap_bytes);
    if (words != 0 && !standing.bitmaps[i].is_earned)
      standing.bitmaps[i].threshold =
          static_cast<Work>((cost_of_bits + static_cast<double>(words * cost_of_word)) * tuning_.bitmap_waste);
  }
}

void Relation::fill(Bitmap& bitmap) const {
  if (const Bitmap* source = standing().sparse.load()) {
    bitmap.copy_bits(*source);
  } else {
    bitmap.fill(kernel());
    count_checks(static_cast<std::int64_t>(volume()));
  }
}

Outcome Relation::seek(const Query& query, Work& credit) const {
  if (!query.wanted || !has_list()) {
    const Work before = credit;
    const Outcome outcome = scan_for_support(*this, query, credit);
    ScanAccount::charge(sweep_cost + (before - credit));
    return outcome;
  }
  ScanAccount::charge(sweep_cost);
  SmallArray<Range> rest(query.box);
  const bool is_found = query.cut_before(query.lead, rest[query.lead], query.cursor[query.lead]) &&
                        tuples()->find_extreme(rest, query.axes, query.lead, query.descending, query.cursor);
  return is_found ? Outcome::found : Outcome::none;
}

bool Relation::rules_out(ConstBox box, bool wanted) const {
  assert(std::ssize(box) == arity());
  if (box.empty()) return holds({}) != wanted;
  SmallArray<Range> clipped(box);
  SmallArray<Axis> axes(box.size());
  SmallArray<int> cursor(box.size());
  constexpr int refuting_narrowings = 4;  // few, since one reason asks about many boxes
  Work credit = refuting_narrowings * narrowing_cost;
  double tuples = 1;
  for (int i = 0; i < arity(); ++i) {
    axes[i] = posted(i).axis();
    if (!axes[i].clip(clipped[i])) return true;
    cursor[i] = before_all(false);
    tuples *= static_cast<double>(posted(i).count(clipped[i]));
  }
  if (!traits_.has_intervals && tuples * static_cast<double>(call_cost()) > static_cast<double>(credit)) return false;
  if (!traits_.has_intervals) credit = unlimited_work;
  return seek({clipped, axes, wanted, order_.front(), false, cursor}, credit) == Outcome::none;
}

void Relation::add_waste(int inner, Work wasted) const {
  if (is_slow()) return;  // No limit could stop the making of a table, and its results are kept anyway.
  Standing& own = standing();
  count_towards_table(own, wasted);
  if (own.has_list || own.is_dense) return;
  // Threads may lose each other's updates, which only delays the bitmap.
  std::atomic<Work>& threshold = own.bitmaps[inner].threshold;
  const Work due = threshold.load(std::memory_order_relaxed);
  if (due == unlimited_work) return;
  wasted += own.wasted.load(std::memory_order_relaxed);
  own.wasted.store(wasted < due ? wasted : 0, std::memory_order_relaxed);
  if (wasted < due) return;
  threshold = unlimited_work;
  earn_bitmap(inner);
}

bool Relation::earn_bitmap(int inner) const {
  Standing& own = standing();
  if (own.bitmaps[inner].is_earned) return true;
  if (!tabulate(inner)) return false;
  // It is charged even if another engine has built it.
  const Bitmap* source = own.sparse;
  ScanAccount::charge(source != nullptr ? source->count() * copied_bit_cost : static_cast<Work>(cost_of_calls()));
  if (source != nullptr) return true;
  const auto cost_of_copying = static_cast<double>(bitmap(inner)->count() * copied_bit_cost);
  if (cost_of_copying >= cost_of_calls()) return true;
  own.sparse = bitmap(inner);
  set_thresholds(own, cost_of_copying, copied_bit_cost);
  return true;
}

void Relation::count_towards_table(Standing& standing, Work wasted) const {
  Work left = standing.until_table.load(std::memory_order_relaxed);
  if (left == unlimited_work) return;
  const bool is_due = left <= wasted;
  if (standing.until_table.compare_exchange_strong(left, is_due ? unlimited_work : left - wasted) && is_due)
    choose_table(unlimited_work);
}

bool Relation::may_be_dense(std::int64_t most_words) const {
  if (arity() <= 2 || arity() > most_dense_arity || (may_prune_values() && Cube::suits(posted_, tuning_))) return false;
  for (int i = 0; i < arity(); ++i) {
    const std::int64_t words = Bitmap::words_needed(posted_, i, tuning_.bitmap_bytes);
    if (words == 0 || words > most_words || posted(i).size() > Bitmap::padding * word_bits) return false;
  }
  return posted(order_.back()).size() > 2;  // Booleans have no propagator on rows
}

/// A run on a list costs in proportion to the tuples that are left, and one on bitmaps at most in proportion to their
/// words. The first bitmap tells which it will be, and gives either without further calls.
bool Relation::choose_table(std::int64_t most_words) const {
  constexpr int words_per_tuple = 8;  // where the two take the same time, within a factor of two
  if (!suits_list()) return false;
  const int inner = order_.back();
  if (!may_be_dense(most_words) || !earn_bitmap(inner)) return list_tuples();
  const std::int64_t tuples = bitmap(inner)->count();
  const std::int64_t words = Bitmap::words_needed(posted_, inner, tuning_.bitmap_bytes);
  if (tuples * words_per_tuple < words) return list_tuples();
  // Where rows are long and mostly empty, finding the bounds afresh is slower than BC1999.
  if (!may_prune_values() && posted(inner).size() > word_bits && tuples < words) return false;

  // The other bitmaps are earned in their turn.
  Standing& own = standing();
  const double cost_of_each = std::min(cost_of_calls(), static_cast<double>(tuples * copied_bit_cost));
  const auto due = static_cast<Work>(cost_of_each * (arity() - 1) * tuning_.bitmap_waste);
  if (!traits_.is_table && due > run_cost && !own.awaits_bitmaps.exchange(true)) {
    own.until_table = due;
    return false;
  }
  return own.is_dense = std::ranges::all_of(order_, [this](int i) { return earn_bitmap(i); });
}

bool Relation::list_tuples() const {
  if (tuples() == nullptr) {
    const std::int64_t most_rows = TupleList::most_rows(posted_, tuning_);
    const std::optional<std::vector<Rank>> rows = most_rows > 0 ? find_rows(most_rows) : std::nullopt;
    if (!rows) return false;
    tuples_.set(std::make_unique<TupleList>(posted_, *rows));
  }
  if (cube() == nullptr && may_prune_values() && Cube::suits(posted_, tuning_))
    cube_.set(std::make_unique<Cube>(*tuples()));
  ScanAccount::charge(
      static_cast<Work>(traits_.is_table || has_bitmap(order_.back()) ? tuples()->rows() * row_cost : cost_of_calls()));
  return standing().has_list = true;
}

std::optional<std::vector<Rank>> Relation::find_rows(std::int64_t most_rows) const {
  const int inner = order_.back();
  std::vector<Rank> rows;
  const auto append = [&](std::span<const int> tuple, std::span<const Word> ranks) {
    append_rows(posted_, tuple, inner, ranks, rows);
    return std::ssize(rows) <= most_rows * arity();
  };
  if (bitmap(inner) == nullptr) {
    count_checks(test_all_rows(kernel(), posted_, order_, append));
  } else if (bitmap(inner)->count() <= most_rows) {
    bitmap(inner)->for_each_row(order_, append);
  } else {
    return std::nullopt;
  }
  return std::ssize(rows) <= most_rows * arity() ? std::optional(std::move(rows)) : std::nullopt;
}

bool Relation::tabulate(int inner) const {
  if (!build_bitmap(inner)) return false;
  if (matrix_words(posted_) == 0 || !build_bitmap(1 - inner)) return true;
  if (matrix() == nullptr) matrix_.set(std::make_unique<MatrixShape>(posted_, *bitmap(1), *bitmap(0)));
  standing().has_matrix = true;
  return true;
}

bool Relation::build_bitmap(int inner) const {
  if (bitmap(inner) == nullptr) {
    std::unique_ptr<Bitmap> built = Bitmap::allocate(posted_, inner, tuning_);
    if (!built) return false;
    fill(*built);
    bitmaps_[inner].set(std::move(built));
  }
  standing().bitmaps[inner].is_earned = true;
  return true;
}

void Relation::post(Gecode::Home home, const Gecode::IntVarArgs& x) const {
  post_again(home, shared_from_this(), x, std::nullopt);
}

}  // namespace foothold::detail::scan

#include "functional/bc1999/compact_table.hpp"

#include <array>
#include <bit>
#include <utility>

#include "functional/bc1999/run_gate.hpp"
#include "functional/bc1999/scan_propagator.hpp"
#include "support/small_array.hpp"

namespace foothold::detail::scan {
namespace {

/// The rows that lie in the domains, as those words of a bit set that are not zero.
class LiveRows {
 public:
  LiveRows(Gecode::Space& home, int rows) : size_(words_for(rows)), rows_(rows), words_(home.alloc<Entry>(size_)) {
    for (int i = 0; i < size_; ++i) words_[i] = {~Word{0}, i};
    if (rows % word_bits != 0) words_[size_ - 1].bits = bit(rows) - 1;
  }
  LiveRows(Gecode::Space& home, const LiveRows& other)
      : size_(other.size_), rows_(other.rows_), words_(static_cast<Entry*>(home.ralloc(size_ * sizeof(Entry)))) {
    for (int i = 0; i < size_; ++i) words_[i] = other.words_[i];
  }

  [[nodiscard]] int words() const { return size_; }
  [[nodiscard]] int rows() const { return rows_; }

  /// Replaces each word by `kept(bits, index)`.
  template <class Kept>
  void filter(Kept kept) {
    int size = 0;
    int rows = 0;
    for (const Entry entry : std::span(words_, size_)) {
      const Word bits = kept(entry.bits, entry.index);
      words_[size] = {bits, entry.index};
      size += bits != 0 ? 1 : 0;
      rows += count_bits(bits);
    }
    size_ = size;
    rows_ = rows;
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (const Entry entry : std::span(words_, size_)) {
      for (Word rest = entry.bits; rest != 0; rest &= rest - 1) visit(entry.index * word_bits + std::countr_zero(rest));
    }
  }

  /// Whether one of `rows` is live. It goes round from the word `place`, and leaves that at the word that it found,
  /// since in a sorted column the next value's rows come next. Each word is taken from `credit`.
  bool meets(const Word* rows, int& place, int& credit) const {
    for (int left = size_; left > 0; --left, --credit) {
      if ((words_[place].bits & rows[words_[place].index]) != 0) return true;
      place = place + 1 == size_ ? 0 : place + 1;
    }
    return false;
  }

 private:
  struct Entry {
    Word bits;
    int index;
  };

  int size_;
  int rows_;
  Entry* words_;
};

/// Gecode's value iterator over a set of ranks.
class ValuesOfRanks {
 public:
  ValuesOfRanks(std::span<const Word> ranks, const Values& values) : ranks_(ranks), values_(values), rest_(ranks[0]) {
    skip_empty_words();
  }
  bool operator()() const { return rest_ != 0; }
  void operator++() {
    rest_ &= rest_ - 1;
    skip_empty_words();
  }
  [[nodiscard]] int val() const { return values_.at(word_ * word_bits + std::countr_zero(rest_)); }

 private:
  void skip_empty_words() {
    while (rest_ == 0 && word_ + 1 < std::ssize(ranks_)) rest_ = ranks_[++word_];
  }

  std::span<const Word> ranks_;
  const Values& values_;
  Word rest_;
  int word_ = 0;
};

/// Compact-Table (Demeulenaere et al., 2016). Where few rows are live, each of its two steps goes through those rows
/// in place of the values, as simple tabular reduction does. It needs no advisors, since it keeps the domains as it
/// last saw them. `IsNarrow` says that each of those fits a word.
template <class View, bool IsNarrow, Level AtLevel>
class CompactTable final : public Gecode::Propagator {
 public:
  CompactTable(Gecode::Home home, Gecode::ViewArray<View>& x, const Relation& relation)
      : Propagator(home),
        x_(x),
        relation_(relation),
        tuples_(*relation.tuples()),
        live_(home, tuples_.rows()),
        seen_(allocate_seen(home)) {
    std::fill_n(seen_, x_.size() * stride(), 0);
    for (int i = 0; i < x_.size(); ++i) {
      seen_size(i) = tuples_.values(i).size();
      set_bits(seen(i).data(), 0, seen_size(i) - 1);
    }
    x_.subscribe(home, *this, condition);
    View::schedule(home, *this, Gecode::Int::ME_INT_VAL);
  }
  CompactTable(Gecode::Space& home, CompactTable& other)
      : Propagator(home, other),
        relation_(other.relation_),
        tuples_(other.tuples_),
        live_(home, other.live_),
        has_run_(other.has_run_) {
    x_.update(home, other.x_);
    seen_ = allocate_seen(home);
    for (int i = 0; i < x_.size() * stride(); ++i) seen_[i] = other.seen_[i];
  }

  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) CompactTable(home, *this); }
  [[nodiscard]] Gecode::PropCost cost(const Gecode::Space& /*home*/,
                                      const Gecode::ModEventDelta& /*delta*/) const override {
    // Those with few rows fail or assign soonest, and cost least.
    return live_.words() == 1 ? Gecode::PropCost::linear(Gecode::PropCost::HI, 8)
                              : Gecode::PropCost::quadratic(Gecode::PropCost::HI, 8);
  }
  void reschedule(Gecode::Space& home) override { View::schedule(home, *this, Gecode::Int::ME_INT_VAL); }
  std::size_t dispose(Gecode::Space& home) override {
    x_.cancel(home, *this, condition);
    (void)Propagator::dispose(home);
    return sizeof(*this);
  }

  Gecode::ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta& delta) override {
    RunGate gate(x_, relation_, delta);
    if (!gate.is_open()) return Gecode::ES_FIX;
    relation_.count_revision();
    ScanAccount::charge(row_cost * x_.size() * live_.words());
    int changes = std::exchange(has_run_, true) ? 0 : 2;
    int changed = -1;
    for (int i = 0; i < x_.size(); ++i) {
      if (size_of(i) == seen_size(i)) continue;
      update_table(i);
      if (live_.rows() == 0) return Gecode::ES_FAILED;
      ++changes;
      changed = i;
    }
    double tuples = 1;
    bool has_pruned = false;
    bool jumped_a_hole = false;
    for (int i = 0; i < x_.size(); ++i) {
      // The only variable that has changed has lost no row of the values that it still has.
      const Word before = seen_size(i);
      if (!x_[i].assigned() && (changes > 1 || i != changed || AtLevel != Level::domain))
        GECODE_ME_CHECK(AtLevel == Level::domain ? filter_domain(home, i) : filter_bounds(home, i));
      has_pruned |= seen_size(i) != before;
      jumped_a_hole |= AtLevel == Level::posted_bounds && size_of(i) != seen_size(i);
      tuples *= static_cast<double>(seen_size(i));
    }
    if (!has_pruned) gate.note_no_change();
    if (jumped_a_hole) return Gecode::ES_NOFIX;
    return tuples == live_.rows() ? home.ES_SUBSUMED(*this) : Gecode::ES_FIX;
  }

 private:
  static constexpr Gecode::PropCond condition = wake_condition<View>(AtLevel);
  using RankSet = std::array<Word, IsNarrow ? 1 : words_for(Values::most_listed)>;

  [[nodiscard]] int rank_words() const { return IsNarrow ? 1 : tuples_.rank_words(); }
  [[nodiscard]] int stride() const { return 1 + rank_words(); }
  Word* allocate_seen(Gecode::Space& home) const {
    return static_cast<Word*>(home.ralloc(x_.size() * stride() * sizeof(Word)));
  }
  Word& seen_size(int position) { return seen_[position * stride()]; }
  std::span<Word> seen(int position) { return {&seen_size(position) + 1, static_cast<std::size_t>(rank_words())}; }
  std::span<Word> cleared(RankSet& set) const {
    std::fill_n(set.begin(), rank_words(), 0);
    return {set.data(), static_cast<std::size_t>(rank_words())};
  }
  static int word_of(unsigned rank) { return IsNarrow ? 0 : static_cast<int>(rank / word_bits); }

  /// How many values supports may be drawn from.
  [[nodiscard]] Word size_of(int position) const {
    const View x = x_[position];
    return AtLevel == Level::posted_bounds ? tuples_.values(position).count({x.min(), x.max()}) : x.size();
  }

  /// Drops the rows that have a value which `position` has lost.
  void update_table(int position) {
    const Values& values = tuples_.values(position);
    const std::span<Word> kept = seen(position);
    RankSet lost;
    for (int w = 0; w < rank_words(); ++w) lost[w] = std::exchange(kept[w], 0);
    const auto keep = [&](unsigned first, unsigned count) {
      if constexpr (IsNarrow) {
        kept[0] |= (Word{2} << (first + count - 1)) - (Word{1} << first);
      } else {
        set_bits(kept.data(), first, first + count - 1);
      }
    };
    const auto left = static_cast<int>(size_of(position));
    if constexpr (AtLevel == Level::posted_bounds) {
      keep(values.rank(x_[position].min()), left);
    } else {
      for (Gecode::Int::ViewRanges<View> range(x_[position]); range(); ++range)
        keep(values.rank(range.min()), range.width());
    }
    for (int w = 0; w < rank_words(); ++w) lost[w] &= ~kept[w];
    const int gone = static_cast<int>(std::exchange(seen_size(position), left)) - left;

    const int fewer = std::min(left, gone);
    if (fewer > 1 && std::int64_t{fewer} * live_.words() > live_.rows()) return keep_row_by_row(position);
    SmallArray<const Word*, word_bits> sets(fewer);
    const Word** next = sets.begin();
    all_bits(left <= gone ? kept : std::span(lost.data(), kept.size()), [&](int rank) {
      *next++ = tuples_.rows_with(position, rank);
      return true;
    });
    const Word flip = left <= gone ? 0 : ~Word{0};
    live_.filter([&sets, flip](Word bits, int index) {
      Word any = 0;
      for (const Word* rows : sets) any |= rows[index];
      return bits & (any ^ flip);
    });
  }

  void keep_row_by_row(int position) {
    live_.filter([kept = seen(position), column = tuples_.column(position)](Word bits, int index) {
      for (Word rest = bits; rest != 0; rest &= rest - 1) {
        const int offset = std::countr_zero(rest);
        const unsigned rank = column[index * word_bits + offset];
        bits ^= (~kept[word_of(rank)] >> rank % word_bits & 1) << offset;
      }
      return bits;
    });
  }

  /// Goes value by value for as long as that has cost less than going through the rows would.
  void find_supported(int position, std::span<Word> supported) {
    int credit = live_.rows() - static_cast<int>(seen_size(position));
    int place = 0;
    const auto try_value = [&](int rank) {
      if (live_.meets(tuples_.rows_with(position, rank), place, credit)) supported[word_of(rank)] |= bit(rank);
      return credit > 0;
    };
    if (credit > 0 && all_bits(seen(position), try_value)) return;
    live_.for_each(
        [&, column = tuples_.column(position)](int row) { supported[word_of(column[row])] |= bit(column[row]); });
  }

  /// Removes the values of `position` that are in no live row.
  Gecode::ModEvent filter_domain(Gecode::Space& home, int position) {
    RankSet storage;
    const std::span<Word> ranks = cleared(storage);
    find_supported(position, ranks);
    const std::span<Word> kept = seen(position);
    int gone = 0;
    for (int w = 0; w < rank_words(); ++w) {
      const Word supported = ranks[w];
      ranks[w] = std::exchange(kept[w], supported) & ~supported;
      gone += count_bits(ranks[w]);
    }
    if (gone == 0) return Gecode::ME_GEN_NONE;
    const auto left = static_cast<int>(seen_size(position) -= gone);
    ValuesOfRanks fewer(left <= gone ? kept : ranks, tuples_.values(position));
    View x = x_[position];
    if (left <= gone) return left == 1 ? x.eq(home, fewer.val()) : x.narrow_v(home, fewer, false);
    return gone == 1 ? x.nq(home, fewer.val()) : x.minus_v(home, fewer, false);
  }

  /// Moves each bound of `position` inwards to a value that is in a live row.
  Gecode::ModEvent filter_bounds(Gecode::Space& home, int position) {
    const Values& values = tuples_.values(position);
    View x = x_[position];
    const Range before{static_cast<int>(values.rank(x.min())), static_cast<int>(values.rank(x.max()))};
    Range ranks = before;
    int credit = live_.rows();
    int place = 0;
    while (credit > 0 && !live_.meets(tuples_.rows_with(position, ranks.min), place, credit)) ++ranks.min;
    while (credit > 0 && !live_.meets(tuples_.rows_with(position, ranks.max), place, credit)) --ranks.max;
    if (credit <= 0) {
      ranks = {before.max, before.min};
      live_.for_each([&ranks, column = tuples_.column(position)](int row) {
        ranks = {std::min<int>(ranks.min, column[row]), std::max<int>(ranks.max, column[row])};
      });
    }
    if (ranks == before) return Gecode::ME_GEN_NONE;
    RankSet storage;
    set_bits(cleared(storage).data(), ranks.min, ranks.max);
    seen_size(position) = 0;
    for (int w = 0; w < rank_words(); ++w) seen_size(position) += count_bits(seen(position)[w] &= storage[w]);
    const Gecode::ModEvent event = x.gq(home, values.at(ranks.min));
    return Gecode::me_failed(event) ? event : x.lq(home, values.at(ranks.max));
  }

  Gecode::ViewArray<View> x_;
  const Relation& relation_;
  const TupleList& tuples_;
  LiveRows live_;
  Word* seen_;  ///< For each position: the size of its domain at the last run, and its ranks.
  bool has_run_ = false;
};

template <bool IsNarrow>
void post_at_its_level(Gecode::Home home, Gecode::ViewArray<Gecode::Int::IntView>& x, const Relation& relation) {
  using Gecode::Int::IntView;
  if (relation.may_prune_values()) {
    (void)new (home) CompactTable<IntView, IsNarrow, Level::domain>(home, x, relation);
  } else if (relation.level() == Level::posted_bounds) {
    (void)new (home) CompactTable<IntView, IsNarrow, Level::posted_bounds>(home, x, relation);
  } else {
    (void)new (home) CompactTable<IntView, IsNarrow, Level::current_bounds>(home, x, relation);
  }
}

}  // namespace

template <class View>
Gecode::ExecStatus post_compact_table(Gecode::Home home, Gecode::ViewArray<View>& x, const Relation& relation) {
  if (relation.tuples()->rows() == 0) return Gecode::ES_FAILED;
  if constexpr (std::is_same_v<View, Gecode::Int::BoolView>) {
    (void)new (home) CompactTable<View, true, Level::domain>(home, x, relation);  // its bounds are all of its values
  } else if (relation.tuples()->rank_words() == 1) {
    post_at_its_level<true>(home, x, relation);
  } else {
    post_at_its_level<false>(home, x, relation);
  }
  return Gecode::ES_OK;
}

template Gecode::ExecStatus post_compact_table(Gecode::Home, Gecode::ViewArray<Gecode::Int::IntView>&, const Relation&);
template Gecode::ExecStatus post_compact_table(Gecode::Home, Gecode::ViewArray<Gecode::Int::BoolView>&,
                                               const Relation&);

}  // namespace foothold::detail::scan

#include <foothold/table.hpp>

#include <fmt/format.h>

#include <mutex>
#include <numeric>
#include <stdexcept>

#include "constraints/extensional/table.hpp"
#include "functional/pool.hpp"
#include "functional/post.hpp"
#include "functional/repeats.hpp"

namespace foothold {
namespace detail::scan {
namespace {

using Row = const int*;

/// The rows of a tuple set, sorted on demand with any position first.
class SortedRows final : public Kernel {
 public:
  SortedRows(const Gecode::TupleSet& tuples, bool allowed)
      : tuples_(tuples), allowed_(allowed), arity_(tuples.arity()), orders_(arity_) {}

  [[nodiscard]] const Gecode::TupleSet& tuples() const { return tuples_; }
  [[nodiscard]] bool allowed() const { return allowed_; }

  [[nodiscard]] auto order(int lead) const {
    return [lead, arity = arity_](Row a, Row b) {
      return a[lead] != b[lead] ? a[lead] < b[lead] : std::lexicographical_compare(a, a + arity, b, b + arity);
    };
  }

  [[nodiscard]] const std::vector<Row>& by(int lead) const {
    Order& sorted = orders_[lead];
    std::call_once(sorted.once, [&] {
      for (int i = 0; i < tuples_.tuples(); ++i) sorted.rows.push_back(tuples_[i]);
      std::sort(sorted.rows.begin(), sorted.rows.end(), order(lead));
    });
    return sorted.rows;
  }

  [[nodiscard]] bool holds(std::span<const int> tuple) const override {
    return std::binary_search(by(0).begin(), by(0).end(), tuple.data(), order(0)) == allowed_;
  }

 private:
  struct Order {
    std::once_flag once;
    std::vector<Row> rows;
  };

  Gecode::TupleSet tuples_;
  bool allowed_;
  int arity_;
  mutable std::vector<Order> orders_;
};

/// A table becomes a list or bitmaps if it can. Otherwise, if its rows are the allowed tuples, a scan walks through the
/// rows. If they are the forbidden ones, it walks through the box, where they are few.
class TableRelation final : public Relation {
 public:
  TableRelation(const std::shared_ptr<const SortedRows>& rows, Domains posted, Level level)
      : Relation(rows, std::move(posted), level, {.is_table = true}),
        rows_(*rows),
        rule_(std::make_shared<TableRule>(rows->tuples(), rows->allowed())) {
    if (choose_table(most_words())) return;
    for (int i = 0; i < arity(); ++i) {
      const std::int64_t words = Bitmap::words_needed(domains(), i, tuning().bitmap_bytes);
      has_bitmaps_ &= words != 0 && words <= most_words();
    }
    for (int i = 0; has_bitmaps_ && i < arity(); ++i) has_bitmaps_ = tabulate(i);
  }

  /// The rule that is recorded. The engines do better with the tuples than with a function, but prune every value by
  /// them.
  [[nodiscard]] std::shared_ptr<const Rule> rule() const { return may_prune_values() ? rule_ : shared_from_this(); }

  Outcome seek(const Query& query, Work& credit) const override {
    if (tuples() != nullptr || has_bitmaps_ || !rows_.allowed()) return Relation::seek(query, credit);
    const Range lead = query.box[query.lead];
    if (!within(query.cursor[query.lead], lead)) {
      std::fill(query.cursor.begin(), query.cursor.end(), before_all(query.descending));
      query.cursor[query.lead] = query.descending ? lead.max : lead.min;
    }
    const std::vector<Row>& rows = rows_.by(query.lead);
    const auto less = rows_.order(query.lead);
    if (!query.descending) return walk(rows.begin(), rows.end(), less, query);
    return walk(
        rows.rbegin(), rows.rend(), [less](Row a, Row b) { return less(b, a); }, query);
  }

 private:
  /// Another form of the table may take a few words for each row, as the table itself does, and some pages in any case.
  [[nodiscard]] std::int64_t most_words() const {
    constexpr std::int64_t least_words = 1024;
    constexpr std::int64_t words_per_row = 8;
    return least_words + words_per_row * rows_.tuples().tuples();
  }

  template <class Iterator, class Order>
  Outcome walk(Iterator row, Iterator end, Order comes_before, const Query& query) const {
    row = std::lower_bound(row, end, query.cursor.data(), comes_before);
    for (; row != end && within((*row)[query.lead], query.box[query.lead]); ++row) {
      int i = 0;
      while (i < arity() && within((*row)[i], query.box[i]) && query.axes[i].contains((*row)[i])) ++i;
      if (i < arity()) continue;
      std::copy_n(*row, arity(), query.cursor.begin());
      return Outcome::found;
    }
    return Outcome::none;
  }

  template <class Visit>
  void for_each_posted_row(Visit visit) const {
    for (int row = 0; row < rows_.tuples().tuples(); ++row) {
      const std::span<const int> tuple(rows_.tuples()[row], arity());
      int i = 0;
      while (i < arity() && posted(i).axis().contains(tuple[i])) ++i;
      if (i == arity()) visit(tuple);
    }
  }

  [[nodiscard]] std::optional<std::vector<Rank>> find_rows(std::int64_t most_rows) const override {
    if (!rows_.allowed()) {
      // The complement is worth listing only if it is not much longer than the table.
      return volume() <= static_cast<double>(most_words()) ? Relation::find_rows(most_rows) : std::nullopt;
    }
    if (rows_.tuples().tuples() > most_rows) return std::nullopt;
    std::vector<Rank> ranks;
    for_each_posted_row([&](std::span<const int> tuple) {
      for (int i = 0; i < arity(); ++i) ranks.push_back(static_cast<Rank>(posted(i).rank(tuple[i])));
    });
    return ranks;
  }

  void fill(Bitmap& bitmap) const override {
    for_each_posted_row([&bitmap](std::span<const int> tuple) { bitmap.set(tuple); });
    if (!rows_.allowed()) bitmap.invert();
  }

  const SortedRows& rows_;
  std::shared_ptr<const Rule> rule_;
  bool has_bitmaps_ = true;
};

/// The rows that agree wherever `sources` repeats a variable, with one column per variable.
Gecode::TupleSet without_repeats(const Gecode::TupleSet& tuples, std::span<const int> sources, int arity) {
  Gecode::TupleSet merged(arity);
  Gecode::IntArgs values(arity);
  for (int row = 0; row < tuples.tuples(); ++row) {
    for (std::size_t i = 0; i < sources.size(); ++i) values[sources[i]] = tuples[row][i];
    const auto agrees = [&values](int source, int value) { return values[source] == value; };
    if (std::equal(sources.begin(), sources.end(), tuples[row], agrees)) merged.add(values);
  }
  merged.finalize();
  return merged;
}

void post_table(Gecode::Home home, const Variables& x, const Gecode::TupleSet& tuples, bool allowed, Level level) {
  if (tuples.tuples() == 0) {
    if (allowed) home.fail();
    return;
  }
  std::string key = allowed ? "+" : "-";
  append_address(key, tuples[0]);
  const auto relation = Pool::of(home).relation(std::move(key), x, level, [&](Domains domains) {
    return std::make_shared<TableRelation>(std::make_shared<SortedRows>(tuples, allowed), std::move(domains), level);
  });
  const std::shared_ptr<const Rule> rule = static_cast<const TableRelation&>(*relation).rule();
  const auto* integers = std::get_if<Gecode::IntVarArgs>(&x.args);
  // Without a list or bitmaps, Gecode's Compact-Table is faster than a scan for each value. But for forbidden tuples it
  // takes memory for every value of a domain.
  const auto is_wide = [&relation](const auto& domain) {
    return domain->size() > relation->tuning().max_supported_values;
  };
  if (level == Level::domain && x.size() > 2 && relation->tuples() == nullptr && !relation->is_dense() &&
      integers != nullptr && (allowed || std::ranges::none_of(relation->domains(), is_wide)))
    return rule->post(record(home, scope_of(x), rule), *integers);
  post_on_distinct(record(home, scope_of(x), rule), *relation, x, std::nullopt);
}

}  // namespace
}  // namespace detail::scan

void table(Gecode::Home home, const detail::scan::Variables& x, const Gecode::TupleSet& tuples, bool allowed,
           Gecode::IntPropLevel ipl) {
  using namespace detail::scan;
  if (!tuples || !tuples.finalized()) {
    throw std::invalid_argument("foothold::table: the tuple set is not finalized; call its finalize() first");
  }
  if (tuples.arity() != x.size()) {
    throw std::invalid_argument(fmt::format(
        "foothold::table: the tuples have {} values but the scope has {} variables; give one variable per value",
        tuples.arity(), x.size()));
  }
  if (home.failed()) return;
  Variables distinct = x;
  const std::vector<int> sources = drop_repeats(distinct);
  post_table(home, distinct, sources.empty() ? tuples : without_repeats(tuples, sources, distinct.size()), allowed,
             level_of(ipl));
}

}  // namespace foothold

#include "functional/bc1999/box_search.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "support/bits.hpp"

namespace foothold::detail::scan {

BoxSearch::BoxSearch(const Relation& relation, const Query& query, Work& credit)
    : relation_(relation),
      query_(query),
      tuple_(query.cursor),
      step_(query.step()),
      credit_(credit),
      order_(query.box.size()),
      free_(query.box.size()),
      leaf_cost_(least_leaf_cost()) {
  int* next = order_.begin();
  *next++ = query.lead;
  for (const int position : relation.order()) {
    if (position != query.lead) *next++ = position;
  }
}

void BoxSearch::move_to_corner(ConstBox box) {
  for (std::size_t i = 0; i < box.size(); ++i) tuple_[i] = start(box[i]);
}

bool BoxSearch::is_as_posted(int position) const {
  return query_.axes[position].first == relation_.posted(position).axis().first;
}

/// The number of rows, of at most `rows`, after which the credit has run out.
int BoxSearch::affordable(std::int64_t rows, Work cost) const {
  return static_cast<int>(rows * cost <= credit_ ? rows : std::max<Work>(credit_, 0) / cost + 1);
}

bool BoxSearch::is_leaf(ConstBox box) const { return cost_of_sweep(box) <= leaf_cost_; }

double BoxSearch::cost_of_sweep(ConstBox box) const {
  double rows = 1;
  std::int64_t columns = 1;
  for (const int position : order_) {
    if (box[position].min == box[position].max) continue;
    rows *= static_cast<double>(columns);
    columns = std::min(width(box[position]), relation_.posted(position).size());
  }
  return rows * static_cast<double>((columns + row_cost) * relation_.call_cost());
}

Verdict BoxSearch::narrow(Box box) {
  credit_ -= narrowing_cost;
  relation_.note_waste(order_[order_.size() - 1], sweep_cost);
  const Verdict verdict = relation_.narrow(box, query_.wanted);
  for (std::size_t i = 0; verdict == Verdict::open && i < box.size(); ++i) {
    if (!query_.axes[i].clip(box[i])) return Verdict::none;
  }
  return verdict;
}

/// Branch and prune: narrows `box`, cuts a slab off the front of its outermost open position, and searches the slab
/// before the rest. Supports are often near the corner, so the slabs start thin and grow. If `box` is itself a slab of
/// the position `being_split`, that position is bisected.
Outcome BoxSearch::search(Box box, int being_split) {
  std::int64_t thickness = 1;
  for (int previous = -1; !is_leaf(box); thickness *= slab_growth) {
    const double cost_before = cost_of_sweep(box);
    const Verdict verdict = narrow(box);
    const bool has_paid = verdict == Verdict::none || cost_of_sweep(box) <= useful_narrowing * cost_before;
    leaf_cost_ = has_paid ? least_leaf_cost() : leaf_cost_ + narrowing_cost;
    if (verdict == Verdict::none) return Outcome::none;
    if (verdict == Verdict::all || credit_ <= 0) {
      move_to_corner(box);
      return verdict == Verdict::all ? Outcome::found : Outcome::out_of_credit;
    }
    if (is_leaf(box)) break;

    const int* const open = std::find_if(order_.begin(), order_.end(), [box](int i) { return width(box[i]) > 1; });
    if (open == order_.end()) break;
    const int position = *open;
    if (std::exchange(previous, position) != position) thickness = 1;
    const std::int64_t half = width(box[position]) / 2;
    thickness = position == being_split ? half : std::min(thickness, half);
    const int last = static_cast<int>(start(box[position]) + step_ * (thickness - 1));

    SmallArray<Range> slab(box);
    (query_.descending ? slab[position].min : slab[position].max) = last;
    query_.axes[position].clip(slab[position]);
    const Outcome outcome = search(slab, position);
    if (outcome != Outcome::none) return outcome;
    query_.cut_before(position, box[position], last + step_);
  }
  return sweep(box);
}

/// Tests the tuples of `box` in order, a row at a time: in a bitmap if there is one, and else by the vector kernel.
Outcome BoxSearch::sweep(ConstBox box) {
  move_to_corner(box);
  free_count_ = 0;
  for (const int position : order_) {
    if (box[position].min != box[position].max) free_[free_count_++] = position;
  }
  const int inner = free_count_ > 0 ? free_[free_count_ - 1] : order_[order_.size() - 1];
  const int outer = free_count_ > 1 ? free_[free_count_ - 2] : inner;
  if (relation_.has_bitmap(inner)) return sweep_bitmap(box, *relation_.bitmap(inner), outer, inner);

  const Work before = credit_;
  credit_ -= sweep_cost;
  Outcome outcome = relation_.kernel().holds(tuple_) == query_.wanted ? Outcome::found : Outcome::none;
  if (outcome == Outcome::none && free_count_ > 0) {
    outcome = sweep_kernel(box, outer, inner);  // which counts the corner, since its first row begins there
  } else {
    relation_.count_checks(1);
  }
  relation_.note_waste(inner, before - credit_);
  return outcome;
}

/// Steps the cursor to the next tuple, as NextActive and PrevActive do in Algorithm 8. False at the end of the box.
bool BoxSearch::advance(ConstBox box) {
  for (int i = free_count_ - 1; i >= 0; --i) {
    const int position = free_[i];
    int& value = tuple_[position];
    if (value == end(box[position])) {
      value = start(box[position]);
      continue;
    }
    const Range* range = query_.axes[position].range_from(value);
    value = value == end(*range) ? start(range[step_]) : value + step_;
    return true;
  }
  return false;
}

/// How many values in a row, with no hole between them, `position` takes from the cursor on.
std::int64_t BoxSearch::run_length(ConstBox box, int position) const {
  const Range run = *query_.axes[position].range_from(tuple_[position]);
  const Range part{std::max(run.min, box[position].min), std::min(run.max, box[position].max)};
  return (std::int64_t{end(part)} - tuple_[position]) * step_ + 1;
}

/// Lists the values of `inner` from the cursor on, as many as fit, and returns their number.
int BoxSearch::list_columns(ConstBox box, int inner) {
  Range rest = box[inner];
  (query_.descending ? rest.max : rest.min) = tuple_[inner];
  const std::span<const int> listed =
      is_as_posted(inner) ? relation_.posted(inner).listed(rest, query_.descending) : std::span<const int>();
  const int count = listed.empty() ? list_ranges(box, inner) : std::min<int>(listed.size(), most_columns);
  if (!listed.empty()) std::copy_n(listed.begin(), count, columns_.begin());
  std::fill_n(&columns_[count], block, int{columns_[count - 1]});
  return count;
}

int BoxSearch::list_ranges(ConstBox box, int inner) {
  int count = 0;
  const Range* range = query_.axes[inner].range_from(tuple_[inner]);
  for (int from = tuple_[inner];; range += step_, from = start(*range)) {
    const int to = end({std::max(range->min, box[inner].min), std::min(range->max, box[inner].max)});
    const int length = std::min<std::int64_t>((std::int64_t{to} - from) * step_ + 1, most_columns - count);
    // Writes four values at a time, so that the loop vectorises. Those past the run may wrap around, which is why they
    // are unsigned, and the next run overwrites them.
    constexpr int group = 4;
    const unsigned step = step_;
    std::array<unsigned, group> values;
    for (int i = 0; i < group; ++i) values[i] = from + i * step;
    for (int* out = &columns_[count]; out < &columns_[count + length]; out += group) {
      for (int i = 0; i < group; ++i) out[i] = static_cast<int>(std::exchange(values[i], values[i] + group * step));
    }
    count += length;
    if (count == most_columns || to == end(box[inner])) return count;
  }
}

Outcome BoxSearch::sweep_kernel(ConstBox box, int outer, int inner) {
  std::array<std::uint16_t, most_columns / block> unused_hits;
  Plane plane{tuple_, outer, 1, step_, inner, columns_.data(), 0, query_.wanted, true, unused_hits.data()};
  // A function that is not quick gets one tuple at a time, so that the credit and the stop object are seen in between.
  const int widest = relation_.is_quick() ? most_columns : 1;
  const Work call_cost = relation_.call_cost();
  plane.width = std::min(list_columns(box, inner), widest);
  const bool has_whole_rows = widest > 1 && columns_[plane.width - 1] == end(box[inner]);
  const int most_rows = has_whole_rows && outer != inner ? most_tuples_per_plane / plane.width : 1;
  while (true) {
    plane.rows =
        affordable(std::min<std::int64_t>(most_rows, run_length(box, outer)), plane.width * call_cost + row_cost);
    const int first_row = tuple_[outer];
    const int hit = relation_.kernel().scan(plane);
    const Work rows_passed = outer == inner ? 0 : (tuple_[outer] - first_row) * step_;
    const Work columns_passed = hit == no_hit ? plane.width : hit + 1;
    const Work tested = rows_passed * plane.width + columns_passed;
    const Work spent = tested * call_cost + (rows_passed + 1) * row_cost;
    relation_.count_checks(tested);
    credit_ -= spent;
    tuple_[inner] = columns_[columns_passed - 1];
    if (hit != no_hit) return Outcome::found;
    if (!advance(box)) return Outcome::none;
    if (credit_ <= 0 || ScanAccount::is_stopped(spent, query_.is_last_variable)) return Outcome::out_of_credit;
    if (!has_whole_rows) plane.width = std::min(list_columns(box, inner), widest);
  }
}

Outcome BoxSearch::sweep_bitmap(ConstBox box, const Bitmap& bitmap, int outer, int inner) {
  const Values& values = relation_.posted(inner);
  const int first_word = values.rank(box[inner].min) / word_bits;
  const int words = values.rank(box[inner].max) / word_bits - first_word + 1;
  std::array<Word, Bitmap::most_row_words> all_columns;
  Word* columns = &all_columns[first_word];
  std::fill_n(columns, words, 0);
  // The mask of the columns to test. Ranks skip the holes of a posted domain, so there one range covers them all.
  for (const Range* range = is_as_posted(inner) ? &box[inner] : query_.axes[inner].range_from(box[inner].min);;
       ++range) {
    set_bits(all_columns.data(), values.rank(std::max(range->min, box[inner].min)),
             values.rank(std::min(range->max, box[inner].max)));
    if (range->max >= box[inner].max) break;
  }

  const Word flip = query_.wanted ? 0 : ~Word{0};
  const std::ptrdiff_t stride = bitmap.stride(outer) * step_;
  do {
    const int rows = outer == inner ? 1 : run_length(box, outer);
    const Word* first_row = bitmap.row(tuple_) + first_word;
    for (int row = 0; row < rows; ++row) {
      const Word* bits = first_row + row * stride;
      for (int n = 0, word = query_.descending ? words - 1 : 0; n < words; ++n, word += step_) {
        const Word hits = (bits[word] ^ flip) & columns[word];
        if (hits == 0) continue;
        const int bit = query_.descending ? std::bit_width(hits) - 1 : std::countr_zero(hits);
        tuple_[outer] += row * step_;
        tuple_[inner] = values.at((first_word + word) * word_bits + bit);
        return Outcome::found;
      }
    }
    credit_ -= rows * words * row_cost;
    tuple_[outer] += (rows - 1) * step_;
    tuple_[inner] = end(box[inner]);
    if (!advance(box)) return Outcome::none;
  } while (credit_ > 0);
  return Outcome::out_of_credit;
}

}  // namespace foothold::detail::scan

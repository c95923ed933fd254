#include "functional/bc1999/supports.hpp"

namespace foothold::detail::scan {
namespace {

Work full_budget(const Relation& relation) {
  return relation.traits().has_intervals ? relation.tuning().formula_budget : relation.tuning().budget;
}

}  // namespace

/// What a level promises does not depend on the clock. Nor does the value of a last variable, which may have no
/// brancher.
bool WorkBudget::is_unlimited(const Relation& relation, const Snapshot& now) {
  const bool is_optional = relation.level_asked() == Level::adaptive && now.open > 1;
  const Work cost = is_optional ? relation.call_cost() : relation.usual_call_cost();
  return relation.traits().is_table ||
         now.volume * static_cast<double>(cost) <= static_cast<double>(relation.tuning().exact_work);
}

bool WorkBudget::is_worth_scanning(const Relation& relation, const Snapshot& now, int position) {
  if (relation.traits().has_intervals) return now.open <= relation.tuning().max_scanned_variables;
  const double slice = now.volume / static_cast<double>(now.sizes[position]);
  return is_unlimited(relation, now) ||
         slice * static_cast<double>(relation.call_cost()) <= static_cast<double>(full_budget(relation));
}

Work WorkBudget::draw(const Relation& relation, const Snapshot& now) {
  if (is_unlimited(relation, now)) return unlimited_work;
  const auto size = static_cast<float>(std::min<double>(now.volume, std::numeric_limits<float>::max()));
  if (size <= refilled_at_ / 2) {
    refilled_at_ = size;
    left_ = static_cast<std::int32_t>(full_budget(relation));
  }
  return left_;
}

Outcome Cursor::seek(const Relation& relation, bool wanted, const Snapshot& now, ConstBox box, Work& credit) const {
  const Work before = credit;
  const int bound = descending() != 0 ? box[position()].max : box[position()].min;
  const Outcome outcome =
      relation.seek({box, now.axes, wanted, position(), descending() != 0, tuple(), now.open == 1}, credit);
  relation.note_scan(before - credit, outcome == Outcome::none || tuple()[position()] != bound);
  is_support() = outcome == Outcome::found ? 1 : 0;
  return outcome;
}

void Supports::rewind() {
  for (int i = 0; i < count_; ++i) {
    const Cursor each = (*this)[i];
    const int lead = each.tuple()[each.position()];
    each.is_support() = 0;
    std::fill_n(each.tuple().begin(), arity_, before_all(each.descending() != 0));
    if (kind_ == Kind::values) each.tuple()[each.position()] = lead;
  }
}

Cursor Supports::add(int position, bool descending) {
  const Cursor added = (*this)[count_++];
  added.position() = position;
  added.descending() = descending ? 1 : 0;
  added.is_support() = 0;
  std::fill_n(added.tuple().begin(), arity_, before_all(descending));
  return added;
}

}  // namespace foothold::detail::scan

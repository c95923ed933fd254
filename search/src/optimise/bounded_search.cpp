#include "optimise/bounded_search.hpp"

#include <algorithm>

namespace foothold::detail {

std::optional<Question> BoundedSearch::next() {
  if (!Simplex::is_available()) return std::nullopt;
  std::vector<IntegerRow> rows = relax(store_, model_.statements(), relaxed_, Rows::plain);
  // One row says no more than its own propagator does.
  if (relaxation_ == nullptr && rows.size() < 2) return std::nullopt;
  if (relaxation_ == nullptr) relaxation_ = &store_.add_propagator<Relaxation>(cost_of(model_.source()));
  if (!rows.empty()) relaxation_->add_rows(store_, std::move(rows));
  constexpr double memory = 0.5;
  for (Tally* each : {&solving_, &searching_}) *each = {memory * each->conflicts, memory * each->work};
  current_ = nullptr;
  return Question{.guide = this};
}

double BoundedSearch::promise() const {
  const double conflicts = solving_.conflicts / (1 + solving_.conflicts + searching_.conflicts);
  const double work = solving_.work / (1 + solving_.work + searching_.work);
  // It has done its part if it brings about half of the conflicts, and takes half of the work.
  return std::min(1.0, 2 * conflicts) * std::min(1.0, 2 * (1 - work));
}

bool BoundedSearch::step(SearchControl& search) {
  const std::uint64_t conflicts = search.conflicts() - std::exchange(last_conflicts_, search.conflicts());
  const Ticks work = store_.work() - std::exchange(last_work_, store_.work());
  if (current_ != nullptr) {
    current_->conflicts += conflicts > 0 ? 1 : 0;
    current_->work += static_cast<double>(work);
  }
  store_.count_work(relaxation_->variables().size() / glances_per_tick);
  const bool is_new_node = current_ != &solving_ || conflicts > 0;
  const bool solves = is_new_node && relaxation_->is_stale(store_);
  current_ = solves ? &solving_ : &searching_;
  if (solves) store_.wake(*relaxation_);
  return solves;
}

}  // namespace foothold::detail

#include "plans/rows/sequencer.hpp"

#include <algorithm>
#include <span>

namespace foothold::detail::plans::rows {

void Sequencer::tie(std::vector<int> cells) {
  std::ranges::sort(cells);
  if (!rules_.insert(cells).second) return;
  const auto others = static_cast<double>(cells.size() - 1);
  for (const int number : cells) {
    Cell& cell = cells_[number];
    for (const int other : cells) {
      if (other == number) continue;
      cell.strongest = std::max(cell.strongest, cell.ties[other] += 1 / (others * others));
      cell.total += 1 / (others * others);
    }
  }
}

void Sequencer::chain(int first, int second) {
  tie({first, second});
  cells_[second].earlier.push_back(first);
  has_chains_ = true;
}

/// An order must begin at an end of the row, and one from anywhere stops at an end.
std::vector<int> Sequencer::order() const {
  const std::vector<int> trial = order_from(-1);
  return has_chains_ ? trial : order_from(trial.back());
}

/// A day that is fixed cuts a row into stretches, with weak ties between them.
std::vector<int> Sequencer::order_from(int start) const {
  Progress progress{std::vector<double>(cells_.size()), std::vector<bool>(cells_.size()), {}};
  if (start >= 0) progress = with_stretch(progress, start);
  while (progress.order.size() < cells_.size()) progress = with_stretch(progress, next_start(progress));
  return std::move(progress.order);
}

bool Sequencer::is_ready(const Progress& progress, int cell) const {
  return !progress.is_placed[cell] &&
         std::ranges::all_of(cells_[cell].earlier, [&](int other) -> bool { return progress.is_placed[other]; });
}

/// The beginning of a word if there is one, and otherwise the cell that is pulled most.
int Sequencer::next_start(const Progress& progress) const {
  int start = -1;
  for (int cell = 0; cell < std::ssize(cells_); ++cell) {
    for (const int other : cells_[cell].earlier) {
      if (is_ready(progress, other)) return other;
    }
    if (!progress.is_placed[cell] && (start < 0 || progress.pull[cell] > progress.pull[start])) start = cell;
  }
  return start;
}

/// Adds the stretch that holds `start`, from one end to the other, and facing the cells that it is tied to.
Sequencer::Progress Sequencer::with_stretch(const Progress& before, int start) const {
  Progress after = grown(before, start);
  const std::size_t first = before.order.size();
  const auto is_chained = [this](int cell) { return !cells_[cell].earlier.empty(); };
  if (std::ranges::any_of(std::span(after.order).subspan(first), is_chained)) return after;
  constexpr std::size_t most_ends = 3;  // the very last may hang on the others too loosely to pull them along
  for (std::size_t i = 1; i <= std::min(most_ends, after.order.size() - first); ++i) {
    Progress from_end = grown(before, after.order[after.order.size() - i]);
    if (from_end.order.size() < after.order.size()) continue;
    after = std::move(from_end);
    break;
  }
  const std::span<int> stretch = std::span(after.order).subspan(first);
  double moment = 0;
  for (std::size_t i = 0; i < stretch.size(); ++i) {
    double outward = -before.pull[stretch[i]];
    for (const auto& [other, weight] : cells_[stretch[i]].ties) outward += after.is_placed[other] ? 0 : weight;
    moment += outward * (2 * static_cast<double>(i) + 1 - static_cast<double>(stretch.size()));
  }
  if (moment < 0) std::ranges::reverse(stretch);
  return after;
}

/// Places `next`, and goes on for as long as some cell has a firm tie to those that are placed.
Sequencer::Progress Sequencer::grown(Progress progress, int next) const {
  constexpr double firm = 0.3;  // of the cell's strongest tie
  std::vector<int> frontier;
  std::vector<bool> is_seen = progress.is_placed;
  while (next >= 0) {
    progress.is_placed[next] = is_seen[next] = true;
    progress.order.push_back(next);
    std::erase(frontier, next);
    for (const auto& [other, weight] : cells_[next].ties) {
      progress.pull[other] += weight;
      if (!is_seen[other]) frontier.push_back(other);
      is_seen[other] = true;
    }
    next = -1;
    double best = 0;
    for (const int cell : frontier) {
      const double share = progress.pull[cell] / cells_[cell].total;
      if (share <= best || progress.pull[cell] < firm * cells_[cell].strongest || !is_ready(progress, cell)) continue;
      best = share;
      next = cell;
    }
  }
  return progress;
}

}  // namespace foothold::detail::plans::rows

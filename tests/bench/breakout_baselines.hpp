#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

// Breakout written for one problem at a time, as the yardstick for the engine. Both programs choose moves, raise
// weights and let them decay as the engine does in its first phase.
namespace foothold::bench {

struct Edge {
  int u;
  int v;
};

/// An edge, and for each pair of values, row by row, whether it is forbidden.
struct Relation {
  Edge edge;
  std::vector<bool> forbidden;
};

/// What the two programs have in common. `Problem` has `shift_scores(edge, weight)` and `move(variable, from, to)`.
template <class Problem>
class PlainBreakout {
 public:
  /// Fewer if it finds a solution.
  std::uint64_t run(std::uint64_t moves) {
    const std::uint64_t first = moves_;
    while (moves_ < first + moves && !violated_.items.empty()) {
      const int delta = find_best_moves();
      if (best_.empty() || (delta == 0 && random(10) == 0)) {
        break_out();
        continue;
      }
      const auto [variable, value] = best_[random(best_.size())];
      const int from = std::exchange(values_[variable], value);
      banned_until_[variable * stride_ + from] = ++moves_ + 2 + random(3);
      problem().move(variable, from, value);
    }
    return moves_ - first;
  }

 protected:
  struct Set {
    void insert(int item) {
      places[item] = static_cast<int>(items.size());
      items.push_back(item);
    }
    void erase(int item) {
      places[items.back()] = places[item];
      items[places[item]] = items.back();
      items.pop_back();
    }
    std::vector<int> places;
    std::vector<int> items;
  };

  PlainBreakout(int variables, int values, std::vector<Edge> edges)
      : size_(values),
        stride_((values + 7) / 8 * 8),
        edges_(std::move(edges)),
        values_(variables),
        scores_(variables * stride_),
        weights_(edges_.size(), 1),
        conflicts_(variables),
        banned_until_(scores_.size()),
        violated_{std::vector<int>(edges_.size()), {}},
        conflicted_{std::vector<int>(variables), {}} {
    for (int& value : values_) value = random(values);
  }

  void set_violated(int edge, bool violated) {
    violated ? violated_.insert(edge) : violated_.erase(edge);
    for (const int variable : {edges_[edge].u, edges_[edge].v}) {
      if (violated && conflicts_[variable]++ == 0) conflicted_.insert(variable);
      if (!violated && --conflicts_[variable] == 0) conflicted_.erase(variable);
    }
  }

  int size_;
  int stride_;
  std::vector<Edge> edges_;
  std::vector<int> values_;
  std::vector<int> scores_;
  std::vector<int> weights_;

 private:
  Problem& problem() { return static_cast<Problem&>(*this); }

  int random(std::size_t count) {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;
    return static_cast<int>((state_ >> 32) * count >> 32);
  }

  int find_best_moves() {
    int best = 0;
    best_.clear();
    for (const int variable : conflicted_.items) {
      const int* row = &scores_[variable * stride_];
      const int present = row[values_[variable]];
      for (int value = 0; value < size_; ++value) {
        const int delta = row[value] - present;
        if (delta > best || value == values_[variable]) continue;
        if (delta == 0 && banned_until_[variable * stride_ + value] > moves_) continue;
        if (delta < best) best_.clear();
        best = delta;
        best_.emplace_back(variable, value);
      }
    }
    return best;
  }

  void break_out() {
    for (const int edge : violated_.items) {
      if (weights_[edge]++ == 1) raised_.push_back(edge);
      problem().shift_scores(edge, 1);
    }
    if (++minima_ % 12 != 0) return;
    std::erase_if(raised_, [this](int edge) {
      problem().shift_scores(edge, -1);
      return --weights_[edge] == 1;
    });
  }

  std::vector<int> conflicts_;
  std::vector<std::uint64_t> banned_until_;
  Set violated_;
  Set conflicted_;
  std::vector<int> raised_;
  std::vector<std::pair<int, int>> best_;
  std::uint64_t state_ = 1;
  std::uint64_t moves_ = 0;
  std::uint64_t minima_ = 0;
};

class ColouringBreakout : public PlainBreakout<ColouringBreakout> {
 public:
  ColouringBreakout(int vertices, int colours, const std::vector<Edge>& edges)
      : PlainBreakout(vertices, colours, edges), arcs_(vertices) {
    for (int edge = 0; edge < std::ssize(edges); ++edge) {
      const auto [u, v] = edges[edge];
      arcs_[u].emplace_back(v, edge);
      arcs_[v].emplace_back(u, edge);
      shift_scores(edge, 1);
      if (values_[u] == values_[v]) set_violated(edge, true);
    }
  }

  void shift_scores(int edge, int weight) {
    const auto [u, v] = edges_[edge];
    scores_[u * stride_ + values_[v]] += weight;
    scores_[v * stride_ + values_[u]] += weight;
  }

  void move(int vertex, int from, int to) {
    const int stride = stride_;
    for (const auto& [other, edge] : arcs_[vertex]) {
      const int weight = weights_[edge];
      const int colour = values_[other];
      int* row = &scores_[other * stride];
      row[from] -= weight;
      row[to] += weight;
      if (colour == from || colour == to) set_violated(edge, colour == to);
    }
  }

 private:
  std::vector<std::vector<std::pair<int, int>>> arcs_;
};

#if defined(__x86_64__)
#define FOOTHOLD_BENCH_VECTORS [[gnu::target("avx2")]]
#else
#define FOOTHOLD_BENCH_VECTORS
#endif

/// For binary constraints that are given as tables, like those of Model RB. On x86-64 it needs AVX2.
class TableBreakout : public PlainBreakout<TableBreakout> {
 public:
  TableBreakout(int variables, int values, const std::vector<Relation>& relations)
      : PlainBreakout(variables, values, edges_of(relations)),
        arcs_(variables),
        masks_(2 * relations.size() * values * stride_) {
    for (int edge = 0; edge < std::ssize(relations); ++edge) {
      const auto [u, v] = edges_[edge];
      arcs_[u].emplace_back(v, 2 * edge);
      arcs_[v].emplace_back(u, 2 * edge + 1);
      for (int pair = 0; pair < values * values; ++pair) {
        const Mask mask = relations[edge].forbidden[pair] ? -1 : 0;
        row_of(2 * edge, pair / values)[pair % values] = row_of(2 * edge + 1, pair % values)[pair / values] = mask;
      }
      shift_scores(edge, 1);
      if (row_of(2 * edge, values_[u])[values_[v]] != 0) set_violated(edge, true);
    }
  }

  FOOTHOLD_BENCH_VECTORS void shift_scores(int edge, int weight) {
    const auto [u, v] = edges_[edge];
    add_masked(&scores_[v * stride_], row_of(2 * edge, values_[u]), weight, stride_ / 8);
    add_masked(&scores_[u * stride_], row_of(2 * edge + 1, values_[v]), weight, stride_ / 8);
  }

  FOOTHOLD_BENCH_VECTORS void move(int variable, int from, int to) {
    const int blocks = stride_ / 8;
    for (const auto& [other, arc] : arcs_[variable]) {
      const Mask* freed = row_of(arc, from);
      const Mask* hit = row_of(arc, to);
      exchange_masked(&scores_[other * blocks * 8], freed, hit, weights_[arc / 2], blocks);
      if (freed[values_[other]] != hit[values_[other]]) set_violated(arc / 2, hit[values_[other]] != 0);
    }
  }

 private:
  using Mask = int;

  static std::vector<Edge> edges_of(const std::vector<Relation>& relations) {
    std::vector<Edge> edges(relations.size());
    std::ranges::transform(relations, edges.begin(), &Relation::edge);
    return edges;
  }
  static void add_masked(int* __restrict row, const Mask* __restrict mask, int weight, int blocks) {
    for (int i = 0; i < 8 * blocks; ++i) row[i] += mask[i] & weight;
  }
  static void exchange_masked(int* __restrict row, const Mask* __restrict freed, const Mask* __restrict hit, int weight,
                              int blocks) {
    for (int i = 0; i < 8 * blocks; ++i) row[i] += (hit[i] & weight) - (freed[i] & weight);
  }
  Mask* row_of(int arc, int value) { return &masks_[(arc * size_ + value) * stride_]; }

  std::vector<std::vector<std::pair<int, int>>> arcs_;
  std::vector<Mask> masks_;
};

}  // namespace foothold::bench

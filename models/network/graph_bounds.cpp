#include "network/graph_bounds.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>

namespace foothold::models {
namespace {

using Neighbours = std::vector<std::vector<int>>;  // each sorted

/// The adjacency entries that the search for a clique may read. A count, unlike a time limit, gives repeatable results.
constexpr long long clique_work_budget = 20'000'000;

/// A greedy heuristic for maximum clique. From each start vertex, in order of falling degree, it keeps adding the
/// candidate that has the most neighbours among the other candidates. A candidate is adjacent to the whole clique.
std::vector<int> greedy_clique(const Neighbours& neighbours, const std::vector<int>& by_degree) {
  long long work_left = clique_work_budget;
  std::vector<int> best;
  std::vector<int> kept;
  std::vector<int> most_kept;
  for (const int first : by_degree) {
    if (work_left < 0 || neighbours[first].size() < best.size()) break;
    std::vector<int> clique{first};
    for (std::vector<int> candidates = neighbours[first];
         !candidates.empty() && clique.size() + candidates.size() > best.size();) {
      clique.push_back(-1);
      for (const int vertex : candidates) {
        kept.clear();
        std::set_intersection(candidates.begin(), candidates.end(), neighbours[vertex].begin(),
                              neighbours[vertex].end(), std::back_inserter(kept));
        if (clique.back() < 0 || kept.size() > most_kept.size()) {
          clique.back() = vertex;
          most_kept.swap(kept);
        }
        if ((work_left -= std::ssize(candidates) + std::ssize(neighbours[vertex])) < 0) break;
      }
      candidates = most_kept;
    }
    if (clique.size() > best.size()) best = clique;
  }
  return best;
}

}  // namespace

GraphBounds bounds_of(std::size_t vertices, const std::vector<const Constraint*>& edges) {
  Neighbours neighbours(vertices);
  std::vector<int> degrees(vertices);
  for (const Constraint* edge : edges) {
    for (const int vertex : edge->scope) ++degrees[vertex];
  }
  for (std::size_t vertex = 0; vertex < vertices; ++vertex) neighbours[vertex].reserve(degrees[vertex]);
  for (const Constraint* edge : edges) {
    neighbours[edge->scope[0]].push_back(edge->scope[1]);
    neighbours[edge->scope[1]].push_back(edge->scope[0]);
  }
  for (std::vector<int>& list : neighbours) std::sort(list.begin(), list.end());
  std::vector<int> by_degree(neighbours.size());
  std::iota(by_degree.begin(), by_degree.end(), 0);
  std::stable_sort(by_degree.begin(), by_degree.end(), [&](int u, int v) { return degrees[u] > degrees[v]; });

  GraphBounds bounds{greedy_clique(neighbours, by_degree), std::vector<int>(neighbours.size()), 0};
  // First-fit colouring: the clique, and then the rest largest degree first (Welsh-Powell order). Colour c is taken
  // by a neighbour of the current vertex if last_seen_by[c] is that vertex.
  std::vector<int> last_seen_by(neighbours.size() + 2, -1);
  const auto give_lowest_color = [&](int vertex) {
    int& color = bounds.coloring[vertex];
    if (color != 0) return;
    for (const int neighbour : neighbours[vertex]) last_seen_by[bounds.coloring[neighbour]] = vertex;
    for (color = 1; last_seen_by[color] == vertex;) ++color;
    bounds.colors = std::max(bounds.colors, color);
  };
  std::for_each(bounds.clique.begin(), bounds.clique.end(), give_lowest_color);
  std::for_each(by_degree.begin(), by_degree.end(), give_lowest_color);
  return bounds;
}

}  // namespace foothold::models

#include <algorithm>
#include <numeric>
#include <optional>
#include <set>

#include "definitions.hpp"

namespace foothold::test {
namespace {

using Args = const ArgumentValues&;

int length_of(const Values& x) { return static_cast<int>(x.size()); }
int occurrences(const Values& x, int value) { return static_cast<int>(std::count(x.begin(), x.end(), value)); }
int different_values(const Values& x) { return static_cast<int>(std::set(x.begin(), x.end()).size()); }

template <class Test>
bool for_each_index(const Values& x, Test test) {
  for (int i = 0; i < length_of(x); ++i)
    if (!test(i)) return false;
  return true;
}

template <class Test>
bool for_each_pair(const Values& x, Test test) {
  return for_each_index(x, [&](int i) { return for_each_index(x, [&](int j) { return j <= i || test(i, j); }); });
}

bool is_position(int value, const Values& array, int first) {
  return value >= first && value < first + length_of(array);
}

bool counts_lie_in(Args a, const Values& least, const Values& most, bool closed) {
  return for_each_index(
             a[1],
             [&](int k) { return least[k] <= occurrences(a[0], a[1][k]) && occurrences(a[0], a[1][k]) <= most[k]; }) &&
         for_each_index(a[0], [&](int i) { return !closed || occurrences(a[1], a[0][i]) > 0; });
}

/// Of `(x, what counts, window, least, most)`.
bool windows_hold(Args a, const std::function<bool(int)>& counts) {
  return for_each_index(a[0], [&](int i) {
    if (i + a[2][0] > length_of(a[0])) return true;
    const auto hits = std::count_if(a[0].begin() + i, a[0].begin() + i + a[2][0], counts);
    return a[3][0] <= hits && hits <= a[4][0];
  });
}

std::int64_t load_of(int bin, const Values& bins, const Values& weights) {
  return std::inner_product(bins.begin(), bins.end(), weights.begin(), std::int64_t{0}, std::plus<>(),
                            [bin](int chosen, int weight) { return chosen == bin ? weight : 0; });
}

bool loads_hold(Args a, const std::function<bool(std::int64_t, int)>& compare) {
  return for_each_index(a[1], [&](int i) { return is_position(a[1][i], a[0], a[3][0]); }) &&
         for_each_index(a[0], [&](int b) { return compare(load_of(a[3][0] + b, a[1], a[2]), a[0][b]); });
}

void define_counting(std::vector<Definition>& all) {
  define(all, {"count", "Iii", [](Args a) { return occurrences(a[0], a[1][0]) == a[2][0]; }, "count_eq($0, $1, $2)"},
         {"_reif", "_imp"});
  define(all,
         {"at_least_int", "kIk", [](Args a) { return occurrences(a[1], a[2][0]) >= a[0][0]; }, "at_least($0, $1, $2)"});
  define(all,
         {"at_most_int", "kIk", [](Args a) { return occurrences(a[1], a[2][0]) <= a[0][0]; }, "at_most($0, $1, $2)"});
  define(all, {"among", "iIc",
               [](Args a) {
                 return a[0][0] ==
                        std::count_if(a[1].begin(), a[1].end(), [&](int x) { return has_member(a[2][0], x); });
               },
               "among($0, $1, $2)"});
  define(all, {"gecode_among_seq_int", "Ic2ww",
               [](Args a) { return windows_hold(a, [&](int x) { return has_member(a[1][0], x); }); }});
  define(all, {"gecode_among_seq_bool", "Bt2ww",
               [](Args a) { return windows_hold(a, [&](int x) { return x == a[1][0]; }); }});
  define(all, {"nvalue", "iI", [](Args a) { return different_values(a[1]) == a[0][0]; }, "nvalue($0, $1)"});
  for (const bool closed : {false, true}) {
    const std::string suffix = closed ? "_closed" : "";
    define(all, {"gecode_global_cardinality" + suffix, "N~WI",
                 [closed](Args a) { return counts_lie_in(a, a[2], a[2], closed); },
                 "global_cardinality" + suffix + "($0, $1, $2)"});
    define(all, {"global_cardinality_low_up" + suffix, "N~WKW",
                 [closed](Args a) { return counts_lie_in(a, a[2], a[3], closed); },
                 "global_cardinality" + suffix + "($0, $1, $2, $3)"});
  }
  define(all, {"gecode_bin_packing_load", "N~PWo", [](Args a) { return loads_hold(a, std::equal_to<>()); },
               "bin_packing_load($0, $1, $2)"});
  define(all, {"", "W~PWo", [](Args a) { return loads_hold(a, std::less_equal<>()); }, "bin_packing_capa($0, $1, $2)"});
  define(all,
         {"", "wIW",
          [](Args a) { return for_each_index(a[1], [&](int i) { return load_of(a[1][i], a[1], a[2]) <= a[0][0]; }); },
          "bin_packing($0, $1, $2)"});
}

bool is_row(Args a) {
  for (auto row = a[1].begin(); row != a[1].end(); row += length_of(a[0]))
    if (std::equal(a[0].begin(), a[0].end(), row)) return true;
  return false;
}

/// The constraints that exist for integers (`I`) and for Booleans (`B`).
void define_for_type(std::vector<Definition>& all, const std::string& type, const std::string& array) {
  const auto first_index = [](Args a, auto position) { return a[1][0] + (position - a[0].begin()); };
  define(all, {"increasing_" + type, array, [](Args a) { return std::is_sorted(a[0].begin(), a[0].end()); },
               "increasing($0)"});
  define(all, {"decreasing_" + type, array, [](Args a) { return std::is_sorted(a[0].rbegin(), a[0].rend()); },
               "decreasing($0)"});
  for (const std::string& arrays : {array + array, std::string(array).append("~").append(array)}) {
    define(all, {"array_" + type + "_lt", arrays, [](Args a) { return a[0] < a[1]; }, "lex_less($0, $1)"});
    define(all, {"array_" + type + "_lq", arrays, [](Args a) { return a[0] <= a[1]; }, "lex_lesseq($0, $1)"});
  }
  define(all, {"gecode_maximum_arg_" + type + "_offset", array + "op",
               [=](Args a) {
                 return !a[0].empty() && a[2][0] == first_index(a, std::max_element(a[0].begin(), a[0].end()));
               },
               "maximum_arg($0, $2)"});
  define(all, {"gecode_minimum_arg_" + type + "_offset", array + "op",
               [=](Args a) {
                 return !a[0].empty() && a[2][0] == first_index(a, std::min_element(a[0].begin(), a[0].end()));
               },
               "minimum_arg($0, $2)"});
  define(all,
         {"member_" + type, array + type[0], [](Args a) { return occurrences(a[0], a[1][0]) > 0; }, "member($0, $1)"},
         {"_reif"});
  define(all, {"gecode_table_" + type, type == "int" ? "IR" : "BQ", is_row, "table($0, $1)"}, {"_reif", "_imp"});
}

bool is_tour(const Values& successor, int first) {
  std::set<int> visited;
  int node = first;
  for (int step = 0; step < length_of(successor); ++step) {
    node = successor[node - first];
    if (!is_position(node, successor, first) || !visited.insert(node).second) return false;
  }
  return node == first;
}

bool is_subtour(const Values& successor, int first) {
  std::set<int> moving;
  for (int i = 0; i < length_of(successor); ++i) {
    if (successor[i] != first + i) moving.insert(first + i);
  }
  if (moving.empty()) return true;
  const int start = *moving.begin();
  int node = start;
  while (moving.erase(node) > 0) node = successor[node - first];
  return moving.empty() && node == start;
}

Values legs_of(Args a) {
  Values legs;
  for (int i = 0; i < length_of(a[1]); ++i) legs.push_back(a[0][i * length_of(a[1]) + a[1][i]]);
  return legs;
}

bool is_priced_tour(Args a) {
  if (!is_tour(a[1], 0)) return false;
  const Values legs = legs_of(a);
  return std::accumulate(legs.begin(), legs.end(), 0LL) == a.back()[0];
}

bool is_inverse(const Values& f, int f_first, const Values& g, int g_first) {
  return f.size() == g.size() &&
         for_each_index(f, [&](int i) { return is_position(f[i], g, f_first) && g[f[i] - f_first] == g_first + i; });
}

bool is_accepted(Args a) {
  int state = a[4][0];
  for (const int symbol : a[0]) {
    if (state == 0 || symbol < 1 || symbol > a[2][0]) return false;
    state = a[3][(state - 1) * a[2][0] + symbol - 1];
  }
  return has_member(a[5][0], state);
}

void define_sequences(std::vector<Definition>& all) {
  define(all, {"all_different_int", "I", [](Args a) { return different_values(a[0]) == length_of(a[0]); },
               "all_different($0)"});
  define(all, {"all_different_offset", "KI", [](Args a) {
                 return for_each_pair(a[0],
                                      [&](int i, int j) { return 0LL + a[0][i] + a[1][i] != 0LL + a[0][j] + a[1][j]; });
               }});
  define(all, {"all_equal_int", "I", [](Args a) { return different_values(a[0]) <= 1; }, "all_equal($0)"});
  define(all, {"sort", "II",
               [](Args a) {
                 return std::is_sorted(a[1].begin(), a[1].end()) &&
                        std::is_permutation(a[0].begin(), a[0].end(), a[1].begin());
               },
               "sort($0, $1)"});
  define(all, {"gecode_precede", "Nww",
               [](Args a) {
                 const auto t = std::find(a[0].begin(), a[0].end(), a[2][0]);
                 return t == a[0].end() || std::find(a[0].begin(), t, a[1][0]) != t;
               },
               "value_precede($1, $2, $0)"});
  define(all, {"inverse_offsets", "PoPo", [](Args a) { return is_inverse(a[0], a[1][0], a[2], a[3][0]); }});
  define(all, {"inverse_offsets", "Po'Po", [](Args a) { return is_inverse(a[0], a[1][0], a[2], a[3][0]); },
               "inverse(array1d($3..$3 + length($0) - 1, $0), array1d($1..$1 + length($2) - 1, $2))"});
  define(all, {"gecode_circuit", "oP", [](Args a) { return is_tour(a[1], a[0][0]); }});
  define(all, {"", "oP", [](Args a) { return a[1].size() != 1 && is_tour(a[1], a[0][0]); }, "circuit($1)"});
  define(all, {"gecode_subcircuit", "oP", [](Args a) { return is_subtour(a[1], a[0][0]); }, "subcircuit($1)"});
  define(all, {"gecode_circuit_cost", "MNi", is_priced_tour});
  define(all, {"gecode_circuit_cost_array", "MNNi", [](Args a) { return is_priced_tour(a) && legs_of(a) == a[2]; }});
  define(all, {"gecode_regular", "NA", is_accepted, "regular($0, $1, $2, array2d(1..$1, 1..$2, $3), $4, $5)"});
  define(all, {"", "NA", is_accepted, "regular($0, $1, 1..$2, array2d(1..$1, 1..$2, $3), $4, $5)"});
}

/// Of `(x, from, labels, to)`: the edges on the path from node 1 to node 0, if `x` spells one.
std::optional<Values> path_in_diagram(Args a) {
  Values path;
  int node = 1;
  for (const int value : a[0]) {
    int edge = 0;
    while (edge < length_of(a[1]) && (a[1][edge] != node || !has_member(a[2][edge], value))) ++edge;
    if (edge == length_of(a[1])) return std::nullopt;
    path.push_back(edge);
    node = a[3][edge];
  }
  return node == 0 ? std::optional(path) : std::nullopt;
}

void define_diagrams(std::vector<Definition>& all) {
  const std::string diagram =
      "array1d($0), 2 * length($0) - 1, [n div 2 + 1 | n in 1..2 * length($0) - 1], length($1), array1d($1), "
      "array1d($2)";
  define(all, {"foothold_mdd", "ID", [](Args a) { return path_in_diagram(a).has_value(); },
               "mdd(" + diagram + ", array1d($3))"});
  define(all, {"foothold_cost_mdd", "IDEi",
               [](Args a) {
                 const std::optional<Values> path = path_in_diagram(a);
                 const auto add_cost = [&](int sum, int edge) { return sum + a[4][edge]; };
                 return path && std::accumulate(path->begin(), path->end(), 0, add_cost) == a[5][0];
               },
               "cost_mdd(" + diagram + ", array1d($4), array1d($3), $5)"});
  define(all, {"foothold_cost_regular", "NAEi",
               [](Args a) {
                 if (!is_accepted(a)) return false;
                 int state = a[4][0];
                 int total = 0;
                 for (const int symbol : a[0]) {
                   const int edge = (state - 1) * a[2][0] + symbol - 1;
                   total += a[6][edge];
                   state = a[3][edge];
                 }
                 return total == a[7][0];
               },
               "cost_regular($0, $1, $2, array2d(1..$1, 1..$2, $3), $4, $5, array2d(1..$1, 1..$2, $6), $7)"});
}

bool are_apart(const Values& start, const Values& length, int i, int j) {
  return 0LL + start[i] + length[i] <= start[j] || 0LL + start[j] + length[j] <= start[i];
}

bool fits(const Values& start, const Values& duration, const Values& usage, int capacity) {
  return for_each_index(start, [&](int j) {
    std::int64_t used = 0;
    for (int i = 0; i < length_of(start); ++i)
      if (start[i] <= start[j] && start[j] < 0LL + start[i] + duration[i]) used += usage[i];
    return used <= capacity;
  });
}

bool fits_if_present(Args a) {
  Values usage = a[2];
  for (int i = 0; i < length_of(usage); ++i) usage[i] *= a[3][i];
  return fits(a[0], a[1], usage, a[4][0]);
}

void define_scheduling(std::vector<Definition>& all) {
  const auto is_unary = [](Args a) {
    return for_each_pair(a[0], [&](int i, int j) { return are_apart(a[0], a[1], i, j); });
  };
  const auto is_cumulative = [](Args a) { return fits(a[0], a[1], a[2], a[3][0]); };
  const auto is_packing = [](Args a) {
    return for_each_pair(a[0],
                         [&](int i, int j) { return are_apart(a[0], a[1], i, j) || are_apart(a[2], a[3], i, j); });
  };
  define(all, {"gecode_schedule_unary", "IW", is_unary});
  define(all, {"gecode_schedule_unary", "IN", is_unary, "disjunctive_strict($0, $1)"});
  define(all, {"", "IN", [](Args a) { return fits(a[0], a[1], Values(a[0].size(), 1), 1); }, "disjunctive($0, $1)"});
  const auto is_unary_if_present = [](Args a) {
    return for_each_pair(a[0], [&](int i, int j) { return a[2][i] * a[2][j] == 0 || are_apart(a[0], a[1], i, j); });
  };
  const std::string optional_starts =
      "array1d(index_set($0), [if $2[i] then $0[i] else <> endif | i in index_set($0)])";
  define(all, {"gecode_schedule_unary_optional", "IWB", is_unary_if_present});
  define(all, {"gecode_schedule_unary_optional", "INB", is_unary_if_present,
               "disjunctive_strict(" + optional_starts + ", $1)"});
  define(all,
         {"", "INB", [](Args a) { return fits(a[0], a[1], a[2], 1); }, "disjunctive(" + optional_starts + ", $1)"});
  define(all, {"cumulatives", "IWWi", is_cumulative});
  define(all, {"cumulatives", "INWw", is_cumulative});
  define(all, {"cumulatives", "INNn", is_cumulative, "cumulative($0, $1, $2, $3)"});
  define(all,
         {"gecode_schedule_cumulative_optional", "IWWBw", fits_if_present,
          "cumulative(array1d(index_set($0), [if $3[i] then $0[i] else <> endif | i in index_set($0)]), $1, $2, $4)"});
  define(all, {"gecode_nooverlap", "IWIW", is_packing});
  define(all, {"gecode_nooverlap", "ININ", is_packing, "diffn($0, $2, $1, $3)"});
  define(all, {"gecode_nooverlap", "IIII", is_packing});
}

}  // namespace

std::vector<Definition> global_definitions() {
  std::vector<Definition> all;
  define_counting(all);
  define_for_type(all, "int", "I");
  define_for_type(all, "bool", "B");
  define_sequences(all);
  define_diagrams(all);
  define_scheduling(all);
  return all;
}

}  // namespace foothold::test

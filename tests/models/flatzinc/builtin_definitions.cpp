#include <algorithm>
#include <bit>
#include <cstdlib>
#include <numeric>

#include "definitions.hpp"

namespace foothold::test {
namespace {

using All = std::vector<Definition>;
using Holds = std::function<bool(const ArgumentValues&)>;

std::vector<std::string> both_forms() { return {"_reif", "_imp"}; }

Holds of_two(const std::function<bool(int, int)>& holds) {
  return [holds](const ArgumentValues& a) { return holds(a[0][0], a[1][0]); };
}

Holds of_three(const std::function<bool(int, int, int)>& holds) {
  return [holds](const ArgumentValues& a) { return holds(a[0][0], a[1][0], a[2][0]); };
}

Definition reified(const Definition& plain, const std::string& suffix) {
  return {plain.name + suffix, plain.signature + "b", [holds = plain.holds, half = suffix == "_imp"](const auto& a) {
            const bool control = a.back()[0] == 1;
            return half ? !control || holds(a) : control == holds(a);
          }};
}

void define_comparisons(All& all) {
  const std::vector<std::pair<std::string, std::function<bool(int, int)>>> comparisons{
      {"eq", std::equal_to<>()}, {"ne", std::not_equal_to<>()},  {"le", std::less_equal<>()},
      {"lt", std::less<>()},     {"ge", std::greater_equal<>()}, {"gt", std::greater<>()}};
  for (const auto& comparison : comparisons) {
    const Holds sum = [compare = comparison.second](const ArgumentValues& a) {
      return compare(std::inner_product(a[0].begin(), a[0].end(), a[1].begin(), 0), a[2][0]);
    };
    define(all, {"int_" + comparison.first, "ii", of_two(comparison.second)}, both_forms());
    define(all, {"bool_" + comparison.first, "bb", of_two(comparison.second)}, both_forms());
    define(all, {"int_lin_" + comparison.first, "KIk", sum}, both_forms());
    define(all, {"bool_lin_" + comparison.first, "KBi", sum}, both_forms());
  }
}

bool is_power(int x, int y, int z) {
  long long power = 1;
  for (int i = 0; i < std::abs(y); ++i) power *= x;
  return y >= 0 ? power == z : power != 0 && 1 / power == z;
}

bool is_element(const ArgumentValues& a) {
  return a[0][0] >= 1 && a[0][0] <= std::ssize(a[1]) && a[1][a[0][0] - 1] == a[2][0];
}

void define_arithmetic(All& all) {
  define(all, {"int_plus", "iii", of_three([](int x, int y, int z) { return x + y == z; })});
  define(all, {"int_minus", "iii", of_three([](int x, int y, int z) { return x - y == z; })});
  define(all, {"int_times", "iii", of_three([](int x, int y, int z) { return x * y == z; })});
  define(all, {"int_div", "iii", of_three([](int x, int y, int z) { return y != 0 && x / y == z; })});
  define(all, {"int_mod", "iii", of_three([](int x, int y, int z) { return y != 0 && x % y == z; })});
  define(all, {"int_min", "iii", of_three([](int x, int y, int z) { return std::min(x, y) == z; })});
  define(all, {"int_max", "iii", of_three([](int x, int y, int z) { return std::max(x, y) == z; })});
  define(all, {"int_pow", "iii", of_three(is_power)});
  define(all, {"gecode_int_pow", "iwi", of_three(is_power)});
  define(all, {"int_abs", "ii", of_two([](int x, int y) { return std::abs(x) == y; })});
  define(all, {"int_negate", "ii", of_two([](int x, int y) { return -x == y; })});
  define(all, {"array_int_minimum", "iI", [](const ArgumentValues& a) {
                 return !a[1].empty() && *std::min_element(a[1].begin(), a[1].end()) == a[0][0];
               }});
  define(all, {"array_int_maximum", "iI", [](const ArgumentValues& a) {
                 return !a[1].empty() && *std::max_element(a[1].begin(), a[1].end()) == a[0][0];
               }});
  define(all, {"array_int_element", "iKi", is_element});
  define(all, {"array_var_int_element", "iIi", is_element});
  define(all, {"array_bool_element", "iTb", is_element});
  define(all, {"array_var_bool_element", "iBb", is_element});
  define(all, {"array_set_element", "iCs", is_element});
  define(all, {"array_var_set_element", "iSs", is_element});
}

void define_logic(All& all) {
  const std::vector<std::pair<std::string, std::function<bool(long, long)>>> connectives{
      {"and", [](long ones, long size) { return ones == size; }},
      {"or", [](long ones, long /*size*/) { return ones > 0; }},
      {"xor", [](long ones, long /*size*/) { return ones % 2 == 1; }}};
  for (const auto& connective : connectives) {
    const auto holds = connective.second;
    const Definition pair{"bool_" + connective.first, "bb", of_two([holds](int a, int b) { return holds(a + b, 2); })};
    const Definition array{"array_bool_" + connective.first, "B", [holds](const ArgumentValues& a) {
                             return holds(std::count(a[0].begin(), a[0].end(), 1), std::ssize(a[0]));
                           }};
    for (const Definition& plain : {pair, array}) {
      define(all, plain, {"_imp"});
      all.push_back(reified(plain, ""));
    }
  }
  all.push_back(reified({"bool_right_imp", "bb", of_two(std::less_equal<>())}, ""));
  all.push_back(reified({"bool_left_imp", "bb", of_two(std::greater_equal<>())}, ""));
  define(all, {"bool_not", "bb", of_two(std::not_equal_to<>())});
  define(all, {"bool2int", "bi", of_two(std::equal_to<>())});
  const Holds clause = [](const ArgumentValues& a) {
    return std::count(a[0].begin(), a[0].end(), 1) + std::count(a[1].begin(), a[1].end(), 0) > 0;
  };
  define(all, {"bool_clause", "B~B", clause}, both_forms());
}

void define_sets(All& all) {
  const Holds is_member = of_two([](int x, int set) { return has_member(set, x); });
  define(all, {"set_in", "ic", is_member}, both_forms());
  define(all, {"set_in", "is", is_member}, both_forms());
  define(all, {"set_card", "si", of_two([](int x, int n) { return std::popcount(static_cast<unsigned>(x)) == n; })});
  define(all, {"set_eq", "ss", of_two(std::equal_to<>())}, {"_reif"});
  define(all, {"set_ne", "ss", of_two(std::not_equal_to<>())}, {"_reif"});
  define(all, {"set_le", "ss", of_two([](int x, int y) { return members_of(x) <= members_of(y); })}, {"_reif"});
  define(all, {"set_lt", "ss", of_two([](int x, int y) { return members_of(x) < members_of(y); })}, {"_reif"});
  define(all, {"set_subset", "ss", of_two([](int x, int y) { return (x & ~y) == 0; })}, {"_reif"});
  define(all, {"set_superset", "ss", of_two([](int x, int y) { return (y & ~x) == 0; })}, {"_reif"});
  define(all, {"set_union", "sss", of_three([](int x, int y, int z) { return (x | y) == z; })});
  define(all, {"set_intersect", "sss", of_three([](int x, int y, int z) { return (x & y) == z; })});
  define(all, {"set_diff", "sss", of_three([](int x, int y, int z) { return (x & ~y) == z; })});
  define(all, {"set_symdiff", "sss", of_three([](int x, int y, int z) { return (x ^ y) == z; })});
}

}  // namespace

void define(std::vector<Definition>& all, const Definition& definition, const std::vector<std::string>& suffixes) {
  all.push_back(definition);
  for (const std::string& suffix : suffixes) {
    all.push_back(reified(definition, suffix));
    if (suffix != "_reif" || definition.minizinc.empty()) continue;
    all.back().minizinc = definition.minizinc + " <-> $" + std::to_string(definition.signature.size());
  }
}

std::vector<Definition> builtin_definitions() {
  All all;
  for (const auto define_family : {define_comparisons, define_arithmetic, define_logic, define_sets})
    define_family(all);
  return all;
}

}  // namespace foothold::test

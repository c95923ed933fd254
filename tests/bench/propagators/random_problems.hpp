#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <string>
#include <type_traits>
#include <vector>

#include "support/random.hpp"

// Seeded problems of many functions on two to four variables each, which differ in all that a level's speed depends on.
namespace foothold::bench {

/// Gives each tuple a score, and allows those that score at most `limit`.
struct RandomFunction {
  enum class Family : std::uint8_t { hash, remainder, distances, near_sum, near_product };
  static constexpr std::array family_names{"hash", "remainder", "distances", "near sum", "near product"};

  std::array<int, 4> factors;
  int offset;
  int limit;

  template <Family family, class... Values>
  [[nodiscard]] int score(int a, int b, Values... rest) const {
    const int c = (0 + ... + rest);
    const int last = std::array{b, rest...}.back();
    const int sum = factors[0] * a + factors[1] * b - factors[2] * c - factors[3] * last;
    if constexpr (family == Family::hash) {
      unsigned bits = offset;
      const auto mix = [&bits](int value) { bits = (bits ^ value ^ bits >> 15) * 0x9e37'79b1U; };
      (mix(a), mix(b), (mix(rest), ...), mix(0));
      return static_cast<int>(bits >> 16);
    }
    if constexpr (family == Family::remainder)
      return (a * b * factors[0] + (c + factors[1]) * (last + a) + offset) % 97;
    if constexpr (family == Family::distances)
      return -std::abs((a + offset) % 16 - b % 16) * 8 - std::abs(a + c - 2 * last);
    if constexpr (family == Family::near_sum) return std::abs(sum - offset);
    return std::abs(a * b - (c + factors[0]) * (last + offset));
  }
};

struct RandomProblem {
  enum class Brancher : std::uint8_t { in_order, first_fail, weighted, split };
  static constexpr std::array brancher_names{"in order", "first fail", "weighted", "split"};

  struct Constraint {
    std::vector<int> scope;
    int function;
  };

  /// The seed alone gives all but the scopes, so that a problem can be drawn at several sizes.
  RandomProblem(std::uint64_t seed, int variables) : variables(variables) {
    detail::Random random(seed);
    const auto between = [&random](double low, double high) { return low * std::pow(high / low, random.chance()); };
    arity = 2 + static_cast<int>(seed % 3);
    constexpr std::array most_values{300, 120, 40};
    values = static_cast<int>(between(5, most_values.at(arity - 2)));
    family = static_cast<RandomFunction::Family>(random.below(RandomFunction::family_names.size()));
    brancher = static_cast<Brancher>(random.below(brancher_names.size()));
    const double wanted_density = between(std::max(0.01, 1.5 / values), 0.8);
    const bool is_shared = random.below(2) == 0;
    const bool is_ring = random.below(2) == 0;
    const double log_solutions = random.chance() * std::log(10'000);

    functions.push_back(draw_function(random, wanted_density));
    const auto count = std::lround((variables * std::log(values) - log_solutions) / -std::log(density));
    std::vector<int> order(variables);
    std::iota(order.begin(), order.end(), 0);
    for (int i = 0; i < std::max<long>(count, variables); ++i) {
      if (i > 0 && !is_shared) functions.push_back(draw_function(random, wanted_density));
      for (int j = 0; j < arity; ++j) std::swap(order[j], order[j + random.below(variables - j)]);
      std::vector<int> scope(order.begin(), order.begin() + arity);
      for (int j = 0; is_ring && i < variables && j < arity; ++j) scope[j] = (i + j) % variables;
      constraints.push_back({scope, static_cast<int>(functions.size()) - 1});
    }
  }

  /// Calls `use` with `function` as a user would write it: a lambda with one parameter for each variable.
  template <class Use>
  void with_lambda(const RandomFunction& function, Use use) const {
    with_family([&](auto kind) {
      const auto holds = [function](auto... x) {
        return function.score<decltype(kind)::value>(x...) <= function.limit;
      };
      if (arity == 2) use([holds](int a, int b) { return holds(a, b); });
      if (arity == 3) use([holds](int a, int b, int c) { return holds(a, b, c); });
      if (arity == 4) use([holds](int a, int b, int c, int d) { return holds(a, b, c, d); });
    });
  }

  [[nodiscard]] std::string description() const {
    return fmt::format("{:12} {} {:4} {:7.3f} {:5} {:5} {:5} {:10}",
                       RandomFunction::family_names.at(static_cast<int>(family)), arity, values, density, variables,
                       constraints.size(), functions.size(), brancher_names.at(static_cast<int>(brancher)));
  }

  int variables;
  int arity;
  int values;
  double density = 0;  ///< of the last function drawn
  RandomFunction::Family family;
  Brancher brancher;
  std::vector<RandomFunction> functions;
  std::vector<Constraint> constraints;

 private:
  template <int Index = 0, class Use>
  void with_family(Use use) const {
    constexpr auto kind = static_cast<RandomFunction::Family>(Index);
    if (family == kind) return use(std::integral_constant<RandomFunction::Family, kind>());
    if constexpr (Index + 1 < RandomFunction::family_names.size()) with_family<Index + 1>(use);
  }

  /// The limit is a quantile of the scores of a sample.
  RandomFunction draw_function(detail::Random& random, double wanted_density) {
    constexpr int samples = 2000;
    const auto below = [&random](int end) { return static_cast<int>(random.below(end)); };
    RandomFunction function{{1 + below(3), 1 + below(3), 1 + below(2), below(3)}, below(values), 0};
    if (family == RandomFunction::Family::hash) function.offset = below(1 << 30);
    std::vector<int> scores(samples);
    with_family([&](auto kind) {
      for (int& score : scores) {
        const std::array x{below(values), below(values), below(values), below(values)};
        score = arity == 2   ? function.score<decltype(kind)::value>(x[0], x[1])
                : arity == 3 ? function.score<decltype(kind)::value>(x[0], x[1], x[2])
                             : function.score<decltype(kind)::value>(x[0], x[1], x[2], x[3]);
      }
    });
    std::ranges::sort(scores);
    function.limit = scores[static_cast<int>(wanted_density * samples)];
    density = std::min(
        0.95, static_cast<double>(std::ranges::upper_bound(scores, function.limit) - scores.begin()) / samples);
    return function;
  }
};

}  // namespace foothold::bench

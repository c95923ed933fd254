// Times the default level of `predicate` beside Gecode's table and the other levels, on seeded random problems. Each
// time covers posting, building any table, and Gecode's search for all solutions.
//
//     bench_levels FIRST_SEED COUNT
#include <foothold/predicate.hpp>

#include <fmt/format.h>
#include <gecode/search.hh>

#include <ctime>
#include <optional>

#include "propagators/gecode_table.hpp"
#include "propagators/random_problems.hpp"
#include "record/gecode_bridge.hpp"

namespace foothold::bench {
namespace {

using detail::Scratch;

// A problem grows until Gecode's table needs this many runs of propagators, and is dropped if it then takes too long.
constexpr unsigned long fewest_propagations = 100'000;
constexpr double most_seconds = 4;
constexpr int most_variables = 60;
constexpr double most_tuples = 3e7;  ///< over all functions, since a table of each is built for every run
constexpr double most_rows = 3e6;
constexpr int repetitions = 3;
/// A level is given up once it has taken so many times as long as Gecode's table.
constexpr double patience = 3;

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

struct Run {
  double seconds = INFINITY;
  unsigned long nodes = 0, failures = 0, propagations = 0, solutions = 0;
  bool is_finished = false;
};

class Limit final : public Gecode::Search::Stop {
 public:
  explicit Limit(double seconds) : end_(processor_seconds() + seconds) {}
  bool stop(const Gecode::Search::Statistics& /*counts*/, const Gecode::Search::Options& /*options*/) override {
    constexpr int polls_between_looks = 256;
    return ++polls_ % polls_between_looks == 0 && processor_seconds() > end_;
  }

 private:
  double end_;
  int polls_ = 0;
};

void post_brancher(Scratch& space, RandomProblem::Brancher brancher) {
  using enum RandomProblem::Brancher;
  const Gecode::IntVarBranch variables = brancher == in_order   ? Gecode::INT_VAR_NONE()
                                         : brancher == weighted ? Gecode::INT_VAR_AFC_SIZE_MAX()
                                                                : Gecode::INT_VAR_SIZE_MIN();
  Gecode::branch(space, space.x, variables, brancher == split ? Gecode::INT_VAL_SPLIT_MIN() : Gecode::INT_VAL_MIN());
}

/// With no `level`, it posts Gecode's table, one for each function.
Run solve(const RandomProblem& problem, std::optional<Gecode::IntPropLevel> level, double seconds = INFINITY) {
  const double start = processor_seconds();
  Limit limit(seconds);
  const Gecode::IntSet domain(0, problem.values - 1);
  Scratch space;
  space.x = Gecode::IntVarArray(space, problem.variables, domain);
  std::vector<Gecode::TupleSet> tables(problem.functions.size());
  for (const RandomProblem::Constraint& constraint : problem.constraints) {
    Gecode::IntVarArgs x;
    for (const int variable : constraint.scope) x << space.x[variable];
    problem.with_lambda(problem.functions[constraint.function], [&](auto f) {
      if (level) return predicate(space, x, f, *level);
      Gecode::TupleSet& table = tables[constraint.function];
      if (!table) table = gecode_table(domain, f);
      Gecode::extensional(space, x, table);
    });
  }
  post_brancher(space, problem.brancher);
  Gecode::Search::Options options;
  options.stop = &limit;
  Gecode::DFS<Scratch> engine(&space, options);
  unsigned long solutions = 0;
  while (std::unique_ptr<Scratch>(engine.next())) ++solutions;
  return {processor_seconds() - start,
          engine.statistics().node,
          engine.statistics().fail,
          engine.statistics().propagate,
          solutions,
          !engine.stopped()};
}

Run best_of_several(const RandomProblem& problem, std::optional<Gecode::IntPropLevel> level,
                    double seconds = INFINITY) {
  Run best = solve(problem, level, seconds);
  for (int i = 1; i < repetitions && best.is_finished; ++i)
    best.seconds = std::min(best.seconds, solve(problem, level, seconds).seconds);
  return best;
}

std::optional<RandomProblem> sized_problem(std::uint64_t seed) {
  for (int variables = 5; variables <= most_variables; variables += 1 + variables / 8) {
    RandomProblem problem(seed, variables);
    const double tuples = std::pow(problem.values, problem.arity) * static_cast<double>(problem.functions.size());
    if (tuples > most_tuples || tuples * problem.density > most_rows) break;
    const Run run = solve(problem, std::nullopt, most_seconds);
    if (!run.is_finished) break;
    if (run.propagations >= fewest_propagations) return problem;
  }
  return std::nullopt;
}

class Ratios {
 public:
  double add(double ratio) {
    log_sum_ += std::log(ratio);
    worst_ = std::min(worst_, ratio);
    ++count_;
    return ratio;
  }
  void print(std::string_view rival) const {
    fmt::print("The default level is {:.2f} times as fast as {} (geometric mean of {}), and at worst {:.2f}.\n",
               std::exp(log_sum_ / count_), rival, count_, worst_);
  }

 private:
  double log_sum_ = 0;
  double worst_ = INFINITY;
  int count_ = 0;
};

int run_all(std::uint64_t seed, int count) {
  Ratios to_table;
  Ratios to_table_in_search;
  Ratios to_own;
  fmt::print(
      " seed family   arity vals density  vars  cons funcs brancher      nodes  default | ms: table  default"
      "   bounds   domain | table   own\n");
  for (; count > 0; ++seed) {
    const std::optional<RandomProblem> problem = sized_problem(seed);
    if (!problem) continue;
    --count;
    const Run table = best_of_several(*problem, std::nullopt);
    const auto at = [&](Gecode::IntPropLevel level) {
      return best_of_several(*problem, level, patience * table.seconds);
    };
    const std::array runs{at(Gecode::IPL_DEF), at(Gecode::IPL_BND), at(Gecode::IPL_DOM)};
    if (std::ranges::any_of(runs,
                            [&](const Run& run) { return run.is_finished && run.solutions != table.solutions; })) {
      fmt::print("The ways disagree on seed {}.\n", seed);
      return 1;
    }
    const auto& [chosen, bounds, domain] = runs;
    // Elsewhere most of the time goes into Gecode's clones of the solutions, whatever the propagator.
    if (table.failures >= table.solutions) to_table_in_search.add(table.seconds / chosen.seconds);
    fmt::print("{:5} {} {:8} {:8} | {:9.1f} {:8.1f} {:8.1f} {:8.1f} | {:5.2f} {:5.2f}{}\n", seed,
               problem->description(), table.nodes, chosen.nodes, 1e3 * table.seconds, 1e3 * chosen.seconds,
               1e3 * bounds.seconds, 1e3 * domain.seconds, to_table.add(table.seconds / chosen.seconds),
               to_own.add(std::min(bounds.seconds, domain.seconds) / chosen.seconds),
               chosen.is_finished ? "" : " or less");
    (void)std::fflush(stdout);
  }
  to_table.print("Gecode's table");
  to_table_in_search.print("that, where failures outnumber solutions");
  to_own.print("the better of IPL_BND and IPL_DOM");
  return 0;
}

}  // namespace
}  // namespace foothold::bench

int main(int argc, char** argv) try {
  if (argc == 3) return foothold::bench::run_all(std::stoull(argv[1]), std::stoi(argv[2]));
  fmt::print(stderr, "usage: bench_levels FIRST_SEED COUNT\n");
  return 2;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}

// Times predicate, formula and table against Gecode's own constraints. Each time covers posting, building any table,
// and the search for all solutions.
#include <foothold/formula.hpp>
#include <foothold/parameters.hpp>
#include <foothold/predicate.hpp>
#include <foothold/table.hpp>

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <gecode/search.hh>

#include <cfenv>
#include <cmath>
#include <ctime>
#include <map>
#include <numeric>

#include "propagators/gecode_table.hpp"
#include "propagators/problems.hpp"
#include "record/gecode_bridge.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace foothold::bench {
namespace {

using detail::Scratch;
using Build = std::function<void(Scratch&)>;

template <class Space>
double count_solutions(Space& space, benchmark::State& state) {
  Gecode::DFS<Space> engine(&space);
  double solutions = 0;
  while (const std::unique_ptr<Space> solution{engine.next()}) ++solutions;
  state.counters["nodes"] = static_cast<double>(engine.statistics().node);
  return state.counters["solutions"] = solutions;
}

template <class Run>
void add(const std::string& name, Run run) {
  benchmark::RegisterBenchmark(name.c_str(), run)->Unit(benchmark::kMillisecond);
}

/// All ways of one problem must find the same number of solutions.
void add_search(const std::string& problem, const std::string& way, const Build& build,
                const Gecode::IntValBranch& values = Gecode::INT_VAL_MIN()) {
  add(problem + '/' + way, [=](benchmark::State& state) {
    static std::map<std::string, double> expected;
    while (state.KeepRunning()) {
      Scratch space;
      build(space);
      Gecode::branch(space, space.x, Gecode::INT_VAR_NONE(), values);
      const double found = count_solutions(space, state);
      if (expected.try_emplace(problem, found).first->second != found) state.SkipWithError("the ways disagree");
    }
  });
}

template <class Problem>
void add_problem() {
  const auto add_way = [](const char* way, auto post) {
    add_search(Problem::name, way, [post](Scratch& space) {
      space.x = Gecode::IntVarArray(space, Problem::variables, Problem::domain());
      Problem::state(space, space.x, [&](const IntVarArgs& x, auto f, auto native) { post(space, x, f, native); });
    });
  };
  const auto at_level = [](int ipl) {
    return [ipl](Home home, const IntVarArgs& x, auto f, auto) { predicate(home, x, f, Gecode::IntPropLevel(ipl)); };
  };
  add_way("arithmetic", [](Home, const IntVarArgs&, auto, auto native) { native(); });
  add_way("extensional", [](Home home, const IntVarArgs& x, auto f, auto) {
    Gecode::extensional(home, x, gecode_table<Problem::variables>(Problem::domain(), f));
  });
  add_way("predicate", at_level(Gecode::IPL_DEF));
  if constexpr (!std::is_same_v<Problem, Lookup>) {
    add_way("formula", [](Home home, const IntVarArgs& x, auto f, auto) { formula(home, x, f); });
  }
  add_way("bounds", at_level(Gecode::IPL_BND));
  add_way("domain", at_level(Gecode::IPL_DOM));
  const auto without_tables = [](bool caches_supports) {
    return [caches_supports](Home home, const IntVarArgs& x, auto f, auto) {
      const PostingParameters switches({{"function.tables", 0}, {"function.cached_supports", caches_supports ? 1 : 0}});
      predicate(home, x, f, Gecode::IPL_BND);
    };
  };
  add_way("bc1999", without_tables(true));
  add_way("afresh", without_tables(false));
}

/// Half of all pairs of variables have a constraint, which forbids each pair of values with probability `tightness`.
void add_random_binary(int variables, int values, double tightness) {
  struct Edge {
    int first;
    int second;
    Gecode::TupleSet tuples;
  };
  std::mt19937 bits(1);
  std::vector<Edge> edges;
  for (int i = 0; i < variables; ++i) {
    for (int j = i + 1; j < variables; ++j) {
      if (bits() % 2 == 0) continue;
      Gecode::TupleSet tuples(2);
      for (int pair = 0; pair < values * values; ++pair) {
        if (static_cast<double>(bits()) >= tightness * std::mt19937::max()) tuples.add({pair / values, pair % values});
      }
      tuples.finalize();
      edges.push_back({i, j, tuples});
    }
  }
  for (const bool is_ours : {false, true}) {
    add_search(fmt::format("random_{}x{}", variables, values), is_ours ? "table" : "extensional", [=](Scratch& space) {
      space.x = Gecode::IntVarArray(space, variables, 0, values - 1);
      for (const Edge& edge : edges) {
        const IntVarArgs x{space.x[edge.first], space.x[edge.second]};
        is_ours ? table(space, x, edge.tuples, true, Gecode::IPL_DOM) : Gecode::extensional(space, x, edge.tuples);
      }
    });
  }
}

void add_random_ternary(int variables, int values, int constraints, double tightness) {
  std::mt19937 bits(1);
  std::vector<std::pair<std::vector<int>, Gecode::TupleSet>> tables;
  std::vector<int> order(variables);
  std::iota(order.begin(), order.end(), 0);
  while (std::ssize(tables) < constraints) {
    std::ranges::shuffle(order, bits);
    Gecode::TupleSet tuples(3);
    for (int row = 0; row < values * values * values; ++row) {
      if (static_cast<double>(bits()) >= tightness * std::mt19937::max())
        tuples.add({row / values / values, row / values % values, row % values});
    }
    tuples.finalize();
    tables.emplace_back(std::vector(order.begin(), order.begin() + 3), tuples);
  }
  for (const bool is_ours : {false, true}) {
    add_search(fmt::format("ternary_{}x{}", variables, values), is_ours ? "table" : "extensional", [=](Scratch& space) {
      space.x = Gecode::IntVarArray(space, variables, 0, values - 1);
      for (const auto& [scope, tuples] : tables) {
        const IntVarArgs x{space.x[scope[0]], space.x[scope[1]], space.x[scope[2]]};
        is_ours ? table(space, x, tuples, true, Gecode::IPL_DOM) : Gecode::extensional(space, x, tuples);
      }
    });
  }
}

void add_wide(const char* name, int variables, int min, int max, auto f) {
  const auto build = [=](Scratch& space) {
    space.x = Gecode::IntVarArray(space, variables, min, max);
    formula(space, space.x, f);
  };
  add_search(fmt::format("wide_{}", name), "formula", build, Gecode::INT_VAL_SPLIT_MIN());
}

struct CircleAndParabola : Gecode::Space {
  Gecode::FloatVarArray x;

  CircleAndParabola() : x(*this, 2, -1e6, 1e6) {
    formula(*this, x, [](auto a, auto b) { return a * a + b * b == 1; });
    formula(*this, x, [](auto a, auto b) { return b == a * a; });
    Gecode::branch(*this, x, Gecode::FLOAT_VAR_SIZE_MAX(), Gecode::FLOAT_VAL_SPLIT_MIN());
  }
  CircleAndParabola(CircleAndParabola& other) : Space(other) { x.update(*this, other.x); }
  Gecode::Space* copy() override { return new CircleAndParabola(*this); }
};

void add_wide_problems() {
  constexpr int billion = 1'000'000'000;
  add_wide("semiprime", 2, 2, billion, [](auto a, auto b) { return a * b == 999'985'999'949LL; });
  add_wide("linear", 3, 0, billion, [](auto a, auto b, auto c) { return a + 2 * b + 3 * c == 12; });
  add_wide("square", 1, 1, 100'000, [](auto a) { return a * a == 0; });
  add_wide("circle", 2, 0, billion, [](auto a, auto b) { return a * a + b * b == 1'000'000'000'000LL; });
  add_wide("pell", 2, 1, 1'000'000, [](auto a, auto b) { return a * a - 2 * b * b == 1; });
  add_wide("remainders", 1, 0, billion, [](auto a) { return a % 10'007 == 3 && a % 9973 == 5; });
  add("wide_reals/formula", [](benchmark::State& state) {
    while (state.KeepRunning()) {
      CircleAndParabola space;
      count_solutions(space, state);
    }
    std::fesetround(FE_TONEAREST);  // Gecode's brancher leaves it rounding upwards
  });
}

/// Measured on a chain of dependent operations that take one cycle each.
double cycles_per_second() {
  constexpr int steps = 100'000'000;
  const std::clock_t start = std::clock();
  std::uint64_t value = 1;
  for (int i = 0; i < steps; ++i) {
    value = std::rotl(value, 1) ^ i;
    asm volatile("" : "+r"(value));
  }
  return 2.0 * steps * CLOCKS_PER_SEC / static_cast<double>(std::clock() - start);
}

/// The speed of the scan alone: `f` holds nowhere, so one propagation tests each tuple once.
void add_scan(const char* name, auto f) {
  using detail::scan::InstructionSet;
  const InstructionSet widest = detail::scan::instruction_set();
  constexpr std::array set_names{"portable", "avx2", "avx512"};
  for (int set = 0; set <= static_cast<int>(widest); ++set) {
    add(fmt::format("scan_{}/{}", name, set_names[set]), [=](benchmark::State& state) {
      static const double frequency = cycles_per_second();
      constexpr int side = 400;
      detail::scan::instruction_set() = static_cast<InstructionSet>(set);
      while (state.KeepRunning()) {
        Scratch space;
        predicate(space, Gecode::IntVarArgs(space, 3, 1, side), f);
        if (!detail::fails(space)) state.SkipWithError("the scan did not end");
      }
      detail::scan::instruction_set() = widest;
      state.counters["calls_per_cycle"] = {std::pow(side, 3) / frequency,
                                           benchmark::Counter::kIsIterationInvariantRate};
    });
  }
}

void add_posting() {
  add("posting_250000/predicate", [](benchmark::State& state) {
    constexpr int count = 708;
    while (state.KeepRunning()) {
      Scratch space;
      const IntVarArgs x(space, count, 1, count);
      for (int i = 0; i < count; ++i) {
        for (int j = i + 1; j < count; ++j) {
          predicate(space, {x[i], x[j]}, [gap = j - i](int a, int b) { return a != b && abs(a - b) != gap; });
        }
      }
      benchmark::DoNotOptimize(detail::fails(space));
    }
  });
}

/// The bytes that each propagator of three variables adds to a clone.
void add_memory([[maybe_unused]] int width) {
#ifdef __GLIBC__
  add(fmt::format("memory_{}/formula", width), [width](benchmark::State& state) {
    constexpr int count = 5000;
    Scratch space;
    space.x = Gecode::IntVarArray(space, 3, 0, width);
    for (int i = 0; i < count; ++i) formula(space, space.x, [](auto a, auto b, auto c) { return a * b == c; });
    if (detail::fails(space)) state.SkipWithError("the problem has solutions");
    const auto allocated = [] { return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd); };
    std::vector<std::unique_ptr<Gecode::Space>> clones(20);
    const double before = allocated();
    for (auto& clone : clones) clone.reset(space.clone());
    state.counters["bytes"] = (allocated() - before) / static_cast<double>(count * clones.size());
    while (state.KeepRunning()) delete space.clone();
  });
#endif
}

/// Ends the usual report with each way's speed relative to the better of Gecode's.
class RatioReporter final : public benchmark::ConsoleReporter {
 public:
  RatioReporter() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const std::string& name = run.run_name.function_name;
      const std::size_t slash = name.find('/');
      double& best = times_[name.substr(0, slash)].try_emplace(name.substr(slash + 1), INFINITY).first->second;
      best = std::min(best, run.GetAdjustedCPUTime());
    }
  }

  void Finalize() override {
    for (const char* way : {"predicate", "formula", "bounds", "domain", "bc1999", "afresh", "table"}) {
      std::vector<double> logs;
      std::string line;
      for (auto& [problem, times] : times_) {
        if (!times.contains(way) || !times.contains("extensional")) continue;
        const double rival = std::min(times["extensional"], times.try_emplace("arithmetic", INFINITY).first->second);
        logs.push_back(std::log(rival / times[way]));
        line += fmt::format(" {} {:.2f}", problem, rival / times[way]);
      }
      if (logs.empty()) continue;
      const double mean = std::exp(std::accumulate(logs.begin(), logs.end(), 0.0) / static_cast<double>(logs.size()));
      fmt::print("{:9} is {:.2f} times as fast as Gecode (geometric mean):{}\n", way, mean, line);
    }
  }

 private:
  std::map<std::string, std::map<std::string, double>> times_;
};

template <class... Problems>
void add_problems() {
  (add_problem<Problems>(), ...);
}

void add_all() {
  add_problems<Triples, Taxicab, Chain, Separation, Queens, Division, Primes, Products, Squares, Lookup>();
  add_problems<Residues, Distances, Progressions>();
  add_random_ternary(24, 6, 60, 0.5);
  add_random_ternary(12, 30, 20, 0.87);
  add_random_binary(30, 10, 0.28);
  add_random_binary(20, 30, 0.54);
  add_random_binary(12, 100, 0.81);
  add_random_binary(8, 300, 0.95);
  add_wide_problems();
  add_scan("squares", [](int a, int b, int c) { return a * a + b * b == 3 * c * c; });
  add_scan("remainder", [](int a, int b, int c) { return (a * b + c * c) % 97 == a + 96; });
  add_posting();
  add_memory(100);
  add_memory(1'000'000'000);
}

}  // namespace
}  // namespace foothold::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  foothold::bench::add_all();
  foothold::bench::RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
}

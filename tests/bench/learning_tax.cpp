// What learning costs where it does not help, beside Gecode's own search of the same model.
#include <foothold/foothold.hpp>

#include <benchmark/benchmark.h>

#include "support/puzzles.hpp"

namespace {

using foothold::test::Puzzle;
using foothold::test::Style;

template <template <class> class Engine>
void search(benchmark::State& state, std::unique_ptr<Puzzle> (*make)(int, Style), int size) {
  const auto style = static_cast<Style>(state.range(0));
  state.SetLabel(std::array{"mirrors", "native", "ordered"}.at(state.range(0)));
  while (state.KeepRunning()) {
    Engine<Puzzle> engine(make(size, style).get());
    state.counters["solutions"] = static_cast<double>(foothold::test::all_values(engine).size());
    state.counters["failures"] = static_cast<double>(engine.statistics().fail);
  }
}

template <template <class> class Engine>
void queens(benchmark::State& state) {
  search<Engine>(state, foothold::test::queens, 13);
}

template <template <class> class Engine>
void golomb(benchmark::State& state) {
  search<Engine>(state, foothold::test::golomb, 10);
}

void in_each_style(benchmark::internal::Benchmark* benchmark) {
  benchmark->DenseRange(0, 2)->Iterations(1)->Unit(benchmark::kMillisecond);
}

BENCHMARK(queens<Gecode::DFS>)->Apply(in_each_style);
BENCHMARK(queens<foothold::Learning>)->Apply(in_each_style);
BENCHMARK(golomb<Gecode::BAB>)->Apply(in_each_style);
BENCHMARK(golomb<foothold::LearningBAB>)->Apply(in_each_style);

}  // namespace

BENCHMARK_MAIN();

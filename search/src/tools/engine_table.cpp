#include <foothold/detail/engine_table.hpp>

#include <fmt/format.h>

#include <array>
#include <stdexcept>

#include "engine_adapters.hpp"

namespace foothold::detail {
namespace {

template <template <class> class Enumerating, template <class> class Optimising>
std::unique_ptr<AnyEngine> make_twin(const Task& task, const Options& options) {
  if (task.sense == Sense::satisfy) return std::make_unique<Adapted<Enumerating<Gecode::Space>>>(task, options);
  return std::make_unique<Adapted<Optimising<Gecode::Space>>>(task, options);
}

template <class Enumerating>
std::unique_ptr<AnyEngine> make_improving(const Task& task, const Options& options) {
  const auto make = [&task, options] { return std::make_unique<Enumerating>(task, options); };
  if (task.sense == Sense::satisfy) return make();
  return std::make_unique<Improving>(task, make);
}

template <class T>
using RestartingDfs = Gecode::RBS<T, Gecode::DFS>;
template <class T>
using RestartingBab = Gecode::RBS<T, Gecode::BAB>;

std::unique_ptr<AnyEngine> make_depth_first(const Task& task, const Options& options) {
  Options restarting = options;
  if (restarting.cutoff == nullptr && task.cutoff) restarting.cutoff = task.cutoff();
  if (restarting.cutoff != nullptr) return make_twin<RestartingDfs, RestartingBab>(task, restarting);
  return make_twin<Gecode::DFS, Gecode::BAB>(task, options);
}

constexpr std::array engine_rows{
    EngineRow{"dfs", EngineKind::stock, "Gecode's depth-first search", make_depth_first},
    EngineRow{"lds", EngineKind::stock, "Gecode's limited discrepancy search", make_improving<Discrepancies>},
};

}  // namespace

std::span<const EngineRow> engine_table() { return engine_rows; }

const EngineRow& engine_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const EngineRow& row : engine_rows) {
    if (row.name == name) return row;
    names.push_back(row.name);
  }
  throw std::invalid_argument(fmt::format("there is no engine '{}'; choose one of {}", name, fmt::join(names, ", ")));
}

}  // namespace foothold::detail

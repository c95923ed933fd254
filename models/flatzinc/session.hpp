#pragma once

#include <foothold/engines.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <ostream>
#include <string>

#include "formats/text.hpp"
#include "network/settings.hpp"

namespace foothold::models::flatzinc {

/// MiniZinc's standard flags, and ours.
struct Flags {
  std::string engine{engine_table().front().name};
  bool all = false;
  bool intermediate = false;
  std::optional<std::uint64_t> solutions = std::nullopt;  ///< zero for all
  bool free_search = false;
  unsigned int threads = 1;
  std::int64_t seed = 0;
  bool statistics = false;
  std::uint64_t milliseconds = 0;  ///< zero for no limit
  bool checked = false;
  /// Ends the process once the answer is out: taking a large model apart costs a good share of loading it.
  bool exit_when_answered = false;
  std::uint64_t failures = 0;  ///< zero for no limit
  Parameters parameters = {};
  double gap = 0;
  bool verbose = false;
  BlackBoxSettings black_boxes = {};
  std::uint64_t nodes = 0;  ///< zero for no limit
};

/// Solves what `read` returns, and answers on `out` as MiniZinc expects of a solver. Throws InputError.
void answer(const std::function<Text()>& read, const Flags& flags, std::ostream& out, std::ostream& warnings);

}  // namespace foothold::models::flatzinc

#pragma once

#include <memory>

#include "flatzinc/settings.hpp"
#include "formats/text.hpp"
#include "network/settings.hpp"
#include "run/problem.hpp"

namespace foothold::models::flatzinc {

/// Parses FlatZinc. This and the problem's `build` throw InputError.
[[nodiscard]] std::unique_ptr<Problem> load(Text text, const LoadSettings& settings);
[[nodiscard]] std::unique_ptr<Problem> load(Text text, const ModelSettings& settings);

}  // namespace foothold::models::flatzinc

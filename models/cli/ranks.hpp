#pragma once

#include "run/run.hpp"

namespace foothold::cli {

/// Does what `models::run` does. Under `mpirun` the processes share the search, and only the first reports.
int run_on_ranks(const models::Loader& load, const models::RunSettings& settings, models::Reporter& reporter);

}  // namespace foothold::cli

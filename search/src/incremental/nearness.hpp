#pragma once

#include "incremental/race.hpp"

namespace foothold::detail {

/// A solution of `query` that differs from the last one in as few declared variables as a short search can make it,
/// starting from `solution`.
SpacePtr nearer_solution(const Race::Setting& setting, const Query& query, SpacePtr solution);

}  // namespace foothold::detail

#pragma once

#include "engine/engine_base.hpp"

namespace foothold::detail {

/// Whether `make_record_to_record` can do anything with `model`.
bool can_travel(const Model& model);

/// Large neighbourhood search on a learner of its own, which also moves to solutions that are no better than the best.
/// It is for a portfolio, since it begins from a solution that `constrain` gives it.
EngineBase* make_record_to_record(Gecode::Space* root, const Options& options, Goal goal);

}  // namespace foothold::detail

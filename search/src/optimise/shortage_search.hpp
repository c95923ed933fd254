#pragma once

#include "engine/search.hpp"

namespace foothold::detail {

/// Whether the model counts or adds up, and is small enough for a second store.
bool may_have_shortage(const Model& model);

/// Solves the linear relaxation of the root, and is exhausted if that has no solution. Otherwise it gives up. Clause
/// learning takes exponential time to see that more is needed than there is.
std::unique_ptr<Search> shortage_search(const SearchContext& context);

}  // namespace foothold::detail

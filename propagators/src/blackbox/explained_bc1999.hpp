#pragma once

#include "functional/relation.hpp"
#include "lcg/store.hpp"

namespace foothold::detail {

/// Adds BC1999 on the store's own bounds. False if the relation has too many variables to keep supports for.
bool add_explained_bc1999(Store& store, std::span<const Var> scope, std::shared_ptr<const scan::Relation> relation);

}  // namespace foothold::detail

#pragma once

#include "incremental/named_model.hpp"
#include "tree/lcg_model.hpp"

namespace foothold::detail {

/// A named constraint in a store.
struct Switched {
  Literal is_on;
  std::vector<Var> own{};  ///< The new variables, which the model's own may not fix.
  std::size_t size = 1;    ///< How many variables and constraints it has added.
};

/// States a named constraint in the store of the base, which is at its root, so that it holds only under a new switch.
/// With that off, each solution of the store is one still. So whatever is learned holds for good: it names the switches
/// that it needs. The caller must then call `Store::finish_building`.
Switched state_switched(LcgModel& lcg, const NamedModel& model, std::size_t constraint, const Parameters& parameters);

}  // namespace foothold::detail

#pragma once

#include "network/settings.hpp"
#include "network/start.hpp"

namespace foothold::models::flatzinc {

/// What building a space needs to know about the search to come.
struct LoadSettings {
  /// False for Gecode's engines, which have no use for rules and are best served by Gecode's global propagators.
  bool with_rules = true;
  /// Whether more than one solution of a satisfaction problem is wanted.
  bool enumerating = false;
  bool free_search = false;
  /// Whether a domain that is too wide for Gecode is narrowed, which only `run` allows for, or refused.
  bool may_narrow = false;
  unsigned int seed = 0;
  /// By the names of printed variables: `x`, or `x[3]` for the third element of an array.
  StartValues start;
  VariableNames names;
  /// Told of each annotation that is ignored. May be empty.
  Warn warn;
  BlackBoxSettings black_boxes;
};

}  // namespace foothold::models::flatzinc

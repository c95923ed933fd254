#pragma once

#include <foothold/parameters.hpp>

#include <gecode/int.hh>

#include "network/settings.hpp"

// How the propagators that `--propagator` names are had from `predicate`.
namespace foothold::models {

/// Whether it is one of the four that scan the function itself, as the textbooks have them.
inline bool is_plain_scan(Propagator propagator) { return propagator >= Propagator::bc1999; }

inline Gecode::IntPropLevel level_of(Propagator propagator) {
  if (!is_plain_scan(propagator)) return Gecode::IPL_DEF;
  return propagator == Propagator::bc1999 || propagator == Propagator::bc_afresh ? Gecode::IPL_BND : Gecode::IPL_DOM;
}

/// To be in force while the problem is posted. A plain scan has no tables, and no budget that could make it prune less.
inline Parameters posting_parameters(Propagator propagator) {
  Parameters parameters = PostingParameters::current();
  if (!is_plain_scan(propagator)) return parameters;
  parameters["function.tables"] = 0;
  parameters["function.cached_supports"] = propagator == Propagator::bc1999 || propagator == Propagator::ac2001 ? 1 : 0;
  for (const ParameterInfo& info : parameter_table()) {
    if (info.name == "function.exact_work" || info.name == "function.max_supported_values")
      parameters.try_emplace(std::string(info.name), info.max);
  }
  return parameters;
}

}  // namespace foothold::models

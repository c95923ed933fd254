#pragma once

#include <foothold/options.hpp>

#include <optional>
#include <string>
#include <vector>

#include "formats/encode.hpp"
#include "generators/random_csp.hpp"
#include "network/settings.hpp"

namespace foothold::cli {

// Exit statuses.
inline constexpr int answered = 0;
inline constexpr int limit_came_first = 1;
inline constexpr int bad_input = 2;
inline constexpr int own_fault = 3;

/// A command line, parsed.
struct Request {
  std::vector<std::string> operands;
  std::vector<std::string> engines;
  std::vector<models::Propagator> propagators;
  models::ModelSettings model;  // each command fills in its engine, propagator and start values
  Options search;
  std::optional<double> time_limit;
  bool json = false;
  bool log = false;
  bool count_checks = false;
  std::string start, best, svg, report, csv;  // paths

  std::optional<int> seeds;
  bool sweep = false;
  bool shapes_random = false;  // whether --variables, --values or the like was given
  models::RandomCsp random{.variables = 40, .values = 8, .density = 0.5};  // the defaults of --sweep
  std::optional<models::Distribution> valued;
  std::optional<int> max_cost;
  models::Encoding encoding = models::Encoding::direct;
};

}  // namespace foothold::cli

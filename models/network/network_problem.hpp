#pragma once

#include "formats/network.hpp"
#include "network/settings.hpp"
#include "run/problem.hpp"

namespace foothold::models {

/// The problem that a network states. A graph with no number of colours asks for the fewest, and a valued or soft
/// problem for the lowest cost. Throws InputError if the settings do not fit the network.
[[nodiscard]] std::unique_ptr<Problem> problem_of(Network network, const ModelSettings& settings);

/// Gives every vertex the colours 1..colors.
void set_colors(Network& graph, int colors);

}  // namespace foothold::models

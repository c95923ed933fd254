#pragma once

#include <foothold/pave.hpp>

#include <string>

namespace foothold::demos {

/// Covers a region of the plane with boxes, of which the undecided ones are at most 1/`size` of the plane's side.
[[nodiscard]] Paving pave_region(int size);

[[nodiscard]] double area(const std::vector<Paving::Box>& boxes);
/// The region, the numbers of boxes, and what they prove about its area.
[[nodiscard]] std::string describe(const Paving& paving);
[[nodiscard]] std::string to_svg(const Paving& paving);

}  // namespace foothold::demos

#pragma once

#include <span>
#include <string_view>

#include "network/settings.hpp"
#include "run/problem.hpp"

namespace foothold::models {

struct Demo {
  std::string_view name;
  std::string_view help;
  int usual_size;
  int largest_size;
  /// Null for a demo that is no search for solutions, which the program runs in a way of its own.
  std::unique_ptr<Problem> (*make)(int size, const ModelSettings& settings);

  /// The size that the settings ask for. Throws InputError if it is too large.
  [[nodiscard]] int size(const ModelSettings& settings) const;
};

[[nodiscard]] std::span<const Demo> demo_table();
/// Null if there is none.
[[nodiscard]] const Demo* demo_named(std::string_view name);

}  // namespace foothold::models

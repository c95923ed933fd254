#pragma once

#include <optional>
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
  /// Null for `clash`, `what-if` and `paving`, which use no search engine and which cli/demo.cpp runs directly.
  std::unique_ptr<Problem> (*make)(int size, const ModelSettings& settings);
  bool has_postings = true;  ///< Whether the choice of a propagator makes a difference.
  /// The time limit of `foothold demo` where none is given, for a demo that is too large to prove.
  std::optional<double> usual_seconds{};

  /// The size that the settings ask for. Throws InputError if it is too large.
  [[nodiscard]] int size(const ModelSettings& settings) const;
  /// So that no run bears the name of an algorithm that it does not use.
  void warn_if_ignored(Propagator propagator, const Warn& warn) const;
};

[[nodiscard]] std::span<const Demo> demo_table();
/// Null if no demo has this name.
[[nodiscard]] const Demo* demo_named(std::string_view name);

}  // namespace foothold::models

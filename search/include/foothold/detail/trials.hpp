#pragma once

#include <foothold/comparison.hpp>
#include <foothold/detail/engine_table.hpp>

namespace foothold::detail {

/// One way to post one instance. The first three fields are copied into its trials.
struct Subject {
  std::string instance;
  std::string variant;
  std::optional<double> tightness;
  /// Called in the child process.
  std::function<Task(const EngineRow& engine, std::uint64_t seed)> build;
};

/// Runs each engine on each subject with each seed. `on_trial`, if set, hears of each run as it ends.
Comparison run_trials(const std::vector<Subject>& subjects, const CompareOptions& options,
                      const std::function<void(const Trial&)>& on_trial = nullptr);

/// The same for a subject whose tasks have no `identity`.
Comparison run_on_model(const Subject& subject, CompareOptions options);

}  // namespace foothold::detail

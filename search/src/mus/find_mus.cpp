#include <foothold/engines.hpp>
#include <foothold/explain.hpp>

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>

#include "mus/deletion.hpp"
#include "mus/model_rotation.hpp"
#include "mus/parameters.hpp"
#include "mus/subset_solver.hpp"

namespace foothold {
namespace {

/// Stops the search of one subset at its budget of failures. The user's stop object sees the statistics of all
/// searches added up.
class SubsetStop final : public Gecode::Search::Stop {
 public:
  explicit SubsetStop(Gecode::Search::Stop* user) : user_(user) {}

  bool stop(const Gecode::Search::Statistics& current, const Gecode::Search::Options& options) override {
    return user_has_stopped(current, options) || (budget && static_cast<double>(current.fail) > *budget);
  }
  bool user_has_stopped(const Gecode::Search::Statistics& current, const Gecode::Search::Options& options) {
    return user_ != nullptr && user_->stop(Gecode::Search::Statistics(current) += finished, options);
  }

  std::optional<double> budget;
  Gecode::Search::Statistics finished;

 private:
  Gecode::Search::Stop* user_;
};

/// Posting cannot be undone, so each subset gets a new space and a new engine, unless the model has switches.
class NumberedMus {
 public:
  using Progress = std::function<void(const NumberedExplanation&)>;

  NumberedMus(const NumberedModel& model, const Options& options, const Progress& on_progress)
      : model_(model), on_progress_(on_progress), options_(options), stop_(options.stop), all_(model.constraints) {
    options_.stop = &stop_;
    options_.clone = true;
    options_.free_search = true;
    std::iota(all_.begin(), all_.end(), 0);
  }

  NumberedExplanation run() && {
    if (const std::optional<bool> feasible = is_feasible(all_); feasible != false) return {feasible, {}, false};
    detail::Deletion deletion(all_, [this](const std::vector<std::size_t>& core) {
      if (on_progress_) on_progress_({false, core, false});
    });
    const detail::MusParameters parameters{options_.parameters};
    const double budget =
        std::max(detail::Deletion::budget_ratio * static_cast<double>(stop_.finished.fail), parameters.min_budget);
    if (parameters.keeps_engine && model_.build_switched)
      delete_by_assumptions(deletion, static_cast<std::uint64_t>(budget));
    const auto test = [this](std::span<const std::size_t> subset, double failures) -> detail::Deletion::Verdict {
      stop_.budget = failures;
      return {is_feasible(subset), {subset.begin(), subset.end()}};
    };
    const bool is_minimal = deletion.finish(test, budget, [this] { return is_stopped(); });
    return {false, deletion.core(), is_minimal};
  }

 private:
  /// Tries each member once. A refutation names the members that it needs, and all the others go with the one that was
  /// left out (clause-set refinement). What the learner finds too hard is left to the deletion passes.
  void delete_by_assumptions(detail::Deletion& deletion, std::uint64_t conflicts) {
    const auto solver = detail::SubsetSolver::make(model_.build_switched(), options_);
    if (!solver) return;
    detail::ModelRotation rotation(solver->model(), solver->switches());
    std::vector<bool>& is_critical = deletion.is_critical();
    std::vector<bool> is_settled(model_.constraints);
    for (std::size_t left_out = model_.constraints; left_out-- > 0 && !is_stopped();) {
      if (is_critical[left_out] || !std::ranges::binary_search(deletion.core(), left_out)) continue;
      std::vector<std::size_t> assumed;
      for (const std::size_t member : deletion.core()) {
        if (is_critical[member] && !is_settled[member]) solver->settle(member, true);
        if (!is_critical[member] && member != left_out) assumed.push_back(member);
        is_settled[member] = is_critical[member];
      }
      detail::SubsetSolver::Verdict answer = solver->solve(assumed, conflicts);
      if (answer.feasible == false) {
        for (const std::size_t deleted : deletion.shrink_to(answer.core)) solver->settle(deleted, false);
      } else if (answer.feasible == true) {
        is_critical[left_out] = true;
        rotation.rotate(left_out, std::move(answer.values), deletion.core(), is_critical);
      }
    }
    stop_.finished += solver->statistics();
  }

  /// Empty if the search was stopped.
  std::optional<bool> is_feasible(std::span<const std::size_t> chosen) {
    assert(std::is_sorted(chosen.begin(), chosen.end()));
    const SearchTask task{.root = model_.build(chosen)};
    const auto engine = engine_table().front().make(task, options_);
    const std::unique_ptr<Gecode::Space> solution(engine->next());
    stop_.finished += engine->statistics();
    if (!solution && engine->stopped()) return std::nullopt;
    return solution != nullptr;
  }

  bool is_stopped() { return stop_.user_has_stopped({}, options_); }

  const NumberedModel& model_;
  const Progress& on_progress_;
  Options options_;
  SubsetStop stop_;
  std::vector<std::size_t> all_;
};

}  // namespace

NumberedExplanation explain(const NumberedModel& model, const Options& options,
                            const std::function<void(const NumberedExplanation&)>& on_progress) {
  return NumberedMus(model, options, on_progress).run();
}

}  // namespace foothold

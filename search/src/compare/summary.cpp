#include "compare/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <tuple>

namespace foothold {
namespace {

using detail::Trials;

std::string run_name(const Trial& trial) {
  return fmt::format("{}{}{} (seed {})", trial.engine, trial.variant.empty() ? "" : " on ", trial.variant, trial.seed);
}

bool beats(const Trial& a, const Trial& b) {
  if (!a.objective() || !b.objective()) return a.objective().has_value();
  return a.maximizes ? a.objective() > b.objective() : a.objective() < b.objective();
}

/// How `other` refutes a run that claims to have exhausted the search, if it does.
std::optional<std::string> refutation(const Trial& proof, const Trial& other) {
  if (proof.has_own_goal && proof.solutions > 0) return std::nullopt;
  if (proof.objective() && beats(other, proof))
    return fmt::format("{} says that {} is optimal, but {} reached {}", run_name(proof), *proof.objective(),
                       run_name(other), *other.objective());
  if (!proof.objective() && other.solutions > proof.solutions)
    return fmt::format("{} says that there are {} solutions, but {} found {}", run_name(proof), proof.solutions,
                       run_name(other), other.solutions);
  return std::nullopt;
}

std::string statuses(const Trials& runs) {
  const auto groups = detail::group_by(runs, [](const Trial& trial) { return trial.status(); });
  if (groups.size() == 1) return std::string(runs.front()->status());
  std::vector<std::string> parts;
  parts.reserve(groups.size());
  for (const Trials& group : groups) parts.push_back(fmt::format("{} {}", group.size(), group.front()->status()));
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string median_objective(Trials runs) {
  std::stable_sort(runs.begin(), runs.end(), [](const Trial* a, const Trial* b) { return beats(*a, *b); });
  const std::optional<double> objective = runs[(runs.size() - 1) / 2]->objective();
  return objective ? fmt::format("{}", *objective) : "";
}

void print_table(std::ostream& out, const detail::Summary& summary) {
  std::vector<std::size_t> widths(summary.rows.front().size());
  for (const auto& row : summary.rows)
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  for (const auto& row : summary.rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      out << (i < summary.first_number_column ? fmt::format("{:<{}}", row[i], widths[i])
                                              : fmt::format("{:>{}}", row[i], widths[i]))
          << (i + 1 < row.size() ? "  " : "\n");
    }
  }
}

}  // namespace

std::string_view Trial::status() const {
  if (!error.empty()) return refused ? "refused" : "crashed";
  if (solutions == 0) return exhausted ? "unsatisfiable" : "unknown";
  return exhausted && (objective() || has_own_goal) ? "optimal" : "satisfiable";
}

std::optional<double> Trial::objective() const {
  return improvements.empty() ? std::nullopt : std::optional(improvements.back().objective);
}

std::vector<std::string> Comparison::disagreements() const {
  const auto problem = [](const Trial& trial) { return std::pair(trial.instance, trial.tightness ? trial.seed : 0); };
  std::vector<std::string> found;
  for (const Trials& runs : detail::group_by(detail::trials_of(*this), problem)) {
    std::optional<std::string> conflict;
    for (const Trial* proof : runs)
      for (const Trial* other : runs)
        if (!conflict && proof->exhausted) conflict = refutation(*proof, *other);
    if (conflict) found.push_back(fmt::format("{}: {}", runs.front()->instance, *conflict));
  }
  return found;
}

std::ostream& operator<<(std::ostream& out, const Comparison& comparison) {
  print_table(out, detail::summary_of(comparison));
  for (const std::string& error : detail::errors_in(comparison)) out << error << '\n';
  for (const std::string& conflict : comparison.disagreements()) out << "!!! DISAGREEMENT on " << conflict << '\n';
  print_table(out << '\n', detail::ranking_table(comparison));
  return out << '\n' << comparison.verdict() << '\n';
}

namespace detail {

Trials trials_of(const Comparison& comparison) {
  Trials all;
  for (const Trial& trial : comparison.trials) all.push_back(&trial);
  return all;
}

Summary summary_of(const Comparison& comparison) {
  Summary summary{{{"instance", "propagator", "engine", "status", "objective", "solutions", "seconds", "nodes",
                    "failures", "nogoods", "propagations", "ticks", "checks", "revisions", "MiB"}},
                  4};
  const auto setup = [](const Trial& trial) { return std::tuple(trial.instance, trial.variant, trial.engine); };
  for (const Trials& runs : group_by(trials_of(comparison), setup)) {
    const auto count = [&](std::uint64_t Trial::*field) { return std::to_string(median(runs, field)); };
    // Blank where an engine or a propagator has no such count.
    const auto if_any = [&](std::uint64_t Trial::*field) { return median(runs, field) > 0 ? count(field) : ""; };
    summary.rows.push_back({runs.front()->instance, runs.front()->variant, runs.front()->engine, statuses(runs),
                            median_objective(runs), count(&Trial::solutions),
                            fmt::format("{:.3f}", median(runs, &Trial::seconds)), count(&Trial::nodes),
                            count(&Trial::failures), if_any(&Trial::nogoods), count(&Trial::propagations),
                            if_any(&Trial::ticks), if_any(&Trial::checks), if_any(&Trial::revisions),
                            fmt::format("{:.1f}", median(runs, &Trial::peak_bytes) / 0x1p20)});
  }
  for (std::size_t column = summary.rows.front().size(); column-- > 0 && summary.rows.size() > 1;) {
    const auto is_filled = [column](const auto& row) { return !row[column].empty(); };
    if (std::any_of(summary.rows.begin() + 1, summary.rows.end(), is_filled)) continue;
    for (auto& row : summary.rows) row.erase(row.begin() + column);
    if (column < summary.first_number_column) --summary.first_number_column;
  }
  return summary;
}

Summary ranking_table(const Comparison& comparison) {
  Summary table{{{"rank", "entrant", "score"}}, 2};
  for (const Standing& standing : comparison.ranking())
    table.rows.push_back({std::to_string(table.rows.size()), name_of(standing), fmt::format("{:.2f}", standing.score)});
  return table;
}

std::vector<std::string> errors_in(const Comparison& comparison) {
  std::vector<std::string> errors;
  for (const Trial& trial : comparison.trials) {
    if (trial.error.empty()) continue;
    const std::string line = trial.refused
                                 ? fmt::format("refused: {}: {}", trial.instance, trial.error)
                                 : fmt::format("crashed: {}: {}: {}", trial.instance, run_name(trial), trial.error);
    if (std::find(errors.begin(), errors.end(), line) == errors.end()) errors.push_back(line);
  }
  return errors;
}

}  // namespace detail
}  // namespace foothold

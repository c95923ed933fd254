#include <fmt/format.h>

#include <cmath>

#include "compare/plot.hpp"
#include "compare/summary.hpp"

namespace foothold {
namespace {

using detail::group_by;
using detail::html_text;
using detail::Plot;
using detail::PlotSeries;
using detail::Trials;

constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Foothold comparison</title>
<style>
:root { color-scheme: light dark; --paper: #fff; --ink: #1c2127; --soft: #59636e; --rule: #dde1e6; --alarm: #b3261e;
  --c0: #1f6fd0; --c1: #d9600a; --c2: #1a8a4a; --c3: #c42d5c; --c4: #7d4fd1; --c5: #0c8f9c; --c6: #94760a; --c7: #59636e; }
@media (prefers-color-scheme: dark) { :root { --paper: #14181d; --ink: #e6e9ed; --soft: #a0aab5; --rule: #323a44;
  --alarm: #ff8a80; --c0: #66a9ff; --c1: #ffa057; --c2: #56d488; --c3: #ff7aa2; --c4: #b998ff; --c5: #4fd3df;
  --c6: #e3cb55; --c7: #b4bdc7; } }
body { margin: 0 auto; padding: 1rem; max-width: 78rem; font: 15px/1.45 system-ui, sans-serif;
  background: var(--paper); color: var(--ink); }
p, figcaption { overflow-wrap: anywhere; }
h2 { margin-top: 2rem; font-size: 1.15rem; }
.verdict { padding: .7rem 1rem; border-left: 4px solid var(--c0); font-size: 1.15rem; }
.alarm { padding: .6rem .9rem; border: 2px solid var(--alarm); border-radius: 4px; color: var(--alarm); }
.plots { display: grid; gap: 1.5rem; grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr)); }
figure { margin: 0; max-width: 34rem; }
h1 { font-size: 1.5rem; }
figcaption { margin-bottom: .3rem; font-weight: 600; }
figure ul { display: flex; flex-wrap: wrap; gap: .1rem .9rem; margin: .2rem 0; padding: 0; list-style: none; font-size: .85rem; }
li svg { width: 24px; margin-right: .3rem; vertical-align: middle; }
text { fill: var(--soft); font-size: 12px; text-anchor: middle; }
text.y { text-anchor: end; }
.grid { stroke: var(--rule); }
.series { fill: none; stroke-width: 2; stroke-linecap: round; stroke-linejoin: round; }
.series:hover { stroke-width: 4; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; white-space: nowrap; }
th, td { padding: .25rem .7rem; border-bottom: 1px solid var(--rule); text-align: left; }
.number { text-align: right; }
</style></head><body>
<h1>Foothold comparison</h1>
)";

class Report {
 public:
  explicit Report(const Comparison& comparison) : comparison_(comparison), trials_(detail::trials_of(comparison)) {
    for (const Trials& runs : by_engine(trials_)) styles_.emplace(runs.front()->engine, styles_.size());
  }

  void write(std::ostream& out) const {
    out << page_head << R"(<p class="verdict">)" << html_text(comparison_.verdict()) << "</p>\n"
        << fmt::format(
               "<p>{} runs of at most {} s each. With an objective, a run is solved once it proves the optimum.</p>\n",
               trials_.size(), comparison_.time_limit);
    for (const std::string& conflict : comparison_.disagreements())
      out << R"(<p class="alarm"><strong>DISAGREEMENT</strong> on )" << html_text(conflict) << "</p>\n";
    write_table(out, "Ranking", detail::ranking_table(comparison_));
    write_section(out, "Phase transition", sweep_plots());
    write_section(out, "Solved over time", solved_plots());
    write_section(out, "Objective and bound over time, for the first seed", objective_plots());
    write_table(out, "Medians over the seeds", detail::summary_of(comparison_));
    for (const std::string& error : detail::errors_in(comparison_))
      out << R"(<p class="alarm">)" << html_text(error) << "</p>\n";
    out << "</body></html>\n";
  }

 private:
  static std::vector<Trials> by_engine(const Trials& trials) {
    return group_by(trials, [](const Trial& trial) { return trial.engine; });
  }
  static std::vector<Trials> by_variant(const Trials& trials) {
    return group_by(trials, [](const Trial& trial) { return trial.variant; });
  }
  static std::vector<Trials> by_tightness(const Trials& trials) {
    return group_by(trials, [](const Trial& trial) { return trial.tightness; });
  }
  static std::string titled(std::string_view title, const Trials& runs) {
    return fmt::format("{}{}{}", title, runs.front()->variant.empty() ? "" : ", ", runs.front()->variant);
  }
  PlotSeries& add_series(Plot& plot, const Trials& runs) const {
    plot.series.push_back({runs.front()->engine, styles_.at(runs.front()->engine), {}});
    return plot.series.back();
  }

  [[nodiscard]] std::vector<Plot> solved_plots() const {
    double first = comparison_.time_limit;
    for (const Trial* trial : trials_) first = std::min(first, trial->seconds);
    std::vector<Plot> plots;
    for (const Trials& variant : by_variant(trials_)) {
      if (std::ranges::none_of(variant, &Trial::finished)) continue;
      plots.push_back({titled("Runs solved", variant), {"seconds", true}, {"runs", false, true}, true, {}});
      for (Trials runs : by_engine(variant)) {
        std::sort(runs.begin(), runs.end(), [](const Trial* a, const Trial* b) { return a->seconds < b->seconds; });
        PlotSeries& series = add_series(plots.back(), runs);
        double solved = 0;
        series.points.push_back({first, 0});
        for (const Trial* trial : runs)
          if (trial->finished) series.points.push_back({std::min(trial->seconds, comparison_.time_limit), ++solved});
        series.points.push_back({comparison_.time_limit, solved});
        series.name += fmt::format(" {}/{}", solved, runs.size());
      }
    }
    return plots;
  }

  /// A value's course in the first of `runs`. With a `label` it is drawn dotted.
  void add_course(Plot& plot, const Trials& runs, std::string_view label,
                  const std::vector<Trial::Improvement>& steps) const {
    if (steps.empty()) return;
    PlotSeries& series = add_series(plot, runs);
    series.is_dotted = !label.empty();
    for (const Trial::Improvement& step : steps) {
      series.points.push_back({step.seconds, step.objective});
      plot.y.whole = plot.y.whole && step.objective == std::round(step.objective);
    }
    series.points.push_back({runs.front()->seconds, steps.back().objective});
    series.name += fmt::format("{} {}", label, steps.back().objective);
  }

  [[nodiscard]] std::vector<Plot> objective_plots() const {
    std::vector<Plot> plots;
    for (const Trials& model : group_by(trials_, [](const Trial& t) { return std::pair(t.instance, t.variant); })) {
      Plot plot{titled(model.front()->instance, model), {"seconds", true}, {"objective", false, true}, true, {}};
      for (const Trials& runs : by_engine(model)) {
        const Trial& trial = *runs.front();
        add_course(plot, runs, "", trial.improvements);
        if (!trial.improvements.empty()) add_course(plot, runs, " bound", trial.bounds);
      }
      if (!plot.series.empty()) plots.push_back(std::move(plot));
    }
    return plots;
  }

  [[nodiscard]] std::vector<Plot> sweep_plots() const {
    Trials swept;
    std::copy_if(trials_.begin(), trials_.end(), std::back_inserter(swept), [](auto* t) { return t->tightness; });
    if (swept.empty()) return {};
    std::vector<Plot> plots{answers_by_tightness(swept)};
    for (const Trials& variant : by_variant(swept)) {
      plots.push_back(median_by_tightness(variant, {"failures", false, true}, &Trial::failures));
      if (std::ranges::any_of(variant, [](const Trial* trial) { return trial->checks > 0; }))
        plots.push_back(median_by_tightness(variant, {"checks", true}, &Trial::checks));
      plots.push_back(median_by_tightness(variant, {"seconds", true}, &Trial::seconds));
    }
    return plots;
  }

  template <class Number>
  [[nodiscard]] Plot median_by_tightness(const Trials& variant, const detail::PlotAxis& axis,
                                         Number Trial::*field) const {
    Plot plot{titled("Median " + axis.label, variant), {"tightness"}, axis, false, {}};
    for (const Trials& runs : by_engine(variant)) {
      PlotSeries& series = add_series(plot, runs);
      for (const Trials& level : by_tightness(runs))
        series.points.push_back({*level.front()->tightness, static_cast<double>(detail::median(level, field))});
    }
    return plot;
  }

  static Plot answers_by_tightness(const Trials& swept) {
    Plot plot{"Problems with a solution",
              {"tightness"},
              {"per cent"},
              false,
              {{"satisfiable", 2, {}}, {"undecided", 15, {}}}};
    for (const Trials& level : by_tightness(swept)) {
      const std::vector<Trials> problems = group_by(level, [](const Trial& trial) { return trial.seed; });
      double satisfiable = 0;
      double undecided = 0;
      for (const Trials& runs : problems) {
        if (std::any_of(runs.begin(), runs.end(), [](const Trial* trial) { return trial->solutions > 0; }))
          ++satisfiable;
        else if (std::none_of(runs.begin(), runs.end(), [](const Trial* trial) { return trial->exhausted; }))
          ++undecided;
      }
      plot.series[0].points.push_back({*level.front()->tightness, 100 * satisfiable / problems.size()});
      plot.series[1].points.push_back({*level.front()->tightness, 100 * undecided / problems.size()});
    }
    return plot;
  }

  static void write_section(std::ostream& out, std::string_view heading, const std::vector<Plot>& plots) {
    if (plots.empty()) return;
    out << "<h2>" << heading << "</h2>\n<div class=\"plots\">\n";
    for (const Plot& plot : plots) out << detail::figure_of(plot);
    out << "</div>\n";
  }

  static void write_table(std::ostream& out, std::string_view heading, const detail::Summary& summary) {
    out << "<h2>" << heading << "</h2>\n<div class=\"scroll\"><table>\n";
    for (const auto& row : summary.rows) {
      out << "<tr>";
      for (std::size_t i = 0; i < row.size(); ++i)
        out << fmt::format("<{0}{1}>{2}</{0}>", &row == summary.rows.data() ? "th" : "td",
                           i < summary.first_number_column ? "" : R"( class="number")", html_text(row[i]));
      out << "</tr>\n";
    }
    out << "</table></div>\n";
  }

  const Comparison& comparison_;
  Trials trials_;
  std::map<std::string, std::size_t> styles_;  // by engine
};

}  // namespace

void Comparison::write_report(std::ostream& out) const { Report(*this).write(out); }

}  // namespace foothold

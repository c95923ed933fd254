#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>
#include <sstream>

#include "catalogue/catalogue.hpp"
#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/json.hpp"
#include "cli/manual.hpp"
#include "cli/solve.hpp"
#include "formats/input_error.hpp"

#define DEMO_WITHOUT_MAIN
#include "demos/clash.cpp"
#include "demos/paving.cpp"
#include "demos/what_if.cpp"

namespace foothold::cli {
namespace {

int list_demos(const Request& request) {
  std::vector<std::string> names;
  for (const models::Demo& row : models::demo_table()) names.push_back(json_string(row.name));
  const std::string json = json_object({{"demos", json_array(names)}});
  std::cout << (request.json ? json + '\n' : demo_list());
  return answered;
}

bool has_picture(const models::Demo& row) {
  return row.make != nullptr ? row.make(row.usual_size, {})->painter() != nullptr : row.name != "clash";
}

std::string demos_with_pictures() {
  std::vector<std::string_view> names;
  for (const models::Demo& row : models::demo_table()) {
    if (has_picture(row)) names.push_back(row.name);
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

int show_clash(const Request& request) {
  demos::Ward ward;
  const auto rules = demos::ward_rules();
  const Explanation explanation = foothold::explain(&ward, rules, request.search);
  std::vector<std::string> positions;
  std::vector<std::string> names;
  std::string text;
  for (std::size_t i = 0; i < rules.size(); ++i) {
    const bool clashes = std::count(explanation.core.begin(), explanation.core.end(), rules[i].name) > 0;
    text += fmt::format("{} {:2}. {}\n", clashes ? '*' : ' ', i + 1, rules[i].name);
    if (!clashes) continue;
    positions.push_back(std::to_string(i + 1));
    names.push_back(json_string(rules[i].name));
  }
  if (request.json) {
    std::cout << json_object({{"status", json_string(explanation.feasible == true ? "satisfiable" : "unsatisfiable")},
                              {"core", json_array(positions)},
                              {"names", json_array(names)},
                              {"minimal", fmt::to_string(explanation.minimal)}})
              << '\n';
  } else {
    std::cout << text
              << fmt::format("The {} rules with a star cannot hold together. Leave one out, and the others can.\n",
                             names.size());
  }
  return answered;
}

int show_paving(const Request& request, int size) {
  if (!request.svg.empty()) check_output(request.svg, "<svg");
  const Paving paving = demos::pave_region(size);
  if (!request.svg.empty()) write_output(request.svg, demos::to_svg(paving));
  if (request.json) {
    std::cout << json_object({{"status", json_string(paving.inner.empty() ? "unknown" : "satisfiable")},
                              {"inner", fmt::to_string(paving.inner.size())},
                              {"boundary", fmt::to_string(paving.boundary.size())},
                              {"inner_area", fmt::to_string(demos::area(paving.inner))},
                              {"boundary_area", fmt::to_string(demos::area(paving.boundary))}})
              << '\n';
  } else {
    std::cout << demos::describe(paving);
  }
  return answered;
}

int show_what_if(const Request& request) {
  if (!request.svg.empty()) check_output(request.svg, "<svg");
  std::ostringstream story;
  const demos::Front front = demos::tell_what_if(request.search, story);
  if (!request.svg.empty()) write_output(request.svg, demos::plot_front(front));
  std::vector<std::string> points;
  for (const auto [cost, spread] : front.points)
    points.push_back(json_object({{"cost", fmt::to_string(cost)}, {"spread", fmt::to_string(spread)}}));
  const std::string status = json_string(front.is_proved ? "optimal" : "satisfiable");
  const std::string json = json_object({{"status", status}, {"front", json_array(points)}}) + '\n';
  const std::string text = story.str();
  std::cout << (request.json ? json : text);
  return answered;
}

}  // namespace

int demo(const Request& request) {
  if (request.operands.empty()) return list_demos(request);
  const models::Demo* const row = models::demo_named(request.operands.front());
  if (row == nullptr)
    throw models::InputError(fmt::format("there is no demo '{}'\n{}", request.operands.front(), demo_list()));
  if (request.model.colors && row->name != "coloring") throw models::InputError("--colors applies only to a graph");
  if (request.model.soft) throw models::InputError("--soft applies only to files");
  const int size = row->size(request.model);
  if (!request.start.empty() && row->make == nullptr)
    print_warning(fmt::format("--start: passed over, since the {} demo takes no start values", row->name));
  if (!request.best.empty() && row->make == nullptr)
    throw models::InputError(fmt::format("--best: the {} demo has no solution to keep", row->name));
  if (!request.svg.empty() && !has_picture(*row))
    throw models::InputError(
        fmt::format("--svg: the {} demo has no picture; try {}", row->name, demos_with_pictures()));
  if (row->name == "clash") return show_clash(request);
  if (row->name == "what-if") return show_what_if(request);
  if (row->name == "paving") return show_paving(request, size);
  for (const models::Propagator propagator : request.propagators) row->warn_if_ignored(propagator, print_warning);
  Request limited = request;
  if (!request.time_limit) limited.time_limit = row->usual_seconds;
  return solve_problem(limited,
                       [&](const models::ModelSettings& settings, const Inputs&) { return row->make(size, settings); });
}

}  // namespace foothold::cli

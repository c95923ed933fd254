#include "cli/json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "formats/text.hpp"

namespace foothold::cli {

std::string json_string(std::string_view text) {
  if (text.find_first_not_of("0123456789") == std::string_view::npos) return fmt::format("\"{}\"", text);
  return nlohmann::json(models::valid_utf8(text)).dump();
}

std::string json_object(const models::Assignment& members) {
  std::string text = "{";
  for (const models::NamedValue& member : members)
    text.append(text.size() > 1 ? ", " : "").append(json_string(member.name)).append(": ").append(member.json);
  return text + '}';
}

std::string json_array(const std::vector<std::string>& elements) {
  return fmt::format("[{}]", fmt::join(elements, ", "));
}

std::string json_statements(const std::vector<models::Statement>& statements) {
  std::vector<std::string> objects;
  objects.reserve(statements.size());
  for (const models::Statement& statement : statements) {
    models::Assignment members{{"file", json_string(statement.file)},
                               {"line", std::to_string(statement.line)},
                               {"text", json_string(statement.text)}};
    if (!statement.name.empty()) members.push_back({"name", json_string(statement.name)});
    objects.push_back(json_object(members));
  }
  return json_array(objects);
}

namespace {

std::string json_parts(const RunReport& report) {
  std::vector<std::string> parts;
  parts.reserve(report.parts.size());
  for (const RunReport::Part& part : report.parts) {
    models::Assignment counters;
    for (const auto& [name, count] : part.counters) counters.push_back({name, std::to_string(count)});
    parts.push_back(json_object({{"name", json_string(part.name)},
                                 {"share", fmt::format("{:.6f}", part.share)},
                                 {"ticks", std::to_string(part.ticks)},
                                 {"seconds", fmt::format("{:.6f}", part.seconds)},
                                 {"solutions", std::to_string(part.solutions)},
                                 {"bounds", std::to_string(part.bounds)},
                                 {"counters", json_object(counters)}}));
  }
  return json_array(parts);
}

}  // namespace

std::string json_answer(const models::Outcome& outcome, std::string_view engine, bool enumerates) {
  models::Assignment answer{{"status", json_string(name_of(outcome.status()))}};
  if (outcome.last != nullptr) answer.push_back({"solution", json_object(outcome.problem->values(*outcome.last))});
  if (const auto objective = outcome.objective()) answer.push_back({"objective", fmt::to_string(*objective)});
  if (outcome.bound) answer.push_back({"bound", fmt::to_string(*outcome.bound)});
  if (outcome.best_attempt) {
    answer.push_back({"best", json_object(outcome.best_attempt->values)});
    answer.push_back({"violated", std::to_string(outcome.best_attempt->violated)});
  }
  if (const auto broken = outcome.broken(); !broken.empty()) answer.push_back({"broken", json_statements(broken)});
  answer.push_back({"solutions", std::to_string(outcome.solutions)});
  if (enumerates) answer.push_back({"complete", fmt::to_string(outcome.exhausted)});
  const Gecode::Search::Statistics& counts = outcome.statistics;
  models::Assignment statistics{{"seconds", fmt::format("{:.6f}", outcome.seconds)},
                                {"load_seconds", fmt::format("{:.6f}", outcome.load_seconds)},
                                {"engine", json_string(engine)},
                                {"nodes", std::to_string(counts.node)},
                                {"failures", std::to_string(counts.fail)},
                                {"propagations", std::to_string(counts.propagate)},
                                {"restarts", std::to_string(counts.restart)},
                                {"nogoods", std::to_string(counts.nogood)},
                                {"ticks", std::to_string(outcome.report.ticks)},
                                {"parts", json_parts(outcome.report)}};
  if (outcome.counter != nullptr) {
    statistics.push_back({"checks", std::to_string(outcome.counter->checks())});
    statistics.push_back({"revisions", std::to_string(outcome.counter->revisions())});
  }
  answer.push_back({"statistics", json_object(statistics)});
  return json_object(answer);
}

}  // namespace foothold::cli

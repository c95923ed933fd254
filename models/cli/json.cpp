#include "cli/json.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "formats/input_error.hpp"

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
    objects.push_back(json_object({{"file", json_string(statement.file)},
                                   {"line", std::to_string(statement.line)},
                                   {"text", json_string(statement.text)}}));
  }
  return json_array(objects);
}

std::unordered_map<std::string, int> read_start(const models::Text& text) {
  nlohmann::json answer;
  try {
    answer = nlohmann::json::parse(text.content);
  } catch (const nlohmann::json::parse_error& error) {
    const std::string_view read = std::string_view(text.content).substr(0, error.byte - 1);
    throw models::InputError(text.path, std::count(read.begin(), read.end(), '\n') + 1, "expected valid JSON");
  } catch (const nlohmann::json::exception& error) {
    throw models::InputError(text.path, error.what());
  }
  const auto has = [&](const char* key) { return answer.contains(key) && answer[key].is_object(); };
  const nlohmann::json& values = has("solution") ? answer["solution"] : has("best") ? answer["best"] : answer;
  if (!values.is_object() || (values.contains("status") && values["status"].is_string()))
    throw models::InputError(text.path, "expected an answer with a 'solution' or a 'best', or an object of values");

  std::unordered_map<std::string, int> start;
  const auto take = [&](const std::string& name, const nlohmann::json& value) {
    if (value.is_boolean())
      start[name] = value.get<bool>() ? 1 : 0;
    else if (value.is_number_integer() && std::abs(value.get<double>()) <= Gecode::Int::Limits::max)
      start[name] = value.get<int>();
    else if (value.is_string() || value.is_number_integer())  // floats, sets and nulls give an engine no hint
      throw models::InputError(text.path,
                               fmt::format("expected a whole number for '{}', found {}", name, value.dump()));
  };
  for (const auto& member : values.items()) {
    if (!member.value().is_array()) take(member.key(), member.value());
    for (std::size_t i = 0; member.value().is_array() && i < member.value().size(); ++i)
      take(fmt::format("{}[{}]", member.key(), i + 1), member.value()[i]);
  }
  return start;
}

}  // namespace foothold::cli

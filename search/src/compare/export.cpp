// Every run of a comparison, for other programs: as CSV (RFC 4180) and as JSON.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>

#include "compare/summary.hpp"

namespace foothold {
namespace {

/// One column of one run.
struct Field {
  std::string_view name;
  std::optional<std::string> value;  ///< Empty if the run has none.
  bool is_text = false;
};

std::vector<Field> fields_of(const Trial& trial, bool counts_checks) {
  const auto text = [](std::string_view name, std::string_view value) {
    return Field{name, value.empty() ? std::nullopt : std::optional<std::string>(value), true};
  };
  const auto count = [](std::string_view name, std::uint64_t value) { return Field{name, std::to_string(value)}; };
  const auto number = [](std::string_view name, std::optional<double> value) {
    return Field{name, value && std::isfinite(*value) ? std::optional(fmt::to_string(*value)) : std::nullopt};
  };
  std::vector<Field> fields{
      {"instance", trial.instance, true},
      number("tightness", trial.tightness),
      text("propagator", trial.variant),
      text("engine", trial.engine),
      count("seed", trial.seed),
      text("status", trial.status()),
      count("solutions", trial.solutions),
      {"seconds", fmt::format("{:.6f}", trial.seconds)},
      count("nodes", trial.nodes),
      count("failures", trial.failures),
      count("propagations", trial.propagations),
      count("nogoods", trial.nogoods),
      count("ticks", trial.ticks),
      count("peak_bytes", trial.peak_bytes),
      number("objective", trial.objective()),
      number("bound", trial.bounds.empty() ? std::nullopt : std::optional(trial.bounds.back().objective))};
  if (counts_checks) fields.insert(fields.end(), {count("checks", trial.checks), count("revisions", trial.revisions)});
  fields.push_back(text("error", trial.error));
  return fields;
}

/// A spreadsheet runs a cell that begins like a formula, even within quotes, unless an apostrophe comes first.
std::string csv_text(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  const bool is_like_formula =
      first != std::string_view::npos &&
      (std::string_view("=+-@").find(text[first]) != std::string_view::npos || text[0] == '\t' || text[0] == '\r');
  std::string cell = is_like_formula ? "'" : "";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  // Some spreadsheets also split at semicolons and tabs.
  return cell.find_first_of(",;\t\"\r\n") == std::string::npos ? cell : '"' + cell + '"';
}

/// Of the UTF-8 character that `text` begins with, or 0 if it begins with none (RFC 3629, section 4).
std::size_t character_length(std::string_view text) {
  struct Form {
    int last_lead;
    std::size_t length;
    int least_second = 0x80, most_second = 0xbf;
  };
  constexpr std::array<Form, 11> forms{{{0x7f, 1},
                                        {0xc1, 0},
                                        {0xdf, 2},
                                        {0xe0, 3, 0xa0},
                                        {0xec, 3},
                                        {0xed, 3, 0x80, 0x9f},
                                        {0xef, 3},
                                        {0xf0, 4, 0x90},
                                        {0xf3, 4},
                                        {0xf4, 4, 0x80, 0x8f},
                                        {0xff, 0}}};
  const auto byte = [text](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0; };
  const Form& form = *std::ranges::lower_bound(forms, byte(0), {}, &Form::last_lead);
  if (form.length > 1 && (byte(1) < form.least_second || byte(1) > form.most_second)) return 0;
  for (std::size_t i = 2; i < form.length; ++i) {
    if (byte(i) >> 6 != 2) return 0;
  }
  return form.length;
}

/// A byte that is no part of a UTF-8 character is taken as Latin-1.
std::string json_text(std::string_view text) {
  std::string quoted = "\"";
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    const auto first = static_cast<unsigned char>(text.front());
    if (first == '"' || first == '\\') quoted += '\\';
    quoted += length == 0 || first < ' ' ? fmt::format("\\u{:04x}", first) : std::string(text.substr(0, length));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return quoted + '"';
}

std::string json_of(const std::vector<Field>& fields) {
  std::vector<std::string> members;
  for (const Field& field : fields) {
    if (field.value)
      members.push_back(fmt::format(R"("{}": {})", field.name, field.is_text ? json_text(*field.value) : *field.value));
  }
  return fmt::format("{{{}}}", fmt::join(members, ", "));
}

}  // namespace

void Comparison::write_csv(std::ostream& out) const {
  std::vector<std::string> cells;
  for (const Field& field : fields_of({}, counts_checks)) cells.emplace_back(field.name);
  out << fmt::format("{}\n", fmt::join(cells, ","));
  for (const Trial& trial : trials) {
    cells.clear();
    for (const Field& field : fields_of(trial, counts_checks))
      cells.push_back(field.is_text ? csv_text(field.value.value_or("")) : field.value.value_or(""));
    out << fmt::format("{}\n", fmt::join(cells, ","));
  }
}

void Comparison::write_json(std::ostream& out) const {
  std::vector<std::string> runs;
  std::vector<std::string> conflicts;
  std::vector<std::string> standings;
  runs.reserve(trials.size());
  for (const Trial& trial : trials) runs.push_back(json_of(fields_of(trial, counts_checks)));
  for (const std::string& conflict : disagreements()) conflicts.push_back(json_text(conflict));
  for (const Standing& standing : ranking()) {
    standings.push_back(json_of({{"engine", standing.engine, true},
                                 {"propagator", standing.variant, true},
                                 {"score", fmt::format("{:.4f}", standing.score)}}));
  }
  out << fmt::format(R"({{"runs": [{}], "disagreements": [{}], "ranking": [{}], "verdict": {}}})",
                     fmt::join(runs, ", "), fmt::join(conflicts, ", "), fmt::join(standings, ", "),
                     json_text(verdict()))
      << '\n';
}

}  // namespace foothold

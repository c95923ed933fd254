#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/text.hpp"
#include "run/problem.hpp"

namespace foothold::cli {

// Answers are put together from JSON text, in the order given: a solution may have millions of members.
[[nodiscard]] std::string json_string(std::string_view text);
[[nodiscard]] std::string json_object(const models::Assignment& members);
[[nodiscard]] std::string json_array(const std::vector<std::string>& elements);
/// An array with the `file`, `line` and `text` of each.
[[nodiscard]] std::string json_statements(const std::vector<models::Statement>& statements);

/// The values in a saved answer's `solution` or `best`, or in a bare object. Element i of an array, counted from 1,
/// is named `name[i]`. Throws InputError.
[[nodiscard]] std::unordered_map<std::string, int> read_start(const models::Text& text);

}  // namespace foothold::cli

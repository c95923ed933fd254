#include <algorithm>
#include <charconv>
#include <filesystem>
#include <utility>

#include "formats/input_error.hpp"
#include "formats/limits.hpp"
#include "formats/readers.hpp"

namespace foothold::models {
namespace {

struct CspSizes {
  int variables = 0;
  int values = 0;
  std::optional<std::size_t> constraints;
};

/// From a first line "# variables N values D [constraints M] ...".
std::optional<CspSizes> sizes_in_header(const Text& text) {
  Scanner in(text, "");
  if (!in.next_line() || !(in.accept("#") || in.accept("c") || in.accept("%"))) return std::nullopt;
  if (!in.accept("variables") || in.peek().find_first_of("-0123456789") != 0) return std::nullopt;
  CspSizes sizes;
  sizes.variables = in.integer("a number of variables", 0, limits::variables);
  in.expect("values");
  sizes.values = in.integer("a number of values", 1, limits::values);
  if (in.accept("constraints")) sizes.constraints = in.integer("a number of constraints", 0, limits::constraints);
  return sizes;
}

/// From a name "frbN-D-i.csp". Zeros for any other name.
CspSizes sizes_in_name(const std::string& path) {
  const std::string name = lower_case(std::filesystem::path(path).filename().string());
  if (!name.starts_with("frb")) return {};
  CspSizes sizes;
  const char* const end = name.data() + name.size();
  const char* const dash = std::from_chars(name.data() + 3, end, sizes.variables).ptr;
  if (*dash != '-' || *std::from_chars(dash + 1, end, sizes.values).ptr != '-') return {};
  return sizes.variables <= limits::variables && sizes.values <= limits::values ? sizes : CspSizes{};
}

Forbidden read_forbidden_pairs(Scanner& in, long long last_value) {
  Forbidden table;
  while (!in.at_line_end()) {
    in.expect("(");
    const int a = in.integer("a value", 0, last_value);
    in.accept(",");
    const int b = in.integer("a value", 0, last_value);
    in.expect(")");
    table.pairs.push_back({a, b});
  }
  std::sort(table.pairs.begin(), table.pairs.end());
  table.pairs.erase(std::unique(table.pairs.begin(), table.pairs.end()), table.pairs.end());
  return table;
}

}  // namespace

Network read_csp(Text text) {
  Network csp;
  csp.format = Format::csp;
  const Text& file = csp.hold(std::move(text));
  const std::optional<CspSizes> header = sizes_in_header(file);
  CspSizes sizes = header ? *header : sizes_in_name(file.path);
  const long long last_variable = (header ? sizes.variables : limits::variables) - 1;
  const long long last_value = (header ? sizes.values : limits::values) - 1;

  Scanner in(file, "cC#%");
  while (in.next_line()) {
    const Origin origin = in.here();
    if (csp.constraints.size() == sizes.constraints)
      in.fail(fmt::format("there are more constraints than the {} in the header", *sizes.constraints));
    const int x = in.integer("a variable", 0, last_variable);
    const int y = in.integer("a variable", 0, last_variable);
    in.expect(":");
    Forbidden table = read_forbidden_pairs(in, last_value);
    sizes.variables = std::max({sizes.variables, x + 1, y + 1});
    for (const auto& pair : table.pairs) sizes.values = std::max({sizes.values, pair[0] + 1, pair[1] + 1});
    csp.constraints.push_back({{x, y}, std::move(table), 1, csp.constraints.size() + 1, origin});
  }
  if (!header && csp.constraints.empty()) in.fail_expecting("a constraint 'VARIABLE VARIABLE: (VALUE VALUE) ...'");
  if (csp.constraints.size() < sizes.constraints.value_or(0))
    in.fail(fmt::format("the file ends after {} of the {} constraints in its header", csp.constraints.size(),
                        *sizes.constraints));

  const Gecode::IntSet values(0, std::max(sizes.values, 1) - 1);
  csp.variables.reserve(sizes.variables);
  for (int number = 0; number < sizes.variables; ++number) csp.variables.push_back({number, values});
  return csp;
}

}  // namespace foothold::models

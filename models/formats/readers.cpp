#include "formats/readers.hpp"

#include <filesystem>
#include <utility>

#include "formats/input_error.hpp"

namespace foothold::models {
namespace {

std::optional<Format> format_by_content(const Text& text) {
  Scanner lines(text, "");
  while (lines.next_line()) {
    Scanner line = lines;
    const std::size_t words = line.words_left_on_line();
    const std::string first = lower_case(line.take());
    if (first == "#" && line.accept("variables")) return Format::csp;
    if (first == "c" || first.starts_with('%') || first.starts_with('#')) continue;
    if (first == "p") return line.accept("cnf") ? Format::cnf : Format::coloring;
    for (const std::string_view keyword : {"var", "array", "predicate", "constraint", "solve", "set"})
      if (first == keyword) return Format::flatzinc;
    if (line.accept(":")) return Format::flatzinc;
    line.take();
    if (line.accept(":")) return Format::csp;
    if (words == 5 && lines.here().text.back() >= '0' && lines.here().text.back() <= '9') return Format::wcsp;
    if (!first.starts_with('c')) break;
  }
  return std::nullopt;
}

}  // namespace

Format format_of(const Text& text) {
  const std::string extension = lower_case(std::filesystem::path(text.path).extension().string());
  if (extension == ".col") return Format::coloring;
  if (extension == ".cnf") return Format::cnf;
  if (extension == ".csp") return Format::csp;
  if (extension == ".wcsp") return Format::wcsp;
  if (extension == ".fzn") return Format::flatzinc;
  if (extension == ".mzn")
    throw InputError(text.path, "this is a MiniZinc model; run 'minizinc --solver foothold' on it");
  const std::string name = lower_case(std::filesystem::path(text.path).filename().string());
  if (name == "var.txt" || name == "dom.txt" || name == "ctr.txt" || name == "cst.txt")
    throw InputError(text.path, "this is one file of a frequency assignment problem; name the folder that holds it");
  if (const auto format = format_by_content(text)) return *format;
  throw InputError(text.path, 1, "expected a .col, .cnf, .csp, .wcsp or .fzn file, or a frequency assignment folder");
}

Network read_network(Text text, Format format) {
  switch (format) {
    case Format::coloring:
      return read_coloring(std::move(text));
    case Format::cnf:
      return read_cnf(std::move(text));
    case Format::csp:
      return read_csp(std::move(text));
    case Format::wcsp:
      return read_wcsp(std::move(text));
    default:
      throw InputError(text.path, "expected a .col, .cnf, .csp or .wcsp file, or a frequency assignment folder");
  }
}

}  // namespace foothold::models

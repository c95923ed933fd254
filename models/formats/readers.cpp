#include "formats/readers.hpp"

#include <filesystem>
#include <utility>

#include "formats/compressed.hpp"
#include "formats/csp_header.hpp"
#include "formats/input_error.hpp"

namespace foothold::models {
namespace {

bool is_whole_number(std::string_view word) {
  return !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Formats of the same field, which would otherwise get a puzzling message from one of our readers.
void refuse_foreign_format(const Text& text, const std::filesystem::path& name, bool is_named_as_ours) {
  Scanner in(text, "cC#%");
  const auto refuse = [&](std::string_view format, std::string_view advice) {
    throw InputError(text.path, fmt::format("{} is not read; {}", format, advice));
  };
  const std::filesystem::path extension = name.extension();
  const std::string first = !is_named_as_ours && in.next_line() ? lower_case(in.take()) : "";
  if (extension == ".wcnf" || (first == "p" && in.accept("wcnf")))
    refuse("weighted MaxSAT (.wcnf)", "give soft constraints as a .wcsp file");
  if (extension == ".cfn") refuse("toulbar2's cost function network format (.cfn)", "give it as a .wcsp file");
  if (extension == ".uai" || ((first == "markov" || first == "bayes") && in.peek().empty()))
    refuse("the UAI format of graphical models (.uai)", "give it as a .wcsp file");
}

/// Recognises a format by its first line of data, at which `in` stands.
std::optional<Format> format_by_first_record(Scanner in) {
  const std::string first = lower_case(in.take());
  if (first == "d" || first == "v" || first == "x" || first == "n") {  // a graph's optional lines may come first
    for (Scanner ahead = in; ahead.next_line();)
      if (ahead.accept("p")) return Format::coloring;
  }
  const bool number_follows = is_whole_number(in.peek());
  if (first == "p" && !number_follows) return in.accept("cnf") ? Format::cnf : Format::coloring;
  for (const std::string_view keyword : {"var", "array", "predicate", "constraint", "solve", "set"})
    if (first == keyword && !number_follows) return Format::flatzinc;
  if (in.accept(":")) return Format::flatzinc;
  in.take();
  return in.accept(":") ? std::optional(Format::csp) : std::nullopt;
}

/// Whether the text starts with a name and four numbers, on one line or several.
bool starts_like_wcsp(const Text& text) {
  constexpr int header_numbers = 4;
  Scanner in(text, "#");
  if (!in.next_line()) return false;
  const bool is_one_line = in.words_left_on_line() == 1 + header_numbers;
  const std::string_view name = in.raw_line().substr(0, in.raw_line().find_first_of(" \t"));
  in.continue_from(name.size());
  for (int number = 0; number < header_numbers; ++number)
    if (!in.next_word() || !is_whole_number(in.take())) return false;
  // A table of bare numbers could be anything, such as clauses without their header.
  return is_one_line || !is_whole_number(name);
}

std::optional<Format> format_by_content(const Text& text) {
  Scanner in(text, "cC#%");
  const bool has_record = in.next_line();
  if (const auto format = has_record ? format_by_first_record(in) : std::nullopt) return format;
  if (starts_like_wcsp(text)) return Format::wcsp;
  if (read_csp_header(text).variables) return Format::csp;
  return std::nullopt;
}

}  // namespace

Format format_of(const Text& text) {
  const std::filesystem::path name = plain_name(text.path);
  const std::string extension = name.extension().string();
  refuse_foreign_format(text, name, extension == ".wcsp" || extension == ".mzn" || extension == ".fzn");
  if (extension == ".col") return Format::coloring;
  if (extension == ".cnf") return Format::cnf;
  if (extension == ".csp") return Format::csp;
  if (extension == ".wcsp") return Format::wcsp;
  if (extension == ".fzn" || name.string().ends_with(".fzn.json")) return Format::flatzinc;
  if (extension == ".mzn") return Format::minizinc;
  if (opens_json_object(text.content) && text.content.find("\"constraints\"") != std::string::npos)
    return Format::flatzinc;
  if (extension == ".dzn" || (extension == ".json" && text.content.find('{') != std::string::npos))
    throw InputError(text.path, "this is the data of a MiniZinc model; name the .mzn file as well");
  if (name == "var.txt" || name == "dom.txt" || name == "ctr.txt" || name == "cst.txt")
    throw InputError(text.path, "this is one file of a frequency assignment problem; name the folder that holds it");
  if (const auto format = format_by_content(text)) return *format;
  throw InputError(text.path, 1,
                   "expected a .col, .cnf, .csp, .wcsp, .fzn or .mzn file, or a frequency assignment folder");
}

CspInstance read_instance(Text text, Format format) {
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

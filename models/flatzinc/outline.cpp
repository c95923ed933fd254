#include "flatzinc/outline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <iterator>

#include "formats/input_error.hpp"
#include "formats/limits.hpp"

namespace foothold::models::flatzinc {
namespace {

bool is_word_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

/// Cuts text into words, strings, `::` and single characters.
class Tokens {
 public:
  explicit Tokens(std::string_view text) : text_(text) {}

  /// Empty at the end of the text.
  std::string_view next() {
    skip_blanks_and_comments();
    const std::size_t start = position_;
    if (position_ == text_.size()) return text_.substr(start);
    const char first = text_[position_++];
    if (is_word_character(first)) {
      while (position_ < text_.size() && is_word_character(text_[position_])) ++position_;
    } else if (first == '"') {
      skip_string();
    } else if (first == ':' && text_.substr(position_).starts_with(':')) {
      ++position_;
    }
    return text_.substr(start, position_ - start);
  }

  [[nodiscard]] int line() const { return line_; }

 private:
  void skip_blanks_and_comments() {
    while (position_ < text_.size()) {
      const char c = text_[position_];
      if (c == '%') {
        position_ = std::min(text_.find('\n', position_), text_.size());
        continue;
      }
      if (c != '\n' && c != ' ' && c != '\t') return;
      line_ += c == '\n' ? 1 : 0;
      ++position_;
    }
  }

  void skip_string() {
    bool escaped = false;
    while (position_ < text_.size() && text_[position_] != '\n') {
      const char c = text_[position_++];
      if (c == '"' && !escaped) return;
      escaped = c == '\\' && !escaped;
    }
  }

  std::string_view text_;
  std::size_t position_ = 0;
  int line_ = 1;
};

std::string_view spanning(std::string_view first, std::string_view last) { return {first.begin(), last.end()}; }

class Outliner {
 public:
  explicit Outliner(const Text& text) : text_(text), tokens_(text.content), copied_(text.content.data()) {
    outline_.marked.reserve(text.content.size() + text.content.size() / 4);
  }

  Outline run() && {
    while (read_item()) {
      if (outline_.solve_line != 0) refuse("expected nothing after the solve item");
      if (item_[0] == "constraint") {
        mark_constraint();
      } else if (item_[0] == "solve") {
        mark_solve_item();
      } else if (item_[0] == "predicate") {
        drop_predicate();
      } else {
        note_declaration();
      }
      empty_strings();
    }
    if (outline_.solve_line == 0) refuse("expected a solve item, found the end of the file");
    copy_up_to(text_.content.data() + text_.content.size());
    return std::move(outline_);
  }

 private:
  /// Reads the tokens up to and including the next semicolon. False at the end of the text.
  bool read_item() {
    item_.assign(1, tokens_.next());
    if (item_[0].empty()) return false;
    line_ = tokens_.line();
    while (item_.back() != ";") {
      item_.push_back(tokens_.next());
      if (item_.back().empty()) refuse("expected ';' to end this item, found the end of the file");
    }
    return true;
  }

  void mark_constraint() {
    if (item_.size() < 4 || !is_word_character(item_[1][0]) || item_[2] != "(")
      refuse("expected a name and its arguments after 'constraint'");
    replace(item_[1], item_marker);
    replace(item_[2], "(");
    const fmt::format_int position(outline_.constraints.size());
    outline_.marked.append(position.data(), position.size()) += ',';
    outline_.constraints.push_back({item_[1], spanning(item_.front(), item_.back()), line_});
  }

  void mark_solve_item() {
    outline_.solve_line = line_;
    copy_up_to(item_[0].data());
    std::size_t position = outline_.constraints.size();
    const auto hand_over = [&](std::string_view expression) {
      fmt::format_to(std::back_inserter(outline_.marked), "constraint {}({},{});", item_marker, position++, expression);
    };
    for (const Outline::Output& output : outline_.outputs) hand_over(output.name);

    const auto goal = std::find_if(item_.begin(), item_.end(),
                                   [](std::string_view token) { return token == "minimize" || token == "maximize"; });
    if (goal == item_.end()) return;
    if (goal[1] == ";") refuse(fmt::format("expected an objective after '{}'", *goal));
    outline_.objective = spanning(goal[1], item_.end()[-2]);
    hand_over(*outline_.objective);
  }

  // Declarations of predicates mean nothing to a solver, and the parser rejects some valid ones.
  void drop_predicate() {
    const std::string_view whole = spanning(item_.front(), item_.back());
    replace(whole, std::string(std::count(whole.begin(), whole.end(), '\n'), '\n'));
    item_.clear();
  }

  void note_declaration() {
    const auto colon = std::find(item_.begin(), item_.end(), ":");
    if (item_[0] == "array") check_array_length(colon);
    if (std::find(item_.begin(), colon, "var") == colon || colon == item_.end()) return;
    const std::string_view name = colon[1];
    const auto initializer = std::find(colon, item_.end(), "=");
    if (std::find(colon, initializer, "output_var") != initializer) {
      outline_.outputs.push_back({name, {}});
    } else if (const auto call = std::find(colon, initializer, "output_array"); call != initializer) {
      const auto close = std::find(call, initializer, "]");
      if (close == initializer || close - call < 4) refuse("expected index sets in output_array");
      outline_.outputs.push_back({name, spanning(call[3], close[-1])});
    }
  }

  void check_array_length(std::vector<std::string_view>::iterator end_of_type) const {
    const auto close = std::find(item_.begin(), decltype(item_)::const_iterator(end_of_type), "]");
    const std::string_view digits = close[-1];
    long long length = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), length);
    if (length > limits::tuples || (length > 0 && close[-2] == "-"))
      refuse(fmt::format("expected an array length in 0..{}", limits::tuples));
  }

  // No annotation that we read takes a string, and the parser does not know escaped quotes.
  void empty_strings() {
    for (const std::string_view token : item_)
      if (token.size() > 2 && token.front() == '"' && token.back() == '"') replace(token, "\"\"");
  }

  void copy_up_to(const char* end) {
    outline_.marked.append(copied_, end);
    copied_ = end;
  }

  void replace(std::string_view old_text, std::string_view new_text) {
    copy_up_to(old_text.data());
    outline_.marked += new_text;
    copied_ += old_text.size();
  }

  [[noreturn]] void refuse(const std::string& cause) const { throw InputError(text_.path, line_, cause); }

  const Text& text_;
  Tokens tokens_;
  const char* copied_;  ///< the text before this has reached `marked`
  std::vector<std::string_view> item_;
  int line_ = 1;
  Outline outline_;
};

}  // namespace

Outline outline(const Text& text) { return Outliner(text).run(); }

}  // namespace foothold::models::flatzinc

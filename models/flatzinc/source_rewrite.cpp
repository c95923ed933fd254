#include "flatzinc/source_rewrite.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <gecode/int.hh>
#include <iterator>
#include <unordered_map>

#include "flatzinc/tokens.hpp"
#include "formats/input_error.hpp"
#include "formats/limits.hpp"

namespace foothold::models::flatzinc {
namespace {

std::string_view spanning(std::string_view first, std::string_view last) { return {first.begin(), last.end()}; }

using Token = std::vector<std::string_view>::const_iterator;

bool fits_gecode(long long value) { return Gecode::Int::Limits::valid(value); }

/// The end of the number, truth value or set that starts at `first` in an annotation; `first` if none does.
Token end_of_literal(Token first, Token last) {
  static constexpr std::string_view parts[] = {"..", "union", "-", "infinity", "true", "false", "<", ">"};
  bool in_braces = false;
  return std::find_if_not(first, last, [&](std::string_view token) {
    const bool belongs = in_braces || token == "{" || is_number(token) ||
                         std::find(std::begin(parts), std::end(parts), token) != std::end(parts);
    in_braces = token == "{" || (in_braces && token != "}");
    return belongs;
  });
}

/// Of the literals that have several tokens, Gecode's parser knows only ranges and sets of its own integers.
bool is_integer_set(Token first, Token last) {
  return std::all_of(first, last, [](std::string_view token) {
    const auto value = integer_value(token);
    return value ? fits_gecode(*value) : token == ".." || token == "{" || token == "," || token == "}";
  });
}

class Rewriter {
 public:
  explicit Rewriter(const Text& text) : text_(text), tokens_(text.content), copied_(text.content.data()) {
    rewrite_.marked.reserve(text.content.size() + text.content.size() / 4);
  }

  SourceRewrite run() && {
    while (read_item()) {
      if (rewrite_.solve_line != 0) refuse("expected nothing after the solve item");
      if (item_[0] == "constraint") {
        mark_constraint();
      } else if (item_[0] == "solve") {
        mark_solve_item();
      } else if (item_[0] == "predicate") {
        drop_predicate();
      } else {
        note_declaration();
      }
    }
    if (rewrite_.solve_line == 0) refuse("expected a solve item, found the end of the file");
    copy_up_to(text_.content.data() + text_.content.size());
    return std::move(rewrite_);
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
    if (item_.size() < 4 || !is_word(item_[1]) || item_[2] != "(")
      refuse("expected a name and its arguments after 'constraint'");
    replace(item_[1], item_marker);
    replace(item_[2], "(");
    const fmt::format_int position(rewrite_.constraints.size());
    rewrite_.marked.append(position.data(), position.size()) += ',';
    if (item_[1] == "fzn_assume") note_assumptions();
    rewrite_.constraints.push_back({item_[1], spanning(item_.front(), item_.back()), line_});
    respell(item_.begin() + 3, item_.end() - 1);
  }

  /// The parser does not keep the names of an array's elements.
  void note_assumptions() {
    const auto declared = boolean_arrays_.find(item_[3]);
    Tokens elements(declared != boolean_arrays_.end() ? declared->second : spanning(item_[3], item_.back()));
    std::string_view separator = elements.next();
    for (std::size_t element = 0; separator == (element == 0 ? "[" : ","); ++element) {
      std::string_view name = elements.next();
      if (!is_word(name)) break;
      if (separator = elements.next(); separator == "[") {  // an element of another array
        elements.next();
        name = spanning(name, elements.next());
        separator = elements.next();
      }
      rewrite_.assumptions.push_back({rewrite_.constraints.size(), element, name});
    }
  }

  void mark_solve_item() {
    rewrite_.solve_line = line_;
    copy_up_to(item_[0].data());
    std::size_t position = rewrite_.constraints.size();
    const auto hand_over = [&](std::string_view expression) {
      fmt::format_to(std::back_inserter(rewrite_.marked), "constraint {}({},{});", item_marker, position++, expression);
    };
    for (const SourceRewrite::Output& output : rewrite_.outputs) hand_over(spelled(output.name));

    const auto goal = std::find_if(item_.begin(), item_.end() - 1, [](std::string_view token) {
      return token == "satisfy" || token == "minimize" || token == "maximize";
    });
    if (*goal == "minimize" || *goal == "maximize") {
      if (goal[1] == ";") refuse(fmt::format("expected an objective after '{}'", *goal));
      rewrite_.objective = spanning(goal[1], item_.end()[-2]);
      std::string objective;
      std::for_each(goal + 1, item_.end() - 1, [&](std::string_view token) { objective += spelled(token) + ' '; });
      hand_over(objective);
    }
    respell(item_.begin(), goal);
    respell(goal, item_.end());
  }

  // Declarations of predicates mean nothing to a solver, and the parser rejects some valid ones.
  void drop_predicate() {
    const std::string_view whole = spanning(item_.front(), item_.back());
    replace(whole, std::string(std::count(whole.begin(), whole.end(), '\n'), '\n'));
  }

  void note_declaration() {
    const auto initializer = std::find(item_.cbegin(), item_.cend() - 1, "=");
    const auto colon = std::find(item_.cbegin(), initializer, ":");
    if (item_[0] == "array") check_array_length(colon);
    if (item_[0] == "array" && colon != initializer && colon[-1] == "bool" && *initializer == "=")
      boolean_arrays_.emplace(colon[1], spanning(initializer[1], item_.back()));
    if (initializer - colon > 2 && std::find(item_.cbegin(), colon, "var") != colon)
      note_output(colon[1], colon + 2, initializer);
    respell(item_.begin(), initializer);
    respell(initializer, item_.end());
  }

  /// `first` and `last` enclose the variable's annotations.
  void note_output(std::string_view name, Token first, Token last) {
    if (std::find(first, last, "output_var") != last) {
      rewrite_.outputs.push_back({name, {}});
    } else if (const auto call = std::find(first, last, "output_array"); call != last) {
      const auto close = std::find(call, last, "]");
      if (close == last || close - call < 4) refuse("expected index sets in output_array");
      rewrite_.outputs.push_back({name, spanning(call[3], close[-1])});
    }
  }

  void check_array_length(Token end_of_type) const {
    const long long length = integer_value(std::find(item_.begin(), end_of_type, "]")[-1]).value_or(0);
    if (length < 0 || length > limits::tuples) refuse(fmt::format("expected an array length in 0..{}", limits::tuples));
  }

  /// Copies tokens in a form that the parser reads rightly. From the first `::` on, they are annotations.
  void respell(Token first, Token last) {
    for (; first != last && *first != "::"; ++first) respell_token(*first);
    while (first != last) {
      const auto end = std::max(end_of_literal(first, last), first + 1);
      respell_advice(first, end);
      first = end;
    }
  }

  /// An annotation is advice, so a valid one never ends a run. An integer that is too large becomes the largest. A
  /// value that the parser has no form for, such as a range of floats, becomes a string: no annotation that we read
  /// takes one.
  void respell_advice(Token first, Token last) {
    if (last - first > 1 && !is_integer_set(first, last)) {
      replace(*first, "\"\"");
      std::for_each(first + 1, last, [this](std::string_view token) { replace(token, ""); });
    } else if (const auto value = integer_value(*first); value && !fits_gecode(*value)) {
      replace(*first, std::to_string(*value > 0 ? Gecode::Int::Limits::max : Gecode::Int::Limits::min));
    } else {
      std::for_each(first, last, [this](std::string_view token) { respell_token(token); });
    }
  }

  void respell_token(std::string_view token) {
    if (const auto spelling = other_spelling(token)) replace(token, *spelling);
  }

  [[nodiscard]] std::string spelled(std::string_view token) const {
    return other_spelling(token).value_or(std::string(token));
  }

  /// Empty if the parser reads the token rightly as it is.
  [[nodiscard]] std::optional<std::string> other_spelling(std::string_view token) const {
    if (token.size() == 1) return std::nullopt;
    if (is_word(token)) return disguised(token);
    // The parser does not know escaped quotes.
    if (token.front() == '"' && token.back() == '"') return "\"\"";
    if (!is_number(token)) return std::nullopt;
    if (const auto integer = integer_value(token)) {
      // The parser takes a leading zero as C does: 010 is 8 to it, and 09 and 0o17 are 0.
      const bool has_leading_zero = token.starts_with('0') || token.starts_with("-0");
      return has_leading_zero ? std::optional(std::to_string(*integer)) : std::nullopt;
    }
    const auto real = float_value(token);
    if (!real) refuse_at(token, fmt::format("expected a number, found '{}'", token));
    if (std::isinf(*real)) refuse_at(token, fmt::format("expected a float that a double can hold, found '{}'", token));
    return std::nullopt;
  }

  void copy_up_to(const char* end) {
    rewrite_.marked.append(copied_, end);
    copied_ = end;
  }

  void replace(std::string_view old_text, std::string_view new_text) {
    copy_up_to(old_text.data());
    rewrite_.marked += new_text;
    copied_ += old_text.size();
  }

  [[noreturn]] void refuse(const std::string& cause) const { throw InputError(text_.path, line_, cause); }

  /// An item can span lines, and this names the token's own.
  [[noreturn]] void refuse_at(std::string_view token, const std::string& cause) const {
    throw InputError(text_.path, line_ + static_cast<int>(std::count(item_[0].data(), token.data(), '\n')), cause);
  }

  const Text& text_;
  Tokens tokens_;
  const char* copied_;  ///< the text before this has reached `marked`
  std::vector<std::string_view> item_;
  std::unordered_map<std::string_view, std::string_view> boolean_arrays_;  ///< The initializer of each.
  int line_ = 1;
  SourceRewrite rewrite_;
};

}  // namespace

SourceRewrite rewrite_source(const Text& text) { return Rewriter(text).run(); }

}  // namespace foothold::models::flatzinc

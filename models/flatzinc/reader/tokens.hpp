#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "formats/text.hpp"

namespace foothold::models::flatzinc {

/// Cuts FlatZinc into words, numbers with their sign, strings, `::`, `..` and single characters. It stands before one
/// token, which `peek` and `kind` show. Its own complaints are InputErrors.
class Tokens {
 public:
  /// A `number` starts as one does, and may still be malformed.
  enum class Kind : std::uint8_t { word, number, string, symbol, end };

  explicit Tokens(const Text& text);

  [[nodiscard]] std::string_view peek() const { return next_; }
  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] int line() const { return line_; }
  [[nodiscard]] int line_of_last_taken() const { return last_line_; }

  /// The text from the start of `first` to the end of the token that was taken last.
  [[nodiscard]] std::string_view since(std::string_view first) const { return {first.data(), last_end_}; }

  std::string_view take() {
    const std::string_view taken = next_;
    advance();
    return taken;
  }

  /// Takes the next token if it is this one.
  bool accept(std::string_view token) {
    if (next_ != token) return false;
    advance();
    return true;
  }

  void expect(std::string_view token) {
    if (!accept(token)) expected(quoted_for_message(token));
  }

  /// Refuses the next token.
  [[noreturn]] void expected(std::string_view what) const;

 private:
  void advance();
  const char* after_blanks_and_comments(const char* at);
  [[nodiscard]] const char* after_string(const char* at) const;

  const Text& text_;
  const char* end_;  ///< A std::string has a NUL here, which ends any word or number.
  std::string_view next_;
  Kind kind_ = Kind::end;
  int line_ = 1;
  const char* last_end_ = nullptr;
  int last_line_ = 1;
};

/// Decimal, also with leading zeros, or `0x`, `0o` or `0b` and digits. What a long long cannot hold becomes its limit.
std::optional<long long> integer_value(std::string_view number);

/// Throws BadItem if it is malformed, or too large for a double.
double float_value(std::string_view number);

/// The text of a string token.
std::string unquoted(std::string_view literal);

}  // namespace foothold::models::flatzinc

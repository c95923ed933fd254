#include "flatzinc/reader/tokens.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "flatzinc/reader/items.hpp"
#include "flatzinc/rounding.hpp"
#include "formats/input_error.hpp"

namespace foothold::models::flatzinc {
namespace {

constexpr bool is_decimal_digit(int c) { return c >= '0' && c <= '9'; }

constexpr std::array<bool, 256> word_characters = [] {
  std::array<bool, 256> table{};
  for (int c = 0; c < 256; ++c)
    table[c] = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_decimal_digit(c) || c == '_';
  return table;
}();

bool is_word_character(char c) { return word_characters[static_cast<unsigned char>(c)]; }

const char* after_word(const char* at) {
  while (is_word_character(*at)) ++at;
  return at;
}

// Letters are taken along, so that `12ab` is one malformed number.
const char* after_number(const char* at) {
  at = after_word(at + 1);
  if (*at == '.' && is_decimal_digit(at[1])) at = after_word(at + 1);
  const bool has_signed_exponent = (*at == '+' || *at == '-') && (at[-1] == 'e' || at[-1] == 'E');
  return has_signed_exponent && is_decimal_digit(at[1]) ? after_word(at + 1) : at;
}

}  // namespace

Tokens::Tokens(const Text& text)
    : text_(text), end_(text.content.data() + text.content.size()), next_(text.content.data(), text.content.data()) {
  advance();
}

void Tokens::advance() {
  last_end_ = next_.data() + next_.size();
  last_line_ = line_;
  const char* const start = after_blanks_and_comments(last_end_);
  const char* stop = start;
  if (is_decimal_digit(*start) || (*start == '-' && is_decimal_digit(start[1]))) {
    kind_ = Kind::number;
    stop = after_number(start);
  } else if (is_word_character(*start)) {
    kind_ = Kind::word;
    stop = after_word(start);
  } else if (*start == '"') {
    kind_ = Kind::string;
    stop = after_string(start);
  } else if (start == end_) {
    kind_ = Kind::end;
    line_ = last_line_;  // where something is missing
  } else {
    kind_ = Kind::symbol;
    stop += (*start == ':' || *start == '.') && start[1] == *start ? 2 : 1;
    while ((*stop & 0xC0) == 0x80) ++stop;  // the rest of a character in UTF-8
  }
  next_ = {start, stop};
}

const char* Tokens::after_blanks_and_comments(const char* at) {
  while (true) {
    if (*at == '%') at = std::find(at, end_, '\n');
    if (*at != ' ' && (*at < '\t' || *at > '\r')) return at;
    if (*at++ == '\n') ++line_;
  }
}

const char* Tokens::after_string(const char* at) const {
  for (bool is_escaped = false; ++at != end_ && *at != '\n'; is_escaped = *at == '\\' && !is_escaped)
    if (*at == '"' && !is_escaped) return at + 1;
  throw InputError(text_.path, line_, "expected '\"' to end the string, found the end of the line");
}

void Tokens::expected(std::string_view what) const {
  const std::string found = kind_ == Kind::end ? "the end of the file" : quoted_for_message(next_);
  throw InputError(text_.path, line_, fmt::format("expected {}, found {}", what, found));
}

std::optional<long long> integer_value(std::string_view number) {
  const bool negative = number.starts_with('-');
  if (negative) number.remove_prefix(1);
  const int base = number.starts_with("0x") ? 16 : number.starts_with("0o") ? 8 : number.starts_with("0b") ? 2 : 10;
  if (base != 10) number.remove_prefix(2);
  long long magnitude = std::numeric_limits<long long>::max();  // from_chars leaves it alone on overflow
  const char* const end = number.data() + number.size();
  if (number.empty() || std::from_chars(number.data(), end, magnitude, base).ptr != end) return std::nullopt;
  return negative ? -magnitude : magnitude;
}

double float_value(std::string_view number) {
  const NearestRounding rounding;
  double value = 0;
  const char* const end = number.data() + number.size();
  const auto [stop, error] = std::from_chars(number.data(), end, value);
  if (stop != end) throw BadItem("expected a number, found " + quoted_for_message(number));
  // Unlike from_chars, strtod tells an overflow from an underflow.
  if (error != std::errc()) value = std::strtod(std::string(number).c_str(), nullptr);
  if (std::isinf(value)) throw BadItem("expected a float that a double can hold, found " + quoted_for_message(number));
  return value;
}

std::string unquoted(std::string_view literal) {
  std::string text;
  for (std::size_t i = 1; i + 1 < literal.size(); ++i) {
    const bool is_escaped = literal[i] == '\\';
    const char next = literal[is_escaped ? ++i : i];
    text += is_escaped && next == 'n' ? '\n' : is_escaped && next == 't' ? '\t' : next;
  }
  return text;
}

}  // namespace foothold::models::flatzinc

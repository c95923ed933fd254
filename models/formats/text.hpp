#pragma once

#include <string>
#include <string_view>

#include "formats/unicode.hpp"

namespace foothold::models {

/// A file's text in the one form that every reader expects: valid UTF-8, lines ended by '\n'.
struct Text {
  std::string path;  // as it appears in messages
  std::string content;
};

/// Reads a file, or standard input for "-", and unpacks it if it is compressed. Throws InputError.
[[nodiscard]] Text read_text(const std::string& path);

/// Decodes UTF-8, UTF-16 or UTF-32. Other bytes are taken as Latin-1. The data of every format is ASCII, so a wrong
/// code page can garble only a comment or a string. Throws InputError for binary data. The punctuation is made plain,
/// but for .mzn, .dzn and .json files: their readers do that, and spare their strings.
[[nodiscard]] Text decode_text(std::string path, std::string bytes);

/// `text` with ASCII for the spaces, line ends and minus signs of typesetting, and without byte-order marks.
[[nodiscard]] std::string plain_punctuation(std::string_view text);

/// Whether the first character that is no blank, and in no comment of JavaScript's kind, is `{`.
[[nodiscard]] bool opens_json_object(std::string_view text);

/// `text` in quotes, cut to a readable length, and without the control characters that a terminal would obey.
[[nodiscard]] std::string quoted_for_message(std::string_view text);

/// Lower case, for ASCII letters only.
[[nodiscard]] std::string lower_case(std::string_view text);

}  // namespace foothold::models

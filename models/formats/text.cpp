#include "formats/text.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <span>
#include <system_error>
#include <utility>

#include "formats/compressed.hpp"
#include "formats/input_error.hpp"
#include "formats/limits.hpp"

namespace foothold::models {
namespace {

using namespace std::string_view_literals;

void refuse_archive(const std::string& path, std::string_view bytes) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> unpackers{{{"\x1F\x8B", "gzip -dc"},
                                                                                    {"\xFD\x37zXZ", "xz -dc"},
                                                                                    {"BZh91AY", "bzip2 -dc"},
                                                                                    {"\x28\xB5\x2F\xFD", "zstd -dc"},
                                                                                    {"PK\x03\x04", "unzip -p"}}};
  for (const auto& [magic, command] : unpackers)
    if (bytes.starts_with(magic))
      throw InputError(path, fmt::format("the file is compressed; unpack it, or pipe it in with '{}'", command));
  // That format has no mark. It begins with the packer's settings, and these are the ones that all presets have.
  if (bytes.starts_with("]\0\0"sv) || lower_case(path).ends_with(".lzma"))
    throw InputError(path, "the legacy .lzma format is not read; unpack the file, or pipe it in with 'xz -dc'");
}

using Replacement = std::pair<std::string_view, std::string_view>;

/// The first is what a text-mode write makes of the second.
constexpr std::array<Replacement, 3> line_ends{{{"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}}};

/// What editors and documents put in place of ASCII, in UTF-8.
constexpr std::array<Replacement, 9> punctuation{{
    {"\u2028", "\n"},  // line separator
    {"\u2029", "\n"},  // paragraph separator
    {"\u00A0", " "},   // no-break space
    {"\u202F", " "},   // narrow no-break space
    {"\u2009", " "},   // thin space
    {"\u3000", " "},   // ideographic space
    {"\u2212", "-"},   // minus sign
    {"\u200B", ""},    // zero-width space
    {"\uFEFF", ""},    // byte-order mark
}};

bool is_plain(unsigned char byte) { return (byte >= ' ' && byte < 0x80) || byte == '\n' || byte == '\t'; }

std::string replaced(std::string_view text, std::span<const Replacement> replacements) {
  std::string out;
  out.reserve(text.size());
  while (true) {
    const std::size_t plain = std::find_if_not(text.begin(), text.end(), is_plain) - text.begin();
    out.append(text.substr(0, plain));
    text.remove_prefix(plain);
    if (text.empty()) return out;
    const auto match =
        std::ranges::find_if(replacements, [&](const auto& each) { return text.starts_with(each.first); });
    const bool is_replaced = match != replacements.end();
    out.append(is_replaced ? match->second : text.substr(0, 1));
    text.remove_prefix(is_replaced ? match->first.size() : 1);
  }
}

/// Old tools pad a file with NULs or end it with Ctrl-Z.
std::string_view without_padding(const std::string& path, std::string_view text) {
  while (!text.empty() && (text.back() == '\0' || text.back() == '\x1A')) text.remove_suffix(1);
  const std::string_view before_nul = text.substr(0, text.find('\0'));
  if (text.find_first_not_of("\0\r\n \t\x1A"sv, before_nul.size()) == std::string_view::npos) return before_nul;
  throw InputError(path, std::ranges::count(replaced(before_nul, line_ends), '\n') + 1,
                   "expected text, found a NUL byte");
}

bool holds_strings(const std::string& path) {
  const std::filesystem::path extension = plain_name(path).extension();
  return extension == ".mzn" || extension == ".dzn" || extension == ".json";
}

std::string read_bytes(const std::string& path, std::FILE* file, std::uintmax_t expected) {
  const auto check_size = [&](std::uintmax_t size) {
    if (size > limits::file_bytes)
      throw InputError(path, fmt::format("the file is larger than the limit of {} bytes", limits::file_bytes));
  };
  check_size(expected);
  std::string bytes;
  bytes.reserve(expected);
  std::array<char, 1 << 16> block{};
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), file)) {
    bytes.append(block.data(), size);
    check_size(bytes.size());
  }
  if (std::ferror(file) != 0) throw InputError(path, "cannot read: " + std::generic_category().message(errno));
  return bytes;
}

}  // namespace

Text read_text(const std::string& path) {
  if (path == "-") return decode_text("<stdin>", unpacked("<stdin>", read_bytes("<stdin>", stdin, 0)));
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) throw InputError(path, "cannot open: " + std::generic_category().message(errno));
  std::error_code has_no_size;
  const std::uintmax_t size = std::filesystem::file_size(path, has_no_size);
  return decode_text(path, unpacked(path, read_bytes(path, file.get(), has_no_size ? 0 : size)));
}

Text decode_text(std::string path, std::string bytes) {
  refuse_archive(path, bytes);
  bytes = to_utf8(std::move(bytes));
  if (!all_bytes(bytes, [](unsigned char byte) { return is_plain(byte); })) {
    bytes = replaced(without_padding(path, bytes), line_ends);
    if (!holds_strings(path)) bytes = plain_punctuation(bytes);
  }
  return {std::move(path), std::move(bytes)};
}

std::string plain_punctuation(std::string_view text) { return replaced(text, punctuation); }

bool opens_json_object(std::string_view text) {
  while (true) {
    // Bytes outside ASCII may be a byte-order mark or the blanks of typesetting.
    const auto is_visible = [](unsigned char byte) { return byte > ' ' && byte < 0x80; };
    text.remove_prefix(std::ranges::find_if(text, is_visible) - text.begin());
    if (!text.starts_with("//") && !text.starts_with("/*")) return text.starts_with('{');
    const std::string_view closer = text.starts_with("//") ? "\n" : "*/";
    const std::size_t end = text.find(closer, 2);
    if (end == std::string_view::npos) return false;
    text.remove_prefix(end + closer.size());
  }
}

std::string quoted_for_message(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::string shown = valid_utf8(text.substr(0, longest));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char letter) { return letter < ' ' || letter == 0x7F; }, '?');
  return fmt::format("'{}{}'", shown, text.size() > longest ? "..." : "");
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower)
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  return lower;
}

}  // namespace foothold::models

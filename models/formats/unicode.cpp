#include "formats/unicode.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <system_error>

namespace foothold::models {
namespace {

using namespace std::string_view_literals;

/// One direction of POSIX iconv.
class Converter {
 public:
  Converter(const char* from, const char* to) : descriptor_(iconv_open(to, from)) {
    if (reinterpret_cast<std::intptr_t>(descriptor_) == -1)
      throw std::system_error(errno, std::generic_category(), std::string("cannot convert from ") + from + " to " + to);
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { iconv_close(descriptor_); }

  /// Converts `bytes` up to the first invalid or incomplete character, and returns the rest.
  std::string_view append(std::string_view bytes, std::string& out) {
    char* in = const_cast<char*>(bytes.data());  // iconv only reads it
    std::size_t unread = bytes.size();
    for (bool block_is_full = true; block_is_full && unread > 0;) {
      char* end = block_.data();
      std::size_t room = block_.size();
      block_is_full = iconv(descriptor_, &in, &unread, &end, &room) == static_cast<std::size_t>(-1) && errno == E2BIG;
      out.append(block_.data(), end);
    }
    return {in, unread};
  }

 private:
  iconv_t descriptor_;
  std::array<char, 1 << 14> block_{};
};

struct WideEncoding {
  const char* name;
  std::string_view byte_order_mark;  // as long as one code unit
  std::size_t low_byte;              // where in a code unit an ASCII character stands
};

// UTF-32LE comes before UTF-16LE, whose mark is a prefix of its own.
constexpr std::array wide_encodings{
    WideEncoding{"UTF-32LE", "\xFF\xFE\0\0"sv, 0}, WideEncoding{"UTF-32BE", "\0\0\xFE\xFF"sv, 3},
    WideEncoding{"UTF-16LE", "\xFF\xFE"sv, 0}, WideEncoding{"UTF-16BE", "\xFE\xFF"sv, 1}};

/// Without a mark, an encoding shows in the zero bytes of the first two characters, which we expect to be ASCII.
bool is_encoded_in(const WideEncoding& encoding, std::string_view bytes) {
  if (bytes.starts_with(encoding.byte_order_mark)) return true;
  const std::size_t width = encoding.byte_order_mark.size();
  if (bytes.size() < 2 * width) return false;
  for (std::size_t i = 0; i < 2 * width; ++i)
    if ((bytes[i] != 0) != (i % width == encoding.low_byte)) return false;
  return true;
}

std::string from_wide(const WideEncoding& encoding, std::string_view bytes) {
  const std::size_t width = encoding.byte_order_mark.size();
  Converter converter(encoding.name, "UTF-8");
  std::string out;
  while (!(bytes = converter.append(bytes, out)).empty()) {
    // A tool that knows only bytes may have appended a line end or padding. Any other leftover was a character.
    const bool is_padding = bytes.size() < width && bytes.find_first_not_of("\0\r\n \x1A"sv) == bytes.npos;
    if (!is_padding) out += "\uFFFD";
    bytes.remove_prefix(std::min(width, bytes.size()));
  }
  return out;
}

bool is_ascii(std::string_view bytes) {
  return all_bytes(bytes, [](unsigned char byte) { return byte < 0x80; });
}

}  // namespace

std::string to_utf8(std::string bytes) {
  for (const WideEncoding& encoding : wide_encodings)
    if (is_encoded_in(encoding, bytes)) return from_wide(encoding, bytes);
  if (is_ascii(bytes)) return bytes;
  return valid_utf8(bytes);
}

std::string valid_utf8(std::string_view bytes) {
  if (is_ascii(bytes)) return std::string(bytes);
  // The conversion to UTF-16 serves only to find the faults. From UTF-8 to UTF-8, glibc would let code points past
  // U+10FFFF through.
  Converter checker("UTF-8", "UTF-16LE");
  Converter latin1("ISO-8859-1", "UTF-8");
  constexpr std::size_t bytes_per_check = 4096;
  std::string out;
  std::string discarded;
  while (!bytes.empty()) {
    const std::string_view piece = bytes.substr(0, bytes_per_check);
    discarded.clear();
    const std::size_t valid = piece.size() - checker.append(piece, discarded).size();
    if (valid > 0)
      out.append(piece.substr(0, valid));
    else
      latin1.append(piece.substr(0, 1), out);
    bytes.remove_prefix(std::max<std::size_t>(valid, 1));
  }
  return out;
}

}  // namespace foothold::models

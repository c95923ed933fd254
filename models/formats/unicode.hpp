#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace foothold::models {

/// As `std::all_of`, but it looks for a way out only once a block, so that the compiler can test many bytes at a time.
template <class Test>
bool all_bytes(std::string_view bytes, Test test) {
  constexpr std::size_t block = 256;
  for (; bytes.size() >= block; bytes.remove_prefix(block)) {
    unsigned char fails = 0;
    for (std::size_t i = 0; i < block; ++i) fails |= test(bytes[i]) ? 0 : 1;
    if (fails != 0) return false;
  }
  return std::all_of(bytes.begin(), bytes.end(), test);
}

/// The bytes of a file as valid UTF-8. UTF-16 and UTF-32 are recognised, with or without a byte-order mark, and
/// anything else goes through `valid_utf8`. A damaged or incomplete character becomes U+FFFD.
[[nodiscard]] std::string to_utf8(std::string bytes);

/// `bytes` as valid UTF-8, in which each byte that was no part of a UTF-8 character is taken as Latin-1.
[[nodiscard]] std::string valid_utf8(std::string_view bytes);

}  // namespace foothold::models

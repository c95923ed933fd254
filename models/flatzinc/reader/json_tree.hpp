#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>

#include "formats/text.hpp"

namespace foothold::models::flatzinc {

/// A JSON text as values that know where they were written, which those of the JSON library do not. They lie in one
/// sequence, in the order of the text, so members keep their order and no nesting is too deep.
class JsonTree {
  struct Entry;

 public:
  enum class Kind : std::uint8_t { null, truth, integer, real, string, array, object };

  class Iterator;

  /// The readers of one kind throw InputError, with the line, for a value of another.
  class Value {
   public:
    Value(const JsonTree& tree, std::uint32_t index) : tree_(&tree), index_(index) {}

    [[nodiscard]] Kind kind() const { return entry().kind; }
    [[nodiscard]] bool truth() const { return require(Kind::truth).entry().number != 0; }
    /// Exact as far as a double is, which is well past the integers of Gecode.
    [[nodiscard]] long long integer() const;
    /// Also of an integer.
    [[nodiscard]] double real() const;
    [[nodiscard]] std::string_view string() const;

    /// An object's member. Throws if it stands twice, since either might be the one that is meant.
    [[nodiscard]] std::optional<Value> find(std::string_view key) const;
    /// Also throws if it is missing.
    [[nodiscard]] Value at(std::string_view key) const;
    /// Of a member of an object.
    [[nodiscard]] std::string_view key() const { return Value(*tree_, index_ - 1).string(); }

    /// The elements of an array, or the members of an object.
    [[nodiscard]] Iterator begin() const;
    [[nodiscard]] Iterator end() const;

    /// An array or an object, as it is written.
    [[nodiscard]] std::string_view source() const;
    /// Quick if values are asked in the order of the text.
    [[nodiscard]] int line() const { return tree_->line_at(entry().first); }

    /// This value, if it is of that kind.
    Value require(Kind wanted) const;
    [[noreturn]] void refuse(std::string_view cause) const;
    [[noreturn]] void expected(std::string_view what) const;

   private:
    [[nodiscard]] const Entry& entry() const { return tree_->entries_[index_]; }

    const JsonTree* tree_;
    std::uint32_t index_;
  };

  class Iterator {
   public:
    Iterator(const JsonTree& tree, std::uint32_t index, bool has_keys)
        : tree_(&tree), index_(index), keys_(has_keys ? 1 : 0) {}

    Value operator*() const { return {*tree_, index_ + keys_}; }
    void operator++() { index_ = tree_->entries_[index_ + keys_].after; }
    bool operator==(const Iterator&) const = default;

   private:
    const JsonTree* tree_;
    std::uint32_t index_;
    std::uint32_t keys_;  ///< how many entries stand before each value
  };

  /// The text must outlive this. Throws InputError.
  explicit JsonTree(const Text& text);

  [[nodiscard]] Value root() const { return {*this, 0}; }

 private:
  class Listener;

  /// A value, or the key before one. No file is too large for these offsets.
  struct Entry {
    Kind kind;
    bool has_escapes;     ///< Such a string is not its own text. Its `number` is then a position in `unescaped_`.
    std::uint32_t after;  ///< the first entry that is no part of this value
    std::uint32_t first;  ///< in the text; exact for arrays, objects and plain strings, else on the right line
    std::uint32_t last;   ///< one past the end
    double number;
  };

  [[nodiscard]] int line_at(std::size_t offset) const;

  const Text& text_;
  std::deque<Entry> entries_;
  std::deque<std::string> unescaped_;
  // Where lines were last counted to.
  mutable std::size_t counted_ = 0;
  mutable int line_ = 1;
};

}  // namespace foothold::models::flatzinc

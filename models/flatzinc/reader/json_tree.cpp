#include "flatzinc/reader/json_tree.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <limits>
#include <nlohmann/json.hpp>
#include <vector>

#include "flatzinc/rounding.hpp"
#include "formats/input_error.hpp"
#include "formats/limits.hpp"

namespace foothold::models::flatzinc {
namespace {

static_assert(limits::file_bytes < std::numeric_limits<std::uint32_t>::max());

/// Walks a text, and leaves in `*reached` how far it has come. The library's parser does not tell that.
struct WatchedReading {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  reference operator*() const { return *at; }
  WatchedReading& operator++() {
    *reached = ++at;
    return *this;
  }
  bool operator==(const WatchedReading& other) const { return at == other.at; }

  const char* at;
  const char** reached;
};

std::string_view in_words(JsonTree::Kind kind) {
  constexpr std::array<std::string_view, 7> words{"null",     "true or false", "an integer", "a float",
                                                  "a string", "an array",      "an object"};
  return words.at(static_cast<std::size_t>(kind));
}

}  // namespace

/// Takes the events of the library's parser.
class JsonTree::Listener {
 public:
  explicit Listener(JsonTree& tree) : tree_(tree), text_(tree.text_.content), reached_(text_.data()) {}

  void parse() {
    const NearestRounding for_floats;
    constexpr bool to_the_end = true;
    constexpr bool with_comments = true;
    nlohmann::json::sax_parse(WatchedReading{text_.data(), &reached_},
                              WatchedReading{text_.data() + text_.size(), &reached_}, this,
                              nlohmann::json::input_format_t::json, to_the_end, with_comments);
  }

  bool null() { return add_scalar(Kind::null, 0); }
  bool boolean(bool value) { return add_scalar(Kind::truth, value ? 1 : 0); }
  bool number_integer(std::int64_t value) { return add_scalar(Kind::integer, static_cast<double>(value)); }
  bool number_unsigned(std::uint64_t value) { return add_scalar(Kind::integer, static_cast<double>(value)); }
  bool number_float(double value, const std::string& written) {
    return add_scalar(written.find_first_of(".eE") == std::string::npos ? Kind::integer : Kind::real, value);
  }
  static bool binary(const nlohmann::json::binary_t& /*value*/) { return false; }
  bool key(const std::string& value) { return string(value); }

  bool string(const std::string& value) {
    const std::size_t quote = offset() - 1;
    if (text_.substr(0, quote).ends_with(value)) return add(Kind::string, quote - value.size(), quote, 0);
    add_scalar(Kind::string, static_cast<double>(tree_.unescaped_.size()));
    tree_.entries_.back().has_escapes = true;
    tree_.unescaped_.push_back(value);
    return true;
  }

  bool start_array(std::size_t /*size*/) { return open(Kind::array); }
  bool start_object(std::size_t /*size*/) { return open(Kind::object); }
  bool end_array() { return close(); }
  bool end_object() { return close(); }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const nlohmann::json::exception& error) {
    // "[json.exception.parse_error.101] parse error at line 1, column 2: cause; last read: 'text'"
    std::string_view cause = error.what();
    for (const std::string_view end_of_preamble : {"] ", " - "})
      if (const std::size_t at = cause.find(end_of_preamble); at != std::string_view::npos)
        cause.remove_prefix(at + end_of_preamble.size());
    cause = cause.substr(0, cause.find("; last read"));
    throw InputError(tree_.text_.path, tree_.line_at(offset() - std::min<std::size_t>(offset(), 1)),
                     "invalid JSON: " + valid_utf8(cause));
  }

 private:
  [[nodiscard]] std::size_t offset() const { return reached_ - text_.data(); }

  bool add(Kind kind, std::size_t first, std::size_t last, double number) {
    const auto narrow = [](std::size_t value) { return static_cast<std::uint32_t>(value); };
    tree_.entries_.push_back({kind, false, narrow(tree_.entries_.size() + 1), narrow(first), narrow(last), number});
    return true;
  }

  // After a number the parser has read one character more. Should that end the line, it still belongs to it.
  bool add_scalar(Kind kind, double number) { return add(kind, offset() - 1, offset(), number); }

  bool open(Kind kind) {
    open_.push_back(tree_.entries_.size());
    return add(kind, offset() - 1, offset(), 0);
  }

  bool close() {
    Entry& entry = tree_.entries_[open_.back()];
    open_.pop_back();
    entry.after = static_cast<std::uint32_t>(tree_.entries_.size());
    entry.last = static_cast<std::uint32_t>(offset());
    return true;
  }

  JsonTree& tree_;
  std::string_view text_;
  const char* reached_;
  std::vector<std::size_t> open_;
};

JsonTree::JsonTree(const Text& text) : text_(text) { Listener(*this).parse(); }

int JsonTree::line_at(std::size_t offset) const {
  const char* const text = text_.content.data();
  const auto between =
      static_cast<int>(std::count(text + std::min(offset, counted_), text + std::max(offset, counted_), '\n'));
  line_ += offset < counted_ ? -between : between;
  counted_ = offset;
  return line_;
}

long long JsonTree::Value::integer() const {
  constexpr double largest = 1e18;  // a long long holds it
  return static_cast<long long>(std::clamp(require(Kind::integer).entry().number, -largest, largest));
}

double JsonTree::Value::real() const {
  if (kind() != Kind::integer && kind() != Kind::real) expected("a number");
  return entry().number;
}

std::string_view JsonTree::Value::string() const {
  require(Kind::string);
  if (!entry().has_escapes) return source();
  return tree_->unescaped_[static_cast<std::size_t>(entry().number)];
}

std::string_view JsonTree::Value::source() const {
  return std::string_view(tree_->text_.content).substr(entry().first, entry().last - entry().first);
}

std::optional<JsonTree::Value> JsonTree::Value::find(std::string_view key) const {
  std::optional<Value> found;
  for (const Value member : require(Kind::object)) {
    if (member.key() != key) continue;
    if (found) member.refuse(fmt::format("the member \"{}\" stands twice", key));
    found = member;
  }
  return found;
}

JsonTree::Value JsonTree::Value::at(std::string_view key) const {
  const std::optional<Value> found = find(key);
  if (!found) refuse(fmt::format("expected a member \"{}\" in this object", key));
  return *found;
}

JsonTree::Iterator JsonTree::Value::begin() const { return {*tree_, index_ + 1, kind() == Kind::object}; }

JsonTree::Iterator JsonTree::Value::end() const { return {*tree_, entry().after, kind() == Kind::object}; }

JsonTree::Value JsonTree::Value::require(Kind wanted) const {
  if (kind() != wanted) expected(in_words(wanted));
  return *this;
}

void JsonTree::Value::refuse(std::string_view cause) const { throw InputError(tree_->text_.path, line(), cause); }

void JsonTree::Value::expected(std::string_view what) const {
  const std::string found = kind() == Kind::string ? quoted_for_message(string()) : std::string(in_words(kind()));
  refuse(fmt::format("expected {}, found {}", what, found));
}

}  // namespace foothold::models::flatzinc

#include "flatzinc/reader/expressions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "flatzinc/reader/assembler.hpp"

namespace foothold::models::flatzinc {
namespace {

/// Whether the token can be a part of a number, a truth value or a set in an annotation, outside any braces.
bool is_part_of_literal(const Tokens& tokens) {
  constexpr std::array<std::string_view, 9> parts{"{", "..", "union", "-", "infinity", "true", "false", "<", ">"};
  return tokens.kind() == Tokens::Kind::number || std::ranges::find(parts, tokens.peek()) != parts.end();
}

}  // namespace

void Expressions::expected_more_or(std::string_view closer) const {
  tokens_.expected(fmt::format("',' or '{}'", closer));
}

long long Expressions::wide_integer() {
  const auto whole = tokens_.kind() == Tokens::Kind::number ? integer_value(tokens_.peek()) : std::nullopt;
  if (!whole) tokens_.expected("an integer");
  tokens_.take();
  return *whole;
}

int Expressions::integer() { return checked_integer(wide_integer()); }

ast::Node* Expressions::number() {
  if (tokens_.kind() != Tokens::Kind::number) tokens_.expected("a number");
  const std::string_view token = tokens_.take();
  const std::optional<long long> whole = integer_value(token);
  return whole ? nodes_.integer(checked_integer(*whole)) : nodes_.real(float_value(token));
}

ast::Node* Expressions::value() {
  ast::Node* const first = literal_or_name();
  return tokens_.peek() == "[" ? element_of(first) : first;
}

ast::Node* Expressions::literal_or_name() {
  if (tokens_.kind() == Tokens::Kind::word) {
    const std::string_view word = tokens_.take();
    return word == "true" || word == "false" ? nodes_.truth(word == "true") : names_.at(word);
  }
  if (tokens_.kind() == Tokens::Kind::number) {
    ast::Node* const first = number();
    if (tokens_.peek() != "..") return first;
    if (!first->isInt()) throw BadItem("expected a set of integers, found a range of floats");
    tokens_.take();
    return nodes_.range(first->getInt(), integer());
  }
  if (!tokens_.accept("{")) tokens_.expected("a value");
  std::vector<int> members;
  list_until("}", [&] { members.push_back(integer()); });
  return nodes_.set(members);
}

/// An index may itself be an element, as in `a[b[1]]`.
ast::Node* Expressions::element_of(ast::Node* array) {
  std::vector<ast::Array*> waiting;
  ast::Node* node = array;
  while (tokens_.peek() == "[") {
    if (!node->isArray()) throw BadItem("expected the name of an array before '['");
    waiting.push_back(node->getArray());
    tokens_.take();
    node = literal_or_name();
  }
  for (; !waiting.empty(); waiting.pop_back()) {
    const std::vector<ast::Node*>& elements = waiting.back()->a;
    const auto* index = as<ast::IntLit>(*node);
    if (index == nullptr || index->i < 1 || index->i > std::ssize(elements))
      throw BadItem(fmt::format("expected a fixed index in 1..{}", elements.size()));
    node = elements[index->i - 1];
    tokens_.expect("]");
  }
  return node;
}

ast::Node* Expressions::call(std::string_view name) {
  tokens_.expect("(");
  return nested({{name, {}}});
}

/// Reads one whole expression, or the rest of those that are `open`, outermost first.
ast::Node* Expressions::nested(std::vector<Open> open) {
  const auto closer = [&open] { return open.back().name.empty() ? "]" : ")"; };
  while (true) {
    ast::Node* whole = nullptr;
    if (!open.empty() && tokens_.accept(closer())) {
      const auto& [name, parts] = open.back();
      whole = name.empty() ? nodes_.array(parts) : nodes_.call(name, parts);
      open.pop_back();
    } else {
      whole = open_or_read_whole(open);
    }
    if (whole == nullptr) continue;
    if (open.empty()) return whole;
    open.back().parts.push_back(whole);
    if (!tokens_.accept(",") && tokens_.peek() != closer()) expected_more_or(closer());
  }
}

/// Null if the next expression is a call or an array, which is then the last of `open`.
ast::Node* Expressions::open_or_read_whole(std::vector<Open>& open) {
  if (tokens_.kind() == Tokens::Kind::string) return nodes_.string(unquoted(tokens_.take()));
  if (is_part_of_literal(tokens_)) return literal_advice();
  std::string_view name;
  if (!tokens_.accept("[")) {
    if (tokens_.kind() != Tokens::Kind::word) tokens_.expected("an annotation");
    name = tokens_.take();
    if (!tokens_.accept("(")) return named_advice(name);
  }
  open.push_back({name, {}});
  return nullptr;
}

ast::Node* Expressions::named_advice(std::string_view name) {
  if (tokens_.peek() == "[") return element_of(names_.at(name));
  ast::Node* const declared = names_.find(name);
  return declared != nullptr ? declared : nodes_.atom(name);
}

/// An annotation is advice, so a valid one never ends a run. A value that has no node, such as a range of floats,
/// becomes an empty string: no annotation that we follow takes one.
ast::Node* Expressions::literal_advice() {
  const Tokens::Kind kind = tokens_.kind();
  std::vector<std::string_view> parts;
  for (bool in_braces = false; in_braces || is_part_of_literal(tokens_);) {
    if (tokens_.kind() == Tokens::Kind::end || tokens_.peek() == ";") expected_more_or("}");
    parts.push_back(tokens_.take());
    in_braces = parts.back() == "{" || (in_braces && parts.back() != "}");
  }
  if (parts.size() > 1 || kind == Tokens::Kind::symbol) return set_in_advice(parts);
  if (parts[0] == "true" || parts[0] == "false") return nodes_.truth(parts[0] == "true");
  if (kind == Tokens::Kind::word) return named_advice(parts[0]);
  const std::optional<long long> whole = integer_value(parts[0]);
  return whole ? nodes_.integer(clamped_integer(*whole)) : nodes_.real(float_value(parts[0]));
}

/// The parts of `1..3` and of `{1, 3}` are integers and signs by turns.
ast::Node* Expressions::set_in_advice(const std::vector<std::string_view>& parts) {
  const bool is_range = parts.size() == 3 && parts[1] == "..";
  if (!is_range && (parts.front() != "{" || parts.back() != "}")) return nodes_.string("");
  std::vector<int> members;
  for (std::size_t i = is_range ? 0 : 1; i < parts.size() && parts[i] != "}"; i += 2) {
    const std::optional<long long> whole = integer_value(parts[i]);
    const bool is_listed = is_range || parts[i + 1] == "," || i + 2 == parts.size();
    if (!whole || *whole != clamped_integer(*whole) || !is_listed) return nodes_.string("");
    members.push_back(static_cast<int>(*whole));
  }
  return is_range && members.size() == 2 ? nodes_.range(members[0], members[1]) : nodes_.set(members);
}

void Expressions::skip_brackets() {
  std::string closers;
  do {
    if (tokens_.accept("(")) {
      closers += ')';
    } else if (tokens_.accept("[")) {
      closers += ']';
    } else if (const std::string_view next = tokens_.peek();
               next == ")" || next == "]" || next == ";" || next.empty()) {
      tokens_.expect(std::string_view(&closers.back(), 1));
      closers.pop_back();
    } else {
      tokens_.take();
    }
  } while (!closers.empty());
}

}  // namespace foothold::models::flatzinc

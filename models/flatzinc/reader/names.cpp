#include "flatzinc/reader/names.hpp"

#include <fmt/format.h>

#include "flatzinc/reader/items.hpp"
#include "formats/text.hpp"

namespace foothold::models::flatzinc {

std::size_t Names::number_in(std::string_view name) const {
  constexpr std::string_view prefix = "X_INTRODUCED_";
  if (name.size() < prefix.size() + 2 || !name.starts_with(prefix) || name.back() != '_') return numbers_;
  const std::string_view digits = name.substr(prefix.size(), name.size() - prefix.size() - 1);
  // With a leading zero, two names would have one number.
  if (digits.size() > 1 && digits[0] == '0') return numbers_;
  std::size_t number = 0;
  for (const char digit : digits) {
    if (digit < '0' || digit > '9' || number >= numbers_) return numbers_;
    number = 10 * number + (digit - '0');
  }
  return number;
}

void Names::define(std::string_view name, ast::Node* node) {
  const std::size_t number = number_in(name);
  if (number < numbers_ && number >= numbered_.size()) numbered_.resize(number + 1);
  ast::Node*& meaning = number < numbers_ ? numbered_[number] : hashed_[name];
  if (meaning != nullptr) throw BadItem(fmt::format("{} is declared twice", quoted_for_message(name)));
  meaning = node;
}

ast::Node* Names::find(std::string_view name) const {
  if (const std::size_t number = number_in(name); number < numbers_)
    return number < numbered_.size() ? numbered_[number] : nullptr;
  const auto known = hashed_.find(name);
  return known != hashed_.end() ? known->second : nullptr;
}

ast::Node* Names::at(std::string_view name) const {
  ast::Node* const node = find(name);
  if (node == nullptr) throw BadItem(fmt::format("{} is not declared", quoted_for_message(name)));
  return node;
}

}  // namespace foothold::models::flatzinc

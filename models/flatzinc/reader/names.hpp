#pragma once

#include <string_view>
#include <unordered_map>
#include <vector>

#include "flatzinc/reader/nodes.hpp"

namespace foothold::models::flatzinc {

/// What each name of a file stands for. The names must outlive this.
///
/// Nearly all names in a large file are MiniZinc's `X_INTRODUCED_7_`. Those are looked up by their number, which takes
/// no hashing, and keeps together in memory what stands together in the file.
class Names {
 public:
  /// The array by number is never larger than the file. Higher numbers are hashed.
  explicit Names(std::size_t file_size) : numbers_(file_size / sizeof(void*)) {}

  /// Throws BadItem if the name is taken.
  void define(std::string_view name, ast::Node* node);
  /// Null if the name is not defined.
  [[nodiscard]] ast::Node* find(std::string_view name) const;
  /// Throws BadItem if the name is not defined.
  [[nodiscard]] ast::Node* at(std::string_view name) const;

 private:
  /// `numbers_` or more for a name that is hashed.
  [[nodiscard]] std::size_t number_in(std::string_view name) const;

  std::size_t numbers_;
  std::vector<ast::Node*> numbered_;
  std::unordered_map<std::string_view, ast::Node*> hashed_;
};

}  // namespace foothold::models::flatzinc

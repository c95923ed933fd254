#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "flatzinc/builder.hpp"
#include "flatzinc/reader/document.hpp"
#include "run/problem.hpp"

namespace foothold::models::flatzinc {

/// Reads and prints the solutions of a document.
class Output {
 public:
  explicit Output(const Document& document);

  /// Leaves in the arrays of the space only what this class reads, so that search copies no more.
  void shrink(Builder& builder) const;

  /// In FlatZinc's syntax.
  void print(const FlatSpace& solution, std::ostream& out) const;
  [[nodiscard]] Assignment values(const FlatSpace& solution) const;
  [[nodiscard]] std::optional<double> objective(const FlatSpace& solution) const;

 private:
  enum class Type : std::uint8_t { integer, boolean, set, real };
  enum class Syntax : std::uint8_t { flatzinc, json };

  struct Item {
    std::string name;
    std::string opening;  ///< such as `array2d(1..2,1..3, `; empty for a single variable
    Type type;
    int first;  ///< its place in the shrunk array of its type
    int length;
  };

  static void append_value(std::string& text, const FlatSpace& solution, const Item& item, Syntax syntax);

  const Document& document_;
  std::vector<Item> items_;
};

}  // namespace foothold::models::flatzinc

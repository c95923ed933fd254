#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <string>
#include <vector>

#include "definitions.hpp"
#include "support/tiny_model.hpp"

namespace foothold::test {

/// One constraint on random arguments, with holes, negative values, literals, repeated variables and empty arrays.
class Sample {
 public:
  /// Integers other than positions are multiples of `unit`, from -2 to 3 times that.
  Sample(const Definition& definition, std::uint32_t seed, int unit = 1);

  /// A whole model.
  [[nodiscard]] std::string flatzinc() const;
  /// Its two parts, with a prefix before each variable's name.
  [[nodiscard]] std::string declarations(const std::string& prefix, const std::string& annotation) const;
  [[nodiscard]] std::string flatzinc_constraint(const std::string& prefix) const;
  [[nodiscard]] std::vector<std::string> integer_names(const std::string& prefix) const;
  /// Declarations and a constraint. The variables are `v00`, `v01` and so on, after the prefix.
  [[nodiscard]] std::string minizinc(const std::string& prefix) const;

  /// By brute force, and sorted. Each is the variables' values as in JSON, with a space after each.
  [[nodiscard]] std::vector<std::string> solutions() const;
  /// The number of assignments, solutions or not.
  [[nodiscard]] int assignments() const { return assignments_; }
  [[nodiscard]] int longest_array() const;

 private:
  enum class Type : std::uint8_t { integer, boolean, set };
  struct Term {
    int variable = -1;
    int literal = 0;
  };
  struct Argument {
    Type type;
    bool is_array;
    std::vector<Term> terms;
    int columns = 0;  ///< of a table
  };

  void add_argument(char letter);
  void add_literals(Type type, bool is_array, const Values& values);
  void add_automaton();
  void add_diagram();
  Term draw_term(Type type, int min, int max, bool may_vary, int unit);
  Values draw_domain(Type type, int min, int max);
  int draw_set();

  [[nodiscard]] std::string text_of(const Argument& argument, const std::string& prefix) const;

  const Definition& definition_;
  Dice dice_;
  int unit_;
  int length_;
  int first_index_;
  int annotation_;
  int assignments_ = 1;
  int edges_ = 0;  ///< Of the last automaton or diagram.
  std::vector<Type> types_;
  std::vector<Values> domains_;
  std::vector<Argument> arguments_;
};

/// Compares two sorted lists of solutions, and names the first that one has and the other lacks.
testing::AssertionResult same_solutions(const std::vector<std::string>& found,
                                        const std::vector<std::string>& expected);

}  // namespace foothold::test

#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "flatzinc/reader/items.hpp"

namespace foothold::models::flatzinc {

enum class Sort : std::uint8_t { integer, boolean, real, set };

/// Of a variable or a constant; empty for any other node.
std::optional<Sort> sort_of(ast::Node& node);

bool is_variable(ast::Node& node);

/// Throws BadItem unless Gecode can hold the value.
int checked_integer(long long value);
/// An annotation is advice, so an integer in it that is too large ends no run, and becomes the largest.
int clamped_integer(long long value);

/// The type of a variable.
struct Domain {
  Sort sort = Sort::integer;
  std::optional<Gecode::IntSet> values = std::nullopt;  ///< or the possible members, or truth values as 0 and 1
  std::optional<std::pair<double, double>> bounds = std::nullopt;  ///< of a float
};

/// Checks what the reader of either form finds, and puts the items together from it. Throws BadItem.
class Assembler {
 public:
  explicit Assembler(Items& items) : items_(items), space_(*items.declared) {}

  /// `value` if it is a constant of this sort. An integer serves as a float.
  ast::Node* constant(Sort sort, ast::Node& value);

  /// The domain `min..max` on `line`, or as much of it as Gecode can hold.
  Gecode::IntSet range(long long min, long long max, int line);

  /// A variable with a position of its own. A `value`, if there is one, is a constant or a variable that it equals.
  ast::Node* variable(const Domain& domain, ast::Node* value, bool is_defined);

  /// What stands for `value` in an array of variables: the variable itself, or a new one that is fixed to a constant.
  ast::Node* element(const Domain& domain, ast::Node& value);

  /// Notes how the elements of an array were written. Should it be assumed, a core names them so.
  void spell(const ast::Array& array, std::vector<std::string_view> spellings);

  void add(const Items::Constraint& constraint);

  /// Ends the file. `objective` is null for the method SAT.
  void solve(FlatSpace::Meth method, ast::Node* objective);

 private:
  Gecode::IntVar integer_variable(const Domain& domain, ast::Node* value);
  Gecode::BoolVar boolean_variable(const Domain& domain, ast::Node* value);
  Gecode::FloatVar float_variable(const Domain& domain, ast::Node* value);
  Gecode::SetVar set_variable(const Domain& domain, ast::Node* value);
  void note_assumptions(ast::Node& argument);

  Items& items_;
  FlatSpace& space_;
  Gecode::IntVarArgs integers_;
  Gecode::BoolVarArgs booleans_;
  Gecode::FloatVarArgs floats_;
  Gecode::SetVarArgs sets_;
  std::unordered_map<const ast::Node*, std::vector<std::string_view>> spellings_;
};

}  // namespace foothold::models::flatzinc

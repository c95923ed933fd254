#pragma once

#include <gecode/int.hh>

#include <array>
#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "formats/scanner.hpp"
#include "formats/text.hpp"

namespace foothold::models {

/// The cost of violating a constraint. A hard constraint has the price `unbreakable`.
using Price = std::int64_t;
inline constexpr Price unbreakable = std::numeric_limits<Price>::max();

// The relations that the file formats can state. `holds` takes one value for each variable of the constraint's scope.

/// x != y
struct Differ {
  [[nodiscard]] static bool holds(std::span<const int> values) { return values[0] != values[1]; }
};

/// |x - y| = gap if `exact`, and otherwise |x - y| > gap
struct Distance {
  bool exact;
  int gap;
  [[nodiscard]] bool holds(std::span<const int> values) const;
};

/// x = value: a radio link keeps its initial frequency
struct Keep {
  int value;
  [[nodiscard]] bool holds(std::span<const int> values) const { return values[0] == value; }
};

/// A disjunction of literals. The literal on variable i of the scope is positive if `wanted[i]` is 1.
struct Clause {
  std::vector<std::uint8_t> wanted;  // a vector of bool would make every constraint 16 bytes larger
  [[nodiscard]] bool holds(std::span<const int> values) const;
};

/// A binary negative table: (x, y) is none of these pairs.
struct Forbidden {
  std::vector<std::array<int, 2>> pairs;  // sorted
  [[nodiscard]] bool holds(std::span<const int> values) const;
};

/// Lexicographic order, which lets a map of vectors be searched with a span.
struct TupleOrder {
  using is_transparent = void;
  bool operator()(std::span<const int> a, std::span<const int> b) const;
};
using PricedTuples = std::map<std::vector<int>, Price, TupleOrder>;

/// A cost function of a weighted CSP, given as a table. A tuple that costs `unbreakable` is forbidden.
struct Costs {
  Price usual;                                 // the default cost, of any tuple that is not listed
  std::shared_ptr<const PricedTuples> listed;  // several constraints may share one list
  [[nodiscard]] Price of(std::span<const int> values) const;
  /// The highest of the default and the listed costs that do not exceed `ceiling`, or 0.
  [[nodiscard]] Price highest_up_to(Price ceiling) const;
  [[nodiscard]] bool holds(std::span<const int> values) const { return of(values) != unbreakable; }
};

using CspRelation = std::variant<Differ, Distance, Keep, Clause, Forbidden, Costs>;

struct Constraint {
  std::vector<int> scope;  // indices into CspInstance::variables
  CspRelation relation;
  Price price = unbreakable;  // counts only under --soft
  std::size_t position = 0;   // among the file's constraints, from 1; 0 for an initial frequency in var.txt
  Origin origin;

  /// Whether it holds when variable i of the instance has the value `assignment[i]`.
  [[nodiscard]] bool holds_under(std::span<const int> assignment) const;
  /// Whether it holds when its scope has these values.
  [[nodiscard]] bool holds(std::span<const int> values) const;
};

struct Variable {
  int number;  // as the file numbers it, which need not be its index
  Gecode::IntSet domain;
};

enum class Format : std::uint8_t { frequency, coloring, cnf, csp, wcsp, flatzinc, minizinc };

/// A constraint satisfaction problem, possibly weighted, as a file states it. Nothing is posted yet.
struct CspInstance {
  Format format = Format::csp;
  std::vector<Variable> variables;
  std::vector<Constraint> constraints;
  /// A .wcsp file's upper bound: a solution must cost less than this.
  std::optional<Price> cost_limit;
  /// The error to give under --soft, if cst.txt lacks a price that is needed or gives two for one name.
  std::optional<std::string> missing_prices;
  std::vector<std::string> warnings;
  std::vector<std::shared_ptr<const Text>> files;  // keeps alive the text that each Origin points into

  /// Adds `text` to `files`. The reference stays valid as long as any copy of this instance lives.
  const Text& hold(Text text);
};

}  // namespace foothold::models

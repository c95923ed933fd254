#pragma once

#include <functional>
#include <string>
#include <vector>

namespace foothold::test {

/// One argument's values: a single one, or those of an array. A set is a mask, in which bit 0 stands for -3.
using Values = std::vector<int>;
using ArgumentValues = std::vector<Values>;
inline constexpr int least_member = -3;

/// What a FlatZinc constraint means, in plain C++.
struct Definition {
  std::string name;  ///< empty for a constraint that only MiniZinc has
  /// A letter for each argument. Arrays, in capitals, are equally long until a `~` draws a new length, and a `'`
  /// draws a new first index.
  ///   i I  variable integers      k K  fixed integers       n N  variable, never negative    w W  fixed, never
  ///   negative b B  variable Booleans      t T  fixed Booleans       s S  variable sets               c C  fixed sets
  ///   o    the first index        p P  variable positions, from about that index on                         2    just
  ///   that R    rows of integers       Q    rows of Booleans     M    a square matrix             A    an automaton
  ///   D    a decision diagram     E    a cost for each edge of the last automaton or diagram
  std::string signature;
  std::function<bool(const ArgumentValues&)> holds;
  /// The call that our MiniZinc library maps to it, if any, with `$0` for the first argument and so on.
  std::string minizinc = {};
};

std::vector<Definition> builtin_definitions();
std::vector<Definition> global_definitions();

inline bool has_member(int set, int value) {
  return value >= least_member && value < least_member + 30 && (set >> (value - least_member) & 1) == 1;
}

inline Values members_of(int set) {
  Values members;
  for (int value = least_member; value < least_member + 30; ++value)
    if (has_member(set, value)) members.push_back(value);
  return members;
}

/// Adds `definition`, and for each suffix (`_reif`, `_imp`) the form with one more Boolean.
void define(std::vector<Definition>& all, const Definition& definition, const std::vector<std::string>& suffixes = {});

}  // namespace foothold::test

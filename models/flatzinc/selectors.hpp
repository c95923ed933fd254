#pragma once

#include <gecode/float.hh>
#include <gecode/int.hh>
#include <gecode/set.hh>
#include <optional>
#include <string_view>

// The words of search annotations as Gecode's branchings. Each function is empty for a word that it does not know.
namespace foothold::models::flatzinc {

/// How fast old failures are forgotten, as in fzn-gecode.
inline constexpr double failure_decay = 0.99;

std::optional<Gecode::TieBreak<Gecode::IntVarBranch>> int_variable_order(std::string_view word, Gecode::Rnd random);
std::optional<Gecode::IntValBranch> int_value_order(std::string_view word, Gecode::Rnd random);
std::optional<Gecode::TieBreak<Gecode::BoolVarBranch>> bool_variable_order(std::string_view word, Gecode::Rnd random);
std::optional<Gecode::BoolValBranch> bool_value_order(std::string_view word, Gecode::Rnd random);
std::optional<Gecode::TieBreak<Gecode::SetVarBranch>> set_variable_order(std::string_view word, Gecode::Rnd random);
std::optional<Gecode::SetValBranch> set_value_order(std::string_view word, Gecode::Rnd random);
std::optional<Gecode::TieBreak<Gecode::FloatVarBranch>> float_variable_order(std::string_view word, Gecode::Rnd random);
std::optional<Gecode::FloatValBranch> float_value_order(std::string_view word, Gecode::Rnd random);

/// Splits a float in the middle. Before 6.4.0, Gecode's own midpoint overflows on huge bounds and search stalls.
Gecode::FloatValBranch bisection(bool lower_half_first);

}  // namespace foothold::models::flatzinc

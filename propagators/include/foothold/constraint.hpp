#pragma once

#include <foothold/rule.hpp>

#include <functional>
#include <memory>

namespace foothold {

/// Calls `post(home, x)`, which posts any native constraints over `x`, and tells the engines that `x` is their scope.
/// The engines call `post` again on spaces of their own, from any thread: it must constrain only the variables that it
/// is given or creates, and capture by value.
void constraint(Gecode::Home home, const Gecode::IntVarArgs& x,
                std::function<void(Gecode::Home, const Gecode::IntVarArgs&)> post);
void constraint(Gecode::Home home, const Gecode::BoolVarArgs& x,
                std::function<void(Gecode::Home, const Gecode::BoolVarArgs&)> post);

/// Posts `rule` on `x`, and gives it to the engines.
void constraint(Gecode::Home home, const Gecode::IntVarArgs& x, std::shared_ptr<const Rule> rule);

}  // namespace foothold

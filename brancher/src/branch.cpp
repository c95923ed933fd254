#include <foothold/branch.hpp>

#include <foothold/detail/registry.hpp>

#include <fmt/format.h>

#include <stdexcept>

#include "auxiliary_brancher.hpp"
#include "weight_brancher.hpp"

namespace foothold {
namespace {

using detail::Registry;
using detail::Scope;
using detail::ValueOrder;
using detail::VarOrder;

VarOrder order_of(const Gecode::IntVarBranch& branch) {
  using Select = Gecode::IntVarBranch;
  switch (branch.select()) {
    case Select::SEL_NONE:
      return VarOrder::input;
    case Select::SEL_RND:
      return VarOrder::random;
    case Select::SEL_SIZE_MIN:
      return VarOrder::smallest_domain;
    case Select::SEL_SIZE_MAX:
      return VarOrder::largest_domain;
    case Select::SEL_MIN_MIN:
      return VarOrder::smallest_min;
    case Select::SEL_MIN_MAX:
      return VarOrder::largest_min;
    case Select::SEL_MAX_MIN:
      return VarOrder::smallest_max;
    case Select::SEL_MAX_MAX:
      return VarOrder::largest_max;
    case Select::SEL_REGRET_MIN_MAX:
      return VarOrder::largest_regret;
    default:
      return VarOrder::conflict_weight;
  }
}

VarOrder order_of(const Gecode::BoolVarBranch& branch) {
  switch (branch.select()) {
    case Gecode::BoolVarBranch::SEL_NONE:
      return VarOrder::input;
    case Gecode::BoolVarBranch::SEL_RND:
      return VarOrder::random;
    default:
      return VarOrder::conflict_weight;
  }
}

ValueOrder order_of(const Gecode::IntValBranch& branch) {
  using Select = Gecode::IntValBranch;
  switch (branch.select()) {
    case Select::SEL_MAX:
    case Select::SEL_VALUES_MAX:
      return ValueOrder::max;
    case Select::SEL_MED:
      return ValueOrder::median;
    case Select::SEL_RND:
      return ValueOrder::random;
    case Select::SEL_SPLIT_MIN:
    case Select::SEL_RANGE_MIN:
      return ValueOrder::lower_half;
    case Select::SEL_SPLIT_MAX:
    case Select::SEL_RANGE_MAX:
      return ValueOrder::upper_half;
    default:
      return ValueOrder::min;
  }
}

ValueOrder order_of(const Gecode::BoolValBranch& branch) {
  switch (branch.select()) {
    case Gecode::BoolValBranch::SEL_MAX:
      return ValueOrder::max;
    case Gecode::BoolValBranch::SEL_RND:
      return ValueOrder::random;
    default:
      return ValueOrder::min;
  }
}

/// A brancher that the user put in a group stays there, and engines run it like any other.
Gecode::Home declaring(Gecode::Home home) {
  return home.branchergroup() == Gecode::BrancherGroup::def ? home(detail::declaring_group()) : home;
}

void declare(Gecode::Home home, const Scope& scope, VarOrder variables, ValueOrder values) {
  if (home.failed()) return;
  Registry& registry = Registry::of(home);
  registry.ledger().phases.push_back({registry.enrol(scope), variables, values});
}

void name_objective(Gecode::Home home, const Gecode::IntVar& objective, bool minimize) {
  if (home.failed()) return;
  Registry& registry = Registry::of(home);
  registry.ledger().objective = detail::Objective{registry.enrol(Gecode::Int::IntView(objective)), minimize};
}

void note_start(Gecode::Home home, const Scope& scope, const Gecode::IntArgs& values) {
  if (std::ssize(scope.views()) != values.size()) {
    throw std::invalid_argument(fmt::format("foothold::start_from: {} variables but {} values; give one value each",
                                            scope.views().size(), values.size()));
  }
  if (home.failed()) return;
  Registry& registry = Registry::of(home);
  for (int i = 0; i < values.size(); ++i) {
    registry.ledger().start.emplace_back(registry.enrol(scope.views()[i]), values[i]);
  }
}

}  // namespace

void branch(Gecode::Home home, const Gecode::IntVarArgs& x) {
  declare(home, Scope(x), VarOrder::automatic, ValueOrder::automatic);
  if (!home.failed()) (void)new (home) detail::WeightBrancher(declaring(home), x, {});
}

void branch(Gecode::Home home, const Gecode::BoolVarArgs& x) {
  declare(home, Scope(x), VarOrder::automatic, ValueOrder::automatic);
  if (!home.failed()) (void)new (home) detail::WeightBrancher(declaring(home), {}, x);
}

void branch(Gecode::Home home, const Gecode::IntVarArgs& x, const Gecode::TieBreak<Gecode::IntVarBranch>& variables,
            const Gecode::IntValBranch& values) {
  declare(home, Scope(x), order_of(variables.a), order_of(values));
  Gecode::branch(declaring(home), x, variables, values);
}

void branch(Gecode::Home home, const Gecode::BoolVarArgs& x, const Gecode::TieBreak<Gecode::BoolVarBranch>& variables,
            const Gecode::BoolValBranch& values) {
  declare(home, Scope(x), order_of(variables.a), order_of(values));
  Gecode::branch(declaring(home), x, variables, values);
}

void auxiliary(Gecode::Home home, const Gecode::IntVarArgs& x, const Gecode::BoolVarArgs& b) {
  if (home.failed()) return;
  Registry& registry = Registry::of(home);
  for (const detail::Var var : registry.enrol(Scope(x).add(b))) registry.ledger().auxiliary.push_back(var);
  (void)new (home) detail::AuxiliaryBrancher(declaring(home), x, b);
}

void minimize(Gecode::Home home, const Gecode::IntVar& objective) { name_objective(home, objective, true); }
void maximize(Gecode::Home home, const Gecode::IntVar& objective) { name_objective(home, objective, false); }

void start_from(Gecode::Home home, const Gecode::IntVarArgs& x, const Gecode::IntArgs& values) {
  note_start(home, Scope(x), values);
}

void start_from(Gecode::Home home, const Gecode::BoolVarArgs& x, const Gecode::IntArgs& values) {
  note_start(home, Scope(x), values);
}

}  // namespace foothold

#pragma once

#include <map>

#include "cdcl/episode.hpp"
#include "lns/operator_wheel.hpp"
#include "optimise/parameters.hpp"
#include "tree/lcg_model.hpp"

namespace foothold::detail {

/// Draws the neighbourhoods of a solution as episodes of a learner, and adapts their kinds and sizes to how they do.
/// All calls come at the root.
class Neighbourhoods {
 public:
  Neighbourhoods(const LcgModel& model, std::uint64_t seed)
      : model_(model),
        store_(model.store()),
        tuning_(store_.parameters<OptimiseParameters>()),
        parameters_(store_.parameters<LnsParameters>()),
        random_(seed) {}

  /// An episode that assumes most of `centre`, and says nothing of the objective.
  Episode draw(const VarMap<int>& centre, std::uint64_t conflicts);
  /// A literal that `centre` does not satisfy, on a variable that the last neighbourhood leaves free. Empty if none was
  /// found at once.
  std::optional<Literal> departure_from(const VarMap<int>& centre);

  /// The last neighbourhood held nothing better, or was too large to tell.
  void resize(bool was_exhausted) { wheel_->resize(*operator_, was_exhausted); }
  void reward(bool has_gained) { wheel_->reward(*operator_, has_gained, store_.work() - start_); }

 private:
  using Wheel = local::OperatorWheel;
  using Precedence = local::PartialOrderSchedule::Precedence;

  [[nodiscard]] std::optional<Literal> equality(Var var, int value) const;
  void hold_order(const SparseSet& freed, const VarMap<int>& centre, Literals& held);
  Literal literal_for(const Precedence& precedence);

  const LcgModel& model_;
  Store& store_;
  const OptimiseParameters& tuning_;
  const LnsParameters& parameters_;
  Random random_;
  std::optional<Wheel> wheel_;
  std::map<Precedence, Literal> precedences_;

  // Of the last neighbourhood.
  Wheel::Operator* operator_ = nullptr;
  const SparseSet* freed_ = nullptr;
  Ticks start_ = 0;
};

}  // namespace foothold::detail

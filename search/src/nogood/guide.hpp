#pragma once

#include <random>

#include "preferences.hpp"

namespace foothold::detail {

/// Branches in a store the way that phases say.
class Guide {
 public:
  Guide(const Model& model, Store& store, const Preferences& preferences, std::span<const Phase> phases,
        std::uint64_t seed);

  /// A decision in the first phase that has an open variable, or nothing.
  std::optional<Literal> next();
  /// Raises the weights of the variables in a conflict.
  void blame(std::span<const Literal> conflict);

 private:
  struct Stage {
    std::int64_t end;
    VarOrder var_order;
    ValueOrder value_order;
  };

  Var pick_variable(const Stage& stage);
  template <class Merit>
  Var best_by(const Stage& stage, Merit merit);
  Literal pick_value(Var var, ValueOrder order);
  [[nodiscard]] int nth_value(Var var, std::int64_t n) const;

  Store& store_;
  const Preferences& preferences_;
  std::vector<Var> variables_;
  std::vector<Stage> stages_;
  std::int64_t first_open_ = 0;  ///< Restored by the trail.
  VarMap<double> weights_;
  double increment_ = 1;
  std::mt19937_64 random_;
};

/// The model's phases, and one more for the variables of `required` that are in none of them.
std::vector<Phase> phases_for(const Model& model, std::span<const Var> required);

}  // namespace foothold::detail

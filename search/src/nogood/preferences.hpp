#pragma once

#include <foothold/detail/model.hpp>
#include <foothold/detail/store/store.hpp>

namespace foothold::detail {

/// The value to try first for each variable: the one that it last had, or the one that it has in a good assignment.
class Preferences {
 public:
  Preferences(const Model& model, const Store& store);

  /// Call it before going back to `level`.
  void remember(int level);
  /// Leads the model's variables towards `values`.
  void aim_at(std::span<const int> values) { aim_.assign(values.begin(), values.end()); }
  [[nodiscard]] bool aims_at(const VarMap<int>& values, std::span<const Var> variables) const {
    return !aim_.empty() && std::ranges::all_of(variables, [&](Var var) { return aim_[var] == values[var]; });
  }
  /// Takes `values` for the last ones that the model's variables had.
  void start_from(std::span<const int> values);
  /// Leads all variables towards the values that they have now.
  void aim_at_current();

  /// Within the bounds of `var`.
  [[nodiscard]] int value(Var var) const { return std::clamp(wish(var), store_.min(var), store_.max(var)); }

 private:
  void save(Var var, int value);
  [[nodiscard]] int wish(Var var) const;

  const Store& store_;
  std::optional<Objective> objective_;
  VarMap<int> saved_;
  VarMap<int> aim_;
};

/// A decision that takes an open variable towards `value`, which lies within its bounds.
Literal towards(const Store& store, Var var, int value);

}  // namespace foothold::detail

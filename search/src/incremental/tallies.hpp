#pragma once

#include "lcg/store.hpp"

namespace foothold::detail {

/// Counts of false literals that serve for a while, and are then forgotten. The variables for them are used again and
/// again, so that the store does not grow. So each reason names the present *epoch*, a value of a counter that only
/// rises, and what is learned from it is void in the next.
class Tallies final : public ExplainedPropagator {
 public:
  /// The literals will be on the first so many `variables`, on their values, or on other tallies.
  Tallies(Store& store, int variables);

  /// At the root: forgets all tallies, and returns the assumption under which the next ones hold.
  Literal begin_epoch(Store& store);
  /// Of the present epoch.
  [[nodiscard]] Literal is_on() const { return is_on_; }
  /// At the root: a variable that is at least the number of `literals` that are false. Empty if none is left, but two
  /// always are.
  std::optional<Var> add(Literals literals);

  bool propagate(Store& store) override;

 private:
  bool has_news(Store& store);

  Var epoch_;
  Literal is_on_;
  std::vector<Var> counts_;
  std::vector<Literals> counted_;
  SignedMap<char> matters_;      ///< Whether a rise of that bound can change a tally.
  std::int64_t seen_ = at_root;  ///< The trail has been looked at up to here, and restores this.
  Literals reason_;
};

}  // namespace foothold::detail

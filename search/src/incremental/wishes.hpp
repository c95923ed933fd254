#pragma once

#include "incremental/tallies.hpp"

namespace foothold::detail {

/// The assumptions of core-guided search by OLL, as in `CoreGuided`, but for one query only: it writes nothing into the
/// root of the store. A *wish* is a literal whose failure has a cost. Those of a core cannot all hold, and give way to
/// the wish that just one of them fails.
///
/// Invariant: a solution costs at least `bound()`, plus the weights of the wishes that fail in it.
class Wishes {
 public:
  /// At the root. It begins an epoch of `tallies`, and is of no use after that.
  Wishes(Store& store, Tallies& tallies, std::int64_t bound)
      : tallies_(tallies), epoch_(tallies.begin_epoch(store)), bound_(bound) {}

  /// With a `step`, each further step by which the literal is missed costs that much more.
  void add(Literal literal, std::int64_t weight, std::int64_t step = 0) { wishes_.push_back({literal, weight, step}); }

  [[nodiscard]] std::int64_t bound() const { return bound_; }
  [[nodiscard]] Literal epoch() const { return epoch_; }
  /// That, and the heaviest wishes. There are none until `lower_stratum` is called.
  [[nodiscard]] Literals assumptions() const;
  /// Takes in lighter ones. False if there are none.
  bool lower_stratum();
  /// The wishes that a refutation needs, in the opposite order.
  [[nodiscard]] Literals among(const Literals& blamed) const;
  /// At the root. `core` is from `among`.
  void give_way(const Literals& core);

 private:
  struct Wish {
    Literal literal;
    std::int64_t weight;
    std::int64_t step;  ///< The weight of the next weaker literal, until that is a wish too.
  };

  Tallies& tallies_;
  Literal epoch_;
  std::int64_t bound_;
  std::vector<Wish> wishes_;
  std::int64_t stratum_ = INT64_MAX;  ///< The least weight that is assumed.
};

}  // namespace foothold::detail

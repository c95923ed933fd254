#pragma once

#include <foothold/parameters.hpp>
#include <foothold/soft.hpp>

#include <map>
#include <vector>

#include "formats/csp_instance.hpp"
#include "network/settings.hpp"

namespace foothold::models {

/// The objective is one Gecode integer, so a solution can cost no more than this.
inline constexpr Price largest_total_cost = Gecode::Int::Limits::max;

/// Posts an instance's constraints with the chosen kind of propagator. The instance must outlive the space and its
/// clones.
class Poster {
 public:
  /// `x` has the instance's variables. For a CNF formula `b` has them, and `x` is needed only for soft clauses.
  Poster(Gecode::Home home, Propagator propagator, const Gecode::IntVarArgs& x, const Gecode::BoolVarArgs& b);

  void post_hard(const Constraint& constraint);
  /// The constraint must hold only if `is_on` does.
  void post_switched(const Constraint& constraint, const Gecode::BoolVar& is_on);
  /// Posts a cost function, or a constraint that may be violated at its price. An unbreakable one is posted as hard.
  void post_priced(const Constraint& constraint);
  /// The sum of the prices, which is constrained to exceed neither `highest` nor `largest_total_cost`.
  [[nodiscard]] Gecode::IntVar total_price(Price highest);

 private:
  [[nodiscard]] Gecode::IntPropLevel level() const;
  [[nodiscard]] bool wants_function() const;

  void post(const std::vector<int>& scope, const Differ& differ);
  void post(const std::vector<int>& scope, const Distance& distance);
  void post(const std::vector<int>& scope, const Keep& keep);
  void post(const std::vector<int>& scope, const Clause& clause);
  void post(const std::vector<int>& scope, const Forbidden& forbidden);
  void post(const std::vector<int>& scope, const Costs& costs);

  /// Posts a binary relation as a table. `key` holds the relation's parameters, and constraints with equal keys and
  /// equal domains share one TupleSet.
  template <class Stated>
  void post_shared_table(const std::vector<int>& scope, const Stated& relation, std::vector<int> key);
  [[nodiscard]] std::vector<Gecode::IntSet> first_domains(const std::vector<int>& scope) const;

  Gecode::Home home_;
  Propagator propagator_;
  Gecode::IntVarArgs x_;
  Gecode::BoolVarArgs b_;
  Soft soft_;
  PostingParameters parameters_;
  std::vector<Gecode::IntSet> first_domains_;  // as they were before any posting; for --propagator table
  std::map<std::vector<int>, Gecode::TupleSet> tables_;
};

}  // namespace foothold::models

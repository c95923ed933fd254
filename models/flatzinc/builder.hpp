#pragma once

#include <foothold/foothold.hpp>
#include <functional>
#include <map>
#include <unordered_map>
#include <vector>

#include "flatzinc/arguments.hpp"
#include "network/settings.hpp"

namespace foothold::models::flatzinc {

/// What the constraints of one space share while they are posted: where to post, and the helper variables that
/// stand for sets and for parts of expressions. Every helper is a function of the file's variables, so none multiplies
/// the solutions, and local search can compute them.
class Builder {
 public:
  /// Without rules, constraints are posted in a propagator group of their own, where mirrors record nothing.
  Builder(FlatSpace& space, bool with_rules, const BlackBoxSettings& black_boxes);

  [[nodiscard]] FlatSpace& space() const { return space_; }
  [[nodiscard]] Gecode::Home home() { return with_rules_ ? Gecode::Home(space_) : unrecorded_(space_); }
  [[nodiscard]] bool failed() const { return space_.failed(); }
  [[nodiscard]] bool with_rules() const { return with_rules_; }
  [[nodiscard]] const BlackBoxSettings& black_boxes() const { return black_boxes_; }

  /// Hands the call to Gecode's own poster.
  void post_by_gecode(const Call& call) const;

  Gecode::IntVar constant(int value) const { return {space_, value, value}; }
  Gecode::IntVar new_integer(long long min, long long max);  ///< cut to Gecode's limits
  Gecode::BoolVar new_boolean();

  Gecode::IntVar as_integer(const Gecode::BoolVar& b);
  Gecode::IntVarArgs as_integers(const Gecode::BoolVarArgs& b);
  void channel(const Gecode::BoolVar& b, const Gecode::IntVar& i);

  /// The Boolean that `x` is channelled to, or null.
  [[nodiscard]] const Gecode::BoolVar* boolean_behind(const Gecode::IntVar& x) const;

  /// The same for a variable and the Boolean that it is channelled to, which the engines take as one.
  [[nodiscard]] const void* identity(const void* variable) const {
    const auto known = boolean_of_.find(variable);
    return known == boolean_of_.end() ? variable : known->second.varimp();
  }

  /// Each of these gives a variable that equals the expression.
  template <class Left, class Right>
  Gecode::BoolVar holds(const Left& left, Gecode::IntRelType relation, const Right& right) {
    const Gecode::BoolVar truth = new_boolean();
    foothold::rel(home(), left, relation, right, Gecode::Reify(truth));
    return truth;
  }
  Gecode::BoolVar any(const Gecode::BoolVarArgs& positive, const Gecode::BoolVarArgs& negative = {});
  Gecode::IntVar shifted(const Gecode::IntVar& x, int offset);
  Gecode::IntVar extremum(const Gecode::IntVarArgs& x, bool largest);
  Gecode::IntVar choose(const Gecode::BoolVar& condition, const Gecode::IntVar& then, const Gecode::IntVar& otherwise);

  /// From now on each set variable is stood for by a Boolean for each possible member, and is itself left alone.
  void encode_sets() { encodes_sets_ = true; }
  [[nodiscard]] bool encodes_sets() const { return encodes_sets_; }
  /// Whether `set` has `value`.
  Gecode::BoolVar member(const Gecode::SetVar& set, int value);
  /// The same for each of `possible_members({set})`.
  Gecode::BoolVarArgs members(const Gecode::SetVar& set);

  void require_any(const Gecode::BoolVarArgs& positive, const Gecode::BoolVarArgs& negative = {});

  /// `result` is `array[index]`, where `index` lies in 1..n.
  void look_up(const Gecode::BoolVarArgs& array, const Gecode::IntVar& index, const Gecode::BoolVar& result);

  /// Ties a constraint's truth to the call's reifying Boolean, or else requires it.
  void conclude(const Call& call, const Gecode::BoolVar& truth);

  /// Equal tables are stored once.
  Gecode::IntSharedArray shared_array(const Gecode::IntArgs& values);
  Gecode::TupleSet shared_tuples(int arity, const Gecode::IntArgs& rows);
  /// The same for the fixed array at `position`, which is read only once however often the file names it. Since
  /// FlatZinc counts from 1, the shared array has a 0 before the first element.
  Gecode::IntSharedArray shared_array(const Call& call, int position);
  Gecode::TupleSet shared_tuples(int arity, const Call& call, int position);

  [[nodiscard]] const Gecode::IntVarArgs& integer_helpers() const { return integer_helpers_; }
  [[nodiscard]] const Gecode::BoolVarArgs& boolean_helpers() const { return boolean_helpers_; }

 private:
  FlatSpace& space_;
  bool with_rules_;
  BlackBoxSettings black_boxes_;
  bool encodes_sets_ = false;
  Gecode::PropagatorGroup unrecorded_;
  Gecode::IntVarArgs integer_helpers_;
  Gecode::BoolVarArgs boolean_helpers_;
  std::unordered_map<const void*, Gecode::IntVar> integer_of_;
  std::unordered_map<const void*, Gecode::BoolVar> boolean_of_;
  std::map<std::pair<const void*, int>, Gecode::BoolVar> members_;
  std::map<std::vector<int>, Gecode::IntSharedArray> arrays_;
  std::map<std::pair<int, std::vector<int>>, Gecode::TupleSet> tuple_sets_;
  std::unordered_map<const ast::Node*, Gecode::IntSharedArray> array_of_node_;
  std::map<std::pair<const ast::Node*, int>, Gecode::TupleSet> tuples_of_node_;
};

/// The values that any of `sets` may have, in ascending order.
std::vector<int> possible_members(const Gecode::SetVarArgs& sets);

}  // namespace foothold::models::flatzinc

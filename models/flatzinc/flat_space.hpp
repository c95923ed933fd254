#pragma once

#include <gecode/flatzinc.hh>

#include <memory>
#include <vector>

#include "flatzinc/reader/nodes.hpp"

namespace foothold::models::flatzinc {

/// The space of a FlatZinc model. While it is built, `iv`, `bv`, `sv` and `fv` hold the file's variables. During
/// search they hold only what is printed, in the order of printing, and then the objective.
class FlatSpace : public Gecode::FlatZinc::FlatZincSpace {
 public:
  FlatSpace() {
    step = 0;
    needAuxVars = false;
  }

  Gecode::Space* copy() override { return new FlatSpace(*this); }

  /// The same for all names of one variable, and null for a literal.
  [[nodiscard]] const void* identity(ast::Node& node) const {
    if (const auto* x = as<ast::IntVar>(node)) return iv[x->i].varimp();
    if (const auto* x = as<ast::BoolVar>(node)) return bv[x->i].varimp();
    if (const auto* x = as<ast::SetVar>(node)) return sv[x->i].varimp();
    return node.isFloatVar() ? fv[node.getFloatVar()].varimp() : nullptr;
  }

  /// Lets `members` read the printed sets from Booleans: those of the first set, then those of the second, and so on.
  void encode_printed_sets(std::vector<std::vector<int>> possible_members, const Gecode::BoolVarArgs& truths) {
    auto sets = std::make_shared<std::vector<EncodedSet>>();
    int first = 0;
    for (std::vector<int>& values : possible_members) {
      sets->push_back({std::move(values), first});
      first += static_cast<int>(sets->back().possible_members.size());
    }
    encoded_sets_ = std::move(sets);
    memberships_ = Gecode::BoolVarArray(*this, truths);
  }

  /// Of a printed set in a solution, in ascending order.
  [[nodiscard]] std::vector<int> members(int position) const {
    std::vector<int> values;
    if (encoded_sets_) {
      const EncodedSet& set = (*encoded_sets_)[position];
      int truth = set.first_truth;
      for (const int value : set.possible_members)
        if (memberships_[truth++].one()) values.push_back(value);
    } else {
      for (Gecode::SetVarGlbValues value(sv[position]); value(); ++value) values.push_back(value.val());
    }
    return values;
  }

  /// Says where `constrain` finds the objective.
  void locate_objective(int position, bool is_integer) {
    _optVar = position;
    _optVarIsInt = is_integer;
  }

  /// At each restart, keeps each of `x` at its last value with a chance of `percent`.
  void relax_and_reconstruct(const Gecode::IntVarArgs& x, int percent, const Gecode::IntArgs& first_values) {
    iv_lns = Gecode::IntVarArray(*this, x);
    _lns = percent;
    _lnsInitialSolution = Gecode::IntSharedArray(first_values);
  }

  void seed(unsigned int seed) { _random = Gecode::Rnd(seed); }

 protected:
  FlatSpace(FlatSpace& other) : FlatZincSpace(other), encoded_sets_(other.encoded_sets_) {
    memberships_.update(*this, other.memberships_);
  }

 private:
  struct EncodedSet {
    std::vector<int> possible_members;
    int first_truth;
  };

  std::shared_ptr<const std::vector<EncodedSet>> encoded_sets_;
  Gecode::BoolVarArray memberships_;
};

}  // namespace foothold::models::flatzinc

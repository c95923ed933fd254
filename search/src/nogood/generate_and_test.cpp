// Generate and test: every assignment of the declared variables, in lexicographic order.
#include <foothold/backtracking.hpp>

#include <algorithm>
#include "../team/plan.hpp"

namespace foothold::detail {
namespace {

class Generator final : public Worker {
 public:
  using Worker::Worker;

 private:
  void start() override {
    VarMap<bool> has_value(model().size());
    values_.resize(model().size());
    for (int i = 0; i < model().size(); ++i) {
      values_[Var{i}] = model().bounds(Var{i}).min;
      has_value[Var{i}] = model().domain_size(Var{i}) == 1;
    }
    for (const Var var : model().declared()) has_value[var] = true;
    tests_.clear();
    for (const Constraint& each : model().constraints()) {
      if (std::ranges::all_of(each.scope, [&](Var var) -> bool { return has_value[var]; })) tests_.push_back(&each);
    }
    exhausted_ = false;
  }

  SpacePtr search() override {
    while (true) {
      SpacePtr solution = next_leaf();
      if (solution || descending() || exhausted_ || should_stop()) return solution;
      ++counts().node;
      if (passes_tests()) {
        descend(clone_with(model().declared(), values_));
      } else {
        ++counts().fail;
      }
      exhausted_ = !generate_next();
    }
  }

  /// The rules that the declared values settle. Gecode judges the rest.
  bool passes_tests() {
    return std::ranges::all_of(tests_, [this](const Constraint* test) {
      arguments_.clear();
      for (const Var var : test->scope) arguments_.push_back(values_[var]);
      return test->rule->violation(arguments_) == 0;
    });
  }

  bool generate_next() {
    for (auto var = model().declared().rbegin(); var != model().declared().rend(); ++var) {
      const std::optional<int> next = model().value_after(*var, values_[*var]);
      values_[*var] = next.value_or(model().bounds(*var).min);
      if (next) return true;
    }
    return false;
  }

  VarMap<int> values_;
  std::vector<const Constraint*> tests_;
  std::vector<int> arguments_;
  bool exhausted_ = false;
};

}  // namespace

Worker* make_generate_and_test(Gecode::Space* root, const Options& options, Goal goal) {
  return make_complete<Generator>(root, options, goal);
}

}  // namespace foothold::detail

#pragma once

#include <foothold/parameters.hpp>

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "constraints/parameters.hpp"
#include "record/registry.hpp"

namespace foothold::detail {

using Vars = std::vector<Var>;

inline Vars part(const Vars& x, int first, int count) { return {x.begin() + first, x.begin() + first + count}; }
inline Vars all_but_last(const Vars& x, int dropped = 1) { return {x.begin(), x.end() - dropped}; }
inline Vars joined(Vars first, std::span<const Var> second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// Copies the values of `scope` into `tuple`.
inline std::span<const int> gather(std::span<const Var> scope, const VarMap<int>& values, std::vector<int>& tuple) {
  tuple.resize(scope.size());
  for (std::size_t i = 0; i < scope.size(); ++i) tuple[i] = values[scope[i]];
  return tuple;
}

/// Rewrites global constraints into simpler ones over helper variables. Each helper is a
/// function of the variables before it, so none multiplies the solutions, and local search can compute them all.
class Decomposition {
 public:
  using Domains = std::function<std::span<const Range>(Var)>;

  struct Helper {
    std::vector<Range> domain;
    /// Its rule computes the helper, which is last in its scope. A constant has no rule.
    Constraint definition;

    /// Its value, or the nearest within its bounds. `tuple` is scratch space.
    int compute(const VarMap<int>& values, std::vector<int>& tuple) const;
  };

  struct Result {
    std::vector<Helper> helpers;
    std::vector<Constraint> constraints;  ///< None of them is decomposed any further.
    std::vector<Constraint> globals;      ///< Those that were decomposed.
    std::vector<Constraint> redundant;    ///< Implied, and worth propagating but not worth scoring.
  };

  enum class Need : std::uint8_t {
    where_it_pays,
    always  ///< The constraint has no other way to be propagated, so size is no object.
  };

  /// Helpers are numbered from `variables` on.
  Decomposition(int variables, Domains domains, const Parameters& parameters, Need need = Need::where_it_pays);

  [[nodiscard]] bool is_forced() const { return need_ == Need::always; }
  [[nodiscard]] bool affords(double constraints) const {
    return is_forced() || constraints <= policy_.largest_decomposition;
  }
  [[nodiscard]] const EncodingPolicy& policy() const { return policy_; }
  [[nodiscard]] std::span<const Range> domain(Var var) const;
  [[nodiscard]] int min(Var var) const { return domain(var).front().min; }
  [[nodiscard]] int max(Var var) const { return domain(var).back().max; }
  [[nodiscard]] bool fixed(Var var) const { return min(var) == max(var); }
  [[nodiscard]] bool contains(Var var, int value) const;
  [[nodiscard]] std::vector<Range> bounds(const Vars& x) const;
  [[nodiscard]] double total_values(std::span<const Var> x) const;

  /// Adds `constraint`, or what its rule decomposes it into.
  void add(const Constraint& constraint);
  void add_redundant(const Constraint& constraint) { result_.redundant.push_back(constraint); }
  /// Adds a constraint that nothing satisfies.
  void fail();

  Var constant(int value);
  /// A helper within `min`..`max`, as far as Gecode's limits allow, and the constraint `rule` on `inputs` and then it.
  Var define(std::int64_t min, std::int64_t max, std::vector<Var> inputs, std::shared_ptr<const Rule> rule);

  // Each of these gives a variable that equals the expression. What the bounds decide is a constant.
  Var holds(std::vector<int> coefficients, Vars x, Gecode::IntRelType relation, int constant);
  Var holds(Var x, Gecode::IntRelType relation, Var y) { return holds({1, -1}, {x, y}, relation, 0); }
  Var holds(Var x, Gecode::IntRelType relation, int value) { return holds({1}, {x}, relation, value); }
  Var equals(Var x, int value) { return contains(x, value) ? holds(x, Gecode::IRT_EQ, value) : constant(0); }
  Var is_in(Var x, const Gecode::IntSet& set);
  Var any(Vars positive, Vars negative = {});
  Var negation(Var truth) { return any({}, {truth}); }
  Var extremum(const Vars& x, bool largest);
  Var magnitude(Var x);
  /// These two rule out results beyond Gecode's limits.
  Var affine(int scale, Var x, int offset);
  Var product(Var x, Var y);
  Var choose(Var condition, Var then, Var otherwise);

  // Each of these adds a constraint, unless the bounds show that it holds.
  void require(std::vector<int> coefficients, Vars x, Gecode::IntRelType relation, int constant);
  void require(Var x, Gecode::IntRelType relation, Var y) { require({1, -1}, {x, y}, relation, 0); }
  void require(Var x, Gecode::IntRelType relation, int value) { require({1}, {x}, relation, value); }
  void require_unless(Var excuse, std::vector<int> coefficients, Vars x, Gecode::IntRelType relation, int constant);
  void require_count(Vars truths, Gecode::IntRelType relation, Var number);
  void require_in(Var x, const Gecode::IntSet& set);
  void require_any(Vars positive, Vars negative = {});
  /// Requires `truth`, or ties it to the control variable, which comes last in `scope`.
  void conclude(Var truth, std::optional<Gecode::ReifyMode> mode, std::span<const Var> scope);

  /// A place for what decompositions of one kind share, such as helpers that they have made before.
  template <class Shared>
  Shared& shared() {
    static constexpr char key = 0;
    std::shared_ptr<void>& slot = shared_[&key];
    if (!slot) slot = std::make_shared<Shared>();
    return *static_cast<Shared*>(slot.get());
  }

  [[nodiscard]] const Result& result() const { return result_; }
  Result take_result() { return std::move(result_); }
  void reserve(std::size_t constraints) { result_.constraints.reserve(constraints); }

 private:
  /// Moves fixed terms into the constant where it fits, and tells whether the bounds decide the relation.
  std::optional<bool> simplify(std::vector<int>& coefficients, Vars& x, Gecode::IntRelType relation,
                               int& constant) const;
  /// Drops false literals, and tells whether the rest decide the clause.
  std::optional<bool> simplify(Vars& positive, Vars& negative) const;

  int variables_;
  Domains domains_;
  EncodingPolicy policy_;
  Need need_;
  Result result_;
  std::map<int, Var> constants_;
  std::map<const void*, std::shared_ptr<void>> shared_;
};

}  // namespace foothold::detail

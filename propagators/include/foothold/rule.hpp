#pragma once

#include <gecode/int.hh>

#include <cstdint>
#include <optional>
#include <span>

namespace foothold {

namespace detail {
class BuiltinRule;
class Store;
enum class Var : std::int32_t;
}  // namespace detail

using Cost = std::int64_t;

/// The integers from `min` to `max`, both included.
struct Range {
  int min;
  int max;
  bool operator==(const Range&) const = default;
};

/// What the engines know about one constraint. A rule speaks of positions, not of variables, so one rule can serve
/// many scopes. It is shared between clones and threads, and must not change once posted.
///
/// Values and boxes have one entry per position, and lie within the domains that the constraint was posted on.
class Rule {
 public:
  Rule() = default;
  Rule(const Rule&) = delete;
  Rule& operator=(const Rule&) = delete;
  virtual ~Rule() = default;

  /// Zero if `values` satisfies the constraint. Otherwise positive, and best if it grows with the distance to a
  /// solution.
  [[nodiscard]] virtual Cost violation(std::span<const int> values) const = 0;

  /// Posts propagators for the constraint on `x`, in any space. Boolean positions come as 0/1 variables.
  virtual void post(Gecode::Home home, const Gecode::IntVarArgs& x) const = 0;

  /// May be true only if no tuple in `box` is a solution. The more it proves, the more general the nogoods become.
  [[nodiscard]] virtual bool refutes(std::span<const Range> /*box*/) const { return false; }

  /// Whether the other positions leave at most one value for `position`, which `compute` then gives.
  [[nodiscard]] virtual bool defines(int /*position*/) const { return false; }

  /// The value at a defined `position` that satisfies the constraint, if there is one; it may lie outside the domain.
  /// `values[position]` is ignored.
  [[nodiscard]] virtual std::optional<int> compute(int /*position*/, std::span<const int> /*values*/) const {
    return std::nullopt;
  }

  /// For Foothold's own rules: states the constraint in a nogood engine's store. On false, the engine falls back on the
  /// functions above.
  virtual bool teach(detail::Store& /*store*/, std::span<const detail::Var> /*scope*/) const { return false; }

 private:
  friend class detail::BuiltinRule;
  bool is_builtin_ = false;
};

}  // namespace foothold

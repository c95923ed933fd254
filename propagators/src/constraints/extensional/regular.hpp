#pragma once

#include <vector>

#include "record/builtin_rule.hpp"

namespace foothold::detail {

/// The values spell a word that the automaton accepts. Its start state is 0.
class RegularRule final : public RuleOfKind<RuleKind::regular> {
 public:
  explicit RegularRule(const Gecode::DFA& automaton) : automaton_(automaton) {}

  [[nodiscard]] const Gecode::DFA& automaton() const { return automaton_; }

  /// Whether the violation of so long a word is the number of values that must change. If that would take too long, it
  /// grows with the values that are left where the automaton gets stuck.
  [[nodiscard]] bool counts_changes(std::size_t length) const;
  [[nodiscard]] Cost violation(std::span<const int> values) const override;
  void post(Gecode::Home home, const Gecode::IntVarArgs& x) const override;
  bool teach(Store& store, std::span<const Var> scope) const override;

 private:
  [[nodiscard]] Cost unread_values(std::span<const int> values) const;
  [[nodiscard]] std::vector<std::vector<Range>> useful_states(const Store& store, std::span<const Var> scope) const;

  Gecode::DFA automaton_;
};

}  // namespace foothold::detail

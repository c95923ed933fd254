#pragma once

#include <functional>
#include <memory>
#include <unordered_map>
#include <vector>

#include "blackbox/parameters.hpp"
#include "lcg/store.hpp"
#include "record/cost_model.hpp"

namespace foothold::detail {

/// The `Store::Fallback`: BC1999 for a function at `IPL_BND`, a table if the constraint is small, and otherwise its
/// Gecode propagators.
void state_as_black_box(Store& store, const Constraint& constraint);

/// Runs Gecode's propagators for a store: those of one constraint, or all that no rule stands for. They live in a space
/// of their own, which is told the store's changes (the inputs) and cloned once for each decision level. The reason for
/// a pruning is the inputs up to then, shrunk by the rule's `refutes` or by replay.
class BlackBoxPropagator final : public ExplainedPropagator {
 public:
  /// Finds the variables of the scope in a clone of the space.
  using Locator = std::function<void(Gecode::Space&, std::vector<AnyView>&)>;

  BlackBoxPropagator(Store& store, const Constraint& constraint);
  /// Does nothing until it is given a space.
  BlackBoxPropagator(Store& store, std::vector<Var> scope, Locator locate);

  [[nodiscard]] const std::vector<Var>& scope() const { return scope_; }

  /// At the root: from now on, runs `space`, or nothing if that is null. The store must wake this propagator next.
  void replace_space(const Store& store, std::unique_ptr<Gecode::Space> space);

  bool propagate(Store& store) override;
  void explain(const Store& store, const ExplanationRequest& request, Literals& reason) override;

 private:
  struct Input {
    Literal literal;
    int position;  ///< In the scope.
  };
  struct Snapshot {
    int level;
    std::unique_ptr<Gecode::Space> space;
  };

  struct Replay;

  void subscribe(Store& store);
  Gecode::Space& writable_space(Store& store);
  void locate(Gecode::Space& space);
  void collect_inputs(const Store& store, int position);
  bool export_domain(Store& store, int position);
  void tell(const Store& store, Gecode::Space& space, const Input& input);

  [[nodiscard]] std::vector<Input> suspects(const Store& store, const ExplanationRequest& request) const;
  void explain_by_replay(const Store& store, const ExplanationRequest& request, Literals& reason);
  // These two count their work.
  std::unique_ptr<Gecode::Space> clone(const Gecode::Space& space);
  bool fails(Gecode::Space& space);

  const Store& store_;
  const BlackBoxParameters& tuning_;
  std::vector<Var> scope_;
  std::shared_ptr<const Rule> rule_;
  Locator locate_;
  const Gecode::Space* located_ = nullptr;
  std::vector<AnyView> views_;  ///< The scope in that space.
  GecodeCostModel costs_{0, 0, 0};
  std::vector<Snapshot> snapshots_;
  std::vector<Input> inputs_;
  // How much of those two is valid at this level. The trail restores these counts, and `propagate` drops the rest.
  std::int64_t live_snapshots_ = 0;
  std::int64_t live_inputs_ = 0;
  std::unordered_multimap<Var, int> boolean_positions_;  ///< Empty if there is a rule, or if not all are Booleans.

  /// Replays are paid for from a credit. Each propagation earns much while they drop a good share of the literals, and
  /// otherwise just enough to notice if that changes.
  static constexpr double first_credit = 2000;
  static constexpr double good_credit = 40;
  static constexpr double poor_credit = 0.25;
  static constexpr double good_share = 0.5;
  static constexpr double share_smoothing = 0.05;
  double credit_ = first_credit;
  double share_dropped_ = 1;  ///< A moving average, over replays, of the share of suspects that were dropped.
};

}  // namespace foothold::detail

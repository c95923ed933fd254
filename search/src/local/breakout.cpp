#include <foothold/breakout.hpp>

#include <array>
#include <memory>
#include <utility>

#include "annealer.hpp"
#include "breakout_steps.hpp"
#include "local_worker.hpp"
#include "rebuilder.hpp"

namespace foothold::detail {
namespace local {
namespace {

class BreakoutWorker : public LocalWorker {
 public:
  BreakoutWorker(Gecode::Space* root, const Options& options, Goal goal)
      : LocalWorker(root, options, goal, "Breakout") {}

 protected:
  void start() override {
    steps_.reset();
    LocalWorker::start();
  }
  void step() override {
    if (!steps().step()) ++counts().fail;
  }
  void polish() override {
    if (!solution_found()) steps().retreat();
  }

 private:
  BreakoutSteps& steps() {
    if (!steps_) steps_ = std::make_unique<BreakoutSteps>(landscape());
    return *steps_;
  }

  std::unique_ptr<BreakoutSteps> steps_;
};

/// Breaks out until no rule is broken, and from then on anneals. It shares its time with Gecode's rebuilding of
/// neighbourhoods, according to what each is likely to achieve on such a model, and to what it has achieved of late.
class ImprovingWorker final : public BreakoutWorker {
 public:
  ImprovingWorker(Gecode::Space* root, const Options& options)
      : BreakoutWorker(root, options, Goal::better_solutions) {}

 private:
  enum Method { walking, rebuilding };

  void start() override {
    annealer_.reset();
    rebuilder_.reset();
    BreakoutWorker::start();
    rebuilder_ = std::make_unique<Rebuilder>(host());
    method_ = rebuilding;
    turn_ends_ = last_solution_at_ = 0;
  }

  void tightened(const Gecode::Space& best) override {
    BreakoutWorker::tightened(best);
    rebuilder_->follow(best);
    last_solution_at_ = counts().propagate;
  }

  void step() override {
    if (!landscape().priced()) return BreakoutWorker::step();
    if (!annealer_) annealer_ = std::make_unique<Annealer>(landscape());
    annealer_->step();
    ++counts().fail;
  }

  SpacePtr search() override {
    while (!rebuilder_->proved_no_more() && !should_stop()) {
      if (counts().propagate >= turn_ends_) begin_turn();
      if (SpacePtr solution = method_ == walking ? walk(turn_ends_) : rebuilder_->run(turn_ends_)) {
        turn_paid_ = true;
        return solution;
      }
      if (stopped()) break;
      turn_ends_ = 0;
      if (options().stop == nullptr && counts().propagate - last_solution_at_ > Rebuilder::patience) {
        last_solution_at_ = counts().propagate;
        give_up();
      }
    }
    return nullptr;
  }

  [[nodiscard]] std::array<double, 2> promise() const {
    if (!solution_found()) return {1, compiled() && landscape().terms().network.empty() ? 0.2 : 1};
    if (!compiled()) return {0.3, 1};
    const Terms& terms = landscape().terms();
    if (!terms.pricing.known) return {0, 1};
    if (model().has_opaque_propagators()) return {0.03, 1};
    return terms.network.empty() ? std::array{1.0, 0.02} : std::array{0.15, 1.0};
  }

  void begin_turn() {
    constexpr double memory = 0.85;
    success_[method_] = memory * success_[method_] + (std::exchange(turn_paid_, false) ? 1 - memory : 0);
    std::array<double, 2> shares = promise();
    for (const Method method : {walking, rebuilding}) shares[method] += 3 * success_[method];
    method_ = method_ == rebuilding && shares[walking] > 0 ? walking : rebuilding;
    const double round = 20'000 + std::min(static_cast<double>(counts().propagate) / 8, 2e6);
    turn_ends_ = counts().propagate + 1 + static_cast<std::uint64_t>(round * shares[method_] / (shares[0] + shares[1]));
  }

  std::unique_ptr<Annealer> annealer_;
  std::unique_ptr<Rebuilder> rebuilder_;
  Method method_ = rebuilding;
  std::uint64_t turn_ends_ = 0;
  bool turn_paid_ = false;
  std::array<double, 2> success_{};
  std::uint64_t last_solution_at_ = 0;
};

}  // namespace
}  // namespace local

Worker* make_breakout(Gecode::Space* root, const Options& options, Goal goal) {
  if (goal == Goal::better_solutions) return new local::ImprovingWorker(root, options);
  return new local::BreakoutWorker(root, options, goal);
}

}  // namespace foothold::detail

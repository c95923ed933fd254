#include "optimise/record_to_record.hpp"

#include <algorithm>
#include <cmath>

#include "cdcl/cdcl_engine.hpp"
#include "optimise/neighbourhoods.hpp"

namespace foothold::detail {
namespace {

/// How much worse than the record a solution may be. The walk goes in rounds, in each of which the margin shrinks to
/// nothing. If the walk has by then come back to the record's cost, the next round begins with a wider margin, and
/// otherwise with a narrower one. So the margin finds the scale of the objective by itself.
class Margin {
 public:
  explicit Margin(const TravelParameters& tuning) : tuning_(tuning) {}

  [[nodiscard]] std::int64_t now() const {
    return static_cast<std::int64_t>(std::ceil(first_ * std::max(0.0, 1 - attempts_ / (tuning_.cooling * length_))));
  }
  /// Counts an attempt. True if the round is over.
  bool advance() { return ++attempts_ > length_; }
  void begin_round_again() { attempts_ = 0; }

  /// `room` is the most by which any solution is worse than `record`.
  void widen(double record, double room) {
    begin_next_round(std::min(std::max(2 * first_ + 1, tuning_.least_margin * std::abs(record)), room));
  }
  void narrow() { begin_next_round(first_ / 2); }

 private:
  void begin_next_round(double first) {
    first_ = std::floor(std::max(first, 0.0));
    length_ *= 1 + tuning_.round_growth;
    attempts_ = 0;
  }

  const TravelParameters& tuning_;
  double first_ = 0;
  double length_ = tuning_.first_round;
  double attempts_ = 0;
};

/// Record-to-record travel (Dueck, 1993): any solution within a margin of the best one, the record, may become the
/// present one. So the store must not know the record's bound, and each episode assumes a bound of its own. For the
/// same reason it has no use for the clauses of other learners.
class RecordToRecord final : public CdclEngine {
 public:
  using CdclEngine::CdclEngine;

 private:
  struct Solution {
    VarMap<int> values;
    std::int64_t cost = 0;
  };
  /// The search of one neighbourhood: a series of episodes, each of which asks for more than the last one found.
  struct Attempt {
    Episode episode;
    std::int64_t cost_before;
    bool departs;                           ///< It must change some variable, and may first go uphill.
    std::optional<std::int64_t> reached{};  ///< The cost at its last leaf.

    [[nodiscard]] bool may_climb() const { return departs && !reached; }
  };

  void begin() override {
    CdclEngine::begin();
    neighbourhoods_.emplace(lcg(), options().seed);
    record_.reset();
    attempt_.reset();
    // Gecode may reject a leaf for what a better solution has added to the root.
    lcg().allow_lost_solutions();
  }

  [[nodiscard]] bool takes_bounds() const override { return !record_; }
  bool wants_episode() override { return record_.has_value(); }

  void tightened(const Gecode::Space& best) override {
    if (has_store() && can_travel(model()) && model().describes(best))
      note_record(solution_of(Variables(model(), best).values()));
    CdclEngine::tightened(best);
  }

  void note_record(Solution solution) {
    if (record_ && solution.cost >= record_->cost) return;
    // Another engine's solution need not lie in the neighbourhood.
    if (attempt_ && attempt_->reached != solution.cost) attempt_.reset();
    record_ = present_ = std::move(solution);
    idle_attempts_ = 0;
    margin_.begin_round_again();
  }

  [[nodiscard]] Solution solution_of(VarMap<int> values) const {
    const SignedVar cost = cost_of(model());
    const std::int64_t value = values[cost.var()];
    return {std::move(values), cost.negated() ? -value : value};
  }

  std::optional<Episode> next_episode() override {
    const SignedVar cost = cost_of(model());
    if (store().min(cost) >= record_->cost) {
      // No walk can lower the objective. The ordinary search sees to whatever else `constrain` may call better.
      record_.reset();
      attempt_.reset();
      if (!lcg().narrow_to(root())) set_exhausted();
      return std::nullopt;
    }
    if (!attempt_) begin_attempt();
    // The bound must not be false at the root, where a neighbourhood would pass over it.
    step_ = std::clamp<std::int64_t>((present_.cost - store().min(cost)) / 2, 1, step_);
    const std::int64_t worst =
        attempt_->may_climb() ? std::max(present_.cost, record_->cost + margin_.now()) : present_.cost - step_;
    Episode episode = attempt_->episode;
    episode.assumptions.insert(episode.assumptions.begin(), at_most(cost, worst));
    return episode;
  }

  void begin_attempt() {
    if (margin_.advance()) end_round();
    Episode episode = neighbourhoods_->draw(present_.values, tuning_.conflicts);
    std::optional<Literal> departure;
    if (idle_attempts_ > lns_.equal_after && random_.chance() < tuning_.departures)
      departure = neighbourhoods_->departure_from(present_.values);
    if (departure) episode.assumptions.insert(episode.assumptions.begin(), *departure);
    attempt_ = {std::move(episode), present_.cost, departure.has_value()};
  }

  void end_round() {
    if (present_.cost > record_->cost) {
      present_ = *record_;
      aim_at(present_.values);
      return margin_.narrow();
    }
    record_ = present_;
    const auto record = static_cast<double>(record_->cost);
    margin_.widen(record, store().max(cost_of(model())) - record);
  }

  /// Only a new record is worth Gecode's time. It becomes the present solution once Gecode has confirmed it.
  bool submits_leaf() override {
    if (!attempt_ || !record_) return true;
    Solution found = solution_of(lcg().lower_bounds());
    store().count_work(model().size() / glances_per_tick);
    if (!attempt_->may_climb())
      step_ = std::max(step_ + 1, lns_.step_growth * std::min(step_, present_.cost - found.cost));
    attempt_->reached = found.cost;
    if (found.cost < record_->cost) return true;
    present_ = std::move(found);
    return false;
  }

  void episode_ended(Episode::End end, const Literals& /*core*/) override {
    if (!attempt_ || end == Episode::End::solved || end == Episode::End::interrupted) return;
    if (!attempt_->reached && (step_ == 1 || attempt_->departs)) neighbourhoods_->resize(end == Episode::End::refuted);
    if (!attempt_->may_climb()) step_ = std::max<std::int64_t>(step_ / lns_.step_shrinkage, 1);
    neighbourhoods_->reward(present_.cost < attempt_->cost_before);
    ++idle_attempts_;
    attempt_.reset();
  }

  TravelParameters tuning_{options().parameters};
  LnsParameters lns_{options().parameters};
  Random random_{options().seed};
  std::optional<Neighbourhoods> neighbourhoods_;
  Margin margin_{tuning_};

  std::optional<Solution> record_;
  Solution present_;  ///< Never better than the record.
  std::optional<Attempt> attempt_;
  std::int64_t step_ = 1;           ///< By how much a better solution is asked to be better.
  std::int64_t idle_attempts_ = 0;  ///< Since the last record.
};

}  // namespace

bool can_travel(const Model& model) {
  return model.objective() && !model.declared().empty() && !model.has_other_branchers();
}

EngineBase* make_record_to_record(Gecode::Space* root, const Options& options, Goal goal) {
  return new RecordToRecord(root, options, goal);
}

}  // namespace foothold::detail

#include "incremental/race.hpp"

#include <foothold/auto.hpp>
#include <foothold/detail/local_engine.hpp>

#include "parallel/parameters.hpp"
#include "support/check_failed.hpp"

namespace foothold::detail {
namespace {

constexpr std::array<std::string_view, Experience::ways> way_names{"learning",   "probing", "cores",
                                                                   "relaxation", "repair",  "afresh"};
/// What it takes to set each way up, in clones of the model.
constexpr std::array<Ticks, Experience::ways> clones_to_set_up{0, 0, 0, 20, 50, 100};

}  // namespace

void Experience::remember(PlanValues plan) {
  constexpr std::size_t most_plans = 16;  // each is tried on every hard query
  std::erase(plans, plan);
  plans.push_front(std::move(plan));
  if (plans.size() > most_plans) plans.pop_back();
}

Race::Race(Setting setting, Query query, std::optional<Var> goal, SpacePtr known)
    : setting_(std::move(setting)),
      clock_(setting_.clock),
      query_(std::move(query)),
      goal_(goal),
      began_at_(clock_.counts.ticks) {
  if (goal_) bound_ = Registry::find(*setting_.model.base())->bounds(*goal_).min;
  if (known) note_solution(std::move(known));
  for (const PlanValues& plan : setting_.experience.plans) untried_plans_.push_front(&plan);
  if (goal_) std::ranges::stable_sort(untried_plans_, std::greater(), [this](auto* plan) { return (*plan)[*goal_]; });
}

Experience::Shares& Race::shares() const {
  return goal_ ? setting_.experience.shares_to_minimise : setting_.experience.shares_to_solve;
}

/// The solution to begin from, or null. One that the user will not see need not be near their last.
const PlanValues* Race::start() const {
  const Experience& experience = setting_.experience;
  if (experience.last && setting_.on_gain) return &*experience.last;
  return experience.plans.empty() ? nullptr : &experience.plans.front();
}

bool Race::is_over() const {
  const double gap = setting_.options.gap;
  const bool is_within_gap = value() && gap > 0 && 1.0 * value_ - bound_ <= gap * std::max(1, std::abs(value_));
  return is_decided() || is_within_gap || clock_.is_stopped();
}

bool Race::is_of_use(Way way) const {
  if ((way == Way::probing && !value()) || (way == Way::cores && !goal_)) return false;
  if (way == Way::repair && (best_ || start() == nullptr || setting_.model.declared().empty())) return false;
  return !runners_[way].has_given_up;
}

/// What has worked before says ever less as a race goes on. In a long one, `Auto` has twice the time of all others.
void Race::divide_time() {
  constexpr double long_race = 5'000'000;  // a quarter of a second, in which it gets half way there
  constexpr double most_for_auto = 2;
  const auto length = static_cast<double>(clock_.counts.ticks - began_at_);
  const double doubt = length / (length + long_race);
  double others = 0;
  for (int way = 0; way < Experience::ways; ++way) {
    const double floor = doubt * (way == Way::afresh ? most_for_auto * others : Experience::first_shares[way] / 4);
    const double share = std::max(shares()[way], floor);
    Allocator::Account& account = runners_[way].account;
    account.share = {share, share, share + Experience::first_shares[way]};
    account.waits = !is_of_use(static_cast<Way>(way));
    others += account.waits ? 0 : share;
  }
}

void Race::run(Ticks budget) {
  // A learner's question is lost when another way has had a turn, so turns grow with the race.
  const Ticks shortest_turn = 1 + ParallelParameters{setting_.options.parameters}.turn_ticks / 4;
  constexpr Ticks turns_in_a_race = 20;
  const Ticks end = clock_.counts.ticks + budget;
  const Ticks first_turn = shortest_turn + 5 * learner().ticks_per_clone();
  Allocator allocator;
  for (int way = 0; way < Experience::ways; ++way) {
    runners_[way].account = {.share = shares()[way]};
    // The learner has the first turn in any case, in which it sees what is plain from its clauses.
    if (way != Way::learning)
      allocator.charge_in_advance(runners_[way].account,
                                  first_turn + clones_to_set_up[way] * learner().ticks_per_clone());
  }
  while (!is_over() && clock_.counts.ticks < end) {
    const Ticks before = clock_.counts.ticks;
    divide_time();
    const auto runner = allocator.next(runners_, &Runner::account);
    const std::optional<int> value_before = value();
    const double gap_before = 1.0 * value_ - bound_;
    const int bound_before = bound_;
    clock_.turn_end = std::min(end, before + first_turn + (before - began_at_) / turns_in_a_race);
    take_turn(static_cast<Way>(runner - runners_.begin()));
    Gains gains{.ticks = std::max(clock_.counts.ticks, clock_.turn_end) - before};
    if (value_before) {
      allocator.begin_rewards();
      gains.improvement = 1.0 * *value_before - value_;
      gains.closed = (1.0 * bound_ - bound_before) / gap_before;
    }
    allocator.charge(runner->account, gains);
  }
  clock_.turn_end = Clock::never;
  if (best_) setting_.experience.remember(best_values_);
  if (is_decided()) hand_out_credit();
  if (setting_.options.checked) check();
}

void Race::take_turn(Way way) {
  running_ = way;
  clock_.switch_to(way_names[way]);
  const bool is_first_turn = !std::exchange(runners_[way].has_run, true);
  // Any solution will do, but the learner is the more likely to find one near the last.
  if (way == Way::learning && (goal_ || !is_first_turn) && !recall()) return;
  const auto ask = [&] {
    return way == Way::cores ? ask_for_core() : way < Way::repair ? ask_learner(way) : ask_engine(way);
  };
  while (!is_over() && ask()) continue;
}

/// Tries the remembered plans. False if the turn has ended first.
bool Race::recall() {
  const auto is_within_ceilings = [this](const PlanValues& plan) {
    return std::ranges::all_of(query_.ceilings, [&plan](const auto& each) { return plan[each.first] <= each.second; });
  };
  for (; !untried_plans_.empty() && !is_over() && !setting_.model.declared().empty(); untried_plans_.pop_back()) {
    const PlanValues& plan = *untried_plans_.back();
    if (!is_within_ceilings(plan) || (value() && plan[*goal_] >= value_)) continue;
    const Query query = goal_ ? query_.with_ceiling(*goal_, plan[*goal_]) : query_;
    if (!learner().get_ready(query)) return false;
    Finding finding = learner().search(query, {.aim = &plan, .conditions = learner().values_as_in(plan)});
    if (finding.kind == Finding::paused) return false;
    if (finding.solution) note_solution(std::move(finding.solution));
  }
  return true;
}

/// False if the turn is over.
bool Race::ask_learner(Way way) {
  Runner& runner = runners_[way];
  // The step doubles with each success, so that a wide range is not gone through one by one.
  runner.step = value() ? std::min(runner.step, (std::int64_t{value_} - 1 - bound_) / 2) : 0;
  const std::int64_t ceiling = way == Way::probing ? bound_ + runner.step : std::int64_t{value_} - 1 - runner.step;
  const Query query = value() ? query_.with_ceiling(*goal_, static_cast<int>(ceiling)) : query_;
  Finding finding = learner().search(query, {goal_, way == Way::relaxation, best_ ? &best_values_ : start()});

  const bool succeeds = finding.kind == (way == Way::probing ? Finding::refuted : Finding::solved);
  runner.step = succeeds && way != Way::relaxation ? 2 * runner.step + 1 : runner.step / 4;
  runner.has_given_up = finding.kind == Finding::gave_up;
  if (finding.kind == Finding::refuted) {
    value() ? note_bound(ceiling + 1) : note_refutation(std::move(finding.core));
  } else if (goal_) {
    note_bound(std::min<std::int64_t>(learner().floor(), query.ceilings.at(*goal_) + std::int64_t{1}));
  }
  if (finding.solution) note_solution(std::move(finding.solution));
  return finding.kind == Finding::solved || finding.kind == Finding::refuted;
}

/// False if the turn is over.
bool Race::ask_for_core() {
  constexpr std::uint64_t trimming_conflicts = 30;  // a core that does not shrink at once is cheaper to use as it is
  bool& has_given_up = runners_[Way::cores].has_given_up;
  if (!wishes_) {
    if (!learner().get_ready(query_)) return false;
    const auto& [terms, constant] = learner().terms_of(*goal_);
    std::int64_t least = constant;
    Store& store = learner().store();
    for (const auto [weight, x] : terms) least += weight * store.min(x);
    wishes_.emplace(store, learner().tallies(), least);
    for (const auto [weight, x] : terms) {
      if (!store.fixed(x)) wishes_->add(at_most(x, store.min(x)), weight, weight);
    }
    has_given_up = terms.size() <= 1 || !wishes_->lower_stratum();
    return !has_given_up;
  }
  // Tried in the other order, a core often needs fewer of its wishes.
  Literals& core = core_of_wishes_;
  KeptLearner::Manner manner{.aim = best_ ? &best_values_ : nullptr, .conditions = wishes_->assumptions()};
  if (!core.empty()) {
    manner.conditions = {wishes_->epoch()};
    manner.conditions.insert(manner.conditions.end(), core.begin(), core.end());
    manner.conflicts = trimming_conflicts;
  }
  if (counts_for_core_) manner.goal = goal_;
  manner.is_relaxed = counts_for_core_ && core.empty();
  Finding finding = learner().search(value() ? query_.with_ceiling(*goal_, value_ - 1) : query_, manner);
  // Where clause learning is stuck, the next core may take counting.
  if (finding.kind == Finding::paused || (finding.kind == Finding::gave_up && manner.is_relaxed)) {
    counts_for_core_ = !counts_for_core_;
    return false;
  }
  const Literals needed = finding.kind == Finding::refuted ? wishes_->among(learner().blamed()) : core;
  const bool has_shrunk = core.empty() || needed.size() < core.size();
  if (finding.solution) {
    note_solution(std::move(finding.solution));
    has_given_up = !wishes_->lower_stratum();
  } else if (needed.empty()) {
    best_ ? take_over_bound(value_) : note_refutation(std::move(finding.core));
  } else if (core = needed; !has_shrunk || core.size() == 1) {
    wishes_->give_way(std::exchange(core, {}));
    take_over_bound(wishes_->bound());
  }
  return !has_given_up;
}

/// False if the turn is over.
bool Race::ask_engine(Way way) {
  Runner& runner = runners_[way];
  const bool optimises = goal_ && way == Way::afresh;
  if (!runner.engine) {
    SpacePtr root = setting_.model.root_for(query_, optimises ? goal_ : std::nullopt);
    Options options = setting_.options;
    // With nothing declared, Gecode's own threads would be the ones to search, and they cannot take turns.
    if (way == Way::repair || setting_.model.declared().empty()) options.threads = 1;
    if (root && way == Way::repair) {
      for (const Var var : setting_.model.declared())
        Registry::of(*root).model_record().start.emplace_back(var, (*start())[var]);
    }
    runner.engine.emplace(way == Way::repair ? make_breakout : make_auto, std::move(root), options,
                          optimises ? Goal::better_solutions : Goal::all_solutions, clock_);
  }
  if (best_ && !std::exchange(runner.knows_best, true)) runner.engine->constrain(*best_);
  Finding finding = runner.engine->search();
  runner.has_given_up = finding.kind == Finding::gave_up;
  if (finding.solution) note_solution(std::move(finding.solution));
  runner.knows_best = best_ != nullptr;

  if (finding.kind == Finding::refuted && !best_) {
    learner().note_refuted(query_);
    note_refutation(query_.constraints);
  } else if (finding.kind == Finding::refuted) {
    take_over_bound(value_);
  } else if (const std::optional<double> bound = optimises ? runner.engine->bound() : std::nullopt) {
    take_over_bound(static_cast<std::int64_t>(*bound));
  }
  return finding.kind == Finding::solved && is_of_use(way);
}

void Race::note_solution(SpacePtr solution) {
  best_ = std::move(solution);
  best_values_ = setting_.model.values_of(*best_);
  if (goal_) value_ = best_values_[*goal_];
  finder_ = running_;
  for (Runner& runner : runners_) runner.knows_best = false;
  ++clock_.running().solutions;
  if (setting_.on_gain) setting_.on_gain(Progress::Kind::solution, *this);
}

void Race::note_bound(std::int64_t bound) {
  bound = std::min<std::int64_t>(bound, best_ ? value_ : Gecode::Int::Limits::max);
  if (bound <= bound_) return;
  bound_ = static_cast<int>(bound);
  ++clock_.running().bounds;
  if (setting_.on_gain) setting_.on_gain(Progress::Kind::bound, *this);
}

/// For a bound that the learner's clauses do not show.
void Race::take_over_bound(std::int64_t bound) {
  const int before = bound_;
  note_bound(bound);
  if (bound_ > before) learner().note_refuted(query_.with_ceiling(*goal_, bound_ - 1));
}

void Race::note_refutation(std::vector<std::size_t> core) {
  is_refuted_ = true;
  core_ = std::move(core);
}

/// The way that has ended the race gains, as does the one that found its solution. The others that ran lose.
void Race::hand_out_credit() const {
  constexpr double memory = 0.7;
  constexpr double least_share = 0.04;  // enough to win a query that suits it far better than the others
  if (std::ranges::count(runners_, true, &Runner::has_run) < 2) return;
  for (int way = 0; way < Experience::ways; ++way) {
    const bool has_won = way == running_ || way == finder_;
    if (runners_[way].has_run) shares()[way] = std::lerp(has_won ? 1 : least_share, shares()[way], memory);
  }
}

/// Checked mode: a new engine must find no solution where the race has said that there is none.
void Race::check() const {
  if (!is_refuted_ && !goal_) return;
  const Query claim = is_refuted_ ? Query{core_, query_.ceilings} : query_.with_ceiling(*goal_, bound_ - 1);
  Options options = setting_.options;
  options.threads = 1;
  if (FreshEngine(make_auto, setting_.model.root_for(claim), options, Goal::all_solutions, clock_).search().solution)
    throw CheckFailed("foothold::IncrementalSolver: a refutation or a bound loses a solution");
}

}  // namespace foothold::detail

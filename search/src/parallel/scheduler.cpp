#include "parallel/scheduler.hpp"

#include <algorithm>
#include <cmath>

#include "engine/trace.hpp"

namespace foothold::detail {

InterleavedScheduler::InterleavedScheduler(Options options, Goal goal, Gecode::Search::Statistics& counts, Trace* trace,
                                           std::function<bool()> interrupted,
                                           std::function<SpacePtr(const Subproblem&)> root_within, Ticks turn_length)
    : options_(std::move(options)),
      goal_(goal),
      counts_(counts),
      trace_(trace),
      interrupted_(std::move(interrupted)),
      root_within_(std::move(root_within)),
      turn_length_(turn_length) {
  options_.clone = false;
  options_.threads = 1;
  options_.ranks = nullptr;
  options_.stop = this;
}

void InterleavedScheduler::add(Member member) {
  member.account = {member.job.share, clock_};
  members_.push_back(std::move(member));
}

void InterleavedScheduler::host_local_search(bool has_stop_object) {
  hosts_local_search_ = true;
  is_backed_by_user = has_stop_object;
}

std::optional<Part> InterleavedScheduler::split_off() {
  const auto member = std::ranges::find(members_, false, &Member::in_portfolio);
  if (member == members_.end() || !member->engine || member->has_old_root) return std::nullopt;
  const std::optional<Split> split = member->engine->split_off();
  if (!split) return std::nullopt;
  // With fresh weights the part would begin on whichever variable the split has narrowed, and have a larger tree.
  Part part{member->part.box, member->engine->conflict_weights()};
  for (const Condition& condition : split->given) add_condition(part.box, condition);
  add_condition(member->part.box, split->kept);
  return part;
}

std::span<const int> InterleavedScheduler::best_values() const {
  return !members_.empty() && members_.front().engine ? members_.front().engine->best_values() : std::span<const int>();
}

void InterleavedScheduler::dismiss_portfolio() {
  if (running_ != nullptr && running_->in_portfolio) running_ = nullptr;
  std::erase_if(members_, [](const Member& member) { return member.in_portfolio; });
}

void InterleavedScheduler::begin_turn() {
  running_ = &*next_in_turn(members_, &Member::account);
  clock_ = running_->account.balance;
  Member& member = *running_;
  const bool is_new = !member.engine;
  if (is_new) {
    if (trace_ != nullptr) member.tracer = trace_->below();
    Options options = options_;
    options.seed = member.seed;
    options.tracer = member.tracer.get();
    SpacePtr root = member.first_root ? SpacePtr(member.first_root->clone()) : root_within_(member.part.box);
    member.engine.reset(member.job.make(root.release(), options, goal_));
    member.engine->inherit_weights(std::exchange(member.part.weights, {}));
    member.has_old_root = has_restarted_ && member.first_root;
    member.first_root.reset();
  }
  if (std::exchange(member.has_old_root, false)) {
    member.engine->restart(root_within_(member.part.box), true);
    member.counted = {};
  }
  turn_start_ = is_new ? 0 : member.engine->work();
}

double InterleavedScheduler::share_of(const Member& member) const {
  const Job& job = member.job;
  if (!best_) return job.first_share.value_or(job.share);
  const double patience = tuning_.patience + tuning_.patience_ratio * static_cast<double>(member.last_gain);
  return std::clamp(job.share * std::pow(patience / static_cast<double>(1 + member.engine->work()), 2),
                    job.idle_share.value_or(job.share), job.share);
}

void InterleavedScheduler::end_turn() {
  running_->account.share = share_of(*running_);
  running_->account.charge(running_->engine->work() - turn_start_);
  running_ = nullptr;
}

InterleavedScheduler::Turn InterleavedScheduler::run_turn() {
  if (running_ == nullptr) begin_turn();
  Member& member = *running_;
  EngineBase& engine = *member.engine;
  stopped_for_.reset();
  if (best_ && !std::exchange(member.knows_best, true)) engine.constrain(*best_);
  Turn turn{Turn::End::solution, member.in_portfolio, SpacePtr(engine.next()), {}, {}, {}};
  if (member.part.box.empty()) turn.bound = engine.remaining_bound();
  if (turn.solution) member.last_gain = engine.work();
  count(engine.statistics());
  if (turn.solution) return turn;
  turn.end = engine.stopped() ? stopped_for_.value_or(Turn::End::gave_up) : Turn::End::exhausted;
  if (turn.end == Turn::End::interrupted) return turn;

  end_turn();
  if (turn.end == Turn::End::time_up || (turn.end == Turn::End::gave_up && hosts_local_search_)) {
    collect_exports(member, turn);
  } else {
    std::erase_if(members_, [&member](const Member& each) { return &each == &member; });
  }
  return turn;
}

void InterleavedScheduler::collect_exports(Member& member, Turn& turn) {
  if (member.job.shares_clauses) turn.nogoods = member.engine->export_nogoods();
  // Ever more seldom, since each suggestion overwrites the learners' saved phases.
  const auto work = static_cast<double>(member.engine->work());
  if (work < member.next_suggestion) return;
  member.next_suggestion = (hosts_local_search_ ? tuning_.report_growth : tuning_.suggestion_growth) * work;
  const std::span<const int> values = member.engine->best_values();
  turn.suggestion.assign(values.begin(), values.end());
}

bool InterleavedScheduler::stop(const Gecode::Search::Statistics& statistics,
                                const Gecode::Search::Options& /*options*/) {
  count(statistics);
  if (interrupted_()) {
    stopped_for_ = Turn::End::interrupted;
  } else if (running_->engine->work() - turn_start_ > turn_length_) {
    stopped_for_ = Turn::End::time_up;
  }
  return stopped_for_.has_value();
}

void InterleavedScheduler::count(const Gecode::Search::Statistics& statistics) {
  const Gecode::Search::Statistics before = std::exchange(running_->counted, statistics);
  counts_.propagate += statistics.propagate - before.propagate;
  counts_.node += statistics.node - before.node;
  counts_.fail += statistics.fail - before.fail;
  counts_.restart += statistics.restart - before.restart;
  counts_.nogood += statistics.nogood - before.nogood;
  counts_.depth = std::max(counts_.depth, statistics.depth);
}

void InterleavedScheduler::constrain(const Gecode::Space& best) {
  best_.reset(best.clone());
  for (Member& member : members_) member.knows_best = false;
}

void InterleavedScheduler::restart() {
  if (running_ != nullptr) end_turn();
  has_restarted_ = true;
  for (Member& member : members_) member.has_old_root = true;
}

void InterleavedScheduler::collect_nogoods(std::vector<Nogood>& nogoods) {
  for (Member& member : members_) {
    if (!member.engine || member.has_old_root) continue;
    const std::size_t first = nogoods.size();
    member.engine->collect_nogoods(nogoods);
    const std::vector<Condition> box = conditions_of(member.part.box);
    for (Nogood& nogood : std::span(nogoods).subspan(first)) nogood.insert(nogood.end(), box.begin(), box.end());
  }
}

void InterleavedScheduler::import_nogoods(std::span<const int> nogoods) {
  for (Member& member : members_) {
    if (member.engine && member.job.shares_clauses) member.engine->import_nogoods(nogoods);
  }
}

void InterleavedScheduler::suggest(std::span<const int> values) {
  for (Member& member : members_) {
    if (member.engine) member.engine->suggest(values);
  }
}

}  // namespace foothold::detail

#include "rota.hpp"

#include <algorithm>

namespace foothold::detail {

Rota::Rota(Options options, Goal goal, Gecode::Search::Statistics& counts, std::function<bool()> interrupted,
           std::uint64_t first_turn)
    : options_(std::move(options)),
      goal_(goal),
      counts_(counts),
      interrupted_(std::move(interrupted)),
      turn_length_(first_turn) {
  options_.clone = false;
  options_.threads = 1;
  options_.ranks = nullptr;
  options_.stop = this;
}

void Rota::add(Job job, bool is_scout, std::function<SpacePtr()> make_root, std::uint64_t seed) {
  members_.push_back({std::move(job), is_scout, std::move(make_root), seed});
  members_.back().due = clock_;
}

void Rota::dismiss_scouts() {
  if (playing_ != nullptr && playing_->is_scout) playing_ = nullptr;
  std::erase_if(members_, [](const Member& member) { return member.is_scout; });
}

void Rota::begin_turn() {
  playing_ = &*std::ranges::min_element(members_, {}, &Member::due);
  clock_ = playing_->due;
  if (!playing_->worker) {
    Options options = options_;
    options.seed = playing_->seed;
    playing_->worker.reset(playing_->job.make(playing_->make_root().release(), options, goal_));
    turn_start_ = 0;
  } else {
    turn_start_ = playing_->worker->work();
  }
}

Rota::Turn Rota::play() {
  if (playing_ == nullptr) begin_turn();
  Member& member = *playing_;
  Worker& worker = *member.worker;
  stopped_for_.reset();
  if (best_ && !std::exchange(member.knows_best, true)) worker.constrain(*best_);
  Turn turn{Turn::End::solution, member.is_scout, SpacePtr(worker.next()), {}, {}};
  count(worker.statistics());
  if (turn.solution) return turn;
  turn.end = worker.stopped() ? stopped_for_.value_or(Turn::End::gave_up) : Turn::End::exhausted;
  if (turn.end == Turn::End::interrupted) return turn;

  member.due += static_cast<double>(worker.work() - turn_start_) / member.job.share;
  playing_ = nullptr;
  if (turn.end == Turn::End::time_up) {
    collect_news(member, turn);
  } else {
    std::erase_if(members_, [&member](const Member& each) { return &each == &member; });
  }
  return turn;
}

void Rota::collect_news(Member& member, Turn& turn) {
  if (member.job.trades_nogoods) turn.nogoods = member.worker->export_nogoods();
  // Ever more seldom, since each suggestion throws a learner off the values that it had settled on.
  if (member.worker->work() < member.next_suggestion) return;
  member.next_suggestion = 2 * member.worker->work();
  const std::span<const int> values = member.worker->best_values();
  turn.suggestion.assign(values.begin(), values.end());
}

bool Rota::stop(const Gecode::Search::Statistics& statistics, const Gecode::Search::Options& /*options*/) {
  count(statistics);
  if (interrupted_()) {
    stopped_for_ = Turn::End::interrupted;
  } else if (playing_->worker->work() - turn_start_ > turn_length_) {
    stopped_for_ = Turn::End::time_up;
  }
  return stopped_for_.has_value();
}

void Rota::count(const Gecode::Search::Statistics& statistics) {
  const Gecode::Search::Statistics before = std::exchange(playing_->counted, statistics);
  counts_.propagate += statistics.propagate - before.propagate;
  counts_.node += statistics.node - before.node;
  counts_.fail += statistics.fail - before.fail;
  counts_.restart += statistics.restart - before.restart;
  counts_.nogood += statistics.nogood - before.nogood;
  counts_.depth = std::max(counts_.depth, statistics.depth);
}

void Rota::constrain(const Gecode::Space& best) {
  best_.reset(best.clone());
  for (Member& member : members_) member.knows_best = false;
}

void Rota::import_nogoods(std::span<const int> nogoods) {
  for (Member& member : members_) {
    if (member.worker && member.job.trades_nogoods) member.worker->import_nogoods(nogoods);
  }
}

void Rota::suggest(std::span<const int> values) {
  for (Member& member : members_) {
    if (member.worker) member.worker->suggest(values);
  }
}

}  // namespace foothold::detail

#include "parallel/portfolio.hpp"

#include <utility>

#include "engine/teamwork.hpp"

namespace foothold::detail {

Portfolio::Portfolio(const SearchContext& context, std::uint64_t seed, bool is_local)
    : context_(context), seed_(seed), is_local_(is_local) {
  // A part takes time to set up and to warm the cache, in proportion to the model. A turn doubles at this size.
  constexpr Ticks constraints_for_a_double_turn = 10'000;
  const Ticks shortest = ParallelParameters{context.options.parameters}.turn_ticks;
  turn_length_ = shortest + shortest * context.model().constraints().size() / constraints_for_a_double_turn;
}

void Portfolio::add(const Lineup& lineup, bool races, Part part) {
  Member* first = nullptr;
  for (const Job& job : lineup) {
    Member& member =
        members_.emplace_back(Member{job, races, first, seed_, {.share = job.share, .promise = job.promise}});
    if (!job.is_guest) member.host = &member;
    if (first == nullptr) first = &member;
  }
  if (first == nullptr) return;
  first->box = std::move(part.box);
  first->weights = std::move(part.weights);
}

void Portfolio::remove(const std::function<bool(const Member&)>& leaves) {
  if (running_ != nullptr && leaves(*running_)) running_ = nullptr;
  std::erase_if(members_, leaves);
}

void Portfolio::dismiss_racers() { remove(&Member::is_racer); }

Problem& Portfolio::problem_of(const Member& member) const {
  return member.host->subproblem ? *member.host->subproblem : context_.problem;
}

/// A part's first turn takes seconds on a large model, most of it to set up. Each pays for that in advance, so that one
/// with a small share starts only when those with more have had their due. A part that promises much does not wait.
void Portfolio::charge_for_setting_up() {
  constexpr Ticks clones_per_set_up = 50;  // of a learner, on routes and rosters of any size
  if (has_charged_) return;
  const auto promises = [](const Member& each) { return each.job.promise > 0; };
  const bool has_leader =
      std::ranges::any_of(members_, [&](const Member& each) { return promises(each) && !each.account.waits; });
  // The order of the lineup counts while there are start values to repair, or the leader is told to wait for the
  // others.
  if (!has_leader && (!context_.model().start().empty() || std::ranges::any_of(members_, promises))) return;
  has_charged_ = true;
  const Ticks set_up = clones_per_set_up * context_.problem.costs().clone;
  // Among equals, what fits into one turn is not worth a change of their order.
  const Ticks free = has_leader ? 0 : turn_length_;
  for (Member& member : members_) {
    if (!promises(member) && !member.search && set_up > free)
      allocator_.charge_in_advance(member.account, set_up - free);
  }
}

void Portfolio::begin_turn() {
  // A guest's question is lost when its turn ends, and the hard ones come late. So its turns start short, and grow.
  constexpr Ticks ticks_for_one_more = 50;
  if (context_.problem.best() != nullptr) allocator_.begin_rewards();
  for (Member& member : members_) {
    const bool has_started = context_.problem.best() != nullptr && !context_.model().start().empty();
    member.account.waits = context_.counts().ticks < member.job.delay && !has_started;
  }
  charge_for_setting_up();
  running_ = &*allocator_.next(members_, &Member::account);
  allowance_ =
      running_->job.is_guest ? turn_length_ / 2 + 1 + context_.counts().ticks / ticks_for_one_more : turn_length_;
  // Local search and LNS are quick to start, and on an easy model either may be all that is needed.
  constexpr Ticks first_turns_in_a_full_one = 10;
  if (is_local_)
    allowance_ = std::min(allowance_, (turn_length_ + context_.counts().ticks) / first_turns_in_a_full_one + 1);
  gains_ = {};
}

void Portfolio::build(Member& member) {
  SearchContext context{problem_of(member), context_.clock, context_.options};
  context.options.seed = member.seed;
  context.weights = std::exchange(member.weights, {});
  if (member.job.is_guest) context.host = member.host->search.get();
  if (context_.trace != nullptr) {
    using Type = Gecode::SearchTracer::EngineType;
    member.trace.reset();
    member.tracer = context_.trace->below();
    member.trace = std::make_unique<Trace>(*member.tracer, context.problem.optimises() ? Type::BAB : Type::DFS);
    context.trace = member.trace.get();
  }
  member.search = member.job.make(context);
  member.knows_best = false;
  if (!suggestion_.empty()) member.search->suggest(suggestion_);
}

/// Null if it fails.
SpacePtr Portfolio::root_within(const Subproblem& box) const {
  SpacePtr root = clone_within(context_.model(), context_.root(), box);
  return context_.problem.fails(*root) ? nullptr : std::move(root);
}

/// Tells a part what has changed since its last turn. False if its subproblem has no solution left.
bool Portfolio::prepare(Member& member) {
  if (member.job.is_guest && !prepare(*member.host)) return false;
  const bool has_old_root = std::exchange(member.has_old_root, false) && member.search;
  if (has_old_root && member.subproblem) {
    SpacePtr root = root_within(member.box);
    if (!root) return false;
    member.subproblem->replace_root(std::move(root));
  }
  if (has_old_root && member.trace) member.trace->restart();
  const bool starts_over = has_old_root && !member.search->resume();
  if (starts_over) {
    member.search.reset();
    member.seed += seed_step_of_a_restart;
  }
  // Only a new model has the domains of the box, and the nogoods that earlier runs have left in the root.
  if (!member.job.is_guest && !member.search && (starts_over || !member.box.empty())) {
    SpacePtr root = root_within(member.box);
    if (!root) return false;
    member.subproblem =
        std::make_unique<Problem>(std::move(root), context_.options, context_.problem.goal(), context_.clock);
  }
  if (!member.search) build(member);
  if (context_.problem.best() == nullptr || std::exchange(member.knows_best, true)) return true;
  if (member.subproblem) member.subproblem->constrain(SpacePtr(context_.problem.best()->clone()));
  if (problem_of(member).is_closed()) return false;
  member.search->tighten();
  return true;
}

/// Runs a part for what is left of its turn, and notes what it gains.
Outcome Portfolio::run(Member& member) {
  if (!prepare(member)) return Outcome::exhausted;
  Problem& problem = problem_of(member);
  ObjectiveProgress& progress = problem.progress();
  const double gap = progress.gap();
  // One that has split a part off bounds only the rest. It shares the problem all the same, if it began with all of it.
  const bool is_partial = !member.host->subproblem && !member.host->box.empty();
  progress.ignore_bounds(is_partial);
  Outcome outcome = member.search->run();
  progress.ignore_bounds(false);
  if (std::isfinite(gap) && gap > 0) gains_.closed += 1 - progress.gap() / gap;
  if (!outcome.solution) return outcome;
  if (member.trace) member.trace->solve(*outcome.solution);
  const std::optional<double> value = problem.objective_of(*outcome.solution);
  const double gain = value ? progress.gain_of(*value).value_or(0) : 0;
  gains_.improvement += gain > 0 ? gain : progress.best() && problem.follows_objective() ? 0 : 1;
  return outcome;
}

Portfolio::Turn Portfolio::run_turn() {
  if (running_ == nullptr) begin_turn();
  Member& member = *running_;
  Clock& clock = context_.clock;
  clock.switch_to(member.job.name);
  const Ticks start = clock.counts.ticks;
  clock.turn_end = start + allowance_ - std::min(allowance_, gains_.ticks);
  Turn turn{run(member), member.is_racer};
  clock.turn_end = Clock::never;
  gains_.ticks += clock.counts.ticks - start;
  // A guest with nothing to ask leaves the search to its host.
  const bool is_idle = turn.outcome.end == Outcome::gave_up && member.job.is_guest;
  if (turn.outcome.solution || (turn.outcome.end == Outcome::paused && clock.was_interrupted())) return turn;
  end_turn(turn);
  // A part that came for one kind of plan has done its job.
  const bool retires = turn.outcome.end == Outcome::gave_up && member.job.promise > 0;
  if (is_idle || retires) turn.outcome = Outcome::paused;
  if (retires || turn.outcome.end == Outcome::exhausted || (turn.outcome.end == Outcome::gave_up && !turn.by_racer))
    remove([host = member.host](const Member& each) { return each.host == host; });
  return turn;
}

void Portfolio::end_turn(Turn& turn) {
  Member& member = *std::exchange(running_, nullptr);
  if (turn.outcome.end == Outcome::exhausted) return;
  member.ticks += gains_.ticks;
  gains_.ticks = std::max(gains_.ticks, allowance_);  // or a part that has given up would be asked again at once
  gains_.promise = member.search->promise();
  allocator_.charge(member.account, gains_);
  auto* sharing = dynamic_cast<Sharing*>(member.host->search.get());
  if (member.is_racer && sharing != nullptr) turn.nogoods = sharing->export_nogoods();
  if (static_cast<double>(member.ticks) < member.next_offer) return;
  // Each offer overwrites the learners' saved phases, so offers come ever more seldom. The leader of local searches
  // only keeps them, for `best_so_far`, and wants them fresh.
  const double growth = is_local_ ? 1.125 : 2;
  member.next_offer = growth * static_cast<double>(member.ticks);
  const std::span<const int> values = member.search->best_values();
  turn.suggestion.assign(values.begin(), values.end());
}

std::optional<Part> Portfolio::split_off() {
  const auto member = std::ranges::find(members_, false, &Member::is_racer);
  if (member == members_.end() || member->has_old_root) return std::nullopt;
  auto* splittable = dynamic_cast<Splittable*>(member->search.get());
  std::optional<Split> split = splittable != nullptr ? splittable->split_off() : std::nullopt;
  if (!split) return std::nullopt;
  Part part{member->box, std::move(split->weights)};
  for (const Condition& condition : split->given) add_condition(part.box, condition);
  add_condition(member->box, split->kept);
  return part;
}

void Portfolio::tighten() {
  for (Member& member : members_) member.knows_best = false;
}

void Portfolio::resume() {
  if (running_ != nullptr) allocator_.charge(std::exchange(running_, nullptr)->account, gains_);
  for (Member& member : members_) member.has_old_root = true;
}

void Portfolio::collect_nogoods(std::vector<Nogood>& nogoods) {
  for (Member& member : members_) {
    if (!member.search || member.has_old_root) continue;
    const std::size_t first = nogoods.size();
    member.search->collect_nogoods(nogoods);
    const std::vector<Condition> box = conditions_of(member.box);
    for (Nogood& nogood : std::span(nogoods).subspan(first)) nogood.insert(nogood.end(), box.begin(), box.end());
  }
}

void Portfolio::import_nogoods(std::span<const int> nogoods) {
  for (Member& member : members_) {
    auto* sharing = dynamic_cast<Sharing*>(member.search.get());
    if (member.is_racer && sharing != nullptr) sharing->import_nogoods(nogoods);
  }
}

void Portfolio::hint(std::span<const int> values) {
  for (Member& member : members_) {
    if (dynamic_cast<Sharing*>(member.search.get()) != nullptr) member.search->suggest(values);
  }
}

void Portfolio::suggest(std::span<const int> values) {
  suggestion_.assign(values.begin(), values.end());
  for (Member& member : members_) {
    if (member.search) member.search->suggest(values);
  }
}

std::span<const int> Portfolio::best_values() const {
  const auto first = std::ranges::find(members_, 0, [](const Member& each) { return each.job.promise; });
  return first != members_.end() && first->search ? first->search->best_values() : std::span<const int>();
}

}  // namespace foothold::detail

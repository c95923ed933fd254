// Turns each of the user's calls into a series of races.
#include <fmt/format.h>
#include <foothold/incremental.hpp>

#include <set>
#include <stdexcept>
#include <unordered_map>

#include "incremental/nearness.hpp"
#include "mus/deletion.hpp"

namespace foothold::detail {
namespace {

using Reply = foothold::Answer<Gecode::Space>;
using Subset = std::vector<std::size_t>;
using Point = std::vector<int>;

/// A budget of ticks for a query that may be put off: a tenth of a second.
constexpr Ticks short_race = 2'000'000;

bool is_nowhere_above(const Point& a, const Point& b) { return std::ranges::equal(a, b, std::less_equal()); }

/// Takes all that `point` beats or equals out of a union of boxes, each of which is given by its upper corner.
void cut_off(std::vector<Point>& boxes, const Point& point) {
  const auto is_hit = [&point](const Point& box) { return is_nowhere_above(point, box); };
  std::vector<Point> split;
  std::ranges::copy_if(boxes, std::back_inserter(split), is_hit);
  std::erase_if(boxes, is_hit);
  for (const Point& box : split) {
    for (std::size_t i = 0; i < point.size(); ++i) {
      Point part = box;
      part[i] = point[i] - 1;
      if (std::ranges::any_of(boxes, [&](const Point& other) { return is_nowhere_above(part, other); })) continue;
      std::erase_if(boxes, [&](const Point& other) { return is_nowhere_above(other, part); });
      boxes.push_back(std::move(part));
    }
  }
}

}  // namespace

class Inquiry::State {
 public:
  State(Gecode::Space* model, const Options& given) : options(given), own_options_(given), model_(model, own_options_) {
    clock.stop = [this] {
      announce(Progress::Kind::heartbeat);
      return options.stop != nullptr && options.stop->stop(clock.counts, options);
    };
    scans_.stop = [this] { return clock.is_stopped(); };
  }

  void add(const std::string& name, Post post, bool tries_out) {
    if (numbers_.contains(name)) reject(fmt::format("there is a constraint named '{}' already", name));
    if (!post) reject(fmt::format("the function for '{}' is empty; pass a callable", name));
    if (tries_out) model_.try_out(post);
    model_.add(std::move(post));
    enabled_.insert(names_.size());
    names_.push_back(&numbers_.emplace(name, names_.size()).first->first);
  }

  void set_enabled(const std::string& name, bool is_enabled) {
    const auto known = numbers_.find(name);
    if (known == numbers_.end()) reject(fmt::format("no constraint is named '{}'", name));
    is_enabled ? void(enabled_.insert(known->second)) : void(enabled_.erase(known->second));
  }

  /// Runs `work` on the query of all enabled constraints. Its result is `otherwise` if the base has failed.
  template <class Result, class Work>
  Result call(const Goals& goals, Result otherwise, const Work& work) {
    if (!(options.gap >= 0)) reject("Options::gap must not be negative");
    if (std::ranges::count(goals, false, [](const auto& goal) { return goal != nullptr; }) > 0)
      reject("a goal is empty; pass a callable");
    is_proved = true;
    if (model_.base() == nullptr) return otherwise;
    const ScanAccount::Use use(scans_);
    const Query query = begin_call(goals);
    try {
      Result result = work(query);
      clock.leave();
      return result;
    } catch (...) {
      // One of the user's functions may have left it in the middle of a step.
      experience_.learner.reset();
      clock.turn_end = Clock::never;
      throw;
    }
  }

  Reply minimize(const Query& query) {
    const std::unique_ptr<Race> race = minimize_in_order(query);
    if (race->is_refuted()) return clash_within(race->core());
    return reply_with(*race);
  }

  /// Keeps each constraint that can hold with those kept before it. As in QuickXplain (Junker, 2001), it tries many at
  /// once, and halves what does not fit.
  Reply relax(const Query& query) {
    std::vector<Subset> untried{query.constraints};  // the next is at the back
    Subset kept;
    std::unique_ptr<Race> solved;
    while (!untried.empty() && !clock.is_stopped()) {
      const Subset& next = untried.back();
      Query more{kept};
      more.constraints.insert(more.constraints.end(), next.begin(), next.end());
      auto race = std::make_unique<Race>(setting(), more);
      race->run(solved || next.empty() ? Clock::never : short_race);
      if (race->is_refuted() && race->core().empty()) return {AnswerStatus::unsatisfiable, true};
      if (!race->is_decided()) {
        untried.emplace_back();  // so that there is a solution to give, should the call be stopped
        continue;
      }
      const Subset tried = std::move(untried.back());
      untried.pop_back();
      if (!race->is_refuted()) {
        kept = std::move(more.constraints);
        solved = std::move(race);
      } else if (tried.size() > 1) {
        const auto middle = tried.begin() + std::ssize(tried) / 2;
        untried.insert(untried.end(), {Subset(middle, tried.end()), Subset(tried.begin(), middle)});
      }
      if (!solved && untried.empty()) untried.emplace_back();
    }
    is_proved = untried.empty();
    if (!solved) return {};
    Reply reply = reply_with(*solved);
    for (const std::size_t each : query.constraints) {
      if (!std::ranges::binary_search(kept, each)) reply.dropped.push_back(*names_[each]);
    }
    return reply;
  }

  /// The least solution within a box, in the order of the goals, is on the front. What it does not beat lies in a few
  /// smaller boxes.
  std::vector<SpacePtr> pareto(Query query) {
    std::map<Point, SpacePtr> found;
    std::vector<Point> boxes{Point(goals_.size(), Gecode::Int::Limits::max)};
    while (!boxes.empty() && !clock.is_stopped()) {
      for (auto& [goal, most] : query.ceilings) most = Gecode::Int::Limits::max;
      for (std::size_t i = 0; i < goals_.size(); ++i)
        query.ceilings[goals_[i]] = std::min(query.ceilings[goals_[i]], boxes.back()[i]);
      SpacePtr solution = minimize_in_order(query)->take_solution();
      if (!solution) {
        boxes.pop_back();
        continue;
      }
      Point point;
      for (const Var goal : goals_) point.push_back(Registry::find(*solution)->bounds(goal).min);
      cut_off(boxes, point);
      // A point that was not proved the least may be beaten by a later one.
      std::erase_if(found, [&](const auto& each) { return is_nowhere_above(point, each.first); });
      found.emplace(std::move(point), std::move(solution));
    }
    is_proved = is_proved && boxes.empty();
    std::vector<SpacePtr> front;
    front.reserve(found.size());
    for (auto& [point, solution] : found) front.push_back(std::move(solution));
    return front;
  }

  Options options;
  mutable Clock clock;
  bool is_proved = true;

 private:
  [[noreturn]] static void reject(std::string_view cause) {
    throw std::invalid_argument(fmt::format("foothold::IncrementalSolver: {}", cause));
  }

  Query begin_call(const Goals& goals) {
    began_at_ = std::chrono::steady_clock::now();
    next_heartbeat_ = 1;
    progress_ = {};
    (void)clock.take_parts();
    clock.reset_counts();
    clock.go_on();
    clock.enter();
    take_over_options();

    Query query{{enabled_.begin(), enabled_.end()}};
    goals_.clear();
    for (const auto& goal : goals) {
      const auto note_new_variables = [this, before = model_.variables()] {
        if (model_.variables() == before) return;
        experience_.learner.reset();
        experience_.plans.clear();
        if (experience_.last) experience_.last->resize(model_.variables());
      };
      try {
        goals_.push_back(model_.register_goal(goal, query));
      } catch (...) {
        note_new_variables();
        throw;
      }
      note_new_variables();
      query.ceilings[goals_.back()] = Gecode::Int::Limits::max;
    }
    if (!experience_.learner || !experience_.learner->begin_call(query.constraints))
      experience_.learner.emplace(model_, own_options_, clock);
    return query;
  }

  /// The searches within a call are ours to order, to restart and to stop.
  void take_over_options() {
    own_options_.seed = options.seed;
    own_options_.threads = options.threads;
    own_options_.gap = options.gap;
    own_options_.free_search = true;
    own_options_.tracer = nullptr;
    own_options_.nogoods_limit = 0;
    own_options_.assets = 0;
    own_options_.ranks = nullptr;
    own_options_.restarts = nullptr;
    own_options_.count_elsewhere = nullptr;
  }

  Race::Setting setting() {
    const auto on_gain = [this](Progress::Kind kind, const Race& race) {
      progress_.objective = race.value();
      progress_.bound = race.bound();
      announce(kind);
    };
    return {model_, experience_, own_options_, clock, on_gain};
  }

  void announce(Progress::Kind kind) {
    if (!options.on_progress) return;
    progress_.kind = kind;
    progress_.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began_at_).count();
    if (kind == Progress::Kind::heartbeat) {
      if (progress_.seconds < next_heartbeat_) return;
      next_heartbeat_ = std::floor(progress_.seconds) + 1;
    }
    progress_.source = clock.running().name;
    options.on_progress(progress_);
  }

  /// Runs a race for each goal, with those before it held at their best. Returns the last.
  std::unique_ptr<Race> minimize_in_order(Query query) {
    std::unique_ptr<Race> race;
    for (std::size_t rank = 0; rank == 0 || (rank < goals_.size() && race->value()); ++rank) {
      if (race) query = race->as_good();
      const std::optional<Var> goal = goals_.empty() ? std::nullopt : std::optional(goals_[rank]);
      race = std::make_unique<Race>(setting(), query, goal, race ? race->take_solution() : nullptr);
      race->run();
      is_proved = is_proved && race->is_decided();
    }
    return race;
  }

  Reply reply_with(Race& race) {
    const Query as_good = race.as_good();
    SpacePtr solution = race.take_solution();
    if (!solution) return {};
    if (experience_.last) {
      clock.switch_to("nearness");
      solution = nearer_solution(setting(), as_good, std::move(solution));
    }
    experience_.last = model_.values_of(*solution);
    experience_.remember(*experience_.last);
    return {is_proved && !goals_.empty() ? AnswerStatus::optimal : AnswerStatus::satisfiable, is_proved,
            std::move(solution)};
  }

  Reply clash_within(Subset core) {
    Race::Setting unheard = setting();
    unheard.on_gain = nullptr;
    const auto test = [&](std::span<const std::size_t> subset, double budget) -> Deletion::Verdict {
      Race race(unheard, {{subset.begin(), subset.end()}});
      race.run(static_cast<Ticks>(std::min(budget, static_cast<double>(Clock::never))));
      return {race.is_decided() ? std::optional(!race.is_refuted()) : std::nullopt, race.core()};
    };
    // The solutions of subsets must not crowd out those that the user has asked for.
    const std::deque<PlanValues> plans = experience_.plans;
    Deletion deletion(std::move(core));
    const double budget =
        std::max<double>(short_race, Deletion::budget_ratio * static_cast<double>(clock.counts.ticks));
    is_proved = deletion.finish(test, budget, [this] { return clock.is_stopped(); });
    experience_.plans = plans;
    Reply reply{AnswerStatus::unsatisfiable, is_proved};
    for (const std::size_t each : deletion.core()) reply.clash.push_back(*names_[each]);
    return reply;
  }

  Options own_options_;
  ScanAccount scans_;
  NamedModel model_;
  Experience experience_;
  std::unordered_map<std::string, std::size_t> numbers_;
  std::vector<const std::string*> names_;
  std::set<std::size_t> enabled_;

  // Of the present call.
  std::vector<Var> goals_;
  std::chrono::steady_clock::time_point began_at_;
  double next_heartbeat_ = 1;
  Progress progress_{};
};

Inquiry::Inquiry(Gecode::Space* model, const Options& options) : state_(std::make_unique<State>(model, options)) {}
Inquiry::Inquiry(Inquiry&& other) noexcept = default;
Inquiry& Inquiry::operator=(Inquiry&& other) noexcept = default;
Inquiry::~Inquiry() = default;

void Inquiry::add(const std::string& name, Post post) { state_->add(name, std::move(post), true); }
void Inquiry::add_untried(const std::string& name, Post post) { state_->add(name, std::move(post), false); }
void Inquiry::set_enabled(const std::string& name, bool is_enabled) { state_->set_enabled(name, is_enabled); }

Reply Inquiry::minimize(const Goals& goals) {
  return state_->call(goals, Reply{AnswerStatus::unsatisfiable, true},
                      [this](const Query& query) { return state_->minimize(query); });
}

Reply Inquiry::relax() {
  return state_->call({}, Reply{AnswerStatus::unsatisfiable, true},
                      [this](const Query& query) { return state_->relax(query); });
}

std::vector<SpacePtr> Inquiry::pareto(const Goals& goals) {
  return state_->call(goals, std::vector<SpacePtr>(), [this](const Query& query) { return state_->pareto(query); });
}

Options& Inquiry::options() { return state_->options; }
bool Inquiry::stopped() const { return !state_->is_proved; }
RunReport Inquiry::report() const { return state_->clock.report(); }

}  // namespace foothold::detail

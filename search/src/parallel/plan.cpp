// Which part a process plays in a team.
#include "parallel/plan.hpp"

#include "engine/gecode_search.hpp"
#include "parallel/model_digest.hpp"
#include "parallel/ranked_search.hpp"
#include "parallel/worker.hpp"

namespace foothold::detail {
namespace {

/// The ranks of an engine meet once. If the engine never searches, they do so when it ends, or some would wait for
/// ever.
class Meeting {
 public:
  Meeting(const Options& options, Goal goal) : options_(options), goal_(goal) {}
  Meeting(const Meeting&) = delete;
  Meeting& operator=(const Meeting&) = delete;
  ~Meeting() {  // NOLINT(bugprone-exception-escape): with no root, nothing is searched that could throw
    if (has_met_) return;
    if (options_.ranks->rank() == 0) {
      broadcast(*options_.ranks, Tag::begin, {1, digest_of(nullptr)});
      dismiss_followers(*options_.ranks);
    } else {
      serve(nullptr, nullptr);
    }
  }

  void attend() {
    if (std::exchange(has_met_, true))
      throw std::invalid_argument("foothold: an engine on MPI ranks cannot run within RBS or PBS");
  }

  /// On a rank that is not the leader's: works until the leader says to quit. `problem` is null if the root has failed.
  void serve(const Problem* problem, const Planner& planner) {
    Communicator& processes = *options_.ranks;
    while (!processes.has_mail()) processes.wait();
    const std::vector<int> begin = processes.receive().words;  // the first message is `Tag::begin`
    const bool has_other_model = begin.at(1) != digest_of(problem != nullptr ? &problem->model() : nullptr);
    const Gecode::Space* root = problem != nullptr && !has_other_model ? &problem->root() : nullptr;
    const auto take_part = [&](Communicator& team) {
      if (has_other_model) team.send(0, static_cast<int>(Tag::other_model), {});
      follow(SpacePtr(root != nullptr ? root->clone() : nullptr), options_, goal_, planner, team);
    };
    if (begin.at(0) == 1) return take_part(processes);
    Threads threads(begin.at(0), &processes);
    launch_followers(threads, root, options_, goal_, planner);
    take_part(threads.end(0));
    threads.join();
  }

 private:
  Options options_;
  Goal goal_;
  bool has_met_ = false;
};

/// What the caller runs in a process that is not the leader's.
class RemoteSearch final : public Search {
 public:
  Outcome run() override { return Outcome::gave_up; }
  void tighten() override {}
};

std::unique_ptr<Search> carry_out(const SearchContext& context, const Planner& planner, Meeting* meeting) {
  if (meeting != nullptr) {
    meeting->attend();
    if (context.options.ranks->rank() == 0) return make_leader(context, planner);
    meeting->serve(&context.problem, planner);
    return std::make_unique<RemoteSearch>();
  }
  const Plan plan = planner(context, 0, 1);
  const Lineup& jobs = plan.enumerator.empty() ? plan.racers : plan.enumerator;
  const bool is_one_job = plan.enumerator.size() + plan.racers.size() == 1 && !plan.tries_start;
  if (!plan.stands_alone && !(is_one_job && works_alone(context.options))) return make_leader(context, planner);
  context.clock.switch_to(jobs.front().name);
  return jobs.front().make(context);
}

}  // namespace

bool works_alone(const Options& options) {
  return options.expand().threads <= 1 && (!options.ranks || options.ranks->size() == 1);
}

Adapter* make_engine(Gecode::Space* root, const Options& options, Goal goal, const Planner& planner,
                     std::string_view local_engine) {
  const auto meeting = options.ranks && options.ranks->size() > 1 ? std::make_shared<Meeting>(options, goal) : nullptr;
  const auto make_plain = [planner, meeting](const SearchContext& context) {
    return carry_out(context, planner, meeting.get());
  };
  const auto make = [make_plain](const SearchContext& context) {
    const bool is_ranked = context.problem.optimises() && context.problem.policy().ranks_goals;
    return is_ranked ? ranked_search(context, make_plain) : make_plain(context);
  };
  return new Adapter(root, options, goal, {make, local_engine});
}

Plan complete_plan(const SearchContext& context, Lineup enumerator, bool splits_on_demand) {
  // With no variables to split on, only Gecode's own threads can share the tree.
  if (context.model().declared().empty() && !works_alone(context.options) && !context.options.ranks)
    return {.enumerator = {{"dfs", stock_search}}, .stands_alone = true};
  return {.enumerator = std::move(enumerator), .splits_on_demand = splits_on_demand};
}

Adapter* make_complete(Gecode::Space* root, const Options& options, Goal goal, const Job& job, bool splits_on_demand) {
  return make_engine(root, options, goal, [=](const SearchContext& context, int /*worker*/, int /*workers*/) {
    return complete_plan(context, {job}, splits_on_demand);
  });
}

Adapter* make_local(Gecode::Space* root, const Options& options, Goal goal, std::string_view name,
                    const std::function<Lineup(const SearchContext&)>& lineup) {
  const auto planner = [lineup](const SearchContext& context, int /*worker*/, int /*workers*/) {
    return Plan{.racers = lineup(context)};
  };
  return make_engine(root, options, goal, planner, name);
}

}  // namespace foothold::detail

// The parts of `Auto` and of `Learning`, and the workers that they run on.
#include <foothold/auto.hpp>
#include <foothold/learning.hpp>

#include <algorithm>
#include <array>

#include "cdcl/learner.hpp"
#include "engine/gecode_search.hpp"
#include "lns/adaptive_lns.hpp"
#include "optimise/bounded_search.hpp"
#include "optimise/core_guided.hpp"
#include "optimise/lp_search.hpp"
#include "optimise/mixed_search.hpp"
#include "optimise/neighbourhood_search.hpp"
#include "optimise/objective_probing.hpp"
#include "optimise/shortage_search.hpp"
#include "portfolio/parts.hpp"
#include "record/builtin_rule.hpp"
#include "tree/tree_search.hpp"

namespace foothold::detail {
namespace {

/// Gives the share of each part on one model.
class Shares {
 public:
  explicit Shares(const SearchContext& context) : context_(context) {}

  [[nodiscard]] Share learning() const { return given_.learning; }
  [[nodiscard]] Share neighbourhoods() const { return tactic(tactics_.lns_share); }
  [[nodiscard]] Share cores() const { return tactic(tactics_.core_share); }
  [[nodiscard]] Share relaxation() const { return tactic(tactics_.lp_share); }
  [[nodiscard]] Share sums() const { return tactic(tactics_.sums_share); }
  [[nodiscard]] Share probing() const { return tactic(tactics_.probing_share); }
  [[nodiscard]] Share breakout() const { return local_share(context_, false, local()); }
  [[nodiscard]] Share lns() const { return fading(local_share(context_, true, local())); }
  /// To the other parts a sum of floats is a black box, which gives no bound.
  [[nodiscard]] Share simplex() const {
    return role_of_floats(context_.problem) == FloatRole::prices ? given_.learning : 0;
  }

  /// Where such a search suits, it is far ahead of all others, and gets nearly all the time for as long as it gains.
  [[nodiscard]] Share plans() const {
    constexpr double idle = 0.01;
    return {idle * given_.plans, idle * given_.plans, given_.plans};
  }

  /// It needs no rules, so it gets more where some propagators have none. With an objective it keeps its share only
  /// while it gains, or looks like finishing its tree.
  [[nodiscard]] Share dfs() const {
    constexpr double with_black_boxes = 5;
    constexpr double until_a_solution = 8;  // a dive by the model's own order often finds the first one soonest
    constexpr double gaining = 3;
    const double share = is_native() ? given_.native_dfs : given_.dfs * (is_opaque() ? with_black_boxes : 1);
    if (!context_.problem.optimises()) return share;
    return fading({until_a_solution * given_.dfs, std::min(share, given_.dfs), std::max(share, gaining * given_.dfs)});
  }

  /// Whether the branchers were written for Gecode's own search.
  [[nodiscard]] bool is_native() const {
    return std::ranges::count(context_.model().branchings(), Origin::read, &Branching::origin) > 0;
  }

 private:
  [[nodiscard]] bool is_opaque() const { return context_.model().has_opaque_propagators(); }

  /// One that gains in every turn gets a few times the ordinary search's ticks, and one that never does a few per cent.
  [[nodiscard]] Share tactic(double share) const {
    constexpr double idle = 0.08;
    constexpr double gaining = 5;
    if (!context_.problem.optimises() || !context_.problem.policy().may_use_tactics) return 0;
    return {0, given_.learning * share * idle, given_.learning * share * gaining};
  }

  /// Of local search and LNS together.
  [[nodiscard]] Share local() const {
    constexpr double with_black_boxes = 1.0 / 3;  // which breakout cannot score
    if (!context_.problem.optimises()) return given_.breakout * (is_opaque() ? with_black_boxes : 1);
    // On soft constraints, as in CELAR's frequency plans, local search gains seldom and yet ends ahead of all others.
    // So it must keep as much as the tactics get for their many small gains.
    const auto is_soft = [](const Constraint& each) { return kind_of(*each.rule) == RuleKind::cost; };
    const double idle = std::ranges::any_of(context_.model().constraints(), is_soft) ? 5 : 0.1;
    constexpr double gaining = 1.6;
    return {given_.optimising_breakout, idle * given_.optimising_breakout,
            (idle + gaining) * given_.optimising_breakout};
  }

  const SearchContext& context_;
  PortfolioParameters given_{context_.options.parameters};
  OptimiseParameters tactics_{context_.options.parameters};
};

struct Row {
  enum Kind : std::uint8_t {
    learner,
    tactic,   ///< A guest of the learner.
    racer,    ///< It searches the whole problem in an order of its own.
    ordered,  ///< It follows the model's own order, so it is of no use to run it twice.
  };

  std::string_view name;
  Kind kind;
  std::unique_ptr<Search> (*make)(const SearchContext&);
  Share (Shares::*share)() const;
};

constexpr std::array parts_of_auto{
    Row{"learning", Row::learner, make_search<TreeSearch<Learner>>, &Shares::learning},
    Row{"cores", Row::tactic, make_tactic<CoreGuided>, &Shares::cores},
    Row{"neighbourhoods", Row::tactic, make_tactic<NeighbourhoodSearch>, &Shares::neighbourhoods},
    Row{"relaxation", Row::tactic, make_tactic<LpSearch>, &Shares::relaxation},
    Row{"sums", Row::tactic, make_tactic<BoundedSearch>, &Shares::sums},
    Row{"probing", Row::tactic, make_tactic<ObjectiveProbing>, &Shares::probing},
    Row{"breakout", Row::racer, breakout_search, &Shares::breakout},
    Row{"lns", Row::racer, make_search<local::AdaptiveLns>, &Shares::lns},
    Row{"simplex", Row::racer, mixed_search, &Shares::simplex},
    Row{"dfs", Row::ordered, depth_first_search, &Shares::dfs},
};

/// The parts of some kinds that suit the model, in the order of the table.
Lineup lineup_of(const SearchContext& context, std::initializer_list<Row::Kind> kinds) {
  const Shares shares(context);
  Lineup lineup;
  for (const Row& row : parts_of_auto) {
    if (std::ranges::count(kinds, row.kind) > 0)
      lineup.push_back({row.name, row.make, (shares.*row.share)(), row.kind == Row::tactic});
  }
  lineup = without_idle_jobs(std::move(lineup));
  return std::ranges::count(kinds, Row::racer) > 0 ? joined(plan_parts(context, shares.plans()), lineup) : lineup;
}

/// The same lineup, with a change to the options of its first job.
Lineup varied(Lineup lineup, const std::function<void(Options&)>& change) {
  lineup.front().make = [make = lineup.front().make, change](SearchContext own) {
    change(own.options);
    return make(own);
  };
  return lineup;
}

/// The learner and its tactics, which may depart from the orders of Gecode's branchers.
Lineup free_learner(const SearchContext& context) {
  const Lineup lineup = lineup_of(context, {Row::learner, Row::tactic});
  return Shares(context).is_native() ? varied(lineup, [](Options& options) { options.free_search = true; }) : lineup;
}

/// From the third worker on, each is devoted to one part, and they take the parts in turn.
Lineup devoted_racers(const SearchContext& context, int worker) {
  constexpr double devotion = 50;  // the share of a tactic on its worker, where its host has 1
  const Lineup all = joined(free_learner(context), lineup_of(context, {Row::racer}));
  Job job = all[(worker - 1) % all.size()];
  if (!job.is_guest) {
    job.share = 1;
    return {job};
  }
  job.share = {0, devotion * all.front().share.most, devotion * all.front().share.most};
  return {all.front(), job};
}

/// Where the model's order is kept, its solutions come in that order if they come soon. But a plan of real size would
/// never be good that way, so its part joins in after a quarter of a second, or a second if any solution will do.
Lineup late_plan_parts(const SearchContext& context) {
  constexpr Ticks second = 20'000'000;
  Lineup lineup =
      context.problem.policy().one_tree == nullptr ? plan_parts(context, Shares(context).plans()) : Lineup();
  // On a large model the ordered search would not even have been set up by then, or reached its first leaf.
  constexpr Ticks clones_in_a_short_search = 200;
  constexpr std::size_t many_decisions = 100;
  const Ticks delay = context.problem.optimises() ? second / 4 : second;
  const bool is_large = clones_in_a_short_search * context.problem.costs().clone > delay ||
                        (context.problem.optimises() && context.model().declared().size() > many_decisions);
  for (Job& job : lineup) job.delay = std::max(job.delay, is_large ? 0 : delay);
  return lineup;
}

/// It joins in if there is no solution after a twentieth of a second, and is soon done.
Lineup shortage_part(const SearchContext& context) {
  constexpr Ticks delay = 1'000'000;
  const double share = OptimiseParameters{context.options.parameters}.lp_share * Shares(context).learning().first;
  if (share == 0 || context.problem.policy().one_tree != nullptr || !may_have_shortage(context.model())) return {};
  return {{.name = "shortage", .make = shortage_search, .share = {share, 0, 0}, .delay = delay}};
}

Plan racing_plan(const SearchContext& context, int worker, int workers) {
  const bool optimises = context.problem.optimises();
  const Lineup others = lineup_of(context, {Row::racer, Row::ordered});
  // Many solutions are best listed in the order that the model was written for.
  const bool lists_in_order = !optimises && Shares(context).is_native();
  Plan plan{.enumerator = lists_in_order ? lineup_of(context, {Row::learner}) : free_learner(context)};
  if (workers == 1) {
    constexpr int few_solutions = 8;  // whoever asks for more is taken to want all
    plan.racers = lists_in_order ? joined(free_learner(context), others) : others;
    plan.enumerator_waits = lists_in_order;
    plan.raced_solutions = lists_in_order ? few_solutions : 1;
    return plan;
  }
  if (worker >= PortfolioParameters{context.options.parameters}.racing_workers) return plan;
  plan.enumerator_waits = true;
  if (worker > 1) {
    plan.racers = devoted_racers(context, worker);
  } else if (!optimises) {
    // Between them the first two have the parts of a single thread, with its seed, and a second learner in reserve.
    constexpr double reserve = 0.4;
    plan.racers = free_learner(context);
    plan.seed_offset = 0;
    if (worker == 0) return plan;
    plan.racers.front().share = reserve * plan.racers.front().share.first;
    plan.racers = joined(others, varied(plan.racers, [](Options& options) { ++options.seed; }));
  } else if (worker == 0) {
    // The second worker has the usual mix, so this one leans on VSIDS, which is the quicker to a proof.
    plan.racers =
        varied(free_learner(context), [](Options& options) { options.parameters.emplace("cdcl.vsids_share", 5); });
    plan.seed_offset = 1;
  } else {
    // What a learner takes from others can lead it astray, even before its first solution. So this worker repeats the
    // run of a single thread, and the team is never behind that. All that it can prove is a bound on the objective.
    plan.racers = joined(free_learner(context), others);
    plan.is_independent = context.model().objective().has_value();
    plan.seed_offset = 0;
  }
  return plan;
}

std::optional<Plan> plan_for_floats(const SearchContext& context) {
  if (role_of_floats(context.problem) != FloatRole::central) return std::nullopt;
  return Plan{.enumerator = {{"simplex", mixed_search}}, .stands_alone = true};
}

Plan learning_plan(const SearchContext& context, int /*worker*/, int /*workers*/) {
  if (std::optional<Plan> plan = plan_for_floats(context)) return std::move(*plan);
  return complete_plan(context, context.problem.policy().may_reorder ? lineup_of(context, {Row::learner, Row::tactic})
                                                                     : lineup_of(context, {Row::learner}));
}

}  // namespace

Plan auto_plan(const SearchContext& context, int worker, int workers) {
  if (std::optional<Plan> plan = plan_for_floats(context)) return std::move(*plan);
  const Model& model = context.model();
  // With nothing declared, every part would do no more than run the model's own branchers.
  if (model.declared().empty())
    return complete_plan(context, lineup_of(context, {model.was_read() ? Row::learner : Row::ordered}), false);
  Plan plan{.enumerator = lineup_of(context, {Row::learner})};
  if (context.problem.policy().may_race) {
    plan = racing_plan(context, worker, workers);
  } else if (worker == std::min(workers - 1, 1)) {
    plan.racers = joined(late_plan_parts(context), lineup_of(context, {Row::ordered}));
  }
  if (worker == std::min(workers - 1, 1)) plan.racers = joined(plan.racers, shortage_part(context));
  plan.tries_start = !model.has_fixed_order() && model.start().size() >= model.declared().size();
  return plan;
}

Adapter* make_auto(Gecode::Space* root, const Options& options, Goal goal) {
  return make_engine(root, options, goal, auto_plan);
}

Adapter* make_learning(Gecode::Space* root, const Options& options, Goal goal) {
  return make_engine(root, options, goal, learning_plan);
}

}  // namespace foothold::detail

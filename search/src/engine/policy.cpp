#include "engine/policy.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/meta_engines.hpp"
#include "model/read_model.hpp"
#include "record/float_objective.hpp"

namespace foothold::detail {
namespace {

const char* reason_for_one_tree(const Options& options) {
  if (options.tracer != nullptr) return "Options::tracer";
  if (options.nogoods_limit > 0) return "Options::nogoods_limit";
  const bool has_restarts = options.restarts && std::unique_ptr<Gecode::Search::Cutoff>(options.restarts());
  return has_restarts ? "Options::restarts" : nullptr;
}

/// An unread brancher might switch such propagators off, and clauses that were learned from them would be wrong.
bool has_users_groups(const Gecode::Space& root) {
  for (Gecode::Propagators each(root, Gecode::PropagatorGroup::all); each(); ++each) {
    if (is_in_users_group(each.propagator())) return true;
  }
  return false;
}

}  // namespace

SearchPolicy::SearchPolicy(const Model& model, const Gecode::Space& root, const Options& options)
    : one_tree(reason_for_one_tree(options)),
      is_traced_(options.tracer != nullptr),
      is_on_ranks_(options.ranks != nullptr),
      has_objective_(model.objective()),
      has_other_branchers_(model.has_other_branchers()) {
  const auto is_automatic = [](const Branching& each) { return each.var_order == VarOrder::automatic; };
  const auto is_only_advice = [&](const Branching& each) { return is_automatic(each) || each.origin == Origin::read; };
  const bool declares = !model.declared().empty();
  may_reorder = options.free_search || std::ranges::all_of(model.branchings(), is_automatic);
  may_race = declares && (options.free_search ||
                          (std::ranges::all_of(model.branchings(), is_only_advice) && !model.has_fixed_order()));
  may_use_tactics = has_objective_ && declares && one_tree == nullptr;
  learns_beneath_branchers = model.was_read() && has_other_branchers_ && !model.constraints().empty() && !is_traced_ &&
                             options.nogoods_limit == 0 && !has_users_groups(root);
  // The simplex would take the model's own float for the objective.
  const bool overrules_float = model.has_imposed_objective() && float_objective(root);
  may_solve_floats = options.read_model && !is_on_ranks_ && !is_traced_ && !overrules_float;
  ranks_goals = !model.ranked_goals().empty() && !has_objective_ && options.read_model && one_tree == nullptr &&
                !is_on_ranks_ && !is_within_meta_engine(options);
  seeks_objective = may_solve_floats && !has_objective_ && !ranks_goals && !float_objective(root) && declares;
}

std::string SearchPolicy::describe() const {
  std::string text = "Policy\n";
  const auto line = [&text](std::string_view technique, bool is_on, std::string_view why_not) {
    text += fmt::format("  {:<34} {}{}\n", technique, is_on ? "on" : "off: ", is_on ? "" : why_not);
  };
  const std::string_view fixed = "the branchers' order is kept; Options::free_search frees it";
  const std::string observed = fmt::format("{} is set", is_traced_ ? "Options::tracer" : "Options::ranks");
  const std::string single = fmt::format("{} is set, which needs one tree", one_tree != nullptr ? one_tree : "");
  line("Learning's own order of search", may_reorder, fixed);
  line("local search and LNS in Auto", may_race, fixed);
  line("tactics on the objective in Auto", may_race && one_tree == nullptr, may_race ? single : fixed);
  if (has_other_branchers_) {
    line("learning beneath unread branchers", learns_beneath_branchers,
         one_tree != nullptr ? single : "no constraint was read, or some are in groups of your own");
  }
  const std::string unread = is_traced_ || is_on_ranks_ ? observed : "Options::read_model is off";
  if (ranks_goals) line("a search for each ranked goal", true, "");
  if (!has_objective_ && !ranks_goals)
    line("finding the objective in constrain", seeks_objective,
         may_solve_floats ? "no brancher shows its variables" : unread);
  line("the simplex on float programs", may_solve_floats, unread);
  return text;
}

}  // namespace foothold::detail

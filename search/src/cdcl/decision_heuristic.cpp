#include "cdcl/decision_heuristic.hpp"

#include <algorithm>

#include "support/random.hpp"

namespace foothold::detail {

std::span<const Branching> programmed_branchings(const LcgModel& model) {
  const std::span<const Branching> all = model.source().branchings();
  std::span<const Branching> ordered = all;
  while (!ordered.empty() && ordered.back().var_order == VarOrder::automatic)
    ordered = ordered.first(ordered.size() - 1);
  const auto has_many_values = [&model](Var var) { return model.store().size(var) > 2; };
  const bool wants_weights =
      model.source().has_opaque_propagators() || std::ranges::any_of(model.declared(), has_many_values);
  return ordered.empty() && wants_weights ? all : ordered;
}

DecisionHeuristic::DecisionHeuristic(const LcgModel& model, const ModeSwitcher& modes, std::uint64_t seed)
    : model_(model),
      store_(model.store()),
      tuning_(store_.parameters<CdclParameters>()),
      modes_(modes),
      phases_(model.source(), store_),
      programmed_(model.source(), store_, phases_, programmed_branchings(model), seed),
      vsids_(store_.variables(), tuning_.vsids_decay),
      conflict_bounds_(store_.variables(), Gecode::Int::Limits::min),
      random_(seed) {
  // Far less than one bump, so it only breaks ties: in the order of declaration, or at random for a seed.
  constexpr double tie_breaker = 1e-3;
  const std::vector<Var>& variables = model.required();
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const std::size_t rank = seed == 0 ? i : random_.below(variables.size());
    vsids_.add(variables[i], tie_breaker / static_cast<double>(rank + 1));
  }
}

bool DecisionHeuristic::step(SearchControl& search) {
  const std::optional<Literal> decision = objective_step_.decision(store_, search.conflicts());
  if (decision) search.open_level(*decision);
  return decision || decide(search, modes_.is_programmed());
}

bool DecisionHeuristic::decide(SearchControl& search, bool is_programmed) {
  std::optional<Literal> decision = is_programmed ? programmed_.next() : std::nullopt;
  if (!decision) decision = most_active_decision();
  decision ? search.open_level(*decision) : phases_.aim_at_current();
  return decision.has_value();
}

std::optional<Literal> DecisionHeuristic::most_active_decision() {
  const std::optional<Var> var = vsids_.most_active_open(store_);
  if (!var) return std::nullopt;
  const int value = phases_.value(*var);
  const Literal split{*var, conflict_bounds_[*var]};
  if (store_.open(split)) return value >= split.bound ? split : !split;
  return phases_.towards(*var, value);
}

void DecisionHeuristic::swap_activities() {
  if (!other_vsids_) other_vsids_ = vsids_;
  std::swap(vsids_, *other_vsids_);
  grow();
}

void DecisionHeuristic::grow() {
  phases_.grow();
  vsids_.grow(store_.variables());
  conflict_bounds_.resize(store_.variables(), Gecode::Int::Limits::min);
}

void DecisionHeuristic::note_restart(std::uint64_t conflicts) {
  if (tuning_.rephase_interval > 0 && conflicts >= next_rephase_) {
    phases_.rephase(random_);
    rephase_interval_ += tuning_.rephase_interval;
    next_rephase_ = conflicts + rephase_interval_;
  }
  phases_.start_from(std::exchange(suggestion_, {}));
}

void DecisionHeuristic::note_conflict(std::span<const Literal> conflict) {
  if (modes_.uses_weights()) programmed_.bump(conflict);
  phases_.note_conflict();
}

void DecisionHeuristic::note_clause(const ConflictAnalysis::LearnedClause& learned) {
  // One activity stands for all the bounds of a variable, so a wide one would outweigh any Boolean with a full bump.
  constexpr int wide_domain = 32;
  constexpr double wide_bump = 0.01;
  for (const auto& [position, needed] : learned.seen) {
    const SignedVar x = store_.entry(position).literal.x;
    const bool is_wide =
        std::int64_t{store_.root_max(x)} - store_.root_min(x) > wide_domain && store_.encoding(x.var()) == nullptr;
    if (tuning_.bumps) vsids_.bump(x.var(), is_wide ? wide_bump : 1);
    conflict_bounds_[x.var()] = x.negated() ? 1 - needed : needed;
  }
  vsids_.decay();
}

void DecisionHeuristic::note_backtrack(int level) {
  if (level >= store_.level()) return;
  phases_.remember(level);
  for (Position p = store_.level_start(level + 1); p < store_.now(); ++p)
    vsids_.restore(store_.entry(p).literal.x.var());
}

void DecisionHeuristic::aim_at(const VarMap<int>& values) {
  // If the solution is our own, the target already holds it, together with the values of the store's own variables.
  if (!phases_.aims_at(values, model_.required())) phases_.aim_at(values);
}

void DecisionHeuristic::note_best(const VarMap<int>& values, std::uint64_t conflicts) {
  aim_at(values);
  // A step would skip solutions of a fixed order.
  if (model_.source().has_fixed_order() && !modes_.alternates()) return;
  if (const auto& objective = model_.source().objective()) objective_step_.note_solution(store_, *objective, conflicts);
}

}  // namespace foothold::detail

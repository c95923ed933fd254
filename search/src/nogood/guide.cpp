#include "guide.hpp"

#include <numeric>

namespace foothold::detail {

std::vector<Phase> phases_for(const Model& model, std::span<const Var> required) {
  std::vector<Phase> phases = model.phases();
  phases.push_back({{required.begin() + std::ssize(model.declared()), required.end()}});
  return phases;
}

Guide::Guide(const Model& model, Store& store, const Preferences& preferences, std::span<const Phase> phases,
             std::uint64_t seed)
    : store_(store), preferences_(preferences), weights_(model.size(), 1), random_(seed) {
  for (const Phase& phase : phases) {
    variables_.insert(variables_.end(), phase.variables.begin(), phase.variables.end());
    stages_.push_back({std::ssize(variables_), phase.var_order, phase.value_order});
  }
  for (const Constraint& constraint : model.constraints()) {
    for (const Var var : constraint.scope) ++weights_[var];
  }
  // Breaks ties differently for each seed.
  for (double& weight : weights_) weight += seed == 0 ? 0 : static_cast<double>(random_() % 1024) / 1024;
}

std::optional<Literal> Guide::next() {
  std::int64_t first = first_open_;
  while (first < std::ssize(variables_) && store_.fixed(variables_[first])) ++first;
  if (first != first_open_) store_.assign(first_open_, first);
  if (first == std::ssize(variables_)) return std::nullopt;
  const Stage& stage = *std::ranges::upper_bound(stages_, first, {}, &Stage::end);
  return pick_value(pick_variable(stage), stage.value_order);
}

void Guide::blame(std::span<const Literal> conflict) {
  constexpr double growth = 1.002;
  constexpr double ceiling = 1e100;
  Var last{-1};
  for (const Literal literal : conflict) {
    const auto meaning = store_.meaning(literal.x.var());
    const Var var = meaning ? meaning->first : literal.x.var();
    if (std::exchange(last, var) != var && index(var) < std::ssize(weights_)) weights_[var] += increment_;
  }
  increment_ *= growth;
  if (increment_ < ceiling) return;
  for (double& weight : weights_) weight /= ceiling;
  increment_ /= ceiling;
}

template <class Merit>
Var Guide::best_by(const Stage& stage, Merit merit) {
  Var best = variables_[first_open_];
  auto best_merit = merit(best);
  for (std::int64_t i = first_open_ + 1; i < stage.end; ++i) {
    const Var var = variables_[i];
    if (store_.fixed(var)) continue;
    if (const auto each = merit(var); each > best_merit) {
      best = var;
      best_merit = each;
    }
  }
  store_.count_work((stage.end - first_open_) / 8);
  return best;
}

Var Guide::pick_variable(const Stage& stage) {
  switch (stage.var_order) {
    case VarOrder::input:
      return variables_[first_open_];
    case VarOrder::random:
      return best_by(stage, [this](Var /*var*/) { return random_(); });
    case VarOrder::smallest_domain:
      return best_by(stage, [this](Var var) { return -store_.size(var); });
    case VarOrder::largest_domain:
      return best_by(stage, [this](Var var) { return store_.size(var); });
    case VarOrder::smallest_min:
      return best_by(stage, [this](Var var) { return -store_.min(var); });
    case VarOrder::largest_min:
      return best_by(stage, [this](Var var) { return store_.min(var); });
    case VarOrder::smallest_max:
      return best_by(stage, [this](Var var) { return -store_.max(var); });
    case VarOrder::largest_max:
      return best_by(stage, [this](Var var) { return store_.max(var); });
    case VarOrder::largest_regret:
      return best_by(stage, [this](Var var) { return std::int64_t{nth_value(var, 1)} - store_.min(var); });
    default:
      return best_by(stage, [this](Var var) { return weights_[var] / static_cast<double>(store_.size(var)); });
  }
}

Literal Guide::pick_value(Var var, ValueOrder order) {
  const auto middle = [&] { return (std::int64_t{store_.min(var)} + store_.max(var)) >> 1; };
  switch (order) {
    case ValueOrder::min:
      return towards(store_, var, store_.min(var));
    case ValueOrder::max:
      return towards(store_, var, store_.max(var));
    case ValueOrder::median:
      return towards(store_, var, nth_value(var, (store_.size(var) - 1) / 2));
    case ValueOrder::random:
      return towards(store_, var, nth_value(var, static_cast<std::int64_t>(random_() % store_.size(var))));
    case ValueOrder::lower_half:
      return at_most(var, middle());
    case ValueOrder::upper_half:
      return at_least(var, middle() + 1);
    default:
      return towards(store_, var, preferences_.value(var));
  }
}

int Guide::nth_value(Var var, std::int64_t n) const {
  const Encoding* values = store_.encoding(var);
  if (values == nullptr) return static_cast<int>(store_.min(var) + n);
  int rank = values->below(store_.min(var));
  while (!values->has(rank) || n-- > 0) ++rank;
  return values->value(rank);
}

}  // namespace foothold::detail

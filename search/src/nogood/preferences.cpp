#include "preferences.hpp"

namespace foothold::detail {

Preferences::Preferences(const Model& model, const Store& store)
    : store_(store), objective_(model.objective()), saved_(store.variables()) {
  for (int i = 0; i < store.variables(); ++i) saved_[Var{i}] = store.min(Var{i});
  if (objective_ && !objective_->minimize) saved_[objective_->var] = store.max(objective_->var);
  for (const auto& [var, value] : model.start()) save(var, value);
}

void Preferences::start_from(std::span<const int> values) {
  for (int i = 0; i < std::ssize(values); ++i) save(Var{i}, values[i]);
}

void Preferences::save(Var var, int value) {
  saved_[var] = value;
  const Encoding* values = store_.encoding(var);
  for (int rank = 0; values != nullptr && rank < values->count(); ++rank) {
    saved_[values->is(rank).x.var()] = static_cast<int>(values->value(rank) == value);
  }
}

void Preferences::remember(int level) {
  if (level >= store_.level()) return;
  for (Position p = store_.level_start(level + 1); p < store_.now(); ++p) {
    const Var var = store_.entry(p).literal.x.var();
    saved_[var] = std::clamp(saved_[var], store_.min(var), store_.max(var));
  }
}

void Preferences::aim_at_current() {
  aim_.resize(saved_.size());
  for (int i = 0; i < std::ssize(aim_); ++i) {
    aim_[Var{i}] = std::clamp(saved_[Var{i}], store_.min(Var{i}), store_.max(Var{i}));
  }
}

int Preferences::wish(Var var) const {
  if (aim_.empty()) return saved_[var];
  if (index(var) < std::ssize(aim_)) return aim_[var];
  const auto meaning = store_.meaning(var);
  return meaning ? static_cast<int>(wish(meaning->first) == meaning->second) : saved_[var];
}

Literal towards(const Store& store, Var var, int value) {
  if (const Encoding* values = store.encoding(var)) {
    int rank = values->below(value);
    while (!values->has(rank)) ++rank;
    return values->is(rank);
  }
  return value < store.max(var) ? at_most(var, value) : at_least(var, value);
}

}  // namespace foothold::detail

#include "optimise/neighbourhoods.hpp"

#include <algorithm>

#include "constraints/arithmetic/linear.hpp"
#include "constraints/decompose/decomposition.hpp"

namespace foothold::detail {

Episode Neighbourhoods::draw(const VarMap<int>& centre, std::uint64_t conflicts) {
  if (!wheel_) wheel_.emplace(model_.source(), parameters_, random_);
  start_ = store_.work();
  operator_ = &wheel_->choose();
  const auto [freed, held, frees_all] = wheel_->draw(*operator_, centre);
  freed_ = &freed;
  store_.count_work(wheel_->work());

  Episode episode{.conflicts = conflicts, .is_neighbourhood = true, .is_programmed = !operator_->branches_freely};
  if (operator_->keeps_order) hold_order(freed, centre, episode.assumptions);
  for (const Var var : held) {
    if (const std::optional<Literal> same = equality(var, centre[var])) {
      episode.assumptions.push_back(*same);
    } else {
      episode.assumptions.insert(episode.assumptions.end(), {at_least(var, centre[var]), at_most(var, centre[var])});
    }
  }
  return episode;
}

std::optional<Literal> Neighbourhoods::departure_from(const VarMap<int>& centre) {
  if (freed_->empty()) return std::nullopt;
  const Var var{random_.pick(freed_->items())};
  if (model_.is_eliminated(var) || store_.fixed(var)) return std::nullopt;
  const int value = centre[var];
  if (const std::optional<Literal> same = equality(var, value)) return !*same;
  const bool goes_down = value >= store_.max(var) || (value > store_.min(var) && random_.one_in(2));
  return goes_down ? at_most(var, value - 1) : at_least(var, value + 1);
}

std::optional<Literal> Neighbourhoods::equality(Var var, int value) const {
  const DirectEncoding* values = store_.encoding(var);
  const int rank = values != nullptr ? values->rank_of(value) : DirectEncoding::absent;
  return rank != DirectEncoding::absent ? std::optional(values->is(rank)) : std::nullopt;
}

void Neighbourhoods::hold_order(const SparseSet& freed, const VarMap<int>& centre, Literals& held) {
  const auto order = wheel_->schedule().order(freed, centre);
  for (const Precedence& each : order.chains) held.push_back(literal_for(each));
  for (const auto* each : order.reified) {
    if (!model_.is_eliminated(each->first)) held.push_back(is_true(each->first));
  }
}

Literal Neighbourhoods::literal_for(const Precedence& precedence) {
  if (const auto known = precedences_.find(precedence); known != precedences_.end()) return known->second;
  Vars scope = precedence.before;
  std::vector<int> coefficients(scope.size(), 1);
  scope.push_back(precedence.after);
  coefficients.push_back(-1);
  const auto is_eliminated = [this](Var var) { return model_.is_eliminated(var); };
  if (std::ssize(precedences_) >= tuning_.precedences || std::ranges::any_of(scope, is_eliminated))
    return store_.always();
  // Only half reified, it costs the other searches next to nothing.
  scope.push_back(store_.add_variable(Range{0, 1}));
  store_.define({scope, std::make_shared<LinearRule>(std::move(coefficients), Gecode::IRT_LQ,
                                                     static_cast<int>(precedence.slack), Gecode::RM_IMP)});
  return precedences_[precedence] = is_true(scope.back());
}

}  // namespace foothold::detail

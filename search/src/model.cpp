#include <foothold/detail/model.hpp>

#include <foothold/detail/native.hpp>

#include <gecode/minimodel.hh>

#include <algorithm>
#include <numeric>

namespace foothold::detail {
namespace {

void append_ranges(const AnyView& view, std::vector<Range>& ranges) {
  std::visit(
      [&ranges](auto typed) {
        for (Gecode::Int::ViewRanges<decltype(typed)> each(typed); each(); ++each) {
          ranges.push_back({each.min(), each.max()});
        }
      },
      view);
}

/// Gecode's own classes for optimisation name their objective.
void note_cost(Gecode::Space& root) {
  const auto* minimizing = dynamic_cast<const Gecode::IntMinimizeSpace*>(&root);
  const auto* maximizing = dynamic_cast<const Gecode::IntMaximizeSpace*>(&root);
  if (minimizing == nullptr && maximizing == nullptr) return;
  const Gecode::Int::IntView cost(minimizing != nullptr ? minimizing->cost() : maximizing->cost());
  if (cost.varimp() == nullptr) return;
  Registry& registry = Registry::of(root);
  registry.ledger().objective = Objective{registry.enrol(cost), minimizing != nullptr};
}

}  // namespace

std::optional<int> value_after(std::span<const Range> domain, int value) {
  const auto range = std::ranges::upper_bound(domain, value, {}, &Range::max);
  return range == domain.end() ? std::nullopt : std::optional(std::max(range->min, value + 1));
}

Model::Model(Gecode::Space& root) {
  note_cost(root);
  const Registry* registry = Registry::find(root);
  if (registry != nullptr) {
    copy_ledger(*registry, merge_aliases(*registry));
    for (const Var var : registered_) {
      first_range_.push_back(static_cast<int>(ranges_.size()));
      append_ranges(registry->view(var), ranges_);
    }
    first_range_.push_back(static_cast<int>(ranges_.size()));
  }
  survey_actors(root);
}

/// Fills `registered_`, and returns its inverse.
VarMap<Var> Model::merge_aliases(const Registry& registry) {
  VarMap<Var> leader(registry.size());
  for (int i = 0; i < registry.size(); ++i) leader[Var{i}] = Var{i};
  const auto find = [&leader](Var var) {
    while (leader[var] != var) var = leader[var] = leader[leader[var]];
    return var;
  };
  for (const Ledger* page : registry.pages()) {
    for (const auto& [first, second] : page->aliases) {
      const Var a = find(first);
      const Var b = find(second);
      leader[std::max(a, b)] = std::min(a, b);
    }
  }
  VarMap<Var> merged(registry.size());
  for (int i = 0; i < registry.size(); ++i) {
    const Var first = find(Var{i});
    merged[Var{i}] = first == Var{i} ? Var{size()} : merged[first];
    if (first == Var{i}) registered_.push_back(first);
  }
  return merged;
}

void Model::copy_ledger(const Registry& registry, const VarMap<Var>& merged) {
  const auto renumbered = [&merged](std::vector<Var> variables) {
    for (Var& var : variables) var = merged[var];
    return variables;
  };
  VarMap<bool> listed(size());
  const auto list_once = [&listed](const std::vector<Var>& variables, std::vector<Var>& list) {
    for (const Var var : variables) {
      if (!listed[var]) list.push_back(var);
      listed[var] = true;
    }
  };
  const std::vector<const Ledger*> pages = registry.pages();
  for (const Ledger* page : pages) {
    for (const auto& [scope, rule] : page->constraints) ledger_.constraints.push_back({renumbered(scope), rule});
    for (const Phase& phase : page->phases) {
      ledger_.phases.push_back({renumbered(phase.variables), phase.var_order, phase.value_order});
      list_once(ledger_.phases.back().variables, declared_);
    }
    for (const auto& [var, value] : page->start) ledger_.start.emplace_back(merged[var], value);
    if (page->objective) ledger_.objective = Objective{merged[page->objective->var], page->objective->minimize};
  }
  for (const Ledger* page : pages) list_once(renumbered(page->auxiliary), ledger_.auxiliary);
}

void Model::survey_actors(const Gecode::Space& root) {
  for (Gecode::Propagators each(root, Gecode::PropagatorGroup::all); each(); ++each) {
    ++propagators_;
    const Gecode::PropagatorGroup group = each.propagator().group();
    // Which rule a disabled propagator belongs to is not known, so none can be trusted.
    if (group == ruled_group() && each.propagator().disabled()) ledger_.constraints.clear();
  }
  has_opaque_propagators_ = has_opaque_propagators(root);
  for (Gecode::Branchers each(root, Gecode::BrancherGroup::all); each(); ++each) {
    if (each.brancher().group() != declaring_group()) has_other_branchers_ = true;
  }
}

bool Model::has_opaque_propagators(const Gecode::Space& space) const {
  for (Gecode::Propagators each(space, Gecode::PropagatorGroup::all); each(); ++each) {
    const Gecode::PropagatorGroup group = each.propagator().group();
    if (group != bookkeeping_group() && (group != ruled_group() || ledger_.constraints.empty())) return true;
  }
  return false;
}

std::span<const Range> Model::domain(Var var) const {
  return {ranges_.data() + first_range_[index(var)], ranges_.data() + first_range_[index(var) + 1]};
}

std::int64_t Model::domain_size(Var var) const {
  std::int64_t size = 0;
  for (const Range range : domain(var)) size += std::int64_t{range.max} - range.min + 1;
  return size;
}

bool Model::contains(Var var, int value) const {
  const std::span<const Range> ranges = domain(var);
  const auto range = std::partition_point(ranges.begin(), ranges.end(), [value](Range r) { return r.max < value; });
  return range != ranges.end() && range->min <= value;
}

std::vector<int> Model::values(Var var) const {
  std::vector<int> all;
  for (const Range range : domain(var)) {
    for (int value = range.min; value <= range.max; ++value) all.push_back(value);
  }
  return all;
}

Variables::Variables(const Model& model, const Gecode::Space& space)
    : model_(&model), space_(const_cast<Gecode::Space*>(&space)), registry_(Registry::find(space)) {}

Range Variables::bounds(Var var) const {
  return std::visit([](auto typed) { return Range{typed.min(), typed.max()}; }, view(var));
}

bool Variables::contains(Var var, int value) const {
  return std::visit([value](auto typed) { return typed.in(value); }, view(var));
}

void Variables::domain(Var var, std::vector<Range>& ranges) const { append_ranges(view(var), ranges); }

VarMap<int> Variables::values() const {
  VarMap<int> all(model_->size());
  for (int i = 0; i < model_->size(); ++i) all[Var{i}] = bounds(Var{i}).min;
  return all;
}

void Variables::tell(Var var, Gecode::IntRelType relation, int value) {
  if (space_->failed()) return;
  const auto tell_view = [&](auto typed) {
    switch (relation) {
      case Gecode::IRT_EQ:
        return typed.eq(*space_, value);
      case Gecode::IRT_NQ:
        return typed.nq(*space_, value);
      case Gecode::IRT_LQ:
        return typed.lq(*space_, value);
      case Gecode::IRT_LE:
        return typed.le(*space_, value);
      case Gecode::IRT_GQ:
        return typed.gq(*space_, value);
      default:
        return typed.gr(*space_, value);
    }
  };
  if (Gecode::me_failed(std::visit(tell_view, view(var)))) space_->fail();
}

}  // namespace foothold::detail

#include "record/registry.hpp"

#include <algorithm>

#include "record/gecode_bridge.hpp"
#include "record/kernel_access.hpp"

namespace foothold::detail {
namespace {

thread_local int unrecorded_depth = 0;
thread_local const Gecode::Space* recording_in = nullptr;

const void* address_of(const AnyView& view) {
  return std::visit([](auto typed) -> const void* { return typed.varimp(); }, view);
}

Gecode::Home in_group(Gecode::Home home, Gecode::PropagatorGroup group) {
  return {static_cast<Gecode::Space&>(home), nullptr, group, home.branchergroup()};
}

}  // namespace

Scope& Scope::add(const Gecode::IntVar& x) {
  views_.emplace_back(Gecode::Int::IntView(x));
  return *this;
}

Scope& Scope::add(const Gecode::BoolVar& x) {
  views_.emplace_back(Gecode::Int::BoolView(x));
  return *this;
}

Scope& Scope::add(const Gecode::IntVarArgs& x) {
  views_.reserve(views_.size() + x.size() + 1);
  for (const Gecode::IntVar& variable : x) add(variable);
  return *this;
}

Scope& Scope::add(const Gecode::BoolVarArgs& x) {
  views_.reserve(views_.size() + x.size() + 1);
  for (const Gecode::BoolVar& variable : x) add(variable);
  return *this;
}

Gecode::PropagatorGroup bookkeeping_group() {
  static const Gecode::PropagatorGroup group;
  return group;
}

Gecode::Home unrecorded(Gecode::Home home) {
  static const Gecode::PropagatorGroup group;
  return in_group(home, group);
}

Recording::Recording(Gecode::Home home, PropagatorIds* ids)
    : home_(ids != nullptr ? in_group(home, Gecode::PropagatorGroup::def) : home), ids_(ids), outer_(recording_in) {
  if (ids_ == nullptr) return;
  recording_in = &static_cast<Gecode::Space&>(home_);
  ids_->first = next_propagator_id(home_);
}

// NOLINTNEXTLINE(bugprone-exception-escape): Gecode throws here only if its mutex is broken
Recording::~Recording() {
  if (ids_ != nullptr) ids_->end = next_propagator_id(home_);
  recording_in = outer_;
}

bool is_recorded(Gecode::Home home) {
  return unrecorded_depth == 0 && recording_in != &static_cast<Gecode::Space&>(home) && !home.failed() &&
         home.propagatorgroup() == Gecode::PropagatorGroup::def;
}

Recording record(Gecode::Home home, const Scope& scope, std::shared_ptr<const Rule> rule) {
  if (!is_recorded(home)) return home;
  Registry& registry = Registry::of(home);
  std::vector<RecordedConstraint>& constraints = registry.model_record().constraints;
  constraints.push_back({{registry.register_variables(scope), std::move(rule)}});
  return {home, &constraints.back().propagators};
}

Recording record_alias(Gecode::Home home, const Gecode::BoolVar& b, const Gecode::IntVar& x) {
  if (!is_recorded(home)) return home;
  Registry& registry = Registry::of(home);
  const std::vector<Var> pair = registry.register_variables(Scope(b).add(x));
  std::vector<Alias>& aliases = registry.model_record().aliases;
  aliases.push_back({pair[0], pair[1]});
  return {home, &aliases.back().propagators};
}

void record_objective(Gecode::Home home, const Gecode::IntVar& objective, bool minimize) {
  if (home.failed()) return;
  Registry& registry = Registry::of(home);
  registry.model_record().objective = Objective{registry.register_variable(Gecode::Int::IntView(objective)), minimize};
}

void impose_objective(Gecode::Space& space, Objective objective, std::function<int(const Gecode::Space&)> value) {
  ModelRecord& record = Registry::of(space).model_record();
  record.objective = objective;
  record.imposed_value = std::move(value);
}

void demand_better(Gecode::Space& space, const Gecode::Space& best) {
  if (space.failed()) return;
  const Registry* registry = Registry::find(space);
  for (const ModelRecord* layer : registry != nullptr ? registry->layers() : std::vector<const ModelRecord*>()) {
    if (!layer->imposed_value) continue;
    const Gecode::IntRelType better = layer->objective->minimize ? Gecode::IRT_LE : Gecode::IRT_GR;
    const auto tighten = [&](auto view) { return tell(space, view, better, layer->imposed_value(best)); };
    if (Gecode::me_failed(std::visit(tighten, registry->view(layer->objective->var)))) space.fail();
    return;
  }
  space.constrain(best);
}

void keep_alive(Gecode::Home home, std::shared_ptr<const void> object) {
  Registry::of(home).model_record().kept_alive.push_back(std::move(object));
}

Unrecorded::Unrecorded() { ++unrecorded_depth; }
Unrecorded::~Unrecorded() { --unrecorded_depth; }

/// Clones share the layers that were written before they parted.
struct Registry::Layer {
  ModelRecord model_record;
  std::shared_ptr<Layer> previous;

  // A long branch-and-bound run can chain more layers than recursive destruction has stack for.
  ~Layer() {
    while (previous.use_count() == 1) previous = std::shared_ptr<Layer>(previous->previous);
  }
};

Registry::Registry(Gecode::Home home) : Propagator(home) { home.notice(*this, Gecode::AP_DISPOSE); }

Registry::Registry(Gecode::Space& home, Registry& other)
    : Propagator(home, other), views_(other.views_), last_layer_(other.last_layer_) {
  other.last_layer_is_shared_ = true;
  for (AnyView& view : views_) {
    std::visit(
        [&home](auto& typed) {
          auto original = typed;
          typed.update(home, original);
        },
        view);
  }
}

const Registry* Registry::find(const Gecode::Space& home) {
  // It never runs, so if it was posted first, the walk below would pass all other propagators before it came to it.
  if (const auto* registry = dynamic_cast<const Registry*>(longest_idle_propagator(home))) return registry;
  for (Gecode::Propagators each(home, bookkeeping_group()); each(); ++each) {
    if (const auto* registry = dynamic_cast<const Registry*>(&each.propagator())) return registry;
  }
  return nullptr;
}

Registry& Registry::of(Gecode::Space& home) {
  // A new space can have the address of a deleted one, so the cache also needs a sign of life.
  thread_local struct {
    const Gecode::Space* space = nullptr;
    Registry* registry = nullptr;
    std::weak_ptr<Numbers> alive;
  } last;
  if (last.space == &home && !last.alive.expired()) return *last.registry;

  auto* registry = const_cast<Registry*>(find(home));
  if (registry == nullptr) registry = new (home) Registry(in_group(home, bookkeeping_group()));
  if (!registry->numbers_) {
    registry->numbers_ = std::make_shared<Numbers>();
    for (int i = 0; i < registry->size(); ++i) registry->numbers_->emplace(address_of(registry->view(Var{i})), Var{i});
  }
  last = {&home, registry, registry->numbers_};
  return *registry;
}

Var Registry::register_variable(const AnyView& view) {
  const auto [entry, is_new] = numbers_->try_emplace(address_of(view), Var{size()});
  if (is_new) {
    views_.push_back(view);
    model_record().variables = size();
  }
  return entry->second;
}

std::vector<Var> Registry::register_variables(const Scope& scope) {
  std::vector<Var> variables;
  variables.reserve(scope.views().size());
  for (const AnyView& view : scope.views()) variables.push_back(register_variable(view));
  return variables;
}

ModelRecord& Registry::model_record() {
  if (std::exchange(last_layer_is_shared_, false)) {
    auto layer = std::make_shared<Layer>();
    layer->model_record.variables = size();
    layer->previous = std::move(last_layer_);
    last_layer_ = std::move(layer);
  }
  return last_layer_->model_record;
}

std::vector<const ModelRecord*> Registry::layers() const {
  std::vector<const ModelRecord*> all;
  for (const Layer* layer = last_layer_.get(); layer != nullptr; layer = layer->previous.get())
    all.push_back(&layer->model_record);
  std::reverse(all.begin(), all.end());
  return all;
}

bool Registry::was_read() const { return std::ranges::any_of(layers(), &ModelRecord::was_read); }

void Registry::keep_only(std::span<const Var> variables) {
  VarMap<AnyView> kept;
  for (const Var var : variables) kept.push_back(views_[var]);
  views_ = std::move(kept);
  numbers_.reset();
}

int Registry::variables_shared_with(std::span<const ModelRecord* const> layers) const {
  for (const Layer* layer = last_layer_.get(); layer != nullptr; layer = layer->previous.get()) {
    if (std::ranges::find(layers, &layer->model_record) != layers.end()) return layer->model_record.variables;
  }
  return 0;
}

Gecode::Actor* Registry::copy(Gecode::Space& home) { return new (home) Registry(home, *this); }

Gecode::ExecStatus Registry::propagate(Gecode::Space& /*home*/, const Gecode::ModEventDelta& /*delta*/) {
  return Gecode::ES_FIX;
}

Gecode::PropCost Registry::cost(const Gecode::Space& /*home*/, const Gecode::ModEventDelta& /*delta*/) const {
  return Gecode::PropCost::unary(Gecode::PropCost::LO);
}

void Registry::reschedule(Gecode::Space& /*home*/) {}

std::size_t Registry::dispose(Gecode::Space& home) {
  home.ignore(*this, Gecode::AP_DISPOSE);
  std::destroy_at(&views_);
  std::destroy_at(&last_layer_);
  std::destroy_at(&numbers_);
  (void)Propagator::dispose(home);
  return sizeof(*this);
}

}  // namespace foothold::detail

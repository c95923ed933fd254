#include "proof/checker.hpp"

#include <fmt/format.h>

#include <climits>
#include <unordered_set>

#include "record/gecode_bridge.hpp"
#include "support/check_failed.hpp"

namespace foothold::detail {
std::string describe(const Store& store, std::span<const Literal> literals) {
  std::string text;
  for (const Literal literal : literals) {
    const bool negated = literal.x.negated();
    const auto value = store.meaning(literal.x.var());
    text += value ? fmt::format(" x{}{}{}", index(value->first), negated ? "!=" : "=", value->second)
                  : fmt::format(" x{}{}{}", index(literal.x.var()),
                                negated ? "<=" : ">=", negated ? -literal.bound : literal.bound);
  }
  return text;
}

namespace {

/// Nodes of search for a counterexample. They are few, since every reason and nogood is tried.
constexpr int reason_nodes = 24;
constexpr int nogood_nodes = 100;
/// Above so many variables that search would hardly reach a leaf, so only one path is tried.
constexpr int small_checked_model = 64;
/// These bound the memory for constraints' spaces, and for the reasons that have passed.
constexpr int cached_spaces = 2000;
constexpr int cached_reasons = 100'000;

/// Holds the variables that a replay made, in a space of any class.
class Holder final : public Gecode::Propagator {
 public:
  explicit Holder(Gecode::Home home) : Propagator(home) {}
  Holder(Gecode::Space& home, Holder& other) : Propagator(home, other) { x_.update(home, other.x_); }

  void hold(Gecode::Space& home, const Gecode::IntVarArgs& x) {
    if (x.size() != x_.size()) x_ = Gecode::ViewArray<Gecode::Int::IntView>(home, x);
  }
  static Gecode::ViewArray<Gecode::Int::IntView> find(const Gecode::Space& space) {
    for (Gecode::Propagators each(space, bookkeeping_group()); each(); ++each) {
      if (const auto* holder = dynamic_cast<const Holder*>(&each.propagator())) return holder->x_;
    }
    return {};
  }

  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) Holder(home, *this); }
  Gecode::ExecStatus propagate(Gecode::Space& /*home*/, const Gecode::ModEventDelta& /*delta*/) override {
    return Gecode::ES_FIX;
  }
  [[nodiscard]] Gecode::PropCost cost(const Gecode::Space& /*home*/,
                                      const Gecode::ModEventDelta& /*delta*/) const override {
    return Gecode::PropCost::unary(Gecode::PropCost::LO);
  }
  void reschedule(Gecode::Space& /*home*/) override {}
  std::size_t dispose(Gecode::Space& home) override {
    (void)Propagator::dispose(home);
    return sizeof(*this);
  }

 private:
  Gecode::ViewArray<Gecode::Int::IntView> x_;
};

/// Follows one path to its end, which needs no clone.
bool can_assign_at_once(Gecode::Space& space) {
  for (const Gecode::Int::IntView view : Holder::find(space)) {
    if (view.assigned()) continue;
    Gecode::rel(space, view, Gecode::IRT_EQ, view.min());
    if (fails(space)) return false;
  }
  return true;
}

/// Depth-first search for a way to assign all that a holder holds, while `budget` lasts.
bool can_assign(Gecode::Space& space, int& budget) {
  while (budget > 0 && !fails(space)) {
    auto x = Holder::find(space);
    const auto open = std::find_if(x.begin(), x.end(), [](auto view) { return !view.assigned(); });
    if (open == x.end()) return true;
    if (--budget == 0) return can_assign_at_once(space);
    const int value = budget % 2 == 0 ? open->min() : open->max();
    const SpacePtr trial(space.clone());
    Gecode::rel(*trial, Holder::find(*trial)[static_cast<int>(open - x.begin())], Gecode::IRT_EQ, value);
    if (can_assign(*trial, budget)) return true;
    Gecode::rel(space, *open, Gecode::IRT_NQ, value);
  }
  return false;
}

}  // namespace

/// A space in which the variables of a store come into being as they are named, with the constraints that define them.
class Checker::Replay {
 public:
  Replay(const Checker& checker, SpacePtr space)
      : checker_(checker), store_(*checker.store_), space_(std::move(space)) {}

  /// For a clone of the root: takes in the model, if it has not yet, and each definition that is new.
  void catch_up() {
    if (!std::exchange(has_model_, true)) adopt_model();
    while (next_definition_ < std::ssize(checker_.definitions_)) post_definition(next_definition_++);
  }

  void adopt_model() {
    const Variables in_space(checker_.model_, *space_);
    for (int i = 0; i < checker_.model_.space_size(); ++i) {
      const AnyView view = in_space.view(Var{i});
      const auto* boolean = std::get_if<Gecode::Int::BoolView>(&view);
      add(Var{i}, boolean != nullptr ? as_integers(unrecorded(*space_), {Gecode::BoolVar(*boolean)})[0]
                                     : Gecode::IntVar(std::get<Gecode::Int::IntView>(view)));
    }
    for (int i = checker_.model_.space_size(); i < checker_.model_.size(); ++i) {
      if (const Constraint& definition = checker_.model_.definition_of(Var{i}); definition.rule) post(definition);
    }
  }

  void post(const Constraint& constraint) {
    Gecode::IntVarArgs scope;
    for (const Var var : constraint.scope) scope << variable(var);
    if (!space_->failed()) constraint.rule->post(unrecorded(*space_), scope);
  }

  void post_definition(int number) {
    if (defined_.insert(number).second) post(checker_.definitions_[number]);
  }

  /// Whether some solution satisfies `literals`, and all that holds at the store's root.
  bool admits(std::span<const Literal> literals, int budget) {
    for (const Literal literal : literals) variable(owner(literal.x.var()));
    while (!undefined_.empty()) {
      const auto [first, last] = checker_.definitions_by_variable_.equal_range(undefined_.back());
      undefined_.pop_back();
      for (auto each = first; each != last; ++each) post_definition(each->second);
    }
    if (fails(*space_)) return false;

    if (holder_ == nullptr) holder_ = new (*space_) Holder(bookkeeping_group()(*space_));
    holder_->hold(*space_, x_);
    const SpacePtr trial(space_->clone());
    auto x = Holder::find(*trial);
    const auto tell = [&](Literal literal) {
      const Gecode::IntVar told(x[positions_.at(owner(literal.x.var()))]);
      const bool negated = literal.x.negated();
      if (const auto value = store_.meaning(literal.x.var())) {
        Gecode::rel(*trial, told, negated ? Gecode::IRT_NQ : Gecode::IRT_EQ, value->second);
      } else {
        Gecode::rel(*trial, told, negated ? Gecode::IRT_LQ : Gecode::IRT_GQ, negated ? -literal.bound : literal.bound);
      }
    };
    for (const auto& [var, position] : positions_) {
      tell_root_facts(var, tell);
      // Another constraint may have made holes since the variable came into being here.
      if (const std::vector<Range> domain = store_.root_domain(var); domain.size() > 1)
        Gecode::dom(*trial, Gecode::IntVar(x[position]), to_set(domain));
    }
    for (const Literal literal : literals) {
      if (store_.holds_at_root(!literal)) return false;
      if (!store_.holds_at_root(literal)) tell(literal);
    }
    return can_assign(*trial, budget);
  }

 private:
  [[nodiscard]] Var owner(Var var) const {
    const auto value = store_.meaning(var);
    return value ? value->first : var;
  }

  void add(Var var, const Gecode::IntVar& x) {
    positions_.emplace(var, x_.size());
    x_ << x;
  }

  Gecode::IntVar variable(Var var) {
    if (const auto known = positions_.find(var); known != positions_.end()) return x_[known->second];
    const std::vector<Range> domain = store_.root_domain(var);
    if (domain.empty()) space_->fail();
    const Gecode::IntVar made(*space_, domain.empty() ? Gecode::IntSet(0, 0) : to_set(domain));
    add(var, made);
    undefined_.push_back(var);
    if (const auto value = store_.meaning(var)) {
      Gecode::rel(*space_, variable(value->first), Gecode::IRT_EQ, value->second,
                  as_boolean(unrecorded(*space_), made));
    }
    return made;
  }

  template <class Tell>
  void tell_root_facts(Var var, const Tell& tell) const {
    if (owner(var) != var) return;
    tell(at_least(var, store_.root_min(var)));
    tell(at_most(var, store_.root_max(var)));
    const DirectEncoding* values = store_.encoding(var);
    for (int rank = 0; values != nullptr && rank < values->count(); ++rank) {
      for (const Literal fact : {values->is(rank), !values->is(rank)}) {
        if (store_.holds_at_root(fact)) tell(fact);
      }
    }
    const auto& sparse = store_.sparse_literals();
    for (auto each = sparse.lower_bound({var, INT_MIN}); each != sparse.end() && each->first.first == var; ++each) {
      for (const Literal fact : {is_true(each->second), !is_true(each->second)}) {
        if (store_.holds_at_root(fact)) tell(fact);
      }
    }
  }

  const Checker& checker_;
  const Store& store_;
  SpacePtr space_;
  Holder* holder_ = nullptr;
  Gecode::IntVarArgs x_;
  std::unordered_map<Var, int> positions_;
  std::vector<Var> undefined_;
  std::unordered_set<int> defined_;
  bool has_model_ = false;
  int next_definition_ = 0;
};

Checker::Checker(const Model& model, const std::vector<Constraint>& constraints)
    : model_(model), constraints_(constraints) {}
Checker::~Checker() = default;

void Checker::move_to(const Gecode::Space& root) { whole_ = std::make_unique<Replay>(*this, SpacePtr(root.clone())); }

void Checker::defined(int origin, const Constraint& definition) {
  const int number = static_cast<int>(definitions_.size());
  definitions_.push_back(definition);
  definitions_by_origin_.emplace(origin, number);
  for (const Var var : definition.scope) {
    if (index(var) >= model_.size() && !store_->meaning(var)) definitions_by_variable_.emplace(var, number);
  }
  posted_.erase(origin);
}

void Checker::stated(int origin, std::span<const Literal> clause) {
  Literals nogood;
  for (const Literal literal : clause) nogood.push_back(!literal);
  // An engine derives its clauses from those that it has learned.
  origin == Store::no_origin ? check_nogood(nogood) : check_against(origin, nogood);
}

void Checker::explained(int origin, std::span<const Literal> reason, Literal consequence, Position when) {
  Literals nogood(reason.begin(), reason.end());
  if (!std::ranges::all_of(reason, [&](Literal each) { return store_->held_at(each, when); })) {
    throw CheckFailed(fmt::format("foothold: constraint {} gave a reason that did not hold yet:{}", origin,
                                  describe(*store_, reason)));
  }
  nogood.push_back(!consequence);
  if (origin != Store::derived) check_against(origin, nogood);
}

void Checker::check_against(int origin, const Literals& nogood) {
  if (std::ssize(passed_) > cached_reasons) passed_.clear();
  if (!passed_.emplace(origin, nogood).second) return;
  if (origin == Store::no_origin) {
    if (!loses_a_solution(nogood)) return;
    throw CheckFailed(fmt::format("foothold: a reason loses a solution with{}", describe(*store_, nogood)));
  }
  if (std::ssize(posted_) > cached_spaces) posted_.clear();
  std::unique_ptr<Replay>& replay = posted_[origin];
  if (!replay) {
    replay = std::make_unique<Replay>(*this, std::make_unique<Scratch>());
    replay->post(constraints_[origin]);
    const auto [first, last] = definitions_by_origin_.equal_range(origin);
    for (auto each = first; each != last; ++each) replay->post_definition(each->second);
  }
  if (replay->admits(nogood, reason_nodes)) {
    const Rule& rule = *constraints_[origin].rule;
    throw CheckFailed(fmt::format("foothold: constraint {} ({}) has a solution with{}", origin, typeid(rule).name(),
                                  describe(*store_, nogood)));
  }
}

bool Checker::loses_a_solution(std::span<const Literal> nogood) {
  whole_->catch_up();
  return whole_->admits(nogood, model_.size() <= small_checked_model ? nogood_nodes : 1);
}

void Checker::check_nogood(std::span<const Literal> nogood) {
  // A leaf that other branchers refute gives a nogood too, and a replay does not run those.
  if (nogoods_keep_solutions_ && !model_.has_other_branchers() && loses_a_solution(nogood)) {
    throw CheckFailed(fmt::format("foothold: a nogood loses a solution with{}", describe(*store_, nogood)));
  }
}

}  // namespace foothold::detail

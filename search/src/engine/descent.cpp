#include "engine/descent.hpp"

#include <algorithm>
#include <utility>

#include "engine/float_descent.hpp"
#include "engine/stock_engine.hpp"
#include "engine/trace.hpp"
#include "record/scan_account.hpp"

namespace foothold::detail {

void Descent::begin(SpacePtr space) {
  end();
  top_ = std::move(space);
  allowance_.reset();
  failure_limit_ = UINT64_MAX;
  exhausted_ = false;
}

void Descent::attempt(SpacePtr space, std::uint64_t failures) {
  begin(std::move(space));
  allowance_ = failure_limit_ = failures;
}

void Descent::end() {
  top_.reset();
  engine_.reset();
}

void Descent::make_engine(SpacePtr space) {
  // An attempt on a large model dives deep, and must not copy its space at many nodes on the way.
  constexpr int variables_per_level_between_clones = 500;
  Gecode::Search::Options own;
  own.clone = false;
  own.stop = this;
  own.nogoods_limit = 0;
  counted_.reset();
  if (allowance_) {
    own.c_d = std::max<unsigned>(own.c_d, context_.model().size() / variables_per_level_between_clones);
  } else {
    own.c_d = context_.options.c_d;
    own.a_d = context_.options.a_d;
    if (context_.trace != nullptr) tracer_ = context_.trace->below();
    own.tracer = tracer_.get();
    own.nogoods_limit = context_.model().declared().empty() ? context_.options.nogoods_limit : 0;
  }
  const auto make = [this](SpacePtr top,
                           const Gecode::Search::Options& options) -> std::unique_ptr<Gecode::Search::Engine> {
    // Only Gecode's own engines can be traced, or give nogoods to `RBS`.
    if (options.tracer == nullptr && options.nogoods_limit == 0)
      return std::make_unique<DepthFirst>(std::move(top), options, judge_);
    return std::unique_ptr<Gecode::Search::Engine>(make_stock_engine(top.release(), options, context_.problem.goal()));
  };
  const bool may_creep = context_.problem.improves_float() && !allowance_ && own.tracer == nullptr;
  engine_ = may_creep ? without_creeping(std::move(space), own, make, {context_.options.parameters})
                      : make(std::move(space), own);
}

SpacePtr Descent::next(Ticks until) {
  const Unrecorded bounds;
  if (SpacePtr space = std::move(top_)) {
    const Ticks before = context_.counts().ticks;
    const Gecode::SpaceStatus status = context_.problem.status(*space);
    work_ += context_.problem.costs().clone + context_.counts().ticks - before;
    exhausted_ = status != Gecode::SS_BRANCH;
    if (exhausted_) return status == Gecode::SS_SOLVED ? std::move(space) : nullptr;
    make_engine(std::move(space));
  }
  if (!engine_) return nullptr;
  until_ = until;
  SpacePtr solution(engine_->next());
  count(engine_->statistics());
  exhausted_ = !solution && !engine_->stopped();
  if (solution && allowance_) failure_limit_ = counted_.fail + *allowance_;
  if (exhausted_ || counted_.fail > failure_limit_) end();
  return solution;
}

void Descent::tighten() {
  const Unrecorded bound;
  if (top_ && !top_->failed()) demand_better(*top_, *context_.problem.best());
  if (engine_) engine_->constrain(*context_.problem.best());
}

std::optional<int> Descent::take_distance() {
  auto* own = dynamic_cast<DepthFirst*>(engine_.get());
  return own != nullptr ? std::optional(own->take_distance()) : std::nullopt;
}

Gecode::NoGoods* Descent::nogoods() {
  return engine_ && context_.model().declared().empty() ? &engine_->nogoods() : nullptr;
}

bool Descent::stop(const Gecode::Search::Statistics& statistics, const Gecode::Search::Options& /*options*/) {
  count(statistics);
  return counted_.fail > failure_limit_ || context_.clock.should_pause() || context_.counts().ticks > until_;
}

void Descent::count(const Gecode::Search::Statistics& statistics) {
  const Gecode::Search::Statistics before = std::exchange(counted_, statistics);
  // A longer distance saves clones, but a node is no cheaper for that: its brancher may look at every variable.
  const SearchProgress done{statistics.node - before.node, statistics.fail - before.fail,
                            statistics.propagate - before.propagate,
                            std::clamp(context_.options.c_d, 1U, Gecode::Search::Config::c_d)};
  const Ticks ticks = context_.problem.costs().of_search(done) + ScanAccount::take_ticks();
  Counts& counts = context_.counts();
  counts.node += done.nodes;
  counts.fail += done.failures;
  counts.propagate += done.propagations;
  counts.ticks += ticks;
  work_ += ticks;
}

void branch_freely(const Model& model, Gecode::Space& space, std::span<const Var> variables,
                   std::shared_ptr<const VarMap<int>> guide, Random& random) {
  // Low values suit most models, but a search that always tries them never sees the other corners.
  constexpr int one_in_so_many_mixes_bounds = 4;
  const Variables in_space(model, space);
  std::vector<Var> open;
  std::ranges::copy_if(variables, std::back_inserter(open), [&](Var var) {
    return !model.is_helper(var) && in_space.bounds(var).min != in_space.bounds(var).max;
  });
  random.shuffle(open);
  Gecode::IntVarArgs x;
  for (const Var var : open) {
    const AnyView& view = in_space.view(var);
    const auto* integer = std::get_if<Gecode::Int::IntView>(&view);
    x << (integer != nullptr ? Gecode::IntVar(*integer)
                             : as_integers(space, {Gecode::BoolVar(std::get<Gecode::Int::BoolView>(view))})[0]);
  }
  const bool lowest = random.below(one_in_so_many_mixes_bounds) != 0;
  const auto value = [open = std::move(open), guide = std::move(guide), lowest, salt = random.bits()](
                         const Gecode::Space&, const Gecode::IntVar& var, int position) {
    if (guide && var.in((*guide)[open[position]])) return (*guide)[open[position]];
    const bool upwards = lowest || scramble(salt + position) % 2 == 0;
    return upwards ? var.min() : var.max();
  };
  Gecode::branch(space, x, Gecode::INT_VAR_AFC_SIZE_MAX(), Gecode::INT_VAL(value));
}

bool hold_values(const Problem& problem, Gecode::Space& space, std::span<const Var> variables,
                 std::span<const int> values) {
  // Propagating after each value would cost more than the search that follows, and only once would mostly fail.
  constexpr std::size_t batches = 32;
  if (problem.fails(space)) return false;
  Variables in_space(problem.model(), space);
  const std::size_t batch = 1 + variables.size() / batches;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const Var var = variables[i];
    if (in_space.contains(var, values[index(var)])) in_space.tell(var, Gecode::IRT_EQ, values[index(var)]);
    if ((i + 1) % batch == 0 && problem.fails(space)) return false;
  }
  return !problem.fails(space);
}

}  // namespace foothold::detail

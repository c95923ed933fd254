#include <foothold/detail/worker.hpp>

#include <foothold/detail/stock_engine.hpp>

namespace foothold::detail {

Worker::Worker(Gecode::Space* root, const Options& options, Goal goal) : options_(options), goal_(goal) {
  if (root == nullptr || !options.clone) {
    adopt(SpacePtr(root));
  } else if (root->status(counts_) == Gecode::SS_FAILED) {
    ++counts_.fail;
  } else {
    adopt(SpacePtr(root->clone()));
  }
}

void Worker::adopt(SpacePtr root) {
  if (root && root->status(counts_) != Gecode::SS_FAILED) {
    root_ = std::move(root);
    model_.emplace(*root_);
  } else {
    root_.reset();
    ++counts_.fail;
  }
}

void Worker::reset(Gecode::Space* root) {
  end_descent();
  forget();
  pending_best_.reset();
  counts_.reset();
  started_ = false;
  adopt(SpacePtr(root));
}

Gecode::Space* Worker::next() {
  stopped_ = false;
  if (root_ && !std::exchange(started_, true)) start();
  if (const SpacePtr best = std::move(pending_best_)) constrain(*best);
  if (!root_) return nullptr;
  SpacePtr solution = search();
  if (!solution) return nullptr;
  stopped_ = false;
  if (goal_ == Goal::better_solutions) pending_best_.reset(solution->clone());
  return solution.release();
}

void Worker::constrain(const Gecode::Space& best) {
  if (goal_ != Goal::better_solutions) throw Gecode::Search::NoBest("foothold: constrain needs a BAB engine");
  if (const SpacePtr own = std::move(pending_best_)) constrain(*own);
  if (!root_) return;
  if (!std::exchange(started_, true)) start();
  {
    const Unrecorded opaque;
    root_->constrain(best);
    if (leaf_) leaf_->constrain(best);
  }
  if (descent_) descent_->constrain(best);
  if (root_->status(counts_) == Gecode::SS_FAILED) {
    end_descent();
    root_.reset();
  } else {
    tightened(best);
  }
}

bool Worker::should_stop() {
  stopped_ = stopped_ || (options_.stop != nullptr && options_.stop->stop(statistics(), options_));
  return stopped_;
}

SpacePtr Worker::clone_with(std::span<const Var> variables, std::span<const int> values) const {
  SpacePtr space(root_->clone());
  Variables in_space(*model_, *space);
  for (const Var var : variables) in_space.tell(var, Gecode::IRT_EQ, values[index(var)]);
  return space;
}

void Worker::descend(SpacePtr space) {
  end_descent();
  leaf_ = std::move(space);
}

void Worker::end_descent() {
  leaf_.reset();
  descent_.reset();
}

SpacePtr Worker::next_leaf() {
  if (SpacePtr space = std::move(leaf_)) {
    const Gecode::SpaceStatus status = space->status(counts_);
    if (status == Gecode::SS_SOLVED) return space;
    if (status == Gecode::SS_FAILED) return nullptr;
    Gecode::Search::Options below;
    below.clone = false;
    below.c_d = options_.c_d;
    below.a_d = options_.a_d;
    below.stop = &descent_stop_;
    descent_stop_.counted.reset();
    descent_.reset(make_stock_engine(space.release(), below, goal_));
  }
  if (!descent_) return nullptr;
  SpacePtr solution(descent_->next());
  descent_stop_.count(descent_->statistics());
  if (!solution && !descent_->stopped()) descent_.reset();
  return solution;
}

void Worker::DescentStop::count(const Gecode::Search::Statistics& descent) {
  worker.counts_.node += descent.node - counted.node;
  worker.counts_.fail += descent.fail - counted.fail;
  worker.counts_.propagate += descent.propagate - counted.propagate;
  // One of Gecode's propagators takes a few units to run.
  worker.descent_work_ +=
      4 * (descent.propagate - counted.propagate) + (descent.node - counted.node) * worker.model().node_cost();
  counted = descent;
}

bool Worker::DescentStop::stop(const Gecode::Search::Statistics& descent, const Gecode::Search::Options& /*options*/) {
  count(descent);
  return worker.should_stop();
}

}  // namespace foothold::detail

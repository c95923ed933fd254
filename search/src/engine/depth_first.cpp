#include "engine/depth_first.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "record/registry.hpp"

namespace foothold::detail {

DepthFirst::DepthFirst(SpacePtr root, const Gecode::Search::Options& options, NodeJudge* judge)
    : options_(options), judge_(judge), node_(std::move(root)) {
  if (judge_ != nullptr) judge_->back_to(0);
}

Gecode::Space* DepthFirst::next() {
  stopped_ = false;
  while (node_ || backtrack()) {
    stopped_ = options_.stop->stop(counts_, options_);
    if (stopped_) return nullptr;
    if (!expand()) return node_.release();
  }
  return nullptr;
}

void DepthFirst::constrain(const Gecode::Space& best) {
  best_.reset(best.clone());
  unconstrained_ = std::ssize(path_);
  if (node_ && !node_->failed()) demand_better(*node_, best);
}

int DepthFirst::take_distance() {
  const std::span above = std::span(path_).first(std::min(std::exchange(untouched_, SIZE_MAX), path_.size()));
  return static_cast<int>(above.size() - std::ranges::count_if(above, &Frame::is_at_last));
}

/// False if the node is a solution.
bool DepthFirst::expand() {
  ++counts_.node;
  const bool is_judged = judge_ != nullptr && !node_->failed();
  if (is_judged) judge_->follow(*node_);
  const Gecode::SpaceStatus status = node_->status(counts_);
  // Gecode's verdict on a leaf stands, even if variables that nobody branches on have no values that would do.
  if (status == Gecode::SS_SOLVED) return false;
  const std::optional<int> refuted = is_judged ? judge_->refute() : std::nullopt;
  if (status == Gecode::SS_FAILED || refuted) {
    int saved = status == Gecode::SS_FAILED ? 0 : 1;
    for (; refuted && !path_.empty() && path_.back().judged_depth >= *refuted; path_.pop_back())
      saved += path_.back().is_at_last() ? 0 : 1;
    ++counts_.fail;
    if (judge_ != nullptr) judge_->note_failure(saved);
    node_.reset();
    return true;
  }
  const bool keeps_clone = distance_ == 0 || distance_ >= options_.c_d;
  distance_ = keeps_clone ? 1 : distance_ + 1;
  SpacePtr clone(keeps_clone ? node_->clone() : nullptr);
  path_.push_back({std::move(clone), std::unique_ptr<const Gecode::Choice>(node_->choice()),
                   judge_ != nullptr ? judge_->depth() : 0});
  node_->commit(*path_.back().choice, 0);
  return true;
}

/// Makes the next node, unless the tree is exhausted.
bool DepthFirst::backtrack() {
  while (!node_) {
    while (!path_.empty() && path_.back().is_at_last()) path_.pop_back();
    if (path_.empty()) return false;
    unconstrained_ = std::min(unconstrained_, std::ssize(path_));
    untouched_ = std::min(untouched_, path_.size() - 1);
    ++path_.back().alternative;
    if (judge_ != nullptr) judge_->back_to(path_.back().judged_depth);
    recompute();
  }
  return true;
}

/// Leaves no node if one above it turns out to fail.
void DepthFirst::recompute() {
  const std::ptrdiff_t end = std::ssize(path_);
  std::ptrdiff_t level = end - 1;
  while (!path_[level].space) --level;
  if (level < unconstrained_) {
    unconstrained_ = level;
    demand_better(*path_[level].space, *best_);
    if (fails_at(*path_[level].space, level)) return;
  }
  const bool needs_it_again = level + 1 < end || !path_[level].is_at_last();
  SpacePtr space(needs_it_again ? path_[level].space->clone() : path_[level].space.release());
  const std::ptrdiff_t middle = end - level >= options_.a_d ? (level + end) / 2 : level;
  distance_ = needs_it_again ? end - middle : 0;
  for (; level < end; ++level) {
    if (level == middle && !path_[level].space && needs_it_again) {
      if (fails_at(*space, level)) return;
      path_[level].space.reset(space->clone());
    }
    space->commit(*path_[level].choice, path_[level].alternative);
  }
  node_ = std::move(space);
}

bool DepthFirst::fails_at(Gecode::Space& space, std::ptrdiff_t level) {
  if (space.status(counts_) != Gecode::SS_FAILED) return false;
  ++counts_.fail;
  path_.erase(path_.begin() + level, path_.end());
  return true;
}

}  // namespace foothold::detail

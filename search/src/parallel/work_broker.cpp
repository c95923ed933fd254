#include "parallel/work_broker.hpp"

#include <cassert>
#include <utility>

namespace foothold::detail {

WorkBroker::WorkBroker(int workers, std::vector<Subproblem> first, bool can_split)
    : can_split_(can_split), states_(workers, State::idle) {
  for (Subproblem& box : first) waiting_.push_back({std::move(box)});
}

void WorkBroker::note_idle(int worker) {
  const State before = std::exchange(states_[worker], State::idle);
  if (before == State::asked) --asked_;
  if (before == State::busy) std::erase(donors_, worker);
  idle_.push_back(worker);
}

void WorkBroker::note_answer(int worker, std::optional<Part> part) {
  assert(states_[worker] == State::asked);
  states_[worker] = State::busy;
  --asked_;
  donors_.push_back(worker);
  if (part) waiting_.push_back(std::move(*part));
}

std::optional<WorkBroker::Order> WorkBroker::next_order() {
  const auto take_first = [](auto& queue) {
    auto first = std::move(queue.front());
    queue.pop_front();
    return first;
  };
  if (!idle_.empty() && !waiting_.empty()) {
    const int worker = take_first(idle_);
    states_[worker] = State::busy;
    donors_.push_back(worker);
    return Order{worker, take_first(waiting_)};
  }
  if (!can_split_ || asked_ >= idle_.size() || donors_.empty()) return std::nullopt;
  const int worker = take_first(donors_);
  states_[worker] = State::asked;
  ++asked_;
  return Order{worker, std::nullopt};
}

}  // namespace foothold::detail

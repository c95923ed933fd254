#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "parallel/subproblems.hpp"

namespace foothold::detail {

/// The leader's account of who searches what. It finds each idle worker a subproblem, and where none is waiting it asks
/// a busy worker to split its own. It sends nothing by itself, so a simulation can drive it too.
///
/// All solutions that are still to come lie in the subproblems that wait here, or that a busy worker has or has sent. A
/// worker sends its parts before it says that it is done, so the search is finished only once every part is.
class WorkBroker {
 public:
  struct Order {
    int worker;
    std::optional<Part> part;  ///< Without one, the worker is to split.
  };

  /// Unless the workers `can_split`, the first subproblems are all that there will be.
  WorkBroker(int workers, std::vector<Subproblem> first, bool can_split);

  /// The worker wants a subproblem: its first, or another once it is done.
  void note_idle(int worker);
  /// The worker's answer to an order to split. It gives none if it is done before it can.
  void note_answer(int worker, std::optional<Part> part);

  /// Call until it is empty, after each of the above.
  std::optional<Order> next_order();
  [[nodiscard]] bool is_finished() const { return waiting_.empty() && donors_.empty() && asked_ == 0; }

 private:
  enum class State : std::uint8_t { idle, busy, asked };

  bool can_split_;
  std::vector<State> states_;
  std::deque<Part> waiting_;
  std::deque<int> idle_;
  /// The busy workers, in the order in which they last took or split a subproblem. Whoever has been at one the longest
  /// is likely to have the most left.
  std::deque<int> donors_;
  std::size_t asked_ = 0;
};

}  // namespace foothold::detail

#pragma once

#include <foothold/options.hpp>

#include <gecode/int.hh>

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace foothold {

enum class AnswerStatus : std::uint8_t {
  unknown,        ///< The call was stopped before it knew whether there is a solution.
  satisfiable,    ///< There is a `solution`.
  unsatisfiable,  ///< There is none, and `clash` says why.
  optimal         ///< No solution is better than the `solution` of `minimize`.
};

/// What an `IncrementalSolver` replies. Names come in the order in which they were added.
template <class T>
struct Answer {
  AnswerStatus status = AnswerStatus::unknown;
  /// False if the stop object or the gap has ended the call. The rest is then true, but the solution may not be the
  /// best, and `clash` or `dropped` not minimal.
  bool proved = false;
  std::unique_ptr<T> solution{};
  /// Enabled constraints that cannot hold together, but can once any one is left out. Empty if the model has no
  /// solution by itself.
  std::vector<std::string> clash{};
  /// From `relax`: the enabled constraints that the solution gives up. None can hold together with all that were kept.
  std::vector<std::string> dropped{};
};

namespace detail {

/// `IncrementalSolver`, for a space of any class.
class Inquiry {
 public:
  using Post = std::function<void(Gecode::Space&)>;
  using Goals = std::vector<std::function<Gecode::IntVar(const Gecode::Space&)>>;

  Inquiry(Gecode::Space* model, const Options& options);
  Inquiry(Inquiry&& other) noexcept;
  Inquiry& operator=(Inquiry&& other) noexcept;
  ~Inquiry();

  void add(const std::string& name, Post post);
  /// Saves the time in which `add` sees whether `post` throws.
  void add_untried(const std::string& name, Post post);
  void set_enabled(const std::string& name, bool is_enabled);

  foothold::Answer<Gecode::Space> minimize(const Goals& goals);
  foothold::Answer<Gecode::Space> relax();
  std::vector<std::unique_ptr<Gecode::Space>> pareto(const Goals& goals);

  Options& options();
  [[nodiscard]] bool stopped() const;
  [[nodiscard]] RunReport report() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

/// The same function on the base class. An empty one stays empty.
template <class Result, class T,
          class Space = std::conditional_t<std::is_const_v<T>, const Gecode::Space, Gecode::Space>>
std::function<Result(Space&)> on_any_space(std::function<Result(T&)> function) {
  if (!function) return nullptr;
  return [function = std::move(function)](Space& space) { return function(static_cast<T&>(space)); };
}

}  // namespace detail

/// Answers one question after another about a model and some named constraints, and keeps what it has learned. Each
/// solution stays near the one before. What is posted on the model itself always holds, and its branchers must cover
/// its variables. Its `constrain` and its own objective are not used.
///
/// Misuse throws `std::invalid_argument`, and changes nothing.
template <class T>
class IncrementalSolver {
 public:
  /// Gives a variable of the model, to be minimised.
  using Goal = std::function<Gecode::IntVar(const T&)>;

  /// Like an engine, it works on a clone of `model` unless `options.clone` is off.
  explicit IncrementalSolver(T* model, const Gecode::Search::Options& options = Gecode::Search::Options::def)
      : IncrementalSolver(model, detail::options_for(model, options)) {}
  IncrementalSolver(T* model, const Options& options) : inquiry_(model, options) {}

  /// Adds a constraint under a new name, and enables it. `post` may post anything, on new variables too. It is kept,
  /// and called on many clones of the model, on which it must always post the same.
  void add(const std::string& name, std::function<void(T&)> post) {
    inquiry_.add(name, detail::on_any_space(std::move(post)));
  }
  void disable(const std::string& name) { inquiry_.set_enabled(name, false); }
  void enable(const std::string& name) { inquiry_.set_enabled(name, true); }

  /// A solution in which all enabled constraints hold, or else a clash.
  Answer<T> solve() { return minimize({}); }
  /// The same, with the best solution. Each goal only breaks the ties of those before it.
  Answer<T> minimize(const std::vector<Goal>& goals) { return typed(inquiry_.minimize(untyped(goals))); }
  /// A solution, and the constraints that must be dropped for it: rather later ones than earlier. They stay enabled.
  Answer<T> relax() { return typed(inquiry_.relax()); }
  /// A solution for each way to trade the goals against each other that no other beats in all of them. They are sorted
  /// by the first goal, and then by the next.
  std::vector<std::unique_ptr<T>> pareto(const std::vector<Goal>& goals) {
    std::vector<std::unique_ptr<T>> front;
    for (auto& point : inquiry_.pareto(untyped(goals))) front.emplace_back(static_cast<T*>(point.release()));
    return front;
  }

  /// Between calls, `stop`, `on_progress`, `gap`, `seed` and `threads` may be changed. The stop object is shown the
  /// statistics of the present call alone.
  Options& options() { return inquiry_.options(); }
  /// Whether the last call has ended without its proof. A front may then lack points, or hold some that can be beaten.
  [[nodiscard]] bool stopped() const { return inquiry_.stopped(); }
  /// Where the work of the last call has gone.
  [[nodiscard]] RunReport report() const { return inquiry_.report(); }

 private:
  static detail::Inquiry::Goals untyped(const std::vector<Goal>& goals) {
    detail::Inquiry::Goals all;
    for (const Goal& goal : goals) all.push_back(detail::on_any_space(goal));
    return all;
  }
  static Answer<T> typed(Answer<Gecode::Space> answer) {
    return {answer.status, answer.proved, std::unique_ptr<T>(static_cast<T*>(answer.solution.release())),
            std::move(answer.clash), std::move(answer.dropped)};
  }

  detail::Inquiry inquiry_;
};

}  // namespace foothold

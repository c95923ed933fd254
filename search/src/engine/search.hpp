#pragma once

#include <functional>
#include <memory>

#include "constraints/logic/nogoods.hpp"
#include "engine/problem.hpp"

namespace foothold::detail {

class Search;
class Trace;

/// What a search is given. The problem and the clock outlive it.
struct SearchContext {
  [[nodiscard]] Gecode::Space& root() const { return problem.root(); }
  [[nodiscard]] const Model& model() const { return problem.model(); }
  [[nodiscard]] Counts& counts() const { return clock.counts; }

  Problem& problem;
  Clock& clock;
  Options options;
  Trace* trace = nullptr;         ///< Null unless the run has a tracer.
  Search* host = nullptr;         ///< For a part that works with the learner of another.
  std::vector<Var> kept{};        ///< Variables that will be asked about, and that presolve must leave.
  bool is_incremental = false;    ///< Whether constraints and goals will be added to a learner's store.
  std::vector<double> weights{};  ///< The conflict weights of the search that has split the problem off, if any.
};

/// A search that began as the last one did would only repeat it. Assets and workers differ in the low bits of the seed.
inline constexpr std::uint64_t seed_step_of_a_restart = std::uint64_t{1} << 32;

/// Why `Search::run` has returned.
struct Outcome {
  enum End : std::uint8_t {
    solved,
    paused,     ///< The clock said so.
    exhausted,  ///< It has returned every solution that the root admits.
    gave_up     ///< It has nothing more to try for now, and has proved nothing.
  };

  Outcome(End end) : end(end) {}
  explicit Outcome(SpacePtr solution) : end(solved), solution(std::move(solution)) {}

  End end;
  SpacePtr solution;
};

/// One way to find solutions of a `Problem`. All else that Gecode expects of an engine is left to `Adapter`.
class Search {
 public:
  Search() = default;
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  virtual ~Search() = default;

  /// Goes on from where it was. It never returns a solution twice, and it never constrains itself by one: the solution
  /// may yet be dropped.
  virtual Outcome run() = 0;
  /// The problem has a new `best`, from this search or another. Also called on a search that is made after that.
  virtual void tighten() = 0;
  /// The problem has a narrower root. False if the search cannot go on in that, and must be made anew.
  virtual bool resume() { return false; }
  /// Appends what was learned since the last restart, and can be said of the model's variables.
  virtual void collect_nogoods(std::vector<Nogood>& /*nogoods*/) {}
  /// In place of those, the nogoods of a search by Gecode that is all of this one.
  virtual Gecode::NoGoods* gecode_nogoods() { return nullptr; }
  /// The most promising assignment so far, with one value per variable of the model, or nothing.
  [[nodiscard]] virtual std::span<const int> best_values() const { return {}; }
  /// Offers such an assignment from elsewhere, to guide this search.
  virtual void suggest(std::span<const int> /*values*/) {}
  /// Asked after each turn. From 0 to 1: how near it looks to a proof that does not show in the bound.
  virtual double promise() { return 0; }
};

using SearchFactory = std::function<std::unique_ptr<Search>(const SearchContext&)>;

template <class Kind>
std::unique_ptr<Search> make_search(const SearchContext& context) {
  return std::make_unique<Kind>(context);
}

}  // namespace foothold::detail

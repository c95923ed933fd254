// Random sequences of adding, switching and asking. Each answer is held against enumeration.
#include <foothold/foothold.hpp>

#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <set>

#include "native/propagators.hpp"
#include "support/drawing.hpp"
#include "support/engines.hpp"

namespace foothold::test {
namespace {

/// The solver finds a constraint's new variables by reading it.
void branch_if_unread(Gecode::Home home, const Gecode::IntVarArgs& x) {
  if (detail::native::reader_table().empty()) Gecode::branch(home, x, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_MIN());
}

using Names = std::vector<std::string>;

/// Has a variable of its own, which the others do not fix: some value lies strictly between the two.
TinyConstraint room_between(Dice& dice, int variables) {
  return {"room between", dice.tuple(2, 0, variables - 1), [](std::span<const int> v) { return v[0] + 1 < v[1]; },
          [](Gecode::Home home, const Gecode::IntVarArgs& x) {
            const Gecode::IntVar between(home, -5, 5);
            Gecode::rel(home, x[0], Gecode::IRT_LE, between);
            Gecode::rel(home, between, Gecode::IRT_LE, x[1]);
            branch_if_unread(home, {between});
          }};
}

/// Has three, and only a search shows when they cannot differ.
TinyConstraint three_values_up_to(Dice& dice, int variables) {
  return {"three values up to", dice.tuple(1, 0, variables - 1), [](std::span<const int> v) { return v[0] >= 2; },
          [](Gecode::Home home, const Gecode::IntVarArgs& x) {
            const Gecode::IntVarArgs own(home, 3, 0, 9);
            Gecode::distinct(home, own);
            Gecode::rel(home, own, Gecode::IRT_LQ, x[0]);
            branch_if_unread(home, own);
          }};
}

/// A black box whatever the readers know.
TinyConstraint unreadable_odd(Dice& dice, int variables) {
  const Tuple scope = dice.tuple(1, 0, variables - 1);
  return {"odd", scope, [](std::span<const int> v) { return v[0] % 2 != 0; },
          [i = scope[0]](Gecode::Home home, const Gecode::IntVarArgs& x) {
            Gecode::wait(home, x[0], [i](Gecode::Space& space) {
              if (static_cast<TinySpace&>(space).x[i].val() % 2 == 0) space.fail();
            });
          }};
}

constexpr int views = 2;

/// Adds variables that presolve can eliminate: one that mirrors the first, and the truth of a bound on the second.
void add_views(TinyModel& model, Dice& dice) {
  const int mirror = static_cast<int>(model.domains.size());
  const int c = dice.between(0, 2);
  model.domains.insert(model.domains.end(), {{-2, -1, 0, 1, 2, 3, 4}, {0, 1}});
  model.weights.insert(model.weights.end(), {dice.between(-1, 1), 0});
  const auto holds = [c](std::span<const int> v) { return v[2] == 2 - v[0] && v[3] == (v[1] <= c ? 1 : 0); };
  const auto post = [c](Gecode::Home home, const Gecode::IntVarArgs& x) {
    Gecode::linear(home, Gecode::IntVarArgs{x[0], x[2]}, Gecode::IRT_EQ, 2);
    Gecode::channel(home, Gecode::expr(home, x[1] <= c), x[3]);
  };
  model.constraints.insert(model.constraints.begin(), {"views", {0, 1, mirror, mirror + 1}, holds, post});
}

/// One solver, and what enumeration says of its constraints.
class Dialogue {
 public:
  /// The last `named` of the model's constraints get names. No brancher has its last `unbranched` variables.
  Dialogue(TinyModel model, std::size_t named, int declared, const Options& options, int unbranched = 0)
      : waiting_(model.constraints.end() - static_cast<std::ptrdiff_t>(named), model.constraints.end()),
        base_(without_last(std::move(model), named)),
        space_(base_, declared),
        solver_(without_branching_on_last(space_, unbranched), options) {}

  void add_waiting() {
    for (TinyConstraint& each : std::exchange(waiting_, {})) add(std::move(each));
  }

  void change(Dice& dice) {
    const auto variables = static_cast<int>(base_.domains.size());
    if (named_.empty() || dice.one_in(2)) {
      add(dice.one_in(12)   ? room_between(dice, variables)
          : dice.one_in(12) ? three_values_up_to(dice, variables)
                            : drawing::random_constraint(dice, variables));
      return;
    }
    const std::string name = std::to_string(dice.between(0, static_cast<int>(named_.size()) - 1));
    if (std::erase(enabled_, name) > 0) return solver_.disable(name);
    solver_.enable(name);
    enabled_.push_back(name);
  }

  /// Now and then the call is stopped. It must then say so, and nothing that is false.
  void ask(Dice& dice) {
    StopAfterPolls stop(dice.between(0, 1 << dice.between(2, 10)));
    is_stoppable_ = dice.one_in(5);
    solver_.options().stop = is_stoppable_ ? &stop : nullptr;
    ranked_ = dice.tuple(dice.between(1, 3), -2, static_cast<int>(base_.domains.size()) - 1);
    const int kind = dice.between(0, 3);
    if (kind == 0) ranked_.clear();
    kind == 0   ? check_best(solver_.solve())
    : kind == 1 ? check_best(solver_.minimize(goals()))
    : kind == 2 ? check_relaxed(solver_.relax())
                : check_front(solver_.pareto(goals()));
    EXPECT_TRUE(is_stoppable_ || !solver_.stopped());
    for (const RunReport::Part& part : solver_.report().parts) parts.insert(part.name);
  }

  [[nodiscard]] std::string describe() const {
    std::ostringstream text;
    text << with(enabled_) << fmt::format("the last are {}; goals {}", enabled_, ranked_);
    return text.str();
  }

  std::set<std::string> parts;  ///< That have run.
  int clashes_of_several = 0;

 private:
  static TinyModel without_last(TinyModel model, std::size_t count) {
    model.constraints.resize(model.constraints.size() - count);
    return model;
  }

  static TinySpace* without_branching_on_last(TinySpace& space, int count) {
    if (count == 0 || space.failed()) return &space;
    Gecode::BrancherGroup::all.kill(space);
    foothold::branch(space, space.x.slice(0, 1, space.x.size() - count));
    return &space;
  }

  void add(TinyConstraint constraint) {
    enabled_.push_back(std::to_string(named_.size()));
    named_.push_back(constraint);
    solver_.add(enabled_.back(), [constraint = std::move(constraint)](TinySpace& space) {
      Gecode::IntVarArgs scope;
      for (const int variable : constraint.scope) scope << space.x[variable];
      constraint.post(space, scope);
    });
  }

  [[nodiscard]] TinyModel with(const Names& names) const {
    TinyModel model = base_;
    for (const std::string& name : names) model.constraints.push_back(named_[std::stoi(name)]);
    return model;
  }
  [[nodiscard]] bool can_hold(const Names& names) const { return !oracle::solutions(with(names)).empty(); }
  static Names without(Names names, const Names& left_out) {
    for (const std::string& name : left_out) EXPECT_EQ(std::erase(names, name), 1) << name;
    return names;
  }

  /// A negative number stands for the cost.
  [[nodiscard]] std::vector<IncrementalSolver<TinySpace>::Goal> goals() const {
    std::vector<IncrementalSolver<TinySpace>::Goal> all;
    for (const int i : ranked_) all.emplace_back([i](const TinySpace& s) { return i < 0 ? s.cost : s.x[i]; });
    return all;
  }
  [[nodiscard]] Tuple point_of(const Tuple& values) const {
    Tuple point;
    for (const int i : ranked_) point.push_back(i < 0 ? base_.cost(values) : values[i]);
    return point;
  }
  [[nodiscard]] std::set<Tuple> all_points() const {
    std::set<Tuple> points;
    for (const Tuple& solution : oracle::solutions(with(enabled_))) points.insert(point_of(solution));
    return points;
  }

  void check_best(const foothold::Answer<TinySpace>& answer) {
    ASSERT_EQ(answer.proved, !solver_.stopped());
    if (answer.status == AnswerStatus::unknown) {
      ASSERT_FALSE(answer.proved || answer.solution);
    } else if (answer.status == AnswerStatus::unsatisfiable) {
      check_clash(answer);
    } else {
      ASSERT_TRUE(oracle::is_solution(with(enabled_), answer.solution->values()));
      ASSERT_EQ(answer.status == AnswerStatus::optimal, answer.proved && !ranked_.empty());
      ASSERT_TRUE(!answer.proved || point_of(answer.solution->values()) == *all_points().begin());
    }
  }

  void check_clash(const foothold::Answer<TinySpace>& answer) {
    (void)without(enabled_, answer.clash);
    ASSERT_FALSE(answer.solution || can_hold(answer.clash));
    for (const std::string& name : answer.proved ? answer.clash : Names())
      ASSERT_TRUE(can_hold(without(answer.clash, {name}))) << name;
    clashes_of_several += answer.clash.size() > 1 ? 1 : 0;
  }

  void check_relaxed(const foothold::Answer<TinySpace>& answer) {
    ASSERT_EQ(answer.proved, !solver_.stopped());
    if (!answer.solution) {
      ASSERT_TRUE(answer.status == AnswerStatus::unsatisfiable ? !can_hold({}) : !answer.proved);
      return;
    }
    const Names kept = without(enabled_, answer.dropped);
    ASSERT_TRUE(oracle::is_solution(with(kept), answer.solution->values()));
    for (const std::string& name : answer.proved ? answer.dropped : Names()) {
      Names earlier{name};
      std::ranges::copy_if(kept, std::back_inserter(earlier),
                           [&](const std::string& each) { return std::stoi(each) < std::stoi(name); });
      ASSERT_FALSE(can_hold(earlier)) << name;
    }
  }

  void check_front(const std::vector<std::unique_ptr<TinySpace>>& front) {
    std::vector<Tuple> found;
    for (const auto& solution : front) {
      ASSERT_TRUE(oracle::is_solution(with(enabled_), solution->values()));
      found.push_back(point_of(solution->values()));
    }
    std::vector<Tuple> unbeaten;
    for (const Tuple& point : solver_.stopped() ? std::set(found.begin(), found.end()) : all_points()) {
      const auto beats_it = [&](const Tuple& other) { return std::ranges::equal(other, point, std::less_equal()); };
      if (std::ranges::none_of(unbeaten, beats_it)) unbeaten.push_back(point);
    }
    ASSERT_EQ(found, unbeaten);
  }

  std::vector<TinyConstraint> waiting_;
  TinyModel base_;
  TinySpace space_;
  IncrementalSolver<TinySpace> solver_;
  std::vector<TinyConstraint> named_;
  Names enabled_;
  Tuple ranked_;
  bool is_stoppable_ = false;
};

/// Short turns let every way of searching have its say on a small model.
Options drawn_options(Dice& dice, std::uint32_t seed) {
  Options options = dice.one_in(3) ? checked(seed) : Options();
  if (dice.one_in(2)) options.parameters["parallel.turn_ticks"] = dice.between(1, 200);
  options.threads = dice.one_in(10) ? 2 : 1;
  return options;
}

TEST(IncrementalOracle, AgreesOnTinyModels) {
  std::set<std::string> parts;
  int clashes_of_several = 0;
  for (std::uint32_t seed = 0; seed < models_to_try(300); ++seed) {
    Dice dice(seed);
    TinyModel model = random_model(seed);
    const std::size_t named = model.constraints.size() - dice.between(0, 1);
    const int declared = dice.one_in(4) ? dice.between(0, 3) : Gecode::Int::Limits::max;
    const bool has_views = dice.one_in(3);
    if (has_views) add_views(model, dice);
    Dialogue dialogue(model, named, declared, drawn_options(dice, seed), has_views ? views : 0);
    if (dice.one_in(2)) dialogue.add_waiting();
    for (int step = 0; step < 25; ++step) {
      dice.one_in(2) ? dialogue.change(dice) : dialogue.ask(dice);
      ASSERT_FALSE(HasFailure()) << "seed " << seed << ", step " << step << '\n' << dialogue.describe();
    }
    parts.merge(dialogue.parts);
    clashes_of_several += dialogue.clashes_of_several;
  }
  if (models_to_try(300) < 300) return;  // fewer need not reach every part
  for (const char* name : {"learning", "probing", "cores", "repair", "afresh", "nearness"})
    EXPECT_TRUE(parts.contains(name)) << name;
  EXPECT_GT(clashes_of_several, 0);
}

/// What is learned beneath Gecode's branchers under one set of constraints does not hold under the next.
TEST(IncrementalOracle, AgreesWhereGecodeBranchesOnMostVariables) {
  const auto branch = [](Gecode::Home home, const Gecode::IntVarArgs&) { Gecode::branch(home, [](Gecode::Space&) {}); };
  const TinyConstraint unreadable_brancher{"a brancher", {0}, [](std::span<const int>) { return true; }, branch};
  for (std::uint32_t seed = 0; seed < models_to_try(100); ++seed) {
    Dice dice(seed);
    TinyModel model = random_model(seed);
    model.constraints.resize(1);
    model.constraints.push_back(unreadable_brancher);
    model.constraints.push_back(unreadable_odd(dice, static_cast<int>(model.domains.size())));
    Options options;
    options.parameters["filter.warm_up"] = 0;
    Dialogue dialogue(model, 1, 1, options);
    dialogue.add_waiting();
    for (int step = 0; step < 25; ++step) {
      dice.one_in(2) ? dialogue.change(dice) : dialogue.ask(dice);
      ASSERT_FALSE(HasFailure()) << "seed " << seed << ", step " << step << '\n' << dialogue.describe();
    }
  }
}

TEST(IncrementalOracle, AgreesWhereItTakesSearch) {
  for (std::uint32_t seed = 0; seed < models_to_try(6); ++seed) {
    Dice dice(seed);
    Options options = drawn_options(dice, seed);
    options.checked = false;
    Dialogue dialogue(medium_model(seed), 3, Gecode::Int::Limits::max, options);
    dialogue.add_waiting();
    for (int step = 0; step < 16; ++step) {
      dice.one_in(2) ? dialogue.change(dice) : dialogue.ask(dice);
      ASSERT_FALSE(HasFailure()) << "seed " << seed << ", step " << step << '\n' << dialogue.describe();
    }
  }
}

}  // namespace
}  // namespace foothold::test

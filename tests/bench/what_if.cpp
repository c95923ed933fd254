// The figures of docs/what-if.md.
//
//     bench_what_if shop|roster|roster-cost|illness|shortage|memory-shop|memory-roster [SEED [SIZE]]
#include <sys/resource.h>

#include <chrono>
#include <iostream>
#include <map>

#include "search/incremental/plans.hpp"

namespace {

using namespace foothold;
using namespace foothold::test;
using what_if::Shop;
using what_if::Ward;

constexpr int nurses = 30;
constexpr int days = 28;
constexpr int shifts_each = 20;

template <class Work>
double seconds_of(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Each question but the first adds a wish, or withdraws one. A few are in force at a time.
template <class T>
class Planner {
 public:
  Planner(T& model, std::uint32_t seed) : model_(model), dice_(seed), solver(&model) {}

  void change() {
    constexpr int most_wishes = 4;
    if (std::ssize(wishes) > dice_.between(0, most_wishes - 1)) {
      const auto withdrawn = std::next(wishes.begin(), dice_.between(0, static_cast<int>(wishes.size()) - 1));
      solver.disable(withdrawn->first);
      wishes.erase(withdrawn);
    } else {
      const auto& [name, post] = *wishes.emplace(std::to_string(++drawn_), model_.draw_wish(dice_)).first;
      solver.add(name, post);
    }
  }

 private:
  T& model_;
  Dice dice_;
  int drawn_ = 0;

 public:
  IncrementalSolver<T> solver;
  std::map<std::string, std::function<void(T&)>> wishes;
};

/// The optimum, 0 if any solution will do, or -1.
template <class T>
int answer_afresh(T& model, const std::map<std::string, std::function<void(T&)>>& wishes, bool optimises) {
  const std::unique_ptr<T> root(static_cast<T*>(model.clone()));
  for (const auto& [name, post] : wishes) post(*root);
  Options options;
  options.free_search = true;
  if (!optimises) return std::unique_ptr<T>(Auto<T>(root.get(), options).next()) ? 0 : -1;
  AutoBAB<T> engine(root.get(), options);
  int best = -1;
  while (const std::unique_ptr<T> solution{engine.next()}) best = solution->cost().val();
  return best;
}

template <class T>
void compare_with_fresh_engines(T& model, std::uint32_t seed, bool optimises) {
  constexpr int questions = 50;
  (void)model.status();
  Planner<T> planner(model, seed);
  double kept_total = 0;
  double fresh_total = 0;
  for (int question = 0; question < questions; ++question) {
    int kept = -1;
    int fresh = -1;
    const double kept_seconds = seconds_of([&] {
      if (question > 0) planner.change();
      const Answer<T> answer = optimises ? planner.solver.minimize({&T::cost}) : planner.solver.solve();
      if (answer.solution) kept = optimises ? answer.solution->cost().val() : 0;
    });
    const double fresh_seconds = seconds_of([&] { fresh = answer_afresh(model, planner.wishes, optimises); });
    if (kept != fresh) throw std::logic_error(fmt::format("question {}: {} against {}", question, kept, fresh));
    std::cout << fmt::format("{:2}: {} wishes, answer {:4}, {:.3f} s against {:.3f} s;", question,
                             planner.wishes.size(), kept, kept_seconds, fresh_seconds);
    for (const RunReport::Part& part : planner.solver.report().parts)
      std::cout << fmt::format(" {} {:.3f} ({}, {})", part.name, part.seconds, part.solutions, part.bounds);
    std::cout << std::endl;
    kept_total += kept_seconds;
    fresh_total += fresh_seconds;
  }
  std::cout << fmt::format("one solver {:.2f} s, fresh engines {:.2f} s, ratio {:.3f}\n", kept_total, fresh_total,
                           kept_total / fresh_total);
}

/// A lower bound on the changes to `plan`, which is the fewest if it is proved within the time.
int fewest_changes(Ward& model, const Ward& plan, const std::function<void(Ward&)>& post) {
  constexpr int milliseconds = 2000;
  const std::unique_ptr<Ward> root(static_cast<Ward*>(model.clone()));
  post(*root);
  Gecode::BoolVarArgs changed;
  for (int i = 0; i < plan.x.size(); ++i) changed << Gecode::expr(*root, root->x[i] != plan.x[i].val());
  Gecode::linear(*root, changed, Gecode::IRT_EQ, root->cost());
  Gecode::Search::TimeStop stop(milliseconds);
  Options options;
  options.free_search = true;
  options.stop = &stop;
  AutoBAB<Ward> engine(root.get(), options);
  while (std::unique_ptr<Ward>(engine.next())) continue;
  return static_cast<int>(engine.bound().value());
}

void fall_ill(std::uint32_t seed, Ward::Cover cover) {
  constexpr int illnesses = 10;
  constexpr int length = 5;
  Ward ward(nurses, days);
  ward.post_all(shifts_each, cover);
  Options options;
  options.seed = seed;
  IncrementalSolver<Ward> solver(&ward, options);
  std::unique_ptr<Ward> plan;
  std::cout << fmt::format("first plan {:.3f} s\n", seconds_of([&] { plan = solver.solve().solution; }));
  Dice dice(seed);
  for (int i = 0; i < illnesses; ++i) {
    const int nurse = dice.between(0, nurses - 1);
    const int first = dice.between(0, days - length);
    const auto illness = [=](Ward& w) { w.give_leave(nurse, first, length); };
    std::unique_ptr<Ward> next;
    const double seconds = seconds_of([&] {
      solver.add(std::to_string(i), illness);
      next = solver.solve().solution;
    });
    std::cout << fmt::format("{:.3f} s, {} changes, at least {} needed;", seconds, next->changes_from(*plan),
                             fewest_changes(ward, *plan, illness));
    for (const RunReport::Part& part : solver.report().parts)
      std::cout << fmt::format(" {} {:.3f}", part.name, part.seconds);
    std::cout << std::endl;
    solver.disable(std::to_string(i));
    plan = std::move(next);
  }
}

void explain_shortages(std::uint32_t seed) {
  const auto run = [seed](std::string_view title, const std::vector<NamedConstraint<Ward>>& rules) {
    Ward ward(nurses, days);
    Options options;
    options.seed = seed;
    Explanation found;
    const double seconds = seconds_of([&] { found = explain(&ward, rules, options); });
    std::cout << fmt::format("{}: {} of {} rules, {}, {:.3f} s\n", title, found.core.size(), rules.size(),
                             found.minimal ? "minimal" : "not minimal", seconds);
  };
  const Ward ward(nurses, days);
  run("616 shifts of 600", what_if::named_rules(ward, shifts_each, {10, 8, 4}));
  std::vector<NamedConstraint<Ward>> rules = what_if::named_rules(ward, shifts_each, {9, 7, 4});
  for (int nurse = 0; nurse < 11; ++nurse)
    rules.push_back({fmt::format("leave {}", nurse), [nurse](Ward& w) { w.give_leave(2 * nurse, 10 - nurse % 3, 3); }});
  run("11 of 30 on leave, 20 needed", rules);
}

long peak_kilobytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss;
}

template <class T>
void watch_memory(T& model, std::uint32_t seed, bool optimises) {
  constexpr int questions = 10'000;
  Planner<T> planner(model, seed);
  for (int question = 1; question <= questions; ++question) {
    planner.change();
    optimises ? planner.solver.minimize({&T::cost}) : planner.solver.solve();
    if (question % (questions / 10) == 0)
      std::cout << fmt::format("{:5}: {} kB", question, peak_kilobytes()) << std::endl;
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const std::string what = argc > 1 ? argv[1] : "";
  const auto seed = static_cast<std::uint32_t>(argc > 2 ? std::stoul(argv[2]) : 1);
  const auto size = [&](int usual) { return argc > 3 ? std::stoi(argv[3]) : usual; };
  if (what == "shop") {
    Shop shop(size(12), size(12), seed);
    compare_with_fresh_engines(shop, seed, true);
  } else if (what == "roster" || what == "roster-cost") {
    Ward ward(nurses, days);
    ward.post_all(shifts_each, {10, 7, 4});
    if (what == "roster-cost") ward.draw_preferences(seed, size(35));
    compare_with_fresh_engines(ward, seed, what == "roster-cost");
  } else if (what == "illness") {
    fall_ill(seed, {size(10), 7, 4});
  } else if (what == "shortage") {
    explain_shortages(seed);
  } else if (what == "memory-shop") {
    Shop shop(6, 6, seed);
    watch_memory(shop, seed, true);
  } else if (what == "memory-roster") {
    Ward ward(nurses, days);
    ward.post_all(shifts_each, {size(8), 7, 4});
    watch_memory(ward, seed, false);
  } else {
    throw std::invalid_argument(
        "usage: bench_what_if shop|roster|roster-cost|illness|shortage|memory-shop|memory-roster [SEED [SIZE]]");
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

// Three short acts, each beside stock Gecode. Every figure, and so every closing sentence, comes from the run itself.
#include <fmt/format.h>

#include <chrono>
#include <iostream>
#include <sstream>

#include "catalogue/catalogue.hpp"
#include "cli/commands.hpp"
#include "cli/ranks.hpp"

namespace foothold::cli {
namespace {

using models::Propagator;

constexpr unsigned long milliseconds_for_each = 3000;

/// One engine's run on a demo, from posting the model to the answer.
struct Performance {
  double seconds = 0;
  bool finished = false;
  std::uint64_t solutions = 0;
  std::uint64_t failures = 0;
  std::string last_solution;
};

Performance perform(std::string_view demo, models::ModelSettings settings, std::string_view engine_name) {
  const auto start = std::chrono::steady_clock::now();
  const EngineInfo& row = engine_named(engine_name);
  settings.engine = row.kind;
  const std::shared_ptr<const models::Problem> problem = models::demo_named(demo)->make(*settings.size, settings);
  const SearchTask task = models::task_of(problem);
  Gecode::Search::TimeStop limit(milliseconds_for_each);
  Options options;
  options.stop = &limit;
  const std::unique_ptr<AnyEngine> engine = row.make(task, options);
  Performance run;
  std::unique_ptr<Gecode::Space> last;
  while (!last || settings.every_solution) {
    std::unique_ptr<Gecode::Space> solution(engine->next());
    if (!solution) break;
    last = std::move(solution);
    ++run.solutions;
  }
  run.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  run.finished = !engine->stopped();
  run.failures = engine->statistics().fail;
  std::ostringstream text;
  if (last) problem->print(*last, text);
  run.last_solution = text.str();
  return run;
}

Performance show_run(std::string_view label, Performance run) {
  const std::string result = !run.finished       ? fmt::format("no answer, after {} failures", run.failures)
                             : run.solutions > 1 ? fmt::format("{} solutions", run.solutions)
                                                 : "solved";
  std::cout << fmt::format("   {:<34}{:>8.4f} s   {}\n", label, run.seconds, result) << std::flush;
  return run;
}

void close_act(const Performance& shown, std::string_view sentence, std::string_view command) {
  std::istringstream lines(shown.last_solution);
  for (std::string line; std::getline(lines, line);) std::cout << "     " << line << '\n';
  std::cout << fmt::format("   {}\n   Try: {}\n", sentence, command) << std::flush;
}

/// Such as "BC1999 is 5.8 times as fast as Gecode".
std::string speed_in_words(std::string_view name, const Performance& ours, std::string_view rival,
                           const Performance& theirs) {
  if (!ours.finished) return fmt::format("{} did not finish this time", name);
  const double ratio = theirs.seconds / ours.seconds;
  return fmt::format("{} is {}{:.{}f} times as fast as {}", name, theirs.finished ? "" : "at least ", ratio,
                     ratio < 10 ? 1 : 0, rival);
}

void act_on_functions() {
  models::ModelSettings settings;
  settings.size = 400;
  settings.every_solution = true;
  std::cout << fmt::format("1. Any C++ function is a constraint: all a < b, c up to {} with a*a + b*b == c*c.\n",
                           *settings.size);
  const auto posted = [&](Propagator propagator) {
    settings.propagator = propagator;
    return perform("triples", settings, "dfs");
  };
  const Performance arithmetic = show_run("Gecode's arithmetic", posted(Propagator::native));
  const Performance table = show_run("Gecode's table", posted(Propagator::table));
  const Performance function = show_run("BC1999 on the lambda", posted(Propagator::bc1999));
  const Performance& better = arithmetic.seconds < table.seconds ? arithmetic : table;
  close_act(function,
            speed_in_words("With no propagator to write, BC1999", function, "the better of the two", better) + '.',
            "foothold compare triples --size 400 --all --engine dfs");
}

void act_on_nogoods() {
  models::ModelSettings settings;
  settings.size = models::demo_named("exams")->usual_size;
  std::cout << "\n2. Search that knows why it failed: a timetable in which the first exam blocks the last three.\n";
  const Performance stock = show_run("Gecode::DFS", perform("exams", settings, "dfs"));
  const Performance dynamic = show_run("foothold::DynamicBacktracking", perform("exams", settings, "dynamic"));
  show_run("foothold::Learning", perform("exams", settings, "learning"));
  close_act(dynamic,
            fmt::format("In the same order of exams, a nogood names the one to blame: {} failures, not {}{}.",
                        dynamic.failures, stock.failures, stock.finished ? "" : "+"),
            "foothold compare exams dominoes --report report.html");
}

void act_on_breakout() {
  models::ModelSettings settings;
  settings.size = 13;
  settings.colors = 15;
  settings.propagator = Propagator::native;
  std::cout << fmt::format(
      "\n3. Local search where trees are lost: {} colours, none twice on any line of a {} by {} board.\n",
      *settings.colors, *settings.size, *settings.size);
  const Performance stock = show_run("Gecode::DFS", perform("coloring", settings, "dfs"));
  const Performance breakout = show_run("foothold::Breakout", perform("coloring", settings, "breakout"));
  close_act(breakout, speed_in_words("By weighing what it keeps breaking, breakout", breakout, "DFS", stock) + '.',
            "foothold demo queens --size 100000 --json");
}

}  // namespace

int tour(const Request& /*request*/) {
  if (is_spare_rank()) return answered;
  act_on_functions();
  act_on_nogoods();
  act_on_breakout();
  return answered;
}

}  // namespace foothold::cli

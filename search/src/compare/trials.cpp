#include <foothold/compare.hpp>

#include <foothold/check_counter.hpp>

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstring>
#include <future>
#include <iostream>
#include <stdexcept>
#include <system_error>
#include <thread>

#include "compare/guessed_objective.hpp"

namespace foothold {
namespace {

/// The course of a value over time, in a fixed space.
struct Curve {
  std::size_t count = 0;
  std::array<Trial::Improvement, 2048> points{};

  void add(Trial::Improvement point) {
    if (count == points.size()) {  // every second point draws the same curve
      count /= 2;
      for (std::size_t i = 0; i < count; ++i) points[i] = points[2 * i + 1];
    }
    points[count] = point;
    ++count;
  }
  [[nodiscard]] std::vector<Trial::Improvement> all() const { return {points.data(), points.data() + count}; }
};

/// What a child has found so far. It lies in memory shared with the parent, so it outlives a crash or a kill.
struct Logbook {
  std::uint64_t solutions = 0, nodes = 0, failures = 0, propagations = 0, nogoods = 0, ticks = 0, checks = 0,
                revisions = 0;
  bool exhausted = false, finished = false, maximizes = false, refused = false;
  std::atomic<bool> closed = false;  ///< The run is over, and `seconds` is its time.
  double seconds = 0;
  Curve improvements;
  Curve bounds;
  std::array<char, 512> error{};

  void note(const Gecode::Search::Statistics& counts, const std::optional<CheckCounter>& counter) {
    nodes = counts.node;
    failures = counts.fail;
    propagations = counts.propagate;
    nogoods = counts.nogood;
    if (!counter) return;
    checks = counter->checks();
    revisions = counter->revisions();
  }
};

/// The child's stop object, and the clock of both processes.
class TrialClock final : public Gecode::Search::Stop {
 public:
  explicit TrialClock(double limit) : limit_(limit) {}
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  /// Reading the clock at every poll would slow the engines that poll most, so a timer raises a flag.
  void arm() const {
    std::thread([limit = limit_ - seconds()] {
      std::this_thread::sleep_for(std::chrono::duration<double>(limit));
      expired = true;
      std::this_thread::sleep_for(std::chrono::seconds(10));  // by now the parent, if it lives, has ended this process
      _exit(1);
    }).detach();
  }
  bool stop(const Gecode::Search::Statistics& /*counts*/, const Gecode::Search::Options& /*options*/) override {
    return expired.load(std::memory_order_relaxed);
  }
  /// Loading and propagation poll no stop object.
  [[nodiscard]] bool is_overrun() const { return seconds() > limit_ + 0.25; }

 private:
  static inline std::atomic<bool> expired = false;  // set in a child only
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double limit_;
};

/// Writes down an engine's bound while this lives, from a thread of its own, and once more at the end.
class BoundWatcher {
 public:
  BoundWatcher(const AnyEngine& engine, const TrialClock& clock, Curve& bounds)
      : thread_([&engine, &clock, &bounds, ended = ended_.get_future()] {
          constexpr double share_of_time_so_far = 0.03;  // the plot's axis of time is logarithmic
          for (bool is_last = false; !is_last;) {
            const std::chrono::duration<double> pause(1e-3 + share_of_time_so_far * clock.seconds());
            is_last = ended.wait_for(pause) == std::future_status::ready;
            const std::optional<double> bound = engine.bound();
            if (bound && (bounds.count == 0 || bounds.points[bounds.count - 1].objective != *bound))
              bounds.add({clock.seconds(), *bound});
          }
        }) {}
  BoundWatcher(const BoundWatcher&) = delete;
  BoundWatcher& operator=(const BoundWatcher&) = delete;
  ~BoundWatcher() {
    ended_.set_value();
    thread_.join();
  }

 private:
  std::promise<void> ended_;
  std::thread thread_;
};

/// Solutions whose objective is not known yet. It is looked for once the run is over, so that it takes none of its
/// time.
class Unscored {
 public:
  void add(double seconds, std::unique_ptr<Gecode::Space> solution) {
    constexpr std::size_t most_kept = 32;  // enough for a curve, which every second point draws as well
    if (solutions_.size() == most_kept) {
      for (std::size_t i = 1; i < most_kept / 2; ++i) {
        solutions_[i] = std::move(solutions_[2 * i]);
        seconds_[i] = seconds_[2 * i];
      }
      solutions_.resize(most_kept / 2);
      seconds_.resize(most_kept / 2);
    }
    solutions_.push_back(std::move(solution));
    seconds_.push_back(seconds);
  }
  [[nodiscard]] bool empty() const { return solutions_.empty(); }

  void score(Gecode::Space& fresh_root, std::size_t bytes, const Parameters& parameters, Logbook& log) const {
    const auto guess = detail::guess_objective(fresh_root, solutions_, bytes, parameters);
    if (!guess) return;
    log.maximizes = guess->maximizes;
    for (std::size_t i = 0; i < seconds_.size(); ++i) log.improvements.add({seconds_[i], guess->values[i]});
  }

 private:
  std::vector<std::unique_ptr<Gecode::Space>> solutions_;
  std::vector<double> seconds_;
};

/// What all runs of a comparison share.
struct Settings : CompareOptions {
  std::size_t bytes = 0;  ///< As for `compare_without_identity`.
};

SearchTask build_or_refuse(const CompareSubject& subject, const EngineInfo& row, std::uint64_t seed, Logbook& log) {
  try {
    return subject.build(row, seed);
  } catch (const std::invalid_argument&) {
    log.refused = true;
    throw;
  } catch (const std::runtime_error&) {
    log.refused = true;
    throw;
  }
}

[[noreturn]] void search_in_child(const CompareSubject& subject, const EngineInfo& row, const Settings& settings,
                                  std::uint64_t seed, TrialClock& clock, Logbook& log) {
  const auto close = [&](std::string_view error) {
    error.copy(log.error.data(), log.error.size() - 1);
    if (!log.closed) log.seconds = clock.seconds();
    log.closed = true;
    _exit(0);
  };
  try {
    std::signal(SIGINT, SIG_IGN);
    std::signal(SIGTERM, SIG_DFL);
    clock.arm();
    std::optional<CheckCounter> counter;
    if (settings.count_checks) counter.emplace();
    const SearchTask task = build_or_refuse(subject, row, seed, log);
    log.maximizes = task.sense == ObjectiveSense::maximize;
    Options options = settings.search;
    options.seed = seed;
    options.stop = &clock;
    const auto engine = row.make(task, options);
    std::optional<BoundWatcher> watcher;
    if (task.sense != ObjectiveSense::satisfy) watcher.emplace(*engine, clock, log.bounds);
    Unscored unscored;
    while (!log.finished && !clock.stop({}, options)) {
      std::unique_ptr<Gecode::Space> solution(engine->next());
      log.note(engine->statistics(), counter);
      if (!solution) {
        log.finished = log.exhausted = !engine->stopped();
        break;
      }
      if (task.sense != ObjectiveSense::satisfy) {
        task.objective ? log.improvements.add({clock.seconds(), task.objective(*solution)})
                       : unscored.add(clock.seconds(), std::move(solution));
      }
      ++log.solutions;
      log.finished = task.sense == ObjectiveSense::satisfy && !settings.all;
    }
    log.seconds = clock.seconds();
    watcher.reset();
    log.ticks = engine->report().ticks;
    log.closed = true;
    if (!unscored.empty()) unscored.score(*subject.build(row, seed).root, settings.bytes, options.parameters, log);
    close("");
  } catch (const std::bad_alloc&) {
    close("out of memory");
  } catch (const std::exception& error) {
    close(error.what());
  } catch (...) {
    close("unknown exception");
  }
  std::abort();
}

std::shared_ptr<Logbook> shared_logbook() {
  void* memory = mmap(nullptr, sizeof(Logbook), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::system_error(errno, std::generic_category(), "foothold::compare: mmap");
  return {new (memory) Logbook, [](Logbook* log) { munmap(log, sizeof(Logbook)); }};
}

/// Empty if the user's stop object fired.
std::optional<Trial> run_trial(const CompareSubject& subject, const EngineInfo& row, const Settings& settings,
                               std::uint64_t seed) {
  const auto is_called_off = [&] { return settings.search.stop && settings.search.stop->stop({}, settings.search); };
  const std::shared_ptr<Logbook> log = shared_logbook();
  std::cout.flush();
  TrialClock clock(settings.time_limit);
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "foothold::compare: fork");
  if (child == 0) search_in_child(subject, row, settings, seed, clock, *log);

  int status = 0;
  rusage usage{};
  bool killed = false;
  while (wait4(child, &status, WNOHANG, &usage) == 0) {
    if (!killed && ((clock.is_overrun() && !log->closed) || is_called_off())) killed = kill(child, SIGKILL) == 0;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  if (is_called_off()) return std::nullopt;

  Trial trial;
  trial.instance = subject.instance;
  trial.variant = subject.variant;
  trial.engine = row.name;
  trial.seed = seed;
  trial.tightness = subject.tightness;
  trial.error = log->error.data();
  if (!log->closed && !killed)
    trial.error =
        WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : fmt::format("exit status {}", WEXITSTATUS(status));
  trial.refused = log->refused;
  trial.solutions = log->solutions;
  trial.exhausted = log->exhausted;
  trial.finished = log->finished;
  trial.maximizes = log->maximizes;
  trial.improvements = log->improvements.all();
  trial.bounds = log->bounds.all();
  trial.seconds = log->closed ? log->seconds : clock.seconds();
  trial.nodes = log->nodes;
  trial.failures = log->failures;
  trial.propagations = log->propagations;
  trial.nogoods = log->nogoods;
  trial.ticks = log->ticks;
  trial.checks = log->checks;
  trial.revisions = log->revisions;
  trial.has_own_goal = settings.bytes != 0;
  trial.peak_bytes = usage.ru_maxrss * std::uint64_t{1024};
  return trial;
}

Comparison run_trials(const std::vector<CompareSubject>& subjects, const Settings& options,
                      const std::function<void(const Trial&)>& on_trial) {
  if (options.seeds < 1 || !(options.time_limit > 0))
    throw std::invalid_argument("foothold::compare: give at least one seed, and a time limit above zero");
  check_parameters(options.search.parameters);
  std::vector<EngineInfo> rows;
  for (const std::string& name : options.engines) rows.push_back(engine_named(name));
  if (rows.empty()) rows.assign(engine_table().begin(), engine_table().end());

  Comparison comparison{options.time_limit, {}, options.count_checks};
  for (const CompareSubject& subject : subjects) {
    for (const EngineInfo& row : rows) {
      for (int run = 0; run < options.seeds; ++run) {
        std::optional<Trial> trial = run_trial(subject, row, options, options.search.seed + run);
        if (!trial) return comparison;
        if (on_trial) on_trial(*trial);
        comparison.trials.push_back(std::move(*trial));
      }
    }
  }
  return comparison;
}

}  // namespace

Comparison compare(const std::vector<CompareSubject>& subjects, const CompareOptions& options,
                   const std::function<void(const Trial&)>& on_trial) {
  return run_trials(subjects, {options}, on_trial);
}

Comparison detail::compare_without_identity(const CompareSubject& subject, CompareOptions options, std::size_t bytes) {
  constexpr std::string_view repeating = "lds";
  if (options.all && std::find(options.engines.begin(), options.engines.end(), repeating) != options.engines.end())
    throw std::invalid_argument("foothold::compare: lds cannot count solutions; leave it out, or unset `all`");
  if (options.all && options.engines.empty()) {
    for (const EngineInfo& row : engine_table())
      if (row.name != repeating) options.engines.emplace_back(row.name);
  }
  return run_trials({subject}, {options, bytes}, nullptr);
}

}  // namespace foothold

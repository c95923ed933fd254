#pragma once

#include "support/parameter_reader.hpp"

namespace foothold::detail {

/// Of engines that share a thread, or a search.
struct ParallelParameters {
  ParameterReader read;
  int turn_ticks = read("parallel.turn_ticks", 200'000, {1, 2e9}, "Ticks in one engine's turn on a shared thread");
  int turn_ticks_per_constraint = read("parallel.turn_ticks_per_constraint", 20, {0, 1e6},
                                       "Further ticks for each constraint, to be worth an engine's set-up");
  double patience = read("parallel.patience", 2e6, {1, 1e18},
                         "Ticks after which an engine that finds no better solution may get a smaller share");
  double patience_ratio =
      read("parallel.patience_ratio", 1.5, {0, 1e6}, "Further ticks for each that it had taken by its last solution");
  double suggestion_growth =
      read("parallel.suggestion_growth", 2.0, {1, 1000},
           "Factor by which an engine's ticks must grow before it offers its best assignment to the others again");
  double report_growth = read("parallel.report_growth", 1.125, {1, 1000},
                              "The same in a team of local searches, whose leader keeps the best assignment of each");
  int reporting_workers = read("parallel.reporting_workers", 16, {1, 1e6},
                               "Workers that send their counts to the leader in the time of one turn, at most");
  int steps_per_poll = read("parallel.steps_per_poll", 16, {1, 1e4}, "Steps of an engine between looks for messages");
  int message_backlog = read("parallel.message_backlog", 4096, {1, 1e9},
                             "Messages that may wait for the calling thread before the other threads pause");
  int idle_milliseconds = read("parallel.idle_milliseconds", 50, {0, 1e6},
                               "Time for which the other threads search on after next() has returned");
  int subproblems =
      read("parallel.subproblems", 32, {1, 1e5}, "Subproblems for each worker, where an engine cannot split on demand");
  int splitting_effort =
      read("parallel.splitting_effort", 4, {1, 1000}, "Propagations that splitting may spend on each subproblem");
};

}  // namespace foothold::detail

#pragma once

// All of Foothold but mpi.hpp. Each header below can also be included alone.
#include <foothold/asset.hpp>
#include <foothold/auto.hpp>
#include <foothold/backtracking.hpp>
#include <foothold/branch.hpp>
#include <foothold/breakout.hpp>
#include <foothold/check_counter.hpp>
#include <foothold/communicator.hpp>
#include <foothold/compare.hpp>
#include <foothold/constraint.hpp>
#include <foothold/engines.hpp>
#include <foothold/explain.hpp>
#include <foothold/fill.hpp>
#include <foothold/fold.hpp>
#include <foothold/formula.hpp>
#include <foothold/function.hpp>
#include <foothold/graphs.hpp>
#include <foothold/incremental.hpp>
#include <foothold/inspect.hpp>
#include <foothold/learning.hpp>
#include <foothold/local_search.hpp>
#include <foothold/mirrors.hpp>
#include <foothold/options.hpp>
#include <foothold/pave.hpp>
#include <foothold/predicate.hpp>
#include <foothold/progress.hpp>
#include <foothold/rule.hpp>
#include <foothold/soft.hpp>
#include <foothold/table.hpp>
#include <foothold/tracked_span.hpp>

#include <gecode/minimodel.hh>

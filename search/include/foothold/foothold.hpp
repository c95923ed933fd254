#pragma once

// All of Foothold. Each header below can also be included alone.
#include <foothold/branch.hpp>
#include <foothold/constraint.hpp>
#include <foothold/mirrors.hpp>
#include <foothold/options.hpp>
#include <foothold/rule.hpp>

#include <gecode/minimodel.hh>

#pragma once

#include <foothold/detail/engine_table.hpp>

// The programs choose engines by the same names as foothold::compare.
namespace foothold::models {

using detail::engine_named;
using detail::engine_table;
using detail::EngineKind;
using detail::EngineRow;
using Goal = detail::Sense;
using detail::Task;

}  // namespace foothold::models

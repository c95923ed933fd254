#pragma once

#include <foothold/foothold.hpp>

#include <vector>

#include "native/propagators.hpp"

namespace foothold::test {

/// A space in which a test posts what it likes on `x`, and minimises `y`.
struct Sheet : Gecode::IntMinimizeSpace {
  Sheet(int size, int min, int max) : x(*this, size, min, max), y(*this, -1'000'000'000, 1'000'000'000) {}
  Sheet(Sheet& other) : IntMinimizeSpace(other) {
    x.update(*this, other.x);
    y.update(*this, other.y);
  }
  Gecode::Space* copy() override { return new Sheet(*this); }
  [[nodiscard]] Gecode::IntVar cost() const override { return y; }

  /// False if that fails.
  bool tell(int position, Gecode::IntRelType relation, int value) {
    Gecode::rel(*this, x[position], relation, value);
    return status() != Gecode::SS_FAILED;
  }
  /// With Gecode's own brancher, unless this build could not read it.
  void branch() {
    detail::native::reader_table().empty()
        ? foothold::branch(*this, x, Gecode::INT_VAR_AFC_SIZE_MAX(), Gecode::INT_VAL_MED())
        : Gecode::branch(*this, x, Gecode::INT_VAR_AFC_SIZE_MAX(), Gecode::INT_VAL_MED());
  }

  Gecode::IntVarArray x;
  Gecode::IntVar y;
};

/// Of the engine's last solution.
template <class Engine>
std::optional<int> final_cost(Engine& engine) {
  std::optional<int> cost;
  while (const std::unique_ptr<Sheet> better{engine.next()}) cost = better->y.val();
  return cost;
}

}  // namespace foothold::test

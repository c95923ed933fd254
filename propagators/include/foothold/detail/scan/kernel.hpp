#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace foothold::detail::scan {

/// How many values of the innermost variable a vector kernel tests at once.
inline constexpr int block = 16;

/// The tuples that differ from `tuple` at two positions only: `outer` counts through the rows, `inner` through the
/// columns. A plane of one row may have `outer == inner`.
struct Plane {
  std::span<int> tuple;
  int outer;
  int rows;  ///< the first is `tuple[outer]`, and each is `step` after the last
  int step;
  int inner;
  const int* columns;  ///< the last one is repeated up to a multiple of `block`, so no lane holds a foreign value
  int width;
  bool wanted;          ///< the answer that counts as a hit
  bool stop_at_hit;     ///< if not, the plane has one row, and `hits` is the result
  std::uint16_t* hits;  ///< one mask per block of columns, zero at first
};

/// What `Kernel::scan` returns in place of a column.
inline constexpr int no_hit = -1;

/// The only code that is compiled for each function that a user posts.
class Kernel {
 public:
  Kernel() = default;
  Kernel(const Kernel&) = delete;
  Kernel& operator=(const Kernel&) = delete;
  virtual ~Kernel() = default;

  [[nodiscard]] virtual bool holds(std::span<const int> tuple) const = 0;

  /// The column of the first hit, whose row is left in `plane.tuple`; or `no_hit`.
  [[nodiscard]] virtual int scan(const Plane& plane) const;

  [[nodiscard]] virtual bool is_vectorised() const { return false; }

  /// Two kernels of one type with equal, non-empty identities compute the same function.
  [[nodiscard]] virtual std::span<const std::byte> identity() const { return {}; }
};

/// `Kernel::scan`, a tuple at a time.
template <class Test>
int scan_one_by_one(const Test& test, const Plane& plane) {
  for (int row = 1;; ++row) {
    for (int column = 0; column < plane.width; ++column) {
      plane.tuple[plane.inner] = plane.columns[column];
      if (test(plane.tuple) != plane.wanted) continue;
      if (plane.stop_at_hit) return column;
      plane.hits[column / block] |= 1U << (column % block);
    }
    if (row == plane.rows) return no_hit;
    plane.tuple[plane.outer] += plane.step;
  }
}

inline int Kernel::scan(const Plane& plane) const {
  return scan_one_by_one([this](std::span<const int> tuple) { return holds(tuple); }, plane);
}

enum class InstructionSet : std::uint8_t { portable, avx2, avx512 };

/// The widest set that this processor has. The tests lower it, to run the other kernels.
InstructionSet& instruction_set();

}  // namespace foothold::detail::scan

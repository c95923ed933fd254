#pragma once

#include <foothold/branch.hpp>
#include <foothold/mirrors.hpp>

#include <memory>

// Problems with published answers, large enough for restarts and for dropping nogoods.
namespace foothold::test {

class Puzzle : public Gecode::Space {
 public:
  Puzzle(int variables, int min, int max) : x(*this, variables, min, max) {}
  Puzzle(Puzzle& other) : Space(other), better(other.better) { x.update(*this, other.x); }
  Gecode::Space* copy() override { return new Puzzle(*this); }
  void constrain(const Gecode::Space& best) override {
    Gecode::rel(*this, x[x.size() - 1], better, static_cast<const Puzzle&>(best).values().back());
  }
  bool master(const Gecode::MetaInfo& info) override {
    return info.type() == Gecode::MetaInfo::PORTFOLIO || Space::master(info);
  }

  [[nodiscard]] std::vector<int> values() const {
    std::vector<int> all;
    for (const Gecode::IntVar& each : x) all.push_back(each.val());
    return all;
  }

  Gecode::IntVarArray x;
  Gecode::IntRelType better = Gecode::IRT_LE;  ///< How the last variable must compare with its best value.
};

enum class Style { mirrors, native, ordered };

inline std::unique_ptr<Puzzle> queens(int n, Style style = Style::mirrors) {
  auto puzzle = std::make_unique<Puzzle>(n, 0, n - 1);
  for (const int slope : {-1, 0, 1}) {
    const Gecode::IntArgs offsets = Gecode::IntArgs::create(n, 0, slope);
    style == Style::native ? Gecode::distinct(*puzzle, offsets, puzzle->x)
                           : foothold::distinct(*puzzle, offsets, puzzle->x);
  }
  style == Style::ordered ? foothold::branch(*puzzle, puzzle->x, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_MIN())
                          : foothold::branch(*puzzle, puzzle->x);
  return puzzle;
}

inline std::unique_ptr<Puzzle> golomb(int marks, Style style = Style::mirrors) {
  auto puzzle = std::make_unique<Puzzle>(marks, 0, marks * marks);
  foothold::rel(*puzzle, puzzle->x[0], Gecode::IRT_EQ, 0);
  Gecode::IntVarArgs gaps;
  for (int i = 0; i < marks; ++i) {
    for (int j = i + 1; j < marks; ++j) {
      const Gecode::IntVar gap(*puzzle, 1, marks * marks);
      foothold::linear(*puzzle, {1, -1}, Gecode::IntVarArgs{puzzle->x[j], puzzle->x[i]}, Gecode::IRT_EQ, gap);
      gaps << gap;
    }
  }
  style == Style::native ? Gecode::distinct(*puzzle, gaps) : foothold::distinct(*puzzle, gaps);
  style == Style::ordered ? foothold::branch(*puzzle, puzzle->x, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_MIN())
                          : foothold::branch(*puzzle, puzzle->x);
  return puzzle;
}

/// The values of all that `engine` returns until it is exhausted or stopped.
template <class Engine>
std::vector<std::vector<int>> all_values(Engine&& engine) {
  std::vector<std::vector<int>> found;
  while (const std::unique_ptr<Puzzle> solution{engine.next()}) found.push_back(solution->values());
  return found;
}

}  // namespace foothold::test

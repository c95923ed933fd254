// Shows breakout local search on a problem where tree search is slow: `coloring 10`, with one colour more than the side
// of the board, takes it a moment.
#include <fmt/format.h>
#include <foothold/foothold.hpp>

#include <gecode/driver.hh>

#include <cstdlib>
#include <ostream>

namespace demos {

/// Queen graph colouring: no two squares of an n by n board that are a queen's move apart have the same colour.
class Coloring : public Gecode::Space {
 public:
  enum class Posting { predicate, native, table };
  int n;
  Gecode::IntVarArray x;

  Coloring(int n, Posting posting, int colors, Gecode::IntPropLevel level) : n(n), x(*this, n * n, 1, colors) {
    const auto differ = [](int a, int b) { return a != b; };
    Gecode::TupleSet table;
    if (posting == Posting::table) table = unequal_pairs(colors);
    for (int i = 0; i < x.size(); ++i) {
      for (int j = i + 1; j < x.size(); ++j) {
        if (j / n - i / n != std::abs(j % n - i % n)) continue;  // not on one diagonal
        if (posting == Posting::native)
          Gecode::rel(*this, x[i], Gecode::IRT_NQ, x[j]);
        else if (posting == Posting::table)
          Gecode::extensional(*this, Gecode::IntVarArgs{x[i], x[j]}, table);
        else
          foothold::predicate(*this, Gecode::IntVarArgs{x[i], x[j]}, differ, level);
      }
    }
    const Gecode::Matrix<Gecode::IntVarArray> board(x, n, n);
    for (int line = 0; line < n; ++line) {
      Gecode::distinct(*this, board.row(line));
      Gecode::distinct(*this, board.col(line));
    }
    foothold::branch(*this, x);
  }
  explicit Coloring(const Gecode::SizeOptions& options)
      : Coloring(static_cast<int>(options.size()), static_cast<Posting>(options.propagation()),
                 static_cast<int>(options.size()) + 1, options.ipl()) {}
  Coloring(Coloring& other) : Space(other), n(other.n) { x.update(*this, other.x); }
  Space* copy() override { return new Coloring(*this); }
  void compare(const Space& /*other*/, std::ostream& /*out*/) const {}  // Gecode's driver asks for it

  void print(std::ostream& out) const {
    for (int i = 0; i < x.size(); ++i) out << fmt::format("{:3}{}", x[i].val(), i % n == n - 1 ? "\n" : "");
  }

 private:
  static Gecode::TupleSet unequal_pairs(int colors) {
    Gecode::TupleSet table(2);
    for (int a = 1; a <= colors; ++a)
      for (int shift = 1; shift < colors; ++shift) table.add({a, (a + shift - 1) % colors + 1});
    table.finalize();
    return table;
  }
};

}  // namespace demos

#ifndef DEMO_WITHOUT_MAIN
int main(int argc, char** argv) {
  Gecode::SizeOptions options("Coloring");
  using Posting = demos::Coloring::Posting;
  options.propagation(static_cast<int>(Posting::predicate), "predicate", "a C++ function");
  options.propagation(static_cast<int>(Posting::native), "native", "Gecode's !=");
  options.propagation(static_cast<int>(Posting::table), "table", "Gecode's table");
  options.propagation(static_cast<int>(Posting::predicate));
  options.size(7);
  options.parse(argc, argv);
  Gecode::Script::run<demos::Coloring, foothold::Breakout, Gecode::SizeOptions>(options);
}
#endif

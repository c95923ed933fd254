// Shows nogood learning on a model in plain Gecode. It proves at once that there is no tiling. Put `Gecode::DFS` in
// place of `foothold::Learning`, and it does not end.
#include <foothold/foothold.hpp>

#include <gecode/driver.hh>

#include <ostream>
#include <string>
#include <vector>

namespace demos {

/// The mutilated chessboard: tile six rows and n columns, less two opposite corners, with dominoes. For an even n the
/// two corners have the same colour, so there is no tiling.
///
/// Depth-first search tries every tiling of the first columns, though many leave the same squares of the next column
/// covered. Nogood learning refutes each such boundary only once.
class Dominoes : public Gecode::Space {
 public:
  static constexpr int rows = 6;
  int columns;
  /// Two for each square, column by column: whether a vertical domino starts there, and whether a horizontal one does.
  Gecode::BoolVarArray x;

  explicit Dominoes(int n) : columns(n), x(*this, 2 * rows * n, 0, 1) {
    const int squares = rows * n;
    for (int square = 0; square < squares; ++square) {
      Gecode::BoolVarArgs covers{down(square), right(square)};
      if (square % rows > 0) covers << down(square - 1);
      if (square >= rows) covers << right(square - rows);
      const bool is_cut_off = square == 0 || square == squares - 1;
      Gecode::linear(*this, covers, Gecode::IRT_EQ, is_cut_off ? 0 : 1);
      if (square % rows == rows - 1) Gecode::rel(*this, down(square), Gecode::IRT_EQ, 0);
      if (square + rows >= squares) Gecode::rel(*this, right(square), Gecode::IRT_EQ, 0);
    }
    foothold::branch(*this, x, Gecode::BOOL_VAR_NONE(), Gecode::BOOL_VAL_MAX());
  }
  explicit Dominoes(const Gecode::SizeOptions& options) : Dominoes(static_cast<int>(options.size())) {}
  Dominoes(Dominoes& other) : Space(other), columns(other.columns) { x.update(*this, other.x); }
  Space* copy() override { return new Dominoes(*this); }
  void compare(const Space& /*other*/, std::ostream& /*out*/) const {}  // Gecode's driver asks for it

  void print(std::ostream& out) const {
    std::vector<std::string> board(rows, std::string(columns, ' '));
    for (int square = 0; square < rows * columns; ++square) {
      const int row = square % rows;
      const int column = square / rows;
      if (right(square).one()) board[row].replace(column, 2, "<>");
      if (down(square).zero()) continue;
      board[row][column] = '^';
      board[row + 1][column] = 'v';
    }
    for (const std::string& line : board) out << line << '\n';
  }

 private:
  [[nodiscard]] Gecode::BoolVar down(int square) const { return x[2 * square]; }
  [[nodiscard]] Gecode::BoolVar right(int square) const { return x[2 * square + 1]; }
};

}  // namespace demos

#ifndef DEMO_WITHOUT_MAIN
int main(int argc, char** argv) {
  Gecode::SizeOptions options("Dominoes");
  options.size(30);
  options.parse(argc, argv);
  Gecode::Script::run<demos::Dominoes, foothold::Learning, Gecode::SizeOptions>(options);
}
#endif

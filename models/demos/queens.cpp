// Shows one changed name: `foothold::Auto` stands where `Gecode::DFS` would, and local search in it places thousands of
// queens. Try `queens -propagation native 10000`.
#include <foothold/foothold.hpp>

#include <gecode/driver.hh>

#include <ostream>
#include <string>

namespace demos {

/// n queens, none of which attacks another. x[i] is the row of the queen in column i.
class Queens : public Gecode::Space {
 public:
  enum class Posting { predicate, native, table };
  static constexpr int largest_drawn = 60;
  Gecode::IntVarArray x;

  Queens(int n, Posting posting, Gecode::IntPropLevel level) : x(*this, n, 1, n) {
    Gecode::distinct(*this, x);
    // There are n * n / 2 pairs, so a large board is better served by one all-different for each diagonal direction.
    if (posting == Posting::native) {
      Gecode::distinct(*this, Gecode::IntArgs::create(n, 0, 1), x);
      Gecode::distinct(*this, Gecode::IntArgs::create(n, 0, -1), x);
    } else {
      for (int apart = 1; apart < n; ++apart) {
        const auto safe = [apart](int a, int b) { return a - b != apart && b - a != apart; };
        Gecode::TupleSet table;
        if (posting == Posting::table) table = table_of(n, safe);
        for (int i = 0; i + apart < n; ++i) {
          if (posting == Posting::table)
            Gecode::extensional(*this, Gecode::IntVarArgs{x[i], x[i + apart]}, table);
          else
            foothold::predicate(*this, Gecode::IntVarArgs{x[i], x[i + apart]}, safe, level);
        }
      }
    }
    foothold::branch(*this, x);
  }
  explicit Queens(const Gecode::SizeOptions& options)
      : Queens(static_cast<int>(options.size()), static_cast<Posting>(options.propagation()), options.ipl()) {}
  Queens(Queens& other) : Space(other) { x.update(*this, other.x); }
  Space* copy() override { return new Queens(*this); }
  void compare(const Space& /*other*/, std::ostream& /*out*/) const {}  // Gecode's driver asks for it

  void print(std::ostream& out) const {
    if (x.size() > largest_drawn) {
      out << "The row of the queen in each column:\n";
      for (const Gecode::IntVar& row : x) out << row.val() << '\n';
      return;
    }
    std::string board;
    for (int row = 1; row <= x.size(); ++row) {
      for (const Gecode::IntVar& queen : x) board += queen.val() == row ? "Q " : ". ";
      board.back() = '\n';
    }
    out << board;
  }

 private:
  template <class Holds>
  static Gecode::TupleSet table_of(int values, Holds holds) {
    Gecode::TupleSet table(2);
    for (int a = 1; a <= values; ++a)
      for (int b = 1; b <= values; ++b)
        if (holds(a, b)) table.add({a, b});
    table.finalize();
    return table;
  }
};

}  // namespace demos

#ifndef DEMO_WITHOUT_MAIN
int main(int argc, char** argv) {
  Gecode::SizeOptions options("Queens");
  using Posting = demos::Queens::Posting;
  options.propagation(static_cast<int>(Posting::predicate), "predicate", "a C++ function on each pair");
  options.propagation(static_cast<int>(Posting::native), "native", "three all-different constraints");
  options.propagation(static_cast<int>(Posting::table), "table", "a table on each pair");
  options.propagation(static_cast<int>(Posting::predicate));
  options.size(8);
  options.parse(argc, argv);
  Gecode::Script::run<demos::Queens, foothold::Auto, Gecode::SizeOptions>(options);
}
#endif

// Shows a C++ function as a constraint that prunes, with no propagator to write and no table to build. The search is
// Gecode's own. Try `triples 400`, and then `triples -propagation native 400`.
#include <foothold/foothold.hpp>

#include <gecode/driver.hh>

#include <ostream>

namespace demos {

/// Pythagorean triples: right-angled triangles whose sides are whole numbers up to n.
class Triples : public Gecode::Space {
 public:
  enum class Posting { predicate, native, table };
  Gecode::IntVarArray x;
  static constexpr auto right_angled = [](int a, int b, int c) { return a * a + b * b == c * c; };

  Triples(int n, Posting posting, Gecode::IntPropLevel level) : x(*this, 3, 1, n) {
    if (posting == Posting::native)
      Gecode::rel(*this, sqr(x[0]) + sqr(x[1]) == sqr(x[2]));
    else if (posting == Posting::table)
      Gecode::extensional(*this, x, table_up_to(n));
    else
      foothold::predicate(*this, x, right_angled, level);
    Gecode::rel(*this, x[0], Gecode::IRT_LE, x[1]);
    foothold::branch(*this, x);
  }
  explicit Triples(const Gecode::SizeOptions& options)
      : Triples(static_cast<int>(options.size()), static_cast<Posting>(options.propagation()), options.ipl()) {}
  Triples(Triples& other) : Space(other) { x.update(*this, other.x); }
  Space* copy() override { return new Triples(*this); }
  void compare(const Space& /*other*/, std::ostream& /*out*/) const {}  // Gecode's driver asks for it

  void print(std::ostream& out) const { out << x[0] << "^2 + " << x[1] << "^2 = " << x[2] << "^2\n"; }

 private:
  static Gecode::TupleSet table_up_to(int n) {
    Gecode::TupleSet table(3);
    for (int a = 1; a <= n; ++a)
      for (int b = 1; b <= n; ++b)
        for (int c = 1; c <= n; ++c)
          if (right_angled(a, b, c)) table.add({a, b, c});
    table.finalize();
    return table;
  }
};

}  // namespace demos

#ifndef DEMO_WITHOUT_MAIN
int main(int argc, char** argv) {
  Gecode::SizeOptions options("Triples");
  using Posting = demos::Triples::Posting;
  options.propagation(static_cast<int>(Posting::predicate), "predicate", "a C++ function");
  options.propagation(static_cast<int>(Posting::native), "native", "Gecode's arithmetic");
  options.propagation(static_cast<int>(Posting::table), "table", "Gecode's table");
  options.propagation(static_cast<int>(Posting::predicate));
  options.size(100);
  options.solutions(0);
  options.parse(argc, argv);
  Gecode::Script::run<demos::Triples, Gecode::DFS, Gecode::SizeOptions>(options);
}
#endif

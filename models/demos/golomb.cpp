// Shows optimisation: `foothold::AutoBAB` stands where `Gecode::BAB` would, and returns ever shorter rulers until it
// has proved the last one optimal.
#include <foothold/foothold.hpp>

#include <gecode/driver.hh>

#include <ostream>
#include <string>

namespace demos {

/// An optimal Golomb ruler: the shortest with n marks on which no two pairs of marks are the same distance apart.
class Golomb : public Gecode::IntMinimizeSpace {
 public:
  enum class Posting { predicate, native, table };
  Gecode::IntVarArray x;

  Golomb(int n, Posting posting, Gecode::IntPropLevel level) : x(*this, n, 0, n * n) {
    const auto measures = [](int left, int right, int distance) { return right - left == distance; };
    Gecode::TupleSet table;
    if (posting == Posting::table) table = differences_up_to(n * n);
    Gecode::IntVarArgs distances;
    for (int i = 0; i < n; ++i) {
      for (int j = i + 1; j < n; ++j) {
        // The gaps between the two marks all differ, so they add up to at least 1 + 2 + ... + (j - i).
        const Gecode::IntVar distance(*this, (j - i) * (j - i + 1) / 2, n * n);
        const Gecode::IntVarArgs scope{x[i], x[j], distance};
        if (posting == Posting::native)
          Gecode::linear(*this, {-1, 1, -1}, scope, Gecode::IRT_EQ, 0);
        else if (posting == Posting::table)
          Gecode::extensional(*this, scope, table);
        else
          foothold::predicate(*this, scope, measures, level);
        distances << distance;
      }
    }
    Gecode::distinct(*this, distances, Gecode::IPL_BND);
    Gecode::rel(*this, x[0] == 0);
    // Symmetry breaking: of a ruler and its mirror image, keep the one whose first gap is shorter than its last.
    if (n > 2) Gecode::rel(*this, distances[0], Gecode::IRT_LE, distances[distances.size() - 1]);
    foothold::branch(*this, x, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_MIN());
  }
  explicit Golomb(const Gecode::SizeOptions& options)
      : Golomb(static_cast<int>(options.size()), static_cast<Posting>(options.propagation()), options.ipl()) {}
  Golomb(Golomb& other) : IntMinimizeSpace(other) { x.update(*this, other.x); }
  Space* copy() override { return new Golomb(*this); }
  void compare(const Space& /*other*/, std::ostream& /*out*/) const {}  // Gecode's driver asks for it
  [[nodiscard]] Gecode::IntVar cost() const override { return x[x.size() - 1]; }

  void print(std::ostream& out) const {
    std::string ruler(cost().val() + 1, '-');
    for (const Gecode::IntVar& mark : x) ruler[mark.val()] = '|';
    out << ruler << "\nmarks at " << x << '\n';
  }

 private:
  static Gecode::TupleSet differences_up_to(int length) {
    Gecode::TupleSet table(3);
    for (int left = 0; left <= length; ++left)
      for (int right = left; right <= length; ++right) table.add({left, right, right - left});
    table.finalize();
    return table;
  }
};

}  // namespace demos

#ifndef DEMO_WITHOUT_MAIN
int main(int argc, char** argv) {
  Gecode::SizeOptions options("Golomb");
  using Posting = demos::Golomb::Posting;
  options.propagation(static_cast<int>(Posting::predicate), "predicate", "a C++ function");
  options.propagation(static_cast<int>(Posting::native), "native", "Gecode's arithmetic");
  options.propagation(static_cast<int>(Posting::table), "table", "Gecode's table");
  options.propagation(static_cast<int>(Posting::predicate));
  options.size(7);
  options.solutions(0);
  options.parse(argc, argv);
  Gecode::IntMinimizeScript::run<demos::Golomb, foothold::AutoBAB, Gecode::SizeOptions>(options);
}
#endif

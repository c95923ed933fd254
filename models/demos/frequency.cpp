// Shows many small functions that capture a value, beside the same rule in arithmetic and as a table. Equal functions
// share what is known of them. Try `frequency 12`.
#include <fmt/format.h>
#include <foothold/foothold.hpp>

#include <gecode/driver.hh>

#include <cstdlib>
#include <ostream>

namespace demos {

/// A channel for each mast of an n by n grid. The nearer two masts are, the further apart their channels must be.
class Frequency : public Gecode::Space {
 public:
  enum class Posting { predicate, native, table };
  static constexpr int channels = 14;
  static constexpr int reach = 3;  // the Manhattan distance up to which masts interfere
  int n;
  Gecode::IntVarArray x;

  Frequency(int n, Posting posting, Gecode::IntPropLevel level) : n(n), x(*this, n * n, 1, channels) {
    for (int i = 0; i < x.size(); ++i) {
      for (int j = i + 1; j < x.size() && j <= i + reach * n; ++j) {
        const int blocks = std::abs(i / n - j / n) + std::abs(i % n - j % n);
        if (blocks < reach) separate({x[i], x[j]}, reach - blocks, posting, level);
        if (blocks == reach) Gecode::rel(*this, x[i], Gecode::IRT_NQ, x[j]);
      }
    }
    foothold::branch(*this, x);
  }
  explicit Frequency(const Gecode::SizeOptions& options)
      : Frequency(static_cast<int>(options.size()), static_cast<Posting>(options.propagation()), options.ipl()) {}
  Frequency(Frequency& other) : Space(other), n(other.n) { x.update(*this, other.x); }
  Space* copy() override { return new Frequency(*this); }
  void compare(const Space& /*other*/, std::ostream& /*out*/) const {}  // Gecode's driver asks for it

  void print(std::ostream& out) const {
    for (int i = 0; i < x.size(); ++i) out << fmt::format("{:3}{}", x[i].val(), i % n == n - 1 ? "\n" : "");
  }

 private:
  template <class Holds>
  static Gecode::TupleSet table_of(Holds holds) {
    Gecode::TupleSet table(2);
    for (int pair = 0; pair < channels * channels; ++pair) {
      const Gecode::IntArgs tuple{1 + pair / channels, 1 + pair % channels};
      if (holds(tuple[0], tuple[1])) table.add(tuple);
    }
    table.finalize();
    return table;
  }

  void separate(const Gecode::IntVarArgs& pair, int gap, Posting posting, Gecode::IntPropLevel level) {
    const auto clear = [gap](int a, int b) { return std::abs(a - b) > gap; };
    if (posting == Posting::native)
      Gecode::rel(*this, Gecode::abs(pair[0] - pair[1]) > gap, Gecode::IPL_DOM);
    else if (posting == Posting::table)
      Gecode::extensional(*this, pair, table_of(clear));
    else
      foothold::predicate(*this, pair, clear, level);
  }
};

}  // namespace demos

#ifndef DEMO_WITHOUT_MAIN
int main(int argc, char** argv) {
  Gecode::SizeOptions options("Frequency");
  using Posting = demos::Frequency::Posting;
  options.propagation(static_cast<int>(Posting::predicate), "predicate", "a C++ function");
  options.propagation(static_cast<int>(Posting::native), "native", "Gecode's arithmetic");
  options.propagation(static_cast<int>(Posting::table), "table", "Gecode's table");
  options.propagation(static_cast<int>(Posting::predicate));
  options.size(5);
  options.parse(argc, argv);
  Gecode::Script::run<demos::Frequency, foothold::Auto, Gecode::SizeOptions>(options);
}
#endif

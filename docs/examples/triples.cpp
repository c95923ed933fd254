#include <foothold/foothold.hpp>

#include <iostream>

class Triples : public Gecode::Space {
 public:
  Gecode::IntVarArray x;
  Triples() : x(*this, 3, 1, 400) {
    foothold::predicate(*this, x, [](int a, int b, int c) { return a * a + b * b == c * c; });
    Gecode::rel(*this, x[0], Gecode::IRT_LE, x[1]);  // native constraints mix freely
    foothold::branch(*this, x);
  }
  Triples(Triples& other) : Space(other) { x.update(*this, other.x); }
  Space* copy() override { return new Triples(*this); }
};

int main() {
  Triples model;
  foothold::Auto<Triples> engine(&model);  // or Gecode::DFS, foothold::Learning, foothold::Breakout, ...
  while (const std::unique_ptr<Triples> solution{engine.next()}) std::cout << solution->x << '\n';
}

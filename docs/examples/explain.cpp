// Asks which of a model's named constraints cannot hold together.
#include <foothold/branch.hpp>
#include <foothold/explain.hpp>

#include <iostream>

/// The hours at which three shifts start.
class Ward : public Gecode::Space {
 public:
  Gecode::IntVarArray start;
  Ward() : start(*this, 3, 0, 23) { foothold::branch(*this, start); }
  Ward(Ward& other) : Space(other) { start.update(*this, other.start); }
  Space* copy() override { return new Ward(*this); }
};

int main() {
  Ward ward;  // the variables, the branching, and whatever must always hold
  const std::vector<foothold::NamedConstraint<Ward>> rules{
      {"no two shifts start together", [](Ward& w) { Gecode::distinct(w, w.start); }},
      {"the first shift starts at 8", [](Ward& w) { Gecode::dom(w, w.start[0], 8); }},
      {"all start at 8 or 9", [](Ward& w) { Gecode::dom(w, w.start, 8, 9); }},
  };
  for (const std::string& name : foothold::explain(&ward, rules).core) std::cout << name << '\n';
}

// Puts one question after another to the same solver.
#include <foothold/foothold.hpp>

#include <iostream>

/// The hours at which three talks of an hour start, in one room.
class Day : public Gecode::Space {
 public:
  Gecode::IntVarArray start;
  Gecode::IntVar last;
  Gecode::IntVar hurry;  // the less, the more time lies between the first two
  Day() : start(*this, 3, 9, 16), last(*this, 9, 16), hurry(*this, -7, 7) {
    Gecode::distinct(*this, start);
    Gecode::max(*this, start, last);
    Gecode::rel(*this, hurry == start[0] - start[1]);
    foothold::branch(*this, start);
  }
  Day(Day& other) : Space(other) {
    start.update(*this, other.start);
    last.update(*this, other.last);
    hurry.update(*this, other.hurry);
  }
  Space* copy() override { return new Day(*this); }
};

int main() {
  Day day;  // the variables, the branching, and whatever must always hold
  foothold::IncrementalSolver<Day> solver(&day);
  solver.add("Ada is first", [](Day& d) { Gecode::min(d, d.start, d.start[0]); });
  solver.add("Ben is done by noon", [](Day& d) { Gecode::rel(d, d.start[1] < 12); });
  solver.add("Ada comes at noon", [](Day& d) { Gecode::rel(d, d.start[0] >= 12); });
  for (const std::string& name : solver.solve().clash) std::cout << "clash: " << name << '\n';
  for (const std::string& name : solver.relax().dropped) std::cout << "drop: " << name << '\n';

  solver.disable("Ben is done by noon");
  const auto last = [](const Day& d) { return d.last; };
  const auto hurry = [](const Day& d) { return d.hurry; };
  std::cout << "best: " << solver.minimize({last, hurry}).solution->start << '\n';
  for (const auto& plan : solver.pareto({last, hurry})) std::cout << plan->last << ' ' << plan->hurry << '\n';
}

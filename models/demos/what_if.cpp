// Shows `foothold::IncrementalSolver` on a roster: a nurse falls ill, a wish clashes, a rule is given up, and cost is
// set against fairness. One solver answers it all. Its proofs need the sums and counts, so those are posted by their
// mirrors, which work under a version of Gecode that cannot be read too.
#include <fmt/format.h>
#include <foothold/foothold.hpp>

#include <gecode/driver.hh>

#include <array>
#include <iostream>
#include <string>
#include <vector>

namespace demos {

/// Two weeks of a small ward, with just the rules that are never up for discussion. x[nurse * days + day] is a Shift.
class Fortnight : public Gecode::Space {
 public:
  enum Shift { off, early, late, night };
  static constexpr std::array names{"Ada", "Ben", "Cleo", "Dev", "Eva", "Finn", "Gus", "Hana"};
  static constexpr int nurses = names.size();
  static constexpr int days = 14;
  Gecode::IntVarArray x;
  Gecode::IntVar cost;    // the wages
  Gecode::IntVar spread;  // of the numbers of shifts that the nurses work

  Fortnight() : x(*this, nurses * days, off, night), cost(*this, 0, Gecode::Int::Limits::max), spread(*this, 0, days) {
    const Gecode::IntArgs wage{14, 21, 15, 19, 12, 17, 24, 16};
    const Gecode::IntVarArgs shifts(*this, nurses, 0, days);
    for (int nurse = 0; nurse < nurses; ++nurse) {
      const Gecode::IntVarArgs own = row(nurse);
      for (int day = 1; day < days; ++day) Gecode::rel(*this, own[day - 1] != night || own[day] != early);
      foothold::count(*this, own, Gecode::IntSet(early, night), Gecode::IRT_EQ, shifts[nurse]);
    }
    foothold::linear(*this, wage, shifts, Gecode::IRT_EQ, cost);
    const Gecode::IntVar most(*this, 0, days);
    const Gecode::IntVar fewest(*this, 0, days);
    foothold::max(*this, shifts, most);
    foothold::min(*this, shifts, fewest);
    foothold::linear(*this, {1, -1}, Gecode::IntVarArgs{most, fewest}, Gecode::IRT_EQ, spread);
    foothold::branch(*this, x);
  }
  Fortnight(Fortnight& other) : Space(other) {
    x.update(*this, other.x);
    cost.update(*this, other.cost);
    spread.update(*this, other.spread);
  }
  Space* copy() override { return new Fortnight(*this); }

  Gecode::IntVarArgs row(int nurse) { return x.slice(nurse * days, 1, days); }
  Gecode::IntVarArgs column(int day) { return x.slice(day, days); }

  /// With a star on each shift that is not as in `before`.
  void print(std::ostream& out, const Fortnight& before) const {
    for (int cell = 0; cell < x.size(); ++cell) {
      if (cell % days == 0) out << fmt::format("  {:<5}", names.at(cell / days));
      out << ' ' << ".ELN"[x[cell].val()] << (x[cell].val() != before.x[cell].val() ? '*' : ' ');
      if (cell % days == days - 1) out << '\n';
    }
  }
};

struct TradeOff {
  int cost;
  int spread;
};
struct Front {
  std::vector<TradeOff> points;
  bool is_proved = false;
};

inline std::string cover_of(int day, int shift) {
  constexpr std::array titles{"", "two work early", "two work late", "one works the night"};
  return fmt::format("{} on day {}", titles.at(shift), day + 1);
}

inline void add_rules(foothold::IncrementalSolver<Fortnight>& solver) {
  using enum Fortnight::Shift;
  for (int nurse = 0; nurse < Fortnight::nurses; ++nurse) {
    solver.add(fmt::format("{} has three days off", Fortnight::names.at(nurse)),
               [nurse](Fortnight& f) { foothold::count(f, f.row(nurse), off, Gecode::IRT_GQ, 3); });
  }
  for (int day = 0; day < Fortnight::days; ++day) {
    for (const int shift : {early, late, night}) {
      solver.add(cover_of(day, shift), [day, shift](Fortnight& f) {
        foothold::count(f, f.column(day), shift, Gecode::IRT_GQ, shift == night ? 1 : 2);
      });
    }
  }
}

inline Front tell_what_if(foothold::Options options, std::ostream& out) {
  // For each question. None needs so many failures, unless CLP is missing: then the least costs are never proved.
  constexpr int most_failures = 50'000;
  Gecode::Search::FailStop patience(most_failures);
  options.stop = &patience;
  const auto cost = [](const Fortnight& f) { return f.cost; };
  const auto spread = [](const Fortnight& f) { return f.spread; };
  const auto away = [](int nurse, int first, int length) {
    return [=](Fortnight& f) { Gecode::rel(f, f.row(nurse).slice(first, 1, length), Gecode::IRT_EQ, Fortnight::off); };
  };
  Fortnight ward;
  foothold::IncrementalSolver<Fortnight> solver(&ward, options);
  add_rules(solver);
  solver.add("Ben is on leave on days 5 to 7", away(1, 4, 3));
  solver.add("Cleo is on a course on day 6", away(2, 5, 1));
  const auto first = solver.minimize({spread, cost}).solution;
  out << (solver.stopped() ? "A fair and cheap plan" : "The cheapest of the fairest plans")
      << " (E early, L late, N night, . off):\n";
  first->print(out, *first);

  solver.add("Eva is ill on days 3 to 7", away(4, 2, 5));
  const auto repaired = solver.solve().solution;
  out << "\nEva falls ill on days 3 to 7. Only the shifts with a star change:\n";
  repaired->print(out, *first);

  solver.add("Finn is off on day 6", away(5, 5, 1));
  out << "\nFinn would like day 6 off. These cannot hold together:\n";
  for (const std::string& name : solver.solve().clash) out << "  " << name << '\n';
  out << fmt::format("\nThe solver would drop '{}', which came last.\n", solver.relax().dropped.at(0));

  solver.disable(cover_of(5, Fortnight::late));
  solver.add("one works late on day 6",
             [](Fortnight& f) { foothold::count(f, f.column(5), Fortnight::late, Gecode::IRT_GQ, 1); });
  out << fmt::format("The ward gives up '{}' instead, and makes do with one:\n", cover_of(5, Fortnight::late));
  solver.solve().solution->print(out, *repaired);

  out << "\nWhat fairness costs. The spread is the most shifts of any nurse, less the fewest:\n  spread  cost\n";
  Front front;
  for (const auto& plan : solver.pareto({cost, spread})) {
    front.points.push_back({plan->cost.val(), plan->spread.val()});
    out << fmt::format("  {:6}  {:4}\n", plan->spread.val(), plan->cost.val());
  }
  front.is_proved = !solver.stopped();
  if (!front.is_proved) out << "The search gave up, so there may be other plans, and cheaper ones.\n";
  return front;
}

/// A staircase: no plan lies below it. The cheapest point comes first.
inline std::string plot_front(const Front& front) {
  constexpr double left = 70;
  constexpr double top = 70;
  constexpr double width = 460;
  constexpr double height = 240;
  const TradeOff cheapest = front.points.front();
  const TradeOff fairest = front.points.back();
  const auto x_of = [&](TradeOff point) {
    return left + width * (point.spread - fairest.spread) / std::max(1, cheapest.spread - fairest.spread);
  };
  const auto y_of = [&](TradeOff point) {
    return top + height * (fairest.cost - point.cost) / std::max(1, fairest.cost - cheapest.cost);
  };
  std::string stairs = fmt::format("M{:.1f} {:.1f}", x_of(cheapest), y_of(cheapest));
  std::string points;
  for (const TradeOff point : front.points) {
    stairs += fmt::format("V{:.1f}H{:.1f}", y_of(point), x_of(point));
    points += fmt::format(
        "<circle cx='{0:.1f}' cy='{1:.1f}' r='5' fill='#1f78b4'/><text x='{0:.1f}' y='{1:.1f}' dx='18' "
        "dy='-9'>{2}</text>"
        "<text x='{0:.1f}' y='350'>{3}</text>\n",
        x_of(point), y_of(point), point.cost, point.spread);
  }
  return fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' width='600' height='390' viewBox='0 0 600 390' font-family='sans-serif' "
      "font-size='13' text-anchor='middle'>\n<rect width='100%' height='100%' fill='white'/>\n"
      "<text x='300' y='28' font-size='17'>What fairness costs</text>\n"
      "<path d='M40 50V330H570' fill='none' stroke='#555'/><path d='{}' fill='none' stroke='#a6cee3' "
      "stroke-width='2'/>\n"
      "{}<text x='300' y='376'>spread: the most shifts of any nurse, less the fewest</text>\n"
      "<text transform='translate(26 190) rotate(-90)'>least cost</text></svg>\n",
      stairs, points);
}

}  // namespace demos

#ifndef DEMO_WITHOUT_MAIN
int main(int argc, char** argv) {
  Gecode::Options options("What if");
  options.parse(argc, argv);
  foothold::Options search;
  search.seed = options.seed();
  std::cout << demos::plot_front(demos::tell_what_if(search, std::cerr));
}
#endif

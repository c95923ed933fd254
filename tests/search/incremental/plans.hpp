#pragma once
// Two plans in plain Gecode, and the questions that a planner might put to them.

#include <fmt/format.h>
#include <foothold/foothold.hpp>

#include <numeric>

#include "support/tiny_model.hpp"

namespace foothold::test::what_if {

/// x[job * machines + step] is the start of an operation.
class Shop final : public Gecode::IntMinimizeSpace {
 public:
  Shop(int jobs, int machines, std::uint32_t seed)
      : machines_(machines), x(*this, jobs * machines, 0, 100 * jobs * machines) {
    Dice dice(seed);
    Gecode::IntVarArgs ends;
    for (int i = 0; i < x.size(); ++i) {
      const int step = i % machines;
      lengths_.push_back(dice.between(1, 99));
      machine_of_.push_back(step);
      std::swap(machine_of_[i], machine_of_[i - dice.between(0, step)]);
      if (step + 1 < machines) Gecode::rel(*this, end(i) <= x[i + 1]);
      if (step + 1 == machines) ends << Gecode::expr(*this, end(i));
    }
    for (int machine = 0; machine < machines; ++machine) keep_apart(machine, {}, {});
    makespan_ = Gecode::expr(*this, Gecode::max(ends));
    Gecode::branch(*this, x, Gecode::INT_VAR_MIN_MIN(), Gecode::INT_VAL_MIN());
  }
  Shop(Shop& other)
      : IntMinimizeSpace(other), machines_(other.machines_), lengths_(other.lengths_), machine_of_(other.machine_of_) {
    x.update(*this, other.x);
    makespan_.update(*this, other.makespan_);
  }
  Space* copy() override { return new Shop(*this); }
  [[nodiscard]] Gecode::IntVar cost() const override { return makespan_; }

  /// A late start, a due date, an order of two jobs, or a machine that is serviced.
  [[nodiscard]] std::function<void(Shop&)> draw_wish(Dice& dice) const {
    const int jobs = x.size() / machines_;
    const int first = machines_ * dice.between(0, jobs - 1);
    const int last = first + machines_ - 1;
    const int other = (last + machines_ * dice.between(1, jobs - 1)) % x.size();
    const int work = std::accumulate(&lengths_[first], &lengths_[last] + 1, 0);
    const int time = dice.between(20, 200);
    const int machine = dice.between(0, machines_ - 1);
    switch (dice.between(0, 3)) {
      case 0:
        return [=](Shop& s) { Gecode::rel(s, s.x[first] >= time); };
      case 1:
        return [=](Shop& s) { Gecode::rel(s, s.end(last) <= work + 200 + time); };
      case 2:
        return [=](Shop& s) { Gecode::rel(s, s.end(last) <= s.end(other)); };
      default:
        return [=](Shop& s) { s.keep_apart(machine, {Gecode::IntVar(s, 3 * time, 3 * time + 50)}, {30}); };
    }
  }

 private:
  [[nodiscard]] Gecode::LinIntExpr end(int i) const { return x[i] + lengths_[i]; }
  void keep_apart(int machine, Gecode::IntVarArgs starts, Gecode::IntArgs lengths) {
    for (int i = 0; i < x.size(); ++i) {
      if (machine_of_[i] != machine) continue;
      starts << x[i];
      lengths << lengths_[i];
    }
    Gecode::unary(*this, starts, lengths);
  }

  int machines_;
  Tuple lengths_;
  Tuple machine_of_;
  Gecode::IntVar makespan_;

 public:
  Gecode::IntVarArray x;
};

/// x[nurse * days + day] is a shift. The rules are posted one by one, so that they can have names.
class Ward final : public Gecode::IntMinimizeSpace {
 public:
  enum Shift { off, early, late, night };
  using Cover = std::array<int, 3>;

  Ward(int nurses, int days)
      : nurses(nurses), days(days), x(*this, nurses * days, off, night), refused_(*this, 0, x.size()) {
    Gecode::branch(*this, x, Gecode::INT_VAR_AFC_SIZE_MAX(), Gecode::INT_VAL_MAX());
  }
  Ward(Ward& other) : IntMinimizeSpace(other), nurses(other.nurses), days(other.days) {
    x.update(*this, other.x);
    refused_.update(*this, other.refused_);
  }
  Space* copy() override { return new Ward(*this); }
  [[nodiscard]] Gecode::IntVar cost() const override { return refused_; }

  [[nodiscard]] Gecode::IntVarArgs row(int nurse) { return x.slice(nurse * days, 1, days); }
  [[nodiscard]] Gecode::IntVarArgs column(int day) { return x.slice(day, days); }

  void limit_work(int nurse, int shifts) { Gecode::count(*this, row(nurse), off, Gecode::IRT_GQ, days - shifts); }
  void staff(int day, int shift, int least) { Gecode::count(*this, column(day), shift, Gecode::IRT_GQ, least); }
  void give_leave(int nurse, int first, int length) {
    Gecode::rel(*this, row(nurse).slice(first, 1, length), Gecode::IRT_EQ, off);
  }
  /// No shift starts earlier than that of the day before, and a stretch of work has five days at most.
  void give_rest(int nurse) {
    const Gecode::IntVarArgs shifts = row(nurse);
    for (int day = 0; day + 1 < days; ++day)
      Gecode::rel(*this, shifts[day + 1] == off || shifts[day + 1] >= shifts[day]);
    for (int day = 0; day + 6 <= days; ++day) Gecode::count(*this, row(nurse).slice(day, 1, 6), off, Gecode::IRT_GQ, 1);
  }
  void post_all(int shifts, Cover cover) {
    for (int nurse = 0; nurse < nurses; ++nurse) {
      limit_work(nurse, shifts);
      give_rest(nurse);
    }
    for (int day = 0; day < days; ++day) {
      for (const int shift : {early, late, night}) staff(day, shift, cover.at(shift - early));
    }
  }
  /// The cost is the number of them that are refused.
  void draw_preferences(std::uint32_t seed, int per_cent) {
    Dice dice(seed);
    Gecode::BoolVarArgs refused;
    for (const Gecode::IntVar& cell : x) {
      if (dice.between(1, 100) <= per_cent)
        refused << Gecode::expr(*this, cell != std::max(0, dice.between(-2, night)));
    }
    Gecode::linear(*this, refused, Gecode::IRT_EQ, refused_);
  }

  /// Some days off, a shift, few nights, or two nurses who do not share a night.
  [[nodiscard]] std::function<void(Ward&)> draw_wish(Dice& dice) const {
    const int nurse = dice.between(0, nurses - 2);
    const int day = dice.between(0, days - 3);
    const int shift = dice.between(early, night);
    switch (dice.between(0, 3)) {
      case 0:
        return [=](Ward& w) { w.give_leave(nurse, day, 3); };
      case 1:
        return [=](Ward& w) { Gecode::rel(w, w.row(nurse)[day] == shift); };
      case 2:
        return [=](Ward& w) { Gecode::count(w, w.row(nurse), night, Gecode::IRT_LQ, shift); };
      default:
        return [=](Ward& w) {
          for (int d = 0; d < w.days; ++d) Gecode::rel(w, w.row(nurse)[d] != night || w.row(nurse + 1)[d] != night);
        };
    }
  }

  [[nodiscard]] int changes_from(const Ward& other) const {
    int changes = 0;
    for (int i = 0; i < x.size(); ++i) changes += x[i].val() != other.x[i].val() ? 1 : 0;
    return changes;
  }

  int nurses;
  int days;
  Gecode::IntVarArray x;

 private:
  Gecode::IntVar refused_;
};

/// A name for each nurse's limit, and for each shift's cover.
inline std::vector<NamedConstraint<Ward>> named_rules(const Ward& ward, int shifts, Ward::Cover cover) {
  std::vector<NamedConstraint<Ward>> rules;
  rules.reserve(ward.nurses + cover.size() * ward.days);
  for (int nurse = 0; nurse < ward.nurses; ++nurse)
    rules.push_back({fmt::format("limit {}", nurse), [=](Ward& w) { w.limit_work(nurse, shifts); }});
  for (int day = 0; day < ward.days; ++day) {
    for (const int shift : {Ward::early, Ward::late, Ward::night}) {
      rules.push_back({fmt::format("cover {} {}", day, shift),
                       [=](Ward& w) { w.staff(day, shift, cover.at(shift - Ward::early)); }});
    }
  }
  return rules;
}

}  // namespace foothold::test::what_if

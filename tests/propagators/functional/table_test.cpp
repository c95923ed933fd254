#include <foothold/table.hpp>

#include <numeric>
#include <set>

#include "constraints/extensional/table.hpp"
#include "fixture.hpp"

namespace foothold::test {
namespace {

Gecode::TupleSet tuple_set_of(int arity, const std::set<Tuple>& rows) {
  Gecode::TupleSet tuples(arity);
  for (const Tuple& row : rows) tuples.add(Gecode::IntArgs(row));
  tuples.finalize();
  return tuples;
}

/// Dense or sparse, with rows outside the domains, and sometimes with values that lie far apart.
TinyModel table_model(Dice& dice, Gecode::IntPropLevel ipl) {
  constexpr std::array most_values{90, 70, 12, 6, 5, 6};
  const int arity = dice.between(1, 6);
  TinyModel model{
      random_domains(dice, arity, -4, arity == 2 && dice.one_in(20) ? 300 : most_values[arity - 1]), {}, {}};
  const int scale = dice.one_in(4) ? 1'000'003 : 1;
  for (std::vector<int>& domain : model.domains) {
    for (int& value : domain) value *= scale;
  }
  std::vector<int> scope(arity);
  std::iota(scope.begin(), scope.end(), 0);
  if (dice.one_in(6)) scope[0] = arity - 1;
  const bool allowed = !dice.one_in(3);
  std::set<Tuple> rows;
  for (int count = dice.between(0, allowed ? 60 : 600); count > 0; --count) {
    Tuple row;
    for (const int i : scope) {
      const std::vector<int>& domain = model.domains[i];
      row.push_back(domain[dice.between(0, static_cast<int>(domain.size()) - 1)] + (dice.one_in(30) ? 1 : 0));
    }
    rows.insert(row);
  }
  model.constraints.push_back(
      {allowed ? "allowed rows" : "forbidden rows", scope,
       [rows, allowed](std::span<const int> x) { return rows.contains(Tuple(x.begin(), x.end())) == allowed; },
       [tuples = tuple_set_of(arity, rows), allowed, ipl](Gecode::Home home, const Gecode::IntVarArgs& x) {
         table(home, x, tuples, allowed, ipl);
       }});
  return model;
}

TEST(Table, ReachesTheDefinedFixpointAtEachLevel) {
  for (unsigned seed = 0; seed < models_to_try(1800); ++seed) {
    Dice dice(seed);
    ASSERT_TRUE(meets_definition(table_model(dice, levels[seed % 3]), levels[seed % 3], dice)) << "seed " << seed;
  }
}

TEST(Table, IsDomainConsistentOnThreeVariablesByBitPlanesAndWithout) {
  for (unsigned seed = 0; seed < models_to_try(300); ++seed) {
    Dice dice(seed);
    const PostingParameters while_posting({{"function.cube_side", seed % 4 == 0 ? 0 : 16}});
    TinyModel model{random_domains(dice, 3, -4, 17), {}, {}};
    std::set<Tuple> rows;
    for (int count = 1 << dice.between(2, 11); count > 0; --count)
      rows.insert({dice.between(-4, 14), dice.between(-4, 14), dice.between(-4, 14)});
    model.constraints.push_back({"rows",
                                 {0, 1, 2},
                                 [rows](std::span<const int> x) { return rows.contains(Tuple(x.begin(), x.end())); },
                                 [tuples = tuple_set_of(3, rows)](Gecode::Home home, const Gecode::IntVarArgs& x) {
                                   table(home, x, tuples, true, Gecode::IPL_DOM);
                                 }});
    ASSERT_TRUE(meets_definition(model, Gecode::IPL_DOM, dice)) << "seed " << seed;
  }
}

TEST(Table, KeepsExactlyTheOraclesSolutionsThroughASearch) {
  for (unsigned seed = 0; seed < models_to_try(240); ++seed) {
    Dice dice(seed);
    ASSERT_TRUE(has_oracles_solutions(table_model(dice, levels[seed % 3]))) << "seed " << seed;
  }
}

TEST(Table, ServesDomainsOfAnyWidth) {
  constexpr int far = 1'000'000'000;
  const std::set<Tuple> rows{{-far, -far, -far}, {0, far, 1}, {far, 2, -3}};
  for (const Gecode::IntPropLevel level : levels) {
    const auto allowed = space_of(3, -far, far);
    table(*allowed, allowed->x, tuple_set_of(3, rows), true, level);
    EXPECT_EQ(split_all(*allowed), std::vector<Tuple>(rows.begin(), rows.end()));

    const auto forbidden = space_of(3, -far, far);
    table(*forbidden, forbidden->x, tuple_set_of(3, rows), false, level);
    for (Gecode::Propagators each(*forbidden, Gecode::PropagatorGroup::def); each(); ++each) {
      const Gecode::Propagator& propagator = each.propagator();
      ASSERT_FALSE(std::string_view(typeid(propagator).name()).starts_with("N6Gecode")) << "it would take gigabytes";
    }
    Gecode::rel(*forbidden, detail::part(forbidden->x, 0, 2), Gecode::IRT_EQ, -far);
    ASSERT_FALSE(detail::fails(*forbidden));
    EXPECT_EQ(bounds_of(*forbidden)[2], (Range{1 - far, far}));
  }
}

TEST(Table, TakesBooleans) {
  for (const Gecode::IntPropLevel level : levels) {
    Scratch space;
    const Gecode::BoolVarArgs b(space, 3, 0, 1);
    table(space, b, tuple_set_of(3, {{0, 1, 1}, {1, 1, 0}, {1, 2, 1}}), true, level);
    ASSERT_FALSE(detail::fails(space));
    EXPECT_TRUE(b[1].one());
    EXPECT_TRUE(b[0].none());
  }
}

TEST(Table, GivesTheEnginesItsTuples) {
  const auto space = space_of(3, 0, 1);
  const Gecode::TupleSet tuples = tuple_set_of(2, {{0, 1}});
  table(*space, {space->x[0], space->x[1]}, tuples, false);
  const auto* rule = dynamic_cast<const detail::TableRule*>(&last_rule(*space));
  ASSERT_NE(rule, nullptr);
  EXPECT_GT(rule->violation(Tuple{0, 1}), 0);
  EXPECT_EQ(rule->violation(Tuple{1, 0}), 0);
  table(*space, {space->x[1], space->x[2]}, tuples, false);
  EXPECT_EQ(&last_rule(*space), rule);
}

TEST(Table, RefusesAnUnfinishedOrMismatchedTupleSet) {
  const auto space = space_of(2, 0, 1);
  EXPECT_THROW(table(*space, space->x, Gecode::TupleSet()), std::invalid_argument);
  EXPECT_THROW(table(*space, space->x, Gecode::TupleSet(2)), std::invalid_argument);
  EXPECT_THROW(table(*space, space->x, tuple_set_of(1, {{0}})), std::invalid_argument);
}

}  // namespace
}  // namespace foothold::test

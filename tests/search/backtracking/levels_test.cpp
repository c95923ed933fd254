// A level that is given holds under the complete engines.
#include <foothold/foothold.hpp>

#include <fmt/format.h>

#include "native/propagators.hpp"
#include "support/complete_engines.hpp"

namespace foothold::test {
namespace {

const auto current_bounds = static_cast<Gecode::IntPropLevel>(Gecode::IPL_BND | Gecode::IPL_ADVANCED);

/// One of `predicate`, `formula` and `table`, on two or three variables. The first two may be reified.
TinyConstraint random_function(Dice& dice, const TinyModel& model, Gecode::IntPropLevel level) {
  const int variables = static_cast<int>(model.domains.size());
  std::vector<int> scope{dice.between(0, variables - 1)};
  for (int more = dice.between(1, 2); more > 0; --more)
    scope.push_back((scope.back() + dice.between(1, 2)) % variables);
  const auto test = [modulus = dice.between(5, 13), most = dice.between(1, 5)]<class T>(std::span<const T> x) {
    return (x.front() * x[1] + 3 * x.back() + x[1] + 10'000) % modulus <= most;
  };
  const auto holds = [test](std::span<const int> x) { return test(x); };
  const int form = dice.between(0, 5);
  Gecode::TupleSet tuples(static_cast<int>(scope.size()));
  if (form == 0) {
    TinyModel alone{{}, {{"", {0, 1, static_cast<int>(scope.size()) - 1}, holds, nullptr}}, {}};
    for (const int variable : scope) alone.domains.push_back(model.domains[variable]);
    for (const Tuple& tuple : oracle::solutions(alone)) tuples.add(Gecode::IntArgs(tuple));
  }
  tuples.finalize();
  const auto post = [=](Gecode::Home home, const Gecode::IntVarArgs& x) {
    if (form == 0) return table(home, x, tuples, true, level);
    if (form == 1) return formula(home, x, test, level);
    if (form > 2) return predicate(home, x, holds, level);
    const Gecode::BoolVar truth(home, 0, 1);
    predicate(home, x, holds, truth, level);
    Gecode::rel(home, truth, Gecode::IRT_EQ, 1);
  };
  return {fmt::format("form {}", form), scope, holds, post};
}

TinyModel functions_at(Gecode::IntPropLevel level, Dice& dice, int variables, int most_values) {
  TinyModel model{std::vector<std::vector<int>>(variables), {}, dice.tuple(variables, -3, 3)};
  for (std::vector<int>& domain : model.domains) {
    for (int left = dice.between(3, most_values), value = dice.between(-8, 0); left > 0; --left)
      domain.push_back(value += dice.one_in(4) ? 2 : 1);
  }
  for (int left = dice.between(2 * variables, 3 * variables); left > 0; --left)
    model.constraints.push_back(random_function(dice, model, level));
  return model;
}

Parameters some_switches(Dice& dice) {
  return {{"function.tables", dice.one_in(3) ? 0 : 1}, {"function.cached_supports", dice.one_in(4) ? 0 : 1}};
}

class Branched : public Gecode::Space {
 public:
  Branched(const TinyModel& model, Dice& dice) {
    Gecode::IntVarArgs all;
    for (const std::vector<int>& domain : model.domains)
      all << Gecode::IntVar(*this, Gecode::IntSet(Gecode::IntArgs(domain)));
    for (const TinyConstraint& constraint : model.constraints) {
      Gecode::IntVarArgs scope;
      for (const int variable : constraint.scope) scope << all[variable];
      constraint.post(*this, scope);
    }
    const std::array values{Gecode::INT_VAL_MIN(), Gecode::INT_VAL_MAX(), Gecode::INT_VAL_MED(),
                            Gecode::INT_VAL_SPLIT_MIN()};
    const Gecode::IntVarBranch variables = dice.one_in(2) ? Gecode::INT_VAR_NONE() : Gecode::INT_VAR_SIZE_MIN();
    foothold::branch(*this, all, variables, values.at(dice.between(0, 3)));
  }
  Branched(Branched& other) = default;
  Space* copy() override { return new Branched(*this); }
};

template <template <class> class Engine>
unsigned long failures_of(Branched& model) {
  Engine<Branched> engine(&model);
  for (int solutions = 0; solutions < 100 && std::unique_ptr<Branched>(engine.next());) ++solutions;
  return engine.statistics().fail;
}

TEST(Levels, MakeChronologicalBacktrackingFailAsOftenAsDfs) {
  std::map<Gecode::IntPropLevel, unsigned long> failures;
  for (unsigned seed = 0; seed < models_to_try(150); ++seed) {
    for (const Gecode::IntPropLevel level : {Gecode::IPL_BND, current_bounds, Gecode::IPL_DOM}) {
      Dice dice(seed);
      const PostingParameters while_posting(some_switches(dice));
      // The last are too wide to be made tables, or to have a literal for each value unless the level asks for it.
      const bool is_wide = seed % 30 == 29;
      TinyModel tiny = functions_at(level, dice, is_wide ? 3 : 8, is_wide ? 150 : seed % 3 == 0 ? 22 : 9);
      Branched model(tiny, dice);
      const unsigned long wanted = failures_of<Gecode::DFS>(model);
      ASSERT_EQ(failures_of<ChronologicalBacktracking>(model), wanted) << "seed " << seed << ", level " << level;
      failures[level] += wanted;
    }
  }
  EXPECT_GT(failures[Gecode::IPL_BND], failures[Gecode::IPL_DOM]);
}

template <class Engines>
class GivenLevel : public testing::Test {};
TYPED_TEST_SUITE(GivenLevel, CompleteEngines);

TYPED_TEST(GivenLevel, KeepsTheOraclesSolutionsWithSoundReasons) {
  for (unsigned seed = 0; seed < models_to_try(90); ++seed) {
    Dice dice(seed);
    const PostingParameters while_posting(some_switches(dice));
    const Gecode::IntPropLevel level =
        std::array{Gecode::IPL_BND, Gecode::IPL_BND, current_bounds, Gecode::IPL_DOM}.at(seed % 4);
    ASSERT_TRUE(agrees_with_oracle<TypeParam>(functions_at(level, dice, 5, 8), checked(seed))) << "seed " << seed;
  }
}

/// Four variables of three values must differ. Each constraint also has an earlier variable, which no reason needs.
TEST(Levels, GiveReasonsThatLetLearningSkipWhatIsNotToBlame) {
  if (detail::native::reader_table().empty()) GTEST_SKIP() << "built without readers";
  TinyModel model{std::vector<std::vector<int>>(14, {0, 1, 2}), {}, {}};
  const auto differs = [](std::span<const int> x) { return x[0] != x[1] || x[2] < 0; };
  const auto post = [differs](Gecode::Home home, const Gecode::IntVarArgs& x) {
    predicate(home, x, differs, Gecode::IPL_BND);
  };
  int bystander = 0;
  for (int i = 10; i < 14; ++i) {
    for (int j = 10; j < i; ++j) model.constraints.push_back({"differ", {i, j, bystander++}, differs, post});
  }
  model.weights.assign(14, 0);
  TinySpace space(model, 0);
  Learning<TinySpace> engine(&space);
  EXPECT_TRUE(drain(engine).empty());
  EXPECT_LT(engine.statistics().fail, 30U);
}

}  // namespace
}  // namespace foothold::test

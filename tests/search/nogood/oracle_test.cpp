#include <foothold/foothold.hpp>

#include <gtest/gtest.h>

#include "support/engines.hpp"

namespace foothold::test {
namespace {

template <class Engines>
class CompleteEngine : public testing::Test {};
using CompleteEngines =
    testing::Types<Twins<Gecode::DFS, Gecode::BAB>, Twins<Auto, AutoBAB>, Twins<Learning, LearningBAB>,
                   Twins<DynamicBacktracking, DynamicBAB>, Twins<PartialOrderBacktracking, PartialOrderBAB>,
                   Twins<ChronologicalBacktracking, ChronologicalBAB>, Twins<GenerateAndTest, GenerateAndTestBAB>>;
TYPED_TEST_SUITE(CompleteEngine, CompleteEngines);

TYPED_TEST(CompleteEngine, AgreesWithBruteForce) {
  for (std::uint32_t seed = 0; seed < models_to_try(2000); ++seed) {
    Options options = checked(seed);
    options.free_search = seed % 2 == 0;
    const int declared = seed % 5 == 0 ? static_cast<int>(seed % 4) : Gecode::Int::Limits::max;
    ASSERT_TRUE(agrees_with_oracle<TypeParam>(random_model(seed), options, declared)) << "seed " << seed;
  }
}

}  // namespace
}  // namespace foothold::test

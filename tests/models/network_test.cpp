#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>
#include <sstream>

#include "fixtures.hpp"
#include "formats/encode.hpp"
#include "generators/random_csp.hpp"
#include "network/instance_problem.hpp"
#include "run/run.hpp"

namespace foothold::test {
namespace {

using models::Format;
using models::Propagator;

/// Small enough for the oracle, with repeated variables where the format allows them.
models::CspInstance random_instance(Format format, std::uint32_t seed) {
  Dice dice(seed);
  const int constraints = dice.between(1, 9);
  std::string lines;
  if (format == Format::csp) return models::generate({4, dice.between(1, 5), 0.8, 0.45, false, seed});
  if (format == Format::coloring) {
    for (int i = 0; i < constraints; ++i) lines += fmt::format("e {} {}\n", dice.between(1, 5), dice.between(1, 5));
    models::CspInstance graph = models::read_coloring({"g", fmt::format("p edge 5 {}\n{}", constraints, lines)});
    models::set_colors(graph, 2 + seed % 2);
    return graph;
  }
  if (format == Format::cnf) {
    for (int i = 0; i < constraints; ++i) {
      for (const int variable : dice.tuple(dice.between(1, 3), 1, 4))
        lines += fmt::format("{} ", dice.one_in(2) ? variable : -variable);
      lines += "0\n";
    }
    return models::read_cnf({"f", fmt::format("p cnf 4 {}\n{}", constraints, lines)});
  }
  for (int i = 0; i < constraints / 2 + 1; ++i)
    lines += fmt::format("{} C {} {} {}\n", fmt::join(dice.tuple(2, 1, 4), " "), dice.one_in(4) ? '=' : '>',
                         dice.between(0, 4), dice.between(0, 2));
  return models::read_frequency(
      {{"v", fmt::format("1 0\n2 1\n3 0\n4 1 {} {}\n", dice.between(1, 3), dice.between(0, 1))},
       {"d", "0 5 -1 0 2 5 6\n1 3 2 3 7\n"},
       {"c", lines},
       models::Text{"p", "a1 = 10\na2 = 3\nb1 = 4\n"}});
}

struct Collector final : models::Reporter {
  void solution(const models::Outcome& outcome) override {
    found.emplace_back();
    for (const auto& value : outcome.problem->values(*outcome.last)) found.back().push_back(std::stoi(value.json));
  }
  int finish(const models::Outcome& outcome) override {
    exhausted = outcome.exhausted;
    objective = outcome.objective();
    return 0;
  }

  std::vector<Tuple> found;
  bool exhausted = false;
  std::optional<double> objective;
};

Collector search_all(const models::CspInstance& instance, models::ModelSettings model, std::string_view engine) {
  models::RunSettings settings;
  settings.engine = &engine_named(engine);
  settings.options.checked = true;
  settings.max_solutions = 0;
  model.engine = settings.engine->kind;
  Collector collector;
  models::run([&] { return models::problem_of(instance, model); }, settings, collector);
  EXPECT_TRUE(collector.exhausted);
  return collector;
}

models::ModelSettings settings_for(const models::CspInstance& instance) {
  models::ModelSettings settings;
  if (instance.format == Format::coloring) settings.colors = instance.variables.front().domain.max();
  return settings;
}

std::optional<double> lowest_price(const models::CspInstance& instance) {
  TinyModel unconstrained = tiny_model_of(instance);
  unconstrained.constraints.clear();
  std::optional<double> lowest;
  for (const Tuple& values : oracle::solutions(unconstrained)) {
    double price = 0;
    for (const models::Constraint& constraint : instance.constraints)
      price += constraint.holds_under(values) ? 0 : constraint.price;
    if (price < 1e9 && (!lowest || price < lowest)) lowest = price;
  }
  return lowest;
}

constexpr std::array hard_formats{Format::frequency, Format::coloring, Format::csp, Format::cnf};

/// Goes round the engines that can finish a proof.
std::string_view complete_engine(std::uint32_t seed) {
  std::vector<std::string_view> names{"fill"};
  for (const EngineInfo& row : engine_table())
    if (row.kind != EngineKind::local) names.push_back(row.name);
  return names[seed % names.size()];
}

TEST(Instances, HaveTheOraclesSolutionsUnderEveryPropagator) {
  for (const Format format : hard_formats) {
    for (std::uint32_t seed = 0; seed < 60; ++seed) {
      const models::CspInstance instance = random_instance(format, seed);
      const std::vector<Tuple> expected = oracle::solutions(tiny_model_of(instance));
      const std::string_view engine = complete_engine(seed);
      models::ModelSettings settings = settings_for(instance);
      EXPECT_EQ(search_all(instance, settings, engine).found.empty(), expected.empty()) << "seed " << seed;
      settings.every_solution = true;
      for (const Propagator propagator :
           {Propagator::automatic, Propagator::adaptive, Propagator::native, Propagator::table, Propagator::bc1999,
            Propagator::bc_afresh, Propagator::ac2001, Propagator::ac3}) {
        settings.propagator = propagator;
        ASSERT_EQ(sorted(search_all(instance, settings, engine).found), expected)
            << engine << ", propagator " << static_cast<int>(propagator) << '\n'
            << tiny_model_of(instance);
      }
    }
  }
}

TEST(Instances, CostTheOraclesLowestPriceWhenSoft) {
  for (const Format format : hard_formats) {
    for (std::uint32_t seed = 0; seed < 40; ++seed) {
      const models::CspInstance instance = random_instance(format, seed);
      models::ModelSettings settings = settings_for(instance);
      settings.soft = true;
      ASSERT_EQ(search_all(instance, settings, complete_engine(seed)).objective, lowest_price(instance))
          << "seed " << seed << '\n'
          << tiny_model_of(instance);
    }
  }
}

TEST(Instances, UseTheFewestColoursWhenGivenNoNumber) {
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    models::CspInstance graph = random_instance(Format::coloring, seed);
    const std::optional<double> found = search_all(graph, {}, complete_engine(seed)).objective;
    int fewest = 0;
    do models::set_colors(graph, ++fewest);
    while (oracle::solutions(tiny_model_of(graph)).empty());
    ASSERT_EQ(found, fewest) << "seed " << seed;
  }
}

TEST(Encodings, KeepTheNumberOfSolutionsAndAgreeWithCadical) {
  const bool has_cadical = is_installed("cadical");
  const Scratch folder;
  for (const Format format : {Format::frequency, Format::coloring, Format::csp}) {
    for (std::uint32_t seed = 0; seed < 20; ++seed) {
      const models::CspInstance instance = random_instance(format, seed);
      const std::size_t expected = oracle::solutions(tiny_model_of(instance)).size();
      for (const models::Encoding encoding : {models::Encoding::direct, models::Encoding::log}) {
        std::ostringstream cnf;
        models::write_cnf(instance, encoding, cnf);
        ASSERT_EQ(search_all(models::read_cnf({"cnf", cnf.str()}), {}, "dfs").found.size(), expected) << cnf.str();
        if (!has_cadical) continue;
        ASSERT_EQ(shell("cadical -q " + folder.write("a.cnf", cnf.str())).status, expected > 0 ? 10 : 20) << cnf.str();
      }
    }
  }
}

TEST(ValuedProblems, HaveTheOptimumThatToulbar2Finds) {
  EXPECT_EQ(search_all(read_path(sample("costs.wcsp")), {}, "dfs").objective, 3);
  if (!is_installed("toulbar2")) GTEST_SKIP() << "toulbar2 is not installed";
  const Scratch folder;
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    std::ostringstream text;
    models::write_wcsp({6, 3, 0.8, 0.8, false, seed}, {static_cast<models::Distribution>(seed % 4), 20}, text);
    const std::string answer = shell("toulbar2 " + folder.write("a.wcsp", text.str())).text;
    const std::size_t optimum = answer.find("Optimum: ");
    ASSERT_NE(optimum, std::string::npos) << answer;
    EXPECT_EQ(search_all(models::read_wcsp({"a", text.str()}), {}, complete_engine(seed)).objective,
              std::stoi(answer.substr(optimum + 9)));
  }
}

/// A problem whose costs are small, near the limit on a total, far past it, or forbidden.
std::string wcsp_with_large_costs(std::uint32_t seed) {
  constexpr std::array<long long, 8> costs{0,        1, 7, 900'000'000, 2'147'483'646, 2'147'483'647, 5'000'000'000,
                                           1LL << 50};
  Dice dice(seed);
  const auto cost = [&] { return costs.at(dice.between(0, costs.size() - 1)); };
  std::string text = fmt::format("w 3 2 3 {}\n2 2 2\n", 1LL << 50);
  for (int x = 0; x < 3; ++x) {
    text += fmt::format("2 {} {} {} 3\n", x, (x + 1) % 3, cost());
    for (const char* tuple : {"0 0", "0 1", "1 1"}) text += fmt::format("{} {}\n", tuple, cost());
  }
  return text;
}

std::optional<models::Price> lowest_cost(const models::CspInstance& problem) {
  std::optional<models::Price> lowest;
  for (const Tuple& values : solutions_of(problem)) {
    models::Price total = 0;
    for (const models::Constraint& function : problem.constraints)
      total += std::get<models::Costs>(function.relation)
                   .of(std::array{values[function.scope[0]], values[function.scope[1]]});
    lowest = std::min(total, lowest.value_or(total));
  }
  return lowest;
}

TEST(ValuedProblems, HaveTheirOptimumIfItFitsAndAreRefusedIfNot) {
  int refused = 0;
  constexpr int problems = 200;
  for (std::uint32_t seed = 0; seed < problems; ++seed) {
    const std::string text = wcsp_with_large_costs(seed);
    const models::CspInstance problem = models::read_wcsp({"a", text});
    const auto optimum = [&] { return search_all(problem, {}, complete_engine(seed)).objective; };
    const std::optional<models::Price> expected = lowest_cost(problem);
    if (expected > Gecode::Int::Limits::max) {
      ASSERT_TRUE(error_of(optimum).starts_with("a: no solution costs 2147483646 or less")) << text;
      ++refused;
    } else {
      ASSERT_EQ(optimum(), expected) << complete_engine(seed) << '\n' << text;
    }
  }
  EXPECT_GT(refused, 0);
  EXPECT_LT(refused, problems);
}

TEST(ValuedProblems, AreUnsatisfiableWhateverTheirOtherCosts) {
  const std::string text = "w 1 2 2 9000000000\n2\n1 0 5000000000 0\n1 0 9000000000 0\n";
  EXPECT_TRUE(search_all(models::read_wcsp({"a", text}), {}, "auto").found.empty());
}

TEST(Instances, MayHavePricesThatAddUpPastTheLimit) {
  models::ModelSettings settings;
  settings.soft = true;
  const models::CspInstance problem = models::read_frequency({{"v", "1 0\n2 0\n"},
                                                              {"d", "0 2 1 5\n"},
                                                              {"c", "1 2 > 1 1\n1 2 > 2 1\n1 2 > 3 1\n1 2 = 0 1\n"},
                                                              models::Text{"p", "a1 = 1000000000\n"}});
  EXPECT_EQ(search_all(problem, settings, "auto").objective, 1e9);
}

}  // namespace
}  // namespace foothold::test

#include "catalogue/catalogue.hpp"

#include <array>
#include <cmath>
#include <concepts>
#include <functional>

#include "formats/text.hpp"
#include "network/algorithms.hpp"
#include "network/tabulate.hpp"

#define DEMO_WITHOUT_MAIN
#include "demos/coloring.cpp"
#include "demos/dominoes.cpp"
#include "demos/exams.cpp"
#include "demos/frequency.cpp"
#include "demos/golomb.cpp"
#include "demos/queens.cpp"
#include "demos/roster.cpp"
#include "demos/routes.cpp"
#include "demos/shop.cpp"
#include "demos/triples.cpp"

namespace foothold::models {
namespace {

/// Adapts a demo to Problem. `Model` is a Gecode space with an array `x` of its variables and a `print(std::ostream&)`.
/// If it has a `std::string svg() const` too, that draws a solution.
template <class Model>
class DemoProblem final : public Problem {
 public:
  static constexpr bool minimizes = std::derived_from<Model, Gecode::IntMinimizeSpace>;

  template <class... Arguments>
  explicit DemoProblem(const ModelSettings& settings, Arguments... arguments)
      : propagator_(settings.propagator),
        start_(settings.start),
        warn_(settings.warn),
        make_([=] { return std::make_unique<Model>(arguments...); }) {}

  [[nodiscard]] std::unique_ptr<Gecode::Space> build() const override {
    const PostingParameters while_posting(posting_parameters(propagator_));
    std::unique_ptr<Model> model = make_();
    if (start_.empty() || model->failed()) return model;
    typename Gecode::ArrayTraits<decltype(Model::x)>::ArgsType x;
    Gecode::IntArgs values;
    StartMatcher matcher(start_);
    for (int i = 0; i < model->x.size(); ++i) {
      const std::optional<int> value = matcher.take(std::to_string(i + 1), model->x[i]);
      if (!value) continue;
      x << model->x[i];
      values << *value;
    }
    matcher.report(warn_);
    foothold::start_from(*model, x, values);
    return model;
  }

  [[nodiscard]] Goal goal() const override { return minimizes ? Goal::minimize : Goal::satisfy; }

  [[nodiscard]] std::optional<double> objective([[maybe_unused]] const Gecode::Space& solution) const override {
    if constexpr (minimizes) return static_cast<const Model&>(solution).cost().val();
    return std::nullopt;
  }

  [[nodiscard]] std::optional<double> bound([[maybe_unused]] const Gecode::Space& space) const override {
    if constexpr (minimizes) return static_cast<const Model&>(space).cost().min();
    return std::nullopt;
  }

  [[nodiscard]] Assignment values(const Gecode::Space& solution) const override {
    std::vector<int> all;
    for (const auto& variable : static_cast<const Model&>(solution).x) all.push_back(variable.val());
    return numbered(all);
  }

  void print(const Gecode::Space& solution, std::ostream& out) const override {
    static_cast<const Model&>(solution).print(out);
  }

  [[nodiscard]] Painter painter() const override {
    if constexpr (requires { &Model::svg; })
      return [](const Gecode::Space& solution) { return static_cast<const Model&>(solution).svg(); };
    return nullptr;
  }

 private:
  Propagator propagator_;
  StartValues start_;
  Warn warn_;
  std::function<std::unique_ptr<Model>()> make_;
};

/// `candidates` is the number of tuples that its largest table is drawn from.
template <class Model, class... More>
std::unique_ptr<Problem> make_posted(int size, const ModelSettings& settings, double candidates, More... more) {
  using Posting = typename Model::Posting;
  if (settings.propagator == Propagator::table) check_table_size(candidates);
  const Posting posting = settings.propagator == Propagator::native  ? Posting::native
                          : settings.propagator == Propagator::table ? Posting::table
                                                                     : Posting::predicate;
  if constexpr (std::is_constructible_v<Model, int, Posting, More..., Gecode::IntPropLevel>) {
    return std::make_unique<DemoProblem<Model>>(settings, size, posting, more..., level_of(settings.propagator));
  } else {
    return std::make_unique<DemoProblem<Model>>(settings, size, posting, more...);
  }
}

template <class Model>
std::unique_ptr<Problem> make_small_tables(int size, const ModelSettings& settings) {
  return make_posted<Model>(size, settings, 0);
}

template <class Model>
std::unique_ptr<Problem> make_plain(int size, const ModelSettings& settings) {
  return std::make_unique<DemoProblem<Model>>(settings, size);
}

std::unique_ptr<Problem> make_queens(int size, const ModelSettings& given) {
  // The other propagators post one constraint for each pair of queens.
  constexpr int largest_by_pairs = 1000;
  constexpr int largest_by_pairs_unasked = 12;
  ModelSettings settings = given;
  if (settings.propagator == Propagator::automatic && size > largest_by_pairs_unasked)
    settings.propagator = Propagator::native;
  if (size > largest_by_pairs && settings.propagator != Propagator::native)
    throw InputError(fmt::format("more than {} queens need --propagator native", largest_by_pairs));
  return make_small_tables<demos::Queens>(size, settings);
}

std::unique_ptr<Problem> make_triples(int size, const ModelSettings& settings) {
  return make_posted<demos::Triples>(size, settings, std::pow(size, 3));
}

std::unique_ptr<Problem> make_golomb(int size, const ModelSettings& settings) {
  return make_posted<demos::Golomb>(size, settings, std::pow(size * size + 1, 3));
}

std::unique_ptr<Problem> make_coloring(int size, const ModelSettings& settings) {
  const int colors = settings.colors.value_or(size);
  return make_posted<demos::Coloring>(size, settings, std::pow(colors, 2), colors);
}

constexpr std::array demo_rows{
    Demo{"queens", "SIZE queens, none of which attacks another", 8, 10'000'000, make_queens},
    Demo{"triples", "right-angled triangles with whole sides up to SIZE", 100, 32'000, make_triples},
    Demo{"golomb", "the shortest ruler with SIZE marks and no distance twice", 7, 100, make_golomb},
    Demo{"frequency", "channels for a grid of SIZE by SIZE masts", 5, 300, make_small_tables<demos::Frequency>},
    Demo{"coloring", "the queen graph of side SIZE, with SIZE colours or --colors", 7, 100, make_coloring},
    Demo{"roster", "24 nurses' shifts for SIZE days, under a rule on fatigue; see --svg", 28, 10'000,
         make_small_tables<demos::Roster>, true, 3},
    Demo{"dominoes", "a board of 6 by SIZE less two corners, in plain Gecode; try dfs and learning", 30, 10'000,
         make_plain<demos::Dominoes>, false},
    Demo{"exams", "a week of exams in SIZE subjects, in plain Gecode; try dfs and dynamic", 8, 10'000,
         make_plain<demos::Exams>, false},
    Demo{"routes", "vans with batteries for SIZE customers; see --svg", 150, 2000, make_plain<demos::Routes>, false, 3},
    Demo{"shop", "a schedule for SIZE jobs on 15 machines, in plain Gecode; see --svg", 20, 1000,
         make_plain<demos::Shop>, false, 3},
    Demo{"clash", "which 3 of a roster's 20 named rules cannot hold together", 20, 20, nullptr},
    Demo{"what-if", "an illness, a clash, and cost against fairness, on one solver; see --svg", 14, 14, nullptr},
    Demo{"paving", "boxes that cover a region of the plane, SIZE to a side; see --svg", 256, 4096, nullptr},
};

}  // namespace

int Demo::size(const ModelSettings& settings) const {
  if (settings.size > largest_size)
    throw InputError(fmt::format("--size: expected at most {} for {}, found {}", largest_size, name, *settings.size));
  return settings.size.value_or(usual_size);
}

void Demo::warn_if_ignored(Propagator propagator, const Warn& warn) const {
  if (name == "roster" && is_plain_scan(propagator))
    warn(fmt::format("--propagator: the rule of {} is a fold, which has no levels, so it runs as adaptive", name));
}

std::span<const Demo> demo_table() { return demo_rows; }

const Demo* demo_named(std::string_view name) {
  const std::string wanted = lower_case(name) == "colouring" ? "coloring" : lower_case(name);
  for (const Demo& demo : demo_rows)
    if (demo.name == wanted) return &demo;
  return nullptr;
}

}  // namespace foothold::models

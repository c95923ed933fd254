#include <foothold/detail/scan/tracing.hpp>

#include <fmt/format.h>

#include <stdexcept>

#include "functional/intervals/arithmetic.hpp"
#include "functional/intervals/hc4_revise.hpp"
#include "functional/intervals/integer_intervals.hpp"
#include "functional/intervals/linearity.hpp"
#include "functional/intervals/real_intervals.hpp"
#include "functional/kernels/point_run.hpp"
#include "functional/kernels/tape_kernel.hpp"
#include "functional/pool.hpp"
#include "functional/post.hpp"

namespace foothold::detail::scan {
namespace {

/// The cap on a violation, so that weighted sums of violations do not overflow.
constexpr Cost farthest = 1 << 30;

/// How far `a op b` is from being `wanted`, given that it is not.
template <class Number>
Cost distance(Op op, bool wanted, Number a, Number b) {
  const bool is_strict = op == (wanted ? Op::less : Op::at_most);
  const Number gap = std::min<Number>(a < b ? b - a : a - b, farthest);
  return std::max<Cost>(
      1, static_cast<Cost>(gap) + (is_strict || gap != static_cast<Number>(static_cast<Cost>(gap)) ? 1 : 0));
}

/// A formula on integer variables. It runs on intervals of `Arithmetic`, and on points of type `T`.
template <class Arithmetic, class T>
class FormulaRelation final : public Relation {
 public:
  FormulaRelation(std::shared_ptr<const ExpressionTape> tape, std::shared_ptr<const Kernel> kernel, Domains posted,
                  Level level)
      : Relation(std::move(kernel), std::move(posted), level, {.has_intervals = true}),
        tape_(std::move(tape)),
        linearity_(*tape_) {
    const Op root = tape_->nodes.back().op;
    const bool is_ordering = linearity_.is_plain_sum && (root == Op::less || root == Op::at_most);
    // With unit coefficients and no holes, a sum takes every value between its extremes.
    const bool is_gapless =
        linearity_.has_unit_coefficients && this->level() == Level::posted_bounds &&
        std::none_of(domains().begin(), domains().end(), [](const auto& d) { return d->has_holes(); });
    is_exact_ = {is_ordering || (is_gapless && root == Op::unequal), is_ordering || (is_gapless && root == Op::equal)};
  }

  Verdict narrow(Box box, bool wanted) const override { return Run(*tape_, ConstBox(box)).narrow(box, wanted); }
  [[nodiscard]] Verdict judge(ConstBox box, bool wanted) const override { return Run(*tape_, box).verdict(wanted); }
  [[nodiscard]] bool narrows_exactly(bool wanted) const override { return is_exact_[wanted ? 1 : 0]; }

  /// A comparison costs its distance from holding, a conjunction the sum of its parts, and a disjunction the least.
  [[nodiscard]] Cost violation(std::span<const int> values) const override {
    count_checks(1);
    if (kernel().is_vectorised() && kernel().holds(values)) return 0;
    const PointRun<T, 1> run(*tape_, values);
    SmallArray<std::array<Cost, 2>, 48> costs(tape_->size());  // of making each node false, and true
    for (int i = arity(); i < tape_->size(); ++i) {
      const Node& node = tape_->nodes[i];
      if (node.is_comparison()) {
        const Cost change = cost_of_change(run, i);
        costs[i] = run[i].integers[0] != 0 ? std::array{change, Cost{0}} : std::array{Cost{0}, change};
      } else if (node.op == Op::opposite) {
        costs[i] = {costs[node.a][1], costs[node.a][0]};
      } else if (node.is_truth()) {
        const int needs_both = node.op == Op::both ? 1 : 0;
        costs[i][needs_both] = std::min(farthest, costs[node.a][needs_both] + costs[node.b][needs_both]);
        costs[i][1 - needs_both] = std::min(costs[node.a][1 - needs_both], costs[node.b][1 - needs_both]);
      }
    }
    return costs[tape_->size() - 1][1];
  }

  [[nodiscard]] bool defines(int position) const override {
    return tape_->nodes.back().op == Op::equal && linearity_.slopes[position] != 0;
  }

  [[nodiscard]] std::optional<int> compute(int position, std::span<const int> values) const override {
    SmallArray<int> tuple(values);
    tuple[position] = posted(position).hull().min;
    const PointRun<T, 1> run(*tape_, tuple);
    const Node& root = tape_->nodes.back();
    if ((run[root.a].undefined | run[root.b].undefined) != 0) return std::nullopt;
    const T excess = run[root.a].integers[0] - run[root.b].integers[0];
    const T slope = linearity_.slopes[position];
    const T value = tuple[position] - excess / slope;
    if (excess % slope != 0 || value < Gecode::Int::Limits::min || value > Gecode::Int::Limits::max)
      return std::nullopt;
    return static_cast<int>(value);
  }

  /// On few variables or few tuples, scans and tables prune far more than the arithmetic does, and reasons are short.
  bool teach_as(Store& store, std::span<const Var> scope, std::optional<Gecode::ReifyMode> mode) const override {
    constexpr int most_scanned_variables = 4;
    constexpr double small_table = 1 << 13;
    return level_asked() == Level::adaptive && arity() > most_scanned_variables && volume() > small_table &&
           teach_arithmetic(store, *tape_, scope, mode);
  }

 private:
  using Run = Hc4Revise<Arithmetic>;

  [[nodiscard]] Cost cost_of_change(const PointRun<T, 1>& run, int comparison) const {
    const Node& node = tape_->nodes[comparison];
    const auto& a = run[node.a];
    const auto& b = run[node.b];
    const bool wanted = run[comparison].integers[0] == 0;
    if ((a.undefined | b.undefined) != 0) return 1;
    return tape_->nodes[node.a].is_real ? distance(node.op, wanted, a.reals[0], b.reals[0])
                                        : distance(node.op, wanted, a.integers[0], b.integers[0]);
  }

  std::shared_ptr<const ExpressionTape> tape_;
  Linearity linearity_;
  std::array<bool, 2> is_exact_{};
};

/// The narrowest lanes that hold every integer of the formula on these domains, with room for the inverse operations.
int bits_needed(const ExpressionTape& tape, const Domains& domains) {
  SmallArray<Range> box(domains.size());
  for (std::size_t i = 0; i < box.size(); ++i) box[i] = domains[i]->hull();
  const Hc4Revise<RealIntervals> run(tape, ConstBox(box));
  double largest = 0;
  for (int i = 0; i < tape.size(); ++i) {
    if (!tape.nodes[i].is_real) largest = std::max(largest, run[i].magnitude());
  }
  if (largest < 0x1p31) return 32;
  if (largest < 0x1p62) return 64;
  if (largest < 0x1p126) return 128;
  throw std::invalid_argument(fmt::format(
      "foothold::formula: on these domains a value within the formula can reach {:.3g}, but the widest arithmetic ends "
      "at 2^126 (8.5e+37); narrow the domains or split the formula",
      largest));
}

std::shared_ptr<const Relation> formula_relation(const std::shared_ptr<const ExpressionTape>& tape,
                                                 std::unique_ptr<const Kernel> on_lanes, Domains domains, Level level) {
  const int bits = bits_needed(*tape, domains);
  const bool has_reals = tape->has_reals();
  std::shared_ptr<const Kernel> kernel =
      on_lanes && bits == 32 && !has_reals ? std::move(on_lanes) : tape_kernel(tape, bits);
  const auto make = [&]<class Arithmetic, class T>(Arithmetic, T) -> std::shared_ptr<const Relation> {
    return std::make_shared<FormulaRelation<Arithmetic, T>>(tape, std::move(kernel), std::move(domains), level);
  };
  if (has_reals) return make(RealIntervals(), Wide());
  return bits <= 64 ? make(IntegerIntervals<std::int64_t>(), std::int64_t()) : make(IntegerIntervals<Wide>(), Wide());
}

}  // namespace

void post_formula(Gecode::Home home, const Variables& x, std::shared_ptr<const ExpressionTape> tape,
                  std::unique_ptr<const Kernel> on_lanes, const std::optional<Gecode::Reify>& reify,
                  Gecode::IntPropLevel ipl) {
  if (home.failed()) return;
  const Level level = level_of(ipl);
  auto relation = Pool::of(home).relation('f' + tape->key(), x, level, [&](Domains domains) {
    return formula_relation(tape, std::move(on_lanes), std::move(domains), level);
  });
  post_with_rule(home, std::move(relation), x, reify);
}

}  // namespace foothold::detail::scan

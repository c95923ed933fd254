#include "flatzinc/problem.hpp"

#include <fmt/format.h>

#include <numeric>

#include "flatzinc/branching.hpp"
#include "flatzinc/output.hpp"
#include "flatzinc/posting.hpp"
#include "formats/input_error.hpp"

namespace foothold::models::flatzinc {
namespace {

class FlatZincProblem final : public Problem {
 public:
  FlatZincProblem(Text text, LoadSettings settings)
      : document_(std::move(text)), output_(document_), settings_(std::move(settings)) {
    if (!is_narrowed()) return;
    using Gecode::Int::Limits::max;
    const std::string too_wide = located(document_.path(), document_.items().narrowed_line,
                                         fmt::format("this domain is wider than {}..{}", -max, max));
    if (!settings_.may_narrow) throw InputError(too_wide);
    if (settings_.warn) settings_.warn(too_wide + ", so only that much is searched, and nothing is proved");
  }

  [[nodiscard]] std::unique_ptr<Gecode::Space> build() const override {
    std::vector<std::size_t> all(document_.items().constraints.size());
    std::iota(all.begin(), all.end(), 0);
    std::unique_ptr<FlatSpace> space = document_.variables();
    space->seed(settings_.seed);
    Builder builder(*space, settings_.with_rules, settings_.black_boxes);
    post_constraints(builder, document_, all);
    if (space->failed()) return space;
    plan_ = post_branchers(builder, document_, settings_);
    if (settings_.with_rules) {
      if (!settings_.start.empty()) give_start_values(*space);
      name_declared(builder);
    }
    output_.shrink(builder);
    return space;
  }

  [[nodiscard]] std::unique_ptr<Gecode::Space> build_subset(std::span<const std::size_t> chosen) const override {
    std::unique_ptr<FlatSpace> space = document_.variables();
    Builder builder(*space, settings_.with_rules, settings_.black_boxes);
    post_constraints(builder, document_, chosen);
    if (!space->failed()) post_plain_branchers(builder, document_);
    return space;
  }

  [[nodiscard]] SwitchedModel build_switched() const override {
    std::unique_ptr<FlatSpace> space = document_.variables();
    if (space->failed() || space->sv.size() > 0 || space->fv.size() > 0) return {};
    Builder builder(*space, true, settings_.black_boxes);
    const Gecode::BoolVarArgs switches = post_switched_constraints(builder, document_);
    if (space->failed()) return {};
    foothold::branch(*space, Gecode::IntVarArgs(space->iv) + builder.integer_helpers());
    foothold::branch(*space, Gecode::BoolVarArgs(space->bv) + builder.boolean_helpers());
    return {std::move(space), switches};
  }

  [[nodiscard]] std::vector<std::string> assumptions() const override {
    std::vector<std::string> names;
    for (const Items::Assumption& each : document_.items().assumptions) names.emplace_back(each.name);
    return names;
  }

  [[nodiscard]] Explanation explain_assumptions(const Options& options) const override {
    std::vector<bool> is_assumed(document_.items().constraints.size());
    std::vector<NamedConstraint<FlatSpace>> assumed;
    for (const auto& [constraint, element, name] : document_.items().assumptions) {
      is_assumed[constraint] = true;
      const std::vector<ast::Node*>& elements = document_.constraint(constraint)[0]->getArray()->a;
      assumed.push_back({name, [node = elements.at(element)](FlatSpace& space) {
                           Gecode::rel(space, space.arg2BoolVar(node), Gecode::IRT_EQ, 1);
                         }});
    }
    std::vector<std::size_t> others;
    for (std::size_t i = 0; i < is_assumed.size(); ++i) {
      if (!is_assumed[i]) others.push_back(i);
    }
    const std::unique_ptr<Gecode::Space> space = build_subset(others);
    return explain(static_cast<FlatSpace*>(space.get()), assumed, options);
  }

  [[nodiscard]] std::vector<Statement> statements() const override {
    std::vector<Statement> all;
    for (const Items::Constraint& item : document_.items().constraints)
      all.push_back({all.size() + 1, document_.path(), static_cast<std::size_t>(item.line), std::string(item.text)});
    return all;
  }

  [[nodiscard]] Goal goal() const override {
    if (document_.method() == FlatSpace::SAT) return Goal::satisfy;
    return document_.method() == FlatSpace::MIN ? Goal::minimize : Goal::maximize;
  }

  [[nodiscard]] bool is_narrowed() const override { return document_.items().narrowed_line != 0; }

  [[nodiscard]] bool repeats_solutions() const override { return plan_.repeats_solutions; }

  [[nodiscard]] Gecode::Search::Cutoff* cutoff() const override { return plan_.cutoff ? plan_.cutoff() : nullptr; }

  [[nodiscard]] std::optional<double> objective(const Gecode::Space& solution) const override {
    return output_.objective(static_cast<const FlatSpace&>(solution));
  }

  [[nodiscard]] std::optional<double> bound(const Gecode::Space& space) const override {
    if (goal() == Goal::satisfy) return std::nullopt;
    const auto& flat = static_cast<const FlatSpace&>(space);
    const auto best = [this](const auto& x) -> double { return goal() == Goal::minimize ? x.min() : x.max(); };
    return flat.optVarIsInt() ? best(flat.iv[flat.optVar()]) : best(flat.fv[flat.optVar()]);
  }

  [[nodiscard]] Assignment values(const Gecode::Space& solution) const override {
    return output_.values(static_cast<const FlatSpace&>(solution));
  }

  void print(const Gecode::Space& solution, std::ostream& out) const override {
    output_.print(static_cast<const FlatSpace&>(solution), out);
  }

  [[nodiscard]] Attempt attempt(std::span<const int> declared, std::size_t violated) const override {
    Attempt named{{}, violated};
    for (const auto& [name, position] : declared_names_)
      if (position < declared.size()) named.values.push_back({name, std::to_string(declared[position])});
    return named;
  }

 private:
  /// Calls `visit(name, variable)` for each printed variable, by the names that start values have: the model's own,
  /// and the FlatZinc's if it has no other or if `with_flat_names`.
  template <class Visit>
  void for_each_printed(bool with_flat_names, Visit visit) const {
    for (std::size_t i = 0; i < document_.items().outputs.size(); ++i) {
      const Items::Output& output = document_.items().outputs[i];
      const auto visit_as = [&](std::string_view name) {
        int position = 0;
        for (ast::Node* element : document_.output(i))
          visit(output.index_sets.empty() ? std::string(name) : fmt::format("{}[{}]", name, ++position), *element);
      };
      const auto [first, last] = settings_.names.equal_range(output.name);
      for (auto entry = first; entry != last; ++entry) visit_as(entry->second);
      if (with_flat_names || first == last) visit_as(output.name);
    }
  }

  void give_start_values(FlatSpace& space) const {
    StartMatcher matcher(settings_.start);
    const auto give = [&](const std::string& name, const auto& x) {
      if (const auto value = matcher.take(name, x)) foothold::start_from(space, {x}, Gecode::IntArgs{*value});
    };
    // Answers that release 1.0.0 stored have the FlatZinc's names.
    for_each_printed(true, [&](const std::string& name, ast::Node& variable) {
      if (variable.isIntVar()) give(name, space.arg2IntVar(&variable));
      if (variable.isBoolVar()) give(name, space.arg2BoolVar(&variable));
    });
    matcher.report(settings_.warn);
  }

  void name_declared(const Builder& builder) const {
    std::unordered_map<const void*, std::size_t> positions;
    for (const void* identity : plan_.declared) positions.emplace(identity, positions.size());
    declared_names_.clear();
    for_each_printed(false, [&](const std::string& name, ast::Node& variable) {
      const auto position = positions.find(builder.identity(builder.space().identity(variable)));
      if (position != positions.end()) declared_names_.emplace_back(name, position->second);
    });
  }

  Document document_;
  Output output_;
  LoadSettings settings_;
  // Found by `build`, and the same each time.
  mutable SearchPlan plan_;
  mutable std::vector<std::pair<std::string, std::size_t>> declared_names_;
};

}  // namespace

std::unique_ptr<Problem> load(Text text, const LoadSettings& settings) {
  return std::make_unique<FlatZincProblem>(std::move(text), settings);
}

std::unique_ptr<Problem> load(Text text, const ModelSettings& settings) {
  LoadSettings flat;
  flat.with_rules = settings.engine != EngineKind::gecode;
  flat.enumerating = settings.every_solution;
  flat.seed = static_cast<unsigned int>(settings.seed);
  flat.start = settings.start;
  flat.names = settings.names;
  flat.warn = settings.warn;
  flat.black_boxes = settings.black_boxes;
  return load(std::move(text), flat);
}

}  // namespace foothold::models::flatzinc

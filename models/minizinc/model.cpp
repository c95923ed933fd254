#include "minizinc/model.hpp"

#include <sstream>
#include <utility>

#include "flatzinc/problem.hpp"
#include "formats/input_error.hpp"
#include "minizinc/subprocess.hpp"

namespace foothold::models::minizinc {
namespace {

/// The configuration that was built or installed with this program, so that the two agree.
std::string solver_configuration() {
  std::error_code error;
  const std::filesystem::path beside =
      std::filesystem::read_symlink("/proc/self/exe", error).parent_path().parent_path() /
      "share/minizinc/solvers/foothold.msc";
  return !error && std::filesystem::exists(beside, error) ? beside.string() : "org.foothold.foothold";
}

Finished compile(const Source& source, std::string_view text, std::vector<std::string> flags) {
  flags.insert(flags.begin(), {"minizinc", "--solver", solver_configuration(), "--compile", "--input-from-stdin",
                               "--output-fzn-to-stdout"});
  flags.insert(flags.end(), source.arguments().begin(), source.arguments().end());
  Finished finished = run_program(flags, text);
  if (finished.status == Finished::not_found)
    throw InputError(source.path(), "reading a MiniZinc model needs the program 'minizinc' on the PATH");
  return finished;
}

Text flat_text(const Source& source, std::string flatzinc) {
  return {source.path() + " (flattened)", std::move(flatzinc)};
}

class MiniZincProblem final : public Problem {
 public:
  MiniZincProblem(std::shared_ptr<const FlatModel> model, const ModelSettings& settings)
      : model_(std::move(model)), flat_(flatzinc::load(model_->flatzinc, settings)) {}

  [[nodiscard]] std::unique_ptr<Gecode::Space> build() const override { return flat_->build(); }
  [[nodiscard]] Goal goal() const override { return flat_->goal(); }
  [[nodiscard]] std::optional<double> objective(const Gecode::Space& solution) const override {
    return flat_->objective(solution);
  }
  [[nodiscard]] std::optional<double> bound(const Gecode::Space& space) const override { return flat_->bound(space); }
  [[nodiscard]] Gecode::Search::Cutoff* cutoff() const override { return flat_->cutoff(); }
  [[nodiscard]] bool repeats_solutions() const override { return flat_->repeats_solutions(); }
  [[nodiscard]] Assignment values(const Gecode::Space& solution) const override { return flat_->values(solution); }
  [[nodiscard]] Attempt attempt(std::span<const int> declared, std::size_t violated) const override {
    return flat_->attempt(declared, violated);
  }

  /// If MiniZinc cannot evaluate the output item, it says why, and the values are printed as they are.
  void print(const Gecode::Space& solution, std::ostream& out) const override {
    static const std::string separator = "%%%foothold-end";
    if (!printer_) {
      output_model_.emplace(model_->output_model);
      printer_.emplace(std::vector<std::string>{"minizinc", "--ozn-file", output_model_->path(), "--non-unique",
                                                "--soln-sep", separator});
    }
    std::ostringstream values;
    flat_->print(solution, values);
    out << printer_->ask(values.str() + "----------\n", separator + '\n').value_or(values.str());
  }

  [[nodiscard]] std::vector<Statement> statements() const override { return model_->source.constraints(); }

  /// Flattening mixes the items: one may fix a variable, and so shape or remove the flat constraints of another. So
  /// each subset is flattened afresh. One that cannot be, as when a global needs bounds that a missing item gave,
  /// counts as satisfiable, which keeps that item among those that are blamed.
  [[nodiscard]] std::unique_ptr<Gecode::Space> build_subset(std::span<const std::size_t> chosen) const override {
    const Source& source = model_->source;
    Finished subset = compile(source, source.text_with(chosen), {"--no-output-ozn"});
    if (subset.status != 0) builds_every_subset_ = false;
    subset_ = flatzinc::load(flat_text(source, subset.status == 0 ? std::move(subset.output) : "solve satisfy;"),
                             ModelSettings());
    std::vector<std::size_t> all;
    for (const Statement& statement : subset_->statements()) all.push_back(statement.position - 1);
    return subset_->build_subset(all);
  }
  [[nodiscard]] bool has_built_every_subset() const override { return builds_every_subset_; }

 private:
  std::shared_ptr<const FlatModel> model_;
  std::unique_ptr<Problem> flat_;
  mutable std::optional<ScratchFile> output_model_;
  mutable std::optional<Coprocess> printer_;
  mutable std::unique_ptr<Problem> subset_;  ///< The last, whose space may still be in use.
  mutable bool builds_every_subset_ = true;
};

}  // namespace

std::shared_ptr<const FlatModel> flatten(Source source, const ModelSettings& settings) {
  // MiniZinc would call it satisfiable.
  if (source.text().find_first_not_of(" \t\r\n") == std::string::npos)
    throw InputError(source.path(), "the model is empty");
  const ScratchFile output_model;
  Finished finished = compile(
      source, source.text(),
      {"--output-ozn-to-file", output_model.path(), "--output-mode", settings.names_every_variable ? "dzn" : "item"});
  const std::string messages = source.relocate(finished.messages);
  if (finished.status != 0) throw InputError(source.path(), "MiniZinc cannot flatten the model:\n" + messages);
  if (!messages.empty() && settings.warn) settings.warn("MiniZinc says:\n" + messages);
  Text flatzinc = flat_text(source, std::move(finished.output));
  return std::make_shared<FlatModel>(FlatModel{std::move(source), std::move(flatzinc), output_model.content()});
}

std::unique_ptr<Problem> load(std::shared_ptr<const FlatModel> model, const ModelSettings& settings) {
  return std::make_unique<MiniZincProblem>(std::move(model), settings);
}

}  // namespace foothold::models::minizinc

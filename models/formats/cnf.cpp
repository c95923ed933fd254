#include <cstdlib>
#include <utility>

#include "formats/input_error.hpp"
#include "formats/limits.hpp"
#include "formats/readers.hpp"

namespace foothold::models {
namespace {

/// SATLIB's files end in a line "%" and a line "0".
bool at_trailer(const Scanner& in) { return in.peek().starts_with('%'); }

/// Appends the next clause to `formula`. The last one may lack its 0.
void read_clause(Scanner& in, int variables, bool is_last, CspInstance& formula) {
  const Origin start = in.here();
  std::vector<int> scope;
  Clause clause;
  while (const int literal = in.integer("a literal", -variables, variables)) {
    scope.push_back(std::abs(literal) - 1);
    clause.wanted.push_back(literal > 0 ? 1 : 0);
    if (in.next_word() && !at_trailer(in)) continue;
    if (!is_last) in.fail_expecting("the 0 that ends a clause");
    formula.warnings.push_back(
        located(start.file->path, start.line,
                "the last clause lacks its 0; it is taken as whole, but the file may be cut short"));
    break;
  }
  formula.constraints.push_back(
      {std::move(scope), std::move(clause), 1, formula.constraints.size() + 1, in.since(start)});
}

/// After the last clause may come a stray 0 and the trailer. Neither 0 is an empty clause.
void read_ending(Scanner& in, CspInstance& formula) {
  if (in.next_word()) in.accept("0");
  if (!in.next_word()) return;
  if (!at_trailer(in))
    in.fail(fmt::format("there are more clauses than the {} in the header", formula.constraints.size()));
  while (in.next_line()) {
    const Origin line = in.here();
    if (line.text == "0" || at_trailer(in)) continue;
    formula.warnings.push_back(
        located(line.file->path, line.line, "passed over this line and the rest, since a '%' ends the formula"));
    return;
  }
}

}  // namespace

CspInstance read_cnf(Text text) {
  CspInstance formula;
  formula.format = Format::cnf;
  Scanner in(formula.hold(std::move(text)), "cC#");

  if (!in.next_line() || !in.accept("p")) in.fail_expecting("the header 'p cnf VARIABLES CLAUSES'");
  in.expect("cnf");
  const int variables = in.integer("a number of variables", 0, limits::variables);
  const std::size_t promised = in.integer("a number of clauses", 0, limits::constraints);
  in.expect_line_end();

  for (std::size_t read = 0; read < promised; ++read) {
    if (!in.next_word() || at_trailer(in))
      in.fail(fmt::format("the file ends after {} of the {} clauses in its header", read, promised));
    read_clause(in, variables, read + 1 == promised, formula);
  }
  read_ending(in, formula);

  const Gecode::IntSet truth_values(0, 1);
  formula.variables.reserve(variables);
  for (int number = 1; number <= variables; ++number) formula.variables.push_back({number, truth_values});
  return formula;
}

}  // namespace foothold::models

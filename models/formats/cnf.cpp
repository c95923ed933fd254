#include <cstdlib>
#include <utility>

#include "formats/input_error.hpp"
#include "formats/limits.hpp"
#include "formats/readers.hpp"

namespace foothold::models {
namespace {

Constraint read_clause(Scanner& in, int variables, std::size_t position) {
  const Origin start = in.here();
  std::vector<int> scope;
  Clause clause;
  while (const int literal = in.integer("a literal", -variables, variables)) {
    scope.push_back(std::abs(literal) - 1);
    clause.wanted.push_back(literal > 0);
    if (!in.next_word()) in.fail_expecting("the 0 that ends a clause");
  }
  return {std::move(scope), std::move(clause), 1, position, in.since(start)};
}

}  // namespace

Network read_cnf(Text text) {
  Network formula;
  formula.format = Format::cnf;
  Scanner in(formula.hold(std::move(text)), "cC#");

  if (!in.next_line() || !in.accept("p")) in.fail_expecting("the header 'p cnf VARIABLES CLAUSES'");
  in.expect("cnf");
  const int variables = in.integer("a number of variables", 0, limits::variables);
  const std::size_t promised = in.integer("a number of clauses", 0, limits::constraints);
  in.expect_line_end();

  // SATLIB's files end in "%" and "0", or in a stray "0". Neither is an empty clause.
  const auto at_trailer = [&] { return in.peek().starts_with('%'); };
  for (std::size_t read = 0; read < promised; ++read) {
    if (!in.next_word() || at_trailer())
      in.fail(fmt::format("the file ends after {} of the {} clauses in its header", read, promised));
    formula.constraints.push_back(read_clause(in, variables, read + 1));
  }
  if (in.next_word()) in.accept("0");
  if (in.next_word() && !at_trailer())
    in.fail(fmt::format("there are more clauses than the {} in the header", promised));

  const Gecode::IntSet truth_values(0, 1);
  formula.variables.reserve(variables);
  for (int number = 1; number <= variables; ++number) formula.variables.push_back({number, truth_values});
  return formula;
}

}  // namespace foothold::models

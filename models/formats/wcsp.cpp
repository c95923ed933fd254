#include <cstdlib>
#include <utility>

#include "formats/input_error.hpp"
#include "formats/limits.hpp"
#include "formats/readers.hpp"

namespace foothold::models {
namespace {

class WcspReader {
 public:
  explicit WcspReader(Text text) : in_(network_.hold(std::move(text)), "#") { network_.format = Format::wcsp; }

  Network read() && {
    if (!in_.next_line()) in_.fail_expecting("the header 'NAME VARIABLES LARGEST-DOMAIN FUNCTIONS UPPER-BOUND'");
    for (std::size_t words = in_.words_left_on_line(); words > 5; --words) in_.take();  // a name with punctuation
    in_.take();
    const int variables = number("a number of variables", 0, limits::variables);
    number("a largest domain size", 0, limits::values);
    const std::size_t functions = number("a number of cost functions", 0, limits::constraints);
    upper_bound_ = number("an upper bound", 0, unbreakable);
    network_.cost_limit = upper_bound_;

    for (int variable = 0; variable < variables; ++variable) {
      const int size = number("a domain size", 1, limits::values);
      network_.variables.push_back({variable, Gecode::IntSet(0, size - 1)});
    }
    for (std::size_t read = 0; read < functions; ++read) {
      if (!in_.next_word())
        in_.fail(fmt::format("the file ends after {} of the {} cost functions in its header", read, functions));
      read_function();
    }
    if (in_.next_word()) in_.fail(fmt::format("there are more cost functions than the {} in the header", functions));
    return std::move(network_);
  }

 private:
  /// Line ends mean nothing in this format.
  long long number(std::string_view what, long long min, long long max) {
    in_.next_word();
    return in_.wide_integer(what, min, max);
  }

  Price cost() {
    const Price cost = number("a cost", 0, unbreakable);
    return cost >= upper_bound_ ? unbreakable : cost;
  }

  std::shared_ptr<const PricedTuples> read_tuples(const std::vector<int>& scope, long long count) {
    auto tuples = std::make_shared<PricedTuples>();
    std::vector<int> tuple(scope.size());
    while (count-- > 0) {
      for (std::size_t i = 0; i < scope.size(); ++i)
        tuple[i] = number("a value", 0, network_.variables[scope[i]].domain.max());
      (*tuples)[tuple] = cost();
    }
    return tuples;
  }

  void read_function() {
    const Origin start = in_.here();
    const auto variables = static_cast<long long>(network_.variables.size());
    const long long arity = number("an arity", -variables, variables);  // negative: others may share this function
    std::vector<int> scope;
    while (std::ssize(scope) < std::abs(arity)) scope.push_back(number("a variable", 0, variables - 1));
    if (in_.next_word() && in_.peek() == "-1")
      in_.fail("cost functions given by a keyword are not supported; list the tuples");
    Costs costs{cost(), nullptr};
    const long long count = number("a number of tuples", -std::ssize(shared_), limits::tuples);
    if (count >= 0) {
      costs.listed = read_tuples(scope, count);
    } else {
      const Constraint& original = network_.constraints[shared_[-count - 1]];
      if (original.scope.size() != scope.size())
        in_.fail(fmt::format("shared function {} has arity {}, not {}", -count, original.scope.size(), scope.size()));
      costs = std::get<Costs>(original.relation);
    }
    if (arity < 0) shared_.push_back(network_.constraints.size());
    network_.constraints.push_back(
        {std::move(scope), costs, unbreakable, network_.constraints.size() + 1, in_.since(start)});
  }

  Network network_;
  Scanner in_;
  Price upper_bound_ = 0;
  std::vector<std::size_t> shared_;
};

}  // namespace

Network read_wcsp(Text text) { return WcspReader(std::move(text)).read(); }

}  // namespace foothold::models

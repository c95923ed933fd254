#pragma once

#include <deque>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "flatzinc/flat_space.hpp"
#include "flatzinc/reader/nodes.hpp"

namespace foothold::models::flatzinc {

/// What is wrong with one item. Whoever catches it knows the file and the line.
class BadItem : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What a FlatZinc file says, in either of its forms. The views point into its text and into `nodes`.
struct Items {
  struct Constraint {
    std::string_view name;
    std::string_view text;
    int line;
    NodeList arguments;
    NodeList annotations;  ///< those without arguments, and those that `names_a_black_box`

    [[nodiscard]] int size() const { return static_cast<int>(arguments.size()); }
    ast::Node* operator[](int i) const { return arguments[i]; }
  };

  struct Output {
    std::string name;
    std::string index_sets;  ///< `1..2,1..3` for a matrix, empty for a single variable
    NodeList variables;
  };

  /// An element of the argument of `fzn_assume`.
  struct Assumption {
    std::size_t constraint;
    std::size_t element;
    std::string name;
  };

  /// For each variable, by type, whether it is marked `is_defined_var`.
  struct Defined {
    std::vector<bool> integers, booleans, sets, floats;
  };

  Nodes nodes;
  /// Holds the variables as declared, and nothing else. It is stable or failed.
  std::unique_ptr<FlatSpace> declared = std::make_unique<FlatSpace>();
  Defined defined;
  std::deque<Constraint> constraints;
  std::vector<Assumption> assumptions;
  std::vector<Output> outputs;
  FlatSpace::Meth method = FlatSpace::SAT;
  ast::Node* objective = nullptr;  ///< an integer or float variable, unless the method is SAT
  NodeList solve_annotations;
  int solve_line = 0;
  /// The first line with a domain that was cut to the integers that Gecode can hold, or 0.
  int narrowed_line = 0;
};

/// Of a constraint's annotations that have arguments, only these are read.
inline bool names_a_black_box(std::string_view annotation) {
  return annotation == "blackbox_dll" || annotation == "blackbox_exec";
}

}  // namespace foothold::models::flatzinc

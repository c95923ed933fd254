#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text.hpp"

namespace foothold::models::flatzinc {

/// The one constraint name that Gecode's parser gets to see.
inline constexpr std::string_view item_marker = "item";

/// Where the items of a FlatZinc text are. The views point into that text.
///
/// Gecode's parser forgets lines, reorders constraints and swallows some of them. So it is given `marked`, in which
/// each constraint reads `item(position, arguments...)` on its own line. After the constraints come one such
/// item for each output and one for the objective. Numbers, names and annotations that the parser would misread or
/// reject are spelled there in a way that it reads.
struct SourceRewrite {
  struct Constraint {
    std::string_view name;
    std::string_view text;
    int line;
  };
  struct Output {
    std::string_view name;
    std::string_view index_sets;  ///< `1..2,1..3` for a matrix, empty for a single variable
  };

  /// An element of the argument of `fzn_assume`.
  struct Assumption {
    std::size_t constraint;
    std::size_t element;
    std::string_view name;
  };

  std::vector<Constraint> constraints;
  std::vector<Assumption> assumptions;
  std::vector<Output> outputs;
  std::optional<std::string_view> objective;
  int solve_line = 0;
  std::string marked;
};

/// Throws InputError. Whatever is wrong inside an item is left for the parser to find.
SourceRewrite rewrite_source(const Text& text);

}  // namespace foothold::models::flatzinc

#pragma once

#include <functional>
#include <gecode/search.hh>
#include <vector>

#include "flatzinc/builder.hpp"
#include "flatzinc/reader/document.hpp"
#include "flatzinc/settings.hpp"

namespace foothold::models::flatzinc {

struct SearchPlan {
  /// Makes the restart sequence. If empty, depth-first search does not restart, and learning does as it likes.
  std::function<Gecode::Search::Cutoff*()> cutoff;
  /// Whether two solutions can print alike, because the search tells apart variables that are not printed.
  bool repeats_solutions = false;
  /// The variables that were given to `foothold::branch`, in the order in which engines list them, as
  /// `Builder::identity`.
  std::vector<const void*> declared;
};

/// Branches on the annotated variables, then on the printed ones, then on the rest.
SearchPlan post_branchers(Builder& builder, const Document& document, const LoadSettings& settings);

/// Branches on every variable, with no regard to the solve item, to find out whether there is a solution.
void post_plain_branchers(Builder& builder, const Document& document);

}  // namespace foothold::models::flatzinc

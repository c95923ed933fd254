#pragma once

#include "engine/search.hpp"

namespace foothold::detail {

/// Branch and bound on the ranked goals of a model. Each goal has a search from `make`, for which it is the objective
/// and the goals before it may get no worse. The problem's progress shows the *goal in hand*: the first that is not
/// done.
std::unique_ptr<Search> ranked_search(const SearchContext& context, SearchFactory make);

}  // namespace foothold::detail

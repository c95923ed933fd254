foothold_sources(
  core_guided.cpp
  lp_search.cpp
  mixed_search.cpp
  neighbourhood_search.cpp
  objective_terms.cpp
  shortage_search.cpp
  tactic.cpp)

foothold_test(
  test_propagators_functional
  bc1999_test.cpp
  default_level_test.cpp
  expression.cpp
  fixture.cpp
  formula_test.cpp
  predicate_test.cpp
  real_test.cpp
  reified_test.cpp
  table_test.cpp
  tables_of_functions_test.cpp)
# The kernels are vectorised only under optimisation, and are to be tested as users get them.
if(CMAKE_BUILD_TYPE STREQUAL "Release")
  set_source_files_properties(predicate_test.cpp PROPERTIES COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON)
endif()

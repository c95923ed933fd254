foothold_test_program(
  test_models_flatzinc
  annotation_test.cpp
  assumption_test.cpp
  black_box_test.cpp
  brute_force_test.cpp
  builtin_definitions.cpp
  compilers.cpp
  float_function_test.cpp
  global_definitions.cpp
  json_form_test.cpp
  known_answer_test.cpp
  library_test.cpp
  mixture_test.cpp
  reading_test.cpp
  redefinition_test.cpp
  sample.cpp
  session_test.cpp
  solve.cpp
  spelling_test.cpp)
target_link_libraries(test_models_flatzinc PRIVATE foothold_models)
target_link_libraries(test_models_flatzinc PRIVATE foothold_flatzinc)
add_library(black_box_library MODULE black_box_sample.cpp)
add_executable(black_box_program black_box_sample.cpp)
add_dependencies(test_models_flatzinc fzn_foothold black_box_library black_box_program)
target_compile_definitions(
  test_models_flatzinc PRIVATE FZN_FOOTHOLD="$<TARGET_FILE:fzn_foothold>"
                    SOLVER_CONFIGURATION="${PROJECT_BINARY_DIR}/share/minizinc/solvers/foothold.msc"
                    FOOTHOLD_SAMPLES="${PROJECT_SOURCE_DIR}/tests/models/samples"
                    BLACK_BOX_LIBRARY="$<TARGET_FILE:black_box_library>"
                    BLACK_BOX_PROGRAM="$<TARGET_FILE:black_box_program>"
                    MINIZINC_LIBRARY="${PROJECT_SOURCE_DIR}/models/flatzinc/mznlib"
                    CURRENT_MINIZINC="${PROJECT_SOURCE_DIR}/scripts/current-minizinc")

# Those that run MiniZinc take the longest, so they start first, in three shards.
set(with_minizinc "Compilers/*:GlobalRedefinitions.*")
foothold_test_run(test_models_flatzinc test_models_flatzinc "--gtest_filter=-${with_minizinc}:Cases/*")
foothold_test_run(test_known_answers test_models_flatzinc "--gtest_filter=Cases/*")
if(FOOTHOLD_TOOL_TESTS)
  foreach(shard 0 1 2)
    foothold_test_run(test_minizinc_${shard} test_models_flatzinc "--gtest_filter=${with_minizinc}")
    set_tests_properties(test_minizinc_${shard} PROPERTIES COST 100 ENVIRONMENT
                                                           "GTEST_TOTAL_SHARDS=3;GTEST_SHARD_INDEX=${shard}")
  endforeach()
endif()

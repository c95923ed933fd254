foothold_test_program(test_models checks_test.cpp commands_test.cpp compressed_test.cpp csp_header_test.cpp formats_test.cpp
                      generator_test.cpp minizinc_test.cpp network_test.cpp program_test.cpp)
target_link_libraries(test_models PRIVATE foothold_models)
find_package(nlohmann_json REQUIRED)
target_link_libraries(test_models PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(test_models PRIVATE FOOTHOLD_PROGRAM="$<TARGET_FILE:foothold_cli>"
                                             FOOTHOLD_SAMPLES="${CMAKE_CURRENT_LIST_DIR}/samples")
add_dependencies(test_models foothold_cli)
if(TARGET foothold_flatzinc)
  target_compile_definitions(test_models PRIVATE FOOTHOLD_HAS_FLATZINC FZN_FOOTHOLD="$<TARGET_FILE:fzn_foothold>"
                                                 CURRENT_MINIZINC="${PROJECT_SOURCE_DIR}/scripts/current-minizinc")
endif()

foothold_test_run(test_models test_models --gtest_filter=-Compilers/*)
if(FOOTHOLD_TOOL_TESTS AND TARGET foothold_flatzinc)
  foothold_test_run(test_models_minizinc test_models --gtest_filter=Compilers/*)
endif()

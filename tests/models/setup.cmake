find_package(nlohmann_json REQUIRED)
target_link_libraries(${target} PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(${target} PRIVATE FOOTHOLD_PROGRAM="$<TARGET_FILE:foothold_cli>"
                                             FOOTHOLD_SAMPLES="${CMAKE_CURRENT_LIST_DIR}/samples")
add_dependencies(${target} foothold_cli)
if(TARGET foothold_flatzinc)
  target_compile_definitions(${target} PRIVATE FOOTHOLD_HAS_FLATZINC)
endif()

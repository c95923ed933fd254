if(NOT TARGET foothold::gecode_flatzinc)
  message(STATUS "Gecode's FlatZinc library was not found, so fzn-foothold is not built")
  return()
endif()

add_library(
  foothold_flatzinc STATIC
  annotations.cpp
  arguments.cpp
  branching.cpp
  builder.cpp
  callee.cpp
  catalog.cpp
  completion.cpp
  constraints/arithmetic.cpp
  constraints/black_boxes.cpp
  constraints/counting.cpp
  constraints/diagrams.cpp
  constraints/float_images.cpp
  constraints/floats.cpp
  constraints/graphs.cpp
  constraints/logic.cpp
  constraints/lookups.cpp
  constraints/ordering.cpp
  constraints/permutations.cpp
  constraints/scheduling.cpp
  constraints/sets.cpp
  output.cpp
  posting.cpp
  problem.cpp
  reader/assembler.cpp
  reader/document.cpp
  reader/expressions.cpp
  reader/json_form.cpp
  reader/json_tree.cpp
  reader/names.cpp
  reader/nodes.cpp
  reader/text_form.cpp
  reader/tokens.cpp
  selectors.cpp
  session.cpp)
target_link_libraries(foothold_flatzinc PUBLIC foothold_models foothold::gecode_flatzinc ${CMAKE_DL_LIBS}
                      PRIVATE nlohmann_json::nlohmann_json)
foothold_warnings(foothold_flatzinc)

find_package(CLI11 REQUIRED)
add_executable(fzn_foothold main.cpp)
set_target_properties(fzn_foothold PROPERTIES OUTPUT_NAME fzn-foothold)
target_compile_definitions(fzn_foothold PRIVATE FOOTHOLD_VERSION="${PROJECT_VERSION}")
target_link_libraries(fzn_foothold PRIVATE foothold_flatzinc CLI11::CLI11)
foothold_warnings(fzn_foothold)

# The solver configuration lists the engines, so it is written once the program can be asked for them.
function(write_solver_configuration output executable library)
  add_custom_command(
    TARGET fzn_foothold POST_BUILD
    COMMAND "${CMAKE_COMMAND}" "-Dprogram=$<TARGET_FILE:fzn_foothold>" "-Dversion=${PROJECT_VERSION}"
            "-Dexecutable=${executable}" "-Dlibrary=${library}" "-Doutput=${output}"
            -P "${CMAKE_CURRENT_SOURCE_DIR}/solver_configuration.cmake"
    VERBATIM)
endfunction()
set_property(TARGET fzn_foothold PROPERTY LINK_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/foothold.msc.in")

write_solver_configuration("${PROJECT_BINARY_DIR}/share/minizinc/solvers/foothold.msc" "$<TARGET_FILE:fzn_foothold>"
                           "${CMAKE_CURRENT_SOURCE_DIR}/mznlib")

if(FOOTHOLD_INSTALL)
  # MiniZinc reads relative paths from the configuration's own folder, so the installed tree can be moved.
  file(RELATIVE_PATH bindir "${CMAKE_INSTALL_FULL_DATADIR}/minizinc/solvers" "${CMAKE_INSTALL_FULL_BINDIR}")
  write_solver_configuration("${CMAKE_CURRENT_BINARY_DIR}/installed/foothold.msc" "${bindir}/fzn-foothold" ../foothold)
  install(TARGETS fzn_foothold)
  install(FILES "${CMAKE_CURRENT_BINARY_DIR}/installed/foothold.msc"
          DESTINATION "${CMAKE_INSTALL_DATADIR}/minizinc/solvers")
  install(DIRECTORY mznlib/ DESTINATION "${CMAKE_INSTALL_DATADIR}/minizinc/foothold")
endif()

# The manual's examples, and the ways in which a user gets at the library.
foreach(source triples.cpp tutorial.cpp script.cpp explain.cpp what_if.cpp)
  get_filename_component(example "${source}" NAME_WE)
  add_executable(example_${example} "${PROJECT_SOURCE_DIR}/docs/examples/${source}")
  target_link_libraries(example_${example} PRIVATE foothold::foothold)
  foothold_warnings(example_${example})
endforeach()

function(expect_output name pattern)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION "${pattern}")
endfunction()
expect_output(example_triples "{3, 4, 5}" example_triples)
expect_output(example_tutorial "optimal, ending in slot 4.*2000 exams fit.*learning" example_tutorial)
expect_output(example_explain "^no two shifts start together\nall start at 8 or 9\n$" example_explain)
expect_output(example_what_if "clash: Ada comes at noon\ndrop: Ada comes at noon\nbest: {12, 14, 13}\n14 -2\n15 -3\n16 -4\n$"
              example_what_if)
expect_output(example_script "rows {.*rows {" example_script)
expect_output(example_script_restarts "rows {.*rows {" example_script -restart luby -restart-scale 2)
expect_output(example_script_portfolio "rows {.*rows {" example_script -assets 2)

# The examples of release 1.0.0 must go on working as they were written. Those that the manual still shows are held by
# their checksums. Before changing one, copy it to release_1_0/ and test it there, as is done for two.
function(expect_unchanged example sha256)
  expect_output(example_${example}_is_as_released "^${sha256}" "${CMAKE_COMMAND}" -E sha256sum
                "${PROJECT_SOURCE_DIR}/docs/examples/${example}.cpp")
endfunction()
expect_unchanged(triples 5fc40d9eb4583734549a95b4f06e858e91f6263ddf18f389c7a7f53342d5b204)
expect_unchanged(explain c97c7230fb1430993b1e389437a51be88db10b66807023e2c89dadca92878414)
foreach(source release_1_0/script.cpp release_1_0/tutorial.cpp)
  get_filename_component(example "${source}" NAME_WE)
  add_executable(released_${example} ${source})
  target_link_libraries(released_${example} PRIVATE foothold::foothold)
  foothold_warnings(released_${example})
endforeach()
expect_output(released_tutorial "optimal, ending in slot 4.*2000 exams fit.*learning" released_tutorial)
expect_output(released_script "rows {.*rows {" released_script)
expect_output(released_script_restarts "rows {.*rows {" released_script -restart luby -restart-scale 2)
expect_output(released_script_portfolio "rows {.*rows {" released_script -assets 2)

add_test(NAME manual_quotes_examples COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" -P
                                             "${CMAKE_CURRENT_SOURCE_DIR}/check_quotes.cmake")
add_test(NAME mistakes_get_one_error COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/mistakes" "${CMAKE_CXX_COMPILER}"
                                             "-I${PROJECT_SOURCE_DIR}/propagators/include" "-I${Gecode_INCLUDE_DIR}")
if(FOOTHOLD_INSTALL)
  set(use_installed "${CMAKE_CURRENT_SOURCE_DIR}/use_installed" "${PROJECT_BINARY_DIR}" "${CMAKE_CXX_COMPILER}"
                    "${CMAKE_INSTALL_LIBDIR}")
  add_test(NAME installed_library COMMAND ${use_installed})
  add_test(NAME installed_demos COMMAND ${use_installed} demos)
  set_tests_properties(installed_demos PROPERTIES COST 100)
endif()

# Never built, but it puts the source before the linter.
add_library(starter_source OBJECT EXCLUDE_FROM_ALL "${PROJECT_SOURCE_DIR}/docs/starter/model.cpp")
target_link_libraries(starter_source PRIVATE foothold::foothold)

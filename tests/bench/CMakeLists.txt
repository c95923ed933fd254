find_package(benchmark REQUIRED)

# Each file is one program: breakout.cpp gives bench_breakout.
foreach(source breakout.cpp functions.cpp learning_tax.cpp levels.cpp propagators.cpp reading.cpp subproblems.cpp ticks.cpp)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(bench_${name} "${source}")
  target_include_directories(bench_${name} PRIVATE "${PROJECT_SOURCE_DIR}/tests")
  target_link_libraries(bench_${name} PRIVATE foothold_models foothold_internals benchmark::benchmark)
  foothold_warnings(bench_${name})
endforeach()

add_executable(bench_plans plans/main.cpp plans/rosters.cpp plans/routes.cpp plans/schedules.cpp)
target_include_directories(bench_plans PRIVATE "${PROJECT_SOURCE_DIR}/tests")
target_link_libraries(bench_plans PRIVATE foothold::foothold foothold_internals)
target_compile_options(bench_plans PRIVATE -O1) # the time goes into the library
foothold_warnings(bench_plans)

add_executable(bench_what_if what_if.cpp)
target_link_libraries(bench_what_if PRIVATE test_support)
target_compile_options(bench_what_if PRIVATE -O1)
foothold_warnings(bench_what_if)

if(TARGET foothold::gecode_flatzinc)
  add_executable(bench_native_flatzinc native_flatzinc.cpp)
  target_link_libraries(bench_native_flatzinc PRIVATE foothold::foothold foothold::gecode_flatzinc)
  foothold_warnings(bench_native_flatzinc)
endif()

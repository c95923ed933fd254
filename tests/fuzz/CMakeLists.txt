# With Clang:
#   cmake -S . -B build-fuzz -DCMAKE_CXX_COMPILER=clang++ -DFOOTHOLD_FUZZ=ON
#   cmake --build build-fuzz --target run_fuzz_cnf
# runs one reader under the address and undefined-behaviour sanitizers. The target run_fuzzers runs each in turn.
option(FOOTHOLD_FUZZ "Build a libFuzzer target for each reader" OFF)
set(FOOTHOLD_FUZZ_SECONDS 600 CACHE STRING "How long each fuzzer runs")

if(NOT FOOTHOLD_FUZZ)
  # Never built, but it puts the source before the linter.
  add_library(fuzz_source OBJECT EXCLUDE_FROM_ALL readers.cpp)
  target_compile_definitions(fuzz_source PRIVATE FOOTHOLD_FUZZ_FORMAT=cnf)
  target_link_libraries(fuzz_source PRIVATE foothold_models)
  if(TARGET foothold_flatzinc)
    add_library(fuzz_flatzinc_source OBJECT EXCLUDE_FROM_ALL flatzinc.cpp)
    target_link_libraries(fuzz_flatzinc_source PRIVATE foothold_flatzinc)
  endif()
  return()
endif()

get_target_property(sources foothold_models SOURCES)
list(FILTER sources INCLUDE REGEX "^formats/")
list(TRANSFORM sources PREPEND "${PROJECT_SOURCE_DIR}/models/")
add_library(fuzzed_readers STATIC ${sources})
set_target_properties(fuzzed_readers PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(fuzzed_readers PUBLIC "${PROJECT_SOURCE_DIR}/models")
# Gecode hides the type information that the vptr check needs.
target_compile_options(fuzzed_readers PUBLIC -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize=vptr
                                             -fno-sanitize-recover=all)
target_link_options(fuzzed_readers PUBLIC -fsanitize=fuzzer,address,undefined)
target_link_libraries(fuzzed_readers PUBLIC foothold::gecode fmt::fmt foothold_unpackers)

set(samples "${PROJECT_SOURCE_DIR}/tests/models/samples")
foreach(folder links counted)
  file(GLOB prices "${samples}/${folder}/cst.txt")
  set(joined "")
  foreach(part "${samples}/${folder}/var.txt" "${samples}/${folder}/dom.txt" "${samples}/${folder}/ctr.txt" ${prices})
    file(READ "${part}" text)
    string(APPEND joined "${text}|")
  endforeach()
  file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/corpus/frequency/${folder}" "${joined}")
endforeach()

set(formats coloring cnf csp wcsp frequency)
foreach(format ${formats})
  add_executable(fuzz_${format} readers.cpp)
  target_compile_definitions(fuzz_${format} PRIVATE FOOTHOLD_FUZZ_FORMAT=${format})
endforeach()

if(TARGET foothold_flatzinc)
  list(APPEND formats flatzinc)
  get_target_property(flatzinc_reader_sources foothold_flatzinc SOURCES)
  list(FILTER flatzinc_reader_sources INCLUDE REGEX "^reader/")
  list(TRANSFORM flatzinc_reader_sources PREPEND "${PROJECT_SOURCE_DIR}/models/flatzinc/")
  add_executable(fuzz_flatzinc flatzinc.cpp ${flatzinc_reader_sources} "${PROJECT_SOURCE_DIR}/models/minizinc/items.cpp"
                               "${PROJECT_SOURCE_DIR}/models/minizinc/strings.cpp")
  find_package(nlohmann_json REQUIRED)
  target_link_libraries(fuzz_flatzinc PRIVATE foothold::gecode_flatzinc nlohmann_json::nlohmann_json)
endif()

add_custom_target(run_fuzzers)
foreach(format ${formats})
  target_link_libraries(fuzz_${format} PRIVATE fuzzed_readers)
  file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/corpus/${format}")
  add_custom_target(run_fuzz_${format} COMMAND fuzz_${format} -max_total_time=${FOOTHOLD_FUZZ_SECONDS} -verbosity=0 -print_funcs=0
                                               -print_final_stats=1 corpus/${format} "${samples}" USES_TERMINAL)
  add_dependencies(run_fuzzers run_fuzz_${format})
endforeach()

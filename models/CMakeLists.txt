find_package(BZip2 REQUIRED)
find_package(Iconv REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(ZLIB REQUIRED)
add_library(foothold_unpackers INTERFACE)
target_link_libraries(foothold_unpackers INTERFACE BZip2::BZip2 Iconv::Iconv LibLZMA::LibLZMA ZLIB::ZLIB)

# What both programs, the tests and the benchmarks share.
add_library(
  foothold_models STATIC
  catalogue/catalogue.cpp
  formats/cnf.cpp
  formats/coloring.cpp
  formats/compressed.cpp
  formats/csp.cpp
  formats/csp_header.cpp
  formats/csp_instance.cpp
  formats/encode.cpp
  formats/frequency.cpp
  formats/readers.cpp
  formats/scanner.cpp
  formats/text.cpp
  formats/unicode.cpp
  formats/wcsp.cpp
  generators/random_csp.cpp
  minizinc/items.cpp
  minizinc/output_model.cpp
  minizinc/strings.cpp
  network/graph_bounds.cpp
  network/instance_problem.cpp
  network/poster.cpp
  network/start.cpp
  run/parameters.cpp
  run/problem.cpp
  run/run.cpp
  run/subprocess.cpp
  run/watchdog.cpp)
target_include_directories(foothold_models PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(foothold_models PUBLIC foothold::foothold PRIVATE foothold_unpackers)
foothold_warnings(foothold_models)

find_package(nlohmann_json REQUIRED)
add_subdirectory(flatzinc)

find_package(CLI11 REQUIRED)
add_executable(
  foothold_cli
  cli/best_file.cpp
  cli/compare.cpp
  cli/demo.cpp
  cli/explain.cpp
  cli/files.cpp
  cli/inspect.cpp
  cli/json.cpp
  cli/main.cpp
  cli/manual.cpp
  cli/mpi_job.cpp
  cli/option_table.cpp
  cli/ranks.cpp
  cli/solve.cpp
  cli/start_file.cpp
  cli/tour.cpp
  cli/write.cpp
  minizinc/compiler.cpp
  minizinc/source.cpp)
set_target_properties(foothold_cli PROPERTIES OUTPUT_NAME foothold)
target_compile_definitions(foothold_cli PRIVATE FOOTHOLD_VERSION="${PROJECT_VERSION}")
target_link_libraries(foothold_cli PRIVATE foothold_models CLI11::CLI11 nlohmann_json::nlohmann_json)
if(TARGET foothold_flatzinc)
  target_sources(foothold_cli PRIVATE minizinc/model.cpp)
  target_link_libraries(foothold_cli PRIVATE foothold_flatzinc)
  add_dependencies(foothold_cli fzn_foothold) # for its solver configuration
  target_compile_definitions(foothold_cli PRIVATE FOOTHOLD_HAS_FLATZINC)
endif()
if(MPI_CXX_FOUND)
  target_link_libraries(foothold_cli PRIVATE MPI::MPI_CXX)
  target_compile_definitions(foothold_cli PRIVATE FOOTHOLD_HAS_MPI)
endif()
foothold_warnings(foothold_cli)

add_custom_command(
  TARGET foothold_cli POST_BUILD
  COMMAND foothold_cli --man > "${CMAKE_CURRENT_BINARY_DIR}/foothold.1"
  BYPRODUCTS foothold.1)

if(FOOTHOLD_INSTALL)
  install(TARGETS foothold_cli)
  install(FILES "${CMAKE_CURRENT_BINARY_DIR}/foothold.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
endif()

# Never built, but it puts each demo's `main` before the linter, under a name of its own.
file(GLOB demo_sources CONFIGURE_DEPENDS demos/*.cpp)
add_library(demo_mains OBJECT EXCLUDE_FROM_ALL ${demo_sources})
target_link_libraries(demo_mains PRIVATE foothold::foothold)
target_compile_definitions(demo_mains PRIVATE main=DEMO_ID)
set_target_properties(demo_mains PROPERTIES UNITY_BUILD_UNIQUE_ID DEMO_ID)

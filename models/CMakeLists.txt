# What both programs, the tests and the benchmarks share.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS demos/*.cpp formats/*.cpp generators/*.cpp network/*.cpp run/*.cpp)
add_library(foothold_models STATIC ${sources})
target_include_directories(foothold_models PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(foothold_models PUBLIC foothold::foothold)
foothold_warnings(foothold_models)

add_subdirectory(flatzinc)

find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(foothold_cli ${sources})
set_target_properties(foothold_cli PROPERTIES OUTPUT_NAME foothold)
target_compile_definitions(foothold_cli PRIVATE FOOTHOLD_VERSION="${PROJECT_VERSION}")
target_link_libraries(foothold_cli PRIVATE foothold_models CLI11::CLI11 nlohmann_json::nlohmann_json)
if(TARGET foothold_flatzinc)
  target_link_libraries(foothold_cli PRIVATE foothold_flatzinc)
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

# What both programs, the tests and the benchmarks share.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS demos/*.cpp formats/*.cpp generators/*.cpp network/*.cpp run/*.cpp)
add_library(foothold_models STATIC ${sources})
target_include_directories(foothold_models PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(foothold_models PUBLIC foothold::foothold)
foothold_warnings(foothold_models)

if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/flatzinc/CMakeLists.txt")
  add_subdirectory(flatzinc)
endif()

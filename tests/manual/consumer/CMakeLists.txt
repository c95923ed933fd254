# A user's project. With FOOTHOLD_SOURCE it takes the library's source, and otherwise the installed package.
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

if(FOOTHOLD_SOURCE)
  include(FetchContent)
  FetchContent_Declare(foothold SOURCE_DIR "${FOOTHOLD_SOURCE}")
  FetchContent_MakeAvailable(foothold)
  if(TARGET foothold_cli OR TARGET test_support)
    message(FATAL_ERROR "A dependent project should get the library alone")
  endif()
else()
  find_package(foothold REQUIRED)
endif()

add_executable(triples ../../../docs/examples/triples.cpp)
target_link_libraries(triples PRIVATE foothold::foothold)

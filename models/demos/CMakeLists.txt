# Each demo is a program by itself. To build them all against an installed Foothold:
#   cmake -S models/demos -B build-demos && cmake --build build-demos
cmake_minimum_required(VERSION 3.21)
project(foothold_demos CXX)
find_package(foothold REQUIRED)

foreach(source clash.cpp coloring.cpp dominoes.cpp exams.cpp frequency.cpp golomb.cpp paving.cpp queens.cpp roster.cpp
               routes.cpp shop.cpp triples.cpp what_if.cpp)
  get_filename_component(demo ${source} NAME_WE)
  add_executable(${demo} ${source})
  target_link_libraries(${demo} PRIVATE foothold::foothold)
endforeach()

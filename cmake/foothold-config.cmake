include(CMakeFindDependencyMacro)
find_dependency(fmt)
include("${CMAKE_CURRENT_LIST_DIR}/FootholdGecode.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/foothold-targets.cmake")

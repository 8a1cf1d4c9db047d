include(CMakeFindDependencyMacro)
find_dependency(assimp)
include("${CMAKE_CURRENT_LIST_DIR}/assimp_gameTargets.cmake")

find_package(benchmark REQUIRED)

add_executable(benchmarks Batches.cpp Builds.cpp Comparisons.cpp HeapCount.cpp Jobs.cpp Main.cpp Models.cpp Textures.cpp)
target_link_libraries(benchmarks PRIVATE test_support benchmark::benchmark ${CMAKE_DL_LIBS})
add_dependencies(benchmarks assimp-game)

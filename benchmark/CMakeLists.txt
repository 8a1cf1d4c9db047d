find_package(benchmark REQUIRED)

add_executable(benchmarks HeapCount.cpp Jobs.cpp Main.cpp Models.cpp)
target_link_libraries(benchmarks PRIVATE test_support benchmark::benchmark)

target_compile_options(assimp_game_core PRIVATE -fsanitize=fuzzer-no-link)

# One program serves all targets: the variable FUZZ_TARGET names one of Targets.h.
add_executable(fuzzer Harness.cpp)
target_link_libraries(fuzzer PRIVATE test_support)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)

# An engine that builds a static Assimp of its own, and us beside it. STOCK_LIBRARY is the system's Assimp, which the stand-in
# passes on, since building a real one takes too long. EXAMPLES is the folder of that name, which adds us with FetchContent.
cmake_minimum_required(VERSION 3.21)
project(engine LANGUAGES C CXX)

add_library(assimp STATIC vendored.c)
add_library(assimp::assimp ALIAS assimp)
target_link_libraries(assimp PUBLIC ${STOCK_LIBRARY})

add_subdirectory(${EXAMPLES} examples)

add_executable(engine Engine.cpp)
target_compile_features(engine PRIVATE cxx_std_17)
target_link_libraries(engine PRIVATE assimp_game::assimp_game)

# A project of its own: copy this folder anywhere.
cmake_minimum_required(VERSION 3.21)
project(print_pose LANGUAGES C CXX)

set(ASSIMP_GAME_REPOSITORY "" CACHE STRING "A git URL from which to build assimp_game; empty for the installed one")
set(ASSIMP_GAME_TAG main CACHE STRING "The branch, tag or commit to build")

if(ASSIMP_GAME_REPOSITORY)
    include(FetchContent)
    FetchContent_Declare(assimp_game GIT_REPOSITORY ${ASSIMP_GAME_REPOSITORY} GIT_TAG ${ASSIMP_GAME_TAG})
    FetchContent_MakeAvailable(assimp_game)
else()
    find_package(assimp_game REQUIRED)
endif()

add_executable(print_pose PrintPose.cpp)
target_compile_features(print_pose PRIVATE cxx_std_17)
target_link_libraries(print_pose PRIVATE assimp_game::assimp_game)

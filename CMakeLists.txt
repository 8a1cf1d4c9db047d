cmake_minimum_required(VERSION 3.21)
project(assimp_game VERSION 0.1.0 DESCRIPTION "Sims, Source and Qfusion models for Assimp" LANGUAGES C CXX)

option(ASSIMP_GAME_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(ASSIMP_GAME_WARNINGS_AS_ERRORS "Treat warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
add_compile_options(-Wall -Wextra -Wshadow $<$<BOOL:${ASSIMP_GAME_WARNINGS_AS_ERRORS}>:-Werror>)

find_package(assimp REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)
pkg_check_modules(tinygltf REQUIRED IMPORTED_TARGET tinygltf)

# Everything, with its internals in reach of the tools and the tests.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS code/AssetLib/*.cpp code/Plugin/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "/Plugin/Preload/")
add_library(assimp_game_core STATIC ${core_sources})
target_include_directories(assimp_game_core PUBLIC include code code/Plugin/Standalone)
target_link_libraries(assimp_game_core PUBLIC assimp::assimp ZLIB::ZLIB PkgConfig::stb PkgConfig::tinygltf)

file(GLOB preload_sources CONFIGURE_DEPENDS code/Plugin/Preload/*.cpp)
add_library(assimp_game_preload SHARED ${preload_sources})
target_link_libraries(assimp_game_preload PRIVATE assimp_game_core ${CMAKE_DL_LIBS})
target_link_options(assimp_game_preload PRIVATE LINKER:-z,defs)

if(ASSIMP_GAME_BUILD_TESTS)
    enable_testing()
    add_subdirectory(test)
endif()

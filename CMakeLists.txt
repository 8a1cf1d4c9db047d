cmake_minimum_required(VERSION 3.21)
project(assimp_game VERSION 0.1.0 DESCRIPTION "Sims, Source and Qfusion models for Assimp" LANGUAGES C CXX)

option(ASSIMP_GAME_BUILD_TOOLS "Build the assimp-game command and the preload library" ${PROJECT_IS_TOP_LEVEL})
option(ASSIMP_GAME_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(ASSIMP_GAME_BUILD_FUZZERS "Build the fuzz targets (needs Clang and the tests)" OFF)
option(ASSIMP_GAME_BUILD_BENCHMARK "Build the benchmark (needs the tests)" OFF)
option(ASSIMP_GAME_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})
option(ASSIMP_GAME_WARNINGS_AS_ERRORS "Treat warnings as errors" OFF)
set(ASSIMP_GAME_SANITIZE "" CACHE STRING "A list for -fsanitize=, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/PropertyTable.cmake)

find_package(assimp REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)
find_package(nlohmann_json REQUIRED)

# Everything, with its internals in reach of the tools and the tests.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS code/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "/Plugin/Preload/")
assimp_game_write_property_table(${PROJECT_BINARY_DIR}/PropertyTable.cpp)
add_library(assimp_game_core STATIC ${core_sources} ${PROJECT_BINARY_DIR}/PropertyTable.cpp)
target_include_directories(assimp_game_core PUBLIC include code code/Plugin/Standalone)
set(private_libraries ZLIB::ZLIB PkgConfig::stb nlohmann_json::nlohmann_json)
target_link_libraries(assimp_game_core PUBLIC assimp::assimp ${private_libraries})
assimp_game_group_by_folder(assimp_game_core)

# The same objects, showing only the public calls.
add_library(assimp_game SHARED $<TARGET_OBJECTS:assimp_game_core>)
add_library(assimp_game::assimp_game ALIAS assimp_game)
target_include_directories(assimp_game INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(assimp_game PUBLIC assimp::assimp PRIVATE ${private_libraries})
target_link_options(assimp_game PRIVATE ${no_undefined_symbols} LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
set_target_properties(assimp_game PROPERTIES
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}
    LINKER_LANGUAGE CXX
    LINK_DEPENDS ${PROJECT_SOURCE_DIR}/cmake/exports.map)

if(ASSIMP_GAME_BUILD_TOOLS)
    # It links neither Assimp nor assimp_game, so that it loads nothing into programs that have no use for them.
    file(GLOB preload_sources CONFIGURE_DEPENDS code/Plugin/Preload/*.cpp)
    add_library(assimp_game_preload SHARED ${preload_sources})
    add_dependencies(assimp_game_preload assimp_game)
    target_include_directories(assimp_game_preload PRIVATE code)
    target_link_libraries(assimp_game_preload PRIVATE ${CMAKE_DL_LIBS})
    target_include_directories(assimp_game_preload SYSTEM PRIVATE $<TARGET_PROPERTY:assimp::assimp,INTERFACE_INCLUDE_DIRECTORIES>)
    target_compile_definitions(assimp_game_preload PRIVATE
        ASSIMP_SONAME="$<TARGET_SONAME_FILE_NAME:assimp::assimp>"
        ASSIMP_GAME_SONAME="$<TARGET_SONAME_FILE_NAME:assimp_game>")
    target_link_options(assimp_game_preload PRIVATE ${no_undefined_symbols} LINKER:--as-needed)

    add_subdirectory(tools)
endif()

if(ASSIMP_GAME_BUILD_TESTS)
    enable_testing()
    add_subdirectory(test)
endif()
if(ASSIMP_GAME_BUILD_FUZZERS)
    add_subdirectory(test/fuzz)
endif()
if(ASSIMP_GAME_BUILD_BENCHMARK)
    add_subdirectory(benchmark)
endif()
if(ASSIMP_GAME_INSTALL)
    include(cmake/Install.cmake)
endif()

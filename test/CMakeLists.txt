find_package(GTest REQUIRED)
find_library(SQUISH_LIBRARY squish)

file(GLOB support_sources CONFIGURE_DEPENDS unit/Support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC unit)
target_link_libraries(test_support PUBLIC assimp_game_core GTest::gmock)
target_compile_definitions(test_support PUBLIC
    ASSIMP_GAME_STANDALONE
    ASSIMP_GAME_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    ASSIMP_GAME_BINARY_DIR="${PROJECT_BINARY_DIR}"
    ASSIMP_TEST_MODELS_DIR="${CMAKE_CURRENT_SOURCE_DIR}/models")
assimp_game_group_by_folder(test_support)
if(SQUISH_LIBRARY)
    target_link_libraries(test_support INTERFACE ${SQUISH_LIBRARY})
else()
    message(STATUS "Without libsquish, no other decoder judges our DXT blocks")
    target_compile_definitions(test_support PUBLIC ASSIMP_GAME_NO_SQUISH)
endif()

# One program for each folder of unit/AssetLib, and for each other folder of unit/. Optimising a test takes far longer than running it.
add_custom_target(unit_tests)
file(GLOB folders CONFIGURE_DEPENDS unit/* unit/AssetLib/*)
list(FILTER folders EXCLUDE REGEX "/(AssetLib|Support)$")
foreach(folder IN LISTS folders)
    cmake_path(GET folder FILENAME suite)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    if(NOT sources)
        continue()
    endif()
    add_executable(test_${suite} ${sources})
    target_link_libraries(test_${suite} PRIVATE test_support GTest::gtest_main)
    target_compile_options(test_${suite} PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<BOOL:${MSVC}>>>:-O0>)
    assimp_game_group_by_folder(test_${suite})
    add_dependencies(unit_tests test_${suite})
    add_test(NAME ${suite} COMMAND test_${suite})
endforeach()

# One program for each file of programs/, which the integration tests run.
file(GLOB programs CONFIGURE_DEPENDS programs/*.cpp)
foreach(source IN LISTS programs)
    cmake_path(GET source STEM program)
    add_executable(${program} ${source})
    target_link_libraries(${program} PRIVATE test_support)
    set_target_properties(${program} PROPERTIES UNITY_BUILD OFF)
endforeach()

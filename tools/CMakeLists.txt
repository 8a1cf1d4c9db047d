find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(assimp-game ${sources})
target_link_libraries(assimp-game PRIVATE assimp_game_core CLI11::CLI11 nlohmann_json::nlohmann_json Threads::Threads)
target_compile_definitions(assimp-game PRIVATE ASSIMP_GAME_VERSION="${PROJECT_VERSION}")
assimp_game_group_by_folder(assimp-game)
# These include windows.h, whose macros rename functions of Assimp.
set_source_files_properties(CommandLine.cpp PlatformWindows.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(NOT MSVC)
    # Most of the compile time goes to CLI11 and JSON, and none of the run time.
    target_compile_options(assimp-game PRIVATE $<$<CONFIG:Release>:-O1>)
endif()

if(WIN32)
    # The stack that Linux gives, for which the limits on nesting are made.
    set(stack_size 8388608)
    target_link_options(assimp-game PRIVATE $<IF:$<BOOL:${MSVC}>,/STACK:${stack_size},LINKER:--stack=${stack_size}>)
endif()

if(TARGET assimp_game_preload)
    # Only extract, dump and cmpdump need it, and it may be installed later. Not from the PATH, which may lead to scripts/assimp
    # and so back to us.
    find_program(ASSIMP_GAME_STOCK_COMMAND assimp NO_SYSTEM_ENVIRONMENT_PATH)
    file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    add_dependencies(assimp-game assimp_game_preload)
    target_compile_definitions(assimp-game PRIVATE
        ASSIMP_GAME_STOCK_COMMAND="$<IF:$<BOOL:${ASSIMP_GAME_STOCK_COMMAND}>,${ASSIMP_GAME_STOCK_COMMAND},/usr/bin/assimp>"
        ASSIMP_GAME_PRELOAD_NAME="$<TARGET_FILE_NAME:assimp_game_preload>"
        ASSIMP_GAME_BIN_TO_LIB="${bin_to_lib}")
endif()

# Writes the definition of Plugin::KnownProperties from the comments of the public headers, so that the two cannot differ.
function(assimp_game_write_property_table output)
    file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/*.h)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
    set(rows "")
    foreach(header IN LISTS headers)
        file(READ ${header} text)
        while(text MATCHES "#define AI_CONFIG_[A-Z0-9_]+ +\"([^\"]+)\"")
            set(name "${CMAKE_MATCH_1}")
            string(FIND "${text}" "${CMAKE_MATCH_0}" start)
            string(SUBSTRING "${text}" 0 ${start} before)
            math(EXPR start "${start} + 1")
            string(SUBSTRING "${text}" ${start} -1 text)

            string(REGEX REPLACE "\n +\\* +" " " comment "${before}")
            if(NOT comment MATCHES "/\\*\\* ([^\n]*) Property type: (string|integer|float|bool)\\. ([^\n]*) \\*/\n$")
                message(FATAL_ERROR "${header}: the comment on ${name} lacks \"Property type: TYPE. Default value: ...\"")
            endif()
            string(APPEND rows "        { \"${name}\", \"${CMAKE_MATCH_2}\", R\"text(${CMAKE_MATCH_1} ${CMAKE_MATCH_3})text\" },\n")
        endwhile()
    endforeach()
    file(CONFIGURE OUTPUT ${output} @ONLY CONTENT [[
// Generated from the comments in include/.
#include "Plugin/Settings.h"

std::vector<Assimp::Plugin::Property> Assimp::Plugin::KnownProperties() {
    return {
@rows@    };
}
]])
endfunction()

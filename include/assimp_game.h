/** @file Adds the game formats to an installed Assimp. */
#pragma once

#include <assimp/GameFormats/Common.h>
#include <assimp/GameFormats/SKM.h>
#include <assimp/GameFormats/Sims2.h>
#include <assimp/GameFormats/Sims3.h>
#include <assimp/GameFormats/Source.h>
#include <assimp/GameFormats/Warnings.h>

#include <assimp/Exporter.hpp>
#include <assimp/Importer.hpp>

// Exporter properties

/** Gives the scenes of the game formats to Assimp's own FBX and glTF exporters, like all other scenes.
 *  Property type: bool. Default value: false. */
#define AI_CONFIG_EXPORT_GAME_STOCK_WRITERS "EXPORT_GAME_STOCK_WRITERS"

#define ASSIMP_GAME_API __attribute__((visibility("default")))

namespace Assimp {

/// Lets the importer read all game formats. A second call changes nothing.
ASSIMP_GAME_API void RegisterGameFormats(Importer &importer);

/// Lets the exporter write them, and write their scenes as correct FBX and glTF. A second call changes nothing.
ASSIMP_GAME_API void RegisterGameFormats(Exporter &exporter);

} // namespace Assimp

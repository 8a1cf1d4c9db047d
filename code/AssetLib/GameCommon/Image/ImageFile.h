/** @file Tells image files apart, and reads those of the older games. */
#pragma once

#include "AssetLib/GameCommon/ByteReader.h"
#include "AssetLib/GameCommon/Image/Pixels.h"

namespace Assimp::Game {

/// "png" or "jpg" for a file that every consumer takes as it is, else null.
const char *PortableExtension(ByteView file);

/// The name without its folders, and without its extension if that is an image's.
std::string_view ImageStem(std::string_view name);

/// A DDS, PCX or TGA file, told by its content.
Pixels ReadImageFile(const ByteReader &file, const Budget &budget);

Pixels ReadPcx(ByteReader file, const Budget &budget);
Pixels ReadTga(ByteReader file, const Budget &budget);

} // namespace Assimp::Game

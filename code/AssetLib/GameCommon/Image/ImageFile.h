/** @file Tells image files apart, and reads them. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Image/Pixels.h"

struct aiTexture;

namespace Assimp::Game {

/// "png" or "jpg" for a file that every consumer takes as it is, else null.
const char *PortableExtension(ByteView file);

/// The name without its folders, and without its extension if that is an image's.
std::string_view ImageStem(std::string_view name);

#ifndef ASSIMP_BUILD_NO_GAME_IMAGES

/// A JPEG, PNG, DDS, PCX or TGA file, told by its content.
Pixels ReadImageFile(const ByteReader &file, const Budget &budget);

/// The file that a texture holds; empty for an array of texels.
ByteView FileOf(const aiTexture &texture);

/// An image that a scene embeds, as a file or as texels. Errors call it `name`.
Pixels ReadTexture(const aiTexture &texture, std::string_view name, const Budget &budget);

Pixels ReadPcx(ByteReader file, const Budget &budget);
Pixels ReadTga(ByteReader file, const Budget &budget);

#endif

} // namespace Assimp::Game

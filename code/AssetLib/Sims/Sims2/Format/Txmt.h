/** @file TXMT (cMaterialDefinition), a material of The Sims 2 as pairs of texts; TXTR (cImageData), an image with its mips; and LIFO
 *  (cLevelInfo), one large mip that is stored apart. Described at simswiki.info under their type ids, such as 49596978. They view
 *  bytes that the caller owns. */
#pragma once

#include "AssetLib/GameCommon/Image/Pixels.h"
#include "AssetLib/Sims/Sims2/Format/Rcol.h"

#include <map>

namespace Assimp::Sims2 {

struct MaterialDefinition {
    std::string_view shader;
    /// By the key in lower case.
    std::map<std::string, std::string_view> values;
};

struct Mip {
    Game::ByteView pixels;
    /// If not empty, the LIFO that has the pixels.
    std::string_view lifoName;
};

struct Texture {
    uint32_t width = 0, height = 0;
    Game::PixelFormat format{};
    /// Of the first image, largest first.
    std::vector<Mip> mips;
};

MaterialDefinition ReadMaterialDefinition(Game::ByteReader reader);
Texture ReadTexture(Game::ByteReader reader);

/// The pixels of a LIFO, in the format of its TXTR.
Game::ByteView ReadLevelInfo(Game::ByteReader reader);

} // namespace Assimp::Sims2

/** @file From a finished draft to the bytes of each file. Their checksums are left at 0. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"

namespace Assimp::Source {

/// The graphics hardware that a VTX is cut for.
struct VtxVariant {
    std::string_view ending;
    int32_t cacheSize;
    uint16_t bonesPerStrip;
    uint8_t flexedFlags;
};

Game::Bytes WriteMdl(Draft &draft);
Game::Bytes WriteVvd(const Draft &draft);
Game::Bytes WriteVtx(Draft &draft, const VtxVariant &variant);

} // namespace Assimp::Source

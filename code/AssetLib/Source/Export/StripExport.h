/** @file The vertices and the strips of a finished draft, as the files VVD and VTX. */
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

Game::Bytes MakeVvd(const Draft &draft);

/// `oldFile` is the template's file of that variant, or null. The meshes that still fit its strips keep them.
Game::Bytes MakeVtx(const Draft &draft, VtxVariant variant, const StudioTemplate::Variant *oldFile);

} // namespace Assimp::Source

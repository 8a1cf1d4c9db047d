/** @file VTF, the Source engine's texture file, versions 7.0 to 7.5: a header, a thumbnail, and the mips from the smallest up.
 *
 *  Described by src/public/vtf/vtf.h of the Source SDK 2013 (VTFFileHeader_t, ResourceEntryInfo, ImageFormat),
 *  and at developer.valvesoftware.com/wiki/VTF_(Valve_Texture_Format). */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Image/Pixels.h"

namespace Assimp::Source {

struct Vtf {
    static constexpr std::string_view kSignature{ "VTF\0", 4 };
    static constexpr uint32_t kClampsU = 0x4, kClampsV = 0x8, kNormalMap = 0x80, kHasAlpha = 0x2000, kCubeMap = 0x4000;

    uint32_t flags = 0;
    uint16_t frames = 1;
    /// The first frame, in the file's bytes.
    Game::PixelView pixels;
};

Vtf ReadVtf(Game::ByteReader file, bool withMips, const Game::Budget &budget);

/// The number by which a VTF states a format that it can hold.
int32_t VtfFormatNumber(Game::PixelFormat format);

constexpr uint32_t kLongestVtfSide = 4096;

/// With all mips, and sides that are powers of two. Blocks that are so already stay; all else becomes DXT1, or DXT5 with alpha.
Game::Bytes WriteVtf(const Game::Pixels &image, uint32_t flags);

} // namespace Assimp::Source

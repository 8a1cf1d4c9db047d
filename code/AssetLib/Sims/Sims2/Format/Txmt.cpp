#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Format/Txmt.h"

#include "AssetLib/GameCommon/Core/Text.h"

namespace Assimp::Sims2 {

namespace {

Game::PixelFormat ReadPixelFormat(Game::ByteReader &reader) {
    using Game::PixelFormat;
    constexpr std::array kByCodeFromOne{ PixelFormat::BGRA8, PixelFormat::BGR8, PixelFormat::Alpha8, PixelFormat::DXT1, PixelFormat::DXT3,
        PixelFormat::Grey8, PixelFormat::Grey16, PixelFormat::DXT5, PixelFormat::BGR8 };
    const uint32_t code = reader.U32();
    if (code == 0 || code > kByCodeFromOne.size()) {
        Game::Fail<UnsupportedFileError>(reader.FileName(), "the pixel format ", code, " is unknown");
    }
    return kByCodeFromOne[code - 1];
}

Game::ByteView ReadPixelBytes(Game::ByteReader &reader) {
    return reader.Take(reader.U32(), 1, "bytes of pixels");
}

} // namespace

MaterialDefinition ReadMaterialDefinition(Game::ByteReader reader) {
    constexpr uint32_t kOldest = 8, kNewest = 11;
    ReadRcolHeader(reader, kTxmt);
    ReadMainHead(reader, kOldest, kNewest);
    ReadName(reader);
    ReadString(reader); // the name again, often stale
    MaterialDefinition definition{ ReadString(reader), {} };
    for (uint32_t left = reader.U32(); left > 0; --left) {
        const std::string key = Game::ToLower(ReadString(reader));
        definition.values[key] = Game::Trim(ReadString(reader));
    }
    return definition;
}

Texture ReadTexture(Game::ByteReader reader) {
    constexpr uint32_t kFirstWithSource = 7, kFirstWithLifos = 9, kMostMips = 32;
    ReadRcolHeader(reader, kTxtr);
    const uint32_t version = ReadMainHead(reader, 1, kFirstWithLifos).version;
    ReadName(reader);
    Texture texture{ reader.U32(), reader.U32(), ReadPixelFormat(reader), {} };
    uint32_t mips = reader.U32();
    reader.F32();
    const uint32_t images = reader.U32();
    reader.U32(); // the selected image
    SkipStrings(reader, version >= kFirstWithSource ? 1 : 0);
    if (images == 0) {
        return texture;
    }
    mips = version >= kFirstWithLifos ? reader.U32() : mips;
    if (mips > kMostMips) {
        reader.Fail("no image has ", mips, " mips");
    }
    texture.mips.resize(mips);
    for (auto mip = texture.mips.rbegin(); mip != texture.mips.rend(); ++mip) {
        if (version >= kFirstWithLifos && reader.U8() != 0) {
            mip->lifoName = ReadString(reader);
        } else {
            mip->pixels = ReadPixelBytes(reader);
        }
    }
    return texture;
}

Game::ByteView ReadLevelInfo(Game::ByteReader reader) {
    ReadRcolHeader(reader, kLifo);
    ReadHead(reader);
    ReadName(reader);
    reader.U32(); // width
    reader.U32(); // height
    reader.U32(); // row pitch
    return ReadPixelBytes(reader);
}

} // namespace Assimp::Sims2

#endif

/** @file Small VTF files, and the materials that a model would get from a set of files. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/Source/Format/SourceFamily.h"
#include "AssetLib/Source/Format/Vtf.h"
#include "AssetLib/Source/Import/SourceMaterialImport.h"
#include "Support/Conversions.h"
#include "Support/DiskFiles.h"

#include <gmock/gmock.h>

namespace Assimp::GameTest {

struct VtfShape {
    uint32_t minor = 2, format = 0, side = 1, mips = 1, frames = 1, flags = 0;
};

/// With a thumbnail of one block.
inline Bytes MakeVtf(const Bytes &images, const VtfShape &shape = {}) {
    const uint32_t headerSize = shape.minor < 2 ? 64 : (shape.minor == 2 ? 80 : 96);
    Game::ByteWriter out;
    out.FixedString("VTF", headerSize + 8);
    out.Patch(4, std::array<uint32_t, 6>{ 7, shape.minor, headerSize, shape.side * 0x10001, shape.flags, shape.frames });
    out.Patch(52, std::array<uint32_t, 2>{ shape.format, shape.mips | 13 << 8 });
    out.Patch<uint16_t>(61, 0x0404);
    if (shape.minor > 2) {
        out.Patch(68, std::array<uint32_t, 7>{ 2, 0, 0, 1, 96, 0x30, 104 });
    }
    out.Append(images);
    return out.Release();
}

class MaterialFixture : public testing::Test {
protected:
    /// As g/models/x.mdl would load them. The result is the first.
    const aiMaterial &Load(const std::vector<std::string> &names, const std::vector<std::string> &folders = { "m\\" }) {
        Game::ImportContext context("g/models/x.mdl", io, settings);
        Game::SceneBuilder builder(context, Source::kFamily, "x");
        Source::GamePaths paths(context);
        Source::MaterialLoader loader(builder, paths, folders);
        for (const std::string &name : names) {
            loader.MaterialOf(name);
        }
        builder.Finish(loaded.emplace());
        context.report.Publish(nullptr);
        return *loaded->mMaterials[0];
    }

    static std::string SlotOf(const aiMaterial &material, aiTextureType slot) {
        aiString path;
        material.GetTexture(slot, 0, &path);
        return path.C_Str();
    }

    Game::Pixels LoadedImage(unsigned index) const { return Game::ReadTexture(*loaded->mTextures[index], "t", Game::Budget()); }

    struct ParsedVtf {
        uint32_t flags;
        Game::Pixels pixels;
    };

    static ParsedVtf Parse(const Bytes &file) {
        const Source::Vtf vtf = Source::ReadVtf({ file, "x.vtf" }, true, Game::Budget());
        return { vtf.flags, vtf.pixels.Copy() };
    }

    Files files;
    MemoryFiles io{ files };
    Importer settings;
    std::optional<aiScene> loaded;
    Warnings warnings;
};

} // namespace Assimp::GameTest

/** @file Turns the images of a scene into VTF files, and spares those that have not changed. */
#pragma once

#include "AssetLib/GameCommon/Image/Pixels.h"
#include "AssetLib/Source/Export/TextureWriterMaterialTree.h"

namespace Assimp::Source {

struct SceneTexture {
    /// What the material's slot holds.
    std::string path;
    /// Null if the scene has only the name.
    const aiTexture *image = nullptr;
    /// Those of a VTF.
    uint32_t flags = 0;
    bool alphaIsOpacity = false;
};

/// Nothing if the slot is empty.
std::optional<SceneTexture> TextureOf(const aiScene &scene, const aiMaterial &material, aiTextureType slot);

class TextureWriter {
public:
    TextureWriter(Game::ExportContext &context, MaterialTree &tree) :
            mContext(context), mTree(tree) {}

    /// Writes the image under `name`, or a name like it if that is in use. Returns what a VMT calls it.
    std::string Add(const SceneTexture &texture, const std::string &name);

    /// Makes the VTF that an old VMT calls `name` show the image.
    void Update(const SceneTexture &texture, const std::string &name);

private:
    Game::Pixels Decode(const SceneTexture &texture);

    Game::ExportContext &mContext;
    MaterialTree &mTree;
    /// By image and flags.
    std::map<std::pair<const aiTexture *, uint32_t>, std::string> mNames;
    /// By lower-case game path.
    std::map<std::string, const aiTexture *> mUpdated;
    uint64_t mPixelsDecoded = 0;
};

} // namespace Assimp::Source

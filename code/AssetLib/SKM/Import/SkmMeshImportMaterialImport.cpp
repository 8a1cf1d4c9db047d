#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Import/SkmMeshImportMaterialImport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"

namespace Assimp::SKM {

unsigned MaterialTable::MaterialOf(const Mesh &mesh) {
    std::vector<std::string> shaders = mCompanions.ShadersFromSkins(mesh.name);
    const std::string stored = shaders.emplace_back(Game::ToUtf8(mesh.shader));
    // Skins and stored names both go stale, so the first that leads to an image counts.
    Game::TextureUse use{ aiTextureType_DIFFUSE, shaders.front() };
    for (size_t i = 0; mTextures.WantsImages() && use.key.empty() && i < shaders.size(); ++i) {
        if (const std::optional<std::string> path = mCompanions.FindGamePath(shaders[i], { ".tga", ".jpg", ".png", ".pcx" })) {
            use = { aiTextureType_DIFFUSE, shaders[i], *path };
        }
    }
    const auto [entry, isNew] = mMaterials.try_emplace({ stored, use.key.empty() ? use.name : use.key }, mBuilder.MaterialCount());
    if (isNew) {
        aiMaterial &material = mBuilder.AddMaterial(stored);
        if (!use.name.empty()) {
            mTextures.AddFile(
                    material, use, [&] { return use.key.empty() ? std::nullopt : std::optional(mBuilder.Context().files.Read(use.key)); });
        }
    }
    return entry->second;
}

} // namespace Assimp::SKM

#endif

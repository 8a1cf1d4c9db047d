/** @file What FBX and glTF take from an aiMaterial. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Image/TextureTableSurface.h"

#include <optional>

namespace Assimp::Interchange {

struct TextureUse {
    /// The image's file name, as valid UTF-8.
    std::string name;
    /// Null if the scene has only the name.
    const aiTexture *image = nullptr;
    bool isNormalMap = false;
    unsigned uvSet = 0;
    /// An aiTextureMapMode.
    int wrapU = aiTextureMapMode_Wrap, wrapV = aiTextureMapMode_Wrap;
};

/// As glTF spells it, which has no additive blending.
const char *GltfName(Game::AlphaMode mode);

struct Material {
    std::string name;
    /// Colours, opacity and cutoff lie between 0 and 1.
    aiColor3D diffuse{ 1, 1, 1 }, specular, emissive;
    double opacity = 1, shininess = 0;
    Game::Surface surface;
    /// Whether the diffuse texture's alpha is opacity.
    bool usesTextureAlpha = false;
    std::optional<TextureUse> diffuseMap, normalMap, heightMap, specularMap, emissiveMap;
};

/// In the scene's order. Fails if a mesh uses another.
std::vector<Material> ReadMaterials(const Game::ExportContext &context);

} // namespace Assimp::Interchange

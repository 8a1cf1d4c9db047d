/** @file What FBX and glTF take from an aiMaterial. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"

#include <optional>

namespace Assimp::Interchange {

struct TextureUse {
    /// The image's file name, as valid UTF-8.
    std::string name;
    /// Null if the scene has only the name.
    const aiTexture *image = nullptr;
    unsigned uvSet = 0;
    aiTextureMapMode wrapU = aiTextureMapMode_Wrap, wrapV = aiTextureMapMode_Wrap;
};

enum class AlphaMode : uint8_t {
    Opaque,
    Mask,
    Blend
};

/// As glTF spells it.
const char *NameOf(AlphaMode mode);

struct Material {
    std::string name;
    /// Colours and opacity lie between 0 and 1.
    aiColor3D diffuse{ 1, 1, 1 }, specular, emissive;
    double opacity = 1, shininess = 0, alphaCutoff = 0.5;
    AlphaMode alphaMode = AlphaMode::Opaque;
    /// Whether the diffuse texture's alpha is opacity.
    bool usesTextureAlpha = false;
    bool isTwoSided = false;
    std::optional<TextureUse> diffuseMap, normalMap, heightMap, specularMap, emissiveMap;
};

/// In the scene's order. Fails if a mesh uses another.
std::vector<Material> ReadMaterials(const Game::ExportContext &context);

} // namespace Assimp::Interchange

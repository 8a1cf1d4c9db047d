/** @file What FBX and glTF take from an aiMaterial, with its textures as PNG or JPEG files, which every reader takes. */
#pragma once

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/GameCommon/Image/UvMapping.h"

#include <map>
#include <optional>

namespace Assimp::Interchange {

struct TextureLink {
    /// The image's file name, as valid UTF-8.
    std::string name;
    /// Null if the scene has only the name.
    const aiTexture *image = nullptr;
    bool isNormalMap = false;
    unsigned uvSet = 0;
    /// An aiTextureMapMode.
    int wrapU = aiTextureMapMode_Wrap, wrapV = aiTextureMapMode_Wrap;
    Game::UvMapping mapping;
};

/// As glTF spells it, which has no additive blending.
const char *GltfName(Game::AlphaMode mode);

/// What becomes of an image's alpha.
enum class Alpha : uint8_t {
    Keep,
    Drop,
    /// Neither format can add light, so what is dark becomes clear.
    FromLight
};

struct Material {
    std::string name;
    /// Colours, opacity and cutoff lie between 0 and 1.
    aiColor3D diffuse{ 1, 1, 1 }, specular, emissive;
    double opacity = 1, shininess = 0, specularStrength = 1;
    Game::Surface surface;
    /// Readers take any alpha of the diffuse texture for opacity, or darken the colour by it.
    Alpha diffuseAlpha = Alpha::Drop;
    Alpha emissiveAlpha = Alpha::Keep;
    std::optional<TextureLink> diffuseMap, normalMap, heightMap, specularMap, emissiveMap, roughnessMap;
};

/// In the scene's order. Fails if a mesh uses another.
std::vector<Material> ReadMaterials(const Game::ExportContext &context);

bool MayHaveAlpha(Game::ByteView file);

struct Image {
    /// Unique, and without a folder.
    std::string fileName;
    const char *mimeType = nullptr;
    /// The scene's own, or `converted`.
    Game::ByteView bytes;
    Game::Bytes converted;
};

class Images {
public:
    explicit Images(Game::ExportContext &context) :
            mContext(context) {}

    /// Converts each texture at most once. Null if the image is not embedded or, with a warning, unreadable.
    const Image *Find(const TextureLink &use, Alpha alpha);

private:
    void Fill(Image &image, const TextureLink &use, Alpha alpha);

    Game::ExportContext &mContext;
    std::map<std::pair<const aiTexture *, Alpha>, Image> mImages;
    Game::UniqueNames mNames{ Game::UniqueNames::Case::Ignored };
};

} // namespace Assimp::Interchange

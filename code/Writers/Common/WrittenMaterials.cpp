#include "Writers/Common/WrittenMaterials.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Image/Dds.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/Opacity.h"
#include "AssetLib/GameCommon/Image/Pixels.h"
#include "AssetLib/GameCommon/Image/Png.h"
#include "AssetLib/Sims/Sims3/Format/Sims3Family.h"
#include "AssetLib/Source/Format/SourceFamily.h"
#include "Writers/Common/UserData.h"

#include <assimp/GltfMaterial.h>

namespace Assimp::Interchange {

namespace {

/// NaN gives 0.
ai_real UpTo(ai_real most, ai_real value) {
    return value > 0 ? std::min(value, most) : 0;
}

aiColor3D ReadColor(const aiMaterial &source, const char *key, unsigned type, unsigned index, const aiColor3D &usual) {
    // Get writes black for a missing key.
    aiColor3D color;
    if (source.Get(key, type, index, color) != aiReturn_SUCCESS) {
        return usual;
    }
    return { UpTo(1, color.r), UpTo(1, color.g), UpTo(1, color.b) };
}

double ReadNumber(const aiMaterial &source, const char *key, unsigned type, unsigned index, double usual, ai_real most) {
    auto value = static_cast<ai_real>(usual);
    source.Get(key, type, index, value);
    return UpTo(most, value);
}

const aiTexture *FindEmbedded(const aiScene &scene, std::string_view path) {
    if (path.front() != '*') {
        return nullptr;
    }
    const int64_t index = Game::ParseInteger(path.substr(1)).value_or(-1);
    return index >= 0 && index < scene.mNumTextures ? scene.mTextures[index] : nullptr;
}

std::optional<TextureLink> ReadTexture(const aiScene &scene, const aiMaterial &source, aiTextureType type) {
    aiString path;
    if (source.Get(AI_MATKEY_TEXTURE(type, 0), path) != aiReturn_SUCCESS || path.length == 0) {
        return std::nullopt;
    }
    TextureLink use;
    int uvSet = 0;
    source.Get(AI_MATKEY_UVWSRC(type, 0), uvSet);
    source.Get(AI_MATKEY_MAPPINGMODE_U(type, 0), use.wrapU);
    source.Get(AI_MATKEY_MAPPINGMODE_V(type, 0), use.wrapV);
    use.image = FindEmbedded(scene, Game::ToView(path));
    use.name = Game::ToUtf8(Game::ToView(use.image != nullptr ? use.image->mFilename : path));
    use.isNormalMap = type == aiTextureType_NORMALS;
    use.uvSet = static_cast<unsigned>(std::clamp(uvSet, 0, AI_MAX_NUMBER_OF_TEXTURECOORDS - 1));
    use.mapping = Game::UvMappingOf(source, type);
    return use;
}

/// What Game::LightToOpacity does to a pixel.
void BlendInsteadOfAdding(Material &material) {
    const auto brightest = std::max({ material.diffuse.r, material.diffuse.g, material.diffuse.b });
    material.opacity *= brightest;
    if (brightest > 0) {
        material.diffuse = { material.diffuse.r / brightest, material.diffuse.g / brightest, material.diffuse.b / brightest };
    }
    material.diffuseAlpha = Alpha::FromLight;
}

Material ReadMaterial(const aiScene &scene, const aiMaterial &source, Game::UniqueNames &names) {
    constexpr ai_real kMostShininess = 10000;
    Material material;
    const aiString name = source.GetName();
    material.name = names.Take(name.length != 0 ? Game::ToView(name) : AI_DEFAULT_MATERIAL_NAME);
    material.diffuse = ReadColor(source, AI_MATKEY_COLOR_DIFFUSE, material.diffuse);
    material.specular = ReadColor(source, AI_MATKEY_COLOR_SPECULAR, material.specular);
    material.emissive = ReadColor(source, AI_MATKEY_COLOR_EMISSIVE, material.emissive);
    material.shininess = ReadNumber(source, AI_MATKEY_SHININESS, material.shininess, kMostShininess);
    material.specularStrength = ReadNumber(source, AI_MATKEY_SPECULAR_FACTOR, material.specularStrength, 1);
    material.opacity = ReadNumber(source, AI_MATKEY_OPACITY, material.opacity, 1);
    material.surface = Game::SurfaceOf(source);
    material.surface.cutoff = static_cast<float>(UpTo(1, material.surface.cutoff));
    aiString statedMode;
    if (material.surface.alpha == Game::AlphaMode::Additive) {
        BlendInsteadOfAdding(material);
    } else if (material.surface.alpha != Game::AlphaMode::Opaque && source.Get(AI_MATKEY_GLTF_ALPHAMODE, statedMode) == aiReturn_SUCCESS) {
        material.diffuseAlpha = Alpha::Keep;
    }
    material.diffuseMap = ReadTexture(scene, source, aiTextureType_DIFFUSE);
    material.normalMap = ReadTexture(scene, source, aiTextureType_NORMALS);
    material.heightMap = ReadTexture(scene, source, aiTextureType_HEIGHT);
    material.specularMap = ReadTexture(scene, source, aiTextureType_SPECULAR);
    material.emissiveMap = ReadTexture(scene, source, aiTextureType_EMISSIVE);
    material.roughnessMap = ReadTexture(scene, source, aiTextureType_DIFFUSE_ROUGHNESS);
    int shading = aiShadingMode_Gouraud;
    source.Get(AI_MATKEY_SHADING_MODEL, shading);
    // Light that is added must not darken its background where no lamp shines.
    if (material.diffuseAlpha == Alpha::FromLight && shading == aiShadingMode_NoShading && !material.emissiveMap && material.diffuseMap &&
            material.diffuseMap->image != nullptr) {
        material.emissive = material.diffuse;
        material.emissiveMap = material.diffuseMap;
        material.emissiveAlpha = Alpha::FromLight;
    }
    return material;
}

/// An image that was imported as DDS is still as the game has it.
Game::NormalEncoding EncodingOfDdsNormals(const aiScene &scene) {
    if (IsOfFamily(scene, Sims3::kFamily)) {
        return Game::NormalEncoding::AlphaAndGreen;
    }
    return IsOfFamily(scene, Source::kFamily) ? Game::NormalEncoding::GreenDown : Game::NormalEncoding::GreenUp;
}

} // namespace

bool MayHaveAlpha(Game::ByteView file) {
    constexpr size_t kColorTypeOffset = 25;
    constexpr std::string_view kPlainRgb = "\x02";
    return file.Has(Game::kPngSignature) ? !file.Has(kPlainRgb, kColorTypeOffset) : Game::PortableExtension(file) == nullptr;
}

const char *GltfName(Game::AlphaMode mode) {
    switch (mode) {
    case Game::AlphaMode::Opaque: return "OPAQUE";
    case Game::AlphaMode::CutOut: return "MASK";
    default: return "BLEND";
    }
}

std::vector<Material> ReadMaterials(const Game::ExportContext &context) {
    const aiScene &scene = context.scene;
    for (unsigned i = 0; i < scene.mNumMeshes; ++i) {
        if (const aiMesh &mesh = *scene.mMeshes[i]; mesh.mMaterialIndex >= scene.mNumMaterials) {
            Game::Fail(context.path, "mesh \"", mesh.mName, "\" uses material ", mesh.mMaterialIndex, ", but the scene has ",
                    scene.mNumMaterials);
        }
    }
    Game::UniqueNames names;
    std::vector<Material> materials;
    materials.reserve(scene.mNumMaterials);
    for (unsigned i = 0; i < scene.mNumMaterials; ++i) {
        materials.push_back(ReadMaterial(scene, *scene.mMaterials[i], names));
    }
    return materials;
}

const Image *Images::Find(const TextureLink &use, Alpha alpha) {
    if (use.image == nullptr) {
        return nullptr;
    }
    alpha = alpha == Alpha::Drop && !MayHaveAlpha(Game::FileOf(*use.image)) ? Alpha::Keep : alpha;
    const auto [found, isNew] = mImages.try_emplace({ use.image, alpha });
    if (isNew) {
        mContext.report.Try(Game::kTextureUnreadable, use.name, "the image is left out",
                [&, &image = found->second] { Fill(image, use, alpha); });
    }
    return found->second.mimeType != nullptr ? &found->second : nullptr;
}

void Images::Fill(Image &image, const TextureLink &use, Alpha alpha) {
    const std::string_view stem = use.name.empty() ? "texture" : Game::ImageStem(use.name);
    image.bytes = Game::FileOf(*use.image);
    if (alpha != Alpha::Keep || Game::PortableExtension(image.bytes) == nullptr) {
        Game::Pixels pixels = Game::ToRgba(Game::ReadTexture(*use.image, stem, mContext.budget));
        if (use.isNormalMap && image.bytes.Has(Game::kDdsSignature)) {
            Game::ToGreenUp(pixels, EncodingOfDdsNormals(mContext.scene));
        }
        if (alpha == Alpha::Drop) {
            Game::DropAlpha(pixels);
        } else if (alpha == Alpha::FromLight) {
            Game::LightToOpacity(pixels);
        }
        image.converted = Game::WritePng(pixels);
        image.bytes = image.converted;
    }
    image.fileName = mNames.Take(Game::ToFileName(stem)) + "." + Game::PortableExtension(image.bytes);
    image.mimeType = image.bytes.Has(Game::kPngSignature) ? "image/png" : "image/jpeg";
}

} // namespace Assimp::Interchange

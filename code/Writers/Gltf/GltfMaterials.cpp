#include "Writers/Gltf/GltfMaterials.h"

#include "AssetLib/GameCommon/Core/Files.h"

#include <cmath>

namespace Assimp::Gltf {

namespace {

using Object = tinygltf::Value::Object;

constexpr const char *kSpecularExtension = "KHR_materials_specular";

int WrapOf(int mode) {
    switch (mode) {
    case aiTextureMapMode_Clamp:
    case aiTextureMapMode_Decal: return TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE;
    case aiTextureMapMode_Mirror: return TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT;
    default: return TINYGLTF_TEXTURE_WRAP_REPEAT;
    }
}

unsigned UvSetsNeeded(const Interchange::Material &material) {
    unsigned sets = 0;
    for (const auto *use :
            { &material.diffuseMap, &material.normalMap, &material.heightMap, &material.specularMap, &material.emissiveMap }) {
        sets = *use && (*use)->image != nullptr ? std::max(sets, (*use)->uvSet + 1) : sets;
    }
    return sets;
}

tinygltf::Value ToValue(const tinygltf::TextureInfo &texture) {
    return tinygltf::Value(Object{ { "index", tinygltf::Value(texture.index) }, { "texCoord", tinygltf::Value(texture.texCoord) } });
}

tinygltf::Material WithoutTextures(const Interchange::Material &source) {
    tinygltf::Material material;
    material.name = source.name;
    material.doubleSided = source.surface.isTwoSided;
    material.alphaMode = Interchange::GltfName(source.surface.alpha);
    if (source.surface.alpha == Game::AlphaMode::CutOut) {
        material.alphaCutoff = source.surface.cutoff;
    }
    material.emissiveFactor = { source.emissive.r, source.emissive.g, source.emissive.b };
    tinygltf::PbrMetallicRoughness &surface = material.pbrMetallicRoughness;
    surface.baseColorFactor = { source.diffuse.r, source.diffuse.g, source.diffuse.b, source.opacity };
    surface.metallicFactor = 0;
    // The roughness whose highlight is as wide as that of the Phong exponent.
    surface.roughnessFactor = std::pow(2 / (source.shininess + 2), 0.25);
    return material;
}

} // namespace

MaterialWriter::MaterialWriter(Game::ExportContext &context, tinygltf::Model &model, Buffer &buffer) :
        mModel(model), mBuffer(buffer), mImages(context), mSources(Interchange::ReadMaterials(context)) {
    for (const Interchange::Material &source : mSources) {
        AddMaterial(source, AI_MAX_NUMBER_OF_TEXTURECOORDS);
    }
}

int MaterialWriter::MaterialFor(const aiMesh &mesh) {
    const Interchange::Material &source = mSources[mesh.mMaterialIndex];
    const unsigned uvSets = mesh.GetNumUVChannels();
    if (uvSets >= UvSetsNeeded(source)) {
        return static_cast<int>(mesh.mMaterialIndex);
    }
    const auto [found, isNew] = mCopies.try_emplace({ mesh.mMaterialIndex, uvSets });
    return isNew ? found->second = AddMaterial(source, uvSets) : found->second;
}

int MaterialWriter::AddMaterial(const Interchange::Material &source, unsigned uvSets) {
    tinygltf::Material material = WithoutTextures(source);
    Object extras;
    // A link to a file that is not there makes the model invalid, so a missing image leaves only its name.
    const auto link = [&](const Use &use, const char *nameKey, auto &texture, Interchange::Alpha alpha = Interchange::Alpha::Keep) {
        if (const Interchange::Image *image = use && use->uvSet < uvSets ? mImages.Find(*use, alpha) : nullptr) {
            texture.index = AddTexture(*use, *image);
            texture.texCoord = static_cast<int>(use->uvSet);
        } else if (use) {
            extras[nameKey] = tinygltf::Value(use->name);
        }
        return texture.index >= 0;
    };
    const bool wouldMisuseAlpha = source.surface.alpha != Game::AlphaMode::Opaque && !source.usesTextureAlpha;
    link(source.diffuseMap, "diffuseImage", material.pbrMetallicRoughness.baseColorTexture,
            wouldMisuseAlpha ? Interchange::Alpha::Drop : Interchange::Alpha::Keep);
    link(source.normalMap, "normalImage", material.normalTexture);
    if (link(source.emissiveMap, "emissiveImage", material.emissiveTexture) && source.emissive.IsBlack()) {
        material.emissiveFactor = { 1, 1, 1 };
    }
    if (tinygltf::TextureInfo height; link(source.heightMap, "heightImage", height)) {
        extras["heightTexture"] = ToValue(height);
    }
    if (tinygltf::TextureInfo specular; link(source.specularMap, "specularImage", specular)) {
        material.extensions[kSpecularExtension] = tinygltf::Value(Object{ { "specularColorTexture", ToValue(specular) } });
        mModel.extensionsUsed = { kSpecularExtension };
    }
    if (!extras.empty()) {
        material.extras = tinygltf::Value(std::move(extras));
    }
    mModel.materials.push_back(std::move(material));
    return static_cast<int>(mModel.materials.size()) - 1;
}

int MaterialWriter::AddTexture(const Interchange::TextureUse &use, const Interchange::Image &image) {
    const auto [source, isNewImage] = mImageIndices.try_emplace(&image, static_cast<int>(mModel.images.size()));
    if (isNewImage) {
        tinygltf::Image &added = mModel.images.emplace_back();
        added.name = Game::WithoutExtension(image.fileName);
        added.mimeType = image.mimeType;
        added.bufferView = mBuffer.AddView(image.bytes);
    }
    const int wrapS = WrapOf(use.wrapU), wrapT = WrapOf(use.wrapV);
    const auto [texture, isNewTexture] =
            mTextureIndices.try_emplace({ source->second, wrapS, wrapT }, static_cast<int>(mModel.textures.size()));
    if (isNewTexture) {
        tinygltf::Texture &added = mModel.textures.emplace_back();
        added.source = source->second;
        added.sampler = static_cast<int>(mModel.samplers.size());
        tinygltf::Sampler &sampler = mModel.samplers.emplace_back();
        sampler.wrapS = wrapS;
        sampler.wrapT = wrapT;
    }
    return texture->second;
}

} // namespace Assimp::Gltf

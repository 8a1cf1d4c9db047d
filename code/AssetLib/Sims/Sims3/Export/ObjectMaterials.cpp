#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/ObjectMaterials.h"

#include "AssetLib/GameCommon/Export/SceneTree.h"
#include "AssetLib/GameCommon/Image/Mips.h"
#include "AssetLib/GameCommon/Image/Resample.h"
#include "AssetLib/Sims/Sims3/Export/MaterialEdits.h"
#include "AssetLib/Sims/Sims3/Format/Sims3Images.h"
#include "AssetLib/Sims/Sims3/Import/Sims3MaterialImport.h"

#include <algorithm>
#include <utility>

namespace Assimp::Sims3 {

namespace {

constexpr Game::WarningKind kImageAdded{ "image-added", Game::Severity::Note };
constexpr Game::WarningKind kObjectShineBorrowed{ "object-shine-borrowed", Game::Severity::Note };
constexpr Game::WarningKind kObjectGlowDropped{ "object-glow-dropped", Game::Severity::Loss };

/// White, flat or without gloss.
Byte4 PlainPixel(aiTextureType slot) {
    if (slot == aiTextureType_NORMALS) {
        return { 128, 128, 128, 128 };
    }
    return slot == aiTextureType_DIFFUSE ? Byte4{ 255, 255, 255, 255 } : Byte4{ 0, 0, 0, 255 };
}

} // namespace

NewMaterials::NewMaterials(Game::ExportContext &context, Sims::ResourcePool &package) :
        mContext(context), mPackage(package), mImages(context) {}

Game::SceneImage NewMaterials::ImageOf(const Game::Part &part, aiTextureType slot) {
    return part.material < mContext.scene.mNumMaterials ? mImages.Find(*mContext.scene.mMaterials[part.material], slot) :
                                                          Game::SceneImage();
}

ResourceKey NewMaterials::Store(const Game::SceneImage &image, aiTextureType slot, const Byte4 &plain) {
    constexpr uint32_t kBlockSide = 4, kCustomSims4Group = 0x80000000;
    const auto [known, isNew] = mKeys.try_emplace({ image.texture, slot, image.alpha, plain });
    if (!isNew) {
        return known->second;
    }
    Game::Pixels rgba = Game::Resample({ Game::PixelFormat::RGBA8, 1, 1, { plain.begin(), plain.end() } }, kBlockSide, kBlockSide);
    const bool alphaHides = slot == aiTextureType_DIFFUSE && image.alpha != Game::AlphaMode::Opaque;
    if (image.texture != nullptr) {
        Game::ImageLook look;
        look.normals = slot == aiTextureType_NORMALS ? Game::NormalEncoding::AlphaAndGreen : look.normals;
        mContext.report.Try(Game::kTextureUnreadable, image.Name(), "a plain image stands in",
                [&] { rgba = Game::RepaintOf(mImages, image, rgba, look).value_or(rgba); });
    }
    const uint32_t width = Game::NearestPowerOfTwo(rgba.width, kLongestImageSide);
    const uint32_t height = Game::NearestPowerOfTwo(rgba.height, kLongestImageSide);
    if (width < rgba.width || height < rgba.height) {
        mContext.Warn(kImageScaledDown, image.Name(), "image \"", image.Name(), "\" is scaled down to ", width, " x ", height);
    }
    rgba = Game::Resample(rgba, width, height, alphaHides);
    const Game::PixelFormat format = Game::IsOpaque(rgba) ? Game::PixelFormat::DXT1 : Game::PixelFormat::DXT5;
    const bool isSims4 = mPackage.GameGeneration() == Sims::Generation::Sims4;
    Bytes bytes = WriteNewImage(Game::EncodeMips(rgba, { format, Game::FullMipCount(width, height), alphaHides }), isSims4);
    // By its content, so that it overrides no other image in the game.
    uint64_t instance = Hash64("");
    for (const uint8_t byte : bytes) {
        instance = instance * 0x100000001B3 ^ byte;
    }
    known->second = { kDdsType, isSims4 ? kCustomSims4Group : 0, instance | uint64_t(1) << 63 };
    mResources.emplace(known->second, std::move(bytes));
    return known->second;
}

Matd NewMaterials::Make(const Game::Part &part, Matd pattern) {
    aiColor4D color(1, 1, 1, 1);
    Game::Surface surface;
    if (part.material < mContext.scene.mNumMaterials) {
        const aiMaterial &material = *mContext.scene.mMaterials[part.material];
        material.Get(AI_MATKEY_COLOR_DIFFUSE, color);
        surface = Game::SurfaceOf(material);
        color.a = 1;
        material.Get(AI_MATKEY_OPACITY, color.a);
        aiColor3D glow;
        if (material.Get(AI_MATKEY_COLOR_EMISSIVE, glow) == aiReturn_SUCCESS && !glow.IsBlack()) {
            mContext.Warn(kObjectGlowDropped, part.materialName, "the new material \"", part.materialName, "\" does not glow in the game");
        }
    }
    if (!pattern.Numbers(kSpecularColor).empty() || !pattern.Numbers(kShininess).empty()) {
        mContext.Warn(kObjectShineBorrowed, part.materialName, "the new material \"", part.materialName,
                "\" takes the colour and the size of its highlights from one that the object had");
    }
    const bool blends = surface.alpha == Game::AlphaMode::Blended || surface.alpha == Game::AlphaMode::Additive;
    for (const auto &[slot, parameter] : kObjectImageSlots) {
        const Game::SceneImage image = ImageOf(part, slot);
        Byte4 plain = PlainPixel(slot);
        if (image.texture == nullptr) {
            mImages.WarnOfBrokenLink(image);
            if (slot == aiTextureType_DIFFUSE) {
                plain = { Game::ToByte(color.r), Game::ToByte(color.g), Game::ToByte(color.b), Game::ToByte(blends ? color.a : 1) };
            }
        }
        if (slot == aiTextureType_DIFFUSE || image.texture != nullptr || pattern.Image(parameter).instance != 0) {
            pattern.SetImage(parameter, Store(image, slot, plain));
        }
    }
    if (pattern.Image(kPackedGlossMap).instance != 0) {
        pattern.SetImage(kPackedGlossMap, Store({}, aiTextureType_SPECULAR, {}));
    }
    pattern.name = Hash32(part.materialName);
    pattern.shader = blends ? kPhongAlphaShader : kPhongShader;
    // A plain image has the colour and the opacity in it. Beside a real one, editors leave a meaningless colour in other formats.
    const bool hasImage = ImageOf(part, aiTextureType_DIFFUSE).texture != nullptr;
    const Game::Origin origin = Game::OriginOf(mContext.scene);
    const bool tints = hasImage && (origin == Game::Origin::Gltf || origin == Game::Origin::Game);
    const auto factor = [](bool counts, ai_real share) { return counts && share < 1 ? std::max(static_cast<float>(share), 0.F) : 1.F; };
    pattern.SetNumbers(kDiffuseColor, { factor(tints, color.r), factor(tints, color.g), factor(tints, color.b) });
    pattern.SetNumbers(kTransparency, { factor(hasImage && blends, color.a) });
    pattern.SetNumbers(kAlphaThreshold, { surface.alpha == Game::AlphaMode::CutOut ? surface.cutoff * UINT8_MAX : 0 });
    if (surface.alpha != Game::AlphaMode::Opaque || pattern.Image(kAlphaMap).instance != 0) {
        pattern.SetImage(kAlphaMap, pattern.Image(kDiffuseMap));
    }
    return pattern;
}

std::map<uint32_t, ResourceKey> NewMaterials::AddedImages(const Game::Part &part, const Matd &matd) {
    std::map<uint32_t, ResourceKey> added;
    for (const auto &[slot, parameter] : kObjectImageSlots) {
        const ResourceKey old = matd.Image(parameter);
        if (old.type != kTxtcType && !FormsOfImage(mPackage, old).empty()) {
            continue;
        }
        // An image that is named after the key came from the search paths. Editors make up specular images.
        const Game::SceneImage image = ImageOf(part, slot);
        if (image.texture != nullptr && slot != aiTextureType_SPECULAR && image.Name().find(old.Text()) == std::string::npos) {
            added[parameter] = Store(image, slot, PlainPixel(slot));
            mContext.Warn(kImageAdded, part.nodeName, "mesh \"", part.nodeName, "\" has an image that the package lacks, which is added");
        }
    }
    return added;
}

void NewMaterials::Finish(std::vector<Sims::Replacement> &replacements) {
    for (auto &[key, bytes] : mResources) {
        replacements.push_back({ key, std::move(bytes) });
    }
}

} // namespace Assimp::Sims3

#endif

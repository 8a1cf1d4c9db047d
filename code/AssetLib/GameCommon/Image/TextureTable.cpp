#include "AssetLib/GameCommon/Image/TextureTable.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Image/Dds.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/Png.h"

#include <assimp/GltfMaterial.h>

namespace Assimp::Game {

#ifndef ASSIMP_BUILD_NO_GAME_IMAGES

namespace {

NormalEncoding EncodingOf(const TextureUse &use) {
    return use.slot == aiTextureType_NORMALS ? use.normals : NormalEncoding::GreenUp;
}

} // namespace

TextureTable::TextureTable(SceneBuilder &builder) :
        mBuilder(builder), mContext(builder.Context()) {
    const std::string mode = mContext.properties.GetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "png");
    if (EqualsIgnoreCase(mode, "dds")) {
        mMode = ImageMode::Dds;
    } else if (EqualsIgnoreCase(mode, "none")) {
        mMode = ImageMode::None;
    } else if (!EqualsIgnoreCase(mode, "png")) {
        Fail(mContext.path, AI_CONFIG_IMPORT_GAME_TEXTURES " is \"", mode, "\", but must be png, dds or none");
    }
}

TextureTable::Encoded TextureTable::EncodePixels(const TextureUse &use, Pixels pixels) {
    const std::string name = Concat(mContext.path, ", texture \"", use.name, "\"");
    CheckImageSides(name, pixels.width, pixels.height, mContext.budget);
    const uint64_t size = ImageSize(pixels.format, pixels.width, pixels.height);
    if (pixels.bytes.size() < size) {
        Fail<DamagedFileError>(name, pixels.width, " x ", pixels.height, " pixels need ", size, " bytes, but there are ", pixels.bytes.size());
    }
    if (mMode == ImageMode::Dds) {
        return { "dds", WriteDds(pixels) };
    }
    // Decoded pixels are freed at once, so they have a limit of their own and leave the memory to the meshes.
    const uint64_t total = mPixelsDecoded + uint64_t(pixels.width) * pixels.height;
    mContext.budget.Check(name, total, kDecodedPixels);
    mPixelsDecoded = total;
    mContext.ReportProgress(uint64_t(pixels.width) * pixels.height);
    Pixels rgba = ToRgba(std::move(pixels));
    ToGreenUp(rgba, EncodingOf(use));
    return { "png", WritePng(rgba) };
}

TextureTable::Encoded TextureTable::EncodeFile(const TextureUse &use, const File &file) {
    if (const char *extension = PortableExtension(file.bytes)) {
        return { extension, ByteView(file.bytes).Copy() };
    }
    // Engines know more kinds of DDS than we decode.
    if (mMode == ImageMode::Dds && ByteView(file.bytes).Has(kDdsSignature) && file.bytes.size() > kDdsHeaderSize) {
        return { "dds", ByteView(file.bytes).Copy() };
    }
    Pixels pixels = ReadImageFile(file.Reader(), mContext.budget);
    mContext.budget.Spend(file.path, pixels.bytes.size() - std::min(pixels.bytes.size(), file.bytes.size()), 1, "bytes of pixels");
    return EncodePixels(use, std::move(pixels));
}

unsigned TextureTable::Embed(const TextureUse &use, const Encoded &encoded) {
    mContext.budget.Spend(mContext.path, sizeof(aiTexture) + encoded.bytes.size(), 1, "bytes of textures");
    auto texture = std::make_unique<aiTexture>();
    texture->pcData = new aiTexel[(encoded.bytes.size() + sizeof(aiTexel) - 1) / sizeof(aiTexel)]();
    texture->mWidth = static_cast<unsigned>(encoded.bytes.size());
    std::copy(encoded.bytes.begin(), encoded.bytes.end(), reinterpret_cast<uint8_t *>(texture->pcData));
    std::copy_n(encoded.extension, std::strlen(encoded.extension), texture->achFormatHint);
    // Exporters and editors unpack an image under this name, and some tell its format by the extension.
    texture->mFilename = Concat(mFileNames.Take(ToFileName(ImageStem(use.name))), ".", encoded.extension);
    return mBuilder.AddTexture(std::move(texture));
}

bool TextureTable::Add(aiMaterial &material, const TextureUse &use, const std::function<std::optional<Encoded>()> &encode) {
    const auto [place, isNew] = mTextures.try_emplace({ use.key.empty() ? ToLower(use.name) : use.key, EncodingOf(use) });
    std::optional<unsigned> &index = place->second;
    if (isNew && WantsImages()) {
        mContext.report.Try(kTextureUnreadable, use.name, "the texture is left out", [&] {
            if (const std::optional<Encoded> encoded = encode()) {
                index = Embed(use, *encoded);
            } else {
                mContext.Warn(kTextureMissing, use.name, "texture \"", use.name, "\" was not found");
            }
        });
    }
    if (index) {
        const aiString path(Concat(AI_EMBEDDED_TEXNAME_PREFIX, *index));
        material.AddProperty(&path, AI_MATKEY_TEXTURE(use.slot, 0));
    } else {
        NameImage(material, use);
    }
    return index.has_value();
}

bool TextureTable::AddPixels(aiMaterial &material, const TextureUse &use, const std::function<std::optional<Pixels>()> &load) {
    return Add(material, use, [&] {
        std::optional<Pixels> pixels = load();
        return pixels ? std::optional(EncodePixels(use, std::move(*pixels))) : std::nullopt;
    });
}

bool TextureTable::AddFile(aiMaterial &material, const TextureUse &use, const std::function<std::optional<File>()> &load) {
    return Add(material, use, [&] {
        const std::optional<File> file = load();
        return file ? std::optional(EncodeFile(use, *file)) : std::nullopt;
    });
}

#endif

void SetSurface(aiMaterial &material, const Surface &surface) {
    if (surface.alpha != AlphaMode::Opaque) {
        const aiString mode(surface.alpha == AlphaMode::CutOut ? "MASK" : "BLEND");
        material.AddProperty(&mode, AI_MATKEY_GLTF_ALPHAMODE);
    }
    if (surface.alpha == AlphaMode::CutOut) {
        const float cutoff = surface.cutoff > 0 ? std::min(surface.cutoff, 1.F) : 0;
        material.AddProperty(&cutoff, 1, AI_MATKEY_GLTF_ALPHACUTOFF);
    }
    if (surface.alpha == AlphaMode::Additive) {
        const int additive = aiBlendMode_Additive;
        material.AddProperty(&additive, 1, AI_MATKEY_BLEND_FUNC);
    }
    if (surface.isTwoSided) {
        const int yes = 1;
        material.AddProperty(&yes, 1, AI_MATKEY_TWOSIDED);
    }
}

Surface SurfaceOf(const aiMaterial &material) {
    aiString mode;
    int blendMode = aiBlendMode_Default, isTwoSided = 0;
    Surface surface;
    ai_real opacity = 1, cutoff = surface.cutoff;
    material.Get(AI_MATKEY_GLTF_ALPHAMODE, mode);
    material.Get(AI_MATKEY_GLTF_ALPHACUTOFF, cutoff);
    material.Get(AI_MATKEY_BLEND_FUNC, blendMode);
    material.Get(AI_MATKEY_TWOSIDED, isTwoSided);
    material.Get(AI_MATKEY_OPACITY, opacity);
    surface.cutoff = static_cast<float>(cutoff);
    surface.isTwoSided = isTwoSided != 0;
    // Formats other than glTF have no mode.
    const bool isSeeThrough = mode.length == 0 && (opacity < 1 || material.GetTextureCount(aiTextureType_OPACITY) != 0);
    if (blendMode == aiBlendMode_Additive) {
        surface.alpha = AlphaMode::Additive;
    } else if (ToView(mode) == "MASK") {
        surface.alpha = AlphaMode::CutOut;
    } else if (ToView(mode) == "BLEND" || isSeeThrough) {
        surface.alpha = AlphaMode::Blended;
    }
    return surface;
}

void SetClamping(aiMaterial &material, aiTextureType slot, bool clampsU, bool clampsV) {
    const int clamp = aiTextureMapMode_Clamp;
    if (clampsU) {
        material.AddProperty(&clamp, 1, AI_MATKEY_MAPPINGMODE_U(slot, 0));
    }
    if (clampsV) {
        material.AddProperty(&clamp, 1, AI_MATKEY_MAPPINGMODE_V(slot, 0));
    }
}

} // namespace Assimp::Game

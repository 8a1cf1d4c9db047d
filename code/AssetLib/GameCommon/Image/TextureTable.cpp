#include "AssetLib/GameCommon/Image/TextureTable.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Image/Dds.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/Opacity.h"
#include "AssetLib/GameCommon/Image/Png.h"
#include "AssetLib/GameCommon/Import/WorkCache.h"

#include <assimp/GltfMaterial.h>

namespace Assimp::Game {

#ifndef ASSIMP_BUILD_NO_GAME_IMAGES

namespace {

NormalEncoding EncodingOf(const TextureUse &use) {
    return use.slot == aiTextureType_NORMALS ? use.normals : NormalEncoding::GreenUp;
}

/// All but the dropping of alpha, which costs nothing where the pixels are stored.
void Retouch(RgbaSpan rgba, const TextureUse &use) {
    ToGreenUp(rgba, EncodingOf(use));
    if (use.underlay) {
        LayOver(rgba, *use.underlay);
    }
}

bool KeepsAlpha(const TextureUse &use) {
    return !use.dropsAlpha && !use.underlay && EncodingOf(use) != NormalEncoding::AlphaAndGreen;
}

std::string NameInErrors(const ImportContext &context, const TextureUse &use) {
    return Concat(context.path, ", texture \"", use.name, "\"");
}

struct EncodedPng {
    uint64_t pixels;
    Bytes file;
};

} // namespace

TextureTable::TextureTable(SceneBuilder &builder) :
        mBuilder(builder), mContext(builder.Context()) {
    const std::string mode = mContext.properties.GetPropertyString(AI_CONFIG_IMPORT_GAME_TEXTURES, "png");
    if (EqualsIgnoreCase(mode, "dds")) {
        mMode = ImageMode::Dds;
    } else if (EqualsIgnoreCase(mode, "raw")) {
        mMode = ImageMode::Raw;
    } else if (EqualsIgnoreCase(mode, "none")) {
        mMode = ImageMode::None;
    } else if (!EqualsIgnoreCase(mode, "png")) {
        Fail(mContext.path, AI_CONFIG_IMPORT_GAME_TEXTURES " is \"", mode, "\", but must be png, raw, dds or none");
    }
}

// Decoded pixels are freed at once, so they have a limit of their own and leave the memory to the meshes.
void TextureTable::CountPixels(const TextureUse &use, uint64_t count) {
    mContext.budget.Check(NameInErrors(mContext, use), mPixelsDecoded + count, kDecodedPixels);
    mPixelsDecoded += count;
    mContext.ReportProgress(count);
}

TextureTable::Texture TextureTable::AsFile(const char *extension, ByteView start, const std::vector<ByteView> &pieces) {
    const size_t size = start.size + JoinedSize(pieces);
    const size_t texels = (size + sizeof(aiTexel) - 1) / sizeof(aiTexel);
    mContext.budget.Spend(mContext.path, sizeof(aiTexture) + size, 1, "bytes of textures");
    auto texture = std::make_unique<aiTexture>();
    texture->pcData = new aiTexel[texels];
    texture->pcData[texels - 1] = {};
    texture->mWidth = static_cast<unsigned>(size);
    uint8_t *out = std::copy(start.begin(), start.end(), reinterpret_cast<uint8_t *>(texture->pcData));
    for (const ByteView piece : pieces) {
        out = std::copy(piece.begin(), piece.end(), out);
    }
    std::copy_n(extension, std::strlen(extension), texture->achFormatHint);
    return texture;
}

TextureTable::Texture TextureTable::AsTexels(const TextureUse &use, const PixelView &image) {
    constexpr std::string_view kTexelFormat = "argb8888";
    const uint64_t count = uint64_t(image.width) * image.height;
    mContext.budget.Spend(mContext.path, count, sizeof(aiTexel), "texels");
    auto texture = std::make_unique<aiTexture>();
    texture->pcData = new aiTexel[static_cast<size_t>(count)];
    texture->mWidth = image.width;
    texture->mHeight = image.height;
    std::copy(kTexelFormat.begin(), kTexelFormat.end(), texture->achFormatHint);
    for (uint32_t top = 0; top < image.height; top += kStripRows) {
        const RgbaSpan strip = DecodeStrip(image, top, reinterpret_cast<uint8_t *>(texture->pcData + size_t(top) * image.width));
        Retouch(strip, use);
        ChangeWords(strip, [alpha = KeepsAlpha(use) ? 0 : kAlphaBits](uint32_t word) {
            constexpr uint32_t kRedAndBlue = 0xFF00FF;
            return (word & ~kRedAndBlue) | ((word << 16 | word >> 16) & kRedAndBlue) | alpha;
        });
    }
    return texture;
}

TextureTable::Texture TextureTable::AsPng(
        const TextureUse &use, const std::vector<const PixelView *> &from, bool isDrawn, const std::function<PixelView()> &make) {
    // The key holds the very pixels, so images that are the same under other names count as one too.
    const auto keyOf = [&] {
        const std::string_view recipe = isDrawn ? std::string_view(use.key) : "";
        const std::string underlay = use.underlay ? BytesToHex({ use.underlay->data(), use.underlay->size() }) : "";
        std::string key = Concat("png ", static_cast<int>(EncodingOf(use)), use.dropsAlpha, underlay, " ", recipe.size(), " ", recipe);
        for (const PixelView *image : from) {
            const ByteView full = image->pieces.front();
            key += Concat(" ", static_cast<int>(image->format), " ", image->width, " ", image->height, " ", full.size, " ");
            key += full.AsText();
        }
        return key;
    };
    const auto encode = [&] {
        const PixelView image = make();
        Bytes file = WritePng(image, KeepsAlpha(use) && !IsOpaque(image), [&](RgbaSpan strip) { Retouch(strip, use); });
        file.shrink_to_fit();
        return std::make_shared<const EncodedPng>(EncodedPng{ uint64_t(image.width) * image.height, std::move(file) });
    };
    const auto png = WorkOutOnce(mContext, keyOf, encode, [](const EncodedPng &made) { return made.file.capacity(); });
    if (isDrawn) {
        CountPixels(use, png->pixels);
    }
    return AsFile("png", png->file);
}

TextureTable::Texture TextureTable::FromPixels(const TextureUse &use, const PixelView &image) {
    const std::string name = NameInErrors(mContext, use);
    CheckImageSides(name, image.width, image.height, mContext.budget);
    const uint64_t size = ImageSize(image.format, image.width, image.height), stored = image.pieces.front().size;
    if (stored < size) {
        Fail<DamagedFileError>(name, image.width, " x ", image.height, " pixels need ", size, " bytes, but there are ", stored);
    }
    if (mMode == ImageMode::Dds) {
        return AsFile("dds", WriteDdsHeader(image), image.pieces);
    }
    CountPixels(use, uint64_t(image.width) * image.height);
    return mMode == ImageMode::Raw ? AsTexels(use, image) : AsPng(use, { &image }, false, [&] { return image; });
}

TextureTable::Texture TextureTable::FromFile(const TextureUse &use, const File &file) {
    if (const char *extension = PortableExtension(file.bytes); extension != nullptr && mMode != ImageMode::Raw) {
        return AsFile(extension, file.bytes);
    }
    // Engines know more kinds of DDS than we decode.
    if (mMode == ImageMode::Dds && ByteView(file.bytes).Has(kDdsSignature) && file.bytes.size() > kDdsHeaderSize) {
        return AsFile("dds", file.bytes);
    }
    const Pixels pixels = ReadImageFile(file.Reader(), mContext.budget);
    mContext.budget.Spend(file.path, pixels.bytes.size() - std::min(pixels.bytes.size(), file.bytes.size()), 1, "bytes of pixels");
    return FromPixels(use, pixels);
}

bool TextureTable::Add(aiMaterial &material, const TextureUse &use, const std::function<Texture()> &make) {
    const auto [place, isNew] = mTextures.try_emplace({ use.key.empty() ? ToLower(use.name) : use.key, EncodingOf(use) });
    std::optional<unsigned> &index = place->second;
    if (isNew && WantsImages()) {
        mContext.report.Try(kTextureUnreadable, use.name, "the texture is left out", [&] {
            Texture texture = make();
            if (!texture) {
                return mContext.Warn(kTextureMissing, use.name, "texture \"", use.name, "\" was not found");
            }
            // Exporters and editors unpack an image under this name, and some tell its format by the extension.
            const std::string stem = mFileNames.Take(ToFileName(ImageStem(use.name)));
            texture->mFilename = texture->mHeight == 0 ? Concat(stem, ".", texture->achFormatHint) : stem;
            index = mBuilder.AddTexture(std::move(texture));
        });
    }
    if (index) {
        const aiString path(Concat(AI_EMBEDDED_TEXNAME_PREFIX, *index));
        material.AddProperty(&path, AI_MATKEY_TEXTURE(use.slot, 0));
    } else {
        NameImage(material, use.slot, use.name);
    }
    return index.has_value();
}

bool TextureTable::AddPixels(aiMaterial &material, const TextureUse &use, const std::function<std::optional<PixelView>()> &load) {
    return Add(material, use, [&] {
        const std::optional<PixelView> image = load();
        return image ? FromPixels(use, *image) : nullptr;
    });
}

bool TextureTable::AddDrawn(
        aiMaterial &material, const TextureUse &use, const std::vector<const PixelView *> &from, const std::function<Pixels()> &draw) {
    return Add(material, use, [&] { return mMode == ImageMode::Png ? AsPng(use, from, true, draw) : FromPixels(use, draw()); });
}

bool TextureTable::AddFile(
        aiMaterial &material, const std::string &name, const std::string &path, const std::function<std::optional<File>()> &load) {
    const TextureUse use{ aiTextureType_DIFFUSE, name, path };
    return Add(material, use, [&] {
        const std::optional<File> file = load();
        return file ? FromFile(use, *file) : nullptr;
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

/** @file The one way in which an image gets into a scene, and how a material lets light through. */
#pragma once

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Image/Pixels.h"
#include "AssetLib/GameCommon/Import/SceneBuilder.h"

#include <assimp/material.h>

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace Assimp::Game {

struct TextureUse {
    /// Normal maps go in aiTextureType_NORMALS, height maps in aiTextureType_HEIGHT.
    aiTextureType slot = aiTextureType_DIFFUSE;
    /// What the game calls the image. It stays in the slot if the image is not embedded.
    std::string name;
    /// Uses with one key share one image. Empty for the name in lower case.
    std::string key{};
    /// How a normal map is stored. Decoded, it has green up.
    NormalEncoding normals = NormalEncoding::GreenUp;
    /// Whether a decoded image loses its alpha, which is only a mask.
    bool dropsAlpha = false;
    /// The red, green and blue that a decoded image is laid over, which makes it opaque.
    std::optional<std::array<uint8_t, 3>> underlay{};
};

/// Puts the image's name into the slot.
inline void NameImage(aiMaterial &material, aiTextureType slot, const std::string &name) {
    // A name that starts with a star would pass for the index of an embedded texture.
    const aiString path = ToAiString(name.empty() || name.front() == '*' ? "_" + name : name);
    material.AddProperty(&path, AI_MATKEY_TEXTURE(slot, 0));
}

#ifdef ASSIMP_BUILD_NO_GAME_IMAGES

/// In a build without image decoding, a material names its image.
class TextureTable {
public:
    static constexpr bool kCanEmbed = false;

    explicit TextureTable(SceneBuilder & /*builder*/) {}

    bool WantsImages() const { return false; }
    bool WantsMips() const { return false; }

    template <class Loader>
    bool AddPixels(aiMaterial &material, const TextureUse &use, const Loader & /*load*/) {
        NameImage(material, use.slot, use.name);
        return false;
    }

    template <class Drawing>
    bool AddDrawn(aiMaterial &material, const TextureUse &use, const std::vector<const PixelView *> & /*from*/, const Drawing &draw) {
        return AddPixels(material, use, draw);
    }

    template <class Loader>
    bool AddFile(aiMaterial &material, const std::string &name, const std::string & /*path*/, const Loader & /*load*/) {
        NameImage(material, aiTextureType_DIFFUSE, name);
        return false;
    }
};

#else

/// Embeds each image once, as AI_CONFIG_IMPORT_GAME_TEXTURES says.
class TextureTable {
public:
    static constexpr bool kCanEmbed = true;

    /// Fails on a bad value of the property.
    explicit TextureTable(SceneBuilder &builder);

    bool WantsImages() const { return mMode != ImageMode::None; }

    /// Whether smaller mips are of use.
    bool WantsMips() const { return mMode == ImageMode::Dds; }

    /// Sets the slot, and returns whether the image is embedded. `load` runs at most once for a key, and only if images are
    /// wanted. It gives nothing for a missing image and fails on an unreadable one: either is one warning.
    bool AddPixels(aiMaterial &material, const TextureUse &use, const std::function<std::optional<PixelView>()> &load);

    /// The same for an RGBA8 image that depends on nothing but the use's key and the images `from`. A batch draws it once.
    bool AddDrawn(aiMaterial &material, const TextureUse &use, const std::vector<const PixelView *> &from,
            const std::function<Pixels()> &draw);

    /// The same for a diffuse image in a JPEG, PNG, DDS, TGA or PCX file. Uses with one path share it.
    bool AddFile(aiMaterial &material, const std::string &name, const std::string &path, const std::function<std::optional<File>()> &load);

private:
    enum class ImageMode {
        Png,
        Raw,
        Dds,
        None
    };
    using Texture = std::unique_ptr<aiTexture>;

    bool Add(aiMaterial &material, const TextureUse &use, const std::function<Texture()> &make);
    void CountPixels(const TextureUse &use, uint64_t count);
    Texture FromPixels(const TextureUse &use, const PixelView &image);
    Texture FromFile(const TextureUse &use, const File &file);
    Texture AsPng(const TextureUse &use, const std::vector<const PixelView *> &from, bool isDrawn, const std::function<PixelView()> &make);
    Texture AsTexels(const TextureUse &use, const PixelView &image);
    /// `start` and the pieces make one file.
    Texture AsFile(const char *extension, ByteView start, const std::vector<ByteView> &pieces = {});

    SceneBuilder &mBuilder;
    ImportContext &mContext;
    ImageMode mMode = ImageMode::Png;
    /// The index of each key's texture, or nothing if it has none.
    std::map<std::pair<std::string, NormalEncoding>, std::optional<unsigned>> mTextures;
    UniqueNames mFileNames{ UniqueNames::Case::Ignored };
    uint64_t mPixelsDecoded = 0;
};

#endif

enum class AlphaMode {
    /// The alpha of a texture is some mask, not opacity.
    Opaque,
    CutOut,
    Blended,
    Additive
};

struct Surface {
    AlphaMode alpha = AlphaMode::Opaque;
    /// From 0 to 1. With CutOut, pixels of less alpha are not drawn.
    float cutoff = 0.5F;
    bool isTwoSided = false;
};

void SetSurface(aiMaterial &material, const Surface &surface);

/// For a material from any importer.
Surface SurfaceOf(const aiMaterial &material);

/// Makes the texture of a slot clamp instead of repeat.
void SetClamping(aiMaterial &material, aiTextureType slot, bool clampsU, bool clampsV);

} // namespace Assimp::Game

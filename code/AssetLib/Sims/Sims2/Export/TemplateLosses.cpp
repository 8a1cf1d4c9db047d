#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims2/Export/TemplateLosses.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/Opacity.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Sims/Common/SkinColor.h"
#include "AssetLib/Sims/Sims2/Import/Scenegraph.h"

#include <assimp/GameFormats/Sims2.h>

#include <algorithm>
#include <set>

namespace Assimp::Sims2 {

namespace {

constexpr Game::WarningKind kTxtrNotWritten{ "txtr-not-written", Game::Severity::Loss, "put the image in with a package editor" };
constexpr Game::WarningKind kTxtrNotCompared{ "txtr-not-compared", Game::Severity::Note };
constexpr Game::WarningKind kTxmtNotWritten{ "txmt-not-written", Game::Severity::Loss, "change the TXMT or SHPE with a package editor" };
constexpr Game::WarningKind kGmdcLodStale{ "gmdc-lod-stale", Game::Severity::Loss,
    "import that level with " AI_CONFIG_IMPORT_GAME_LOD " and edit it too" };

std::vector<std::string> TexturePathsOf(const aiMaterial &material) {
    std::vector<std::string> paths;
    for (int type = aiTextureType_DIFFUSE; type <= AI_TEXTURE_TYPE_MAX; ++type) {
        aiString path;
        for (unsigned i = 0; material.GetTexture(aiTextureType(type), i, &path) == aiReturn_SUCCESS; ++i) {
            paths.emplace_back(Game::ToView(path));
        }
    }
    return paths;
}

/// What is left of an image's name after it has been a file.
std::string PlainImageName(const aiScene &scene, const std::string &path) {
    const aiTexture *embedded = scene.GetEmbeddedTexture(path.c_str());
    const std::string_view name = embedded != nullptr && embedded->mFilename.length > 0 ? Game::ToView(embedded->mFilename) : path;
    return Game::ToLower(Game::ToFileName(Game::WithoutNumberSuffix(Game::ImageStem(name))));
}

class ImageComparer {
public:
    ImageComparer(Game::ExportContext &context, const aiScene &imported) :
            mContext(context), mImported(imported) {
        for (unsigned m = 0; m < imported.mNumMaterials; ++m) {
            for (const std::string &path : TexturePathsOf(*imported.mMaterials[m])) {
                mKnown.emplace(PlainImageName(imported, path), imported.GetEmbeddedTexture(path.c_str()));
                mUses.emplace(imported.GetEmbeddedTexture(path.c_str()), Game::SurfaceOf(*imported.mMaterials[m]).alpha);
            }
        }
    }

    void Check(const std::string &path) {
        if (!mChecked.insert(path).second) {
            return;
        }
        const aiTexture *embedded = mContext.scene.GetEmbeddedTexture(path.c_str());
        const std::string name = PlainImageName(mContext.scene, path);
        const auto known = mKnown.find(name);
        if (known != mKnown.end() && (embedded == nullptr || known->second == nullptr)) {
            // A bare name is what the import leaves of an image that it does not have.
            if (embedded != nullptr || Game::ImageStem(path) != path) {
                mContext.Warn(kTxtrNotCompared, name, "image \"", name, "\" is not in the ", embedded != nullptr ? "template" : "scene",
                        "; if it was repainted, that is not written");
            }
        } else if (embedded == nullptr || !IsInTemplate(*embedded, name)) {
            mContext.Warn(kTxtrNotWritten, name, "image \"", name, "\" is new or repainted, and is not written");
        }
    }

private:
    /// Empty if it is unreadable.
    Game::Pixels RgbaOf(const aiTexture &texture, std::string_view name) {
        Game::Pixels rgba;
        Game::Report unread;
        unread.Try(kTxtrNotCompared, name, "", [&] { rgba = Game::ToRgba(Game::ReadTexture(texture, name, mContext.budget)); });
        mDecoded += rgba.bytes.size() / Game::kRgbaSize;
        mContext.budget.Check(mContext.path, mDecoded, Game::kDecodedPixels);
        return rgba;
    }

    bool IsInTemplate(const aiTexture &texture, std::string_view name) {
        for (size_t i = mImages.size(); i < mImported.mNumTextures; ++i) {
            mImages.push_back(RgbaOf(*mImported.mTextures[i], name));
        }
        const Game::Pixels rgba = RgbaOf(texture, name);
        for (size_t i = 0; i < mImages.size(); ++i) {
            if (AreAlike(rgba, mImages[i]) || IsShownForm(rgba, i, name)) {
                return true;
            }
        }
        return false;
    }

    static bool AreAlike(const Game::Pixels &a, const Game::Pixels &b) {
        const auto isNear = [](uint8_t x, uint8_t y) { return std::abs(x - y) <= 1; };
        return a.width == b.width && std::equal(a.bytes.begin(), a.bytes.end(), b.bytes.begin(), b.bytes.end(), isNear);
    }

    /// Whether `rgba` is what the import, FBX or glTF makes of one of the template's images.
    bool IsShownForm(const Game::Pixels &rgba, size_t index, std::string_view name) {
        const Game::Pixels &old = mImages[index];
        if (old.width != rgba.width || old.height != rgba.height) {
            return false;
        }
        const auto isUsedAs = [&](Game::AlphaMode mode) { return mUses.count({ mImported.mTextures[index], mode }) != 0; };
        const auto isOldAfter = [&](void (*change)(Game::Pixels &)) {
            Game::Pixels changed = old;
            change(changed);
            return AreAlike(rgba, changed);
        };
        if (isUsedAs(Game::AlphaMode::Additive) && isOldAfter(Game::LightToOpacity)) {
            return true;
        }
        if (!isUsedAs(Game::AlphaMode::Opaque)) {
            return false;
        }
        const std::optional<Sims::SkinColor> skin = Sims::SkinColorIn(rgba, old);
        return skin && (isOldAfter(Game::DropAlpha) || AreAlike(rgba, Sims::LayOverSkin(old, *skin, name, mContext.budget)));
    }

    Game::ExportContext &mContext;
    const aiScene &mImported;
    /// The template's images by name; null for those that it only names.
    std::map<std::string, const aiTexture *> mKnown;
    std::set<std::pair<const aiTexture *, Game::AlphaMode>> mUses;
    std::vector<Game::Pixels> mImages;
    std::set<std::string> mChecked;
    uint64_t mDecoded = 0;
};

/// Editors drop the colour that multiplies an image, and FBX and glTF brighten an additive one, so only that of a plain material
/// tells of an edit.
bool HasOtherColor(const aiMaterial &material, const aiMaterial &old) {
    const bool isPlain = old.GetTextureCount(aiTextureType_DIFFUSE) == 0 && Game::SurfaceOf(old).alpha != Game::AlphaMode::Additive;
    aiColor3D now, before;
    if (!isPlain || material.Get(AI_MATKEY_COLOR_DIFFUSE, now) != aiReturn_SUCCESS ||
            old.Get(AI_MATKEY_COLOR_DIFFUSE, before) != aiReturn_SUCCESS) {
        return false;
    }
    const auto differs = [](double a, double b) { return std::abs(std::clamp(a, 0., 1.) - std::clamp(b, 0., 1.)) > 0.01; };
    return differs(now.r, before.r) || differs(now.g, before.g) || differs(now.b, before.b);
}

/// The name that all levels of detail of a mesh have in common.
std::string WithoutLevel(std::string_view name) {
    std::string plain = Game::ToLower(WithoutGroupPrefix(name));
    if (const std::optional<uint32_t> level = LevelInName(plain)) {
        const std::string mark = Game::Concat("lod", *level);
        plain.erase(std::min(plain.find(mark), plain.size()), mark.size());
    }
    plain.erase(std::remove(plain.begin(), plain.end(), '_'), plain.end());
    return plain;
}

} // namespace

void TellOfEditedClips(Game::ExportContext &context, const Game::Model &model) {
    for (const Game::Clip &clip : model.clips) {
        if (clip.isEdited) {
            context.Warn(Game::kClipDropped, clip.name, "no ANIM is written, so clip \"", clip.name,
                    clip.original >= 0 ? "\" keeps its old motion" : "\", which the template lacks, is left out");
        }
    }
}

void TellOfEditedMaterials(Game::ExportContext &context, const Game::PreparedModel &prepared, const aiScene &imported,
        const Sims::ResourcePool &package) {
    ImageComparer images(context, imported);
    for (const Game::Part &part : prepared.model.parts) {
        if (part.material >= context.scene.mNumMaterials) {
            continue;
        }
        const aiMaterial &material = *context.scene.mMaterials[part.material];
        const std::optional<std::string> recolor = part.metadata.Text(AI_METADATA_SIMS2_RECOLOR_MATERIAL);
        if (recolor && package.FindOwn(ToKey(LinkFromName(kTxmt, *recolor, "_txmt"))) == nullptr &&
                Game::StartsWithIgnoreCase(part.materialName, WithoutGroupPrefix(*recolor))) {
            context.Warn(kTxtrNotCompared, part.materialName, "the material \"", part.materialName,
                    "\" is from a recolour outside the template; if it was repainted, that is not written");
            continue;
        }
        for (const std::string &path : TexturePathsOf(material)) {
            images.Check(path);
        }
        if (part.original < 0 || part.materialName.empty() || part.materialName == AI_DEFAULT_MATERIAL_NAME) {
            continue;
        }
        const Game::Part &original = prepared.original->parts[part.original];
        if (part.materialName != original.materialName) {
            context.Warn(kTxmtNotWritten, part.nodeName, "mesh \"", part.nodeName, "\" keeps the material \"", original.materialName,
                    "\" in place of \"", part.materialName, "\"");
        } else if (original.material < imported.mNumMaterials && HasOtherColor(material, *imported.mMaterials[original.material])) {
            context.Warn(kTxmtNotWritten, part.nodeName, "the material \"", part.materialName, "\" keeps its old colour");
        }
    }
}

void TellOfOtherLevels(Game::ExportContext &context, const PlacedGeometry &changed, const std::vector<std::string> &untouched) {
    const std::string_view name = changed.source->geometry.name.text;
    const std::string plain = WithoutLevel(name);
    const auto isOtherLevel = [&](const std::string &other) {
        return LevelInName(other) != LevelInName(name) && WithoutLevel(other) == plain;
    };
    if (changed.hasOtherLevels || std::any_of(untouched.begin(), untouched.end(), isOtherLevel)) {
        context.Warn(kGmdcLodStale, name, "the other levels of detail of ", name, " keep their old shape");
    }
}

} // namespace Assimp::Sims2

#endif

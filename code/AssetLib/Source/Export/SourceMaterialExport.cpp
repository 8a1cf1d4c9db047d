#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/SourceMaterialExport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/GameCommon/Image/UvMapping.h"
#include "AssetLib/GameCommon/Import/Metadata.h"
#include "AssetLib/Source/Export/TextureWriter.h"
#include "AssetLib/Source/Format/Archive.h"
#include "AssetLib/Source/Import/SourceMaterialImport.h"

#include <algorithm>
#include <cmath>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kVmtKept{ "vmt-kept", Game::Severity::Note };
constexpr Game::WarningKind kVmtMadeAnew{ "vmt-made-anew", Game::Severity::Loss, Game::kSearchRemedy };
constexpr Game::WarningKind kNoVmtKey{ "vmt-lacks-key", Game::Severity::Loss, "add the key to the VMT, or delete the VMT" };
constexpr Game::WarningKind kSlotDropped{ "texture-slot-dropped", Game::Severity::Loss };
constexpr Game::WarningKind kDrawnImageEdited{ "drawn-image-edited", Game::Severity::Loss,
    "edit the VTFs that the VMT names, or delete the VMT" };
constexpr Game::WarningKind kEyeFixed{ "eye-fixed", Game::Severity::Note,
    "an export with " AI_CONFIG_EXPORT_GAME_TEMPLATE " keeps the eye's own material" };
constexpr Game::WarningKind kTransformDropped{ "texture-transform-dropped", Game::Severity::Loss, "set $basetexturetransform in the VMT" };

std::string ToSafeGamePath(std::string_view path) {
    // A folder and a name must fit the game's 260 bytes together.
    constexpr size_t kLongest = 110;
    const std::string text(Game::CutUtf8(Game::ToUtf8(Game::ConfinePath(path).value_or(std::string(path))), kLongest));
    std::vector<std::string> components = Game::Split(WithForwardSlashes(text), '/');
    std::transform(components.begin(), components.end(), components.begin(), Game::ToFileName);
    return Game::Join(components, "/");
}

/// Held to 0 to 1, with three decimals at most.
std::string VmtFraction(double value) {
    return Game::Concat(value > 0 ? std::round(std::min(value, 1.0) * 1000) / 1000 : 0.0);
}

void AddSurfaceLines(const aiMaterial &material, VmtLines &lines) {
    const Game::Surface surface = Game::SurfaceOf(material);
    switch (surface.alpha) {
    case Game::AlphaMode::Opaque: break;
    case Game::AlphaMode::Blended: lines.emplace_back("$translucent", "1"); break;
    case Game::AlphaMode::Additive: lines.emplace_back("$additive", "1"); break;
    case Game::AlphaMode::CutOut:
        lines.emplace_back("$alphatest", "1");
        lines.emplace_back("$alphatestreference", VmtFraction(surface.cutoff));
        break;
    }
    ai_real opacity = 1;
    material.Get(AI_MATKEY_OPACITY, opacity);
    if (surface.alpha != Game::AlphaMode::Opaque && opacity < 1) {
        lines.emplace_back("$alpha", VmtFraction(opacity));
    }
    if (surface.isTwoSided) {
        lines.emplace_back("$nocull", "1");
    }
}

std::string VmtTransformText(const Game::UvMapping &mapping) {
    const auto rounded = [](double value) { return std::round(value * 1e4) / 1e4 + 0.0; };
    return Game::Concat("center 0 0 scale ", rounded(mapping.scale.x), " ", rounded(mapping.scale.y), " rotate ",
            rounded(AI_RAD_TO_DEG(-mapping.rotation)), " translate ", rounded(mapping.offset.x), " ", rounded(mapping.offset.y));
}

/// `textures` are the first lines. With `tintsTextures`, the diffuse colour multiplies a texture, else only stands in for one.
std::string DescribeMaterial(const aiMaterial &material, VmtLines textures, bool tintsTextures) {
    const bool hasBaseTexture = !textures.empty() && textures.front().first == "$basetexture";
    VmtLines lines = std::move(textures);
    aiColor3D tint(1, 1, 1);
    material.Get(AI_MATKEY_COLOR_DIFFUSE, tint);
    if (tint != aiColor3D(1, 1, 1) && (tintsTextures || !hasBaseTexture)) {
        lines.emplace_back("$color2", Game::Concat("[", VmtFraction(tint.r), " ", VmtFraction(tint.g), " ", VmtFraction(tint.b), "]"));
    }
    AddSurfaceLines(material, lines);
    lines.emplace_back("$model", "1");

    int shading = aiShadingMode_Gouraud;
    material.Get(AI_MATKEY_SHADING_MODEL, shading);
    return WriteVmt(shading == aiShadingMode_NoShading ? "UnlitGeneric" : "VertexLitGeneric", lines);
}

class MaterialSetWriter {
public:
    MaterialSetWriter(Game::ExportContext &context, const std::vector<std::string> &folders) :
            mContext(context), mFolders(folders), mFolder(folders.empty() ? "" : ToMaterialFolder(folders.front())) {}

    /// Whether the target's tree or the template's has a VMT for the material. Its textures then follow the scene.
    bool KeepOldVmt(const MaterialToWrite &material) {
        for (const std::string &gamePath : VmtPaths(mFolders, material.name)) {
            const std::optional<MaterialTree::Found> found = mTree.Find(gamePath);
            if (!found) {
                continue;
            }
            if (found->isInPlace) {
                mKept.emplace_back(Game::NameOf(found->path));
            } else if (!mTree.IsClaimed(gamePath)) {
                mTree.Write(gamePath, mTree.Files().ReadCopy(found->path));
            }
            mTree.Claim(gamePath);
            mContext.report.Try(Game::kMaterialUnreadable, material.name, "the textures of this material are not written",
                    [&] { UpdateTextures(SceneMaterial(material), found->path); });
            return true;
        }
        return false;
    }

    void WriteNewVmt(const MaterialToWrite &material) {
        const std::string name = mFolder + ToMaterialName(material.name), gamePath = Game::Concat("materials/", name, ".vmt");
        const aiMaterial &source = SceneMaterial(material);
        if (mTree.IsClaimed(gamePath)) {
            return;
        }
        if (material.isOfOriginal && !CarriesImage(source)) {
            for (const TextureKey &use : kTextureKeys) {
                mImages.WarnOfBrokenLink(ImageOf(source, use.slot));
            }
            return;
        }
        if (material.isOfOriginal && HasSeal(source, aiTextureType_DIFFUSE, SealState::Intact)) {
            if (!mContext.TemplatePath().empty()) {
                return;
            }
            mContext.Warn(kEyeFixed, material.name, "the new VMT of material \"", material.name, "\" shows an eye that does not move");
        }
        if (material.isOfOriginal && !mContext.TemplatePath().empty()) {
            mContext.Warn(kVmtMadeAnew, material.name, "the template's material \"", material.name,
                    "\" was not found, so a new VMT without its settings takes its place in the game");
        }
        VmtLines textures;
        for (const TextureKey &use : kTextureKeys) {
            if (const SceneTexture image = ImageOf(source, use.slot); !image.path.empty()) {
                mContext.report.Try(Game::kTextureUnreadable, image.path, "the material goes without it", [&] {
                    textures.emplace_back(use.key, WriteTexture(image, use.slot == aiTextureType_NORMALS ? name + "_normal" : name));
                });
            }
        }
        // FBX and OBJ state a colour that their texture replaces. In glTF and in the games it multiplies.
        aiColor4D baseColor;
        const bool tints = source.Get(AI_MATKEY_BASE_COLOR, baseColor) == aiReturn_SUCCESS || IsFromGame();
        WarnOfOtherTextures(source, material.name, AddGlowLines(source, name, textures));
        AddTransformLine(source, material.name, tints, textures);
        const std::string text = DescribeMaterial(source, std::move(textures), tints);
        mTree.Write(gamePath, { text.begin(), text.end() });
    }

    /// The textures of old VMTs that the scene has no image of.
    void BringIngredientsAlong() {
        for (const std::string &name : mIngredients) {
            mContext.report.Try(Game::kTextureUnreadable, name, "it is not copied", [&] { mTextures.BringAlong(name); });
        }
    }

    void Finish() const {
        mContext.report.Repeat(mTree.WarningsOfSearches());
        if (!mKept.empty()) {
            mContext.Warn(kVmtKept, "",
                    "these materials exist and keep their settings (delete one to have it made anew): ", Game::Join(mKept, ", "));
        }
    }

private:
    const aiMaterial &SceneMaterial(const MaterialToWrite &material) const {
        return material.material < mContext.scene.mNumMaterials ? *mContext.scene.mMaterials[material.material] : mPlainMaterial;
    }

    bool IsFromGame() const { return Game::Metadata(mContext.scene.mMetaData).HasText(AI_METADATA_GAME_FAMILY); }

    SceneTexture ImageOf(const aiMaterial &material, aiTextureType slot) { return TextureOf(mImages, material, slot); }

    bool CarriesImage(const aiMaterial &material) {
        return std::any_of(kTextureKeys.begin(), kTextureKeys.end(), [&](const TextureKey &use) {
            return ImageOf(material, use.slot).texture != nullptr;
        });
    }

    bool HasSeal(const aiMaterial &material, aiTextureType slot, SealState state) {
        return mTextures.SealOf(ImageOf(material, slot)) == state;
    }

    /// The game can only let the base image shine, so this is for a glow that an import drew. Returns whether there is one.
    bool AddGlowLines(const aiMaterial &material, const std::string &name, VmtLines &lines) {
        const SceneTexture base = ImageOf(material, aiTextureType_DIFFUSE);
        const SceneTexture glow = ImageOf(material, aiTextureType_EMISSIVE);
        return base.texture != nullptr && mTextures.SealOf(glow) == SealState::Intact &&
               mContext.report.Try(Game::kTextureUnreadable, glow.path, "the material does not glow", [&] {
                   lines.emplace_back("$selfillummask", mTextures.AddGlowMask(glow, base, name + "_glow"));
                   lines.emplace_back("$selfillum", "1");
               });
    }

    /// Programs agree on the scale of a texture. A shift or a turn has a sure meaning only from glTF or from a game.
    void AddTransformLine(const aiMaterial &material, const std::string &name, bool isSure, VmtLines &lines) const {
        const Game::UvMapping mapping = Game::UvMappingOf(material, aiTextureType_DIFFUSE);
        const Game::UvMapping move{ { 1, 1 }, mapping.rotation, mapping.offset - aiVector2D(0, 1 - mapping.scale.y) };
        if (!isSure && !move.IsIdentity()) {
            mContext.Warn(kTransformDropped, name, "the texture of material \"", name, "\" is shifted or turned, which is not written");
        } else if (!mapping.IsIdentity()) {
            lines.emplace_back("$basetexturetransform", VmtTransformText(mapping));
        }
    }

    void UpdateTextures(const aiMaterial &material, const std::string &vmtPath) {
        const auto find = [&](const std::string &gamePath) {
            const std::optional<MaterialTree::Found> found = mTree.Find(gamePath);
            return found ? std::optional(found->path) : std::nullopt;
        };
        const Vmt vmt = LoadVmt(mTree.Files(), mContext.report, find, vmtPath);
        const bool isDrawnEye = IsEyeVmt(vmt) && !HasSeal(material, aiTextureType_DIFFUSE, SealState::Absent);
        const aiTextureType drawnSlot = isDrawnEye ? aiTextureType_DIFFUSE : aiTextureType_EMISSIVE;
        if (HasSeal(material, drawnSlot, SealState::Edited)) {
            mContext.report.Warn(kDrawnImageEdited, vmtPath, Game::NameOf(vmtPath), "the game draws the ", isDrawnEye ? "eye" : "glow",
                    " from other textures, so the changes to its image are not written");
        }
        for (const char *key : kIngredientKeys) {
            if (!vmt.Text(key).empty() && CarriesImage(material)) {
                mIngredients.emplace_back(vmt.Text(key));
            }
        }
        if (isDrawnEye) {
            if (!vmt.Text("$basetexture").empty()) {
                mIngredients.emplace_back(vmt.Text("$basetexture"));
            }
            return;
        }
        for (const TextureKey &use : kTextureKeys) {
            const SceneTexture image = ImageOf(material, use.slot);
            if (image.texture == nullptr && image.path != vmt.Text(use.key)) {
                mImages.WarnOfBrokenLink(image);
            } else if (image.texture != nullptr && vmt.Text(use.key).empty()) {
                mContext.report.Warn(kNoVmtKey, vmtPath, Game::NameOf(vmtPath), "it has no ", use.key,
                        ", so the scene's image for that is not written");
            } else if (image.texture != nullptr) {
                const BaseLook look = use.slot == aiTextureType_DIFFUSE ? BaseLook::Of(vmt) : BaseLook();
                mContext.report.Try(Game::kTextureDropped, vmt.Text(use.key), "the scene's image is not written",
                        [&] { mTextures.Update(image, std::string(vmt.Text(use.key)), look); });
            }
        }
    }

    std::string WriteTexture(const SceneTexture &image, const std::string &name) {
        if (image.texture != nullptr) {
            return mTextures.Add(image, name);
        }
        // A path without an extension is a game path, which an import could not find.
        const bool isGamePath = Game::ExtensionOf(image.path).empty() && Game::ConfinePath(image.path) && !IsPathOnDisk(image.path);
        std::string guess = isGamePath ? ToMaterialName(image.path) : mFolder + ToMaterialName(Game::ImageStem(image.path));
        if (mTree.Find(VtfPath(guess))) {
            mImages.WarnOfBrokenLink(image);
        } else {
            mContext.Warn(Game::kImageNotFound, image.path, "the scene does not embed the image \"", image.path, "\", so ",
                    VtfPath(guess), " is named but not written");
        }
        return guess;
    }

    void WarnOfOtherTextures(const aiMaterial &material, const std::string &name, bool hasGlow) const {
        const std::string base = Game::ImagePathOf(material, aiTextureType_DIFFUSE);
        constexpr std::array kOthers{ aiTextureType_SPECULAR, aiTextureType_EMISSIVE, aiTextureType_HEIGHT, aiTextureType_OPACITY,
            aiTextureType_METALNESS, aiTextureType_DIFFUSE_ROUGHNESS };
        for (const aiTextureType slot : kOthers) {
            const std::string other = Game::ImagePathOf(material, slot);
            if (!other.empty() && other != base && !(hasGlow && slot == aiTextureType_EMISSIVE)) {
                return mContext.Warn(
                        kSlotDropped, name, "of the textures of material \"", name, "\", only the base and the normal map are written");
            }
        }
    }

    Game::ExportContext &mContext;
    const std::vector<std::string> &mFolders;
    /// Where new files go.
    const std::string mFolder;
    const aiMaterial mPlainMaterial;
    MaterialTree mTree{ mContext };
    Game::SceneImages mImages{ mContext };
    TextureWriter mTextures{ mContext, mImages, mTree };
    std::vector<std::string> mKept, mIngredients;
};

} // namespace

bool IsPathOnDisk(std::string_view path) {
    return path.find_first_of("/\\~") == 0 || path.find(":\\") != std::string_view::npos || path.find(":/") != std::string_view::npos ||
           path.find("..") == 0;
}

std::string ToMaterialName(std::string_view name) {
    std::string safe = ToSafeGamePath(name);
    // The game would take what follows a dot for an extension.
    std::replace(safe.end() - static_cast<std::ptrdiff_t>(Game::NameOf(safe).size()), safe.end(), '.', '_');
    return safe.empty() ? "default" : safe;
}

std::string ToMaterialFolder(std::string_view folder) {
    return Game::JoinPath(ToSafeGamePath(folder), "");
}

void WriteMaterials(Game::ExportContext &context, const std::vector<std::string> &folders, const std::vector<MaterialToWrite> &materials) {
    MaterialSetWriter writer(context, folders);
    // Old VMTs go first, as the names of their textures are fixed.
    std::vector<const MaterialToWrite *> fresh;
    for (const MaterialToWrite &material : materials) {
        if (!writer.KeepOldVmt(material)) {
            fresh.push_back(&material);
        }
    }
    writer.BringIngredientsAlong();
    for (const MaterialToWrite *material : fresh) {
        writer.WriteNewVmt(*material);
    }
    writer.Finish();
}

} // namespace Assimp::Source

#endif

#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/TextureWriter.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Image/Dds.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/Opacity.h"
#include "AssetLib/GameCommon/Image/Pixels.h"
#include "AssetLib/GameCommon/Image/Resample.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Source/Format/Vtf.h"
#include "AssetLib/Source/Import/PathSpellings.h"
#include "AssetLib/Source/Import/SourceMaterialImport.h"

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kVtfAbsent{ "vtf-not-at-hand", Game::Severity::Loss,
    "copy the VTF into the materials folder to have it updated" };

constexpr Game::WarningKind kVtfScaled{ "vtf-scaled-down", Game::Severity::Loss };
constexpr Game::WarningKind kVtfReplaced{ "vtf-replaced", Game::Severity::Note };
constexpr Game::WarningKind kTintClips{ "tint-clips-image", Game::Severity::Loss, "change $color2 in the VMT, or the mask in the VTF" };

/// Editors drop an alpha that is no opacity, but the game's shaders use it as a mask.
void RestoreAlphaMask(Game::Pixels &rgba, const Game::Pixels &old) {
    const Game::Pixels mask = Game::Resample(old, rgba.width, rgba.height);
    for (size_t i = Game::kRgbaSize - 1; i < rgba.bytes.size(); i += Game::kRgbaSize) {
        rgba.bytes[i] = mask.bytes[i];
    }
}

/// Whether `rgba` is what an import and a trip through another format make of `old`.
bool IsUnedited(const Game::Pixels &rgba, const Game::Pixels &old, const BaseLook &look) {
    const auto matches = [&](Game::Pixels expected) {
        if (look.isAdditive && rgba.bytes != expected.bytes) {
            Game::LightToOpacity(expected);
        }
        return rgba.width == expected.width && rgba.bytes == expected.bytes;
    };
    Game::Pixels shown = old;
    look.Apply(shown);
    return matches(std::move(shown)) || matches(old);
}

std::optional<std::string> FindInAnySpelling(Game::ImportContext &context, const std::string &root, const std::string &gamePath) {
    for (const std::string &spelling : SpellingsOf(context, gamePath)) {
        if (std::optional<std::string> path = context.files.Find(root, spelling)) {
            return path;
        }
    }
    return std::nullopt;
}

} // namespace

MaterialTree::MaterialTree(Game::ExportContext &context) :
        mContext(context),
        mTarget(context.path, context.io, mSettings),
        mTemplate(context.TemplatePath(), context.io, mSettings),
        mRoot(OwnRoots(mTarget).front()) {
    mTarget.budget = mTemplate.budget = context.budget;
    mSettings.SetPropertyInteger(
            AI_CONFIG_IMPORT_SOURCE_CODE_PAGE, context.properties.GetPropertyInteger(AI_CONFIG_IMPORT_SOURCE_CODE_PAGE, kWesternCodePage));
    RequireKnownCodePage(mTarget);
}

std::optional<MaterialTree::Found> MaterialTree::Find(const std::string &gamePath) {
    if (std::optional<std::string> path = FindInAnySpelling(mTarget, mRoot, gamePath)) {
        return Found{ std::move(*path), true };
    }
    if (std::optional<std::string> path = mTemplate.path.empty() ? std::nullopt : mTemplatePaths.Find(gamePath)) {
        return Found{ std::move(*path), false };
    }
    return std::nullopt;
}

bool MaterialTree::IsClaimed(std::string_view gamePath) const {
    return mClaimed.count(Game::ToLower(gamePath)) != 0;
}

void MaterialTree::Claim(std::string_view gamePath) {
    mClaimed.insert(Game::ToLower(gamePath));
}

void MaterialTree::Write(const std::string &gamePath, Game::Bytes bytes) {
    Claim(gamePath);
    const std::string fresh = mRoot + Game::ToLower(SpellingsOf(mTarget, gamePath).front());
    mContext.output.Add(FindInAnySpelling(mTarget, mRoot, gamePath).value_or(fresh), std::move(bytes));
}

LinkedImages::LinkedImages(Game::ExportContext &context) :
        mFiles(context.io, context.budget, context.path),
        mFolders(Game::Split(context.properties.GetPropertyString(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS, ""), ';')) {
    if (const std::string scene = context.properties.GetPropertyString(AI_CONFIG_EXPORT_GAME_SCENE_PATH, ""); !scene.empty()) {
        mFolders.insert(mFolders.begin(), { std::string(Game::FolderOf(scene)), Game::Concat(Game::WithoutExtension(scene), ".fbm") });
    }
}

std::optional<std::string> LinkedImages::Locate(const std::string &link) {
    // The link may start with folders of another machine, so ever shorter ends of it are tried.
    constexpr size_t kMostFolders = 8;
    std::string path = link;
    std::replace(path.begin(), path.end(), '\\', '/');
    std::vector<std::string> steps = Game::Split(path, '/');
    steps.erase(steps.begin(), steps.end() - static_cast<std::ptrdiff_t>(std::min(steps.size(), kMostFolders)));
    for (; !steps.empty(); steps.erase(steps.begin())) {
        for (const std::string &folder : mFolders) {
            if (std::optional<std::string> found = mFiles.Find(folder, Game::Join(steps, "/"))) {
                return found;
            }
        }
    }
    return std::nullopt;
}

const aiTexture *LinkedImages::Find(const std::string &link) {
    const std::optional<std::string> path = IsImageLink(link) ? Locate(link) : std::nullopt;
    if (!path) {
        return nullptr;
    }
    aiTexture &image = mImages[*path];
    if (image.pcData == nullptr) {
        const Game::Bytes bytes = mFiles.ReadCopy(*path);
        image.pcData = new aiTexel[bytes.size() / sizeof(aiTexel) + 1]();
        image.mWidth = static_cast<unsigned>(bytes.size());
        std::copy(bytes.begin(), bytes.end(), reinterpret_cast<uint8_t *>(image.pcData));
    }
    return &image;
}

bool IsImageLink(std::string_view path) {
    const std::string extension = Game::ExtensionOf(path);
    return !extension.empty() && extension != "vtf" && extension.find_first_not_of("0123456789") != std::string::npos;
}

std::optional<SceneTexture> TextureOf(const aiScene &scene, const aiMaterial &material, aiTextureType slot) {
    aiString path;
    if (material.Get(AI_MATKEY_TEXTURE(slot, 0), path) != aiReturn_SUCCESS || path.length == 0) {
        return slot == aiTextureType_DIFFUSE ? TextureOf(scene, material, aiTextureType_BASE_COLOR) : std::nullopt;
    }
    int modeU = aiTextureMapMode_Wrap, modeV = aiTextureMapMode_Wrap;
    material.Get(AI_MATKEY_MAPPINGMODE_U(slot, 0), modeU);
    material.Get(AI_MATKEY_MAPPINGMODE_V(slot, 0), modeV);
    const bool isNormalMap = slot == aiTextureType_NORMALS;
    SceneTexture texture{ path.C_Str(), scene.GetEmbeddedTexture(path.C_Str()) };
    texture.flags = (modeU == aiTextureMapMode_Clamp ? Vtf::kClampsU : 0) | (modeV == aiTextureMapMode_Clamp ? Vtf::kClampsV : 0) |
                    (isNormalMap ? Vtf::kNormalMap : 0);
    texture.alpha = isNormalMap ? Game::AlphaMode::Opaque : Game::SurfaceOf(material).alpha;
    return texture;
}

Game::Pixels TextureWriter::Decode(const SceneTexture &texture) {
    const std::string name = Game::Concat(mContext.path, ", texture \"", texture.path, "\"");
    mContext.budget.Check(name, mPixelsDecoded, Game::kDecodedPixels);
    Game::Pixels pixels = Game::ReadTexture(*texture.image, name, mContext.budget);
    mPixelsDecoded += uint64_t(pixels.width) * pixels.height;
    if (std::max(pixels.width, pixels.height) > kLongestVtfSide) {
        mContext.report.Warn(
                kVtfScaled, name, texture.path, "it is scaled down to ", kLongestVtfSide, " pixels, the most that the games load");
    }
    // A DDS comes from a game, and has green pointing down already.
    if ((texture.flags & Vtf::kNormalMap) && !Game::FileOf(*texture.image).Has(Game::kDdsSignature)) {
        pixels = Game::ToRgba(std::move(pixels));
        Game::ToGreenUp(pixels, Game::NormalEncoding::GreenDown);
    }
    return pixels;
}

std::string TextureWriter::Add(const SceneTexture &texture, const std::string &name) {
    std::string &chosen = mNames[{ texture.image, texture.flags }];
    if (chosen.empty()) {
        chosen = AddVtf(WriteVtf(Decode(texture), texture.flags), name);
    }
    return chosen;
}

std::string TextureWriter::AddGlowMask(const SceneTexture &glow, const SceneTexture &base, const std::string &name) {
    return AddVtf(WriteVtf(MaskOfGlow(Game::ToRgba(Decode(glow)), Game::ToRgba(Decode(base))), glow.flags), name);
}

std::string TextureWriter::AddVtf(Game::Bytes bytes, const std::string &name) {
    // Another model's material may use a VTF that is there.
    const auto isFree = [&](const std::string &gamePath) {
        const std::optional<MaterialTree::Found> old = mTree.Find(gamePath);
        return !mTree.IsClaimed(gamePath) && (!old || mTree.Files().ReadCopy(old->path) == bytes);
    };
    std::string candidate = name;
    for (unsigned number = 2; !isFree(VtfPath(candidate)); ++number) {
        candidate = Game::Concat(name, "_", number);
    }
    mTree.Write(VtfPath(candidate), std::move(bytes));
    return candidate;
}

SealState TextureWriter::SealOf(const SceneTexture &texture) {
    const auto [place, isNew] = mSeals.try_emplace(texture.image, SealState::Absent);
    if (isNew && texture.image != nullptr) {
        // Whoever goes on to write the image tells of its faults.
        Game::Report().Try(Game::kTextureUnreadable, "", "", [&, &state = place->second] {
            mContext.budget.Check(mContext.path, mPixelsChecked, Game::kDecodedPixels);
            const Game::Pixels rgba = Game::ToRgba(Game::ReadTexture(*texture.image, mContext.path, mContext.budget));
            mPixelsChecked += uint64_t(rgba.width) * rgba.height;
            state = Source::SealOf(rgba);
        });
    }
    return place->second;
}

void TextureWriter::BringAlong(std::string_view name) {
    const std::string gamePath = VtfPath(name);
    if (const std::optional<MaterialTree::Found> found = mTree.Find(gamePath); found && !found->isInPlace && !mTree.IsClaimed(gamePath)) {
        mTree.Write(gamePath, mTree.Files().ReadCopy(found->path));
    }
}

std::optional<Game::Pixels> TextureWriter::EditOf(
        const SceneTexture &texture, const Game::Pixels &old, const std::string &name, const BaseLook &look) {
    Game::Pixels image = Decode(texture), rgba = Game::ToRgba(image);
    if (IsUnedited(rgba, old, look)) {
        return std::nullopt;
    }
    // Formats that cannot add light got an opacity in its place.
    const bool wasBlended = look.isAdditive && texture.alpha != Game::AlphaMode::Additive && !Game::IsOpaque(rgba);
    if (wasBlended) {
        Game::OpacityToLight(rgba);
    }
    const bool alphaIsOpacity = look.alphaIsOpacity && (wasBlended || texture.alpha != Game::AlphaMode::Opaque);
    const bool lacksMask = !alphaIsOpacity && Game::IsOpaque(rgba) && !Game::IsOpaque(old);
    if (lacksMask) {
        RestoreAlphaMask(rgba, old);
    }
    if (rgba.width == old.width && rgba.bytes == old.bytes) {
        return std::nullopt;
    }
    if (!look.RemoveTint(rgba)) {
        mContext.Warn(kTintClips, name, "the VMT tints the texture \"", name, "\", so the game shows parts of the scene's image darker");
    }
    // An image that needed no change may keep its blocks.
    return wasBlended || lacksMask || look.maskedTint != kWhite ? std::move(rgba) : std::move(image);
}

void TextureWriter::Update(const SceneTexture &texture, const std::string &name, const BaseLook &look) {
    const std::string gamePath = VtfPath(name);
    const auto [earlier, isFirst] = mUpdated.try_emplace(Game::ToLower(gamePath), Updated{ texture.image, {} });
    if (!isFirst && earlier->second.image == texture.image) {
        return;
    }
    const std::optional<MaterialTree::Found> found = mTree.Find(gamePath);
    if (!found) {
        return mContext.Warn(kVtfAbsent, name, "the VMT names the texture \"", name,
                "\", which is not here and may be one of the game's own; the scene's image is not written");
    }
    mTree.Claim(gamePath);
    Game::Bytes stored = mTree.Files().ReadCopy(found->path);
    Vtf old = ReadVtf({ stored, found->path }, false, mContext.budget);
    const std::optional<Game::Pixels> edit = EditOf(texture, Game::ToRgba(std::move(old.pixels)), name, look);
    if (edit && old.frames > 1) {
        Game::Fail(found->path, "the scene's image differs, but would replace an animation of ", old.frames, " frames");
    }
    Game::Bytes bytes = edit ? WriteVtf(*edit, texture.flags | (old.flags & (Vtf::kClampsU | Vtf::kClampsV))) : Game::Bytes();
    // Materials that show one VTF in different ways have an image each.
    if (!isFirst) {
        if (edit && bytes != earlier->second.vtf) {
            Game::Fail(mContext.path, "two images of the scene are meant for the texture \"", name, "\", which takes the first");
        }
        return;
    }
    earlier->second.vtf = bytes;
    if (!found->isInPlace) {
        mTree.Write(gamePath, edit ? std::move(bytes) : std::move(stored));
    } else if (edit && bytes != stored) {
        mContext.report.Warn(kVtfReplaced, found->path, name, "it is replaced, because the scene's image differs");
        mTree.Write(gamePath, std::move(bytes));
    }
}

} // namespace Assimp::Source

#endif

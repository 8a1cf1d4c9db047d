#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/TextureWriter.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/Repaint.h"
#include "AssetLib/GameCommon/Image/Pixels.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Source/Export/TemplateUse.h"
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
        mTarget(context.path, context.io, WithSearchPaths(mSettings, context)),
        mTemplate(context.TemplatePath(), context.io, mSettings),
        mRoot(OwnRoots(mTarget).front()) {
    mTarget.budget = mTemplate.budget = context.budget;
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

SceneTexture TextureOf(Game::SceneImages &images, const aiMaterial &material, aiTextureType slot) {
    SceneTexture image{ images.Find(material, slot) };
    const aiTextureType stated = slot == aiTextureType_DIFFUSE && material.GetTextureCount(slot) == 0 ? aiTextureType_BASE_COLOR : slot;
    int modeU = aiTextureMapMode_Wrap, modeV = aiTextureMapMode_Wrap;
    material.Get(AI_MATKEY_MAPPINGMODE_U(stated, 0), modeU);
    material.Get(AI_MATKEY_MAPPINGMODE_V(stated, 0), modeV);
    image.flags = (modeU == aiTextureMapMode_Clamp ? Vtf::kClampsU : 0) | (modeV == aiTextureMapMode_Clamp ? Vtf::kClampsV : 0) |
                  (slot == aiTextureType_NORMALS ? Vtf::kNormalMap : 0);
    return image;
}

void TextureWriter::WarnOfSize(const SceneTexture &image, const Game::Pixels &pixels) {
    if (std::max(pixels.width, pixels.height) > kLongestVtfSide) {
        mContext.Warn(kVtfScaled, image.path, "the texture \"", image.Name(), "\" is scaled down to ", kLongestVtfSide,
                " pixels, the most that the games load");
    }
}

Game::Pixels TextureWriter::Decode(const SceneTexture &image) {
    Game::Pixels pixels = mImages.Decode(image);
    WarnOfSize(image, pixels);
    if (image.isDoubtful) {
        mImages.WarnOfDoubt(image);
    }
    if ((image.flags & Vtf::kNormalMap) && !image.IsDds()) {
        pixels = Game::ToRgba(std::move(pixels));
        Game::ToGreenUp(pixels, Game::NormalEncoding::GreenDown);
    }
    return pixels;
}

std::string TextureWriter::Add(const SceneTexture &image, const std::string &name) {
    std::string &chosen = mNames[{ image.texture, image.flags }];
    if (chosen.empty()) {
        chosen = AddVtf(WriteVtf(Decode(image), image.flags), name);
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

SealState TextureWriter::SealOf(const SceneTexture &image) {
    const auto [place, isNew] = mSeals.try_emplace(image.texture, SealState::Absent);
    if (isNew && image.texture != nullptr) {
        // Whoever goes on to write the image tells of its faults.
        Game::Report().Try(Game::kTextureUnreadable, "", "", [&, &state = place->second] {
            state = Source::SealOf(Game::ToRgba(mImages.Decode(image)));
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
        const SceneTexture &image, const Game::Pixels &old, const std::string &name, const BaseLook &look) {
    const Game::AlphaMode alpha = look.alphaIsOpacity ? Game::AlphaMode::Blended : Game::AlphaMode::Opaque;
    const Game::ImageLook plainLook{ look.isAdditive ? Game::AlphaMode::Additive : alpha,
        image.flags & Vtf::kNormalMap ? Game::NormalEncoding::GreenDown : Game::NormalEncoding::GreenUp };
    Game::Pixels shown = old;
    look.Apply(shown);
    std::optional<Game::Pixels> rgba = Game::RepaintOf(mImages, image, shown, plainLook);
    // An import that does not decode images leaves them without their look.
    if (!rgba || (shown.bytes != old.bytes && !Game::RepaintOf(mImages, image, old, plainLook))) {
        return std::nullopt;
    }
    WarnOfSize(image, *rgba);
    if (!look.alphaIsOpacity && Game::IsOpaque(*rgba)) {
        Game::CopyAlpha(old, *rgba);
    }
    if (!look.RemoveTint(*rgba)) {
        mContext.Warn(kTintClips, name, "the VMT tints the texture \"", name, "\", so the game shows parts of the scene's image darker");
    }
    // An image that needed no change may keep its blocks.
    if (image.IsDds()) {
        if (Game::Pixels blocks = mImages.Decode(image); Game::LookAlike(Game::ToRgba(blocks), *rgba, Game::kRgbaSize)) {
            return blocks;
        }
    }
    return rgba;
}

void TextureWriter::Update(const SceneTexture &image, const std::string &name, const BaseLook &look) {
    const std::string gamePath = VtfPath(name);
    const auto [earlier, isFirst] = mUpdated.try_emplace(Game::ToLower(gamePath), Updated{ image.texture, {} });
    if (!isFirst && earlier->second.image == image.texture) {
        return;
    }
    const std::optional<MaterialTree::Found> found = mTree.Find(gamePath);
    if (!found) {
        return mContext.Warn(kVtfAbsent, name, "the VMT names the texture \"", name,
                "\", which is not here and may be one of the game's own; the scene's image is not written");
    }
    mTree.Claim(gamePath);
    Game::Bytes stored = mTree.Files().ReadCopy(found->path);
    const Vtf old = ReadVtf({ stored, found->path }, false, mContext.budget);
    const std::optional<Game::Pixels> edit = EditOf(image, Game::ToRgba(old.pixels), name, look);
    if (edit && old.frames > 1) {
        Game::Fail(found->path, "the scene's image differs, but would replace an animation of ", old.frames, " frames");
    }
    Game::Bytes bytes = edit ? WriteVtf(*edit, image.flags | (old.flags & (Vtf::kClampsU | Vtf::kClampsV))) : Game::Bytes();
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

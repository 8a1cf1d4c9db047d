#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/SourceMaterialImport.h"

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Image/ImageFile.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Source/Format/Vtf.h"

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kPatchIncomplete{ "vmt-patch-incomplete", Game::Severity::Loss, Game::kSearchRemedy };

aiColor3D TintOfVmt(const Vmt &vmt) {
    aiColor3D tint(1, 1, 1);
    // Such a tint colours only the parts that the alpha marks.
    if (vmt.Flag("$blendtintbybasealpha")) {
        return tint;
    }
    const Game::Float3 white{ 1, 1, 1 }, first = vmt.Color("$color").value_or(white), second = vmt.Color("$color2").value_or(white);
    for (unsigned i = 0; i < white.size(); ++i) {
        tint[i] = std::clamp(first[i] * second[i], 0.F, 1.F);
    }
    return tint;
}

void ApplyVmtSettings(const Vmt &vmt, aiMaterial &material) {
    const aiColor3D tint = TintOfVmt(vmt);
    const float opacity = std::clamp(vmt.Number("$alpha").value_or(1), 0.F, 1.F);
    const int shading = Game::StartsWithIgnoreCase(vmt.shader, "unlit") ? aiShadingMode_NoShading : aiShadingMode_Gouraud;
    material.AddProperty(&tint, 1, AI_MATKEY_COLOR_DIFFUSE);
    material.AddProperty(&opacity, 1, AI_MATKEY_OPACITY);
    material.AddProperty(&shading, 1, AI_MATKEY_SHADING_MODEL);

    Game::Surface surface;
    if (vmt.Flag("$additive")) {
        surface.alpha = Game::AlphaMode::Additive;
    } else if (vmt.Flag("$alphatest")) {
        surface.alpha = Game::AlphaMode::CutOut;
    } else if (vmt.Flag("$translucent") || opacity < 1) {
        surface.alpha = Game::AlphaMode::Blended;
    }
    if (const float reference = vmt.Number("$alphatestreference").value_or(0); reference > 0) {
        surface.cutoff = reference;
    }
    surface.isTwoSided = vmt.Flag("$nocull");
    Game::SetSurface(material, surface);
}

} // namespace

std::vector<std::string> VmtPaths(const std::vector<std::string> &folders, std::string_view name) {
    // The game drops what looks like an extension, but tools leave names such as "metal.001" whole.
    std::vector<std::string_view> spellings{ name };
    if (Game::WithoutExtension(name) != name) {
        spellings.push_back(Game::WithoutExtension(name));
    }
    std::vector<std::string> paths;
    for (const std::string_view spelling : spellings) {
        for (size_t i = 0; i <= folders.size(); ++i) {
            if (const auto path =
                            Game::ConfinePath(Game::Concat("materials/", i < folders.size() ? folders[i] : "", "/", spelling, ".vmt"))) {
                paths.push_back(*path);
            }
        }
    }
    return paths;
}

std::string VtfPath(std::string_view name) {
    const std::optional<std::string> path = Game::ConfinePath(Game::Concat(Game::FolderOf(name), Game::ImageStem(name), ".vtf"));
    return path ? "materials/" + *path : "";
}

Vmt LoadVmt(Game::FileFinder &files, Game::Report &report, const FindGameFile &find, std::string path) {
    // The game's own limit, which also ends a loop.
    constexpr unsigned kDeepestPatch = 10;
    Vmt vmt = ParseVmt(files.ReadText(path), path);
    const std::string patch(Game::NameOf(path));
    report.Try(kPatchIncomplete, patch, "only the patch's own settings are used", [&] {
        for (unsigned depth = 1; vmt.IsPatch(); ++depth) {
            const std::string include(vmt.Text("include"));
            const std::optional<std::string> found = find(include);
            if (!found || depth > kDeepestPatch) {
                Game::Fail(path, "the patched material \"", include, found ? "\" is in a loop, or nested too deeply" : "\" was not found");
            }
            path = *found;
            Vmt patched = ParseVmt(files.ReadText(path), path);
            vmt.shader = patched.shader;
            vmt.values.erase("include");
            vmt.values.merge(patched.values);
        }
    });
    return vmt;
}

MaterialLoader::MaterialLoader(Game::SceneBuilder &builder, GamePaths &paths, std::vector<std::string> folders) :
        mBuilder(builder), mPaths(paths), mFolders(std::move(folders)), mTextures(builder) {}

void MaterialLoader::AddTexture(aiMaterial &material, aiTextureType slot, std::string_view name) {
    Game::ImportContext &context = mBuilder.Context();
    const std::string gamePath = VtfPath(name);
    const Game::TextureUse use{ slot, std::string(name), Game::ToLower(gamePath), Game::NormalEncoding::GreenDown };
    mTextures.AddPixels(material, use, [&]() -> std::optional<Game::Pixels> {
        const std::optional<std::string> path = mPaths.Find(gamePath);
        if (!path) {
            return std::nullopt;
        }
        Vtf vtf = ReadVtf(context.files.Read(*path).Reader(), mTextures.WantsMips(), context.budget);
        mTextureFlags[use.key] = vtf.flags;
        return std::move(vtf.pixels);
    });
    const uint32_t flags = mTextureFlags[use.key];
    Game::SetClamping(material, slot, (flags & Vtf::kClampsU) != 0, (flags & Vtf::kClampsV) != 0);
}

void MaterialLoader::Describe(aiMaterial &material, std::string_view name) {
    Game::ImportContext &context = mBuilder.Context();
    const FindGameFile find = [&](const std::string &gamePath) { return mPaths.Find(gamePath); };
    // A file can name many materials, and many long folders.
    constexpr uint64_t kCostOfAPath = 4096;
    context.budget.Spend(context.path, mFolders.size(), kCostOfAPath, "places to look for a material");
    for (const std::string &gamePath : VmtPaths(mFolders, name)) {
        if (const std::optional<std::string> path = find(gamePath)) {
            const Vmt vmt = LoadVmt(context.files, context.report, find, *path);
            ApplyVmtSettings(vmt, material);
            for (const auto &[key, slot] : kTextureKeys) {
                if (!vmt.Text(key).empty()) {
                    AddTexture(material, slot, vmt.Text(key));
                }
            }
            return;
        }
    }
    context.Warn(Game::kMaterialMissing, name, "the VMT of material \"", name,
            "\" was not found");
}

unsigned MaterialLoader::MaterialOf(std::string_view name) {
    const auto [place, isNew] = mMaterials.try_emplace(Game::ToLower(name), mBuilder.MaterialCount());
    if (isNew) {
        aiMaterial &material = mBuilder.AddMaterial(name);
        mBuilder.Context().report.Try(
                Game::kMaterialUnreadable, name, "the material has only its name", [&] { Describe(material, name); });
    }
    return place->second;
}

} // namespace Assimp::Source

#endif

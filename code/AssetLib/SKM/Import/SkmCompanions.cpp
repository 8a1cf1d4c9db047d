#ifndef ASSIMP_BUILD_NO_SKM_IMPORTER

#include "AssetLib/SKM/Import/SkmCompanions.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/SKM/Format/SkmScripts.h"

#include <assimp/GameFormats/SKM.h>

namespace Assimp::SKM {

namespace {

constexpr Game::WarningKind kPosesReplaced{ "skm-imported-poses-missing", Game::Severity::Loss, Game::kSearchRemedy };

/// Less a final `_` and a digit from `lowest` to `highest`.
std::optional<std::string_view> WithoutDigitSuffix(std::string_view name, int lowest, int highest) {
    const bool hasSuffix = name.size() > 2 && name[name.size() - 2] == '_' && name.back() >= '0' + lowest && name.back() <= '0' + highest;
    return hasSuffix ? std::optional(name.substr(0, name.size() - 2)) : std::nullopt;
}

std::vector<std::string_view> StemAndBase(std::string_view path) {
    const std::string_view stem = Game::StemOf(path);
    const std::optional<std::string_view> base = BaseOfLod(stem);
    return base ? std::vector{ stem, *base } : std::vector{ stem };
}

} // namespace

std::optional<std::string_view> BaseOfLod(std::string_view stem) {
    return WithoutDigitSuffix(stem, 1, kLastLod);
}

SkmCompanions::SkmCompanions(Game::ImportContext &context, std::string modelPath) :
        mContext(context), mModelPath(std::move(modelPath)) {}

std::optional<std::string> SkmCompanions::Beside(std::string_view name) const {
    return mContext.files.FindBeside(mModelPath, name);
}

std::optional<std::string> SkmCompanions::FindGamePath(std::string_view path, std::initializer_list<const char *> extensions) {
    if (mRoots.empty()) {
        constexpr size_t kFoldersAbove = 8;
        mRoots = mContext.files.Ancestors(Game::FolderOf(mModelPath), kFoldersAbove);
        const std::vector<std::string> more = mContext.ListProperty(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS);
        mRoots.insert(mRoots.end(), more.begin(), more.end());
    }
    for (size_t root = 0; root <= mRoots.size(); ++root) {
        for (const char *extension : extensions) {
            const std::string name = Game::Concat(Game::WithoutExtension(path), extension);
            if (auto found = root < mRoots.size() ? mContext.files.Find(mRoots[root], name) : Beside(Game::NameOf(name))) {
                return found;
            }
        }
    }
    return std::nullopt;
}

std::optional<std::string> SkmCompanions::ImportOf(std::string_view stem) {
    const std::optional<std::string> path = Beside(Game::Concat(stem, ".cfg"));
    const std::string text = path ? mContext.files.ReadText(*path) : "";
    for (const ScriptLine &line : SplitScript(text)) {
        for (size_t i = 0; i + 1 < line.words.size(); ++i) {
            if (Game::EqualsIgnoreCase(line.words[i], "import")) {
                return std::string(line.words[i + 1]);
            }
        }
    }
    return std::nullopt;
}

std::string SkmCompanions::FindPoseFile() {
    std::vector<std::string> wanted;
    for (const std::string_view stem : StemAndBase(mModelPath)) {
        const std::optional<std::string> import = ImportOf(stem);
        if (import) {
            if (const std::optional<std::string> imported = FindGamePath(*import, { ".skp" })) {
                return *imported;
            }
            wanted.push_back(Game::Concat(Game::WithoutExtension(*import), ".skp (from ", stem, ".cfg)"));
        }
        const std::string ownName = Game::Concat(stem, ".skp");
        if (const std::optional<std::string> own = Beside(ownName)) {
            if (import) {
                mContext.report.Warn(kPosesReplaced, mModelPath, ownName, "the pose file ", wanted.back(), " is missing; ", ownName, " is used in its place");
            }
            return *own;
        }
        wanted.push_back(ownName);
    }
    Game::Fail(mModelPath, "the pose file is missing, and the vertices cannot be placed without it: ", Game::Join(wanted, " or "),
            " is wanted");
}

std::vector<SkmCompanions::SkinFile> SkmCompanions::ReadSkins() {
    std::vector<std::string_view> names = StemAndBase(mModelPath);
    names.emplace_back("default");
    const std::string chosen = mContext.properties.GetPropertyString(AI_CONFIG_IMPORT_SKM_SKIN, "");
    if (!chosen.empty()) {
        if (!Beside(chosen + ".skin")) {
            Game::Fail(mModelPath, chosen, ".skin, which " AI_CONFIG_IMPORT_SKM_SKIN " asks for, is missing");
        }
        names.insert(names.begin(), chosen);
    }
    std::vector<SkinFile> skins;
    for (const std::string_view name : names) {
        const std::optional<std::string> path = Beside(Game::Concat(name, ".skin"));
        const std::string text = path ? mContext.files.ReadText(*path) : "";
        SkinFile &skin = skins.emplace_back();
        for (const ScriptLine &line : SplitScript(text, ",")) {
            if (line.words.size() >= 3 && line.words[1] == ",") {
                skin.emplace(Game::ToLower(line.words[0]), line.words[2]);
            }
        }
    }
    return skins;
}

SkmCompanions::ShaderImage SkmCompanions::FindImage(const SkmMesh &mesh, bool looksForFile) {
    if (!mSkins) {
        mSkins = ReadSkins();
    }
    const std::string name = Game::ToLower(Game::ToUtf8(mesh.name.Text())), plainName(WithoutDigitSuffix(name, 0, 3).value_or(name));
    std::vector<std::string> shaders;
    for (const SkinFile &skin : *mSkins) {
        if (const auto line = skin.count(name) != 0 ? skin.find(name) : skin.find(plainName); line != skin.end()) {
            shaders.push_back(line->second);
        }
    }
    shaders.push_back(Game::ToUtf8(mesh.shader.Text()));
    for (size_t i = 0; looksForFile && i < shaders.size(); ++i) {
        if (const std::optional<std::string> path = FindGamePath(shaders[i], { ".tga", ".jpg", ".png", ".pcx" })) {
            return { shaders[i], *path };
        }
    }
    return { shaders.front(), "" };
}

std::string LodFileName(std::string_view modelPath, int lod) {
    const std::string_view stem = Game::StemOf(modelPath), base = BaseOfLod(stem).value_or(stem);
    return lod == 0 ? Game::Concat(base, ".skm") : Game::Concat(base, "_", lod, ".skm");
}

SkmSources::SkmSources(Game::ImportContext &context) {
    Game::File opened = context.files.Read(context.path);
    // A foreign file is told so before anything is said of its companions.
    Game::ByteReader header = opened.Reader();
    ReadHeaderStart(header);
    (IsPoseFile(opened.bytes, opened.path) ? mPoseBytes : mMeshBytes) = std::move(opened);

    if (const int lod = context.properties.GetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, -1); lod >= 0) {
        const std::optional<std::string> path = context.files.FindBeside(context.path, LodFileName(context.path, lod));
        if (!path) {
            Game::Fail(context.path, "there is no level of detail ", lod, ": ", LodFileName(context.path, lod), " is missing");
        }
        mMeshBytes = context.files.Read(*path);
    } else if (mMeshBytes.path.empty()) {
        const std::optional<std::string> path = context.files.FindWithEnding(Game::WithoutExtension(context.path), ".skm");
        mMeshBytes = path && *path != context.path ? context.files.Read(*path) : Game::File();
    }

    const bool hasMeshes = !mMeshBytes.path.empty();
    companions.emplace(context, hasMeshes ? mMeshBytes.path : context.path);
    if (hasMeshes) {
        meshFile = ReadMeshFile(mMeshBytes.Reader(), context.budget);
    }
    if (mPoseBytes.path.empty()) {
        mPoseBytes = context.files.Read(companions->FindPoseFile());
    }
    poseFile = ReadPoseFile(mPoseBytes.Reader());
    if (hasMeshes && meshFile.boneCount != poseFile.bones.size()) {
        Game::Fail<DamagedFileError>(mMeshBytes.path, "the mesh needs a pose file of ", meshFile.boneCount, " bones, but ", mPoseBytes.path, " has ",
                poseFile.bones.size());
    }
}

} // namespace Assimp::SKM

#endif

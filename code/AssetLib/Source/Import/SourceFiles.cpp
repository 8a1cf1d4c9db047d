#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/SourceFiles.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Import/PathSpellings.h"

namespace Assimp::Source {

uint32_t VtxChecksum(const Game::File &file) {
    return file.Reader().At(VtxFile::kChecksumAt, "checksum").U32();
}

std::vector<std::string> OwnRoots(const Game::ImportContext &model) {
    constexpr size_t kMostAncestors = 64;
    std::vector<std::string> roots;
    for (const std::string &folder : model.files.Ancestors(Game::FolderOf(model.path), kMostAncestors)) {
        const std::string_view withoutSlash = std::string_view(folder).substr(0, folder.size() - 1);
        if (Game::EqualsIgnoreCase(Game::NameOf(withoutSlash), "models")) {
            roots.emplace_back(Game::FolderOf(withoutSlash));
        }
    }
    roots.emplace_back(Game::FolderOf(model.path));
    return roots;
}

void GamePaths::ListRoots() {
    mRoots = OwnRoots(mContext);
    for (std::string &root : mContext.ListProperty(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS)) {
        mRoots.push_back(std::move(root));
    }
}

std::optional<std::string> GamePaths::Find(std::string_view gamePath) {
    const std::optional<std::string> confined = Game::ConfinePath(gamePath);
    if (!confined) {
        return std::nullopt;
    }
    if (mRoots.empty()) {
        ListRoots();
    }
    const std::vector<std::string> spellings = SpellingsOf(mContext, *confined);
    for (const std::string &root : mRoots) {
        for (const std::string &spelling : spellings) {
            if (std::optional<std::string> found = mContext.files.Find(root, spelling)) {
                return found;
            }
        }
    }
    for (const std::string &spelling : spellings) {
        if (std::optional<std::string> found = mContext.files.FindBeside(mContext.path, Game::NameOf(spelling))) {
            return found;
        }
    }
    return std::nullopt;
}

FileKind KindOf(Game::ByteView start, std::string_view path) {
    if (start.Has(kMdlMagic)) {
        return FileKind::Mdl;
    }
    const std::string extension = IsVtx(start) ? "vtx" : (start.Has(kVvdMagic) ? "vvd" : Game::ExtensionOf(path));
    return extension == "vtx" ? FileKind::Vtx : (extension == "vvd" ? FileKind::Vvd : FileKind::Mdl);
}

std::string_view ModelStem(std::string_view path, FileKind kind) {
    const std::string_view stem = Game::WithoutExtension(path);
    const std::string variant = kind == FileKind::Vtx ? Game::ExtensionOf(stem) : "";
    const bool isVariant = variant == "dx90" || variant == "dx80" || variant == "sw" || variant == "xbox" || variant == "360";
    return isVariant ? Game::WithoutExtension(stem) : stem;
}

OpenMdl::OpenMdl(Game::File source, Game::Budget &budget, Game::Report &report) :
        file(std::move(source)), mdl(ReadMdl(file.Reader(), budget)) {
    const Game::ByteReader reader = file.Reader();
    StudioReader header(reader, budget, MdlFile::kSize, &report);
    tables.Fields(header);
}

std::optional<std::string> FindAniOf(const OpenMdl &model, Game::FileFinder &files, GamePaths &paths) {
    const std::optional<std::string> path = files.FindWithEnding(Game::WithoutExtension(model.file.path), ".ani");
    return path ? path : paths.Find(model.mdl.aniPath);
}

StudioFiles::StudioFiles(Game::ImportContext &context) :
        mContext(context) {
    Game::File opened = context.files.Read(context.path);
    const FileKind kind = KindOf(opened.bytes, context.path);
    mStem = ModelStem(context.path, kind);
    if (kind == FileKind::Mdl) {
        mModel.emplace(std::move(opened), context.budget, context.report);
    } else {
        (kind == FileKind::Vvd ? mVvdBytes : mVtxBytes) = std::move(opened);
        mModel.emplace(ReadCompanion(".mdl"), context.budget, context.report);
    }
}

std::string_view StudioFiles::Name() const {
    return Game::NameOf(mStem);
}

bool StudioFiles::HasVertices() const {
    const auto hasVertices = [](const BodyModel &model) {
        return std::any_of(model.meshes.begin(), model.meshes.end(), [](const StudioMesh &mesh) { return mesh.vertexCount > 0; });
    };
    return std::any_of(Mdl().bodyGroups.begin(), Mdl().bodyGroups.end(), [&](const BodyGroup &group) {
        return std::any_of(group.models.begin(), group.models.end(), hasVertices);
    });
}

bool StudioFiles::HasVtx() const {
    const auto exists = [&](std::string_view ending) { return mContext.files.FindWithEnding(mStem, ending).has_value(); };
    return !mVtxBytes.path.empty() || std::any_of(kVtxEndings.begin(), kVtxEndings.end(), exists);
}

std::string StudioFiles::MissingFile() const {
    if (mVvdBytes.path.empty() && !mContext.files.FindWithEnding(mStem, ".vvd")) {
        return Game::Concat(Name(), ".vvd");
    }
    return HasVtx() ? "" : Game::Concat(Name(), kVtxEndings.front());
}

Game::File StudioFiles::ReadCompanion(std::string_view ending) const {
    const std::optional<std::string> path = mContext.files.FindWithEnding(mStem, ending);
    if (!path) {
        Game::Fail(mContext.path, Name(), ending, kIsMissing);
    }
    return mContext.files.Read(*path);
}

Game::File StudioFiles::ReadMatchingVtx() const {
    // Stale files of other variants are often left lying about.
    std::optional<Game::File> stale;
    for (const std::string_view ending : kVtxEndings) {
        if (const std::optional<std::string> path = mContext.files.FindWithEnding(mStem, ending)) {
            Game::File file = mContext.files.Read(*path);
            if (file.bytes.size() >= VtxFile::kSize && VtxChecksum(file) == Mdl().checksum) {
                return file;
            }
            if (!stale) {
                stale = std::move(file);
            }
        }
    }
    return stale ? std::move(*stale) : ReadCompanion(kVtxEndings.front());
}

void StudioFiles::RequireChecksum(const Game::File &file, uint32_t checksum) const {
    if (checksum != Mdl().checksum) {
        Game::Fail<DamagedFileError>(file.path, "its checksum is ", Game::Hex(checksum, 8), ", but that of ",
                Game::NameOf(mModel->file.path), " is ", Game::Hex(Mdl().checksum, 8), ": they were not compiled together");
    }
}

const VvdFile &StudioFiles::Vvd() {
    if (!mVvd) {
        if (mVvdBytes.path.empty()) {
            mVvdBytes = ReadCompanion(".vvd");
        }
        RequireChecksum(mVvdBytes, mVvd.emplace(mVvdBytes.Reader(), mContext.budget).Checksum());
    }
    return *mVvd;
}

const VtxFile &StudioFiles::Vtx() {
    if (!mVtx) {
        if (mVtxBytes.path.empty()) {
            mVtxBytes = ReadMatchingVtx();
        }
        RequireChecksum(mVtxBytes, VtxChecksum(mVtxBytes));
        mVtx = ReadVtx(mVtxBytes.Reader(), Mdl(), mContext.budget);
    }
    return *mVtx;
}

} // namespace Assimp::Source

#endif

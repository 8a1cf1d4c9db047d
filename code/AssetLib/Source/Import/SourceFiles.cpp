#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/SourceFiles.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Format/PhyFile.h"
#include "AssetLib/Source/Import/PathSpellings.h"
#include "AssetLib/Source/Import/SearchRoots.h"

#include <algorithm>
#include <utility>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kArchiveNotSearched{ "archive-not-searched", Game::Severity::Note };

} // namespace

uint32_t VtxChecksum(const Game::File &file) {
    return file.Reader().At(VtxFile::kChecksumAt, "checksum").U32();
}

std::vector<std::string> OwnRoots(const Game::ImportContext &model) {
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

bool GamePaths::AddRoots() {
    const size_t before = mRoots.size();
    if (!mHasAllRoots) {
        mHasAllRoots = before > 0;
        for (std::string &folder : before == 0 ? OwnRoots(mContext) : FurtherRoots(mContext)) {
            mRoots.push_back({ std::move(folder) });
        }
    }
    return mRoots.size() > before;
}

std::optional<std::string> GamePaths::FindBelow(Root &root, const std::string &path) {
    if (!std::exchange(root.wasReached, true)) {
        root.isReadable = mContext.report.Try(kArchiveNotSearched, Game::NameOf(root.folder), "it is not searched",
                [&] { root.place = ArchiveLayer::Of(mContext.files).Locate(Game::JoinPath(root.folder, "")); });
        mContext.budget.Spend(root.folder, root.place ? root.place->archive->MemorySize() : 0, 1, "bytes of a directory");
    }
    if (!root.place) {
        return root.isReadable ? mContext.files.Find(root.folder, path) : std::nullopt;
    }
    // This takes no system call, so that a game with hundreds of add-ons is no slower and stays within the limit of look-ups.
    const ArchiveEntry *entry = root.place->archive->Find(Game::JoinPath(root.place->inner, path));
    return entry != nullptr ? std::optional(Game::JoinPath(root.place->archivePath, entry->path)) : std::nullopt;
}

std::optional<std::string> GamePaths::Find(std::string_view gamePath) {
    const std::optional<std::string> confined = Game::ConfinePath(gamePath);
    if (!confined) {
        return std::nullopt;
    }
    const std::vector<std::string> spellings = SpellingsOf(mContext, *confined);
    for (size_t root = 0; root < mRoots.size() || AddRoots(); ++root) {
        for (const std::string &spelling : spellings) {
            if (std::optional<std::string> found = FindBelow(mRoots[root], spelling)) {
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
    ArchiveLayer::Of(context.files);
    Game::File opened = context.files.Read(context.path);
    const FileKind kind = KindOf(opened.bytes, context.path);
    mStem = ModelStem(context.path, kind);
    if (kind == FileKind::Mdl) {
        mModel.emplace(std::move(opened), context.budget, context.report);
    } else {
        (kind == FileKind::Vvd ? mVvdBytes : mVtxBytes) = std::move(opened);
        mModel.emplace(ReadCompanion(".mdl", FindBeside(".mdl")), context.budget, context.report);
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

std::optional<std::string> StudioFiles::FindBeside(std::string_view ending) const {
    const auto [known, isNew] = mBeside.try_emplace(std::string(ending));
    return isNew ? known->second = mContext.files.FindWithEnding(mStem, ending) : known->second;
}

std::optional<std::string> StudioFiles::FindCompanion(std::string_view ending) const {
    if (std::optional<std::string> beside = FindBeside(ending)) {
        return beside;
    }
    const std::vector<std::string> roots = OwnRoots(mContext);
    if (roots.size() == 1) {
        return std::nullopt;
    }
    const std::string folder = mContext.files.Ancestors(Game::FolderOf(mStem), 0).front();
    const std::optional<std::string> path = mPaths.Find(Game::Concat(folder.substr(roots.front().size()), Name(), ending));
    const size_t at = ending == ".vvd" ? VvdHeader::kChecksumAt : (ending == ".phy" ? PhyFile::kChecksumAt : VtxFile::kChecksumAt);
    const Game::Bytes start = path ? Game::ReadStart(mContext.files.IO(), *path, at + sizeof(uint32_t)) : Game::Bytes();
    return start.size() == at + sizeof(uint32_t) && Game::Load<uint32_t>(&start[at]) == Mdl().checksum ? path : std::nullopt;
}

bool StudioFiles::HasVtx() const {
    const auto exists = [&](std::string_view ending) { return FindBeside(ending).has_value(); };
    return !mVtxBytes.path.empty() || std::any_of(kVtxEndings.begin(), kVtxEndings.end(), exists) || FindCompanion(kVtxEndings.front());
}

std::string StudioFiles::MissingFile() const {
    if (mVvdBytes.path.empty() && !FindCompanion(".vvd")) {
        return Game::Concat(Name(), ".vvd");
    }
    return HasVtx() ? "" : Game::Concat(Name(), kVtxEndings.front());
}

Game::File StudioFiles::ReadCompanion(std::string_view ending, const std::optional<std::string> &path) const {
    if (!path) {
        Game::Fail(mContext.path, Name(), ending, kIsMissing);
    }
    return mContext.files.Read(*path);
}

Game::File StudioFiles::ReadMatchingVtx() const {
    // Stale files of other variants are often left lying about.
    std::optional<Game::File> stale;
    for (const std::string_view ending : kVtxEndings) {
        if (const std::optional<std::string> path = FindBeside(ending)) {
            Game::File file = mContext.files.Read(*path);
            if (file.bytes.size() >= VtxFile::kSize && VtxChecksum(file) == Mdl().checksum) {
                return file;
            }
            if (!stale) {
                stale = std::move(file);
            }
        }
    }
    return stale ? std::move(*stale) : ReadCompanion(kVtxEndings.front(), FindCompanion(kVtxEndings.front()));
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
            mVvdBytes = ReadCompanion(".vvd", FindCompanion(".vvd"));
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

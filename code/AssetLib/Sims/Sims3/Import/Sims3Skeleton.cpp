#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Import/Sims3Skeleton.h"

#include "AssetLib/GameCommon/Core/FilesPaths.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <assimp/GameFormats/Sims3.h>
#include <utility>

namespace Assimp::Sims3 {

namespace {

struct RigKind {
    /// The letters with which a mesh's name may start.
    std::string_view ages, kinds;
    /// The game's name for the rig, and the words that tools put in its file's name, in lower case.
    std::string_view name, words;
};

constexpr std::array<RigKind, 12> kRigKinds{ {
        { "ayte", "mfu", "aurig", "adulthuman" },
        { "c", "mfu", "curig", "childhuman" },
        { "p", "mfu", "purig", "toddler" },
        { "i", "mfu", "iurig", "infant" },
        { "a", "c", "acrig", "adultcat" },
        { "a", "d", "adrig", "adultdog" },
        { "a", "l", "alrig", "smalldog" },
        { "a", "h", "ahrig", "adulthorse" },
        { "a", "x", "axrig", "fox" },
        { "c", "c", "ccrig", "childcat" },
        { "c", "d", "cdrig", "childdog" },
        { "c", "h", "chrig", "childhorse" },
} };

/// An adult human, unless the name says otherwise.
const RigKind &RigKindOf(std::string_view meshName) {
    const std::string start = Game::ToLower(meshName.substr(0, 2));
    for (const RigKind &kind : kRigKinds) {
        if (start.size() == 2 && kind.ages.find(start[0]) != std::string_view::npos &&
                kind.kinds.find(start[1]) != std::string_view::npos) {
            return kind;
        }
    }
    return kRigKinds.front();
}

class RigSearch {
public:
    RigSearch(Sims::ResourcePool &pool, const RigWish &wish) :
            mPool(pool), mFiles(pool.Context().files), mWish(wish), mKind(RigKindOf(wish.name)) {}

    void AddResources(const std::vector<const Sims::Entry *> &entries) {
        for (const Sims::Entry *entry : entries) {
            mCandidates.push_back({ entry, {}, entry->key.instance == Hash64(mKind.name) });
        }
    }

    void AddFolder(std::string_view folder) {
        const std::vector<std::string> names = mFiles.FileNames(folder);
        for (const std::string &name : names) {
            if (Game::EndsWithIgnoreCase(name, kExtension)) {
                const std::string lower = Game::ToLower(name);
                const bool hasName = lower.find(mKind.name) != std::string::npos || lower.find(mKind.words) != std::string::npos;
                mCandidates.push_back({ nullptr, Game::JoinPath(folder, name), hasName });
            }
        }
        // An archive cannot be listed.
        if (const auto path =
                        names.empty() ? mFiles.Find(folder, Game::Concat(mKind.name.substr(0, 2), "Rig", kExtension)) : std::nullopt) {
            mCandidates.push_back({ nullptr, *path, true });
        }
    }

    /// Uses the candidates up. The right name counts most, then the right game.
    std::optional<RigFile> TakeBest() {
        std::vector<Candidate> candidates = std::exchange(mCandidates, {});
        std::optional<RigFile> best;
        for (const bool hasName : { true, false }) {
            for (const Candidate &candidate : candidates) {
                std::optional<RigFile> rig = candidate.hasName == hasName ? ReadIfFitting(candidate) : std::nullopt;
                if (rig && rig->isSims4 == mWish.isSims4) {
                    return rig;
                }
                if (!best) {
                    best = std::move(rig);
                }
            }
            if (best) {
                break;
            }
        }
        return best;
    }

private:
    static constexpr std::string_view kExtension = ".grannyrig";

    struct Candidate {
        const Sims::Entry *entry;
        std::string path;
        bool hasName;
    };

    std::optional<RigFile> ReadIfFitting(const Candidate &candidate) const {
        RigFile rig;
        Game::TryOrWarn("the rig is passed over", [&] {
            const Game::File file = candidate.entry != nullptr ? mPool.Read(*candidate.entry) : mFiles.Read(candidate.path);
            // The game's packages hold thousands of Granny rigs for furniture.
            const bool isSearched = candidate.entry != nullptr && candidate.entry->source != 0;
            if (!isSearched || candidate.hasName || IsClearRig(file.bytes)) {
                rig = ReadRig(file.Reader());
            }
        });
        std::set<uint32_t> bones;
        for (const RigBone &bone : rig.bones) {
            bones.insert(bone.hash);
        }
        return std::includes(bones.begin(), bones.end(), mWish.bones.begin(), mWish.bones.end()) ? std::optional(std::move(rig)) :
                                                                                                   std::nullopt;
    }

    Sims::ResourcePool &mPool;
    Game::FileFinder &mFiles;
    const RigWish &mWish;
    const RigKind &mKind;
    std::vector<Candidate> mCandidates;
};

} // namespace

std::optional<RigFile> ChooseRig(Sims::ResourcePool &pool, const RigWish &wish) {
    Game::ImportContext &context = pool.Context();
    const std::string_view folder = Game::FolderOf(context.path);
    if (const std::string path = context.properties.GetPropertyString(AI_CONFIG_IMPORT_SIMS3_RIG, ""); !path.empty()) {
        return ReadRig(context.files.Read(context.files.FindUsersFile(path)).Reader());
    }
    if (wish.bones.empty()) {
        return std::nullopt;
    }
    RigSearch search(pool, wish);
    search.AddResources(pool.OfType(kRigType));
    search.AddFolder(folder);
    if (std::optional<RigFile> rig = search.TakeBest()) {
        return rig;
    }
    for (const std::string &path : context.ListProperty(AI_CONFIG_IMPORT_GAME_SEARCH_PATHS)) {
        search.AddFolder(path);
    }
    search.AddResources(pool.OfTypeInSearchPaths(kRigType));
    return search.TakeBest();
}

} // namespace Assimp::Sims3

#endif

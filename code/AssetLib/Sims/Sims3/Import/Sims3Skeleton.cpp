#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Import/Sims3Skeleton.h"

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Sims/Sims3/Format/BoneNames.h"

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

Skeleton::Skeleton(Game::SceneBuilder &builder, const std::optional<RigFile> &rig, const std::set<uint32_t> &needed) :
        mSkin(builder, AddNodes(builder, rig, needed)) {}

int Skeleton::Find(uint32_t hash) const {
    const auto found = mNodes.find(hash);
    return found == mNodes.end() ? -1 : found->second;
}

void Skeleton::AddRig(Game::SceneBuilder &builder, const RigFile &rig) {
    for (const RigBone &bone : rig.bones) {
        const aiMatrix4x4 local(Game::ToVector(bone.scale), Game::ToRotation(bone.rotation), Game::ToVector(bone.position));
        // The exporter gets the hash back from the name.
        const std::string name = Hash32(bone.name) == bone.hash ? bone.name : BoneName(bone.hash);
        mNodes.emplace(bone.hash, builder.AddNode(name, bone.parent, local));
    }
}

std::vector<Game::SkinBuilder::Bone> Skeleton::AddNodes(Game::SceneBuilder &builder, const std::optional<RigFile> &rig,
        const std::set<uint32_t> &needed) {
    constexpr uint32_t kTopBone = Hash32("b__ROOT__");
    if (rig) {
        AddRig(builder, *rig);
    }
    const size_t known = builder.NodeCount();
    // One top bone makes one armature in editors.
    if (known == 0 && !needed.empty()) {
        mNodes.emplace(kTopBone, builder.AddNode(BoneName(kTopBone), Game::SceneBuilder::kModelNode, {}));
    }
    for (const uint32_t hash : needed) {
        if (const auto [place, isNew] = mNodes.try_emplace(hash); isNew) {
            place->second = builder.AddNode(BoneName(hash), 0, aiMatrix4x4(builder.World(0)).Inverse());
        }
    }
    const std::string &path = builder.Context().path;
    if (known == 0 && !needed.empty()) {
        Game::Warn(path, "no rig with its bones was found, so all joints stand at the origin; put the game's .grannyrig file beside it, "
                         "or set " AI_CONFIG_IMPORT_SIMS3_RIG " or " AI_CONFIG_IMPORT_GAME_SEARCH_PATHS);
    } else if (builder.NodeCount() > known) {
        Game::Warn(path, "the rig lacks ", builder.NodeCount() - known, " of its bones, such as ",
                builder.NodeName(static_cast<int>(known)), "; they stand at the origin");
    }
    return Game::SkinBuilder::BonesAtRest(builder, builder.NodeCount());
}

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

#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Import/Sims3SkeletonSkeleton.h"

#include "AssetLib/Sims/Sims3/Format/BoneNames.h"

#include <assimp/GameFormats/Sims3.h>

namespace Assimp::Sims3 {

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

} // namespace Assimp::Sims3

#endif

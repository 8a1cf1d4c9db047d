/** @file The bone nodes of a scene, from a rig or from the hashes alone. */
#pragma once

#include "AssetLib/GameCommon/Import/MeshArraysSkinBuilder.h"
#include "AssetLib/Sims/Sims3/Format/RigFile.h"

#include <set>

namespace Assimp::Sims3 {

class Skeleton {
public:
    /// Must be the first to add nodes. The bones of `needed` that `rig` lacks stand at the origin, with a warning.
    Skeleton(Game::SceneBuilder &builder, const std::optional<RigFile> &rig, const std::set<uint32_t> &needed);

    /// The bone's node, which is also its index for Skin(); -1 if there is none.
    int Find(uint32_t hash) const;

    bool IsEmpty() const { return mNodes.empty(); }
    Game::SkinBuilder &Skin() { return mSkin; }

private:
    std::vector<Game::SkinBuilder::Bone> AddNodes(
            Game::SceneBuilder &builder, const std::optional<RigFile> &rig, const std::set<uint32_t> &needed);
    void AddRig(Game::SceneBuilder &builder, const RigFile &rig);

    std::map<uint32_t, int> mNodes;
    Game::SkinBuilder mSkin;
};

} // namespace Assimp::Sims3

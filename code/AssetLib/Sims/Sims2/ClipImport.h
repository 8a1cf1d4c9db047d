/** @file Adds ANIM resources to a scene as clips. */
#pragma once

#include "AssetLib/Sims/Sims2/Codec/Animation.h"
#include "AssetLib/Sims/Sims2/ModelImport.h"
#include "AssetLib/Sims/Sims2/Motion.h"

namespace Assimp::Sims2 {

class ClipImporter {
public:
    ClipImporter(Game::SceneBuilder &builder, const std::vector<AddedModel> &models);

    /// Adds the clip if the clips property chooses it. Returns false if it is chosen, but drives no node or morph of the models.
    bool Add(const Game::File &file);

private:
    /// The curves of morph weights, by lower-case blend group and channel.
    using MorphCurves = std::map<std::pair<std::string, std::string>, const Curve *>;

    bool Fits(const Animation &animation, const MorphCurves &curves) const;
    void AddNodeChannels(const Game::File &file, const Animation &animation, size_t model);
    void AddMorphChannel(const MorphedMesh &mesh, const MorphCurves &curves, size_t frames);

    Game::SceneBuilder &mBuilder;
    const std::vector<AddedModel> &mModels;
    std::vector<NodeIndex> mIndices;
};

/// The name of an ANIM's clip, before it is made unique.
std::string ClipNameOf(const Game::File &file);

/// For a list of choices: the frames and the rate.
std::string DescribeClip(const Game::File &file);

} // namespace Assimp::Sims2

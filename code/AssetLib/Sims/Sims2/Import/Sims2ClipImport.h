/** @file Adds ANIM resources to a scene as clips. */
#pragma once

#include "AssetLib/GameCommon/Import/ClipBuilder.h"
#include "AssetLib/GameCommon/Import/GameImporter.h"
#include "AssetLib/Sims/Sims2/Format/Anim.h"
#include "AssetLib/Sims/Sims2/Import/Motion.h"
#include "AssetLib/Sims/Sims2/Import/Sims2MeshImport.h"

namespace Assimp::Sims2 {

class ClipImporter {
public:
    ClipImporter(Game::SceneBuilder &builder, const std::vector<AddedModel> &models);

    /// Adds the clip of the file that `read` gives, if it drives a node or a morph of the models.
    /// It warns if the file is unreadable, and if a clip that `shouldFit` does not.
    void Add(const std::string &uniqueName, const std::function<Game::File()> &read, bool shouldFit);

private:
    /// The curves of morph weights, by lower-case blend group and channel.
    using MorphCurves = std::map<std::pair<std::string, std::string>, const ChannelCurve *>;

    bool Fits(const AnimResource &animation, const MorphCurves &curves) const;
    void AddNodeChannels(Game::ClipBuilder &clip, const Game::File &file, const AnimResource &animation, size_t model);
    static void AddMorphChannel(Game::ClipBuilder &clip, const MorphedMesh &mesh, const MorphCurves &curves, size_t frames);

    Game::SceneBuilder &mBuilder;
    const std::vector<AddedModel> &mModels;
    std::vector<NodeIndex> mIndices;
};

/// `names` has those of the clips before it.
Game::Choice ChoiceOfClip(const Game::File &file, Game::ClipNames &names);

} // namespace Assimp::Sims2

/** @file Cuts the pose file's one strip of frames into clips. */
#pragma once

#include "AssetLib/SKM/Format/SkmScripts.h"
#include "AssetLib/SKM/Import/SkmCompanionsModelFiles.h"

namespace Assimp::SKM {

struct Cut {
    /// Its clips lie within the frames and have rates. Their names may repeat.
    AnimationConfig config;
    bool isByConfig = false;
};

Cut CutClips(Game::ImportContext &context, const ModelFiles &files);

} // namespace Assimp::SKM

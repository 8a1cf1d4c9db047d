/** @file Makes the animation.cfg of a model, or brings that of its template up to date. */
#pragma once

#include "AssetLib/SKM/Export/SkmPoseExport.h"

namespace Assimp::SKM {

/// Adds the file to the output if the model needs one. It speaks for its whole folder, so one that is there is replaced only if it is
/// the template's.
void AddAnimationConfig(Game::ExportContext &context, const Game::Model &model, const SkpBoneTable &table, const FrameStrip &strip,
        const SkmTemplate *old);

} // namespace Assimp::SKM

/** @file Lets the eye position, the lighting centre and the eyeballs follow a skeleton that was moved, turned or scaled as a whole. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"

namespace Assimp::Source {

/// The stored model is scaled first, and then moved so.
struct EyeChange {
    ai_real scale = 1;
    Game::Pose move;

    aiVector3D operator*(const aiVector3D &point) const { return move * (point * scale); }
};

/// Warns of edits that the eyes cannot follow. The model and the template's original must still have their rest turn.
EyeChange MeasureEyes(const Draft &draft, const Game::Model &model);

/// Call it when the draft has its tables and body groups.
void MoveEyes(Draft &draft, const EyeChange &change);

} // namespace Assimp::Source

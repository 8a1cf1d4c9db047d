/** @file Joints become bones and attachments, in the axes of the file's bind pose. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"
#include "AssetLib/Source/Import/SourceSkeleton.h"

namespace Assimp::Source {

/// Moves the attachments from the model's joints into the MDL, so that joint N will be bone N.
void ExtractAttachments(Draft &draft, Game::Model &model);

/// Takes the rest pose, and the deltas baked onto it, back to the artist's axes.
void UndoRestTurn(Game::Model &model, RestTurn turn);

/// With what the stored bones of the same names had. Needs the attachments, the surface property and the LODs.
void AddBones(Draft &draft, const Game::Model &model);

/// The game computes only the bones that are flagged for what it is doing. Needs the meshes.
void FlagUsedBones(Draft &draft);

inline bool IsDelta(const Game::Clip &clip) {
    return (clip.flags.value_or(0) & ClipFlag::kDelta) != 0;
}

} // namespace Assimp::Source

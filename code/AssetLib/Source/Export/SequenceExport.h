/** @file Turns clips into animations, and makes the sequences that play them. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"
#include "AssetLib/Source/Export/TableExport.h"
#include "AssetLib/Source/Import/SourceSkeleton.h"

namespace Assimp::Source {

/// Puts a clip of the rest pose first if there is no clip, or if a reader would take the first for another turn.
void AddReferenceClip(const Draft &draft, Game::Model &model, RestTurn turn);

/// Keeps each stored sequence whose clips are all there, and adds one for each clip that is left without.
void AddSequences(Draft &draft, const Game::Model &model, const StudioBounds &bounds);

/// Adds an animation without a name, and its data, for each clip, and sets the scales of the bones.
void EncodeClips(Draft &draft, const Game::Model &model);

} // namespace Assimp::Source

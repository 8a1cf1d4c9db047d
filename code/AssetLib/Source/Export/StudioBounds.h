/** @file Measures the boxes round a model, and lets those that it had follow its edits. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"

namespace Assimp::Source {

struct StudioBounds {
    /// Round the rest pose; and round that and the start of the first clip.
    Extent rest, hull;
    /// For each joint, in its space, round the vertices that it moves most.
    std::vector<Extent> hitboxes;
    /// For each clip of the scene, round every frame, with some room to spare.
    std::vector<Extent> clips;
};

/// A compiler's boxes come from the artist, from collision shapes or from poses that we do not know. So they cannot be made again,
/// but they can change as our own measurements do.
struct BoundsChange {
    /// `before` is empty where it is not known.
    StudioBounds before, now;
    /// Whether all body models were measured.
    bool mayShrink = false;

    /// A side of the box that the model touched or passed moves with the model. Another is only pushed outwards by it.
    Box Follow(const Box &box, const Extent &old, const Extent &current) const;
};

/// The rest poses must still be in the axes of the clips.
BoundsChange MeasureBounds(const Draft &draft, const Game::Model &model);

} // namespace Assimp::Source

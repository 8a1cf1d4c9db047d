/** @file The boxes of a model: its hull, and those round each bone's vertices and each clip. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/Source/Format/GameTablesSequence.h"

namespace Assimp::Source {

struct Extent {
    aiVector3D least{ HUGE_VALF }, greatest{ -HUGE_VALF };

    bool IsEmpty() const { return least.x > greatest.x; }

    void Add(const aiVector3D &point) {
        least = { std::min(least.x, point.x), std::min(least.y, point.y), std::min(least.z, point.z) };
        greatest = { std::max(greatest.x, point.x), std::max(greatest.y, point.y), std::max(greatest.z, point.z) };
    }

    /// A box of nothing but zeros counts as none.
    void Add(const Box &box) {
        if (box != Box{}) {
            Add(Game::ToVector(box[0]));
            Add(Game::ToVector(box[1]));
        }
    }

    Box ToBox() const { return IsEmpty() ? Box() : Box{ Game::ToFloat3(least), Game::ToFloat3(greatest) }; }
};

struct Bounds {
    /// Round the rest pose and the start of the first clip.
    Extent hull;
    /// In each bone's space, round the vertices that it moves most.
    std::vector<Extent> hitboxes;
    /// Round every frame, with some room to spare.
    std::vector<Extent> clips;
};

/// The rest pose must still be in the axes of the clips.
Bounds MeasureBounds(const Game::Model &model);

} // namespace Assimp::Source

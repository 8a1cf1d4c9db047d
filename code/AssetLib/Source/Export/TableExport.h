/** @file What an MDL says of the model as a whole: its header, its boxes, and the tables that only the game needs. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"
#include "AssetLib/Source/Export/Draft.h"
#include "AssetLib/Source/Format/GameTables.h"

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

struct StudioBounds {
    /// Round the rest pose and the start of the first clip.
    Extent hull;
    /// In each bone's space, round the vertices that it moves most.
    std::vector<Extent> hitboxes;
    /// Round every frame, with some room to spare.
    std::vector<Extent> clips;
};

/// The rest pose must still be in the axes of the clips.
StudioBounds MeasureBounds(const Game::Model &model);

/// What the importer noted, in the size that is being written. Damaged notes count as none, after a warning.
GameData ReadStoredData(Game::ExportContext &context, const Game::Metadata &metadata, bool isFromTemplate);

/// Boxes, hitboxes, and the stored tables that need no more than their bones renumbered.
void AddGameTables(Draft &draft, const StudioBounds &bounds);

/// The name, flags, surface property, material folders and includes. `stem` is the target without its extension.
void AddDescription(Draft &draft, const Game::Metadata &metadata, std::string_view stem);

/// Whether it is one bone at the origin that never moves, without morphs, and was not something else before.
bool IsStaticProp(const Game::Model &model);

} // namespace Assimp::Source

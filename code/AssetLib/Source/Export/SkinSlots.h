/** @file Gives each mesh its column in the table of skins, keeping the table that the model had. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"
#include "AssetLib/Source/Export/SourceMaterialExport.h"

#include <map>

namespace Assimp::Source {

class SkinSlots {
public:
    explicit SkinSlots(Draft &draft);

    /// A part past LOD 0 that knows its slot keeps it, and has its material put in the LOD's replacement list.
    size_t SlotOf(const Game::Part &part, size_t lod);

    /// For a part that is a LOD of the template's mesh in `slot`.
    size_t SlotOfOldMesh(Game::Part &part, size_t lod, size_t slot);

    /// The scene's materials that the slots given so far use.
    std::vector<MaterialToWrite> Materials() const;

private:
    struct Use {
        size_t slot;
        std::string name;
    };

    const std::vector<Use> *StoredUses(std::string_view materialName) const;
    size_t AddSlot(const Game::Part &part);
    void Replace(size_t slot, size_t lod, const Game::Part &part);

    Draft &mDraft;
    SkinTable &mTable;
    size_t mStoredSlots = 0;
    /// Of the stored table, skin after skin, by the key of the material's name.
    std::map<std::string, std::vector<Use>> mStoredUses;
    /// Both by the scene's material.
    std::map<unsigned, size_t> mNewSlots;
    std::map<unsigned, std::string> mNames;
};

} // namespace Assimp::Source

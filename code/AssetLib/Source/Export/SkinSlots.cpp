#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/SkinSlots.h"

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"

#include <assimp/GameFormats/Source.h>

namespace Assimp::Source {

namespace {

constexpr size_t kMostMaterials = 32, kMostSkinCells = 32768;

std::string KeyOfMaterial(std::string_view name) {
    return Game::ToLower(ToMaterialName(name.empty() ? AI_DEFAULT_MATERIAL_NAME : name));
}

bool IsSound(const SkinTable &table) {
    const auto exists = [&](uint16_t material) { return material < table.materials.size(); };
    return !table.cells.empty() && table.cells.size() == uint64_t(table.slots) * table.skins &&
           std::max(table.cells.size(), table.materials.size()) <= kMostSkinCells &&
           std::all_of(table.cells.begin(), table.cells.end(), exists);
}

} // namespace

SkinSlots::SkinSlots(Draft &draft) :
        mDraft(draft), mTable(draft.mdl.skinTable) {
    mTable = draft.base != nullptr || IsSound(draft.stored.skinTable) ? draft.stored.skinTable : SkinTable{ {}, 0, 1, {} };
    mStoredSlots = mTable.cells.empty() ? 0 : mTable.slots;
    for (size_t cell = 0; cell < mTable.cells.size(); ++cell) {
        if (const std::string *name = mTable.NameAt(cell / mTable.slots, cell % mTable.slots)) {
            mStoredUses[KeyOfMaterial(*name)].push_back({ cell % mTable.slots, *name });
        }
    }
}

const std::vector<SkinSlots::Use> *SkinSlots::StoredUses(std::string_view materialName) const {
    auto uses = mStoredUses.find(KeyOfMaterial(materialName));
    uses = uses != mStoredUses.end() ? uses : mStoredUses.find(KeyOfMaterial(Game::WithoutNumberSuffix(materialName)));
    return uses != mStoredUses.end() ? &uses->second : nullptr;
}

size_t SkinSlots::SlotOf(const Game::Part &part, size_t lod) {
    const auto stated = static_cast<size_t>(part.metadata.Integer(AI_METADATA_SOURCE_SKIN_SLOT).value_or(-1));
    const bool canReplace = lod > 0 && stated < mStoredSlots && mNewSlots.count(part.material) == 0;
    if (const std::vector<Use> *uses = StoredUses(part.materialName)) {
        const auto own = std::find_if(uses->begin(), uses->end(), [&](const Use &use) { return use.slot == stated; });
        if (own != uses->end() || !canReplace) {
            const Use &use = own != uses->end() ? *own : uses->front();
            mNames.emplace(part.material, use.name);
            return use.slot;
        }
    }
    if (canReplace) {
        Replace(stated, lod, part);
        return stated;
    }
    const auto known = mNewSlots.find(part.material);
    return known != mNewSlots.end() ? known->second : (mNewSlots[part.material] = AddSlot(part));
}

size_t SkinSlots::SlotOfOldMesh(Game::Part &part, size_t lod, size_t slot) {
    const std::string key = KeyOfMaterial(part.materialName), plainKey = KeyOfMaterial(Game::WithoutNumberSuffix(part.materialName));
    for (const MaterialReplacement &replacement : mDraft.replacements[lod].items) {
        if (const std::string own = KeyOfMaterial(replacement.name); own == key || own == plainKey) {
            mNames.emplace(part.material, replacement.name);
            return slot;
        }
    }
    part.metadata.SetInteger(AI_METADATA_SOURCE_SKIN_SLOT, static_cast<int32_t>(slot));
    const size_t wanted = SlotOf(part, lod);
    // The LODs of a mesh have one slot. A coarser one can differ only by a replacement.
    if (lod > 0 && wanted != slot && slot < mStoredSlots) {
        Replace(slot, lod, part);
    }
    return lod > 0 ? slot : wanted;
}

void SkinSlots::Replace(size_t slot, size_t lod, const Game::Part &part) {
    std::vector<MaterialReplacement> &list = mDraft.replacements[lod].items;
    const uint16_t material = mTable.cells[slot];
    auto entry = std::find_if(list.begin(), list.end(), [&](const MaterialReplacement &other) { return other.material == material; });
    entry = entry != list.end() ? entry : list.insert(entry, { material, {} });
    if (entry->name.empty() || KeyOfMaterial(entry->name) != KeyOfMaterial(part.materialName)) {
        entry->name = ToMaterialName(part.materialName);
        mDraft.hasNewReplacements = true;
    }
    mNames.emplace(part.material, entry->name);
}

size_t SkinSlots::AddSlot(const Game::Part &part) {
    std::vector<MaterialName> &materials = mTable.materials;
    if (mTable.cells.empty()) {
        mTable.slots = 0;
        mTable.skins = 1;
    }
    const std::string wanted = ToMaterialName(IsPathOnDisk(part.materialName) ? Game::NameOf(part.materialName) : part.materialName);
    std::string name = wanted;
    const auto isTaken = [&](const MaterialName &other) { return Game::EqualsIgnoreCase(other.name, name); };
    // Past the limit, only the count is still of use.
    for (size_t number = 2; materials.size() < kMostMaterials && std::any_of(materials.begin(), materials.end(), isTaken); ++number) {
        name = Game::Concat(wanted, "_", number);
    }
    for (size_t skin = mTable.skins; skin > 0 && materials.size() < kMostMaterials; --skin) {
        mTable.cells.insert(
                mTable.cells.begin() + static_cast<std::ptrdiff_t>(skin * mTable.slots), static_cast<uint16_t>(materials.size()));
    }
    mTable.slots += materials.size() < kMostMaterials ? 1 : 0;
    materials.push_back({ name });
    mNames[part.material] = name;
    return mTable.slots - 1;
}

std::vector<MaterialToWrite> SkinSlots::Materials() const {
    // Later games allow more, so a model may keep what it had.
    Game::RequireAtMost(mDraft.context, mNewSlots.empty() ? 0 : mTable.materials.size(), kMostMaterials, "materials", kFormatName);
    std::vector<MaterialToWrite> materials;
    for (const auto &[material, name] : mNames) {
        materials.push_back({ material, name, mNewSlots.count(material) == 0 });
    }
    return materials;
}

} // namespace Assimp::Source

#endif

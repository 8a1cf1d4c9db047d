#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/TableExport.h"

#include <assimp/GameFormats/Source.h>

namespace Assimp::Source {

namespace {

void ScaleLengths(GameTables &tables, float scale) {
    const auto scalePoint = [scale](Game::Float3 &point) { point = Game::ToFloat3(Game::ToVector(point) * ai_real(scale)); };
    const auto scaleBox = [&](Box &box) { std::for_each(box.begin(), box.end(), scalePoint); };
    scalePoint(tables.eyePosition);
    scalePoint(tables.lightingCentre);
    scaleBox(tables.hull);
    scaleBox(tables.viewBox);
    for (Sequence &sequence : tables.sequences) {
        scaleBox(sequence.box);
    }
    for (HitboxSet &set : tables.hitboxSets) {
        std::for_each(set.items.begin(), set.items.end(), [&](Hitbox &hitbox) { scaleBox(hitbox.box); });
    }
}

void AddHitboxes(Draft &draft, const Bounds &bounds) {
    size_t kept = 0, lost = 0;
    for (const HitboxSet &stored : draft.stored.tables.hitboxSets) {
        HitboxSet &set = draft.tables.hitboxSets.emplace_back(HitboxSet{ stored.name, {} });
        for (Hitbox hitbox : stored.items) {
            if (draft.MoveToNewBone(hitbox.bone)) {
                set.items.push_back(std::move(hitbox));
            }
        }
        kept += set.items.size();
        lost += stored.items.size() - set.items.size();
    }
    if (lost > 0) {
        Game::Warn(draft.context.path, lost, " of the hitboxes are left out, as the scene lacks their bones");
    }
    // A model may have been compiled with an empty set, so that shots pass through it.
    if (kept > 0 || (lost == 0 && !draft.tables.hitboxSets.empty())) {
        return;
    }
    draft.mdl.flags |= ModelFlag::kGeneratedHitboxes;
    draft.tables.hitboxSets = { { "default", {} } };
    for (uint32_t bone = 0; bone < bounds.hitboxes.size(); ++bone) {
        if (!bounds.hitboxes[bone].IsEmpty()) {
            draft.tables.hitboxSets.front().items.push_back({ bone, 0, bounds.hitboxes[bone].ToBox(), {} });
        }
    }
}

/// Others refer to these records by number, so a table is kept whole or not at all.
void AddTablesOnBones(Draft &draft) {
    const GameTables &stored = draft.stored.tables;
    GameTables &tables = draft.tables;
    const auto keepIf = [&](bool hasBones, auto &records, const char *what) {
        if (!hasBones) {
            Game::Warn(draft.context.path, "the ", what, " are left out, as the scene lacks one of their bones");
            records.clear();
        }
    };
    keepIf(draft.MoveToNewBones(tables.boneControllers = stored.boneControllers), tables.boneControllers, "bone controllers");
    keepIf(draft.MoveToNewBones(tables.mouths = stored.mouths), tables.mouths, "mouths");
    tables.ikChains = stored.ikChains;
    const auto hasBones = [&](IkChain &chain) { return draft.MoveToNewBones(chain.items); };
    keepIf(std::all_of(tables.ikChains.begin(), tables.ikChains.end(), hasBones), tables.ikChains, "IK chains");
    tables.ikLocks = tables.ikChains.empty() ? tables.ikLocks : stored.ikLocks;
    for (BoneTraits &bone : tables.bones) {
        const auto isGone = [&](int32_t controller) { return static_cast<size_t>(controller) >= tables.boneControllers.size(); };
        std::replace_if(bone.controllers.begin(), bone.controllers.end(), isGone, -1);
    }
}

} // namespace

GameData ReadStoredData(Game::ExportContext &context, const Game::Metadata &metadata, bool isFromTemplate) {
    GameData data;
    if (metadata.HasText(AI_METADATA_SOURCE_GAME_DATA)) {
        Game::TryOrWarn("sequences, hitboxes and skins are made anew", [&] {
            const Game::Bytes packed = metadata.Binary(AI_METADATA_SOURCE_GAME_DATA).value_or(Game::Bytes());
            const std::string name = Game::Concat(context.path, ": the metadata " AI_METADATA_SOURCE_GAME_DATA);
            data = UnpackGameData({ packed, name }, context.budget);
        });
    }
    if (!isFromTemplate) {
        ScaleLengths(data.tables, static_cast<float>(context.properties.GetPropertyFloat(AI_CONFIG_EXPORT_GAME_SCALE, 1)));
    }
    return data;
}

void AddGameTables(Draft &draft, const Bounds &bounds) {
    const GameTables &stored = draft.stored.tables;
    GameTables &tables = draft.tables;
    Extent hull = bounds.hull;
    hull.Add(stored.hull);
    tables.hull = hull.ToBox();
    const aiVector3D centre = (Game::ToVector(tables.hull[0]) + Game::ToVector(tables.hull[1])) / ai_real(2);
    tables.lightingCentre = stored.bones.empty() ? Game::ToFloat3(centre) : stored.lightingCentre;
    tables.eyePosition = stored.eyePosition;
    tables.viewBox = stored.viewBox;
    tables.poseParameters = stored.poseParameters;
    tables.keyValues = stored.keyValues;
    tables.mass = stored.mass;
    tables.contents = stored.contents;
    AddHitboxes(draft, bounds);
    AddTablesOnBones(draft);
}

} // namespace Assimp::Source

#endif

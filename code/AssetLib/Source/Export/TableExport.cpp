#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/TableExport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Export/SourceMaterialExport.h"

#include <assimp/GameFormats/Source.h>

#include <numeric>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kHitboxDropped{ "hitbox-dropped", Game::Severity::Loss };
constexpr Game::WarningKind kGameDataUnreadable{ "game-data-unreadable", Game::Severity::Loss, "name the original file in " AI_CONFIG_EXPORT_GAME_TEMPLATE };

/// Gives `worlds` `count` frames of the first joint, then of the second, and so on. This order follows that of the tracks.
void PoseSkeleton(const Game::Model &model, const Game::Clip &clip, size_t first, size_t count, std::vector<Game::Pose> &worlds) {
    worlds.resize(model.joints.size() * count);
    for (size_t joint = 0; joint < model.joints.size(); ++joint) {
        const int parent = model.joints[joint].parent;
        const size_t step = clip.tracks[joint].size() == 1 ? 0 : 1;
        const Game::Pose *local = &clip.At(joint, first);
        for (size_t frame = 0; frame < count; ++frame, local += step) {
            worlds[joint * count + frame] = parent < 0 ? *local : worlds[parent * count + frame] * *local;
        }
    }
}

/// Fills the hull and the hitboxes. Returns for each bone, in its space, the box of all vertices that it moves at all.
std::vector<Extent> MeasureVertices(const Game::Model &model, StudioBounds &bounds) {
    std::vector<Game::Pose> start(model.joints.size());
    if (!model.clips.empty()) {
        PoseSkeleton(model, model.clips.front(), 0, 1, start);
    }
    std::vector<aiMatrix4x4> toBone, toStart;
    for (size_t joint = 0; joint < start.size(); ++joint) {
        toBone.push_back(model.joints[joint].world.Inverse().Matrix());
        toStart.push_back((model.clips.empty() ? model.joints[joint].world : start[joint]).Matrix());
    }
    std::vector<Extent> reaches(start.size());
    bounds.hitboxes.resize(start.size());
    for (const Game::Part &part : model.parts) {
        for (size_t v = 0; v < part.positions.size(); ++v) {
            const Game::Weights &slots = part.weights[v];
            aiVector3D posed;
            for (size_t slot = 0; slot < Game::kMostWeights && slots.weights[slot] > 0; ++slot) {
                const aiVector3D local = toBone[slots.joints[slot]] * part.positions[v];
                reaches[slots.joints[slot]].Add(local);
                posed += (toStart[slots.joints[slot]] * local) * ai_real(slots.weights[slot]);
                if (slot == 0) {
                    bounds.hitboxes[slots.joints[0]].Add(local);
                }
            }
            bounds.hull.Add(part.positions[v]);
            bounds.hull.Add(posed);
        }
    }
    for (size_t joint = 0; joint < start.size(); ++joint) {
        bounds.hitboxes[joint] = bounds.hitboxes[joint].IsEmpty() ? reaches[joint] : bounds.hitboxes[joint];
    }
    return reaches;
}

void AddMovedBox(Extent &extent, const Game::Pose &pose, const Extent &box) {
    const aiVector3D half = (box.greatest - box.least) / ai_real(2), centre = pose * (box.least + half);
    const aiMatrix3x3 m = pose.rotation.GetMatrix();
    const auto reach = [&](ai_real x, ai_real y, ai_real z) { return std::abs(x) * half.x + std::abs(y) * half.y + std::abs(z) * half.z; };
    const aiVector3D radius(reach(m.a1, m.a2, m.a3), reach(m.b1, m.b2, m.b3), reach(m.c1, m.c2, m.c3));
    extent.Add(centre - radius);
    extent.Add(centre + radius);
}

Extent WithOrigin(Extent extent, const Game::Pose &pose) {
    extent.Add(pose.position);
    return extent;
}

// A skinned vertex lies between the places that its bones would give it, so the boxes of the bones hold it.
Extent MeasureClip(const Game::Model &model, const Game::Clip &clip, const std::vector<Extent> &reaches) {
    constexpr size_t kFramesAtOnce = 16;
    Extent extent;
    std::vector<Game::Pose> worlds;
    for (size_t first = 0; first < clip.frames; first += kFramesAtOnce) {
        const size_t count = std::min(kFramesAtOnce, clip.frames - first);
        PoseSkeleton(model, clip, first, count, worlds);
        if (model.parts.empty()) {
            extent = std::accumulate(worlds.begin(), worlds.end(), extent, WithOrigin);
        }
        for (size_t joint = 0; joint < reaches.size(); ++joint) {
            for (size_t frame = 0; frame < count && !reaches[joint].IsEmpty(); ++frame) {
                AddMovedBox(extent, worlds[joint * count + frame], reaches[joint]);
            }
        }
    }
    return extent;
}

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

void AddHitboxes(Draft &draft, const StudioBounds &bounds) {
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
        draft.context.Warn(kHitboxDropped, "", lost, " of the hitboxes are left out, as the scene lacks their bones");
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
            draft.context.Warn(kGameDataDropped, what, "the ", what, " are left out, as the scene lacks one of their bones");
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

/// The target's path below its nearest folder "models"; without one, in the folder that the stored name has.
std::string ModelName(std::string_view stem, const std::string &stored) {
    constexpr std::string_view kRoot = "/models/";
    std::string path = Game::Concat("/", Game::ToLower(Game::ToUtf8(stem)), ".mdl");
    std::replace(path.begin(), path.end(), '\\', '/');
    if (const size_t root = path.rfind(kRoot); root != std::string::npos) {
        return path.substr(root + kRoot.size());
    }
    const bool isSame = Game::EqualsIgnoreCase(Game::NameOf(stored), Game::NameOf(path));
    return isSame ? stored : Game::Concat(Game::FolderOf(stored), Game::NameOf(path));
}

} // namespace

StudioBounds MeasureBounds(const Game::Model &model) {
    StudioBounds bounds;
    const std::vector<Extent> reaches = MeasureVertices(model, bounds);
    for (const Game::Clip &clip : model.clips) {
        bounds.clips.push_back(MeasureClip(model, clip, reaches));
    }
    return bounds;
}

GameData ReadStoredData(Game::ExportContext &context, const Game::Metadata &metadata, bool isFromTemplate) {
    GameData data;
    if (metadata.HasText(AI_METADATA_SOURCE_GAME_DATA)) {
        context.report.Try(kGameDataUnreadable, "", "sequences, hitboxes and skins are made anew", [&] {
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

void AddGameTables(Draft &draft, const StudioBounds &bounds) {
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

void AddDescription(Draft &draft, const Game::Metadata &metadata, std::string_view stem) {
    // These say how the files are laid out, which we decide. Those from 0x400000 on belong to version 49.
    constexpr int32_t kNotKept =
            ModelFlag::kStaticProp | ModelFlag::kShadowLod | ModelFlag::kFixedPointFlexes | ModelFlag::kFlexScale | -0x400000;
    const auto lines = [&](const char *key) { return Game::Split(metadata.Text(key).value_or(""), '\n'); };
    MdlFile &mdl = draft.mdl;
    mdl.name = ModelName(stem, metadata.Text(AI_METADATA_SOURCE_MODEL_NAME).value_or(""));
    mdl.flags = metadata.Integer(AI_METADATA_SOURCE_MODEL_FLAGS).value_or(0) & ~kNotKept;
    mdl.surface = metadata.Text(AI_METADATA_SOURCE_SURFACE).value_or("default");
    for (const std::string &folder : lines(AI_METADATA_SOURCE_MATERIAL_FOLDERS)) {
        mdl.materialFolders.push_back({ ToMaterialFolder(folder) });
    }
    if (mdl.materialFolders.empty()) {
        mdl.materialFolders.push_back({ ToMaterialFolder(Game::Concat("models/", Game::WithoutExtension(mdl.name))) });
    }
    for (const std::string &path : lines(AI_METADATA_SOURCE_INCLUDES)) {
        mdl.includes.push_back({ path });
    }
}

bool IsStaticProp(const Game::Model &model) {
    const auto isAtOrigin = [](const Game::Pose &pose) { return Game::AreNear(pose, {}, ai_real(1e-4), ai_real(1e-4)); };
    const auto holdsStill = [&](const Game::Clip &clip) { return std::all_of(clip.tracks[0].begin(), clip.tracks[0].end(), isAtOrigin); };
    const auto isRigid = [](const Game::Part &part) { return part.morphs.empty(); };
    const int32_t flags = model.metadata.Integer(AI_METADATA_SOURCE_MODEL_FLAGS).value_or(ModelFlag::kStaticProp);
    return (flags & ModelFlag::kStaticProp) != 0 && model.joints.size() == 1 && isAtOrigin(model.joints[0].local) && !model.parts.empty() &&
           std::all_of(model.clips.begin(), model.clips.end(), holdsStill) && std::all_of(model.parts.begin(), model.parts.end(), isRigid);
}

} // namespace Assimp::Source

#endif

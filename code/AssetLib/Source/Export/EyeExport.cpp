#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/EyeExport.h"

#include <assimp/GameFormats/Source.h>

#include <algorithm>
#include <cstring>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kEyesUnmoved{ "eyes-not-moved", Game::Severity::Note,
    "move or scale the skeleton and the meshes as one, and export with " AI_CONFIG_EXPORT_GAME_TEMPLATE };

/// Places in mstudioeyeball_t. The origin is in the bone's space; the lids have three heights each.
namespace EyeballAt {
constexpr size_t kRest = 8, kOrigin = 8, kRadius = 24, kIrisScale = 60, kLidTargets = 92, kUpperLid = 116, kLowerLid = 120;
} // namespace EyeballAt

uint32_t &WordOf(Eyeball &eyeball, size_t at) {
    return eyeball.rest[(at - EyeballAt::kRest) / sizeof(uint32_t)];
}

/// Returns whether one of the numbers is not 0.
bool ScaleNumbers(Eyeball &eyeball, size_t at, size_t count, float scale) {
    bool isUsed = false;
    for (size_t i = 0; i < count; ++i) {
        uint32_t &word = WordOf(eyeball, at + i * sizeof(float));
        float number = 0;
        std::memcpy(&number, &word, sizeof number);
        isUsed |= number != 0;
        number *= scale;
        std::memcpy(&word, &number, sizeof number);
    }
    return isUsed;
}

void ScaleEyeballs(BodyModel &model, ModelTraits &traits, float scale) {
    std::set<uint32_t> lids;
    for (Eyeball &eyeball : traits.eyeballs) {
        ScaleNumbers(eyeball, EyeballAt::kOrigin, 3, scale);
        ScaleNumbers(eyeball, EyeballAt::kRadius, 1, scale);
        ScaleNumbers(eyeball, EyeballAt::kIrisScale, 1, 1 / scale);
        if (ScaleNumbers(eyeball, EyeballAt::kLidTargets, 6, scale)) {
            lids.insert({ WordOf(eyeball, EyeballAt::kUpperLid), WordOf(eyeball, EyeballAt::kLowerLid) });
        }
    }
    // The game gives a lid's flexes the height of the lid as their weight, so their ramps are lengths.
    for (StudioMesh &mesh : model.meshes) {
        for (Flex &flex : mesh.flexes) {
            for (float &height : flex.ramp) {
                height *= lids.count(flex.descriptor) != 0 ? scale : 1;
            }
        }
    }
}

struct MovedBone {
    Game::Pose before, now;
};

bool Explains(const EyeChange &change, const MovedBone &bone, ai_real size) {
    constexpr auto kRounding = ai_real(1e-3);
    const Game::Pose expected{ change.move.rotation * bone.before.rotation, change * bone.before.position };
    return Game::AreNear(expected, bone.now, kRounding * size, 10 * kRounding);
}

/// The change that most bones follow, if there is one. Each bone in turn suggests the move, and the distances the scale.
std::optional<EyeChange> FindChange(const std::vector<MovedBone> &bones, ai_real size) {
    const auto explainsMost = [&](const EyeChange &change) {
        const auto follows = [&](const MovedBone &bone) { return Explains(change, bone, size); };
        return 2 * static_cast<size_t>(std::count_if(bones.begin(), bones.end(), follows)) > bones.size();
    };
    if (bones.empty() || explainsMost({})) {
        return EyeChange();
    }
    for (const MovedBone &anchor : bones) {
        std::vector<ai_real> ratios;
        for (const MovedBone &bone : bones) {
            if (const ai_real distance = (bone.before.position - anchor.before.position).Length(); distance > ai_real(1e-3)) {
                ratios.push_back((bone.now.position - anchor.now.position).Length() / distance);
            }
        }
        std::sort(ratios.begin(), ratios.end());
        EyeChange change;
        change.scale = ratios.empty() || std::abs(ratios[ratios.size() / 2] - 1) < ai_real(1e-4) ? 1 : ratios[ratios.size() / 2];
        change.move = anchor.now * Game::Pose{ anchor.before.rotation, anchor.before.position * change.scale }.Inverse();
        if (change.scale > 0 && explainsMost(change)) {
            return change;
        }
    }
    return std::nullopt;
}

Extent ExtentOf(const Game::Part &part, const EyeChange &change, Extent extent = {}) {
    for (const aiVector3D &position : part.positions) {
        extent.Add(change * position);
    }
    return extent;
}

bool AreNearExtents(const Extent &a, const Extent &b) {
    constexpr auto kShare = ai_real(0.05);
    return a.IsEmpty() || b.IsEmpty() ||
           std::max((a.least - b.least).Length(), (a.greatest - b.greatest).Length()) <= kShare * (a.greatest - a.least).Length();
}

bool DoMeshesFollow(const Game::Model &model, const Game::Model &original, const EyeChange &change) {
    Extent before, now;
    for (const Game::Part &part : model.parts) {
        if (part.original >= 0) {
            before = ExtentOf(original.parts[part.original], change, before);
            now = ExtentOf(part, {}, now);
        }
    }
    return AreNearExtents(before, now);
}

/// The bones that hold eyeballs, by the names that they have in the stored data.
std::set<std::string> EyeBonesOf(const GameTables &tables) {
    std::set<std::string> names;
    for (const GroupTraits &group : tables.bodyGroups) {
        for (const ModelTraits &model : group.models) {
            for (const Eyeball &eyeball : model.eyeballs) {
                names.insert(eyeball.bone < tables.bones.size() ? tables.bones[eyeball.bone].name : "");
            }
        }
    }
    return names;
}

/// Without a template only the box of the import is known, which shows that there was a change but not which.
EyeChange MeasureWithoutTemplate(const Draft &draft, const Game::Model &model) {
    Extent before, now;
    before.Add(draft.stored.notes.restBox);
    for (const Game::Part &part : model.parts) {
        now.Add(part.positions.data(), part.positions.size());
    }
    const GameTables &tables = draft.stored.tables;
    if ((tables.eyePosition != Game::Float3{} || !EyeBonesOf(tables).empty()) && !AreNearExtents(before, now)) {
        draft.context.Warn(kEyesUnmoved, "", "the model has another size or place than it had, but its eye position and eyeballs have not");
    }
    return { draft.context.properties.GetPropertyFloat(AI_CONFIG_EXPORT_GAME_SCALE, 1), {} };
}

} // namespace

EyeChange MeasureEyes(const Draft &draft, const Game::Model &model) {
    if (draft.base == nullptr) {
        return MeasureWithoutTemplate(draft, model);
    }
    const Game::Model &original = draft.base->original;
    const std::set<std::string> eyeBoneNames = EyeBonesOf(draft.stored.tables);
    std::vector<MovedBone> bones, eyeBones;
    for (const Game::Joint &joint : model.joints) {
        if (joint.original >= 0) {
            bones.push_back({ original.joints[joint.original].world, joint.world });
            if (eyeBoneNames.count(original.joints[joint.original].name) != 0) {
                eyeBones.push_back(bones.back());
            }
        }
    }
    const std::optional<EyeChange> found = FindChange(bones, model.size);
    const bool leavesMeshes = found && !DoMeshesFollow(model, original, *found) && DoMeshesFollow(model, original, {});
    const EyeChange change = found && !leavesMeshes ? *found : EyeChange();
    if (!found && draft.stored.tables.eyePosition != Game::Float3{}) {
        draft.context.Warn(kEyesUnmoved, "eye position", "the skeleton has another shape, but the eye position stays where it was");
    }
    if (!std::all_of(eyeBones.begin(), eyeBones.end(), [&](const MovedBone &bone) { return Explains(change, bone, model.size); })) {
        draft.context.Warn(kEyesUnmoved, "eyeballs", "a bone that holds eyeballs was moved, and they go with it wherever their meshes are");
    }
    for (const Game::Part &part : model.parts) {
        const Game::Part *old = part.original >= 0 ? &original.parts[part.original] : nullptr;
        if (old != nullptr && old->metadata.Integer(AI_METADATA_SOURCE_EYEBALL) &&
                !AreNearExtents(ExtentOf(*old, change), ExtentOf(part, {}))) {
            draft.context.Warn(kEyesUnmoved, part.nodeName, "mesh \"", part.nodeName,
                    "\" was moved or resized, but the eyeball from which the game draws its iris was not");
        }
    }
    return change;
}

void MoveEyes(Draft &draft, const EyeChange &change) {
    GameTables &tables = draft.tables;
    const bool isMoved = change.scale != 1 || change.move.position != aiVector3D() || change.move.rotation != aiQuaternion();
    // Without a template, the stored points have their new size already.
    if (isMoved && draft.base != nullptr) {
        const auto follow = [&](Game::Float3 &point) { point = Game::ToFloat3(change * Game::ToVector(point)); };
        // A model without eyes has this at its origin.
        if (tables.eyePosition != Game::Float3{}) {
            follow(tables.eyePosition);
        }
        // With an attachment, the centre is in the space of that.
        if (tables.secondHeader.empty() || tables.secondHeader.front().lightingAttachment == 0) {
            follow(tables.lightingCentre);
        }
    }
    for (size_t g = 0; change.scale != 1 && g < tables.bodyGroups.size(); ++g) {
        for (size_t m = 0; m < tables.bodyGroups[g].models.size(); ++m) {
            ScaleEyeballs(draft.mdl.bodyGroups[g].models[m], tables.bodyGroups[g].models[m], static_cast<float>(change.scale));
        }
    }
}

} // namespace Assimp::Source

#endif

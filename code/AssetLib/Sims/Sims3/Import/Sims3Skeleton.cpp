#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Import/Sims3Skeleton.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Import/ClipBuilder.h"
#include "AssetLib/Sims/Sims3/Format/ClipFile.h"

#include <assimp/GameFormats/Sims3.h>

#include <cmath>
#include <functional>
#include <utility>

namespace Assimp::Sims3 {

namespace {

constexpr Game::WarningKind kRigMissing{ "rig-missing", Game::Severity::Note,
    "put the game's .grannyrig file beside it, or set " AI_CONFIG_IMPORT_SIMS3_RIG " or " AI_CONFIG_IMPORT_GAME_SEARCH_PATHS };
constexpr Game::WarningKind kRigIncomplete{ "rig-incomplete", Game::Severity::Note, AI_CONFIG_IMPORT_SIMS3_RIG " can name another" };
constexpr Game::WarningKind kSims4ClipsDropped{ "sims4-clips-dropped", Game::Severity::Loss };

struct BoneKeys {
    std::vector<ClipCurveKey> positions, rotations;
};

std::string_view NameOfClip(const ClipFile &clip) {
    constexpr std::string_view kExtension = ".animation";
    const std::string_view name = clip.name;
    return Game::EndsWithIgnoreCase(name, kExtension) ? name.substr(0, name.size() - kExtension.size()) : name;
}

/// A float holds 1/30 only nearly.
double RateOfClip(const ClipFile &clip) {
    constexpr double kThousandths = 1000;
    return clip.secondsAFrame > 0 ? std::round(kThousandths / clip.secondsAFrame) / kThousandths : 0;
}

void ForEachClip(Sims::ResourcePool &pool, bool withSearchPaths, const std::function<void(const ClipFile &)> &visit) {
    std::vector<const Sims::Entry *> entries = pool.OfType(kClipType);
    if (withSearchPaths) {
        const std::vector<const Sims::Entry *> searched = pool.OfTypeOnlyInSearchPaths(kClipType);
        entries.insert(entries.end(), searched.begin(), searched.end());
    }
    size_t others = 0;
    for (const Sims::Entry *entry : entries) {
        pool.Context().report.Try(Game::kClipDropped, entry->key.Text(), "the clip is left out", [&] {
            if (const Game::File file = pool.Read(*entry); IsSims3Clip(file.bytes)) {
                visit(ReadClip(file.Reader()));
            } else {
                ++others;
            }
        });
    }
    if (others > 0) {
        pool.Context().Warn(kSims4ClipsDropped, "", "clips of The Sims 4 are not supported: ", others, " are left out");
    }
}

/// By node.
std::map<int, BoneKeys> ReadBoneKeys(const ClipFile &clip, const BoneNodes &boneNodes, Game::Budget &budget) {
    std::map<int, BoneKeys> bones;
    for (const ClipCurve &curve : clip.curves) {
        const int node = boneNodes.Find(curve.bone);
        if (node >= 0 && (curve.target == CurveTarget::Position || curve.target == CurveTarget::Rotation)) {
            budget.Spend(clip.body.FileName(), curve.keyCount, sizeof(ClipCurveKey), "animation keys");
            if (std::vector<ClipCurveKey> keys = ReadCurveKeys(clip, curve); !keys.empty()) {
                (curve.target == CurveTarget::Position ? bones[node].positions : bones[node].rotations) = std::move(keys);
            }
        }
    }
    return bones;
}

/// Makes the keys run from the first frame to the last; without any, the bone stays at `rest`.
void HoldEnds(std::vector<ClipCurveKey> &keys, uint16_t frames, const Float4 &rest) {
    if (keys.empty() || keys.front().frame > 0) {
        keys.insert(keys.begin(), { 0, keys.empty() ? rest : keys.front().value });
    }
    if (keys.size() > 1 && keys.back().frame + 1 < frames) {
        keys.push_back({ static_cast<uint16_t>(frames - 1), keys.back().value });
    }
}

void AddBoneChannel(Game::ClipBuilder &clip, int node, const aiMatrix4x4 &rest, BoneKeys &keys, uint16_t frames) {
    aiVector3D scale, position;
    aiQuaternion rotation;
    rest.Decompose(scale, rotation, position);
    const auto [x, y, z] = Game::ToFloat3(position);
    HoldEnds(keys.positions, frames, { x, y, z, 0 });
    HoldEnds(keys.rotations, frames, Game::ToFloat4(rotation));
    const auto positionAt = [&](size_t k) {
        const auto &[frame, value] = keys.positions[k];
        return aiVectorKey(frame, { value[0], value[1], value[2] });
    };
    const auto rotationAt = [&](size_t k) {
        return aiQuatKey(keys.rotations[k].frame, Game::InHemisphereOf(rotation, Game::ToRotation(keys.rotations[k].value)));
    };
    clip.AddChannel(node, keys.positions.size(), positionAt, keys.rotations.size(), rotationAt, scale);
}

} // namespace

BoneNodes::BoneNodes(Game::SceneBuilder &builder, const std::optional<RigFile> &rig, const std::set<uint32_t> &needed) :
        mSkin(builder, AddNodes(builder, rig, needed)) {}

int BoneNodes::Find(uint32_t hash) const {
    const auto found = mNodes.find(hash);
    return found == mNodes.end() ? -1 : found->second;
}

void BoneNodes::AddRig(Game::SceneBuilder &builder, const RigFile &rig) {
    for (const RigBone &bone : rig.bones) {
        // The scale comes before the rotation. The constructor of aiMatrix4x4 that takes all three applies it after.
        aiMatrix4x4 scaling;
        aiMatrix4x4::Scaling(Game::ToVector(bone.scale), scaling);
        const aiMatrix4x4 local = Game::Pose{ Game::ToRotation(bone.rotation), Game::ToVector(bone.position) }.Matrix() * scaling;
        // The exporter gets the hash back from the name, which a scene holds as UTF-8.
        const std::string name = BoneHash(Game::ToUtf8(bone.name)) == bone.hash ? bone.name : BoneName(bone.hash);
        mNodes.emplace(bone.hash, builder.AddNode(name, bone.parent, local));
    }
}

std::vector<Game::SkinBuilder::Bone> BoneNodes::AddNodes(Game::SceneBuilder &builder, const std::optional<RigFile> &rig,
        const std::set<uint32_t> &needed) {
    if (rig) {
        AddRig(builder, *rig);
    }
    const size_t known = builder.NodeCount();
    // One top bone makes one armature in editors.
    if (known == 0 && !needed.empty()) {
        mNodes.emplace(Hash32(kTopBone), builder.AddNode(kTopBone, Game::SceneBuilder::kModelNode, {}));
    }
    for (const uint32_t hash : needed) {
        if (const auto [place, isNew] = mNodes.try_emplace(hash); isNew) {
            place->second = builder.AddNode(BoneName(hash), 0, aiMatrix4x4(builder.World(0)).Inverse());
        }
    }
    Game::ImportContext &context = builder.Context();
    if (known == 0 && !needed.empty()) {
        context.Warn(kRigMissing, "", "no rig with its bones was found, so all joints stand at the origin");
    } else if (builder.NodeCount() > known) {
        context.Warn(kRigIncomplete, "", "the rig lacks ", builder.NodeCount() - known, " of its bones, such as ",
                builder.NodeName(static_cast<int>(known)), "; they stand at the origin");
    }
    return Game::SkinBuilder::BonesAtRest(builder, builder.NodeCount());
}

void AddClips(Game::SceneBuilder &builder, Sims::ResourcePool &pool, const BoneNodes &boneNodes) {
    Game::ImportContext &context = builder.Context();
    if (context.WantsNoClip()) {
        return;
    }
    Game::ClipNames names;
    ForEachClip(pool, !context.WantsEveryClip(), [&](const ClipFile &clip) {
        const std::string name = names.Take(NameOfClip(clip));
        if (!context.WantsClip(name)) {
            return;
        }
        std::map<int, BoneKeys> bones = ReadBoneKeys(clip, boneNodes, context.budget);
        if (bones.empty()) {
            Game::Fail(clip.body.FileName(), "\"", name, "\" moves no bone of this rig");
        }
        Game::ClipBuilder added(builder, name, clip.frames, RateOfClip(clip));
        for (auto &[node, keys] : bones) {
            AddBoneChannel(added, node, builder.Local(node), keys, clip.frames);
        }
        added.Finish();
    });
}

void ListClips(Sims::ResourcePool &pool, std::vector<Game::Choice> &choices) {
    Game::ClipNames names;
    ForEachClip(pool, true, [&](const ClipFile &clip) {
        choices.push_back(Game::ClipChoice(names.Take(NameOfClip(clip)), clip.frames, RateOfClip(clip)));
    });
}

} // namespace Assimp::Sims3

#endif

#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Import/Sims3ClipImport.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Import/ClipBuilder.h"
#include "AssetLib/Sims/Sims3/Format/ClipFile.h"

#include <functional>

namespace Assimp::Sims3 {

namespace {

struct BoneKeys {
    std::vector<CurveKey> positions, rotations;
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
        Game::TryOrWarn("the clip is left out", [&] {
            if (const Game::File file = pool.Read(*entry); IsSims3Clip(file.bytes)) {
                visit(ReadClip(file.Reader()));
            } else {
                ++others;
            }
        });
    }
    if (others > 0) {
        Game::Warn(pool.Context().path, "clips of The Sims 4 are not supported: ", others, " are left out");
    }
}

/// By node.
std::map<int, BoneKeys> ReadBoneKeys(const ClipFile &clip, const Skeleton &skeleton, Game::Budget &budget) {
    std::map<int, BoneKeys> bones;
    for (const Curve &curve : clip.curves) {
        const int node = skeleton.Find(curve.bone);
        if (node >= 0 && (curve.target == Curve::Target::Position || curve.target == Curve::Target::Rotation)) {
            budget.Spend(clip.body.FileName(), curve.keyCount, sizeof(CurveKey), "animation keys");
            if (std::vector<CurveKey> keys = ReadCurveKeys(clip, curve); !keys.empty()) {
                (curve.target == Curve::Target::Position ? bones[node].positions : bones[node].rotations) = std::move(keys);
            }
        }
    }
    return bones;
}

/// Makes the keys run from the first frame to the last; without any, the bone stays at `rest`.
void HoldEnds(std::vector<CurveKey> &keys, uint16_t frames, const Float4 &rest) {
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

void AddClips(Game::SceneBuilder &builder, Sims::ResourcePool &pool, const Skeleton &skeleton) {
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
        std::map<int, BoneKeys> bones = ReadBoneKeys(clip, skeleton, context.budget);
        if (bones.empty()) {
            clip.body.Fail("\"", name, "\" moves no bone of this rig");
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

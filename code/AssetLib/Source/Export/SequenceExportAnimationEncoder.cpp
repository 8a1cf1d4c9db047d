#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/SequenceExportAnimationEncoder.h"

#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Core/MathsMatrices.h"
#include "AssetLib/Source/Format/AnimationData.h"
#include "AssetLib/Source/Export/BoneExport.h"
#include "AssetLib/Source/Format/AnimationDataSectionWriter.h"

#include <limits>

namespace Assimp::Source {

namespace {

/// A track's offsets have 16 bits, which is enough for about 2700 frames.
constexpr size_t kLongestWithoutSections = 2000, kSectionFrames = 240;
constexpr size_t kRotationsAtOnce = 8;

OffsetTrack OffsetsOf(const std::vector<Game::Pose> &poses, const Bone &bone, const Game::Clip &clip) {
    constexpr ai_real kNoise = ai_real(1e-6);
    const Game::Pose bind = BindPoseOf(bone);
    const aiQuaternion back = bind.Inverse().rotation;
    const bool isDelta = IsDelta(clip), isPost = (clip.flags.value_or(0) & ClipFlag::kPost) != 0;
    const aiVector3D base = isDelta ? aiVector3D() : Game::ToVector(bone.angles);
    const ai_real squareNoise = kNoise * kNoise * bind.position.SquareLength();
    OffsetTrack track(poses.size());
    std::array<aiQuaternion, kRotationsAtOnce> rotations;
    for (size_t first = 0; first < poses.size(); first += kRotationsAtOnce) {
        const size_t count = std::min(kRotationsAtOnce, poses.size() - first);
        for (size_t i = 0; i < count; ++i) {
            const aiQuaternion &rotation = poses[first + i].rotation;
            rotations[i] = isDelta ? (isPost ? back * rotation : rotation * back) : rotation;
        }
        const auto eulers = Game::ToEulers(rotations);
        for (size_t i = 0; i < count; ++i) {
            const Game::Pose &pose = poses[first + i];
            const bool turns = Game::SquareGap(pose.rotation, bind.rotation) > kNoise * kNoise / 4;
            const aiVector3D angles = turns ? eulers[i] - base : aiVector3D(), shift = pose.position - bind.position;
            const aiVector3D wrapped(Game::WrappedAngle(angles.x), Game::WrappedAngle(angles.y), Game::WrappedAngle(angles.z));
            const auto [rx, ry, rz] = Game::ToFloat3(wrapped);
            const auto [x, y, z] = Game::ToFloat3(shift.SquareLength() > squareNoise ? shift : aiVector3D());
            track[first + i] = { rx, ry, rz, x, y, z };
        }
    }
    return track;
}

/// Widens the bone's scales, which hold whole ranges until all clips are in.
void WidenRanges(Bone &bone, const OffsetTrack &track) {
    Game::Float3 angles = bone.angleScale, lengths = bone.positionScale;
    for (const Offsets &offsets : track) {
        const auto widened = [&](const Game::Float3 &range, size_t first) {
            const auto widen = [&](size_t axis) { return std::max(range[axis], std::abs(offsets[first + axis])); };
            return Game::Float3{ widen(0), widen(1), widen(2) };
        };
        angles = widened(angles, 0);
        lengths = widened(lengths, 3);
    }
    bone.angleScale = angles;
    bone.positionScale = lengths;
}

Game::Float3 StepsOf(const Game::Float3 &range) {
    constexpr float kSmallestRange = 1e-3F;
    const auto step = [&](float largest) { return std::max(largest, kSmallestRange) / std::numeric_limits<int16_t>::max(); };
    return { step(range[0]), step(range[1]), step(range[2]) };
}

void AddAnimation(Draft &draft, const Game::Clip &clip, const std::vector<OffsetTrack> &tracks) {
    Animation &animation = draft.mdl.animations.emplace_back();
    animation.rate = static_cast<float>(clip.rate);
    animation.flags = clip.flags.value_or(0) & (ClipFlag::kLoops | ClipFlag::kDelta);
    animation.frames = static_cast<int32_t>(clip.frames);
    animation.sectionFrames = clip.frames > kLongestWithoutSections ? static_cast<int32_t>(kSectionFrames) : 0;
    animation.sections.resize(animation.SectionCount());
    std::vector<Game::Bytes> &data = draft.animationData.emplace_back();
    const size_t length = animation.sections.empty() ? clip.frames : kSectionFrames;
    for (size_t section = 0; section < std::max<size_t>(animation.sections.size(), 1); ++section) {
        // A section also holds the first frame of the next, to blend towards.
        SectionWriter writer(std::min(section * length, clip.frames - 1), std::min((section + 1) * length, clip.frames - 1), IsDelta(clip));
        for (size_t bone = 0; bone < tracks.size(); ++bone) {
            writer.AddTrack(bone, draft.mdl.bones[bone], tracks[bone]);
        }
        data.push_back(writer.Finish());
    }
}

} // namespace

void EncodeClips(Draft &draft, const Game::Model &model) {
    std::vector<Bone> &bones = draft.mdl.bones;
    std::vector<std::vector<OffsetTrack>> offsets;
    for (const Game::Clip &clip : model.clips) {
        offsets.emplace_back().reserve(bones.size());
        for (size_t bone = 0; bone < bones.size(); ++bone) {
            WidenRanges(bones[bone], offsets.back().emplace_back(OffsetsOf(clip.tracks[bone], bones[bone], clip)));
        }
    }
    for (Bone &bone : bones) {
        bone.angleScale = StepsOf(bone.angleScale);
        bone.positionScale = StepsOf(bone.positionScale);
    }
    for (size_t clip = 0; clip < offsets.size(); ++clip) {
        AddAnimation(draft, model.clips[clip], offsets[clip]);
    }
}

} // namespace Assimp::Source

#endif

#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/SequenceExport.h"

#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Export/BoneExport.h"
#include "AssetLib/Source/Format/AnimationData.h"

#include <limits>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kIkRulesDropped{ "ik-rules-dropped", Game::Severity::Loss };
constexpr Game::WarningKind kSequenceDropped{ "sequence-dropped", Game::Severity::Loss };

constexpr size_t kMostAnimations = 32767;
constexpr int32_t kDeclaredOnly = 0x800;

bool GetsTurnFromIncludes(const Draft &draft) {
    const std::vector<AnimationTraits> &animations = draft.stored.tables.animations;
    const auto own = static_cast<std::ptrdiff_t>(std::min<size_t>(draft.stored.ownAnimations, animations.size()));
    const auto isDelta = [](const AnimationTraits &animation) { return (animation.flags & ClipFlag::kDelta) != 0; };
    return !draft.mdl.includes.empty() && !draft.stored.tables.bones.empty() &&
           std::all_of(animations.begin(), animations.begin() + own, isDelta);
}

class SequenceBuilder {
public:
    SequenceBuilder(Draft &draft, const Game::Model &model, const StudioBounds &bounds) :
            mDraft(draft),
            mStored(draft.stored),
            mClips(model.clips),
            mBounds(bounds),
            mIsPlayed(mClips.size()),
            mClipOfStored(mStored.clips.size(), -1) {}

    void NameAnimations() {
        std::unordered_map<std::string_view, size_t> storedByName;
        for (size_t i = 0; i < mStored.clips.size(); ++i) {
            storedByName.emplace(mStored.clips[i].name, i);
        }
        size_t withIkRules = 0;
        for (size_t clip = 0; clip < mClips.size(); ++clip) {
            StudioAnimation &animation = mDraft.mdl.animations[clip];
            AnimationTraits traits{ "@" + mClips[clip].name, animation.flags, animation.frames, 0, {} };
            if (const auto match = storedByName.find(mClips[clip].name); match != storedByName.end()) {
                const AnimationTraits &stored = mStored.tables.animations[match->second];
                traits.name = stored.name;
                traits.movements = stored.frames == traits.frames ? stored.movements : traits.movements;
                withIkRules += stored.ikRuleCount > 0 ? 1 : 0;
                mClipOfStored[match->second] = static_cast<int>(clip);
                // The game gives the sequences of an included model our animation of the same name.
                const bool goesBefore = IsDelta(mClips[clip]) && (*mClips[clip].flags & ClipFlag::kPost) == 0;
                mIsPlayed[clip] = match->second >= mStored.ownAnimations && !mDraft.mdl.includes.empty() && !goesBefore;
            }
            animation.name = traits.name;
            mDraft.tables.animations.push_back(std::move(traits));
        }
        if (withIkRules > 0) {
            mDraft.context.Warn(kIkRulesDropped, "", "the IK rules of ", withIkRules, " of the clips are left out");
        }
    }

    void KeepStoredSequences() {
        std::vector<Sequence> &sequences = mDraft.tables.sequences;
        std::vector<int> numbers;
        for (Sequence sequence : mStored.tables.sequences) {
            numbers.push_back(MoveToNewClips(sequence) ? static_cast<int>(sequences.size()) : -1);
            if (numbers.back() >= 0) {
                mNames.Take(sequence.name);
                sequences.push_back(std::move(sequence));
            }
        }
        const auto isGone = [&](const Layer &layer) { return layer.sequence >= numbers.size() || numbers[layer.sequence] < 0; };
        for (Sequence &sequence : sequences) {
            sequence.layers.erase(std::remove_if(sequence.layers.begin(), sequence.layers.end(), isGone), sequence.layers.end());
            for (Layer &layer : sequence.layers) {
                layer.sequence = static_cast<uint16_t>(numbers[layer.sequence]);
            }
            sequence.boneWeights = WeightsOfNewBones(sequence.boneWeights);
            sequence.poseKeys.resize(sequence.poseKeys.size() == uint64_t(sequence.width) + sequence.height ? sequence.poseKeys.size() : 0);
            sequence.ikLocks.resize(mDraft.tables.ikChains.empty() ? 0 : sequence.ikLocks.size());
        }
        if (sequences.size() < numbers.size()) {
            mDraft.context.Warn(kSequenceDropped, "", numbers.size() - sequences.size(),
                    " of the sequences are left out, as the scene lacks their clips");
        }
    }

    void AddNewSequences() {
        for (size_t clip = 0; clip < mClips.size(); ++clip) {
            // The game wants one sequence of the model's own.
            if (mIsPlayed[clip] && !mDraft.tables.sequences.empty()) {
                continue;
            }
            Sequence &sequence = mDraft.tables.sequences.emplace_back();
            sequence.name = mNames.Take(mClips[clip].name);
            sequence.flags =
                    mClips[clip].flags.value_or(0) & (ClipFlag::kLoops | (IsDelta(mClips[clip]) ? ClipFlag::kDelta | ClipFlag::kPost : 0));
            sequence.box = mBounds.clips[clip].ToBox();
            sequence.grid = { static_cast<uint16_t>(clip) };
            sequence.boneWeights = WeightsOfNewBones({});
        }
    }

private:
    /// False if one of the sequence's clips is gone.
    bool MoveToNewClips(Sequence &sequence) {
        if (sequence.grid.empty() || sequence.grid.size() != uint64_t(sequence.width) * sequence.height) {
            return sequence.grid.empty() && (sequence.flags & kDeclaredOnly) != 0;
        }
        // Real files name animations that do not exist, and the game then takes the first.
        const auto storedOf = [&](uint16_t cell) { return cell < mStored.ownAnimations ? cell : 0U; };
        const auto isThere = [&](uint16_t cell) { return storedOf(cell) < mClipOfStored.size() && mClipOfStored[storedOf(cell)] >= 0; };
        if (!std::all_of(sequence.grid.begin(), sequence.grid.end(), isThere)) {
            return false;
        }
        const size_t first = storedOf(sequence.grid.front());
        const int32_t flags = mDraft.mdl.animations[mClipOfStored[first]].flags;
        if (((flags ^ mStored.tables.animations[first].flags) & ClipFlag::kLoops) != 0) {
            sequence.flags = (sequence.flags & ~ClipFlag::kLoops) | (flags & ClipFlag::kLoops);
        }
        Extent extent;
        extent.Add(sequence.box);
        for (uint16_t &cell : sequence.grid) {
            cell = static_cast<uint16_t>(mClipOfStored[storedOf(cell)]);
            mIsPlayed[cell] = true;
            extent.Add(mBounds.clips[cell].ToBox());
        }
        sequence.box = extent.ToBox();
        return true;
    }

    /// A bone without a stored weight has its parent's.
    std::vector<float> WeightsOfNewBones(const std::vector<float> &stored) const {
        const std::vector<StudioBone> &bones = mDraft.mdl.bones;
        mDraft.context.budget.Spend(mDraft.context.path, bones.size(), 2 * sizeof(float), "bone weights");
        std::vector<float> weights(bones.size(), -1);
        for (size_t bone = 0; bone < std::min(stored.size(), mDraft.boneOfStored.size()); ++bone) {
            if (mDraft.boneOfStored[bone] >= 0) {
                weights[mDraft.boneOfStored[bone]] = stored[bone];
            }
        }
        for (size_t bone = 0; bone < bones.size(); ++bone) {
            weights[bone] = weights[bone] >= 0 ? weights[bone] : (bones[bone].parent < 0 ? 1 : weights[bones[bone].parent]);
        }
        return weights;
    }

    Draft &mDraft;
    const GameData &mStored;
    const std::vector<Game::Clip> &mClips;
    const StudioBounds &mBounds;
    std::vector<bool> mIsPlayed;
    std::vector<int> mClipOfStored;
    Game::UniqueNames mNames{ Game::UniqueNames::Case::Ignored };
};

/// A track's offsets have 16 bits, which is enough for about 2700 frames.
constexpr size_t kLongestWithoutSections = 2000, kSectionFrames = 240;
constexpr size_t kRotationsAtOnce = 8;

OffsetTrack OffsetsOf(const std::vector<Game::Pose> &poses, const StudioBone &bone, const Game::Clip &clip) {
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
void WidenRanges(StudioBone &bone, const OffsetTrack &track) {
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
    StudioAnimation &animation = draft.mdl.animations.emplace_back();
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

void AddReferenceClip(const Draft &draft, Game::Model &model, RestTurn turn) {
    const auto plain = std::find_if_not(model.clips.begin(), model.clips.end(), IsDelta);
    const bool isUnderstood = plain != model.clips.end() ?
                                      GuessTurn(TurnedBack(turn, model.joints.front().local).rotation, plain->At(0, 0).rotation) == turn :
                                      GetsTurnFromIncludes(draft) || (turn == RestTurn::None && !model.clips.empty());
    if (isUnderstood) {
        return;
    }
    Game::UniqueNames names(Game::UniqueNames::Case::Ignored);
    for (const Game::Clip &clip : model.clips) {
        names.Take(clip.name);
    }
    Game::Clip reference{ names.Take(model.clips.empty() ? "idle" : "reference"), kUsualFrameRate, 1, {}, {} };
    for (const Game::Joint &joint : model.joints) {
        reference.tracks.push_back({ joint.local });
    }
    model.clips.insert(model.clips.begin(), std::move(reference));
}

void AddSequences(Draft &draft, const Game::Model &model, const StudioBounds &bounds) {
    Game::RequireAtMost(draft.context, model.clips.size(), kMostAnimations, "clips", kFormatName);
    SequenceBuilder builder(draft, model, bounds);
    builder.NameAnimations();
    builder.KeepStoredSequences();
    builder.AddNewSequences();
}

void EncodeClips(Draft &draft, const Game::Model &model) {
    std::vector<StudioBone> &bones = draft.mdl.bones;
    std::vector<std::vector<OffsetTrack>> offsets;
    for (const Game::Clip &clip : model.clips) {
        offsets.emplace_back().reserve(bones.size());
        for (size_t bone = 0; bone < bones.size(); ++bone) {
            WidenRanges(bones[bone], offsets.back().emplace_back(OffsetsOf(clip.tracks[bone], bones[bone], clip)));
        }
    }
    for (StudioBone &bone : bones) {
        bone.angleScale = StepsOf(bone.angleScale);
        bone.positionScale = StepsOf(bone.positionScale);
    }
    for (size_t clip = 0; clip < offsets.size(); ++clip) {
        AddAnimation(draft, model.clips[clip], offsets[clip]);
    }
}

} // namespace Assimp::Source

#endif

#if !defined(ASSIMP_BUILD_NO_SKM_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SKM_EXPORTER)

#include "AssetLib/SKM/Export/SkmPoseExport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <assimp/GameFormats/SKM.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace Assimp::SKM {

namespace {

constexpr Game::WarningKind kClipMoved{ "skm-clip-moved", Game::Severity::Note, "mend what refers to its frames by number" };

constexpr size_t kMostBones = 256, kMostFrames = 65536;

/// To four decimals, so that rounding does not show in a text that people edit.
Game::Float3 Rounded(const aiVector3D &vector) {
    const auto round = [](ai_real number) { return static_cast<float>(std::round(number * 1e4) / 1e4 + 0.0); };
    return { round(vector.x), round(vector.y), round(vector.z) };
}

TagMask TagOf(const Game::Joint &joint, const SkpBone &parent, const TagMask *old) {
    const auto [roll, pitch, yaw] = Rounded(Game::ToEuler(joint.local.rotation) / Game::kRadiansPerDegree);
    const TagMask tag{ Game::ToUtf8(parent.name.Text()), old != nullptr ? old->tag : joint.name, Rounded(joint.local.position),
        { pitch, yaw, roll }, old != nullptr ? old->line : 0 };
    return old != nullptr && !joint.isEdited && Game::EqualsIgnoreCase(old->bone, tag.bone) ? *old : tag;
}

/// The factor by which the whole skeleton has grown; 1 if its bones changed in other ways.
ai_real GrowthOf(const Game::Model &model, const Game::Model &original) {
    std::vector<std::pair<ai_real, ai_real>> lengths;
    ai_real total = 0, oldTotal = 0;
    for (const Game::Joint &joint : model.joints) {
        if (joint.original >= 0 && joint.parent >= 0) {
            lengths.emplace_back(joint.local.position.Length(), original.joints[joint.original].local.position.Length());
            total += lengths.back().first;
            oldTotal += lengths.back().second;
        }
    }
    const ai_real growth = oldTotal > 0 ? total / oldTotal : 1;
    const auto hasGrownSo = [&](const auto &length) { return std::abs(length.first - growth * length.second) <= ai_real(1e-4) * total; };
    return std::all_of(lengths.begin(), lengths.end(), hasGrownSo) ? growth : 1;
}

/// The strip starts as the template's frames, or else as the bind pose alone. Each clip then goes back to the frames that it had,
/// unedited ones first, if it is no longer and agrees with the clips that share them. The others are appended.
class FrameLayout {
public:
    FrameLayout(Game::ExportContext &context, const Game::Model &model, const SkpBoneTable &table, const SkmTemplate *old) :
            mContext(context), mModel(model), mTable(table), mOld(old), mGrowth(old != nullptr ? GrowthOf(model, old->model) : 1) {
        mSlots.resize(old != nullptr ? old->Poses().frames.size() : 1);
        mOldFrames = old != nullptr ? mSlots.size() : 0;
    }

    FrameStrip Build() {
        const std::vector<std::optional<ClipRange>> homes = mOld != nullptr ? HomesInTemplate() : HomesInMetadata();
        std::vector<std::optional<size_t>> firsts(homes.size());
        for (const bool edited : { false, true }) {
            for (size_t i = 0; i < homes.size(); ++i) {
                if (const Game::Clip &clip = mModel.clips[i]; clip.isEdited == edited && homes[i] && Fits(clip, *homes[i])) {
                    firsts[i] = Place(clip, static_cast<size_t>(homes[i]->first));
                }
            }
        }
        ReleaseFramesOfLostClips();
        FrameStrip strip;
        for (size_t i = 0; i < homes.size(); ++i) {
            const Game::Clip &clip = mModel.clips[i];
            const ClipRange &range = strip.clips.emplace_back(RangeOf(clip, firsts[i] ? *firsts[i] : Place(clip, mSlots.size())));
            if (homes[i] && homes[i]->first != range.first) {
                mContext.Warn(kClipMoved, clip.name, "clip \"", clip.name, "\" no longer fits its frames ", homes[i]->first, " to ",
                        homes[i]->last, ", and now has ", range.first, " to ", range.last);
            }
        }
        Game::RequireAtMost(mContext, mSlots.size(), kMostFrames, "frames", "SKM");
        Game::RequireAtMost(mContext, PoseFileSize(mTable.bones.size(), mSlots.size()), kLargestFile, "bytes in its pose file", "SKM");
        Write(strip);
        return strip;
    }

private:
    /// What a frame shows: one frame of a clip, else what the template has there, else the bind pose.
    struct FrameSlot {
        const Game::Clip *clip = nullptr;
        size_t frame = 0;
        /// Whether it was a frame of a clip that no longer has it.
        bool isReleased = false;
    };

    const ClipRange *OldRangeOf(const Game::Clip &clip) const {
        return mOld != nullptr && clip.original >= 0 ? &mOld->Cut().config.clips[clip.original] : nullptr;
    }

    /// An unedited clip is the template's frames, whatever rate it was sampled at for the comparison.
    bool IsUnedited(const Game::Clip &clip) const { return OldRangeOf(clip) != nullptr && !clip.isEdited; }
    size_t LengthOf(const Game::Clip &clip) const { return IsUnedited(clip) ? size_t(OldRangeOf(clip)->FrameCount()) : clip.frames; }

    std::vector<std::optional<ClipRange>> HomesInTemplate() const {
        std::vector<std::optional<ClipRange>> homes;
        for (const Game::Clip &clip : mModel.clips) {
            homes.push_back(OldRangeOf(clip) != nullptr ? std::optional(*OldRangeOf(clip)) : std::nullopt);
        }
        return homes;
    }

    std::vector<std::optional<ClipRange>> HomesInMetadata() const {
        std::map<std::string, ClipRange> stored;
        for (const std::string &line : Game::Split(mModel.metadata.Text(AI_METADATA_SKM_CLIP_FRAMES).value_or(""), '\n')) {
            const std::vector<std::string> words = Game::Split(line, ' ');
            const int64_t first = words.size() >= 3 ? Game::ParseInteger(words[0]).value_or(-1) : -1;
            const int64_t last = words.size() >= 3 ? Game::ParseInteger(words[1]).value_or(-1) : -1;
            if (first >= 0 && first <= last && last < int64_t(kMostFrames)) {
                stored[line.substr(words[0].size() + words[1].size() + 2)] = { "", uint64_t(first), uint64_t(last) };
            }
        }
        std::vector<std::optional<ClipRange>> homes;
        for (const Game::Clip &clip : mModel.clips) {
            const auto range = stored.find(clip.name);
            homes.push_back(range != stored.end() ? std::optional(range->second) : std::nullopt);
        }
        return homes;
    }

    StoredPose BindPoseOf(size_t bone) const {
        const Game::Joint &joint = mModel.joints[mTable.jointOfBone[bone]];
        const int old = mTable.oldOfBone[bone];
        return old >= 0 && !joint.isEdited ? mOld->Poses().frames.front().StoredPoseOf(old) : ToStoredPose(joint.local);
    }

    StoredPose PoseInClip(const Game::Clip &clip, size_t frame, size_t bone) const {
        const size_t joint = mTable.jointOfBone[bone];
        const int old = mTable.oldOfBone[bone];
        if (IsUnedited(clip) && old < 0) {
            return BindPoseOf(bone);
        }
        if (const ClipRange *range = OldRangeOf(clip); range != nullptr && old >= 0 && frame < range->FrameCount()) {
            const Game::Clip &original = mOld->model.clips[clip.original];
            if (IsUnedited(clip) ||
                    (original.frames == range->FrameCount() && Game::IsSamePose(clip.At(joint, frame), original.At(old, frame)))) {
                return mOld->Poses().frames[static_cast<size_t>(range->first) + frame].StoredPoseOf(old);
            }
        }
        return ToStoredPose(clip.At(joint, frame));
    }

    /// In a frame that the scene does not have, a moved bone keeps its motion relative to its bind pose, as it would in an editor.
    StoredPose PoseInTemplate(size_t index, size_t bone) const {
        const Game::Joint &joint = mModel.joints[mTable.jointOfBone[bone]];
        const int old = mTable.oldOfBone[bone];
        const SkpFrame &frame = mOld->Poses().frames[index];
        if (!joint.isEdited) {
            return frame.StoredPoseOf(old);
        }
        Game::Pose motion = mOld->model.joints[old].local.Inverse() * frame.PoseOf(old);
        motion.position *= mGrowth;
        return ToStoredPose(joint.local * motion);
    }

    StoredPose PoseAt(size_t index, size_t bone) const {
        if (const FrameSlot &slot = mSlots[index]; index > 0 && slot.clip != nullptr) {
            return PoseInClip(*slot.clip, slot.frame, bone);
        }
        return index > 0 && index < mOldFrames && mTable.oldOfBone[bone] >= 0 ? PoseInTemplate(index, bone) : BindPoseOf(bone);
    }

    bool Fits(const Game::Clip &clip, const ClipRange &home) const {
        constexpr auto kSameDistance = ai_real(1e-3), kSameAngle = ai_real(1e-4);
        if (LengthOf(clip) > home.FrameCount() && home.last + 1 != mOldFrames) {
            return false;
        }
        for (size_t frame = 0, index = static_cast<size_t>(home.first); frame < LengthOf(clip) && index < mSlots.size(); ++frame, ++index) {
            for (size_t bone = 0; bone < mTable.bones.size() && (index == 0 || mSlots[index].clip != nullptr); ++bone) {
                if (!Game::AreNear(ToPose(PoseAt(index, bone)), ToPose(PoseInClip(clip, frame, bone)), kSameDistance, kSameAngle)) {
                    return false;
                }
            }
        }
        return true;
    }

    size_t Place(const Game::Clip &clip, size_t first) {
        mSlots.resize(std::max(mSlots.size(), first + LengthOf(clip)));
        for (size_t frame = 0; frame < LengthOf(clip); ++frame) {
            if (mSlots[first + frame].clip == nullptr) {
                mSlots[first + frame] = { &clip, frame };
            }
        }
        return first;
    }

    /// Such frames stay, so that later ones keep their numbers. At the end of the strip they go.
    void ReleaseFramesOfLostClips() {
        // Rows that were not imported as clips may still use them.
        if (mOld == nullptr || (mOld->Cut().hasRows && !mOld->Cut().isByConfig)) {
            return;
        }
        for (const ClipRange &range : mOld->Cut().config.clips) {
            for (auto index = static_cast<size_t>(std::max<uint64_t>(range.first, 1)); index <= range.last; ++index) {
                mSlots[index].isReleased = mSlots[index].clip == nullptr;
            }
        }
        while (mSlots.back().isReleased) {
            mSlots.pop_back();
        }
        mOldFrames = std::min(mOldFrames, mSlots.size());
    }

    ClipRange RangeOf(const Game::Clip &clip, size_t first) const {
        const ClipRange *old = OldRangeOf(clip);
        ClipRange range = old != nullptr ? *old : ClipRange{ clip.name };
        range.first = first;
        range.last = first + LengthOf(clip) - 1;
        range.rate = IsUnedited(clip) ? range.rate : clip.rate;
        if (old == nullptr || (clip.flags && clip.flags != mOld->model.clips[clip.original].flags)) {
            range.looping = static_cast<uint64_t>(std::clamp<int64_t>(clip.flags.value_or(0), 0, int64_t(range.FrameCount())));
        } else if (range.FrameCount() != old->FrameCount() && old->looping > 0) {
            // The frames that play only once stay as many.
            const uint64_t intro = old->FrameCount() - std::min(old->looping, old->FrameCount());
            range.looping = range.FrameCount() - std::min(intro, range.FrameCount());
        }
        return range;
    }

    NameField NameAt(size_t index) const {
        const FrameSlot &slot = mSlots[index];
        const ClipRange *home = slot.clip != nullptr ? OldRangeOf(*slot.clip) : nullptr;
        const bool isAtHome = home != nullptr && home->first + slot.frame == index;
        if (index < mOldFrames && (slot.clip == nullptr ? !slot.isReleased : isAtHome)) {
            return mOld->Poses().frames[index].name;
        }
        if (slot.clip == nullptr || (index == 0 && LengthOf(*slot.clip) == 1)) {
            return NameField(index == 0 ? "base_0" : Game::Concat("unused_", index));
        }
        constexpr size_t kLongestSuffix = sizeof "_65535";
        return ToNameField(mModel, Game::Concat(Game::CutUtf8(slot.clip->name, kNameSize - kLongestSuffix), "_", slot.frame));
    }

    void WritePoses(uint8_t *place) const {
        for (size_t index = 0; index < mSlots.size(); ++index) {
            const FrameSlot &slot = mSlots[index];
            // PoseAt would work that out anew for each bone.
            const bool isAllNew = index > 0 && slot.clip != nullptr && OldRangeOf(*slot.clip) == nullptr;
            for (size_t bone = 0, bones = mTable.bones.size(); bone < bones; ++bone, place += kPoseSize) {
                if (isAllNew) {
                    Game::Store(place, ToStoredPose(slot.clip->At(mTable.jointOfBone[bone], slot.frame)));
                } else {
                    Game::Store(place, PoseAt(index, bone));
                }
            }
        }
    }

    void Write(FrameStrip &strip) const {
        PoseFile file{ mTable.bones, {}, mOld != nullptr ? mOld->Poses().end : FileEnd() };
        for (size_t index = 0; index < mSlots.size(); ++index) {
            file.frames.push_back({ NameAt(index), {} });
        }
        strip.poseFile = WritePoseFile(file);
        const size_t endOfPoses = strip.poseFile.size() - file.end.tail.size;
        WritePoses(strip.poseFile.data() + endOfPoses - file.frames.size() * file.bones.size() * kPoseSize);
        strip.frameCount = file.frames.size();
        const std::vector<ClipRange> named = CutByFrameNames(file.frames);
        const auto isTold = [&](const ClipRange &byName, const ClipRange &clip) {
            return byName.first == clip.first && byName.last == clip.last && clip.looping == 0 && clip.rate == mOld->Cut().usualRate;
        };
        strip.namesTellClips = mOld != nullptr && std::equal(named.begin(), named.end(), strip.clips.begin(), strip.clips.end(), isTold);
    }

    Game::ExportContext &mContext;
    const Game::Model &mModel;
    const SkpBoneTable &mTable;
    const SkmTemplate *mOld;
    ai_real mGrowth;
    std::vector<FrameSlot> mSlots;
    /// How many of the slots have a frame of the template.
    size_t mOldFrames = 0;
};

} // namespace

SkpBoneTable::SkpBoneTable(Game::ExportContext &context, const Game::Model &model, const SkmTemplate *old) :
        boneOfJoint(model.joints.size()), boneOfOld(old != nullptr ? old->Poses().bones.size() : 0, -1) {
    // A tag of an SKM goes back to animation.cfg, since one bone more would not fit the model's other mesh files.
    const bool keepsTags = model.metadata.HasText(AI_METADATA_GAME_FAMILY);
    const auto oldBones = static_cast<int>(boneOfOld.size());
    Game::UniqueNames names(Game::UniqueNames::Case::Ignored, kNameSize - 1);
    for (size_t j = 0; j < model.joints.size(); ++j) {
        const Game::Joint &joint = model.joints[j];
        const int32_t parent = joint.parent < 0 ? -1 : static_cast<int32_t>(boneOfJoint[joint.parent]);
        const int oldBone = joint.original < oldBones ? joint.original : -1;
        if (keepsTags && joint.isAttachment && parent >= 0 && oldBone < 0) {
            tags.push_back(TagOf(joint, bones[parent], joint.original >= 0 ? &old->Cut().config.tags[joint.original - oldBones] : nullptr));
            continue;
        }
        const std::string name = names.Take(joint.name);
        const bool keepsName = oldBone >= 0 && joint.name == old->model.joints[oldBone].name;
        if (!keepsName && name != joint.name) {
            context.Warn(Game::kNameChanged, joint.name, "SKM holds names of ", kNameSize - 1, " bytes: bone \"", joint.name,
                    "\" becomes \"", name, "\"");
        }
        const uint32_t usualFlags = oldBone >= 0 ? old->Poses().bones[oldBone].flags : (joint.isAttachment ? kAttachmentFlag : 0);
        const auto flags = static_cast<uint32_t>(joint.metadata.Integer(AI_METADATA_SKM_BONE_FLAGS).value_or(usualFlags));
        if (oldBone >= 0) {
            boneOfOld[oldBone] = static_cast<int>(bones.size());
        }
        boneOfJoint[j] = static_cast<uint32_t>(bones.size());
        jointOfBone.push_back(j);
        oldOfBone.push_back(oldBone);
        bones.push_back({ keepsName ? old->Poses().bones[oldBone].name : ToNameField(model, name), parent, flags });
    }
    Game::RequireAtMost(context, bones.size(), kMostBones, "bones", "SKM");
    keepsOldTree = old != nullptr;
    for (int bone = 0; keepsOldTree && bone < oldBones; ++bone) {
        keepsOldTree = boneOfOld[bone] == bone && bones[bone].parent == old->Poses().bones[bone].parent;
    }
}

FrameStrip MakeFrameStrip(Game::ExportContext &context, const Game::Model &model, const SkpBoneTable &table, const SkmTemplate *old) {
    return FrameLayout(context, model, table, old).Build();
}

} // namespace Assimp::SKM

#endif

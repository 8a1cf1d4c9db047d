#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/ClipExport.h"

#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/Source/Export/BoneExport.h"
#include "AssetLib/Source/Format/AnimationData.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <unordered_map>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kIkRulesDropped{ "ik-rules-dropped", Game::Severity::Loss };
constexpr Game::WarningKind kRootMotionDropped{ "root-motion-dropped", Game::Severity::Loss, "keep the clip's length" };
constexpr Game::WarningKind kParentChangesDropped{ "parent-changes-dropped", Game::Severity::Loss };
constexpr Game::WarningKind kAniOutdated{ "ani-outdated", Game::Severity::Loss, "put the .ani file beside the template" };

constexpr size_t kMostAnimations = 32767, kLongestTrack = 2700;
constexpr float kMostTrackSteps = std::numeric_limits<int16_t>::max();

/// A track's offsets have 16 bits, which is enough for kLongestTrack frames.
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

bool AreSameTracks(const std::vector<Game::Pose> &a, const std::vector<Game::Pose> &b) {
    const auto areSame = [](const Game::Pose &p, const Game::Pose &q) { return p.position == q.position && p.rotation == q.rotation; };
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), areSame);
}

/// The template's animations stay in their order, unless the import gave a clip that is gone. The other clips follow.
std::vector<AnimationSource> ListSources(const Draft &draft, const std::vector<Game::Clip> &clips) {
    const std::vector<Named<0>> &stored = draft.stored.clips;
    std::unordered_map<std::string_view, int> storedByName;
    for (size_t i = 0; i < stored.size(); ++i) {
        storedByName.emplace(stored[i].name, static_cast<int>(i));
    }
    std::vector<AnimationSource> sources(draft.base != nullptr ? draft.stored.ownAnimations : 0);
    const size_t own = sources.size();
    for (size_t i = 0; i < own; ++i) {
        sources[i].stored = static_cast<int>(i);
    }
    for (size_t clip = 0; clip < clips.size(); ++clip) {
        const bool isOld = draft.base != nullptr && clips[clip].original >= 0;
        const auto match = storedByName.find(isOld ? draft.base->original.clips[clips[clip].original].name : clips[clip].name);
        const int number = match != storedByName.end() && (isOld || draft.base == nullptr) ? match->second : -1;
        (static_cast<size_t>(number) < own ? sources[number] : sources.emplace_back()) = { number, static_cast<int>(clip) };
    }
    const auto isGone = [&](const AnimationSource &source) { return source.clip < 0 && !stored[source.stored].name.empty(); };
    sources.erase(std::remove_if(sources.begin(), sources.end(), isGone), sources.end());
    return sources;
}

/** A value in a track is a number of steps, and the size of a bone's steps is one for all animations. So there are three rounds:
 *  1. Each animation finds the tracks that it keeps from the template, and measures the others.
 *  2. A bone gets larger steps on each channel where the new tracks need more than 16 bits.
 *  3. Each animation is put together from new tracks and kept ones, which are recounted where their steps grew.
 *  If that gives what the template has, the animation keeps its bytes, in the MDL or the ANI file. Else it moves into the MDL. */
class AnimationCoder {
public:
    AnimationCoder(Draft &draft, const Game::Model &model) :
            mDraft(draft), mModel(model), mBones(draft.mdl.bones), mRanges(mBones.size()), mShrinks(mBones.size()) {
        if (const StudioTemplate *base = draft.base) {
            const std::optional<Game::ByteReader> ani = base->ani ? std::optional(base->ani->Reader()) : std::nullopt;
            mDecoder.emplace(base->Mdl(), base->files->Model().file.Reader(), ani, draft.context.budget);
        }
    }

    void Run() {
        std::vector<Job> jobs;
        for (const AnimationSource &source : mDraft.animationSources) {
            jobs.push_back(StartJob(source));
        }
        const bool hasWork = std::any_of(jobs.begin(), jobs.end(), [](const Job &job) { return job.hasWork; });
        for (size_t i = 0; hasWork && i < jobs.size(); ++i) {
            Measure(jobs[i]);
        }
        ChooseSteps();
        for (size_t i = 0; i < jobs.size(); ++i) {
            AddAnimation(jobs[i], mDraft.animationSources[i]);
        }
    }

private:
    struct Job {
        /// Any of these may be null.
        const Game::Clip *clip = nullptr, *original = nullptr;
        const StudioAnimation *old = nullptr;
        /// For each bone, whether it plays as in `old`.
        std::vector<bool> keepsTrack;
        bool hasWork = false;
        /// The sections of `old`, by its bones, if tracks can be taken from them.
        std::vector<CodedSection> oldSections;
        /// For each bone, its new track, or none.
        std::vector<OffsetTrack> tracks;
    };

    Job StartJob(const AnimationSource &source) const {
        Job job;
        job.clip = source.clip >= 0 ? &mModel.clips[source.clip] : nullptr;
        if (mDraft.base != nullptr && static_cast<size_t>(source.stored) < mDraft.stored.ownAnimations) {
            job.old = &mDraft.base->Mdl().animations[source.stored];
            job.original = job.clip != nullptr ? &mDraft.base->original.clips[job.clip->original] : nullptr;
        }
        if (job.clip == nullptr) {
            return job;
        }
        const bool isAlike = job.original != nullptr && job.original->frames == job.clip->frames &&
                             ((job.original->flags.value_or(0) ^ job.clip->flags.value_or(0)) & (ClipFlag::kDelta | ClipFlag::kPost)) == 0;
        job.keepsTrack.resize(mBones.size());
        for (size_t bone = 0; isAlike && bone < mBones.size(); ++bone) {
            const int joint = mModel.joints[bone].original;
            job.keepsTrack[bone] =
                    mDraft.storedOfBone[bone] < 0 ?
                            !job.clip->isEdited :
                            !mDraft.isBoneMoved[bone] && joint >= 0 && AreSameTracks(job.clip->tracks[bone], job.original->tracks[joint]);
        }
        // Frames have a flag for each bone, whereas a chain of tracks just lacks the new ones.
        const bool fitsBones = isAlike && ((job.old->flags & ClipFlag::kFrameBased) != 0 ? mDraft.KeepsBones() : mDraft.keepsBoneNumbers);
        job.hasWork = !fitsBones || std::find(job.keepsTrack.begin(), job.keepsTrack.end(), false) != job.keepsTrack.end();
        return job;
    }

    void Measure(Job &job) {
        const bool isFrameBased = job.old != nullptr && (job.old->flags & ClipFlag::kFrameBased) != 0;
        if (job.clip == nullptr || (isFrameBased && !job.hasWork)) {
            return;
        }
        try {
            const bool hasTracks = job.old != nullptr && !isFrameBased && job.original->frames == job.clip->frames;
            for (size_t section = 0; hasTracks && section < std::max<size_t>(job.old->sections.size(), 1); ++section) {
                job.oldSections.push_back(mDecoder->ReadSection(*job.old, section));
            }
        } catch (const DamagedFileError &) {
            // Only a frame that is never played can be damaged, since the import read the others.
            job.oldSections.clear();
        }
        job.tracks.resize(mBones.size());
        for (size_t bone = 0; bone < mBones.size(); ++bone) {
            if (job.keepsTrack[bone] && !job.oldSections.empty()) {
                continue;
            }
            job.tracks[bone] = OffsetsOf(job.clip->tracks[bone], mBones[bone], *job.clip);
            Offsets range = mRanges[bone];
            for (const Offsets &offsets : job.tracks[bone]) {
                for (size_t channel = 0; channel < range.size(); ++channel) {
                    range[channel] = std::max(range[channel], std::abs(offsets[channel]));
                }
            }
            mRanges[bone] = range;
        }
    }

    void ChooseSteps() {
        // What lies this little past a range is an editor's rounding, and is clamped.
        constexpr float kSmallestRange = 1e-3F, kSlack = 1.0003F;
        for (size_t bone = 0; bone < mBones.size(); ++bone) {
            for (size_t channel = 0; channel < mRanges[bone].size(); ++channel) {
                float &step = StepOf(mBones[bone], channel);
                const float range = mRanges[bone][channel], old = std::isnormal(step) ? step : 0;
                mShrinks[bone][channel] = 1;
                if (mBones[bone].start == 0 || range > std::abs(old) * kMostTrackSteps * kSlack) {
                    step = std::max({ range, kSmallestRange, std::abs(old) * kMostTrackSteps }) / kMostTrackSteps;
                    mShrinks[bone][channel] = old / step;
                    mHasNewSteps |= mBones[bone].start != 0;
                    mDraft.DropBoneColumns();
                }
            }
        }
    }

    CodedTrack KeptTrack(const CodedSection &old, size_t bone) const {
        CodedTrack track = mDraft.storedOfBone[bone] >= 0 ? old[mDraft.storedOfBone[bone]] : CodedTrack();
        for (size_t channel = 0; channel < track.channels.size(); ++channel) {
            for (int16_t &steps : track.channels[channel]) {
                steps = static_cast<int16_t>(std::lround(static_cast<float>(steps) * mShrinks[bone][channel]));
            }
        }
        return track;
    }

    /// The data of each section; none if the template's serve.
    std::vector<Game::Bytes> Code(Job &job, StudioAnimation &animation) const {
        if (job.tracks.empty()) {
            return {};
        }
        if (job.oldSections.empty()) {
            const bool hasSections = mDraft.base == nullptr || mDraft.mdl.version >= kFirstVersionWithSections;
            Game::RequireAtMost(mDraft.context, hasSections ? 0 : job.clip->frames, kLongestTrack, "frames in a clip",
                    "a model of the template's version");
            animation.sectionFrames = hasSections && job.clip->frames > kLongestWithoutSections ? static_cast<int32_t>(kSectionFrames) : 0;
            animation.sections.resize(animation.SectionCount());
        }
        bool isAsBefore = !job.oldSections.empty() && mDraft.keepsBoneNumbers;
        std::vector<Game::Bytes> data;
        for (size_t section = 0; section < std::max<size_t>(animation.sections.size(), 1); ++section) {
            const FrameSpan span = FramesOfSection(animation, section);
            CodedSection tracks(mBones.size());
            for (size_t bone = 0; bone < tracks.size(); ++bone) {
                const OffsetTrack &track = job.tracks[bone];
                tracks[bone] = track.empty() ? KeptTrack(job.oldSections[section], bone) :
                                               CodeTrack(mBones[bone], track, span, IsDelta(*job.clip));
            }
            if (isAsBefore) {
                job.oldSections[section].resize(tracks.size());
                isAsBefore = tracks == job.oldSections[section];
            }
            data.push_back(WriteSection(tracks));
        }
        data.resize(isAsBefore ? 0 : data.size());
        return data;
    }

    /// False if the rules no longer fit, or cannot be had.
    bool KeepIkRules(const Job &job, const AnimationTraits &traits, AnimationBytes &data) {
        if (job.old == nullptr || job.old->frames != traits.frames ||
                mDraft.tables.ikChains.size() != mDraft.stored.tables.ikChains.size()) {
            return false;
        }
        const bool leavesBlock = !data.sections.empty() && job.old->ikRules == 0;
        if (mDraft.keepsBoneNumbers && !leavesBlock) {
            return true;
        }
        const auto count = static_cast<size_t>(traits.ikRuleCount);
        IkRuleBytes rules;
        try {
            rules = mDecoder->ReadIkRules(*job.old, count);
        } catch (const DamagedFileError &) {
            return false;
        }
        for (size_t rule = 0; rule < count; ++rule) {
            uint8_t *field = &rules.bytes[rule * IkRuleBytes::kRuleSize + IkRuleBytes::kBoneAt];
            auto bone = Game::Load<uint32_t>(field);
            if (Game::Load<int32_t>(field) >= 0 && !mDraft.MoveToNewBone(bone)) {
                return false;
            }
            Game::Store(field, bone);
        }
        data.ikRules = std::move(rules);
        return true;
    }

    static void TakeClip(const Job &job, StudioAnimation &animation) {
        constexpr int32_t kOfClip = ClipFlag::kLoops | ClipFlag::kDelta;
        if (job.original == nullptr || job.original->rate != job.clip->rate) {
            animation.rate = static_cast<float>(job.clip->rate);
        }
        animation.flags = (animation.flags & ~kOfClip) | (job.clip->flags.value_or(0) & kOfClip);
        animation.frames = static_cast<int32_t>(job.clip->frames);
    }

    void AddAnimation(Job &job, AnimationSource &source) {
        Game::ExportContext &context = mDraft.context;
        StudioAnimation &animation = mDraft.mdl.animations.emplace_back(job.old != nullptr ? *job.old : StudioAnimation());
        AnimationTraits &traits = mDraft.tables.animations.emplace_back(
                source.stored >= 0 ? mDraft.stored.tables.animations[source.stored] : AnimationTraits());
        AnimationBytes &data = mDraft.animationData.emplace_back();
        const std::string name = job.clip != nullptr ? job.clip->name : traits.name;
        const bool isRenamed = job.original != nullptr && job.original->name != name;
        animation.name = traits.name = source.stored >= 0 && !isRenamed ? traits.name : "@" + name;
        if (job.clip != nullptr) {
            TakeClip(job, animation);
            data.sections = Code(job, animation);
        } else if (HomeOf(animation) == DataHome::Ani && (!mDraft.keepsBoneNumbers || mHasNewSteps || mDraft.HasMovedBones())) {
            context.Warn(kAniOutdated, name, "animation \"", name,
                    "\" is in a file that is missing, and cannot follow the changes to the bones");
        }
        animation.flags &= data.sections.empty() ? ~0 : ~(ClipFlag::kFrameBased | ClipFlag::kNoData);
        const bool keepsLength = std::exchange(traits.frames, animation.frames) == animation.frames;
        traits.flags = animation.flags;
        if (!keepsLength && !std::exchange(traits.movements, {}).empty()) {
            context.Warn(kRootMotionDropped, name, "clip \"", name, "\" has another length now, and loses its root motion");
        }
        if (traits.ikRuleCount > 0 && !KeepIkRules(job, traits, data)) {
            context.Warn(kIkRulesDropped, name, "the IK rules of clip \"", name,
                    "\" are left out: they need a template, the clip's length and their bones");
            traits.ikRuleCount = 0;
            source.hasLostIkRules = true;
        }
        const bool leavesBlock = !data.sections.empty() && animation.data[0] != 0;
        if (animation.parentChanges > 0 && (!keepsLength || !mDraft.keepsBoneNumbers || leavesBlock)) {
            context.Warn(kParentChangesDropped, name, "in clip \"", name, "\", bones no longer change their parents");
            animation.parentChanges = 0;
        }
    }

    Draft &mDraft;
    const Game::Model &mModel;
    std::vector<StudioBone> &mBones;
    std::optional<AnimationDecoder> mDecoder;
    /// For each bone and channel: the largest offset in a new track, and the old step as a share of the new.
    std::vector<Offsets> mRanges, mShrinks;
    bool mHasNewSteps = false;
};

} // namespace

void AddAnimations(Draft &draft, const Game::Model &model) {
    draft.animationSources = ListSources(draft, model.clips);
    Game::RequireAtMost(draft.context, draft.animationSources.size(), kMostAnimations, "clips", kFormatName);
    AnimationCoder(draft, model).Run();
}

} // namespace Assimp::Source

#endif

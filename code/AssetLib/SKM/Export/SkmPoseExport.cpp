#if !defined(ASSIMP_BUILD_NO_SKM_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SKM_EXPORTER)

#include "AssetLib/SKM/Export/SkmPoseExport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/SKM/Format/SkmScripts.h"

#include <assimp/GameFormats/SKM.h>

namespace Assimp::SKM {

namespace {

constexpr size_t kMostFrames = 65536;

class FrameLayout {
public:
    FrameLayout(Game::ExportContext &context, const Game::Model &model, const SkpBoneTable &table) :
            mContext(context), mModel(model), mTable(table) {}

    FrameStrip Build() {
        FrameStrip strip;
        std::vector<std::optional<size_t>> firsts = PlaceAtStoredFrames();
        for (size_t i = 0; i < mModel.clips.size(); ++i) {
            const Game::Clip &clip = mModel.clips[i];
            const size_t first = firsts[i] ? *firsts[i] : Place(clip, mSlots.size());
            const auto looping = static_cast<uint64_t>(std::clamp<int64_t>(clip.flags.value_or(0), 0, static_cast<int64_t>(clip.frames)));
            strip.clips.push_back({ clip.name, first, first + clip.frames - 1, looping, clip.rate });
        }
        Game::RequireAtMost(mContext, mSlots.size(), kMostFrames, "frames", "SKM");
        Game::RequireAtMost(mContext, PoseFileSize(mTable.bones.size(), mSlots.size()), kLargestFile, "bytes in its pose file", "SKM");
        strip.poseFile = Write();
        return strip;
    }

private:
    /// One frame of a clip; the bind pose if there is no clip.
    struct FrameSlot {
        const Game::Clip *clip = nullptr;
        size_t frame = 0;
    };

    const Game::Pose &PoseIn(const FrameSlot &slot, size_t joint) const {
        return slot.clip != nullptr ? slot.clip->At(joint, slot.frame) : mModel.joints[joint].local;
    }

    /// Rows may overlap as long as they agree.
    bool Fits(const Game::Clip &clip, size_t first) const {
        for (size_t frame = 0; frame < clip.frames && first + frame < mSlots.size(); ++frame) {
            const FrameSlot &slot = mSlots[first + frame];
            const auto agrees = [&](size_t joint) {
                return Game::AreNear(PoseIn(slot, joint), clip.At(joint, frame), ai_real(1e-3), ai_real(1e-4));
            };
            if ((slot.clip != nullptr || first + frame == 0) &&
                    !std::all_of(mTable.jointOfBone.begin(), mTable.jointOfBone.end(), agrees)) {
                return false;
            }
        }
        return true;
    }

    size_t Place(const Game::Clip &clip, size_t first) {
        mSlots.resize(std::max(mSlots.size(), first + clip.frames));
        for (size_t frame = first == 0 ? 1 : 0; frame < clip.frames; ++frame) {
            if (mSlots[first + frame].clip == nullptr) {
                mSlots[first + frame] = { &clip, frame };
            }
        }
        return first;
    }

    std::vector<std::optional<size_t>> PlaceAtStoredFrames() {
        const std::string stored = mModel.metadata.Text(AI_METADATA_SKM_CLIP_FRAMES).value_or("");
        std::map<std::string_view, std::pair<int64_t, int64_t>> ranges;
        for (const ScriptLine &line : SplitScript(stored)) {
            if (line.words.size() == 3) {
                ranges[line.words[2]] = { Game::ParseInteger(line.words[0]).value_or(-1), Game::ParseInteger(line.words[1]).value_or(-1) };
            }
        }
        std::vector<std::optional<size_t>> firsts;
        for (const Game::Clip &clip : mModel.clips) {
            const auto range = ranges.find(clip.name);
            const auto [first, last] = range != ranges.end() ? range->second : std::pair<int64_t, int64_t>(-1, -1);
            const bool isAsLong =
                    first >= 0 && first <= last && last < int64_t(kMostFrames) && static_cast<size_t>(last - first + 1) == clip.frames;
            firsts.push_back(isAsLong && Fits(clip, static_cast<size_t>(first)) ? std::optional(Place(clip, static_cast<size_t>(first))) :
                                                                                  std::nullopt);
        }
        return firsts;
    }

    static std::string FrameName(const FrameSlot &slot, size_t index) {
        if (slot.clip == nullptr) {
            return index == 0 ? "base_0" : Game::Concat("unused_", index);
        }
        constexpr size_t kLongestSuffix = sizeof "_65535";
        return Game::Concat(Game::CutUtf8(slot.clip->name, kNameSize - kLongestSuffix), "_", slot.frame);
    }

    Game::Bytes Write() const {
        std::vector<std::string> names(mSlots.size());
        PoseFile file{ mTable.bones, {} };
        for (size_t i = 0; i < mSlots.size(); ++i) {
            file.frames.push_back({ names[i] = FrameName(mSlots[i], i), {} });
        }
        Game::ByteWriter writer;
        WritePoseTables(writer, file);
        for (const FrameSlot &slot : mSlots) {
            for (const size_t joint : mTable.jointOfBone) {
                StorePose(writer.Zeros(kPoseSize), PoseIn(slot, joint));
            }
        }
        return writer.Release();
    }

    Game::ExportContext &mContext;
    const Game::Model &mModel;
    const SkpBoneTable &mTable;
    std::vector<FrameSlot> mSlots{ FrameSlot() };
};

} // namespace

SkpBoneTable::SkpBoneTable(Game::ExportContext &context, const Game::Model &model) :
        boneOfJoint(model.joints.size()) {
    // A tag of an SKM goes back to animation.cfg, since one bone more would not fit the model's other mesh files.
    const bool keepsTags = model.metadata.HasText(AI_METADATA_GAME_FAMILY);
    Game::UniqueNames names(Game::UniqueNames::Case::Ignored, kNameSize - 1);
    for (size_t j = 0; j < model.joints.size(); ++j) {
        const Game::Joint &joint = model.joints[j];
        const int32_t parent = joint.parent < 0 ? -1 : static_cast<int32_t>(boneOfJoint[joint.parent]);
        if (keepsTags && joint.isAttachment && parent >= 0) {
            const auto [roll, pitch, yaw] = Game::ToFloat3(Game::ToEuler(joint.local.rotation) / Game::kRadiansPerDegree);
            tags.push_back({ std::string(bones[parent].name), joint.name, Game::ToFloat3(joint.local.position), { pitch, yaw, roll } });
            continue;
        }
        const int32_t flags = joint.metadata.Integer(AI_METADATA_SKM_BONE_FLAGS).value_or(joint.isAttachment ? kAttachmentFlag : 0);
        boneOfJoint[j] = static_cast<uint32_t>(bones.size());
        jointOfBone.push_back(j);
        bones.push_back({ mNames.emplace_back(names.Take(joint.name)), parent, static_cast<uint32_t>(flags) });
        if (bones.back().name != joint.name) {
            context.Warn(Game::kNameChanged, joint.name, "SKM holds names of ", kNameSize - 1, " bytes: bone \"", joint.name, "\" becomes \"",
                    bones.back().name, "\"");
        }
    }
    constexpr size_t kMostBones = 256;
    Game::RequireAtMost(context, bones.size(), kMostBones, "bones", "SKM");
}

FrameStrip MakeFrameStrip(Game::ExportContext &context, const Game::Model &model, const SkpBoneTable &table) {
    return FrameLayout(context, model, table).Build();
}

} // namespace Assimp::SKM

#endif

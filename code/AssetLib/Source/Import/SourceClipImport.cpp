#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/SourceClipImport.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Import/ClipBuilder.h"
#include "AssetLib/GameCommon/Import/WorkCache.h"

#include <assimp/GameFormats/Common.h>
#include <assimp/GameFormats/Source.h>

#include <algorithm>
#include <functional>
#include <utility>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kIncludeMissing{ "include-missing", Game::Severity::Loss, Game::kSearchRemedy };
constexpr Game::WarningKind kIncludeUnreadable{ "include-unreadable", Game::Severity::Loss };
constexpr Game::WarningKind kAniMissing{ "ani-missing", Game::Severity::Loss, "put it beside the model" };

/// For each animation, whether as a delta it goes after the pose below it. Only the sequences that use it say so.
std::vector<bool> FindPostDeltas(const OpenMdl &source) {
    std::vector<bool> isPost(source.mdl.animations.size(), true);
    // Backwards, so that the first sequence has the last word.
    std::for_each(source.tables.sequences.rbegin(), source.tables.sequences.rend(), [&](const Sequence &sequence) {
        for (const uint16_t animation : sequence.grid) {
            if ((sequence.flags & ClipFlag::kDelta) != 0 && animation < isPost.size()) {
                isPost[animation] = (sequence.flags & ClipFlag::kPost) != 0;
            }
        }
    });
    return isPost;
}

/// The compiler calls the animation of the sequence "idle" "@idle".
std::string_view ClipNameOf(std::string_view stored) {
    return stored.substr(stored.substr(0, 1) == "@" ? 1 : 0);
}

void BakeDelta(DecodedTrack &track, const StudioBone &bone, RestTurn turn, bool isPost) {
    const Game::Pose bind = BindPoseOf(bone);
    for (aiVector3D &position : track.positions) {
        position = Turned(turn, bind.position + position);
    }
    const aiQuaternion before = RotationOf(turn) * (isPost ? bind.rotation : aiQuaternion()),
                       after = isPost ? aiQuaternion() : bind.rotation;
    for (aiQuaternion &rotation : track.rotations) {
        rotation = before * rotation * after;
    }
}

template <class T>
size_t KeysNeeded(const std::vector<T> &values) {
    return std::adjacent_find(values.begin(), values.end(), std::not_equal_to<>()) == values.end() ? 1 : values.size();
}

void AddChannel(Game::ClipBuilder &clip, size_t bone, const DecodedTrack &track) {
    const auto positionAt = [first = track.positions.data()](int frame) { return aiVectorKey(frame, first[frame]); };
    const auto rotationAt = [first = track.rotations.data()](int frame) { return aiQuatKey(frame, first[frame]); };
    clip.AddChannel(static_cast<int>(bone), KeysNeeded(track.positions), positionAt, KeysNeeded(track.rotations), rotationAt);
}

void AddClip(Game::SceneBuilder &builder, const MdlFile &mdl, RestTurn turn, ClipLibrary &library, const ClipLibrary::Entry &entry) {
    const auto frames = static_cast<size_t>(entry.animation.frames);
    Game::ClipBuilder clip(builder, entry.name, frames, entry.Rate());
    const std::vector<const DecodedTrack *> tracks = library.Decode(entry, frames);
    DecodedTrack own;
    for (size_t bone = 0; bone < tracks.size(); ++bone) {
        if (tracks[bone] != nullptr && !entry.animation.IsDelta()) {
            AddChannel(clip, bone, *tracks[bone]);
            continue;
        }
        const Game::Pose still = entry.animation.IsDelta() ? Game::Pose() : BindPoseOf(mdl.bones[bone]);
        own = tracks[bone] != nullptr ? *tracks[bone] : DecodedTrack{ { still.position }, { still.rotation } };
        if (entry.animation.IsDelta()) {
            BakeDelta(own, mdl.bones[bone], TurnOfBone(mdl.bones[bone].parent, turn), (entry.flags & ClipFlag::kPost) != 0);
        }
        AddChannel(clip, bone, own);
    }
    clip.Finish();
}

size_t CountOwnVoters(const std::vector<ClipLibrary::Entry> &entries) {
    const auto votes = [](const ClipLibrary::Entry &entry) { return entry.file == 0 && !entry.animation.IsDelta(); };
    return static_cast<size_t>(std::count_if(entries.begin(), entries.end(), votes));
}

size_t SizeOfTracks(const std::vector<DecodedTrack> &tracks) {
    size_t size = 0;
    for (const DecodedTrack &track : tracks) {
        size += 2 * sizeof track + track.positions.size() * sizeof(aiVector3D) + track.rotations.size() * sizeof(aiQuaternion);
    }
    return size;
}

struct SharedMdl {
    SharedMdl(Game::File file, Game::Budget &budget) :
            model(std::move(file), budget, report) {}

    Game::Report report;
    OpenMdl model;
};

} // namespace

double ClipLibrary::Entry::Rate() const {
    return animation.rate == 0 ? kUsualFrameRate : animation.rate;
}

ClipLibrary::ClipLibrary(Game::ImportContext &context, GamePaths &paths, const OpenMdl &model) :
        mContext(context), mPaths(paths), mModel(model) {
    mWantsIncludes = context.properties.GetPropertyBool(AI_CONFIG_IMPORT_SOURCE_INCLUDES, true) && !context.WantsNoClip();
    AddEntries(model);
    if (mWantsIncludes) {
        AddIncludes();
    } else if (CountOwnVoters(mEntries) < kEnoughVoters) {
        // The rest pose should not depend on which clips are chosen. Those of these files are not, so none is lost.
        Game::Report report = context.report;
        AddIncludes();
        context.report = std::move(report);
    }
}

std::shared_ptr<const OpenMdl> ClipLibrary::OpenIncluded(const std::string &path) {
    const auto open = [&] { return std::make_shared<const SharedMdl>(mContext.files.Read(path), mContext.budget); };
    // The tables take less room than the file.
    const auto sizeOf = [](const SharedMdl &mdl) { return 2 * mdl.model.file.bytes.size(); };
    const auto shared = Game::WorkOutOnce(
            mContext, [&] { return "mdl " + path; }, open, sizeOf);
    // Each model that includes it must get the warnings.
    mContext.report.Repeat(shared->report);
    return { shared, &shared->model };
}

void ClipLibrary::AddIncludes() {
    std::unordered_set<std::string> visited;
    std::vector<Include> waiting(mModel.mdl.includes.rbegin(), mModel.mdl.includes.rend());
    while (!waiting.empty()) {
        const std::string gamePath = std::move(waiting.back().name);
        waiting.pop_back();
        if (!visited.insert(Game::ToLower(Game::ConfinePath(gamePath).value_or(gamePath))).second) {
            continue;
        }
        mContext.budget.Check(mContext.path, visited.size(), Game::Limits::kIncludes);
        const std::optional<std::string> path = mPaths.Find(gamePath);
        if (!path) {
            mContext.Warn(kIncludeMissing, gamePath, "the included model ", Game::ToUtf8(gamePath), " is missing; its clips are left out");
        }
        const auto open = [&] { mIncluded.push_back(OpenIncluded(*path)); };
        if (path && mContext.report.Try(kIncludeUnreadable, gamePath, "its clips are left out", open)) {
            AddEntries(*mIncluded.back());
            waiting.insert(waiting.end(), mIncluded.back()->mdl.includes.rbegin(), mIncluded.back()->mdl.includes.rend());
        }
    }
}

std::optional<std::string> ClipLibrary::FindAni(const OpenMdl &source) {
    const std::vector<StudioAnimation> &animations = source.mdl.animations;
    if (std::none_of(animations.begin(), animations.end(),
                [](const StudioAnimation &animation) { return HomeOf(animation) == DataHome::Ani; })) {
        return std::nullopt;
    }
    std::optional<std::string> path = FindAniOf(source, mContext.files, mPaths);
    if (!path) {
        const std::string_view stem = Game::StemOf(source.file.path);
        mContext.report.Warn(kAniMissing, source.file.path, stem, stem, ".ani is missing; the clips in it are left out");
    }
    return path;
}

void ClipLibrary::AddEntries(const OpenMdl &source) {
    const std::vector<StudioAnimation> &animations = source.mdl.animations;
    const ClipFile &clipFile = mClipFiles.emplace_back(ClipFile{ source, FindAni(source), {}, {}, {} });
    const std::vector<bool> isPost = FindPostDeltas(source);
    size_t withoutData = 0;
    for (size_t i = 0; i < animations.size(); ++i) {
        const StudioAnimation &animation = animations[i];
        const DataHome home = HomeOf(animation);
        withoutData += home == DataHome::Nowhere && animation.frames > 0;
        if (home == DataHome::Nowhere || (home == DataHome::Ani && !clipFile.aniPath) ||
                mStoredNames.count(Game::ToLower(animation.name)) != 0) {
            continue;
        }
        mContext.budget.Check(mContext.path, mEntries.size() + 1, Game::Limits::kClips);
        const int32_t flags =
                (animation.flags & (ClipFlag::kLoops | ClipFlag::kDelta)) | (animation.IsDelta() && isPost[i] ? ClipFlag::kPost : 0);

        mEntries.push_back(
                { mNames.Take(ClipNameOf(animation.name)), mClipFiles.size() - 1, i, animation, source.tables.animations[i], flags });
    }
    if (withoutData > 0) {
        mContext.report.Warn(Game::kClipDropped, source.file.path, Game::NameOf(source.file.path), withoutData,
                " of its animations have no data that the game could use, and are left out");
    }
    for (const StudioAnimation &animation : animations) {
        mStoredNames.insert(Game::ToLower(animation.name));
    }
}

AnimationDecoder &ClipLibrary::DecoderOf(ClipFile &clipFile) {
    if (clipFile.decoder) {
        return *clipFile.decoder;
    }
    std::optional<Game::ByteReader> ani;
    if (clipFile.aniPath) {
        clipFile.ani = mContext.files.Read(*clipFile.aniPath);
        ani = clipFile.ani.Reader();
        if (!Game::ByteView(clipFile.ani.bytes).Has(kAniMagic)) {
            ani->Fail("this is not an ANI file: it does not start with ", kAniMagic);
        }
    }
    return clipFile.decoder.emplace(clipFile.source.mdl, clipFile.source.file.Reader(), ani, mContext.budget);
}

const std::vector<DecodedTrack> &ClipLibrary::TracksOf(const Entry &entry, size_t frames) {
    ClipFile &clipFile = mClipFiles[entry.file];
    if (entry.file == 0 || Game::WorkCache::Of(mContext) == nullptr) {
        return DecoderOf(clipFile).Decode(entry.animation, frames);
    }
    const auto keyOf = [&] {
        return Game::Concat("tracks ", entry.number, " ", frames, " ", clipFile.source.file.path, "\n", clipFile.aniPath.value_or(""));
    };
    const auto decode = [&] {
        return std::make_shared<const std::vector<DecodedTrack>>(DecoderOf(clipFile).Decode(entry.animation, frames));
    };
    mSharedTracks = Game::WorkOutOnce(mContext, keyOf, decode, SizeOfTracks);
    return *mSharedTracks;
}

void ClipLibrary::MatchBones(ClipFile &clipFile) const {
    const MdlFile &mdl = clipFile.source.mdl;
    std::unordered_map<std::string, int> byName;
    for (size_t bone = 0; &mdl != &mModel.mdl && bone < mdl.bones.size(); ++bone) {
        byName.emplace(Game::ToLower(mdl.bones[bone].name), static_cast<int>(bone));
    }
    for (size_t bone = 0; bone < mModel.mdl.bones.size(); ++bone) {
        const auto match = byName.find(Game::ToLower(mModel.mdl.bones[bone].name));
        clipFile.bones.push_back(&mdl == &mModel.mdl ? static_cast<int>(bone) : (match == byName.end() ? -1 : match->second));
    }
}

std::vector<const DecodedTrack *> ClipLibrary::Decode(const Entry &entry, size_t frames) {
    ClipFile &clipFile = mClipFiles[entry.file];
    if (clipFile.bones.empty()) {
        MatchBones(clipFile);
    }
    const std::vector<DecodedTrack> &decoded = TracksOf(entry, frames);
    std::vector<const DecodedTrack *> tracks(clipFile.bones.size());
    std::transform(
            clipFile.bones.begin(), clipFile.bones.end(), tracks.begin(), [&](int bone) { return bone < 0 ? nullptr : &decoded[bone]; });
    return tracks;
}

std::vector<aiQuaternion> StartsOfClips(const MdlFile &mdl, ClipLibrary &library) {
    constexpr size_t kMostVoters = 64;
    const bool needsIncludes = CountOwnVoters(library.Entries()) < kEnoughVoters;
    std::vector<const ClipLibrary::Entry *> voters;
    for (const ClipLibrary::Entry &entry : library.Entries()) {
        if (!entry.animation.IsDelta() && (entry.file == 0 || needsIncludes) && !mdl.bones.empty()) {
            voters.push_back(&entry);
        }
    }
    std::vector<aiQuaternion> starts;
    // A damaged clip ends the vote. It is an error only if it is chosen.
    Game::Report().Try(Game::kClipDropped, "", "", [&] {
        for (size_t i = 0, count = std::min(voters.size(), kMostVoters); i < count; ++i) {
            if (const DecodedTrack *track = library.Decode(*voters[i * voters.size() / count], 1).front()) {
                starts.push_back(StartOfClip(BindPoseOf(mdl.bones.front()).rotation, track->rotations.front()));
            }
        }
    });
    return starts;
}

void AddClips(Game::SceneBuilder &builder, const MdlFile &mdl, RestTurn turn, ClipLibrary &library, GameData &data) {
    data.ownAnimations = static_cast<uint32_t>(data.tables.animations.size());
    data.clips.resize(data.ownAnimations);
    for (const ClipLibrary::Entry &entry : library.Entries()) {
        if (!library.IsWanted(entry)) {
            continue;
        }
        AddClip(builder, mdl, turn, library, entry);
        if (entry.flags != 0) {
            builder.NodeMetadata(Game::SceneBuilder::kModelNode).SetInteger(AI_METADATA_GAME_CLIP_FLAGS + entry.name, entry.flags);
        }
        if (entry.file == 0) {
            data.clips[entry.number].name = entry.name;
        } else {
            data.tables.animations.push_back(entry.traits);
            data.clips.push_back({ entry.name });
        }
    }
}

} // namespace Assimp::Source

#endif

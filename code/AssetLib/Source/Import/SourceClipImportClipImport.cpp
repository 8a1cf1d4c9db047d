#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/SourceClipImportClipImport.h"

#include "AssetLib/GameCommon/Import/ClipBuilder.h"

#include <assimp/GameFormats/Common.h>

#include <functional>

namespace Assimp::Source {

namespace {

void BakeDelta(Track &track, const Bone &bone, RestTurn turn, bool isPost) {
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

void AddChannel(Game::ClipBuilder &clip, size_t bone, const Track &track) {
    const auto positionAt = [first = track.positions.data()](int frame) { return aiVectorKey(frame, first[frame]); };
    const auto rotationAt = [first = track.rotations.data()](int frame) { return aiQuatKey(frame, first[frame]); };
    clip.AddChannel(static_cast<int>(bone), KeysNeeded(track.positions), positionAt, KeysNeeded(track.rotations), rotationAt);
}

void AddClip(Game::SceneBuilder &builder, const MdlFile &mdl, RestTurn turn, ClipLibrary &library, const ClipLibrary::Entry &entry) {
    const auto frames = static_cast<size_t>(entry.animation.frames);
    Game::ClipBuilder clip(builder, entry.name, frames, entry.Rate());
    const std::vector<const Track *> tracks = library.Decode(entry, frames);
    Track own;
    for (size_t bone = 0; bone < tracks.size(); ++bone) {
        if (tracks[bone] != nullptr && !entry.animation.IsDelta()) {
            AddChannel(clip, bone, *tracks[bone]);
            continue;
        }
        const Game::Pose still = entry.animation.IsDelta() ? Game::Pose() : BindPoseOf(mdl.bones[bone]);
        own = tracks[bone] != nullptr ? *tracks[bone] : Track{ { still.position }, { still.rotation } };
        if (entry.animation.IsDelta()) {
            BakeDelta(own, mdl.bones[bone], TurnOfBone(mdl.bones[bone].parent, turn), (entry.flags & ClipFlag::kPost) != 0);
        }
        AddChannel(clip, bone, own);
    }
    clip.Finish();
}

} // namespace

RestTurn FindRestTurn(const MdlFile &mdl, ClipLibrary &library) {
    const std::vector<ClipLibrary::Entry> &entries = library.Entries();
    const auto plain =
            std::find_if(entries.begin(), entries.end(), [](const ClipLibrary::Entry &entry) { return !entry.animation.IsDelta(); });
    const Track *first = plain == entries.end() || mdl.bones.empty() ? nullptr : library.Decode(*plain, 1).front();
    return first == nullptr ? RestTurn::None : GuessTurn(BindPoseOf(mdl.bones.front()).rotation, first->rotations.front());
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
        if (entry.traits != nullptr && entry.file == 0) {
            data.clips[entry.number].name = entry.name;
        } else if (entry.traits != nullptr) {
            data.tables.animations.push_back(*entry.traits);
            data.clips.push_back({ entry.name });
        }
    }
}

} // namespace Assimp::Source

#endif

#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/SkeletonImport.h"

#include <assimp/GameFormats/Source.h>

namespace Assimp::Source {

namespace {

/// The matrix, for points that have been turned.
aiMatrix4x4 ToMatrix(const Matrix3x4 &rows, RestTurn turn) {
    aiMatrix4x4 matrix;
    for (unsigned row = 0; row < 3; ++row) {
        const float *values = &rows[size_t(4) * row];
        const aiVector3D turned = Turned(turn, aiVector3D(values[0], values[1], values[2]));
        std::copy_n(std::array<ai_real, 4>{ turned.x, turned.y, turned.z, values[3] }.begin(), 4, matrix[row]);
    }
    return matrix;
}

RestTurn TurnOfBone(const Bone &bone, RestTurn turn) {
    return bone.parent < 0 ? turn : RestTurn::None;
}

void BakeDelta(Track &track, const Bone &bone, RestTurn turn, bool isPost) {
    const Game::Pose bind = BindPoseOf(bone);
    for (aiVector3D &position : track.positions) {
        position = Turned(turn, bind.position + position);
    }
    const aiQuaternion before = RotationOf(turn) * (isPost ? bind.rotation : aiQuaternion()), after = isPost ? aiQuaternion() : bind.rotation;
    for (aiQuaternion &rotation : track.rotations) {
        rotation = before * rotation * after;
    }
}

template <class T>
size_t KeysNeeded(const std::vector<T> &values) {
    return std::adjacent_find(values.begin(), values.end(), std::not_equal_to<>()) == values.end() ? 1 : values.size();
}

void AddChannel(Game::SceneBuilder &builder, size_t bone, const Track &track) {
    const aiNodeAnim &channel = builder.AddChannel(static_cast<int>(bone), KeysNeeded(track.positions), KeysNeeded(track.rotations));
    for (unsigned i = 0; i < channel.mNumPositionKeys; ++i) {
        channel.mPositionKeys[i].mTime = i;
        channel.mPositionKeys[i].mValue = track.positions[i];
    }
    aiQuaternion previous = track.rotations.front();
    for (unsigned i = 0; i < channel.mNumRotationKeys; ++i) {
        channel.mRotationKeys[i].mTime = i;
        channel.mRotationKeys[i].mValue = previous = Game::InHemisphereOf(previous, track.rotations[i]);
    }
}

void AddClip(Game::SceneBuilder &builder, const MdlFile &mdl, RestTurn turn, ClipLibrary &library, const ClipLibrary::Entry &entry) {
    const auto frames = static_cast<size_t>(entry.animation.frames);
    builder.AddClip(entry.name, frames, entry.Rate());
    const std::vector<const Track *> tracks = library.Decode(entry, frames);
    Track own;
    for (size_t bone = 0; bone < tracks.size(); ++bone) {
        if (tracks[bone] != nullptr && !entry.animation.IsDelta()) {
            AddChannel(builder, bone, *tracks[bone]);
            continue;
        }
        const Game::Pose still = entry.animation.IsDelta() ? Game::Pose() : BindPoseOf(mdl.bones[bone]);
        own = tracks[bone] != nullptr ? *tracks[bone] : Track{ { still.position }, { still.rotation } };
        if (entry.animation.IsDelta()) {
            BakeDelta(own, mdl.bones[bone], TurnOfBone(mdl.bones[bone], turn), (entry.flags & ClipFlag::kPost) != 0);
        }
        AddChannel(builder, bone, own);
    }
}

} // namespace

RestTurn FindRestTurn(const MdlFile &mdl, ClipLibrary &library) {
    const std::vector<ClipLibrary::Entry> &entries = library.Entries();
    const auto plain = std::find_if(entries.begin(), entries.end(), [](const ClipLibrary::Entry &entry) { return !entry.animation.IsDelta(); });
    const Track *first = plain == entries.end() || mdl.bones.empty() ? nullptr : library.Decode(*plain, 1).front();
    return first == nullptr ? RestTurn::None : GuessTurn(BindPoseOf(mdl.bones.front()).rotation, first->rotations.front());
}

std::vector<Game::SkinBuilder::Bone> AddSkeleton(Game::SceneBuilder &builder, const MdlFile &mdl, RestTurn turn) {
    // An attachment "eyes" is often on a bone "Eyes", which an exporter could not tell apart.
    Game::UniqueNames names(Game::UniqueNames::Case::Ignored);
    std::vector<Game::SkinBuilder::Bone> bones;
    for (const Bone &bone : mdl.bones) {
        const int node = builder.AddNode(names.Take(bone.name), bone.parent, Turned(TurnOfBone(bone, turn), BindPoseOf(bone)).Matrix());
        bones.push_back({ node, ToMatrix(bone.poseToBone, turn) });
    }
    for (const Attachment &attachment : mdl.attachments) {
        const int node = builder.AddNode(names.Take(attachment.name), static_cast<int>(attachment.bone),
                ToMatrix(attachment.local, RestTurn::None));
        Game::Metadata &metadata = builder.NodeMetadata(node);
        metadata.SetBool(AI_METADATA_GAME_ATTACHMENT, true);
        metadata.SetText(AI_METADATA_SOURCE_ATTACHMENT_NAME, attachment.name);
        if (attachment.flags != 0) {
            metadata.SetInteger(AI_METADATA_SOURCE_ATTACHMENT_FLAGS, attachment.flags);
        }
    }
    return bones;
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

/** @file Bones and attachments, from the MDL into the scene, with the turn from the artist's axes into those of the animations. */
#pragma once

#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Import/MeshArrays.h"
#include "AssetLib/Source/Format/MdlFile.h"

namespace Assimp::Source {

/// The values are those of AI_METADATA_SOURCE_REST_TURN.
enum class RestTurn {
    None,
    FromFacingMinusY,
    FromYUp
};

inline aiVector3D Turned(RestTurn turn, const aiVector3D &v) {
    return turn == RestTurn::None ? v : (turn == RestTurn::FromYUp ? aiVector3D(v.z, v.x, v.y) : aiVector3D(-v.y, v.x, v.z));
}

inline aiVector3D TurnedBack(RestTurn turn, const aiVector3D &v) {
    return turn == RestTurn::None ? v : (turn == RestTurn::FromYUp ? aiVector3D(v.y, v.z, v.x) : aiVector3D(v.y, -v.x, v.z));
}

inline aiQuaternion RotationOf(RestTurn turn) {
    const ai_real half = 0.5, root = std::sqrt(half);
    const aiQuaternion aboutZ(root, 0, 0, root), aboutDiagonal(half, half, half, half);
    return turn == RestTurn::None ? aiQuaternion() : (turn == RestTurn::FromYUp ? aboutDiagonal : aboutZ);
}

inline Game::Pose Turned(RestTurn turn, const Game::Pose &pose) {
    return { RotationOf(turn) * pose.rotation, Turned(turn, pose.position) };
}

inline Game::Pose TurnedBack(RestTurn turn, const Game::Pose &pose) {
    return { RotationOf(turn).Conjugate() * pose.rotation, TurnedBack(turn, pose.position) };
}

/// Only the top bones are turned; the others follow.
inline RestTurn TurnOfBone(int32_t parent, RestTurn turn) {
    return parent < 0 ? turn : RestTurn::None;
}

/// A model with fewer plain animations than this, such as only "ref" and "ragdoll", lets those that it includes vote too.
constexpr size_t kEnoughVoters = 3;

/// How the first bone is turned from its bind pose where a plain animation starts.
inline aiQuaternion StartOfClip(aiQuaternion bind, const aiQuaternion &animated) {
    return animated * bind.Conjugate();
}

/// No flag states the turn. This is the one nearest to the first of `starts`, unless most of them have another axis up.
RestTurn VoteOnTurn(const std::vector<aiQuaternion> &starts);

/// The names of the nodes of the bones, then of the attachments.
std::vector<std::string> NameNodes(const MdlFile &mdl);

/// Call it first, so that bone N is node N.
std::vector<Game::SkinBuilder::Bone> AddSkeleton(Game::SceneBuilder &builder, const MdlFile &mdl, RestTurn turn);

} // namespace Assimp::Source

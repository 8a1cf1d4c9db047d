#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/SourceSkeleton.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Source/Format/AnimationData.h"

#include <assimp/GameFormats/Source.h>

#include <algorithm>
#include <cmath>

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

RestTurn NearestTurn(const aiQuaternion &start) {
    return std::max({ RestTurn::None, RestTurn::FromFacingMinusY, RestTurn::FromYUp },
            [&](RestTurn a, RestTurn b) { return std::abs(Game::Dot(start, RotationOf(a))) < std::abs(Game::Dot(start, RotationOf(b))); });
}

} // namespace

// Clips face every way, so they vote only on which axis is up. One that leans by more than 45 degrees from both has no vote.
RestTurn VoteOnTurn(const std::vector<aiQuaternion> &starts) {
    const RestTurn first = starts.empty() ? RestTurn::None : NearestTurn(starts.front());
    const auto raises = [](const aiVector3D &axis) {
        return [axis](const aiQuaternion &start) { return Game::Rotate(start, axis).z > std::sqrt(ai_real(0.5)); };
    };
    const aiVector3D y(0, 1, 0), z(0, 0, 1);
    const auto agrees = raises(first == RestTurn::FromYUp ? y : z), objects = raises(first == RestTurn::FromYUp ? z : y);
    if (std::count_if(starts.begin(), starts.end(), objects) <= std::count_if(starts.begin(), starts.end(), agrees)) {
        return first;
    }
    return first == RestTurn::FromYUp ? NearestTurn(*std::find_if(starts.begin(), starts.end(), objects)) : RestTurn::FromYUp;
}

std::vector<std::string> NameNodes(const MdlFile &mdl) {
    // An attachment "eyes" is often on a bone "Eyes", which an exporter could not tell apart.
    Game::UniqueNames unique(Game::UniqueNames::Case::Ignored);
    std::vector<std::string> names;
    for (const std::vector<std::string> &stored : { NamesIn(mdl.bones), NamesIn(mdl.attachments) }) {
        for (const std::string &name : stored) {
            names.push_back(unique.Take(name));
        }
    }
    return names;
}

std::vector<Game::SkinBuilder::Bone> AddSkeleton(Game::SceneBuilder &builder, const MdlFile &mdl, RestTurn turn) {
    const std::vector<std::string> names = NameNodes(mdl);
    auto name = names.begin();
    std::vector<Game::SkinBuilder::Bone> bones;
    for (const StudioBone &bone : mdl.bones) {
        const int node =
                builder.AddNode(*name++, bone.parent, Turned(TurnOfBone(bone.parent, turn), BindPoseOf(bone)).Matrix());
        bones.push_back({ node, ToMatrix(bone.poseToBone, turn) });
    }
    for (const Attachment &attachment : mdl.attachments) {
        const int node = builder.AddNode(*name++, static_cast<int>(attachment.bone),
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

} // namespace Assimp::Source

#endif

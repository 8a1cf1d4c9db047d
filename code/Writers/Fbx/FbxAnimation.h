/** @file Clips as FBX animation stacks. */
#pragma once

#include "Writers/Common/Tracks.h"
#include "Writers/Fbx/FbxDocument.h"

namespace Assimp::Fbx {

/// The objects that curves can drive, for each node.
struct Targets {
    std::vector<Id> models;
    std::vector<std::vector<Id>> morphChannels;
};

/// The one rate that a file can state: that of most clips, and whole, since Blender times keys by a whole rate.
int CommonFrameRate(const aiScene &scene);

void WriteClip(Game::ExportContext &context, Document &document, const Interchange::Hierarchy &hierarchy, const Targets &targets,
        Interchange::Clip clip);

/// About X, then Y, then Z.
aiVector3D ToDegrees(const aiQuaternion &rotation);

/// Angles do not blend as quaternions do, so a rotation track gets keys in the frames that it skips.
void FillGaps(Game::ExportContext &context, Interchange::Track &rotations, double framesPerSecond);

/// Turns each quaternion into the three angles that lie nearest to those of the key before.
void ConvertToDegrees(Interchange::Track &rotations);

} // namespace Assimp::Fbx

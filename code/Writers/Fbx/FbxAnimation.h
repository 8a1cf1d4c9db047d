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
        Interchange::TimedClip clip);

/// About X, then Y, then Z.
aiVector3D ToDegrees(const aiQuaternion &rotation);

} // namespace Assimp::Fbx

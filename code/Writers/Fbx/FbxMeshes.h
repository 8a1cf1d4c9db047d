/** @file Meshes with their morphs and skins, and the bind pose, as FBX objects. */
#pragma once

#include "Writers/Common/Tracks.h"
#include "Writers/Common/WrittenMeshes.h"
#include "Writers/Fbx/FbxDocument.h"

namespace Assimp::Fbx {

Id WriteGeometry(Game::ExportContext &context, Document &document, std::string_view name, const aiMesh &mesh);

/// Returns the blend shape channel of each morph.
std::vector<Id> WriteMorphs(Game::ExportContext &context, Document &document, std::string_view name, const aiMesh &mesh, Id geometry);

/// What Blender would call it.
std::string UvSetName(unsigned set);

/// FBX states the bind pose twice: each bone of a skin is a Cluster with its weights and matrices, and a Pose lists every node.
/// Readers believe one or the other, so the Pose takes its matrices from the clusters.
class SkeletonWriter {
public:
    /// `models` has the object of each node.
    SkeletonWriter(Document &document, const Interchange::Hierarchy &hierarchy, const Interchange::ClipReader &clips,
            const std::vector<Id> &models);

    /// Writes nothing for a rigid mesh.
    void WriteSkin(size_t meshNode, const Interchange::Binding &binding, Id geometry);

    /// After the skins.
    void WriteBindPose();

private:
    Id WriteCluster(const Interchange::Binding::Bone &bone, const aiMatrix4x4 &meshWorld);
    aiMatrix4x4 BindWorld(size_t node) const;

    Document &mDocument;
    const Interchange::Hierarchy &mHierarchy;
    const std::vector<Id> &mModels;
    /// For each node, its transform to the scene's space in the bind pose, and a shift of that which Blender needs.
    std::vector<aiMatrix4x4> mWorlds;
    std::vector<aiVector3D> mShifts;
};

} // namespace Assimp::Fbx

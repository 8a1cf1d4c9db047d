/** @file The vertices, triangles, morphs and skins of meshes in glTF. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "Writers/Common/WrittenMeshes.h"
#include "Writers/Gltf/GltfDocument.h"

#include <optional>

namespace Assimp::Gltf {

/// It has one primitive, still without material and weights.
Json MakeMesh(Game::ExportContext &context, GltfDocument &document, const aiMesh &mesh);

/// Every skin lists all joints, with or without weights: that is what makes them one armature in Blender.
class SkinWriter {
public:
    SkinWriter(Game::ExportContext &context, Interchange::Hierarchy &hierarchy, GltfDocument &document) :
            mContext(context), mHierarchy(hierarchy), mDocument(document) {}

    /// Adds the weights to a primitive's attributes and returns its skin, or -1 for a rigid mesh. May add a joint to the hierarchy.
    int Bind(size_t meshNode, Json &attributes);

    /// Adds the skins. A skeleton that no mesh uses has a skin too.
    void Finish();

private:
    struct Skin {
        aiMatrix4x4 world;
        /// The offset matrices that meshes have stated, by node.
        std::unordered_map<int, const aiMatrix4x4 *> offsets;
    };

    static bool Fits(const Skin &skin, const Interchange::Binding &binding);
    int ChooseSkin(const Interchange::Binding &binding);
    uint16_t NeutralJoint();

    Game::ExportContext &mContext;
    Interchange::Hierarchy &mHierarchy;
    GltfDocument &mDocument;
    std::vector<Skin> mSkins;
    std::optional<uint16_t> mNeutralJoint;
};

} // namespace Assimp::Gltf

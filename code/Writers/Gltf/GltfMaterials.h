/** @file Materials, textures and images in glTF. */
#pragma once

#include "Writers/Common/WrittenMaterials.h"
#include "Writers/Gltf/GltfDocument.h"

namespace Assimp::Gltf {

class GltfMaterialWriter {
public:
    /// Adds all of the scene's materials to the document, in their order.
    GltfMaterialWriter(Game::ExportContext &context, GltfDocument &document);

    /// A mesh that lacks a UV set gets a copy of its material without the textures that need it, as glTF demands.
    int MaterialFor(const aiMesh &mesh);

private:
    int AddMaterial(const Interchange::Material &source, unsigned uvSets);
    void UseExtension(const char *name);
    int AddTexture(const Interchange::TextureLink &use, const Interchange::Image &image);

    GltfDocument &mDocument;
    Interchange::Images mImages;
    std::vector<Interchange::Material> mSources;
    /// By material and number of UV sets.
    std::map<std::pair<unsigned, unsigned>, int> mCopies;
    std::map<const Interchange::Image *, int> mImageIndices;
    /// By image and wrap modes.
    std::map<std::array<int, 3>, int> mTextureIndices;
};

} // namespace Assimp::Gltf

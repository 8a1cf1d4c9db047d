/** @file Materials, textures and images in glTF. */
#pragma once

#include "Writers/Common/WrittenMaterials.h"
#include "Writers/Gltf/GltfBuffer.h"

namespace Assimp::Gltf {

class MaterialWriter {
public:
    /// Adds all of the scene's materials to the model, in their order.
    MaterialWriter(Game::ExportContext &context, tinygltf::Model &model, Buffer &buffer);

    /// A mesh that lacks a UV set gets a copy of its material without the textures that need it, as glTF demands.
    int MaterialFor(const aiMesh &mesh);

private:
    using Use = std::optional<Interchange::TextureUse>;

    int AddMaterial(const Interchange::Material &source, unsigned uvSets);
    int AddTexture(const Interchange::TextureUse &use, const Interchange::Image &image);

    tinygltf::Model &mModel;
    Buffer &mBuffer;
    Interchange::Images mImages;
    std::vector<Interchange::Material> mSources;
    /// By material and number of UV sets.
    std::map<std::pair<unsigned, unsigned>, int> mCopies;
    std::map<const Interchange::Image *, int> mImageIndices;
    /// By image and wrap modes.
    std::map<std::array<int, 3>, int> mTextureIndices;
};

} // namespace Assimp::Gltf

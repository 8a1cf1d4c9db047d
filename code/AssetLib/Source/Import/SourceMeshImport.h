/** @file The meshes that the properties choose, with their materials and morphs. */
#pragma once

#include "AssetLib/GameCommon/Import/MeshArrays.h"
#include "AssetLib/Source/Format/VvdFile.h"
#include "AssetLib/Source/Import/GameData.h"
#include "AssetLib/Source/Import/SourceFiles.h"
#include "AssetLib/Source/Import/SourceSkeleton.h"

#include <map>

namespace Assimp::Source {

/// Notes in `data` which flexes each morph was made of.
void AddMeshes(Game::SceneBuilder &builder, ModelFiles &files, GamePaths &paths, RestTurn turn, Game::SkinBuilder &skin, GameData &data);

/// Positions, normals, UVs and tangents. A normal or a tangent without a direction gets one.
void FillVertices(Game::MeshArrays &arrays, VertexRange range, RestTurn turn);

void AddWeights(Game::MeshArrays &arrays, VertexRange range, Game::SkinBuilder &skin, size_t bones);

/// There is one morph for each pair of a descriptor and a ramp, in all the meshes that have it.
class MorphImport {
public:
    MorphImport(Game::ImportContext &context, const MdlFile &mdl, RestTurn turn);

    void AddMorphs(const Mesh &source, Game::MeshArrays &arrays) const;

    const std::vector<MorphOrigin> &Origins() const { return mOrigins; }

private:
    enum class Side {
        Both,
        Own,
        Partner
    };
    /// The ramp as bits, which can be ordered whatever they hold.
    using Key = std::pair<uint32_t, Words<4>>;

    static Key KeyOf(uint32_t descriptor, const Flex &flex);
    void NameMorphs(const BodyModel &model);
    aiVector3D Delta(const uint8_t *packed) const;
    void Apply(const Flex &flex, Side side, Game::MeshArrays &arrays, std::map<size_t, aiAnimMesh *> &morphs) const;

    Game::ImportContext &mContext;
    const MdlFile &mMdl;
    RestTurn mTurn;
    Game::UniqueNames mNames;
    std::vector<MorphOrigin> mOrigins;
    std::map<Key, size_t> mNumbers;
};

} // namespace Assimp::Source

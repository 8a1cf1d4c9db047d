/** @file Turns flexes into morphs. */
#pragma once

#include "AssetLib/GameCommon/Import/MeshArrays.h"
#include "AssetLib/Source/Import/GameData.h"
#include "AssetLib/Source/Import/SourceSkeletonRestTurn.h"

#include <map>

namespace Assimp::Source {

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

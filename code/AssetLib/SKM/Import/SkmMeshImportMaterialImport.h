/** @file Makes the materials of an SKM from its shader names and skins. */
#pragma once

#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/SKM/Import/SkmCompanions.h"
#include "AssetLib/SKM/Format/SkmFiles.h"

namespace Assimp::SKM {

/// One material for each pair of a stored shader name and an image.
class MaterialTable {
public:
    MaterialTable(Game::SceneBuilder &builder, Companions &companions) :
            mBuilder(builder), mCompanions(companions), mTextures(builder) {}

    unsigned MaterialOf(const Mesh &mesh);

private:
    Game::SceneBuilder &mBuilder;
    Companions &mCompanions;
    Game::TextureTable mTextures;
    std::map<std::pair<std::string, std::string>, unsigned> mMaterials;
};

} // namespace Assimp::SKM

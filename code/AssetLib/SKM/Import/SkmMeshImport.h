/** @file Puts the meshes of an SKM, which are stored relative to bones, into the bind pose and the scene. */
#pragma once

#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/GameCommon/Import/SceneBuilder.h"
#include "AssetLib/SKM/Format/SkmFiles.h"
#include "AssetLib/SKM/Import/SkmCompanions.h"

namespace Assimp::SKM {

/// Node N of the builder must be bone N.
void AddMeshes(Game::SceneBuilder &builder, ModelFiles &files);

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

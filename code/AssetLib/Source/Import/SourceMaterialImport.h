/** @file Makes scene materials from VMT and VTF files. */
#pragma once

#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Source/Import/SourceFilesGamePaths.h"

namespace Assimp::Source {

class MaterialLoader {
public:
    /// `folders` are the MDL's material folders, as it spells them.
    MaterialLoader(Game::SceneBuilder &builder, GamePaths &paths, std::vector<std::string> folders);

    /// The index of the scene's material for a name in the MDL, made at the first call. What is missing is a warning.
    unsigned MaterialOf(std::string_view name);

private:
    void Describe(aiMaterial &material, std::string_view name);
    void AddTexture(aiMaterial &material, aiTextureType slot, std::string_view name);

    Game::SceneBuilder &mBuilder;
    GamePaths &mPaths;
    std::vector<std::string> mFolders;
    Game::TextureTable mTextures;
    /// By lower-case name.
    std::unordered_map<std::string, unsigned> mMaterials;
    /// The flags of each VTF that has been read, by lower-case game path.
    std::unordered_map<std::string, uint32_t> mTextureFlags;
};

} // namespace Assimp::Source

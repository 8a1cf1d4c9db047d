/** @file Finds the VMT and the VTFs of a material as the game does, and makes a scene's material of them. */
#pragma once

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Image/TextureTable.h"
#include "AssetLib/Source/Format/Vmt.h"
#include "AssetLib/Source/Import/SourceFiles.h"

#include <assimp/material.h>

#include <functional>

namespace Assimp::Source {

/// From a game path to the file, if there is one.
using FindGameFile = std::function<std::optional<std::string>(const std::string &)>;

struct TextureKey {
    const char *key;
    aiTextureType slot;
};

constexpr std::array<TextureKey, 2> kTextureKeys{ { { "$basetexture", aiTextureType_DIFFUSE }, { "$bumpmap", aiTextureType_NORMALS } } };

/// The game paths at which a material's VMT may be, best first.
std::vector<std::string> VmtPaths(const std::vector<std::string> &folders, std::string_view name);

/// The game path of a texture that a VMT names. Empty if it would leave the materials folder.
std::string VtfPath(std::string_view name);

/// With the files that it patches applied. One of those that is missing is a warning.
Vmt LoadVmt(Game::FileFinder &files, Game::Report &report, const FindGameFile &find, std::string path);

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

/** @file How the game finds the VMT and the VTFs of a material. */
#pragma once

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/Source/Format/Vmt.h"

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
Vmt LoadVmt(Game::FileFinder &files, const FindGameFile &find, std::string path);

} // namespace Assimp::Source

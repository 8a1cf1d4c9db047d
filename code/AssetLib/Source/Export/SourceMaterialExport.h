/** @file Writes a scene's materials as VMT and VTF files. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"

#include <assimp/material.h>

#include <string>
#include <vector>

namespace Assimp::Source {

/// A material name or folder from a scene as an MDL should store it: a relative path that is safe on disk and inside a VMT.
/// A folder ends in a slash, unless it is empty.
std::string ToMaterialName(std::string_view name);
std::string ToMaterialFolder(std::string_view folder);

/// Whether a path starts outside the game's folders, so that it tells of the user's disk.
bool IsPathOnDisk(std::string_view path);

struct MaterialToWrite {
    /// Into aiScene::mMaterials, which it may exceed.
    unsigned material;
    /// As the MDL stores it, from ToMaterialName.
    std::string name;
    /// Whether the original model used this name. Without an image it then gets no VMT, which would hide the game's own.
    bool isOfOriginal = false;
};

/// Adds a VMT for each material and a VTF for each of its textures to the output, below materials/<first folder>. Call it after
/// adding the model's files. `folders` are the MDL's, from ToMaterialFolder: a VMT that exists in one of them is kept.
void WriteMaterials(Game::ExportContext &context, const std::vector<std::string> &folders, const std::vector<MaterialToWrite> &materials);

} // namespace Assimp::Source

/** @file The text of a new VMT. */
#pragma once

#include <assimp/material.h>

#include <string>
#include <vector>

namespace Assimp::Source {

/// Keys with their values, which must hold no quote and no line end.
using VmtLines = std::vector<std::pair<std::string, std::string>>;

/// `textures` are the first lines. With `tintsTextures`, the diffuse colour multiplies a texture, else only stands in for one.
std::string WriteVmt(const aiMaterial &material, VmtLines textures, bool tintsTextures);

} // namespace Assimp::Source

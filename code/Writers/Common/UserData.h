/** @file Metadata in the four types that FBX user properties and glTF extras have in common. */
#pragma once

#include "AssetLib/GameCommon/Core/Family.h"

#include <assimp/scene.h>

#include <map>
#include <string>
#include <variant>

namespace Assimp::Interchange {

using UserValue = std::variant<bool, int32_t, double, std::string>;
using UserData = std::map<std::string, UserValue>;

/// The flat, finite entries of a node's or the scene's metadata, which may be null. Texts are valid UTF-8.
UserData ReadUserData(const aiScene &scene, const aiMetadata *metadata);

bool IsOfFamily(const aiScene &scene, const Game::Family &family);

/// The length of the scene's unit in metres.
double MetresPerUnit(const aiScene &scene);

} // namespace Assimp::Interchange

/** @file Joins two parts. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"

namespace Assimp::Game {

/// Adds the triangles of `other`. Morphs of one name become one; vertex data that only one has is filled with zeros.
void AppendPart(Part &part, const Part &other);

} // namespace Assimp::Game

/** @file What an MDL says of the model as a whole. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"

namespace Assimp::Source {

/// The name, flags, surface property, material folders and includes. `stem` is the target without its extension.
void AddDescription(Draft &draft, const Game::Metadata &metadata, std::string_view stem);

/// Whether it is one bone at the origin that never moves, without morphs, and was not something else before.
bool IsStaticProp(const Game::Model &model);

} // namespace Assimp::Source

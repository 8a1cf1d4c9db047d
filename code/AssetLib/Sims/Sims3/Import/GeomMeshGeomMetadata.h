/** @file What the game needs of a GEOM and a mesh has no place for. */
#pragma once

#include "AssetLib/GameCommon/Import/Metadata.h"
#include "AssetLib/Sims/Sims3/Format/Geom.h"

namespace Assimp::Sims3 {

/// A vertex that a stitch or a slot ray names, with what tells it again once an editor has changed its number.
struct Anchor {
    uint32_t vertex;
    Float3 position;
    Float2 uv;
};

void StoreGeom(const Geom &geom, Game::Metadata &metadata);

/// By rising vertex number. Empty if the metadata has none, or is damaged.
std::vector<Anchor> LoadAnchors(const Game::Metadata &metadata);

} // namespace Assimp::Sims3

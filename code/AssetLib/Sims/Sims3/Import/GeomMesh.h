/** @file From a GEOM to a mesh of the scene. */
#pragma once

#include "AssetLib/Sims/Sims3/Import/MorphSource.h"
#include "AssetLib/Sims/Sims3/Import/Sims3SkeletonSkeleton.h"

namespace Assimp::Sims3 {

/// Fails unless the GEOM is a mesh with triangles.
void RequireMesh(const Geom &geom, std::string_view file);

/// Adds the hashes of the bones that carry weight. Fails, naming `file`, on a weight for a bone beyond the GEOM's list.
void CollectBones(const Geom &geom, std::string_view file, std::set<uint32_t> &bones);

/// Fills a new mesh and its node's metadata. The GEOM has passed both functions above.
void FillMesh(Game::SceneBuilder &builder, const Game::SceneBuilder::AddedMesh &added, const Geom &geom, Skeleton &skeleton,
        std::vector<MorphSource> &morphs);

} // namespace Assimp::Sims3

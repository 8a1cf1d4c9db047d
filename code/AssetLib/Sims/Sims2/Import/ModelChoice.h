/** @file Chooses the models of a package that make the scene. */
#pragma once

#include "AssetLib/Sims/Sims2/Import/Scenegraph.h"

namespace Assimp::Sims2 {

struct ModelQuery {
    /// For the names of CRESs, or else of GMDCs. None for the default scene.
    std::vector<std::string> patterns;
    /// Negative for the finest.
    int level = -1;
};

/// At least one, each with triangles; else it fails.
std::vector<Assembly> ChooseModels(Sims::ResourcePool &pool, const ModelQuery &query);

/// The package's CRESs by the length of their names: a model comes before its diagonal and coarser copies.
std::vector<NamedEntry> NodeTreesInOrder(Sims::ResourcePool &pool);

/// The number after "LOD" in a resource's name.
std::optional<uint32_t> LevelInName(std::string_view name);

} // namespace Assimp::Sims2

/** @file Lays a scene over the models of a template: finds the GMDC and the CRES node that each mesh and bone belongs to. */
#pragma once

#include "AssetLib/GameCommon/Export/PrepareModel.h"
#include "AssetLib/Sims/Dbpf/PackageIndex.h"
#include "AssetLib/Sims/Sims2/Export/JointExport.h"
#include "AssetLib/Sims/Sims2/Import/Assembly.h"

#include <map>
#include <string>
#include <vector>

namespace Assimp::Sims2 {

/// A node of one of the assemblies. Past those of its CRES come the joints that only a GMDC has.
struct NodeOrigin {
    size_t assembly, node;
};

struct TemplateModels {
    std::vector<Assembly> assemblies;
    /// By the name that the import gives the node.
    std::map<std::string, NodeOrigin> nodes;
    bool isPackage = false;
    /// Whether the scene is known to come from an import of all these models, so that what it lacks was deleted.
    bool wasImportedWhole = false;
};

struct LaidGeometry {
    const PlacedGeometry *placement;
    Game::Bytes bytes;
};

struct LaidModels {
    /// One for each GMDC of the template.
    std::vector<LaidGeometry> geometries;
    /// For each assembly its CRES with the moved nodes; empty if it has none.
    std::vector<Game::Bytes> trees;
    JointIds jointIds;
    /// The names of the joints that stand elsewhere, and of those that are new or have another parent.
    std::vector<std::string> movedJoints, rearrangedJoints;
};

/// `prepared` has its original, and loses its parts.
LaidModels LayOverTemplate(Game::ExportContext &context, Game::PreparedModel &prepared, const TemplateModels &models);

/// Whether a rigid part hangs where the package that it was imported from has its shape, which is no wish for a skin.
bool HangsFromItsShape(const Game::Model &model, const Game::Part &part);

} // namespace Assimp::Sims2

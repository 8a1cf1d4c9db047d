/** @file Makes the scene of a loose GMDC and its companions, or of a package with its materials and clips. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporter.h"
#include "AssetLib/Sims/Dbpf/ResourcePool.h"
#include "AssetLib/Sims/Sims2/Import/Scenegraph.h"
#include "AssetLib/Sims/Sims2/Import/Sims2MeshImport.h"

struct aiScene;

namespace Assimp::Sims2 {

/// The context's GMDC, and the node tree that lies beside it.
Assembly LoadLooseAssembly(Game::ImportContext &context);

/// Fills an empty scene with the context's GMDC, and the node tree and the clip that lie beside it.
void ReadLooseMesh(Game::ImportContext &context, aiScene &scene);
std::vector<Game::Choice> ListLooseChoices(Game::ImportContext &context);

/// With their materials.
std::vector<AddedModel> AddPackageModels(Game::SceneBuilder &builder, Sims::ResourcePool &pool, const std::vector<Assembly> &assemblies);

/// Fills an empty scene with the models that the properties or the query choose, their materials and the clips that fit them.
void ReadPackage(Game::ImportContext &context, Sims::ResourcePool &pool, aiScene &scene);
void ReadPackage(Game::ImportContext &context, Sims::ResourcePool &pool, const ModelQuery &query, aiScene &scene);

/// Reads no more of a GMDC than its name.
std::vector<Game::Choice> ListPackageChoices(Sims::ResourcePool &pool);

} // namespace Assimp::Sims2

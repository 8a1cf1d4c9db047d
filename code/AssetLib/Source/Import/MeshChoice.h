/** @file The body models, levels of detail and skin that the properties choose. */
#pragma once

#include "AssetLib/Source/Import/SourceFiles.h"

namespace Assimp::Source {

struct MeshChoice {
    struct Model {
        size_t group, number;
    };
    /// In the file's order.
    std::vector<Model> models;
    size_t firstLod = 0, lodCount = 1, skin = 0;
};

/// Unique and not empty.
std::vector<std::string> NameGroups(const MdlFile &mdl);

/// The number of indices that a model has at a LOD.
size_t CountIndices(const VtxModel &model, size_t lod);

/// Fails if the model lacks what is asked for.
MeshChoice ChooseMeshes(const Game::ImportContext &context, const MdlFile &mdl, const VtxFile &vtx);

} // namespace Assimp::Source

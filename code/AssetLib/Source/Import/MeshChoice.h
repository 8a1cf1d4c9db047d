/** @file The body models, levels of detail and skins that a model offers, those that the properties choose, and their meshes' names. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporter.h"
#include "AssetLib/Source/Import/SourceFiles.h"

#include <string>
#include <string_view>
#include <tuple>

namespace Assimp::Source {

struct MeshChoice {
    struct Model {
        size_t group, number;
    };
    /// Those with triangles, in the file's order; and those that were asked for and have none.
    std::vector<Model> models, blanks;
    size_t firstLod = 0, lodCount = 1, skin = 0;
};

/// Unique and not empty.
std::vector<std::string> NameGroups(const MdlFile &mdl);

/// The number of indices that a model has at a LOD.
size_t CountIndices(const VtxModel &model, size_t lod);

/// Fails if the model lacks what is asked for.
MeshChoice ChooseMeshes(const Game::ImportContext &context, const MdlFile &mdl, const VtxFile &vtx);

struct MeshPlace {
    /// Empty if a name states none.
    std::string group;
    size_t model = 0, lod = 0;

    bool operator<(const MeshPlace &other) const { return std::tie(group, model, lod) < std::tie(other.group, other.model, other.lod); }
};

/// MATERIAL@GROUP=MODEL, then _lodN past LOD 0. It is short enough for editors that cut names.
std::string NameMesh(std::string_view material, const MeshPlace &place);

MeshPlace PlaceOfMesh(std::string_view name);

/// What the names of a mesh's levels of detail have in common.
std::string_view WithoutLod(std::string_view name);

/// The part of a group's name that the name of a mesh has room for.
std::string ShortGroupName(std::string_view group);

/// Levels of detail, body models, skins and clips. It reads no vertex and decodes no clip.
std::vector<Game::Choice> ListModelChoices(Game::ImportContext &context);

} // namespace Assimp::Source

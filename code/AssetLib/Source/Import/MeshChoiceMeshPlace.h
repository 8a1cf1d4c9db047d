/** @file Where a mesh belongs in a model, and how its name says so to editors that keep nothing else. */
#pragma once

#include <string>
#include <string_view>
#include <tuple>

namespace Assimp::Source {

struct MeshPlace {
    /// Empty if a name states none.
    std::string group;
    size_t model = 0, lod = 0;

    bool operator<(const MeshPlace &other) const { return std::tie(group, model, lod) < std::tie(other.group, other.model, other.lod); }
};

/// MATERIAL@GROUP=MODEL, then _lodN past LOD 0. It is short enough for Blender.
std::string NameMesh(std::string_view material, const MeshPlace &place);

MeshPlace PlaceOfMesh(std::string_view name);

/// What the names of a mesh's levels of detail have in common.
std::string_view WithoutLod(std::string_view name);

/// The part of a group's name that the name of a mesh has room for.
std::string ShortGroupName(std::string_view group);

} // namespace Assimp::Source

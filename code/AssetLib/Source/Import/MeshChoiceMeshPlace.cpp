#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/MeshChoiceMeshPlace.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/GameCommon/Core/FilesPaths.h"
#include "AssetLib/GameCommon/Core/Text.h"

namespace Assimp::Source {

namespace {

/// Takes `marker` and the number after it off the end of `name`, if they stand there.
std::optional<size_t> TakeNumber(std::string_view &name, std::string_view marker) {
    constexpr size_t kMostDigits = 4;
    const size_t start = name.find_last_not_of("0123456789") + 1;
    const std::string_view digits = name.substr(start);
    if (digits.empty() || digits.size() > kMostDigits || !Game::EndsWithIgnoreCase(name.substr(0, start), marker)) {
        return std::nullopt;
    }
    name = name.substr(0, start - marker.size());
    return static_cast<size_t>(Game::ParseInteger(digits).value_or(0));
}

size_t TakeLod(std::string_view &name) {
    // We and Blender make names unique by numbers after a dot.
    while (TakeNumber(name, ".")) {
    }
    return TakeNumber(name, "_lod").value_or(0);
}

} // namespace

std::string_view WithoutLod(std::string_view name) {
    TakeLod(name);
    return name;
}

std::string ShortGroupName(std::string_view group) {
    constexpr size_t kLongest = 22;
    std::string name(Game::CutUtf8(Game::ToUtf8(group), kLongest));
    std::replace(name.begin(), name.end(), '@', '_');
    return name;
}

std::string NameMesh(std::string_view material, const MeshPlace &place) {
    constexpr size_t kLongest = 50;
    const std::string group = Game::Concat("@", ShortGroupName(place.group), "=", place.model);
    const std::string name(Game::CutUtf8(Game::ToUtf8(Game::NameOf(material)), kLongest - group.size()));
    return Game::Concat(name.empty() ? "mesh" : name, group, place.lod > 0 ? Game::Concat("_lod", place.lod) : "");
}

MeshPlace PlaceOfMesh(std::string_view name) {
    MeshPlace place;
    place.lod = TakeLod(name);
    const size_t sign = name.rfind('@');
    if (const std::optional<size_t> model = TakeNumber(name, "="); model && sign != std::string_view::npos) {
        place.group = name.substr(sign + 1);
        place.model = *model;
    }
    return place;
}

} // namespace Assimp::Source

#endif

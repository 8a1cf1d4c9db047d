/** @file VMT, the text that describes a material: the name of a shader, and its parameters as KeyValues.
 *
 *  Described at developer.valvesoftware.com/wiki/VMT and /wiki/KeyValues. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <map>
#include <optional>
#include <string>

namespace Assimp::Source {

/// A UV is scaled and then turned about the centre, and then shifted.
struct VmtTransform {
    Game::Float2 centre{ 0.5F, 0.5F }, scale{ 1, 1 }, shift{};
    /// From U towards V.
    float degrees = 0;
};

/// Most keys that are asked for are missing, which their length alone mostly tells.
struct ShorterFirst {
    using is_transparent = void;
    bool operator()(std::string_view a, std::string_view b) const { return a.size() != b.size() ? a.size() < b.size() : a < b; }
};

struct Vmt {
    /// In lower case, like the keys.
    std::string shader;
    /// Those at the top level and, of a patch, those of its insert and replace blocks.
    std::map<std::string, std::string, ShorterFirst> values;
    /// Whether the game changes some values as it runs.
    bool hasProxies = false;

    bool IsPatch() const { return shader == "patch"; }

    /// Empty if the key is missing.
    std::string_view Text(std::string_view key) const;
    std::optional<float> Number(std::string_view key) const;
    bool Flag(std::string_view key) const { return Number(key).value_or(0) != 0; }

    /// From "[0 0.5 1]", "{0 128 255}" or one number.
    std::optional<Game::Float3> Color(std::string_view key) const;

    /// From "center .5 .5 scale 1 1 rotate 0 translate 0 0", or some of these parts.
    std::optional<VmtTransform> Transform(std::string_view key) const;
};

/// `text` is from DecodeTextFile.
Vmt ParseVmt(std::string_view text, std::string_view file);

/// Keys with their values, which must hold no quote and no line end.
using VmtLines = std::vector<std::pair<std::string, std::string>>;

std::string WriteVmt(std::string_view shader, const VmtLines &lines);

} // namespace Assimp::Source

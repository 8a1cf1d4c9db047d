/** @file File paths as text. Both kinds of slash separate. */
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace Assimp::Game {

/// The path up to and including its last slash; empty for a bare name.
std::string_view FolderOf(std::string_view path);
std::string_view NameOf(std::string_view path);
std::string_view WithoutExtension(std::string_view path);
std::string_view StemOf(std::string_view path);

/// In lower case, without the dot.
std::string ExtensionOf(std::string_view path);

std::string JoinPath(std::string_view folder, std::string_view name);

/// A path from inside a file, with single forward slashes and no dots. Nothing if it would leave its root.
std::optional<std::string> ConfinePath(std::string_view path);

/// A name from inside a scene as one component of an output path, valid on Windows too.
std::string ToFileName(std::string_view name);

} // namespace Assimp::Game

/** @file Converts Windows code pages with the system's means, which code/AssetLib may not use. */
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace Assimp::Plugin {

/// A Source::CodePageDecoder.
std::optional<std::string> DecodeCodePage(std::string_view bytes, int codePage);

} // namespace Assimp::Plugin

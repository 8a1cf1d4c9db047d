/** @file A model names files in the code page of its author's Windows, which it does not state. Disks hold Unicode. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporter.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace Assimp::Source {

constexpr int kWesternCodePage = 1252;

/// To UTF-8. Nothing if the bytes are no text in that code page, or if the system does not know it.
using CodePageDecoder = std::optional<std::string> (*)(std::string_view bytes, int codePage);

/// Portable C++ cannot convert code pages, so the host lends the system's means. Without them, only Windows-1252 is known.
void SetCodePageDecoder(CodePageDecoder decoder);

/// Fails if AI_CONFIG_IMPORT_SOURCE_CODE_PAGE names one that cannot be converted.
void RequireKnownCodePage(const Game::ImportContext &context);

/// The ways in which a disk may spell a path, best first. It is from an MDL, or from a text that was read as Windows-1252.
std::vector<std::string> SpellingsOf(const Game::ImportContext &context, std::string_view path);

} // namespace Assimp::Source

/** @file The list of our importers and exporters. */
#pragma once

#include "AssetLib/GameCommon/Import/GameImporter.h"

#include <assimp/Exporter.hpp>

#include <memory>

namespace Assimp::Plugin {

std::vector<std::unique_ptr<Game::GameImporter>> MakeImporters();

/// The game formats only.
std::vector<Exporter::ExportFormatEntry> ExportFormats();

} // namespace Assimp::Plugin

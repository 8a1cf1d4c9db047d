/** @file Reaching Assimp's own exporters, whose functions its library does not export. */
#pragma once

#include <assimp/Exporter.hpp>

#include <string_view>

namespace Assimp::Plugin {

/// The exporter's own entry for a format, or null.
Exporter::ExportFormatEntry *FindEntry(Exporter &exporter, std::string_view id);

/// Does from inside an export function what Exporter::Export would have done with `stock`.
void RunStockExporter(const Exporter::ExportFormatEntry &stock, const char *path, IOSystem *io, const aiScene *scene,
        const ExportProperties *properties);

} // namespace Assimp::Plugin

/** @file All that rests on what Assimp does not promise. It was checked against the sources of 5.2.5, 5.3.1, 5.4.3 and 6.0.5, and
 *  utStockExporters.cpp tests it against the Assimp in use.
 *
 *  Assimp has no call that gives the function of one of its exporters, which we need for the scenes that are not ours. */
#pragma once

#include <assimp/Exporter.hpp>

#include <vector>

namespace Assimp::Plugin {

/// Copies of the entries that the exporter has, in its order.
std::vector<Exporter::ExportFormatEntry> EntriesOf(const Exporter &exporter);

/// Does from inside an export function what Exporter::Export would have done with `stock`.
void RunStockExporter(const Exporter::ExportFormatEntry &stock, const char *path, IOSystem *io, const aiScene *scene,
        const ExportProperties *properties);

} // namespace Assimp::Plugin

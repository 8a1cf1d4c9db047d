/** @file The exporter of The Sims 2's loose meshes. */
#pragma once

struct aiScene;

namespace Assimp {

class ExportProperties;
class IOSystem;

/// Writes a GMDC of version 4, and a .cres beside it if AI_CONFIG_EXPORT_SIMS2_CRES asks.
void ExportSceneGMDC(const char *file, IOSystem *io, const aiScene *scene, const ExportProperties *properties);

} // namespace Assimp

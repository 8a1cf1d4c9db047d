/** @file The exporter of the Source engine's models. */
#pragma once

struct aiScene;

namespace Assimp {

class ExportProperties;
class IOSystem;

/// Writes the .mdl, .vvd and .dx90.vtx, whichever of them `file` names, and the materials.
void ExportSceneSource(const char *file, IOSystem *io, const aiScene *scene, const ExportProperties *properties);

} // namespace Assimp

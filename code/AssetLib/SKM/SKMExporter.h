/** @file The exporter of Qfusion's skeletal models. */
#pragma once

struct aiScene;

namespace Assimp {

class ExportProperties;
class IOSystem;

/// Writes the .skm, its .skp and, where the folder has none, an animation.cfg.
void ExportSceneSKM(const char *file, IOSystem *io, const aiScene *scene, const ExportProperties *properties);

} // namespace Assimp

/** @file The exporter of loose meshes of The Sims 3 and 4. */
#pragma once

struct aiScene;

namespace Assimp {

class ExportProperties;
class IOSystem;

/// Writes the first mesh to `path`, further ones to NAME_1, NAME_2, ..., and beside each a NAME_MORPH for each of its morphs.
void ExportSceneGEOM(const char *path, IOSystem *io, const aiScene *scene, const ExportProperties *properties);

} // namespace Assimp

/** @file Writes a scene's meshes into a copy of the Sims package that they came from. */
#pragma once

struct aiScene;

namespace Assimp {

class ExportProperties;
class IOSystem;

void ExportSceneSimsPackage(const char *path, IOSystem *io, const aiScene *scene, const ExportProperties *properties);

} // namespace Assimp

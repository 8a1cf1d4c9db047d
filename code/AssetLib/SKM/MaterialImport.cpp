#include "AssetLib/SKM/MaterialImport.h"
namespace Assimp::SKM {
unsigned MaterialTable::MaterialOf(const Mesh &mesh) {
    mBuilder.AddMaterial(mesh.shader);
    return mBuilder.MaterialCount() - 1;
}
} // namespace Assimp::SKM

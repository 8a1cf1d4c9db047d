/** @file MTNF, the shader parameters inside a GEOM. */
#pragma once

#include "AssetLib/Sims/Sims3/Format/Fields.h"

#include <map>

namespace Assimp::Sims3 {

/// By the hash of each parameter's name.
struct ShaderParameters {
    /// Up to four numbers each.
    std::map<uint32_t, std::vector<float>> numbers;
    /// Indices into the GEOM's key list.
    std::map<uint32_t, uint32_t> textures;
};

/// Leaves out the kinds of parameter that have no place above.
ShaderParameters ReadMtnf(ByteReader in);
Bytes WriteMtnf(const ShaderParameters &parameters);

} // namespace Assimp::Sims3

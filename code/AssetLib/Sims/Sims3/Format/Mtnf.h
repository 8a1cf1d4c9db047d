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

constexpr uint32_t kSkinShader = Hash32("SimSkin");
constexpr std::array<uint32_t, 3> kSeeThroughShaders{ Hash32("SimHair"), Hash32("SimGlass"), Hash32("SimEyelashes") };

constexpr uint32_t kDiffuseMap = Hash32("DiffuseMap");
constexpr uint32_t kNormalMap = Hash32("NormalMap");
constexpr uint32_t kSpecularMap = Hash32("SpecularMap");
constexpr uint32_t kAlphaMap = Hash32("AlphaMap");
constexpr uint32_t kDiffuseColor = Hash32("Diffuse");
constexpr uint32_t kSpecularColor = Hash32("Specular");
constexpr uint32_t kAmbientColor = Hash32("Ambient");
constexpr uint32_t kEmissionColor = Hash32("Emission");
constexpr uint32_t kReflectiveColor = Hash32("Reflective");
constexpr uint32_t kShininess = Hash32("Shininess");
constexpr uint32_t kReflectivity = Hash32("reflectivity");
constexpr uint32_t kRefraction = Hash32("index_of_refraction");
/// 1 is opaque.
constexpr uint32_t kTransparency = Hash32("Transparency");

} // namespace Assimp::Sims3

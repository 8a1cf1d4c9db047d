#include "AssetLib/GameCommon/Image/TextureTableSurface.h"

#include "AssetLib/GameCommon/Core/Encoding.h"

#include <assimp/GltfMaterial.h>

namespace Assimp::Game {

void SetSurface(aiMaterial &material, const Surface &surface) {
    if (surface.alpha != AlphaMode::Opaque) {
        const aiString mode(surface.alpha == AlphaMode::CutOut ? "MASK" : "BLEND");
        material.AddProperty(&mode, AI_MATKEY_GLTF_ALPHAMODE);
    }
    if (surface.alpha == AlphaMode::CutOut) {
        const float cutoff = surface.cutoff > 0 ? std::min(surface.cutoff, 1.F) : 0;
        material.AddProperty(&cutoff, 1, AI_MATKEY_GLTF_ALPHACUTOFF);
    }
    if (surface.alpha == AlphaMode::Additive) {
        const int additive = aiBlendMode_Additive;
        material.AddProperty(&additive, 1, AI_MATKEY_BLEND_FUNC);
    }
    if (surface.isTwoSided) {
        const int yes = 1;
        material.AddProperty(&yes, 1, AI_MATKEY_TWOSIDED);
    }
}

Surface SurfaceOf(const aiMaterial &material) {
    aiString mode;
    int blendMode = aiBlendMode_Default, isTwoSided = 0;
    Surface surface;
    ai_real opacity = 1, cutoff = surface.cutoff;
    material.Get(AI_MATKEY_GLTF_ALPHAMODE, mode);
    material.Get(AI_MATKEY_GLTF_ALPHACUTOFF, cutoff);
    material.Get(AI_MATKEY_BLEND_FUNC, blendMode);
    material.Get(AI_MATKEY_TWOSIDED, isTwoSided);
    material.Get(AI_MATKEY_OPACITY, opacity);
    surface.cutoff = static_cast<float>(cutoff);
    surface.isTwoSided = isTwoSided != 0;
    // Formats other than glTF have no mode.
    const bool isSeeThrough = mode.length == 0 && (opacity < 1 || material.GetTextureCount(aiTextureType_OPACITY) != 0);
    if (blendMode == aiBlendMode_Additive) {
        surface.alpha = AlphaMode::Additive;
    } else if (ToView(mode) == "MASK") {
        surface.alpha = AlphaMode::CutOut;
    } else if (ToView(mode) == "BLEND" || isSeeThrough) {
        surface.alpha = AlphaMode::Blended;
    }
    return surface;
}

void SetClamping(aiMaterial &material, aiTextureType slot, bool clampsU, bool clampsV) {
    const int clamp = aiTextureMapMode_Clamp;
    if (clampsU) {
        material.AddProperty(&clamp, 1, AI_MATKEY_MAPPINGMODE_U(slot, 0));
    }
    if (clampsV) {
        material.AddProperty(&clamp, 1, AI_MATKEY_MAPPINGMODE_V(slot, 0));
    }
}

} // namespace Assimp::Game

/** @file How a material lets light through, in the keys of Assimp's glTF importer. */
#pragma once

#include <assimp/material.h>

namespace Assimp::Game {

enum class AlphaMode {
    /// The alpha of a texture is some mask, not opacity.
    Opaque,
    CutOut,
    Blended,
    Additive
};

struct Surface {
    AlphaMode alpha = AlphaMode::Opaque;
    /// From 0 to 1. With CutOut, pixels of less alpha are not drawn.
    float cutoff = 0.5F;
    bool isTwoSided = false;
};

void SetSurface(aiMaterial &material, const Surface &surface);

/// For a material from any importer.
Surface SurfaceOf(const aiMaterial &material);

/// Makes the texture of a slot clamp instead of repeat.
void SetClamping(aiMaterial &material, aiTextureType slot, bool clampsU, bool clampsV);

} // namespace Assimp::Game

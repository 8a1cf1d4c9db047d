/** @file How a material moves its textures over a mesh. */
#pragma once

#include <assimp/material.h>

namespace Assimp::Game {

/// As glTF's KHR_texture_transform, with the origin at the top left: a UV is scaled, turned about the origin, and then shifted.
struct UvMapping {
    aiVector2D scale{ 1, 1 };
    /// In radians, from U towards -V.
    ai_real rotation = 0;
    aiVector2D offset;

    bool IsIdentity() const;
};

/// Both relate it to an aiUVTransform as Assimp's glTF importer does. Numbers that are not finite give the identity.
void SetUvMapping(aiMaterial &material, aiTextureType slot, const UvMapping &mapping);
UvMapping UvMappingOf(const aiMaterial &material, aiTextureType slot);

} // namespace Assimp::Game

/** @file A rigged figure made in code, as a scene from no game. */
#pragma once

#include <assimp/scene.h>

#include <memory>

namespace Assimp::GameTest {

struct FigureShape {
    /// Each of the 11 limbs is a tube of (rings + 1) x (sides + 1) vertices.
    unsigned rings = 4, sides = 6;
    /// Bones beyond the 12 of the body, shared out along the limbs.
    unsigned extraBones = 0;
    /// "belly", then "morph1", ...; each of the later ones moves one limb.
    unsigned morphs = 1;
    /// Of each of the clips "walk" and "wave", at 30 a second; 0 for no clips.
    unsigned frames = 13;
    /// The side of an embedded, uncompressed texture; 0 for none.
    unsigned textureSide = 0;
    /// 1.8 for metres, 71 for inches.
    float height = 1.8F;
    /// Any other than 0 bends the bind pose and the clips at random.
    unsigned seed = 0;
};

/// Y up and facing +Z, with the meshes "body" (material "cloth") and "head" ("skin"), normals, one UV set, up to three
/// weights a vertex, and the weightless bone "tag_hand". The top bone is "pelvis".
std::unique_ptr<aiScene> MakeFigure(const FigureShape &shape = {});

} // namespace Assimp::GameTest

#include "AssetLib/GameCommon/Image/UvMapping.h"

#include <cmath>

namespace Assimp::Game {

namespace {

/// An aiUVTransform has its origin at the bottom left, and turns about the image's middle.
aiVector2D TranslationWithoutOffset(const UvMapping &mapping) {
    const ai_real cosine = std::cos(mapping.rotation), sine = std::sin(mapping.rotation);
    return { mapping.scale.x * (sine - cosine + 1) / 2, mapping.scale.y * (sine + cosine - 1) / 2 + 1 - mapping.scale.y };
}

} // namespace

bool UvMapping::IsIdentity() const {
    return (scale - aiVector2D(1, 1)).Length() + std::abs(rotation) + offset.Length() < ai_real(1e-5);
}

void SetUvMapping(aiMaterial &material, aiTextureType slot, const UvMapping &mapping) {
    aiUVTransform transform;
    transform.mScaling = mapping.scale;
    transform.mRotation = -mapping.rotation;
    transform.mTranslation = TranslationWithoutOffset(mapping) + aiVector2D(mapping.offset.x, -mapping.offset.y);
    material.AddProperty(&transform, 1, AI_MATKEY_UVTRANSFORM(slot, 0));
}

UvMapping UvMappingOf(const aiMaterial &material, aiTextureType slot) {
    aiUVTransform transform;
    material.Get(AI_MATKEY_UVTRANSFORM(slot, 0), transform);
    UvMapping mapping{ transform.mScaling, -transform.mRotation, {} };
    const aiVector2D shift = transform.mTranslation - TranslationWithoutOffset(mapping);
    mapping.offset = aiVector2D(shift.x, -shift.y);
    return std::isfinite(shift.SquareLength()) ? mapping : UvMapping();
}

} // namespace Assimp::Game

/** @file From a GEOM to a mesh of the scene, with what the game needs and a mesh has no place for. */
#pragma once

#include "AssetLib/GameCommon/Core/Bytes.h"
#include "AssetLib/GameCommon/Import/Metadata.h"
#include "AssetLib/Sims/Sims3/Format/Geom.h"
#include "AssetLib/Sims/Sims3/Import/MorphSource.h"
#include "AssetLib/Sims/Sims3/Import/Sims3Skeleton.h"

#include <cmath>
#include <optional>

namespace Assimp::Sims3 {

/// Fails unless the GEOM is a mesh with triangles.
void RequireMesh(const Geom &geom, std::string_view file);

/// The indices of the chosen geometry state; all, if there are no states.
ByteView ShownIndices(const Geom &geom, int chosen, std::string_view file);

/// Adds the hashes of the bones that carry weight. Fails, naming `file`, on a weight for a bone beyond the GEOM's list.
void CollectBones(const Geom &geom, std::string_view file, std::set<uint32_t> &bones);

/// Fills a new mesh and its node's metadata. The GEOM has passed RequireMesh and CollectBones.
void FillMesh(Game::SceneBuilder &builder, const Game::SceneBuilder::AddedMesh &added, const Geom &geom, BoneNodes &boneNodes,
        std::vector<MorphSource> &morphs);

/// A vertex that a stitch or a slot ray names, with what tells it again once an editor has changed its number.
struct Anchor {
    uint32_t vertex;
    Float3 position;
    Float2 uv;
};

/// By rising vertex number.
std::vector<Anchor> AnchorsOf(const Geom &geom);

/// The same from a mesh's metadata. Empty if that has none, or is damaged.
std::vector<Anchor> LoadAnchors(const Game::Metadata &metadata);

// Editors keep neither the names of UV sets nor the direction of v. So u is the ID, and v marks the set: it lies
// kIdMark from 0.5, to either side. The bits of an ID that a float cannot hold add to that distance.
constexpr float kIdMark = 1024;
constexpr unsigned kExactFloatBits = 24;

inline Game::Float2 IdToUv(uint32_t id) {
    const uint32_t high = id >> kExactFloatBits;
    return { static_cast<float>(id - (high << kExactFloatBits)), 0.5F + kIdMark + static_cast<float>(high) };
}

/// Nothing for a real UV, and for one that an editor has made up or interpolated.
inline std::optional<uint32_t> UvToId(const Game::Float2 &uv) {
    const auto isWhole = [](float number, unsigned bits) {
        constexpr float kRounding = 0.02F;
        const float whole = std::round(number);
        return whole >= 0 && whole < static_cast<float>(1U << bits) && std::abs(number - whole) < kRounding;
    };
    const float low = uv[0], high = std::abs(uv[1] - 0.5F) - kIdMark;
    if (!isWhole(low, kExactFloatBits) || !isWhole(high, 32 - kExactFloatBits)) {
        return std::nullopt;
    }
    return static_cast<uint32_t>(std::round(high)) << kExactFloatBits | static_cast<uint32_t>(std::round(low));
}

} // namespace Assimp::Sims3

/** @file Finds the vertices of a part by where they are, in space and in the texture. */
#pragma once

#include "AssetLib/GameCommon/Export/ExportContext.h"
#include "AssetLib/GameCommon/Export/Parts.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace Assimp::Game {

/// A k-d tree over points, of which there must be at least one.
class NearestPoint {
public:
    explicit NearestPoint(const std::vector<aiVector3D> &points);

    /// The index of the point nearest to `place`.
    uint32_t Find(const aiVector3D &place) const;

    /// Without this bound, a mesh whose vertices all coincide would take quadratic time.
    static constexpr size_t kMostInOnePlace = 512;

    /// The indices of the points within `radius` of `place`, ascending; at most kMostInOnePlace.
    std::vector<uint32_t> Within(const aiVector3D &place, ai_real radius) const;

private:
    struct Entry {
        aiVector3D point;
        uint32_t index;
        unsigned axis;
    };

    void Build(size_t first, size_t last);

    template <class Visit>
    void Search(size_t first, size_t last, const aiVector3D &place, const ai_real &squareRadius, Visit &visit) const;

    std::vector<Entry> mEntries;
};

class VertexLocator {
public:
    /// `context` and `part` must outlive it. Positions at most `reach` apart count as the same.
    VertexLocator(ExportContext &context, const Part &part, ai_real reach);

    /// The vertices with this position, ascending.
    std::vector<uint32_t> At(const aiVector3D &position) const { return Near(mPositions, position, mReach); }

    uint32_t Nearest(const aiVector3D &position) const { return mPositions.Find(position); }

    /// The vertices with this position and UV; else the nearest with this UV, which were moved; else those with this position.
    std::vector<uint32_t> Find(const aiVector3D &position, const Float2 &uv) const;

    /// The first of these, else the nearest of all.
    uint32_t FindBest(const aiVector3D &position, const Float2 &uv) const;

private:
    std::vector<uint32_t> Near(const NearestPoint &points, const aiVector3D &place, ai_real radius) const;

    ExportContext &mContext;
    const Part &mPart;
    ai_real mReach;
    NearestPoint mPositions;
    /// Made when first needed.
    mutable std::optional<NearestPoint> mUvs;
};

} // namespace Assimp::Game

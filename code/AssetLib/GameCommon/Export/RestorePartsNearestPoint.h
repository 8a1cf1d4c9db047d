/** @file Finds a vertex of the template again by its position. */
#pragma once

#include <assimp/types.h>

#include <cstdint>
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

} // namespace Assimp::Game

/** @file Gives parts back what an editor took from them, out of the template. */
#pragma once

#include "AssetLib/GameCommon/Export/Model.h"

#include <assimp/types.h>

#include <cstdint>
#include <vector>

namespace Assimp::Game {

/// Restores the order, names and metadata of parts and morphs. Each vertex that nobody edited gets its place
/// in the order, its tangent, its morphs' normals and its exact numbers back. `size` is the model's, for tolerances.
void RestoreParts(std::vector<Part> &parts, const std::vector<Part> &originals, ai_real size);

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

#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/VertexIdsVertexLocator.h"

namespace Assimp::Sims3 {

namespace {

/// In metres and in UV space: far more than an editor's rounding, far less than an edge.
constexpr ai_real kSamePlace = ai_real(1e-5);

aiVector3D UvPoint(const Game::Float2 &uv) {
    return { uv[0], uv[1], 0 };
}

std::vector<aiVector3D> UvPoints(const Game::Part &part) {
    std::vector<aiVector3D> points(part.positions.size());
    std::transform(part.uvSets.front().begin(), part.uvSets.front().end(), points.begin(), UvPoint);
    return points;
}

} // namespace

VertexLocator::VertexLocator(Game::ExportContext &context, const Game::Part &part) :
        mContext(context), mPart(part), mPositions(part.positions), mUvs(UvPoints(part)) {}

std::vector<uint32_t> VertexLocator::Near(const Game::NearestPoint &points, const aiVector3D &place) const {
    std::vector<uint32_t> found = points.Within(place, kSamePlace);
    mContext.budget.Spend(mContext.path, found.size(), sizeof(uint32_t), "vertices in one place");
    return found;
}

std::vector<uint32_t> VertexLocator::Find(const aiVector3D &position, const Game::Float2 &uv) const {
    std::vector<uint32_t> samePosition = Near(mPositions, position), found;
    const auto hasUv = [&](uint32_t v) { return (UvPoint(mPart.uvSets.front()[v]) - UvPoint(uv)).Length() <= kSamePlace; };
    std::copy_if(samePosition.begin(), samePosition.end(), std::back_inserter(found), hasUv);
    if (!found.empty()) {
        return found;
    }
    const std::vector<uint32_t> sameUv = Near(mUvs, UvPoint(uv));
    if (sameUv.empty()) {
        return samePosition;
    }
    const auto distance = [&](uint32_t v) { return (mPart.positions[v] - position).SquareLength(); };
    const uint32_t nearest =
            *std::min_element(sameUv.begin(), sameUv.end(), [&](uint32_t a, uint32_t b) { return distance(a) < distance(b); });
    const auto isWithNearest = [&](uint32_t v) { return (mPart.positions[v] - mPart.positions[nearest]).Length() <= kSamePlace; };
    std::copy_if(sameUv.begin(), sameUv.end(), std::back_inserter(found), isWithNearest);
    return found;
}

uint32_t VertexLocator::FindBest(const aiVector3D &position, const Game::Float2 &uv) const {
    const std::vector<uint32_t> found = Find(position, uv);
    return found.empty() ? mPositions.Find(position) : found.front();
}

} // namespace Assimp::Sims3

#endif

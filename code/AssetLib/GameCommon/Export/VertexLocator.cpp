#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/VertexLocator.h"

#include <algorithm>
#include <iterator>
#include <limits>

namespace Assimp::Game {

namespace {

/// Far more than an editor's rounding, far less than a texel.
constexpr ai_real kSameUv = ai_real(1e-5);

aiVector3D UvPoint(const Float2 &uv) {
    return { uv[0], uv[1], 0 };
}

} // namespace

NearestPoint::NearestPoint(const std::vector<aiVector3D> &points) {
    mEntries.reserve(points.size());
    for (const aiVector3D &point : points) {
        mEntries.push_back({ point, static_cast<uint32_t>(mEntries.size()), 0 });
    }
    Build(0, mEntries.size());
}

// The middle entry of each range splits it along its longest side.
void NearestPoint::Build(size_t first, size_t last) {
    if (last - first < 2) {
        return;
    }
    Entry *const begin = &mEntries[first], *const end = begin + (last - first);
    const auto along = [](unsigned axis) { return [axis](const Entry &a, const Entry &b) { return a.point[axis] < b.point[axis]; }; };
    unsigned longest = 0;
    ai_real longestSide = 0;
    for (unsigned axis = 0; axis < 3; ++axis) {
        const auto [low, high] = std::minmax_element(begin, end, along(axis));
        if (high->point[axis] - low->point[axis] > longestSide) {
            longestSide = high->point[axis] - low->point[axis];
            longest = axis;
        }
    }
    const size_t middle = (first + last) / 2;
    std::nth_element(begin, &mEntries[middle], end, along(longest));
    mEntries[middle].axis = longest;
    Build(first, middle);
    Build(middle + 1, last);
}

// `visit` may shrink the radius.
template <class Visit>
void NearestPoint::Search(size_t first, size_t last, const aiVector3D &place, const ai_real &squareRadius, Visit &visit) const {
    if (first == last) {
        return;
    }
    const size_t middle = (first + last) / 2;
    const Entry &entry = mEntries[middle];
    visit(entry.index, (entry.point - place).SquareLength());
    const ai_real beyond = place[entry.axis] - entry.point[entry.axis];
    Search(beyond < 0 ? first : middle + 1, beyond < 0 ? middle : last, place, squareRadius, visit);
    if (beyond * beyond < squareRadius) {
        Search(beyond < 0 ? middle + 1 : first, beyond < 0 ? last : middle, place, squareRadius, visit);
    }
}

uint32_t NearestPoint::Find(const aiVector3D &place) const {
    uint32_t nearest = 0;
    ai_real nearestSquare = std::numeric_limits<ai_real>::max();
    auto visit = [&](uint32_t index, ai_real square) {
        if (square < nearestSquare) {
            nearestSquare = square;
            nearest = index;
        }
    };
    Search(0, mEntries.size(), place, nearestSquare, visit);
    return nearest;
}

std::vector<uint32_t> NearestPoint::Within(const aiVector3D &place, ai_real radius) const {
    std::vector<uint32_t> found;
    ai_real squareRadius = radius * radius + std::numeric_limits<ai_real>::min();
    auto visit = [&](uint32_t index, ai_real square) {
        if (square < squareRadius) {
            found.push_back(index);
            squareRadius = found.size() < kMostInOnePlace ? squareRadius : 0;
        }
    };
    Search(0, mEntries.size(), place, squareRadius, visit);
    std::sort(found.begin(), found.end());
    return found;
}

VertexLocator::VertexLocator(ExportContext &context, const Part &part, ai_real reach) :
        mContext(context), mPart(part), mReach(reach), mPositions(part.positions) {}

std::vector<uint32_t> VertexLocator::Near(const NearestPoint &points, const aiVector3D &place, ai_real radius) const {
    std::vector<uint32_t> found = points.Within(place, radius);
    mContext.budget.Spend(mContext.path, found.size(), sizeof(uint32_t), "vertices in one place");
    return found;
}

std::vector<uint32_t> VertexLocator::Find(const aiVector3D &position, const Float2 &uv) const {
    const std::vector<Float2> &uvs = mPart.uvSets.front();
    std::vector<uint32_t> samePosition = At(position), found;
    const auto hasUv = [&](uint32_t v) { return (UvPoint(uvs[v]) - UvPoint(uv)).Length() <= kSameUv; };
    std::copy_if(samePosition.begin(), samePosition.end(), std::back_inserter(found), hasUv);
    if (!found.empty()) {
        return found;
    }
    if (!mUvs) {
        std::vector<aiVector3D> points(uvs.size());
        std::transform(uvs.begin(), uvs.end(), points.begin(), UvPoint);
        mUvs.emplace(points);
    }
    const std::vector<uint32_t> sameUv = Near(*mUvs, UvPoint(uv), kSameUv);
    if (sameUv.empty()) {
        return samePosition;
    }
    const auto distance = [&](uint32_t v) { return (mPart.positions[v] - position).SquareLength(); };
    const uint32_t nearest =
            *std::min_element(sameUv.begin(), sameUv.end(), [&](uint32_t a, uint32_t b) { return distance(a) < distance(b); });
    const auto isWithNearest = [&](uint32_t v) { return (mPart.positions[v] - mPart.positions[nearest]).Length() <= mReach; };
    std::copy_if(sameUv.begin(), sameUv.end(), std::back_inserter(found), isWithNearest);
    return found;
}

uint32_t VertexLocator::FindBest(const aiVector3D &position, const Float2 &uv) const {
    const std::vector<uint32_t> found = Find(position, uv);
    return found.empty() ? Nearest(position) : found.front();
}

} // namespace Assimp::Game

#endif

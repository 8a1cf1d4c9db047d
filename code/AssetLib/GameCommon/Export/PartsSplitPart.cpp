#include "AssetLib/GameCommon/Export/PartsSplitPart.h"

#include "AssetLib/GameCommon/Export/Parts.h"

#include <numeric>

namespace Assimp::Game {

namespace {

/// Fills one group after another. Marks hold the number of the last group that took a vertex or a joint.
class TriangleGrouper {
public:
    TriangleGrouper(const Part &part, const PartLimits &limits, size_t joints) :
            mPart(part), mLimits(limits), mVertexMarks(part.positions.size()), mJointMarks(joints) {}

    void StartGroup() {
        ++mGroup;
        mVertices = mJoints = mTriangles = 0;
    }

    bool IsFull() const { return mTriangles == mLimits.triangles || mVertices == mLimits.vertices; }

    /// The first triangle of a group is always taken.
    bool TryToTake(uint32_t triangle) {
        std::array<uint32_t, 3> vertices{};
        std::array<uint32_t, 3 * kMostWeights> joints{};
        size_t newVertices = 0, newJoints = 0;
        const auto note = [this](auto &list, size_t &count, const std::vector<uint32_t> &marks, uint32_t item) {
            const bool isNew = marks[item] != mGroup && std::find(list.begin(), list.begin() + count, item) == list.begin() + count;
            if (isNew) {
                list[count++] = item;
            }
            return isNew;
        };
        for (size_t corner = 0; corner < 3; ++corner) {
            const uint32_t vertex = mPart.indices[3 * size_t(triangle) + corner];
            if (note(vertices, newVertices, mVertexMarks, vertex) && !mJointMarks.empty()) {
                for (size_t slot = 0; slot < kMostWeights && mPart.weights[vertex].weights[slot] > 0; ++slot) {
                    note(joints, newJoints, mJointMarks, mPart.weights[vertex].joints[slot]);
                }
            }
        }
        if (mTriangles > 0 &&
                (mTriangles == mLimits.triangles || mVertices + newVertices > mLimits.vertices || mJoints + newJoints > mLimits.joints)) {
            return false;
        }
        std::for_each_n(vertices.begin(), newVertices, [&](uint32_t vertex) { mVertexMarks[vertex] = mGroup; });
        std::for_each_n(joints.begin(), newJoints, [&](uint32_t joint) { mJointMarks[joint] = mGroup; });
        mVertices += newVertices;
        mJoints += newJoints;
        ++mTriangles;
        return true;
    }

private:
    const Part &mPart;
    PartLimits mLimits;
    std::vector<uint32_t> mVertexMarks, mJointMarks;
    uint32_t mGroup = 0;
    size_t mVertices = 0, mJoints = 0, mTriangles = 0;
};

bool KeepsLimits(const Part &part, const PartLimits &limits) {
    const bool countsJoints = limits.joints != PartLimits().joints;
    return part.positions.size() <= limits.vertices && part.TriangleCount() <= limits.triangles &&
           (!countsJoints || UsedJoints(part).size() <= limits.joints);
}

} // namespace

std::vector<uint16_t> UsedJoints(const Part &part) {
    std::vector<uint8_t> isUsed;
    for (const Weights &slots : part.weights) {
        for (size_t slot = 0; slot < kMostWeights && slots.weights[slot] > 0; ++slot) {
            if (slots.joints[slot] >= isUsed.size()) {
                isUsed.resize(slots.joints[slot] + 1U);
            }
            isUsed[slots.joints[slot]] = 1;
        }
    }
    std::vector<uint16_t> joints;
    for (size_t joint = 0; joint < isUsed.size(); ++joint) {
        if (isUsed[joint] != 0) {
            joints.push_back(static_cast<uint16_t>(joint));
        }
    }
    return joints;
}

std::vector<std::vector<uint32_t>> GroupTriangles(const Part &part, const PartLimits &limits) {
    std::vector<uint32_t> waiting(part.TriangleCount());
    std::iota(waiting.begin(), waiting.end(), 0U);
    if (KeepsLimits(part, limits)) {
        return { std::move(waiting) };
    }
    const std::vector<uint16_t> joints = UsedJoints(part);
    TriangleGrouper grouper(part, limits, joints.size() > limits.joints ? joints.back() + 1U : 0);
    std::vector<std::vector<uint32_t>> groups;
    std::vector<uint32_t> passed;
    // A group looks only so far past triangles that it cannot take, which keeps the work linear.
    constexpr size_t kMostPassed = 16384;
    for (size_t first = 0; first < waiting.size();) {
        grouper.StartGroup();
        std::vector<uint32_t> &group = groups.emplace_back();
        passed.clear();
        do {
            (grouper.TryToTake(waiting[first]) ? group : passed).push_back(waiting[first]);
        } while (++first < waiting.size() && passed.size() < (grouper.IsFull() ? 1 : kMostPassed));
        first -= passed.size();
        std::copy(passed.begin(), passed.end(), waiting.begin() + static_cast<std::ptrdiff_t>(first));
    }
    return groups;
}

Part ExtractTriangles(const Part &part, const std::vector<uint32_t> &triangles) {
    std::vector<uint32_t> indices;
    indices.reserve(3 * triangles.size());
    for (const size_t triangle : triangles) {
        indices.insert(indices.end(), &part.indices[3 * triangle], &part.indices[3 * triangle] + 3);
    }
    // Only the range that the triangles reach is numbered, so that many pieces do not each cost the whole part.
    const auto [lowest, highest] = std::minmax_element(indices.begin(), indices.end());
    const uint32_t first = indices.empty() ? 0 : *lowest;
    std::vector<uint32_t> numbers(indices.empty() ? 0 : *highest - first + 1, kNoVertex), kept;
    for (const uint32_t vertex : indices) {
        numbers[vertex - first] = 0;
    }
    for (uint32_t i = 0; i < numbers.size(); ++i) {
        if (numbers[i] != kNoVertex) {
            numbers[i] = static_cast<uint32_t>(kept.size());
            kept.push_back(first + i);
        }
    }
    std::transform(indices.begin(), indices.end(), indices.begin(), [&](uint32_t vertex) { return numbers[vertex - first]; });
    Part piece = WithVertices(part, kept);
    piece.indices = std::move(indices);
    return piece;
}

std::vector<Part> SplitPart(Part part, const PartLimits &limits) {
    std::vector<Part> pieces;
    if (KeepsLimits(part, limits)) {
        pieces.push_back(std::move(part));
        return pieces;
    }
    for (const std::vector<uint32_t> &triangles : GroupTriangles(part, limits)) {
        pieces.push_back(ExtractTriangles(part, triangles));
    }
    return pieces;
}

} // namespace Assimp::Game

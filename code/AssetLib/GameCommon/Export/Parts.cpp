#include "AssetLib/GameCommon/Export/Parts.h"

#include "AssetLib/GameCommon/Export/EditorHabits.h"

#include <cstring>
#include <numeric>
#include <unordered_map>
#include <utility>

namespace Assimp::Game {

namespace {

template <class T>
std::vector<T> Gathered(const std::vector<T> &values, const std::vector<uint32_t> &kept) {
    std::vector<T> gathered(values.empty() ? 0 : kept.size());
    for (size_t i = 0; i < gathered.size(); ++i) {
        gathered[i] = values[kept[i]];
    }
    return gathered;
}

bool AreSameVertex(const Part &part, uint32_t a, uint32_t b) {
    const auto haveSameDirection = [&](const std::vector<aiVector3D> &normals) {
        return normals.empty() || (normals[a] - normals[b]).SquareLength() < kSquareNormalGapOfCorners;
    };
    const auto haveSameValue = [&](const auto &values) { return values[a] == values[b]; };
    const auto haveSameDelta = [&](const Morph &morph) { return haveSameValue(morph.positions) && haveSameDirection(morph.normals); };
    return haveSameDirection(part.normals) && std::all_of(part.uvSets.begin(), part.uvSets.end(), haveSameValue) &&
           std::all_of(part.colorSets.begin(), part.colorSets.end(), haveSameValue) &&
           (part.weights.empty() || haveSameValue(part.weights)) &&
           std::all_of(part.morphs.begin(), part.morphs.end(), haveSameDelta);
}

size_t HashOf(const aiVector3D &position) {
    uint64_t hash = 0;
    for (const float coordinate : ToFloat3(position)) {
        // Adding 0 makes -0 into 0.
        const float number = coordinate + 0.F;
        uint32_t bits = 0;
        std::memcpy(&bits, &number, sizeof bits);
        hash = (hash ^ hash >> 29 ^ bits) * 0x9E3779B97F4A7C15;
    }
    return static_cast<size_t>(hash >> 32);
}

/// Appends per-vertex data. If only one side has it, the other gets zeros.
template <class T>
void AppendValues(std::vector<T> &values, size_t count, const std::vector<T> &more, size_t total) {
    if (!values.empty() || !more.empty()) {
        values.resize(count);
        values.insert(values.end(), more.begin(), more.end());
        values.resize(total);
    }
}

template <class T>
void AppendSets(std::vector<std::vector<T>> &sets, size_t count, const std::vector<std::vector<T>> &more, size_t total) {
    const std::vector<T> none;
    sets.resize(std::max(sets.size(), more.size()));
    for (size_t set = 0; set < sets.size(); ++set) {
        AppendValues(sets[set], count, set < more.size() ? more[set] : none, total);
    }
}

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

Part WithVertices(const Part &part, const std::vector<uint32_t> &kept) {
    Part result{ part.name, part.nodeName, part.material, part.materialName, part.metadata, {}, Gathered(part.positions, kept),
        Gathered(part.normals, kept), Gathered(part.tangents, kept), {}, {}, Gathered(part.weights, kept), {} };
    result.original = part.original;
    result.surplusWeights = part.surplusWeights;
    result.parentJoint = part.parentJoint;
    result.originalVertices = Gathered(part.originalVertices, kept);
    for (const std::vector<Float2> &uvs : part.uvSets) {
        result.uvSets.push_back(Gathered(uvs, kept));
    }
    for (const std::vector<aiColor4D> &colors : part.colorSets) {
        result.colorSets.push_back(Gathered(colors, kept));
    }
    for (const Morph &morph : part.morphs) {
        result.morphs.push_back({ morph.name, Gathered(morph.positions, kept), Gathered(morph.normals, kept) });
    }
    return result;
}

void RenumberVertices(Part &part, const std::vector<uint32_t> &numbers) {
    std::vector<uint32_t> kept;
    bool changes = false;
    for (auto vertex = static_cast<uint32_t>(numbers.size()); vertex-- > 0;) {
        changes |= numbers[vertex] != vertex;
        if (numbers[vertex] != kNoVertex) {
            kept.resize(std::max<size_t>(kept.size(), size_t(numbers[vertex]) + 1));
            kept[numbers[vertex]] = vertex;
        }
    }
    if (changes) {
        std::vector<uint32_t> indices = std::move(part.indices);
        std::transform(indices.begin(), indices.end(), indices.begin(), [&](uint32_t vertex) { return numbers[vertex]; });
        part = WithVertices(part, kept);
        part.indices = std::move(indices);
    }
}

void DropUnusedVertices(Part &part) {
    std::vector<uint32_t> numbers(part.positions.size(), kNoVertex);
    for (const uint32_t vertex : part.indices) {
        numbers[vertex] = 0;
    }
    uint32_t used = 0;
    for (uint32_t &number : numbers) {
        number = number == kNoVertex ? kNoVertex : used++;
    }
    if (used < numbers.size()) {
        RenumberVertices(part, numbers);
    }
}

void ReverseWinding(Part &part) {
    for (size_t i = 0; i < part.indices.size(); i += 3) {
        std::swap(part.indices[i + 1], part.indices[i + 2]);
    }
}

void ForEachPlace(const Part &part, const std::function<void(const std::vector<uint32_t> &)> &visit) {
    // An open hash table of each place's first vertex, from which `next` leads to the others.
    size_t slots = 2;
    while (slots < 2 * part.positions.size()) {
        slots *= 2;
    }
    std::vector<uint32_t> firsts(slots, kNoVertex), next(part.positions.size());
    std::vector<bool> isFirst(part.positions.size(), true);
    for (auto vertex = static_cast<uint32_t>(part.positions.size()); vertex-- > 0;) {
        size_t slot = HashOf(part.positions[vertex]) & (slots - 1);
        while (firsts[slot] != kNoVertex && part.positions[firsts[slot]] != part.positions[vertex]) {
            slot = (slot + 1) & (slots - 1);
        }
        next[vertex] = std::exchange(firsts[slot], vertex);
        if (next[vertex] != kNoVertex) {
            isFirst[next[vertex]] = false;
        }
    }
    std::vector<uint32_t> vertices;
    for (uint32_t first = 0; first < next.size(); ++first) {
        if (isFirst[first]) {
            vertices.clear();
            for (uint32_t vertex = first; vertex != kNoVertex; vertex = next[vertex]) {
                vertices.push_back(vertex);
            }
            visit(vertices);
        }
    }
}

void WeldVertices(Part &part) {
    // So many different vertices in one place would make the search quadratic.
    constexpr size_t kMostCandidates = 64;
    std::vector<uint32_t> numbers(part.positions.size()), candidates;
    ForEachPlace(part, [&](const std::vector<uint32_t> &vertices) {
        candidates.clear();
        for (const uint32_t vertex : vertices) {
            const auto twin =
                    std::find_if(candidates.begin(), candidates.end(), [&](uint32_t other) { return AreSameVertex(part, vertex, other); });
            numbers[vertex] = twin != candidates.end() ? *twin : vertex;
            if (twin == candidates.end() && candidates.size() < kMostCandidates) {
                candidates.push_back(vertex);
            }
        }
    });
    uint32_t kept = 0;
    for (uint32_t vertex = 0; vertex < numbers.size(); ++vertex) {
        numbers[vertex] = numbers[vertex] == vertex ? kept++ : numbers[numbers[vertex]];
    }
    RenumberVertices(part, numbers);
}

void AppendPart(Part &part, const Part &other) {
    const size_t count = part.positions.size(), total = count + other.positions.size();
    for (const uint32_t vertex : other.indices) {
        part.indices.push_back(vertex + static_cast<uint32_t>(count));
    }
    part.originalVertices.resize(part.originalVertices.empty() ? 0 : total, kNoVertex);
    part.keepsTopology = false;
    AppendValues(part.positions, count, other.positions, total);
    AppendValues(part.normals, count, other.normals, total);
    AppendValues(part.tangents, count, other.tangents, total);
    AppendValues(part.weights, count, other.weights, total);
    AppendSets(part.uvSets, count, other.uvSets, total);
    AppendSets(part.colorSets, count, other.colorSets, total);
    std::unordered_map<std::string, size_t> morphs;
    for (const Morph &morph : part.morphs) {
        morphs.emplace(morph.name, morphs.size());
    }
    for (const Morph &more : other.morphs) {
        const auto [entry, isNew] = morphs.emplace(more.name, part.morphs.size());
        Morph &morph = isNew ? part.morphs.emplace_back(Morph{ more.name, {}, {} }) : part.morphs[entry->second];
        AppendValues(morph.positions, count, more.positions, total);
        AppendValues(morph.normals, count, more.normals, total);
    }
    for (Morph &morph : part.morphs) {
        morph.positions.resize(total);
        morph.normals.resize(morph.normals.empty() ? 0 : total);
    }
}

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

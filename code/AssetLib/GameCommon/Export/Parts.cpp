#include "AssetLib/GameCommon/Export/Parts.h"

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
    // Blender stores a normal for each corner in 32 bits, so those of one vertex differ a little.
    constexpr ai_real kSquareNormalGap = ai_real(1e-4);
    const auto haveSameDirection = [&](const std::vector<aiVector3D> &normals) {
        return normals.empty() || (normals[a] - normals[b]).SquareLength() < kSquareNormalGap;
    };
    const auto haveSameValue = [&](const auto &values) { return values[a] == values[b]; };
    const auto haveSameDelta = [&](const Morph &morph) { return haveSameValue(morph.positions) && haveSameDirection(morph.normals); };
    return haveSameDirection(part.normals) && std::all_of(part.uvSets.begin(), part.uvSets.end(), haveSameValue) &&
           std::all_of(part.colorSets.begin(), part.colorSets.end(), haveSameValue) &&
           (part.weights.empty() ||
                   (part.weights[a].joints == part.weights[b].joints && part.weights[a].weights == part.weights[b].weights)) &&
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

} // namespace

Part WithVertices(const Part &part, const std::vector<uint32_t> &kept) {
    Part result{ part.name, part.nodeName, part.material, part.materialName, part.metadata, {}, Gathered(part.positions, kept),
        Gathered(part.normals, kept), Gathered(part.tangents, kept), {}, {}, Gathered(part.weights, kept), {} };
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

} // namespace Assimp::Game

#include "AssetLib/GameCommon/Export/PartsAppendPart.h"

#include <unordered_map>

namespace Assimp::Game {

namespace {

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

} // namespace

void AppendPart(Part &part, const Part &other) {
    const size_t count = part.positions.size(), total = count + other.positions.size();
    for (const uint32_t vertex : other.indices) {
        part.indices.push_back(vertex + static_cast<uint32_t>(count));
    }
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

} // namespace Assimp::Game

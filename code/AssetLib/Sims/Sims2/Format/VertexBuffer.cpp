#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Format/VertexBuffer.h"

namespace Assimp::Sims2 {

namespace {

struct ArraySlot {
    /// Null for an element that has no place in a scene.
    VertexArray *array = nullptr;
    const char *what = "";
    /// More floats than this format has do no harm.
    Format format{};
};

ArraySlot SlotOf(VertexBuffer &buffer, const Element &element) {
    const auto one = [&](VertexArray &array) { return element.set == 0 || !array ? &array : nullptr; };
    const auto set = [&](auto &arrays) { return element.set < arrays.size() ? &arrays[element.set] : nullptr; };
    switch (element.identity) {
    case Identity::Position: return { one(buffer.positions), "positions", Format::Float3 };
    case Identity::Normal: return { one(buffer.normals), "normals", Format::Float3 };
    case Identity::Uv: return { set(buffer.uvs), "UVs", Format::Float2 };
    case Identity::Color: return { set(buffer.colors), "colours", Format::Bytes4 };
    case Identity::Tangent: return { one(buffer.tangents), "tangents", Format::Float3 };
    case Identity::BoneIndices: return { one(buffer.boneIndices), "bone indices", Format::Bytes4 };
    case Identity::BoneWeights: return { one(buffer.boneWeights), "bone weights", Format::Float1 };
    case Identity::MorphMap: return { one(buffer.morphMap), "morph indices", Format::Bytes4 };
    case Identity::PositionDeltas: return { set(buffer.positionDeltas), "position deltas", Format::Float3 };
    case Identity::NormalDeltas: return { set(buffer.normalDeltas), "normal deltas", Format::Float3 };
    }
    return {};
}

/// For each class of elements, how many values the linkage's vertices reach.
std::array<uint64_t, 4> ValuesNeeded(const Geometry &geometry, uint32_t index) {
    const Linkage &linkage = geometry.linkages[index];
    std::array<uint64_t, 4> needed{ 0, 0, 0, linkage.vertexCount };
    for (size_t kind = 0; kind < linkage.aliases.size(); ++kind) {
        const IndexList &aliases = linkage.aliases[kind];
        if (aliases.empty()) {
            needed[kind] = linkage.vertexCount;
        } else if (aliases.size() < linkage.vertexCount) {
            Game::Fail(geometry.file, "linkage ", index, " has ", linkage.vertexCount, " vertices, but ", aliases.size(), " aliases");
        }
        for (size_t vertex = 0; vertex < aliases.size() && vertex < linkage.vertexCount; ++vertex) {
            needed[kind] = std::max(needed[kind], uint64_t(aliases[vertex]) + 1);
        }
    }
    return needed;
}

} // namespace

VertexBuffer ResolveLinkage(const Geometry &geometry, uint32_t index) {
    const Linkage &linkage = geometry.linkages[index];
    const std::array<uint64_t, 4> needed = ValuesNeeded(geometry, index);
    VertexBuffer buffer;
    buffer.count = linkage.vertexCount;
    for (size_t i = 0; i < linkage.elements.size(); ++i) {
        const Element &element = geometry.elements[linkage.elements[i]];
        const auto [array, what, format] = SlotOf(buffer, element);
        if (array == nullptr || element.data.size == 0 || !element.items.empty()) {
            continue;
        }
        if (element.format != format && (element.format < format || element.format > Format::Float4)) {
            Game::Fail(geometry.file, "the ", what, " of linkage ", index, " cannot have the format ", uint32_t(element.format));
        }
        const size_t valueSize = format == Format::Bytes4 ? sizeof(Game::Byte4) : sizeof(float) * (size_t(element.format) + 1);
        const auto kind = size_t(std::min(element.aliasClass, AliasClass::None));
        if (element.data.size / valueSize < needed[kind]) {
            Game::Fail(geometry.file, "linkage ", index, " needs ", needed[kind], " ", what, ", but has ", element.data.size / valueSize);
        }
        *array = { element.data.data, valueSize, kind < linkage.aliases.size() ? linkage.aliases[kind] : IndexList() };
    }
    if (!buffer.positions) {
        Game::Fail(geometry.file, "linkage ", index, " has no positions");
    }
    return buffer;
}

} // namespace Assimp::Sims2

#endif

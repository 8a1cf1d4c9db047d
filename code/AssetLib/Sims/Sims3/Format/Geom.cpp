#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Format/Geom.h"

#include <numeric>

namespace Assimp::Sims3 {

namespace {

constexpr uint32_t kFloatStorage = 1, kByteStorage = 2, kColorStorage = 3, kWordStorage = 4;

} // namespace

Element UsualElement(Usage usage, uint32_t version) {
    switch (usage) {
    case Usage::Position:
    case Usage::Normal:
    case Usage::Tangent: return { usage, kFloatStorage, sizeof(Float3) };
    case Usage::Uv: return { usage, kFloatStorage, sizeof(Float2) };
    case Usage::Bones: return { usage, kByteStorage, sizeof(Byte4) };
    case Usage::Weights:
        return version == kSims3Version ? Element{ usage, kFloatStorage, sizeof(Float4) } : Element{ usage, kByteStorage, sizeof(Byte4) };
    case Usage::Color: return { usage, kColorStorage, sizeof(Byte4) };
    case Usage::Id: return { usage, kWordStorage, sizeof(uint32_t) };
    }
    return { usage, 0, 0 };
}

size_t Geom::Stride() const {
    const auto add = [](size_t sum, const Element &element) { return sum + element.size; };
    return std::accumulate(elements.begin(), elements.end(), size_t(0), add);
}

size_t Geom::Count(Usage usage) const {
    const auto fits = [&](const Element &element) { return element.usage == usage; };
    return static_cast<size_t>(std::count_if(elements.begin(), elements.end(), fits));
}

std::vector<Column> Geom::Columns(Usage usage) const {
    std::vector<Column> columns;
    size_t offset = 0;
    for (const Element &element : elements) {
        if (element.usage == usage && vertexCount > 0) {
            columns.push_back({ vertices.data + offset, Stride(), element.size });
        }
        offset += element.size;
    }
    return columns;
}

Column Geom::Find(Usage usage) const {
    const std::vector<Column> columns = Columns(usage);
    return columns.empty() ? Column() : columns.front();
}

bool Geom::IsMorph() const {
    return version == kSims3Version && elements.size() == 3 && Count(Usage::Normal) == 1 && Count(Usage::Id) == 1;
}

} // namespace Assimp::Sims3

#endif

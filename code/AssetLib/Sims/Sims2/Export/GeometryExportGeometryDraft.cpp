#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims2/Export/GeometryExportGeometryDraft.h"

#include "AssetLib/GameCommon/Core/Encoding.h"

#include <set>

namespace Assimp::Sims2 {

namespace {

std::vector<Element> EmptyElementsFor(const std::vector<Element> &used) {
    std::vector<Element> empty;
    std::set<std::pair<Identity, uint32_t>> seen;
    const auto add = [&](Identity identity, uint32_t set, Format format, AliasClass aliasClass) {
        if (seen.emplace(identity, set).second) {
            empty.push_back({ 0, identity, set, format, aliasClass, {}, {} });
        }
    };
    add(Identity::Position, 0, Format::Float3, AliasClass::Position);
    add(Identity::Normal, 0, Format::Float3, AliasClass::Normal);
    for (uint32_t set = 0; set < kUvSets; ++set) {
        add(Identity::Uv, set, Format::Float2, AliasClass::Texture);
    }
    for (uint32_t set = 0; set < kColorSets; ++set) {
        add(Identity::Color, set, Format::Bytes4, AliasClass::Texture);
    }
    for (const Element &element : used) {
        add(element.identity, element.set, element.format, AliasClass::None);
    }
    return empty;
}

} // namespace

IndexList GeometryDraft::KeepIndices(const std::vector<uint32_t> &indices) {
    return { Keep<uint16_t>(indices.size(), [from = indices.data()](size_t i) { return static_cast<uint16_t>(from[i]); }), false };
}

std::string_view GeometryDraft::KeepName(std::string_view name) {
    const std::string_view kept = Game::CutUtf8(name, kLongestName);
    if (kept.size() < name.size()) {
        Game::Warn(context.path, "the name \"", name, "\" is cut to ", kLongestName, " bytes");
    }
    return Game::ByteView(mBuffers.emplace_back(kept.begin(), kept.end())).AsText();
}

uint32_t GeometryDraft::AddLinkage(const std::vector<Element> &elements, Linkage linkage) {
    // Write needs the number of empty elements, so the list of the linkage is made there.
    linkage.activeCount = static_cast<uint32_t>(elements.size());
    geometry.elements.insert(geometry.elements.end(), elements.begin(), elements.end());
    geometry.linkages.push_back(linkage);
    return static_cast<uint32_t>(geometry.linkages.size()) - 1;
}

Game::Bytes GeometryDraft::Write() {
    const std::vector<Element> empty = EmptyElementsFor(geometry.elements);
    geometry.elements.insert(geometry.elements.begin(), empty.begin(), empty.end());
    Game::RequireAtMost(context, geometry.elements.size(), kMostIndexed, "arrays of vertex data", "GMDC");
    size_t next = empty.size();
    for (Linkage &linkage : geometry.linkages) {
        linkage.elements = { Keep<uint16_t>(linkage.activeCount, [&](size_t /*i*/) { return static_cast<uint16_t>(next++); }), false };
    }
    return WriteGeometry(geometry);
}

} // namespace Assimp::Sims2

#endif

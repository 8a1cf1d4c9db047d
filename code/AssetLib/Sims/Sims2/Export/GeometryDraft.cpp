#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims2/Export/GeometryDraft.h"

#include "AssetLib/GameCommon/Core/Encoding.h"

#include <algorithm>
#include <set>

namespace Assimp::Sims2 {

namespace {

constexpr Game::WarningKind kElementDropped{ "gmdc-element-dropped", Game::Severity::Loss };

/// The game's own exporter starts each GMDC with these.
std::vector<GmdcElement> EmptyElementsFor(const std::vector<GmdcElement> &used) {
    std::vector<GmdcElement> empty;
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
    for (const GmdcElement &element : used) {
        add(element.identity, element.set, element.format, AliasClass::None);
    }
    return empty;
}

std::vector<bool> LinkagesInUse(const Geometry &geometry) {
    std::vector<bool> isUsed(geometry.linkages.size());
    for (const Group &group : geometry.groups) {
        if (group.linkage < isUsed.size()) {
            isUsed[group.linkage] = true;
        }
    }
    return isUsed;
}

std::vector<bool> ElementsInUse(const Geometry &geometry) {
    std::vector<bool> isUsed(geometry.elements.size());
    for (const Linkage &linkage : geometry.linkages) {
        for (size_t i = 0; i < linkage.elements.size(); ++i) {
            isUsed[linkage.elements[i]] = true;
        }
    }
    return isUsed;
}

/// What was idle in the template already is not ours to drop.
bool HasFallenIdle(size_t index, const std::vector<bool> &isUsed, const std::vector<bool> &wasUsed) {
    return !isUsed[index] && (index >= wasUsed.size() || wasUsed[index]);
}

} // namespace

GeometryDraft::GeometryDraft(Game::ExportContext &exportContext, const Geometry *start) :
        context(exportContext), original(start), geometry(start != nullptr ? *start : Geometry()) {
    for (const Group &group : geometry.groups) {
        KnowRawName(group.name);
    }
}

IndexList GeometryDraft::KeepIndices(const std::vector<uint32_t> &indices) {
    if (std::any_of(indices.begin(), indices.end(), [](uint32_t index) { return index > kMostIndexed; })) {
        return { Keep<uint32_t>(indices.size(), [&](size_t i) { return indices[i]; }), true };
    }
    return { Keep<uint16_t>(indices.size(), [&](size_t i) { return static_cast<uint16_t>(indices[i]); }), false };
}

void GeometryDraft::KnowRawName(std::string_view raw) {
    mRawNames.emplace(Game::ToUtf8(raw), raw);
}

std::string_view GeometryDraft::KeepImportedName(std::string_view name) {
    return mRawNames.emplace(name, name).first->second;
}

std::string_view GeometryDraft::KeepName(std::string_view name) {
    const std::string_view raw = KeepImportedName(name);
    if (raw.size() <= kLongestName) {
        return raw;
    }
    context.Warn(Game::kNameChanged, name, "the name \"", name, "\" is cut to ", kLongestName, " bytes");
    return Game::CutUtf8(raw, kLongestName);
}

void GeometryDraft::CarryElement(
        const Linkage &linkage, const GmdcElement &element, const std::vector<uint32_t> &vertices, std::vector<GmdcElement> &carried) {
    GmdcElement gathered = element;
    gathered.count = element.count == 0 && element.data.size == 0 ? 0 : static_cast<uint32_t>(vertices.size());
    if (element.data.size == 0) {
        carried.push_back(gathered);
        return;
    }
    const size_t valueSize = ValueSizeOf(element.format);
    context.budget.Spend(context.path, vertices.size() + element.items.size(), valueSize + sizeof(uint32_t), "values of vertices");
    std::map<uint32_t, uint32_t> sparse;
    for (uint32_t i = 0; i < element.items.size(); ++i) {
        sparse.emplace(element.items[i], i);
    }
    const IndexList aliases = AliasesOf(linkage, element);
    Game::ByteWriter values;
    std::vector<uint32_t> items;
    for (uint32_t v = 0; v < vertices.size(); ++v) {
        size_t place = vertices[v] < aliases.size() ? aliases[vertices[v]] : vertices[v];
        if (!sparse.empty()) {
            const auto item = sparse.find(vertices[v]);
            if (item == sparse.end()) {
                continue;
            }
            place = item->second;
            items.push_back(v);
        }
        if (valueSize == 0 || place >= element.data.size / valueSize) {
            const std::string identity = Game::Hex(uint32_t(element.identity), 8);
            context.Warn(kElementDropped, identity, "the vertex data ", identity, " cannot follow the new vertices, and is left out");
            return;
        }
        values.Append(Game::ByteView(element.data.data + place * valueSize, valueSize));
    }
    gathered.aliasClass = sparse.empty() ? AliasClass::None : element.aliasClass;
    gathered.data = KeepBytes(values.Release());
    gathered.items = KeepIndices(items);
    carried.push_back(gathered);
}

Linkage GeometryDraft::MakeLinkage(const std::vector<GmdcElement> &elements, size_t vertexCount) {
    std::vector<uint32_t> indices;
    for (const GmdcElement &element : elements) {
        indices.push_back(static_cast<uint32_t>(geometry.elements.size()));
        geometry.elements.push_back(element);
    }
    return { KeepIndices(indices), static_cast<uint32_t>(vertexCount), static_cast<uint32_t>(elements.size()), {} };
}

void GeometryDraft::DropIdleLinkages() {
    const std::vector<bool> isUsed = LinkagesInUse(geometry), wasUsed = original != nullptr ? LinkagesInUse(*original) : isUsed;
    std::vector<Linkage> kept;
    std::vector<uint32_t> numbers;
    for (size_t i = 0; i < geometry.linkages.size(); ++i) {
        numbers.push_back(static_cast<uint32_t>(kept.size()));
        if (!HasFallenIdle(i, isUsed, wasUsed)) {
            kept.push_back(geometry.linkages[i]);
        }
    }
    geometry.linkages = std::move(kept);
    for (Group &group : geometry.groups) {
        group.linkage = group.linkage < numbers.size() ? numbers[group.linkage] : group.linkage;
    }
}

void GeometryDraft::RenumberElements() {
    const std::vector<bool> isUsed = ElementsInUse(geometry), wasUsed = original != nullptr ? ElementsInUse(*original) : isUsed;
    std::vector<GmdcElement> kept = original != nullptr ? std::vector<GmdcElement>() : EmptyElementsFor(geometry.elements);
    std::vector<uint32_t> numbers;
    for (size_t i = 0; i < geometry.elements.size(); ++i) {
        numbers.push_back(static_cast<uint32_t>(kept.size()));
        // A linkage may name one of the empty elements at the start.
        if (!HasFallenIdle(i, isUsed, wasUsed) || geometry.elements[i].count + geometry.elements[i].data.size == 0) {
            kept.push_back(geometry.elements[i]);
        }
    }
    geometry.elements = std::move(kept);
    for (Linkage &linkage : geometry.linkages) {
        std::vector<uint32_t> indices = linkage.elements.ToVector();
        std::transform(indices.begin(), indices.end(), indices.begin(), [&](uint32_t index) { return numbers[index]; });
        linkage.elements = KeepIndices(indices);
    }
}

Game::Bytes GeometryDraft::Write() {
    DropIdleLinkages();
    RenumberElements();
    if (original == nullptr || geometry.elements.size() > original->elements.size()) {
        Game::RequireAtMost(context, geometry.elements.size(), kMostIndexed, "arrays of vertex data", "GMDC");
    }
    if (std::any_of(geometry.groups.begin(), geometry.groups.end(), [](const Group &group) { return !group.joints.empty(); })) {
        geometry.head.version = std::max(geometry.head.version, Geometry::kFirstWithJointLists);
    }
    return WriteGeometry(geometry);
}

} // namespace Assimp::Sims2

#endif

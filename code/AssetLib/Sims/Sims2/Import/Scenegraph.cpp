#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/Scenegraph.h"

#include "AssetLib/GameCommon/Core/Text.h"

namespace Assimp::Sims2 {

namespace {

std::string NameOfEntry(Sims::ResourcePool &pool, const ResourceType &type, const Sims::Entry &entry) {
    // Only a CRES has a long header: four bytes for each of its blocks.
    const size_t usualStart = type.id == kCres.id ? 4096 : 512;
    try {
        return std::string(ReadResourceName(pool.Read(entry, usualStart).Reader(), type));
    } catch (const DeadlyImportError &) {
        return std::string(ReadResourceName(pool.Read(entry).Reader(), type));
    }
}

const std::string *MaterialIn(const Shape &shape, const Group &group, Game::ImportContext &context) {
    context.budget.Spend(context.path, 1, sizeof(DrawnGroup) + group.name.size(), "group");
    const auto found = shape.materials.find(Game::ToLower(group.name));
    if (found == shape.materials.end()) {
        return nullptr;
    }
    context.budget.Spend(context.path, found->second.size(), 1, "bytes of names");
    return &found->second;
}

} // namespace

std::vector<NamedEntry> NameEntries(Sims::ResourcePool &pool, const ResourceType &type, const std::vector<const Sims::Entry *> &entries) {
    std::vector<NamedEntry> named;
    for (const Sims::Entry *entry : entries) {
        Game::TryOrWarn("the resource is left out", [&] { named.push_back({ entry, NameOfEntry(pool, type, *entry) }); });
    }
    return named;
}

std::optional<Outline> Scenegraph::OutlineOf(const Sims::Entry &tree, int level) {
    Outline outline;
    if (!Game::TryOrWarn("its model is left out", [&] { outline.tree = LoadNodeTree(mPool.Read(tree), mPool.Context().budget); })) {
        return std::nullopt;
    }
    for (size_t node = 0; node < outline.tree.nodes.size(); ++node) {
        const std::optional<Link> &link = outline.tree.nodes[node].shape;
        if (const Shape *shape = link ? ShapeAt(mPool.Find(ToKey(*link))) : nullptr) {
            AddReferences(outline, static_cast<int>(node), *shape, level);
        } else {
            outline.missing += link.has_value();
        }
    }
    return outline;
}

void Scenegraph::AddReferences(Outline &outline, int node, const Shape &shape, int level) {
    mPool.Context().budget.Spend(mPool.Context().path, shape.items.size(), sizeof(Placement), "items of shapes");
    uint32_t finest = UINT32_MAX;
    bool hasLevel = false;
    for (const Shape::Item &item : shape.items) {
        outline.levels.insert(item.detailLevel);
        finest = std::min(finest, item.detailLevel);
        hasLevel = hasLevel || int64_t(item.detailLevel) == level;
    }
    for (const Shape::Item &item : shape.items) {
        if (item.detailLevel != (hasLevel ? uint32_t(level) : finest)) {
            continue;
        }
        if (const Sims::Entry *geometry = GeometryOf(item)) {
            outline.references.push_back({ node, &shape, geometry });
        } else {
            ++outline.missing;
        }
    }
}

Assembly Scenegraph::Assemble(Outline outline) {
    Assembly assembly{ std::move(outline.tree.name), std::move(outline.tree.nodes), {} };
    for (const Outline::Reference &reference : outline.references) {
        Placement placement{ LoadGeometry(*reference.geometry), reference.node, {} };
        const std::vector<Group> &groups = placement.source->geometry.groups;
        for (size_t i = 0; i < groups.size(); ++i) {
            const std::string *material = MaterialIn(*reference.shape, groups[i], mPool.Context());
            if (material != nullptr && groups[i].TriangleCount() > 0) {
                placement.groups.push_back({ i, *material });
            }
        }
        if (!placement.groups.empty()) {
            assembly.placements.push_back(std::move(placement));
        }
    }
    if (outline.missing > 0 && !assembly.placements.empty()) {
        Game::Warn(mPool.Context().path, outline.missing, " shapes of \"", assembly.name, "\" are not found; ",
                AI_CONFIG_IMPORT_GAME_SEARCH_PATHS " names further packages");
    }
    return assembly;
}

Assembly Scenegraph::AssembleAlone(const Sims::Entry &geometry) {
    if (!mUsers) {
        mUsers.emplace();
        for (const Sims::Entry *entry : mPool.OfType(kShpe.id)) {
            const Shape *shape = ShapeAt(entry);
            for (size_t i = 0; shape != nullptr && i < shape->items.size(); ++i) {
                (*mUsers)[GeometryOf(shape->items[i])].push_back(shape);
            }
        }
    }
    Placement placement = PlaceWhole(LoadGeometry(geometry));
    for (DrawnGroup &drawn : placement.groups) {
        for (const Shape *shape : (*mUsers)[&geometry]) {
            if (const std::string *material = MaterialIn(*shape, placement.source->geometry.groups[drawn.index], mPool.Context())) {
                drawn.material = *material;
                break;
            }
        }
    }
    Assembly assembly{ std::string(placement.source->geometry.name.text), {}, {} };
    if (!placement.groups.empty()) {
        assembly.placements.push_back(std::move(placement));
    }
    return assembly;
}

const Shape *Scenegraph::ShapeAt(const Sims::Entry *entry) {
    const auto [known, isNew] = mShapes.try_emplace(entry);
    std::optional<Shape> &shape = known->second;
    if (isNew && entry != nullptr) {
        Game::TryOrWarn("the shape is left out", [&] { shape = ReadShape(mPool.Read(*entry).Reader()); });
    }
    return shape ? &*shape : nullptr;
}

const Sims::Entry *Scenegraph::GeometryOf(const Shape::Item &item) {
    const Sims::Entry *entry = mPool.Find(ToKey(item.geometryNode));
    const auto [known, isNew] = mGeometryNodes.try_emplace(entry);
    const Sims::Entry *&geometry = known->second;
    if (isNew && entry != nullptr) {
        Game::TryOrWarn("its mesh is left out", [&] { geometry = mPool.Find(ToKey(ReadGeometryNode(mPool.Read(*entry).Reader()))); });
    }
    return geometry;
}

std::shared_ptr<const LoadedGeometry> Scenegraph::LoadGeometry(const Sims::Entry &entry) {
    std::shared_ptr<const LoadedGeometry> &loaded = mGeometries[&entry];
    if (!loaded) {
        loaded = std::make_shared<LoadedGeometry>(mPool.Read(entry), mPool.Context().budget, entry.key);
    }
    return loaded;
}

} // namespace Assimp::Sims2

#endif

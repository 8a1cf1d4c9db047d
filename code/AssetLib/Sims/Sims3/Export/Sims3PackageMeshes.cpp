#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/Sims3PackageMeshes.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/GameCommon/Export/SceneTree.h"
#include "AssetLib/Sims/Sims3/Export/GeomPieces.h"
#include "AssetLib/Sims/Sims3/Import/Sims3Package.h"

#include <assimp/GameFormats/Sims3.h>

#include <set>

namespace Assimp::Sims3 {

namespace {

constexpr Game::WarningKind kVertexIdsUnchecked{ "vertex-ids-unchecked", Game::Severity::Note };

/// Where a mesh stands in its package.
struct GeomPlace {
    ResourceKey key;
    const PackagePart *part;
    int lod;
    /// In the LOD's list.
    size_t number;
};

class PackageMorphs {
public:
    PackageMorphs(Game::ExportContext &context, Sims::ResourcePool &pool) :
            mContext(context), mPool(pool) {}

    /// Warns of the morphs for which the package has no resource.
    void Add(const GeomPiece &piece, const GeomPlace &place);

    /// Appends the resources that have changed.
    void Finish(std::vector<Sims::Replacement> &replacements);

private:
    struct EditedBgeo {
        std::vector<Blend> blends;
        /// The IDs that have been given a new delta, for each range.
        std::set<std::pair<const DeltaRange *, uint32_t>> edited;
    };

    const Sims::Entry *ResourceOf(const Game::Morph &morph, const GeomPlace &place);
    bool AddToBgeo(const Sims::Entry &entry, const GeomPiece &piece, const Game::Morph &morph, const GeomPlace &place);
    bool AddAsGeom(const Sims::Entry &entry, const GeomPiece &piece, const Game::Morph &morph, const GeomPlace &place);
    void Widen(DeltaRange &range, uint32_t lowest, uint32_t highest);

    Game::ExportContext &mContext;
    Sims::ResourcePool &mPool;
    std::map<ResourceKey, EditedBgeo> mBgeos;
    std::map<ResourceKey, Bytes> mGeoms;
};

/// The parts and the LOD that a scene was imported with, as far as the names of its meshes tell.
struct ImportedChoice {
    std::set<const PackagePart *> parts;
    int lod = -1;
};

ImportedChoice RecogniseChoice(Game::ExportContext &context, const std::vector<PackagePart> &parts) {
    std::map<std::string_view, const PackagePart *> byShortName;
    for (const PackagePart &part : parts) {
        byShortName.emplace(part.shortName, &part);
    }
    ImportedChoice choice;
    for (const Game::ListedNode &listed : Game::ListNodes(context, context.scene)) {
        const std::string_view name = Game::ToView(listed.node->mName);
        const size_t mark = name.rfind(kLodMark);
        const auto part = mark == std::string_view::npos ? byShortName.end() : byShortName.find(name.substr(0, mark));
        if (part != byShortName.end()) {
            const std::string_view rest = name.substr(mark + kLodMark.size());
            const auto lod = static_cast<int>(Game::ParseInteger(rest.substr(0, rest.find_first_not_of("0123456789"))).value_or(-1));
            choice.lod = choice.parts.empty() ? lod : std::min(choice.lod, lod);
            choice.parts.insert(part->second);
        }
    }
    return choice;
}

Game::PreparedModel PrepareWithChoice(Game::ExportContext &context, const ImportedChoice &choice, const Game::GameImporter &importer) {
    std::vector<std::string> names;
    for (const PackagePart *part : choice.parts) {
        names.push_back(part->name);
    }
    const ExportProperties &given = context.properties;
    return Game::PrepareModel(context, GeomRules(), importer, [&](Importer &properties) {
        properties.SetPropertyString(
                AI_CONFIG_IMPORT_GAME_MODEL, given.GetPropertyString(AI_CONFIG_IMPORT_GAME_MODEL, Game::Join(names, ";")));
        properties.SetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, given.GetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, choice.lod));
    });
}

/// By the text of each key. Of the parts that share a mesh, the first that was chosen counts.
std::map<std::string, GeomPlace> PlaceMeshes(const std::vector<PackagePart> &parts, const ImportedChoice &choice) {
    std::map<std::string, GeomPlace> places;
    const auto add = [&](const PackagePart &part) {
        for (const auto &[lod, keys] : part.lods) {
            for (size_t i = 0; i < keys.size(); ++i) {
                places.emplace(keys[i].Text(), GeomPlace{ keys[i], &part, lod, i });
            }
        }
    };
    for (const PackagePart *part : choice.parts) {
        add(*part);
    }
    std::for_each(parts.begin(), parts.end(), add);
    return places;
}

std::string ResourceText(const Game::Part &part) {
    return part.metadata.Text(AI_METADATA_SIMS3_RESOURCE).value_or("");
}

/// Leaves one part for each GEOM: an editor cuts a mesh up by its materials.
void KeepPlacedParts(Game::ExportContext &context, Game::PreparedModel &prepared, const std::map<std::string, GeomPlace> &places) {
    std::map<std::string, Game::Metadata> originals;
    for (const Game::Part &part : prepared.original->parts) {
        originals.emplace(part.nodeName, part.metadata);
    }
    std::vector<Game::Part> kept;
    std::map<std::string, size_t> numbers;
    for (Game::Part &part : prepared.model.parts) {
        if (const auto original = originals.find(part.name); ResourceText(part).empty() && original != originals.end()) {
            part.metadata.Overlay(original->second);
        }
        if (places.count(ResourceText(part)) == 0) {
            context.Warn(Game::kMeshDropped, part.nodeName, "mesh \"", part.nodeName,
                    "\" replaces none of the package's and is left out; join it to one, or give it one's name");
        } else if (const auto [number, isNew] = numbers.emplace(ResourceText(part), kept.size()); isNew) {
            kept.push_back(std::move(part));
        } else {
            Game::AppendPart(kept[number->second], part);
        }
    }
    if (kept.empty()) {
        Game::Fail(context.path, "no mesh of the scene has the name of one in the template, such as \"", originals.begin()->first, "\"");
    }
    prepared.model.parts = std::move(kept);
}

/// Above the IDs of all LODs of the parts that are written.
uint64_t LowestFreeId(
        Game::Report &report, Sims::ResourcePool &pool, const Game::Model &model, const std::map<std::string, GeomPlace> &places) {
    std::set<ResourceKey> keys;
    for (const Game::Part &part : model.parts) {
        for (const auto &[lod, meshes] : places.find(ResourceText(part))->second.part->lods) {
            keys.insert(meshes.begin(), meshes.end());
        }
    }
    uint64_t lowest = 0;
    for (const ResourceKey &key : keys) {
        report.Try(kVertexIdsUnchecked, key.Text(), "new vertex IDs may overlap with its own", [&] {
            const Game::File file = pool.Read(*pool.FindOwn(key));
            const Geom geom = ReadGeom(file.Reader());
            const Column ids = geom.Find(Usage::Id);
            for (size_t v = 0; ids && v < geom.vertexCount; ++v) {
                lowest = std::max(lowest, uint64_t(ids.At<uint32_t>(v)) + 1);
            }
        });
    }
    return lowest;
}

/// By more than half a step of a BGEO.
bool DiffersFrom(const Delta &old, const aiVector3D &position) {
    constexpr ai_real kHalfStep = ai_real(0.000251);
    const aiVector3D gap = position - Game::ToVector(old.position);
    return std::max({ std::abs(gap.x), std::abs(gap.y), std::abs(gap.z) }) > kHalfStep;
}

bool Covers(const DeltaRange &range, uint32_t id) {
    return id >= range.firstId && id - range.firstId < range.deltas.size();
}

void PackageMorphs::Add(const GeomPiece &piece, const GeomPlace &place) {
    for (const Game::Morph &morph : piece.part.morphs) {
        const Sims::Entry *entry = ResourceOf(morph, place);
        const bool isWritten = entry != nullptr && (entry->key.type == kBgeoType ? AddToBgeo(*entry, piece, morph, place) :
                                                                                   AddAsGeom(*entry, piece, morph, place));
        if (!isWritten) {
            mContext.Warn(Game::kMorphDropped, morph.name, "the package has no resource for morph \"", morph.name, "\" of mesh \"",
                    piece.part.nodeName,
                    "\", so it is left out; a part can have fat, fit, thin and special");
        }
    }
}

const Sims::Entry *PackageMorphs::ResourceOf(const Game::Morph &morph, const GeomPlace &place) {
    for (size_t slot = 0; place.part->casp && slot < kBodyMorphs.size(); ++slot) {
        if (Game::EqualsIgnoreCase(morph.name, kBodyMorphs[slot])) {
            return FindMorphResource(mPool, place.part->casp->morphs[slot]);
        }
    }
    return nullptr;
}

void PackageMorphs::Widen(DeltaRange &range, uint32_t lowest, uint32_t highest) {
    if (range.deltas.empty()) {
        range.firstId = lowest;
    }
    const uint32_t first = std::min(range.firstId, lowest);
    const uint64_t count = std::max(uint64_t(range.firstId) + range.deltas.size(), uint64_t(highest) + 1) - first;
    mContext.budget.Spend(mContext.path, count, sizeof(Delta), "vertex IDs between the lowest and the highest of a morph");
    range.deltas.insert(range.deltas.begin(), range.firstId - first, Delta());
    range.deltas.resize(static_cast<size_t>(count));
    range.firstId = first;
}

// Only deltas that differ are replaced, so other LODs, other meshes and unedited vertices keep theirs.
bool PackageMorphs::AddToBgeo(const Sims::Entry &entry, const GeomPiece &piece, const Game::Morph &morph, const GeomPlace &place) {
    const auto [found, isNew] = mBgeos.try_emplace(entry.key);
    EditedBgeo &bgeo = found->second;
    const Casp &casp = *place.part->casp;
    if (isNew) {
        bgeo.blends = ReadBgeo(mPool.Read(entry).Reader(), mContext.budget);
    }
    if (bgeo.blends.empty() || static_cast<size_t>(place.lod) >= kBlendLods) {
        return false;
    }
    DeltaRange &range = BlendFor(bgeo.blends, casp.ageAndGender).lods[static_cast<size_t>(place.lod)];
    std::map<uint32_t, Delta> changes;
    for (size_t v = 0; v < piece.ids.size(); ++v) {
        const uint32_t id = piece.ids[v];
        const bool differs = DiffersFrom(Covers(range, id) ? range.deltas[id - range.firstId] : Delta(), morph.positions[v]);
        // Of the vertices that share an ID, the first that was edited decides.
        if (differs && bgeo.edited.emplace(&range, id).second) {
            changes[id] = { Game::ToFloat3(morph.positions[v]), morph.normals.empty() ? Float3() : Game::ToFloat3(morph.normals[v]) };
        }
    }
    if (!changes.empty()) {
        Widen(range, changes.begin()->first, changes.rbegin()->first);
    }
    for (const auto &[id, delta] : changes) {
        range.deltas[id - range.firstId] = delta;
    }
    return true;
}

// The morph's VPXY lists its GEOMs in the order of the part's meshes.
bool PackageMorphs::AddAsGeom(const Sims::Entry &entry, const GeomPiece &piece, const Game::Morph &morph, const GeomPlace &place) {
    LodList lods = ReadVpxy(mPool.Read(entry).Reader());
    const std::vector<ResourceKey> &keys = lods[place.lod];
    const Sims::Entry *old = place.number < keys.size() ? mPool.FindOwn(keys[place.number]) : nullptr;
    if (old == nullptr || !StartsAsMorph(mPool.Read(*old, kMorphStartSize).bytes)) {
        return false;
    }
    mGeoms.emplace(old->key, WriteMorphGeom(piece, morph));
    return true;
}

void PackageMorphs::Finish(std::vector<Sims::Replacement> &replacements) {
    for (const auto &[key, bgeo] : mBgeos) {
        if (!bgeo.edited.empty()) {
            replacements.push_back({ key, WriteBgeo(bgeo.blends, mContext.path) });
        }
    }
    for (auto &[key, bytes] : mGeoms) {
        replacements.push_back({ key, std::move(bytes) });
    }
}

} // namespace

std::vector<Sims::Replacement> MakeReplacements(Game::ExportContext &context, Sims::ResourcePool &original,
        const Game::GameImporter &packageImporter) {
    const std::vector<PackagePart> parts = ListParts(original);
    const ImportedChoice choice = RecogniseChoice(context, parts);
    const std::map<std::string, GeomPlace> places = PlaceMeshes(parts, choice);
    Game::PreparedModel prepared = PrepareWithChoice(context, choice, packageImporter);
    KeepPlacedParts(context, prepared, places);
    const uint64_t lowestFreeId = LowestFreeId(context.report, original, prepared.model, places);

    std::vector<Sims::Replacement> replacements;
    PackageMorphs morphs(context, original);
    for (GeomPiece &piece : MakePieces(context, std::move(prepared), Splitting::Refused, lowestFreeId)) {
        const GeomPlace &place = places.find(ResourceText(piece.part))->second;
        morphs.Add(piece, place);
        replacements.push_back({ place.key, std::move(piece.bytes) });
    }
    morphs.Finish(replacements);
    return replacements;
}

} // namespace Assimp::Sims3

#endif

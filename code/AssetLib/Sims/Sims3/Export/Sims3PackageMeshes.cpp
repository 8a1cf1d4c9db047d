#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/Sims3PackageMeshes.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/Parts.h"
#include "AssetLib/GameCommon/Export/SceneTree.h"
#include "AssetLib/Sims/Sims3/Export/GeomPieces.h"
#include "AssetLib/Sims/Sims3/Export/PackageMorphs.h"
#include "AssetLib/Sims/Sims3/Import/Sims3Package.h"

#include <assimp/GameFormats/Sims3.h>

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <utility>

namespace Assimp::Sims3 {

namespace {

constexpr Game::WarningKind kVertexIdsUnchecked{ "vertex-ids-unchecked", Game::Severity::Note };
constexpr Game::WarningKind kGeomEmptied{ "geom-emptied", Game::Severity::Note };
constexpr Game::WarningKind kGeomKept{ "geom-kept", Game::Severity::Note, "to drop a mesh, delete it and keep its part's node" };
constexpr Game::WarningKind kPartLodsUnchanged{ "part-lods-unchanged", Game::Severity::Loss,
    "edit each in turn, with " AI_CONFIG_IMPORT_GAME_LOD };

/// The parts and the LOD that a scene was imported with, as far as the names of its nodes tell.
struct ImportedChoice {
    std::set<const PackagePart *> parts;
    std::optional<int> lod;
};

ImportedChoice RecogniseChoice(Game::ExportContext &context, const std::vector<PackagePart> &parts) {
    std::map<std::string_view, const PackagePart *> byName, byShortName;
    for (const PackagePart &part : parts) {
        byName.emplace(part.name, &part);
        byShortName.emplace(part.shortName, &part);
    }
    ImportedChoice choice;
    for (const Game::NodeList::Entry &listed : Game::NodeList(context, context.scene)) {
        const std::string_view name = listed.name;
        const size_t mark = name.rfind(kLodMark);
        const auto part = mark == std::string_view::npos ? byShortName.end() : byShortName.find(name.substr(0, mark));
        if (const auto whole = byName.find(name); whole != byName.end() && listed.source->mNumMeshes == 0) {
            choice.parts.insert(whole->second);
        } else if (part != byShortName.end()) {
            const std::string_view rest = name.substr(mark + kLodMark.size());
            const auto lod = static_cast<int>(Game::ParseInteger(rest.substr(0, rest.find_first_not_of("0123456789"))).value_or(-1));
            choice.lod = std::min(choice.lod.value_or(lod), lod);
            choice.parts.insert(part->second);
        }
    }
    return choice;
}

std::string ResourceText(const Game::Part &part) {
    return part.metadata.Text(AI_METADATA_SIMS3_RESOURCE).value_or("");
}

class PackageOverlay {
public:
    PackageOverlay(Game::ExportContext &context, Sims::ResourcePool &pool) :
            mContext(context), mPool(pool), mParts(ListParts(pool)), mChoice(RecogniseChoice(context, mParts)) {
        std::for_each(mChoice.parts.begin(), mChoice.parts.end(), [&](const PackagePart *part) { AddPlaces(*part); });
        std::for_each(mParts.begin(), mParts.end(), [&](const PackagePart &part) { AddPlaces(part); });
    }

    std::vector<Sims::Replacement> Make(const Game::GameImporter &importer) {
        const TemplateReading reading{ importer, StatedGeometryState(mContext).value_or(0), !mPool.OfType(kClipType).empty(),
            [this](Importer &properties) { Choose(properties); } };
        Game::PreparedModel prepared = PrepareGeomModel(mContext, reading);
        const std::vector<const GeomPlace *> places = KeepPlacedParts(prepared);
        WarnOfUnwrittenEdits(mContext, prepared, reading);
        PackageMorphs morphs(mContext, mPool);
        std::deque<TemplateGeom> geoms;
        std::vector<const TemplateGeom *> bases;
        for (size_t i = 0; i < places.size(); ++i) {
            Game::Part &part = prepared.model.parts[i];
            bases.push_back(&geoms.emplace_back(mPool.Read(*mPool.FindOwn(places[i]->key)), reading.state));
            morphs.FitToSlots(part, part.original >= 0 ? &prepared.original->parts[part.original] : nullptr, *places[i]);
        }
        std::vector<GeomPiece> pieces = MakePieces(mContext, prepared, bases, Splitting::Refused, LowestFreeId(places));
        for (size_t i = 0; i < pieces.size(); ++i) {
            const bool changesMorphs = morphs.Add(pieces[i], *places[i]);
            if (changesMorphs || ByteView(pieces[i].bytes).AsText() != ByteView(geoms[i].file.bytes).AsText()) {
                mEdited.insert(places[i]->part);
            }
            Replace(*places[i], std::move(pieces[i].bytes));
        }
        EmptyDeletedMeshes(*prepared.original);
        WarnOfOtherMeshes();
        morphs.Finish(mReplacements);
        return std::move(mReplacements);
    }

private:
    /// Of the parts that share a mesh, the first counts.
    void AddPlaces(const PackagePart &part) {
        for (const auto &[lod, keys] : part.lods) {
            for (size_t i = 0; i < keys.size(); ++i) {
                mPlaces.emplace(keys[i].Text(), GeomPlace{ keys[i], &part, lod, i });
            }
        }
    }

    void Choose(Importer &properties) const {
        std::vector<std::string> names;
        for (const PackagePart *part : mChoice.parts) {
            names.push_back(part->name);
        }
        const ExportProperties &given = mContext.properties;
        properties.SetPropertyString(
                AI_CONFIG_IMPORT_GAME_MODEL, given.GetPropertyString(AI_CONFIG_IMPORT_GAME_MODEL, Game::Join(names, ";")));
        properties.SetPropertyInteger(
                AI_CONFIG_IMPORT_GAME_LOD, given.GetPropertyInteger(AI_CONFIG_IMPORT_GAME_LOD, mChoice.lod.value_or(-1)));
    }

    /// Leaves one part for each GEOM, since an editor cuts a mesh up by its materials, and gives the place of each.
    std::vector<const GeomPlace *> KeepPlacedParts(Game::PreparedModel &prepared) {
        const std::vector<Game::Part> &originals = prepared.original->parts;
        std::map<std::string, int> byNameOrKey;
        for (size_t i = 0; i < originals.size(); ++i) {
            byNameOrKey.emplace(originals[i].nodeName, static_cast<int>(i));
            byNameOrKey.emplace(ResourceText(originals[i]), static_cast<int>(i));
        }
        std::vector<Game::Part> kept;
        std::vector<const GeomPlace *> places;
        std::map<const GeomPlace *, size_t> numbers;
        for (Game::Part &part : prepared.model.parts) {
            for (const std::string &clue : { ResourceText(part), part.name }) {
                if (const auto found = byNameOrKey.find(clue); part.original < 0 && found != byNameOrKey.end()) {
                    part.original = found->second;
                }
            }
            const auto place = mPlaces.find(ResourceText(part.original >= 0 ? originals[part.original] : part));
            if (place == mPlaces.end()) {
                mHasStrayMesh = true;
                mContext.Warn(Game::kMeshDropped, part.nodeName, "mesh \"", part.nodeName,
                        "\" replaces none of the package's and is left out; join it to one, or give it one's name");
            } else if (const auto [number, isNew] = numbers.emplace(&place->second, kept.size()); isNew) {
                kept.push_back(std::move(part));
                places.push_back(&place->second);
            } else {
                Game::AppendPart(kept[number->second], part);
                kept[number->second].keepsTopology = false;
            }
        }
        if (kept.empty()) {
            Game::Fail(mContext.path, "no mesh of the scene has the name of one in the template, such as \"", originals.front().nodeName,
                    "\"");
        }
        prepared.model.parts = std::move(kept);
        return places;
    }

    /// Above the IDs of all LODs of the parts that are written.
    uint64_t LowestFreeId(const std::vector<const GeomPlace *> &places) {
        std::set<ResourceKey> keys;
        for (const GeomPlace *place : places) {
            for (const auto &[lod, meshes] : place->part->lods) {
                keys.insert(meshes.begin(), meshes.end());
            }
        }
        uint64_t lowest = 0;
        for (const ResourceKey &key : keys) {
            mContext.report.Try(kVertexIdsUnchecked, key.Text(), "new vertex IDs may overlap with its own", [&] {
                const Game::File file = mPool.Read(*mPool.FindOwn(key));
                for (const uint32_t id : ReadGeom(file.Reader()).Ids()) {
                    lowest = std::max(lowest, uint64_t(id) + 1);
                }
            });
        }
        return lowest;
    }

    void Replace(const GeomPlace &place, Bytes bytes) {
        mReplacements.push_back({ place.key, std::move(bytes) });
        mWritten.insert(place.key);
        mChoice.parts.insert(place.part);
    }

    // The part's lists name the GEOM, and without it the game would fall back on one of its own. So it stays, and shows nothing.
    void EmptyDeletedMeshes(const Game::Model &original) {
        for (const Game::Part &part : original.parts) {
            const GeomPlace &place = mPlaces.at(ResourceText(part));
            if (mWritten.count(place.key) != 0 || mChoice.parts.count(place.part) == 0) {
                continue;
            }
            if (mHasStrayMesh) {
                mContext.Warn(kGeomKept, part.nodeName, "mesh \"", part.nodeName, "\" stays as it is, since it may just have been renamed");
                continue;
            }
            const Game::File file = mPool.Read(*mPool.FindOwn(place.key));
            Replace(place, WriteEmptied(ReadGeom(file.Reader())));
            mEdited.insert(place.part);
            mContext.Warn(kGeomEmptied, part.nodeName, "mesh \"", part.nodeName, "\" is not in the scene, so its GEOM now shows nothing");
        }
    }

    void WarnOfOtherMeshes() {
        const auto isWritten = [&](const ResourceKey &key) { return mWritten.count(key) != 0; };
        for (const PackagePart &part : mParts) {
            std::vector<std::string> untouched;
            for (const auto &[lod, keys] : part.lods) {
                if (std::none_of(keys.begin(), keys.end(), isWritten)) {
                    untouched.push_back(Game::Concat(lod));
                }
            }
            if (untouched.size() == part.lods.size()) {
                mContext.Warn(kGeomKept, part.name, "part \"", part.name, "\" is not in the scene, and stays as it is");
            } else if (!untouched.empty() && mEdited.count(&part) != 0) {
                // The keys of unlisted meshes do not tell their LODs.
                mContext.Warn(kPartLodsUnchanged, part.name, "part \"", part.name, "\" was edited, but from afar the game shows ",
                        part.isUnlisted ? "its other LODs" : "LOD " + Game::Join(untouched, ", "), " with the old shape");
            }
        }
    }

    Game::ExportContext &mContext;
    Sims::ResourcePool &mPool;
    const std::vector<PackagePart> mParts;
    ImportedChoice mChoice;
    /// By the text of each key.
    std::map<std::string, GeomPlace> mPlaces;
    bool mHasStrayMesh = false;
    std::vector<Sims::Replacement> mReplacements;
    std::set<ResourceKey> mWritten;
    std::set<const PackagePart *> mEdited;
};

} // namespace

std::vector<Sims::Replacement> MakeReplacements(Game::ExportContext &context, Sims::ResourcePool &original,
        const Game::GameImporter &packageImporter) {
    return PackageOverlay(context, original).Make(packageImporter);
}

} // namespace Assimp::Sims3

#endif

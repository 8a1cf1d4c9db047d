#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/PackageMorphs.h"

#include "AssetLib/GameCommon/Core/Text.h"

#include <algorithm>
#include <cmath>

namespace Assimp::Sims3 {

namespace {

constexpr Game::WarningKind kMorphSlotMissing{ "morph-slot-missing", Game::Severity::Loss,
    "a part of The Sims 3 can have fat, fit, thin and special, if its CASP names them" };
constexpr Game::WarningKind kMorphResourceUnreadable{ "morph-resource-unreadable", Game::Severity::Note };
constexpr Game::WarningKind kMorphIdShared{ "morph-id-shared", Game::Severity::Loss, "edit the vertices of a seam alike" };

/// Whether a BGEO would store them as different steps.
bool AreStepsApart(const Float3 &a, const Float3 &b) {
    constexpr float kHalfStep = 0.000251F;
    return std::max({ std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2]) }) > kHalfStep;
}

Delta DeltaIn(const DeltaRange &range, uint32_t id) {
    return id >= range.firstId && id - range.firstId < range.deltas.size() ? range.deltas[id - range.firstId] : Delta();
}

bool IsUnedited(const Game::Morph &morph, const Game::Part &part, const Game::Part *original) {
    const Game::Morph *before = part.keepsTopology && original != nullptr ? FindMorph(*original, morph.name) : nullptr;
    return before != nullptr && before->positions == morph.positions;
}

} // namespace

const Sims::Entry *PackageMorphs::ResourceOf(std::string_view morph, const GeomPlace &place) {
    const Sims::Entry *entry = nullptr;
    for (size_t slot = 0; place.part->casp && slot < kBodyMorphs.size(); ++slot) {
        if (Game::EqualsIgnoreCase(morph, kBodyMorphs[slot])) {
            mContext.report.Try(kMorphResourceUnreadable, morph, "it stays as it is",
                    [&] { entry = FindMorphResource(mPool, place.part->casp->morphs[slot]); });
        }
    }
    return entry;
}

void PackageMorphs::WarnOfNoResource(const Game::Part &part, const Game::Morph &morph) {
    mContext.Warn(kMorphSlotMissing, morph.name, "the package has no resource for morph \"", morph.name, "\" of mesh \"", part.nodeName,
            "\", so it is left out");
}

void PackageMorphs::FitToSlots(Game::Part &part, const Game::Part *original, const GeomPlace &place) {
    // A mesh without any morph may come from a format that has none.
    const bool knowsMorphs = !part.morphs.empty() && original != nullptr;
    for (Game::Morph &morph : std::exchange(part.morphs, {})) {
        if (ResourceOf(morph.name, place) != nullptr) {
            part.morphs.push_back(std::move(morph));
        } else if (!IsUnedited(morph, part, original)) {
            WarnOfNoResource(part, morph);
        }
    }
    for (size_t m = 0; knowsMorphs && m < original->morphs.size(); ++m) {
        const std::string &name = original->morphs[m].name;
        const auto hasName = [&](const Game::Morph &morph) { return Game::EqualsIgnoreCase(morph.name, name); };
        if (std::none_of(part.morphs.begin(), part.morphs.end(), hasName) && ResourceOf(name, place) != nullptr) {
            const std::vector<aiVector3D> zeros(part.positions.size());
            part.morphs.push_back({ name, zeros, zeros });
        }
    }
}

bool PackageMorphs::Add(const GeomPiece &piece, const GeomPlace &place) {
    bool isChanged = false;
    for (const Game::Morph &morph : piece.part.morphs) {
        const Sims::Entry &entry = *ResourceOf(morph.name, place);
        isChanged |= entry.key.type == kBgeoType ? AddToBgeo(entry, piece, morph, place) : AddAsGeom(entry, piece, morph, place);
    }
    return isChanged;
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
    if (isNew) {
        bgeo.after = bgeo.before = ReadBgeo(mPool.Read(entry).Reader(), mContext.budget);
    }
    const auto lod = static_cast<size_t>(place.lod);
    if (bgeo.before.empty() || lod >= kBlendLods) {
        if (std::any_of(morph.positions.begin(), morph.positions.end(), [](const aiVector3D &delta) { return AreApart(delta, {}); })) {
            WarnOfNoResource(piece.part, morph);
        }
        return false;
    }
    const DeltaRange &before = BlendFor(bgeo.before, place.part->casp->ageAndGender).lods[lod];
    DeltaRange &after = BlendFor(bgeo.after, place.part->casp->ageAndGender).lods[lod];
    std::vector<Delta> old;
    for (const uint32_t id : piece.base != nullptr ? piece.base->geom.Ids() : std::vector<uint32_t>()) {
        old.push_back(DeltaIn(before, id));
    }
    const std::vector<Delta> deltas = OverlayDeltas(piece, morph, old);
    WantedDeltas &wanted = mWanted.emplace_back(WantedDeltas{ morph.name, piece.part.nodeName, &after, piece.ids, {} });
    std::map<uint32_t, Delta> changes;
    for (size_t v = 0; v < piece.ids.size(); ++v) {
        const uint32_t id = piece.ids[v];
        const Delta &delta = wanted.deltas.emplace_back(deltas[piece.places[v]]), stored = DeltaIn(before, id);
        const bool moves = AreStepsApart(delta.position, stored.position);
        const bool bends = AreStepsApart(delta.normal, stored.normal);
        // Of the vertices that share an ID, the first that was moved decides.
        if (moves ? bgeo.moved.emplace(&after, id).second : bends && bgeo.moved.count({ &after, id }) == 0) {
            changes[id] = delta;
        }
    }
    if (!changes.empty()) {
        Widen(after, changes.begin()->first, changes.rbegin()->first);
        bgeo.isChanged = true;
    }
    for (const auto &[id, delta] : changes) {
        after.deltas[id - after.firstId] = delta;
    }
    return !changes.empty();
}

// A mesh takes its deltas from all GEOMs of the morph's LOD. Its own is the one with its IDs, else the one at its place in the list.
bool PackageMorphs::AddAsGeom(const Sims::Entry &entry, const GeomPiece &piece, const Game::Morph &morph, const GeomPlace &place) {
    LodList lods = ReadVpxy(mPool.Read(entry).Reader());
    const std::vector<ResourceKey> &keys = lods[place.lod];
    const std::vector<uint32_t> oldIds = piece.base != nullptr ? piece.base->geom.Ids() : std::vector<uint32_t>();
    MorphSource source(morph.name);
    const Sims::Entry *own = nullptr;
    int bestRank = 0;
    for (size_t i = 0; i < keys.size(); ++i) {
        if (const Sims::Entry *candidate = mPool.Find(keys[i])) {
            const Game::File file = mPool.Read(*candidate);
            const Geom geom = ReadGeom(file.Reader());
            source.Add(geom, file.path, mContext.budget);
            const int rank = (geom.Ids() == oldIds ? 2 : 0) + (i == place.number ? 1 : 0);
            if (rank > bestRank && mGeoms.count(keys[i]) == 0) {
                bestRank = rank;
                own = candidate;
            }
        }
    }
    const std::vector<Delta> old = oldIds.empty() ? std::vector<Delta>() : source.DeltasFor(piece.base->geom);
    const bool isChanged = !AreSameDeltas(OverlayDeltas(piece, morph, old), old);
    if (own != nullptr) {
        const Game::File file = mPool.Read(*own);
        const Geom geom = ReadGeom(file.Reader());
        mGeoms.emplace(own->key, WriteMorphGeom(piece, morph, old, &geom));
    } else if (isChanged) {
        WarnOfNoResource(piece.part, morph);
    }
    return isChanged;
}

void PackageMorphs::Finish(std::vector<Sims::Replacement> &replacements) {
    for (const WantedDeltas &wanted : mWanted) {
        size_t overruled = 0;
        for (size_t v = 0; v < wanted.ids.size(); ++v) {
            overruled += AreStepsApart(wanted.deltas[v].position, DeltaIn(*wanted.range, wanted.ids[v]).position) ? 1 : 0;
        }
        if (overruled > 0) {
            mContext.Warn(kMorphIdShared, wanted.mesh, "in morph \"", wanted.morph, "\", ", overruled, " vertices of mesh \"", wanted.mesh,
                    "\" move as others with their ID do, since a BGEO has one delta for each ID");
        }
    }
    // Tools pack the same deltas in many ways, so a BGEO is packed anew only if one of them has changed.
    for (const auto &[key, bgeo] : mBgeos) {
        if (bgeo.isChanged) {
            replacements.push_back({ key, WriteBgeo(bgeo.after, mContext.path) });
        }
    }
    for (auto &[key, bytes] : mGeoms) {
        replacements.push_back({ key, std::move(bytes) });
    }
}

} // namespace Assimp::Sims3

#endif

#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims3/Export/Sims3PackageMeshesPackageMorphs.h"

#include "AssetLib/GameCommon/Core/Text.h"

namespace Assimp::Sims3 {

namespace {

/// By more than half a step of a BGEO.
bool DiffersFrom(const Delta &old, const aiVector3D &position) {
    constexpr ai_real kHalfStep = ai_real(0.000251);
    const aiVector3D gap = position - Game::ToVector(old.position);
    return std::max({ std::abs(gap.x), std::abs(gap.y), std::abs(gap.z) }) > kHalfStep;
}

bool Covers(const DeltaRange &range, uint32_t id) {
    return id >= range.firstId && id - range.firstId < range.deltas.size();
}

} // namespace

void PackageMorphs::Add(const GeomPiece &piece, const MeshPlace &place) {
    for (const Game::Morph &morph : piece.part.morphs) {
        const Sims::Entry *entry = ResourceOf(morph, place);
        const bool isWritten = entry != nullptr && (entry->key.type == kBgeoType ? AddToBgeo(*entry, piece, morph, place) :
                                                                                   AddAsGeom(*entry, piece, morph, place));
        if (!isWritten) {
            Game::Warn(mContext.path, "the package has no resource for morph \"", morph.name, "\" of mesh \"", piece.part.nodeName,
                    "\", so it is left out; a part can have fat, fit, thin and special");
        }
    }
}

const Sims::Entry *PackageMorphs::ResourceOf(const Game::Morph &morph, const MeshPlace &place) {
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
bool PackageMorphs::AddToBgeo(const Sims::Entry &entry, const GeomPiece &piece, const Game::Morph &morph, const MeshPlace &place) {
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
bool PackageMorphs::AddAsGeom(const Sims::Entry &entry, const GeomPiece &piece, const Game::Morph &morph, const MeshPlace &place) {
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

} // namespace Assimp::Sims3

#endif

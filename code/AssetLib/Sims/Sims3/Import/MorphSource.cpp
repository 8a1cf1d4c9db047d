#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Import/MorphSource.h"

#include "AssetLib/GameCommon/Core/Maths.h"

#include <numeric>
#include <utility>

namespace Assimp::Sims3 {

namespace {

std::vector<uint32_t> IdsOf(const Geom &geom) {
    const Column column = geom.Find(Usage::Id);
    std::vector<uint32_t> ids(geom.vertexCount);
    for (size_t v = 0; v < ids.size(); ++v) {
        ids[v] = column.At<uint32_t>(v);
    }
    return ids;
}

bool IsUsableDelta(const Float3 &delta) {
    return std::all_of(delta.begin(), delta.end(), [](float length) { return std::abs(length) < Game::kLargestUsable / 2; });
}

} // namespace

void MorphSource::Add(const Geom &morph, std::string_view file, Game::Budget &budget) {
    if (!morph.IsMorph()) {
        Game::Fail(file, "this GEOM is a mesh, not a morph");
    }
    budget.Spend(file, morph.vertexCount, 2 * sizeof(Delta), "morph deltas");
    const Column positions = morph.Find(Usage::Position), normals = morph.Find(Usage::Normal);
    std::vector<Delta> deltas(morph.vertexCount);
    for (size_t v = 0; v < deltas.size(); ++v) {
        deltas[v] = { positions.At<Float3>(v), normals.At<Float3>(v) };
        if (!IsUsableDelta(deltas[v].position)) {
            Game::Fail(file, "the delta of vertex ", v, " is not made of finite numbers of a usable size");
        }
    }
    Insert(IdsOf(morph), std::move(deltas));
}

void MorphSource::Add(DeltaRange range) {
    std::vector<uint32_t> ids(range.deltas.size());
    std::iota(ids.begin(), ids.end(), range.firstId);
    Insert(std::move(ids), std::move(range.deltas));
}

void MorphSource::Insert(std::vector<uint32_t> &&ids, std::vector<Delta> &&deltas) {
    const auto [place, isNew] = mBySequence.try_emplace(std::move(ids), std::move(deltas));
    for (size_t i = 0; isNew && i < place->first.size(); ++i) {
        mById.push_back({ place->first[i], &place->second[i] });
    }
    mIsSorted = false;
}

std::vector<Delta> MorphSource::DeltasFor(const Geom &base) {
    const std::vector<uint32_t> ids = IdsOf(base);
    if (const auto same = mBySequence.find(ids); same != mBySequence.end()) {
        return same->second;
    }
    const auto byId = [](const Entry &a, const Entry &b) { return a.id < b.id; };
    if (!std::exchange(mIsSorted, true)) {
        std::stable_sort(mById.begin(), mById.end(), byId);
    }
    std::vector<Delta> deltas(ids.size());
    std::transform(ids.begin(), ids.end(), deltas.begin(), [&](uint32_t id) {
        const auto first = std::lower_bound(mById.begin(), mById.end(), Entry{ id, nullptr }, byId);
        return first != mById.end() && first->id == id ? *first->delta : Delta();
    });
    return deltas;
}

} // namespace Assimp::Sims3

#endif

// A part's counterpart is the first of these that is still free: the one with its name and material; the one with its name and
// most of its triangles; the one with most of its triangles, whatever it is called; the one with its name; the one with its
// material; the only one. A part that holds all triangles of a further one, of its own material, was joined with that.
#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/MatchTemplate.h"

#include "AssetLib/GameCommon/Export/MatchTriangles.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/RestoreVertices.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

namespace Assimp::Game {

namespace {

bool IsSameName(std::string_view name, std::string_view original) {
    return MatchNames({ name }, { original }).front() == 0;
}

/// Triangles of several parts as one surface, with only the values that all parts have.
struct TrianglePool {
    void Add(const Part &part, size_t index, const std::vector<uint32_t> &triangles) {
        const auto firstVertex = static_cast<uint32_t>(surface.positions.size());
        surface.positions.insert(surface.positions.end(), part.positions.begin(), part.positions.end());
        surface.normals.insert(surface.normals.end(), part.normals.begin(), part.normals.end());
        surface.uvSets.resize(1);
        surface.uvSets[0].insert(surface.uvSets[0].end(), part.uvSets[0].begin(), part.uvSets[0].end());
        surface.weights.insert(surface.weights.end(), part.weights.begin(), part.weights.end());
        surface.weights.resize(surface.positions.size());
        for (const uint32_t triangle : triangles) {
            sources.emplace_back(index, triangle);
            for (size_t corner = 0; corner < 3; ++corner) {
                surface.indices.push_back(firstVertex + part.indices[3 * size_t(triangle) + corner]);
            }
        }
    }

    Part surface;
    /// For each triangle, its part and its number there.
    std::vector<std::pair<size_t, uint32_t>> sources;
};

template <class IsChosen>
std::vector<uint32_t> TrianglesWhere(const Part &part, IsChosen isChosen) {
    std::vector<uint32_t> triangles;
    for (uint32_t triangle = 0; triangle < part.TriangleCount(); ++triangle) {
        if (isChosen(triangle)) {
            triangles.push_back(triangle);
        }
    }
    return triangles;
}

class PartMatcher {
public:
    PartMatcher(std::vector<Part> &parts, const std::vector<Part> &originals, const Likeness &likeness) :
            mParts(parts), mOriginals(originals), mLikeness(likeness), mMatches(parts.size()), mIsTaken(originals.size()) {}

    bool Match() {
        PairBy(&Part::nodeName, [&](size_t i, size_t from) {
            return IsSameName(mParts[i].materialName, mOriginals[from].materialName) || SharesTriangles(i, from);
        });
        PairByTriangles();
        PairBy(&Part::nodeName, [](size_t /*part*/, size_t /*original*/) { return true; });
        PairBy(&Part::materialName, [](size_t /*part*/, size_t /*original*/) { return true; });
        const bool isRecognised = std::find(mIsTaken.begin(), mIsTaken.end(), true) != mIsTaken.end();
        if (mParts.size() == 1 && mOriginals.size() == 1) {
            Pair(0, 0);
        }
        return isRecognised;
    }

    /// For a part that has a counterpart.
    const TriangleMatches &TrianglesOfPart(size_t i) {
        return mMatches[i] ? *mMatches[i] : mMatches[i].emplace(MatchTriangles(mParts[i], mOriginals[mParts[i].original], mLikeness));
    }

private:
    void Pair(size_t i, size_t from) {
        mParts[i].original = static_cast<int>(from);
        mIsTaken[from] = true;
    }

    bool AreMost(size_t shared, size_t i, size_t from) const {
        return 2 * shared > std::min(mParts[i].TriangleCount(), mOriginals[from].TriangleCount());
    }

    bool SharesTriangles(size_t i, size_t from) {
        TriangleMatches matches = MatchTriangles(mParts[i], mOriginals[from], mLikeness);
        if (AreMost(matches.count, i, from)) {
            mMatches[i] = std::move(matches);
        }
        return mMatches[i].has_value();
    }

    template <class Accepts>
    void PairBy(const std::string Part::*field, Accepts accepts) {
        std::vector<size_t> own, free;
        std::vector<std::string_view> names, freeNames;
        for (size_t i = 0; i < mParts.size(); ++i) {
            if (mParts[i].original < 0) {
                own.push_back(i);
                names.emplace_back(mParts[i].*field);
            }
        }
        for (size_t from = 0; from < mOriginals.size(); ++from) {
            if (!mIsTaken[from]) {
                free.push_back(from);
                freeNames.emplace_back(mOriginals[from].*field);
            }
        }
        const std::vector<int> matches = MatchNames(names, freeNames);
        for (size_t k = 0; k < own.size(); ++k) {
            if (matches[k] >= 0 && accepts(own[k], free[matches[k]])) {
                Pair(own[k], free[matches[k]]);
            }
        }
    }

    /// Matches all triangles that are left over in the scene with those of all the template's parts that are.
    void PairByTriangles() {
        if (std::find(mIsTaken.begin(), mIsTaken.end(), false) == mIsTaken.end()) {
            return;
        }
        TrianglePool own, free;
        for (size_t i = 0; i < mParts.size(); ++i) {
            const auto isLeft = [&](uint32_t t) { return mParts[i].original < 0 || TrianglesOfPart(i).originals[t] == kNoTriangle; };
            if (const std::vector<uint32_t> left = TrianglesWhere(mParts[i], isLeft); !left.empty()) {
                own.Add(mParts[i], i, left);
            }
        }
        if (own.sources.empty()) {
            return;
        }
        for (size_t from = 0; from < mOriginals.size(); ++from) {
            if (!mIsTaken[from]) {
                free.Add(mOriginals[from], from, TrianglesWhere(mOriginals[from], [](uint32_t /*triangle*/) { return true; }));
            }
        }
        const TriangleMatches matches = MatchTriangles(own.surface, free.surface, mLikeness);
        std::map<std::pair<size_t, size_t>, std::vector<uint32_t>> shared;
        for (size_t t = 0; t < own.sources.size(); ++t) {
            if (matches.originals[t] != kNoTriangle) {
                shared[{ own.sources[t].first, free.sources[matches.originals[t]].first }].push_back(own.sources[t].second);
            }
        }
        // How many of each of the template's parts are in the scene, or need not be.
        std::vector<size_t> found(mOriginals.size()), excused(mOriginals.size());
        for (size_t t = 0; t < free.sources.size(); ++t) {
            (matches.vertices[3 * t] != kNoVertex ? found : excused)[free.sources[t].first] += !matches.isMissing[t];
        }
        std::vector<Overlap> overlaps;
        for (auto &[pair, triangles] : shared) {
            const auto [i, from] = pair;
            const bool isWhole = triangles.size() == found[from] && found[from] + excused[from] == mOriginals[from].TriangleCount();
            overlaps.push_back({ i, from, std::move(triangles), isWhole });
        }
        PairOverlaps(std::move(overlaps));
    }

    struct Overlap {
        size_t part, original;
        std::vector<uint32_t> triangles;
        /// Whether these are all of the original's.
        bool isWhole;
    };

    void PairOverlaps(std::vector<Overlap> overlaps) {
        // Those that are not whole come first, since only they cannot be split off.
        const auto rank = [](const Overlap &overlap) { return std::pair(!overlap.isWhole, overlap.triangles.size()); };
        std::stable_sort(overlaps.begin(), overlaps.end(), [&](const Overlap &a, const Overlap &b) { return rank(a) > rank(b); });
        std::map<size_t, std::vector<bool>> splitOff;
        for (const auto &[i, from, triangles, isWhole] : overlaps) {
            if (mIsTaken[from] || !AreMost(triangles.size(), i, from)) {
                continue;
            }
            const bool isOnlyNamedAlike = mMatches[i] && mMatches[i]->count == 0;
            if (mParts[i].original < 0) {
                Pair(i, from);
            } else if (isWhole && !isOnlyNamedAlike && IsSameName(mParts[i].materialName, mOriginals[from].materialName)) {
                std::vector<bool> &isSplitOff = splitOff.try_emplace(i, mParts[i].TriangleCount()).first->second;
                for (const uint32_t triangle : triangles) {
                    isSplitOff[triangle] = true;
                }
                mParts.push_back(ExtractTriangles(mParts[i], triangles));
                mMatches.emplace_back();
                Pair(mParts.size() - 1, from);
            }
        }
        for (const auto &entry : splitOff) {
            Part &part = mParts[entry.first];
            part = ExtractTriangles(part, TrianglesWhere(part, [&](uint32_t triangle) { return !entry.second[triangle]; }));
            mMatches[entry.first].reset();
        }
    }

    std::vector<Part> &mParts;
    const std::vector<Part> &mOriginals;
    const Likeness &mLikeness;
    std::vector<std::optional<TriangleMatches>> mMatches;
    std::vector<bool> mIsTaken;
};

/// `wasJoined` says that the part's node stands for another of the template's parts, whose metadata it has.
void RestoreNames(Part &part, const Part &original, bool wasJoined) {
    Metadata metadata = original.metadata;
    if (!wasJoined) {
        metadata.Overlay(part.metadata);
    }
    part.metadata = std::move(metadata);
    part.name = original.name;
    part.nodeName = original.nodeName;
    if (IsSameName(part.materialName, original.materialName)) {
        part.materialName = original.materialName;
    }
}

/// Joining meshes gives each the morphs of all the others.
void DropBorrowedMorphs(Part &part, const Part &original, const std::set<std::string_view> &morphsOfTemplate, const Likeness &likeness) {
    const std::vector<std::string_view> names = NamesOf(original.morphs);
    const std::set<std::string_view> own(names.begin(), names.end());
    const auto isBorrowed = [&](const Morph &morph) {
        const auto isStill = [&](const aiVector3D &delta) { return likeness.IsSameDelta(delta, {}); };
        return own.count(morph.name) == 0 && morphsOfTemplate.count(morph.name) != 0 &&
               std::all_of(morph.positions.begin(), morph.positions.end(), isStill);
    };
    part.morphs.erase(std::remove_if(part.morphs.begin(), part.morphs.end(), isBorrowed), part.morphs.end());
}

} // namespace

bool MatchTemplate(ExportContext &context, std::vector<Part> &parts, const std::vector<Part> &originals, const Likeness &likeness) {
    PartMatcher matcher(parts, originals, likeness);
    const bool isRecognised = matcher.Match();
    std::set<std::string_view> morphs, nodes;
    for (const Part &original : originals) {
        nodes.insert(original.nodeName);
        for (const Morph &morph : original.morphs) {
            morphs.insert(morph.name);
        }
    }
    for (size_t i = 0; i < parts.size(); ++i) {
        Part &part = parts[i];
        if (part.original >= 0) {
            const Part &original = originals[part.original];
            const TriangleMatches &matches = matcher.TrianglesOfPart(i);
            const bool isNamedLikeAnother = nodes.count(part.name) != 0 && !IsSameName(part.nodeName, original.nodeName);
            RestoreNames(part, original, nodes.count(part.nodeName) != 0 ? part.nodeName != original.nodeName : isNamedLikeAnother);
            DropBorrowedMorphs(part, original, morphs, likeness);
            RestoreVertices(context, part, original, matches, likeness);
        }
    }
    std::stable_sort(parts.begin(), parts.end(),
            [](const Part &a, const Part &b) { return static_cast<unsigned>(a.original) < static_cast<unsigned>(b.original); });
    return isRecognised;
}

} // namespace Assimp::Game

#endif

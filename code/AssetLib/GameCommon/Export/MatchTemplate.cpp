#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/MatchTemplate.h"

#include "AssetLib/GameCommon/Export/EditorHabits.h"
#include "AssetLib/GameCommon/Export/NameMatcher.h"
#include "AssetLib/GameCommon/Export/VertexLocator.h"

#include <algorithm>

namespace Assimp::Game {

namespace {

template <class T>
void PutInOrder(std::vector<T> &items, std::vector<int> &matches) {
    std::vector<T> orderedItems;
    std::vector<int> orderedMatches;
    for (const size_t i : OrderOfMatches(matches)) {
        orderedItems.push_back(std::move(items[i]));
        orderedMatches.push_back(matches[i]);
    }
    items = std::move(orderedItems);
    matches = std::move(orderedMatches);
}

std::vector<int> MatchParts(const std::vector<Part> &parts, const std::vector<Part> &originals) {
    std::vector<int> matches = MatchNames(NamesOf(parts, &Part::nodeName), NamesOf(originals, &Part::nodeName));
    // A renamed or joined mesh is known by its material, or by being the only one.
    std::vector<std::string_view> materials = NamesOf(parts, &Part::materialName),
                                  originalMaterials = NamesOf(originals, &Part::materialName);
    constexpr std::string_view kMatched = "\x01", kTaken = "\x02";
    for (size_t i = 0; i < parts.size(); ++i) {
        if (matches[i] >= 0) {
            materials[i] = kMatched;
            originalMaterials[matches[i]] = kTaken;
        }
    }
    const std::vector<int> byMaterial = MatchNames(materials, originalMaterials);
    std::transform(matches.begin(), matches.end(), byMaterial.begin(), matches.begin(), [](int a, int b) { return std::max(a, b); });
    return parts.size() == 1 && originals.size() == 1 ? std::vector{ 0 } : matches;
}

class VertexRestorer {
public:
    VertexRestorer(ExportContext &context, Part &part, const Part &original, std::vector<int> morphMatches, ai_real size) :
            mPart(part),
            mOriginal(original),
            mMorphMatches(std::move(morphMatches)),
            mReach(ai_real(4e-6) * size),
            mLocator(context, original, mReach) {}

    void Restore() {
        const size_t count = mPart.positions.size();
        RestoreLostColors();
        mPart.tangents.resize(mOriginal.tangents.empty() ? mPart.tangents.size() : count);
        std::vector<int> counterparts(count);
        for (uint32_t v = 0; v < count; ++v) {
            counterparts[v] = CounterpartOf(v);
            if (counterparts[v] >= 0) {
                CopyVertex(v, static_cast<size_t>(counterparts[v]));
            }
        }
        std::vector<uint32_t> numbers(count);
        uint32_t next = 0;
        for (const size_t v : OrderOfMatches(counterparts)) {
            numbers[v] = next++;
        }
        RenumberVertices(mPart, numbers);
    }

private:
    void RestoreLostColors() {
        for (size_t set = mPart.colorSets.size(); set < mOriginal.colorSets.size(); ++set) {
            std::vector<aiColor4D> &colors = mPart.colorSets.emplace_back();
            for (const aiVector3D &position : mPart.positions) {
                colors.push_back(mOriginal.colorSets[set][mLocator.Nearest(position)]);
            }
        }
    }

    static bool HasUv(const Part &part, size_t vertex, size_t set, const Float2 &uv) {
        const Float2 &own = part.uvSets[set][vertex];
        return std::abs(own[0] - uv[0]) + std::abs(own[1] - uv[1]) < 2e-6F;
    }

    /// Of the template's vertices in the same place and with the same UV, the one most alike; -1 if there is none.
    int CounterpartOf(uint32_t v) const {
        int best = -1;
        ai_real smallestGap = kFarthestGap;
        for (const uint32_t candidate : mLocator.At(mPart.positions[v])) {
            ai_real gap = (mPart.normals[v] - mOriginal.normals[candidate]).SquareLength();
            for (size_t set = 0; set < std::min(mPart.uvSets.size(), mOriginal.uvSets.size()); ++set) {
                gap += HasUv(mPart, v, set, mOriginal.uvSets[set][candidate]) ? 0 : (set == 0 ? kFarthestGap : 1);
            }
            if (gap < smallestGap) {
                smallestGap = gap;
                best = static_cast<int>(candidate);
            }
        }
        return best;
    }

    void CopyVertex(size_t v, size_t from) {
        mPart.positions[v] = mOriginal.positions[from];
        for (size_t set = 0; set < std::min(mPart.uvSets.size(), mOriginal.uvSets.size()); ++set) {
            if (HasUv(mPart, v, set, mOriginal.uvSets[set][from])) {
                mPart.uvSets[set][v] = mOriginal.uvSets[set][from];
            }
        }
        if ((mPart.normals[v] - mOriginal.normals[from]).SquareLength() < kSquareNormalGapOfTrip) {
            mPart.normals[v] = mOriginal.normals[from];
            if (!mOriginal.tangents.empty()) {
                mPart.tangents[v] = mOriginal.tangents[from];
            }
        }
        for (size_t m = 0; m < mPart.morphs.size() && mMorphMatches[m] >= 0; ++m) {
            Morph &morph = mPart.morphs[m];
            const Morph &original = mOriginal.morphs[mMorphMatches[m]];
            if ((morph.positions[v] - original.positions[from]).Length() < kMorphRoundingFactor * mReach) {
                morph.positions[v] = original.positions[from];
                if (!morph.normals.empty()) {
                    morph.normals[v] = original.normals[from];
                }
            }
        }
    }

    static constexpr ai_real kFarthestGap = 100;

    Part &mPart;
    const Part &mOriginal;
    std::vector<int> mMorphMatches;
    ai_real mReach;
    VertexLocator mLocator;
};

void RestorePart(ExportContext &context, Part &part, const Part &original, ai_real size) {
    part.name = original.name;
    part.nodeName = original.nodeName;
    part.metadata.Overlay(original.metadata);
    if (MatchNames({ part.materialName }, { original.materialName }).front() == 0) {
        part.materialName = original.materialName;
    }
    std::vector<int> matches = MatchNames(NamesOf(part.morphs), NamesOf(original.morphs));
    PutInOrder(part.morphs, matches);
    for (size_t m = 0; m < matches.size() && matches[m] >= 0; ++m) {
        const Morph &morph = original.morphs[matches[m]];
        part.morphs[m].name = morph.name;
        part.morphs[m].normals.resize(morph.normals.empty() ? 0 : part.positions.size());
    }
    VertexRestorer(context, part, original, std::move(matches), size).Restore();
}

} // namespace

void MatchTemplate(ExportContext &context, std::vector<Part> &parts, const std::vector<Part> &originals, ai_real size) {
    std::vector<int> matches = MatchParts(parts, originals);
    PutInOrder(parts, matches);
    for (size_t i = 0; i < parts.size() && matches[i] >= 0; ++i) {
        RestorePart(context, parts[i], originals[matches[i]], size);
        parts[i].original = matches[i];
    }
}

} // namespace Assimp::Game

#endif

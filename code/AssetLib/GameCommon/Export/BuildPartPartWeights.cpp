#ifndef ASSIMP_BUILD_NO_EXPORT

#include "AssetLib/GameCommon/Export/BuildPartPartWeights.h"

#include "AssetLib/GameCommon/Core/Messages.h"

namespace Assimp::Game {

namespace {

/// Keeps the slots sorted. Returns the weight that fell out at the end.
float InsertWeight(Weights &slots, size_t most, uint16_t joint, float weight) {
    for (size_t slot = 0; slot < most && weight > 0; ++slot) {
        if (weight > slots.weights[slot]) {
            std::swap(weight, slots.weights[slot]);
            std::swap(joint, slots.joints[slot]);
        }
    }
    return weight;
}

/// Some files name a bone twice for a vertex.
float TakeOutWeight(Weights &slots, uint16_t joint) {
    for (size_t slot = 0; slot < kMostWeights && slots.weights[slot] > 0; ++slot) {
        if (slots.joints[slot] == joint) {
            const float weight = slots.weights[slot];
            for (; slot < kMostWeights; ++slot) {
                const bool isLast = slot + 1 == kMostWeights;
                slots.weights[slot] = isLast ? 0 : slots.weights[slot + 1];
                slots.joints[slot] = isLast ? 0 : slots.joints[slot + 1];
            }
            return weight;
        }
    }
    return 0;
}

void NormaliseWeights(Weights &slots) {
    const float sum = slots.weights[0] + slots.weights[1] + slots.weights[2] + slots.weights[3];
    if (sum > 0 && std::abs(sum - 1) > 1e-5F) {
        std::transform(slots.weights.begin(), slots.weights.end(), slots.weights.begin(), [sum](float weight) { return weight / sum; });
    }
}

} // namespace

std::vector<Weights> CollectWeights(const ExportContext &context, const Placement &placement, const Rig &rig, size_t most) {
    const aiMesh &mesh = *placement.mesh;
    std::vector<Weights> weights(mesh.mNumBones > 0 ? mesh.mNumVertices : 0);
    size_t dropped = 0;
    float largestDropped = 0;
    for (unsigned b = 0; b < mesh.mNumBones; ++b) {
        const aiBone &bone = *mesh.mBones[b];
        const int joint = placement.boneNodes[b] < 0 ? -1 : rig.nearestJoints[placement.boneNodes[b]];
        for (const aiVertexWeight *entry = bone.mWeights; joint >= 0 && entry != bone.mWeights + bone.mNumWeights; ++entry) {
            if (entry->mVertexId >= mesh.mNumVertices || !(entry->mWeight < 1e6F)) {
                Fail(context.path, "bone \"", bone.mName, "\" gives the weight ", entry->mWeight, " to vertex ", entry->mVertexId, " of ",
                        mesh.mNumVertices);
            }
            Weights &slots = weights[entry->mVertexId];
            const float weight = static_cast<float>(entry->mWeight) + TakeOutWeight(slots, static_cast<uint16_t>(joint));
            const float lost = InsertWeight(slots, most, static_cast<uint16_t>(joint), weight);
            dropped += lost > 0;
            largestDropped = std::max(largestDropped, lost);
        }
    }
    if (dropped > 0) {
        Warn(context.path, "a vertex can have ", most, " weights: ", dropped, " of mesh \"", mesh.mName, "\" are left out, the largest ",
                largestDropped);
    }
    std::for_each(weights.begin(), weights.end(), NormaliseWeights);
    const bool isRigid = std::all_of(weights.begin(), weights.end(), [](const Weights &slots) { return slots.weights[0] == 0; });
    return isRigid ? std::vector<Weights>() : std::move(weights);
}

} // namespace Assimp::Game

#endif

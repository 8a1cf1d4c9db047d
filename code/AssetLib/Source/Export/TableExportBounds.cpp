#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/TableExportBounds.h"

#include <numeric>

namespace Assimp::Source {

namespace {

/// Gives `worlds` `count` frames of the first joint, then of the second, and so on. This order follows that of the tracks.
void PoseSkeleton(const Game::Model &model, const Game::Clip &clip, size_t first, size_t count, std::vector<Game::Pose> &worlds) {
    worlds.resize(model.joints.size() * count);
    for (size_t joint = 0; joint < model.joints.size(); ++joint) {
        const int parent = model.joints[joint].parent;
        const size_t step = clip.tracks[joint].size() == 1 ? 0 : 1;
        const Game::Pose *local = &clip.At(joint, first);
        for (size_t frame = 0; frame < count; ++frame, local += step) {
            worlds[joint * count + frame] = parent < 0 ? *local : worlds[parent * count + frame] * *local;
        }
    }
}

/// Fills the hull and the hitboxes. Returns for each bone, in its space, the box of all vertices that it moves at all.
std::vector<Extent> MeasureVertices(const Game::Model &model, Bounds &bounds) {
    std::vector<Game::Pose> start(model.joints.size());
    if (!model.clips.empty()) {
        PoseSkeleton(model, model.clips.front(), 0, 1, start);
    }
    std::vector<aiMatrix4x4> toBone, toStart;
    for (size_t joint = 0; joint < start.size(); ++joint) {
        toBone.push_back(model.joints[joint].world.Inverse().Matrix());
        toStart.push_back((model.clips.empty() ? model.joints[joint].world : start[joint]).Matrix());
    }
    std::vector<Extent> reaches(start.size());
    bounds.hitboxes.resize(start.size());
    for (const Game::Part &part : model.parts) {
        for (size_t v = 0; v < part.positions.size(); ++v) {
            const Game::Weights &slots = part.weights[v];
            aiVector3D posed;
            for (size_t slot = 0; slot < Game::kMostWeights && slots.weights[slot] > 0; ++slot) {
                const aiVector3D local = toBone[slots.joints[slot]] * part.positions[v];
                reaches[slots.joints[slot]].Add(local);
                posed += (toStart[slots.joints[slot]] * local) * ai_real(slots.weights[slot]);
                if (slot == 0) {
                    bounds.hitboxes[slots.joints[0]].Add(local);
                }
            }
            bounds.hull.Add(part.positions[v]);
            bounds.hull.Add(posed);
        }
    }
    for (size_t joint = 0; joint < start.size(); ++joint) {
        bounds.hitboxes[joint] = bounds.hitboxes[joint].IsEmpty() ? reaches[joint] : bounds.hitboxes[joint];
    }
    return reaches;
}

void AddMovedBox(Extent &extent, const Game::Pose &pose, const Extent &box) {
    const aiVector3D half = (box.greatest - box.least) / ai_real(2), centre = pose * (box.least + half);
    const aiMatrix3x3 m = pose.rotation.GetMatrix();
    const auto reach = [&](ai_real x, ai_real y, ai_real z) { return std::abs(x) * half.x + std::abs(y) * half.y + std::abs(z) * half.z; };
    const aiVector3D radius(reach(m.a1, m.a2, m.a3), reach(m.b1, m.b2, m.b3), reach(m.c1, m.c2, m.c3));
    extent.Add(centre - radius);
    extent.Add(centre + radius);
}

Extent WithOrigin(Extent extent, const Game::Pose &pose) {
    extent.Add(pose.position);
    return extent;
}

// A skinned vertex lies between the places that its bones would give it, so the boxes of the bones hold it.
Extent MeasureClip(const Game::Model &model, const Game::Clip &clip, const std::vector<Extent> &reaches) {
    constexpr size_t kFramesAtOnce = 16;
    Extent extent;
    std::vector<Game::Pose> worlds;
    for (size_t first = 0; first < clip.frames; first += kFramesAtOnce) {
        const size_t count = std::min(kFramesAtOnce, clip.frames - first);
        PoseSkeleton(model, clip, first, count, worlds);
        if (model.parts.empty()) {
            extent = std::accumulate(worlds.begin(), worlds.end(), extent, WithOrigin);
        }
        for (size_t joint = 0; joint < reaches.size(); ++joint) {
            for (size_t frame = 0; frame < count && !reaches[joint].IsEmpty(); ++frame) {
                AddMovedBox(extent, worlds[joint * count + frame], reaches[joint]);
            }
        }
    }
    return extent;
}

} // namespace

Bounds MeasureBounds(const Game::Model &model) {
    Bounds bounds;
    const std::vector<Extent> reaches = MeasureVertices(model, bounds);
    for (const Game::Clip &clip : model.clips) {
        bounds.clips.push_back(MeasureClip(model, clip, reaches));
    }
    return bounds;
}

} // namespace Assimp::Source

#endif

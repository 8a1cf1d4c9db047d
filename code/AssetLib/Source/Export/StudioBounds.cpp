#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/StudioBounds.h"

#include <algorithm>
#include <cmath>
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
std::vector<Extent> MeasureVertices(const Game::Model &model, const Game::Clip *first, StudioBounds &bounds) {
    std::vector<Game::Pose> start(model.joints.size());
    if (first != nullptr) {
        PoseSkeleton(model, *first, 0, 1, start);
    }
    std::vector<aiMatrix4x4> toBone, toStart;
    for (size_t joint = 0; joint < start.size(); ++joint) {
        toBone.push_back(model.joints[joint].world.Inverse().Matrix());
        toStart.push_back((first == nullptr ? model.joints[joint].world : start[joint]).Matrix());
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
            bounds.rest.Add(part.positions[v]);
            bounds.hull.Add(posed);
        }
    }
    for (size_t joint = 0; joint < start.size(); ++joint) {
        bounds.hitboxes[joint] = bounds.hitboxes[joint].IsEmpty() ? reaches[joint] : bounds.hitboxes[joint];
    }
    bounds.hull.Add(bounds.rest.ToBox());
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
    const bool hasVertices = std::any_of(reaches.begin(), reaches.end(), [](const Extent &reach) { return !reach.IsEmpty(); });
    Extent extent;
    std::vector<Game::Pose> worlds;
    for (size_t first = 0; first < clip.frames; first += kFramesAtOnce) {
        const size_t count = std::min(kFramesAtOnce, clip.frames - first);
        PoseSkeleton(model, clip, first, count, worlds);
        if (!hasVertices) {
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

Box BoundsChange::Follow(const Box &box, const Extent &old, const Extent &current) const {
    if (old.IsEmpty() || current.IsEmpty()) {
        Extent both = current;
        both.Add(box);
        return current.IsEmpty() ? box : both.ToBox();
    }
    constexpr float kRounding = 2e-5F, kTouching = 0.02F;
    const auto size = static_cast<float>(std::max(old.least.Length(), old.greatest.Length()));
    const Box was = old.ToBox(), is = current.ToBox();
    Box result = box;
    for (size_t corner = 0; corner < box.size() && box != Box{}; ++corner) {
        const float outwards = corner == 0 ? -1 : 1;
        for (size_t axis = 0; axis < 3; ++axis) {
            const float side = outwards * box[corner][axis], from = outwards * was[corner][axis], to = outwards * is[corner][axis];
            const float moved = from >= side - kTouching * size ? std::max(side + to - from, std::min(side, to)) : std::max(side, to);
            if (std::abs(to - from) > kRounding * size && (moved > side || (moved < side && mayShrink))) {
                result[corner][axis] = outwards * moved;
            }
        }
    }
    return result;
}

BoundsChange MeasureBounds(const Draft &draft, const Game::Model &model) {
    BoundsChange bounds;
    const Game::Model *original = draft.base != nullptr ? &draft.base->original : nullptr;
    const auto originalOf = [&](const Game::Clip &clip) {
        return original != nullptr && clip.original >= 0 ? &original->clips[clip.original] : nullptr;
    };
    const bool hasStart = !model.clips.empty() && (original == nullptr || originalOf(model.clips.front()) != nullptr);
    const std::vector<Extent> reaches = MeasureVertices(model, hasStart ? &model.clips.front() : nullptr, bounds.now);
    std::vector<Extent> oldReaches;
    if (original != nullptr) {
        oldReaches = MeasureVertices(*original, hasStart ? originalOf(model.clips.front()) : nullptr, bounds.before);
        bounds.mayShrink = draft.base->hasAllModels && !bounds.before.rest.IsEmpty();
    } else {
        bounds.before.rest.Add(draft.stored.notes.restBox);
        bounds.mayShrink = true;
    }
    for (const Game::Clip &clip : model.clips) {
        bounds.now.clips.push_back(MeasureClip(model, clip, reaches));
        bounds.before.clips.push_back(originalOf(clip) != nullptr ? MeasureClip(*original, *originalOf(clip), oldReaches) : Extent());
    }
    return bounds;
}

} // namespace Assimp::Source

#endif

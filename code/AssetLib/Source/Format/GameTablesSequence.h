/** @file What the game plays: a grid of animations, with events and layers. */
#pragma once

#include "AssetLib/Source/Format/Records.h"

namespace Assimp::Source {

/// The least corner, then the greatest.
using Box = std::array<Game::Float3, 2>;

struct Event {
    static constexpr size_t kSize = 80;
    Words<3> cycleNumberAndType{};
    std::string options, name;

    template <class Io>
    void Fields(Io &io) {
        io.Value(0, cycleNumberAndType);
        io.FixedText(12, 64, options);
        io.Text(76, name);
    }
};

struct Layer {
    static constexpr size_t kSize = 24;
    uint16_t sequence = 0, poseParameter = 0;
    Words<5> flagsAndRamp{};

    template <class Io>
    void Fields(Io &io) {
        io.Value(0, sequence);
        io.Value(2, poseParameter);
        io.Value(4, flagsAndRamp);
    }
};

using IkLock = Words<8>;

struct Sequence {
    static constexpr size_t kSize = 212;
    std::string name, activityName;
    int32_t flags = 0, activity = -1, activityWeight = 0, cyclePoseParameter = 0;
    std::vector<Event> events;
    Box box{};
    uint32_t blends = 1, width = 1, height = 1;
    /// Numbers of animations. A forward declaration has none.
    std::vector<uint16_t> grid;
    std::array<int32_t, 2> poseParameters{ -1, -1 };
    Game::Float4 poseRanges{};
    Game::Float2 fades{ 0.2F, 0.2F };
    std::vector<Layer> layers;
    std::vector<float> boneWeights, poseKeys;
    std::vector<IkLock> ikLocks;
    std::vector<char> keyValues;

    template <class Io>
    void Fields(Io &io, size_t bones) {
        io.OffsetOfOwner(0);
        io.Text(4, name);
        io.Text(8, activityName);
        io.Value(12, flags);
        io.Value(16, activity);
        io.Value(20, activityWeight);
        io.Table(24, "events", events);
        io.Value(32, box);
        io.Value(56, blends);
        io.Value(68, width);
        io.Value(72, height);
        io.List(60, uint64_t(width) * height, "blends", grid);
        io.Value(76, poseParameters);
        io.Value(84, poseRanges);
        io.Value(104, fades);
        io.Table(148, "layers", layers);
        io.List(156, bones, "bone weights", boneWeights);
        io.List(160, uint64_t(width) + height, "pose keys", poseKeys);
        io.Table(164, "IK locks", ikLocks);
        io.Table({ 176, 172 }, "letters of key values", keyValues);
        io.Value(180, cyclePoseParameter);
    }
};

} // namespace Assimp::Source

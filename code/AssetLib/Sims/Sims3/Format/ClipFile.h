/** @file CLIP, an animation of The Sims 3. */
#pragma once

#include "AssetLib/Sims/Sims3/Format/Fields.h"

namespace Assimp::Sims3 {

struct Curve {
    enum class Target : uint8_t {
        Position = 1,
        Rotation = 2
    };

    uint32_t keysAt, bone;
    float offset, scale;
    uint16_t keyCount;
    uint8_t coding;
    Target target;
};

struct CurveKey {
    uint16_t frame;
    /// A position, or a rotation that is not normalised.
    Float4 value;
};

/// Keys stay in the file's bytes until they are asked for.
struct ClipFile {
    ByteReader body;
    std::string name;
    float secondsAFrame = 0;
    uint16_t frames = 0;
    std::vector<Curve> curves;
    Game::Packed<float> table;
};

/// False for the clips of The Sims 4, which have the same resource type.
bool IsSims3Clip(ByteView bytes);

ClipFile ReadClip(ByteReader in);

/// With rising frames. Empty for a constant curve.
std::vector<CurveKey> ReadCurveKeys(const ClipFile &clip, const Curve &curve);

} // namespace Assimp::Sims3

/** @file CLIP (.animation): an animation of The Sims 3, as curves of quantised keys, one for each bone and kind of motion.
 *
 *  Resource type 0x6B20C4F3; Fields.h says where types are described. Its body is the "S3Clip", after the tag that it stores backwards.
 *  It is never written. */
#pragma once

#include "AssetLib/Sims/Sims3/Format/Fields.h"

namespace Assimp::Sims3 {

enum class CurveTarget : uint8_t {
    Position = 1,
    Rotation = 2
};

struct ClipCurve {
    uint32_t keysAt, bone;
    float offset, scale;
    uint16_t keyCount;
    uint8_t coding;
    CurveTarget target;
};

struct ClipCurveKey {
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
    std::vector<ClipCurve> curves;
    Game::Packed<float> table;
};

/// False for the clips of The Sims 4, which have the same resource type.
bool IsSims3Clip(ByteView bytes);

ClipFile ReadClip(ByteReader in);

/// With rising frames. Empty for a constant curve.
std::vector<ClipCurveKey> ReadCurveKeys(const ClipFile &clip, const ClipCurve &curve);

} // namespace Assimp::Sims3

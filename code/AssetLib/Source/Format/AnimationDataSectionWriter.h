/** @file Packs the tracks of some frames into runs of 16-bit steps. */
#pragma once

#include "AssetLib/GameCommon/Core/BytesByteWriter.h"
#include "AssetLib/Source/Format/MdlFile.h"

#include <optional>

namespace Assimp::Source {

/// How a pose differs from the bind pose: three Euler angles, then three lengths.
using Offsets = std::array<float, 6>;
/// One for each frame, or one for all.
using OffsetTrack = std::vector<Offsets>;

class SectionWriter {
public:
    /// Both frames are included.
    SectionWriter(size_t first, size_t last, bool isDelta);

    /// In the order of the bones, whose scales must be set.
    void AddTrack(size_t number, const Bone &bone, const OffsetTrack &track);
    Game::Bytes Finish();

private:
    /// False if all values are 0.
    bool Quantise(const OffsetTrack &track, size_t channel, float scale);

    size_t mFirst;
    uint8_t mDeltaFlag;
    std::vector<int16_t> mValues;
    Game::ByteWriter mData;
    std::optional<size_t> mPrevious;
};

} // namespace Assimp::Source

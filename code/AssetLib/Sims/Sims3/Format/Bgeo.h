/** @file BGEO ("Blend Geometry"): one morph of The Sims 3 for all levels of detail, as deltas by vertex ID.
 *
 *  Described at simswiki.info, page "Sims_3:0x067CAA11". There a Blend is a "Section 1 entry" and a DeltaRange its "subentry";
 *  the words, one for each ID, are "Section 2", and the vectors "Section 3". */
#pragma once

#include "AssetLib/GameCommon/Core/Messages.h"
#include "AssetLib/Sims/Sims3/Format/Fields.h"

namespace Assimp::Sims3 {

struct Delta {
    Float3 position{}, normal{};
};

/// The deltas of consecutive vertex IDs.
struct DeltaRange {
    uint32_t firstId = 0;
    std::vector<Delta> deltas;
};

constexpr size_t kBlendLods = 4;

struct Blend {
    uint32_t ageAndGender = 0, region = 0;
    std::array<DeltaRange, kBlendLods> lods;
};

/// The first blend that shares an age and a gender with the part, else the first of all. There must be one.
Blend &BlendFor(std::vector<Blend> &blends, uint32_t ageAndGender);

std::vector<Blend> ReadBgeo(ByteReader in, Game::Budget &budget);

/// Rounds to steps of 0.5 mm. Fails, naming `file`, on what the format cannot hold.
Bytes WriteBgeo(const std::vector<Blend> &blends, std::string_view file);

} // namespace Assimp::Sims3

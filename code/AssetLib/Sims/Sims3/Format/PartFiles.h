/** @file The resources that lead from a wearable part to its meshes, morphs and images. They are never written.
 *
 *  CASP (0x034AEECB, "CAS Part") is the catalogue entry; for The Sims 4 its fields have the names of CASPartResource in the library
 *  s4pi. VPXY (0x736884F1, "Visual Proxy") lists the GEOMs of each level of detail, and BBLN (0x062C8204, "Body Blend") names
 *  one morph. Fields.h says where types are described. */
#pragma once

#include "AssetLib/Sims/Sims3/Format/Fields.h"

#include <map>

namespace Assimp::Sims3 {

/// The GEOMs of each level of detail. The smaller the number, the finer.
using LodList = std::map<int, std::vector<ResourceKey>>;

constexpr std::array<const char *, 4> kBodyMorphs{ "fat", "fit", "thin", "special" };

/// An unused key is all zeros.
struct Casp {
    std::string name;

    // The Sims 3
    uint32_t ageAndGender = 0;
    /// The BBLN of each of kBodyMorphs.
    std::array<ResourceKey, kBodyMorphs.size()> morphs{};
    ResourceKey vpxy{};

    // The Sims 4
    LodList lods;
    ResourceKey diffuse{}, normalMap{};
};

/// Of either game, which its version tells.
Casp ReadCasp(ByteReader in);

LodList ReadVpxy(ByteReader in);

/// The key of the BGEO that holds the morph, or of the VPXY that lists its GEOMs. All zeros if it moves only bones.
ResourceKey ReadBbln(ByteReader in);

} // namespace Assimp::Sims3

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
    uint32_t version = 0;
    std::string name;
    /// Bits 0 to 7: baby, toddler, child, teen, young adult, adult, elder, infant.
    uint32_t ageAndGender = 0;
    /// 0 and 1 are human. From 2 on, The Sims 3 has horse, cat, dog and small dog, and The Sims 4 dog, cat, small dog, fox and horse.
    uint32_t species = 0;

    // The Sims 3
    /// The BBLN of each of kBodyMorphs.
    std::array<ResourceKey, kBodyMorphs.size()> morphs{};
    ResourceKey vpxy{};

    // The Sims 4
    LodList lods;
    ResourceKey diffuse{}, normalMap{};
    /// The kind of part, such as hat or top, in whose share of the atlas the normal map lies.
    uint32_t normalMapBodyType = 0;
};

constexpr uint32_t kNewestCaspVersion = 52;

/// Of either game, which its version tells. One that is newer than we know is unsupported, unless it still leads to meshes.
Casp ReadCasp(ByteReader in);

std::string DescribeNewerCasp(uint32_t version);

LodList ReadVpxy(ByteReader in);

/// The key of the BGEO that holds the morph, or of the VPXY that lists its GEOMs. All zeros if it moves only bones.
ResourceKey ReadBbln(ByteReader in);

} // namespace Assimp::Sims3

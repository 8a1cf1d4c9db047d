/** @file The other resources of a wearable part, and whole packages, made with none of the product's codecs. */
#pragma once

#include "AssetLib/Sims/Dbpf/PackageBuilder.h"
#include "AssetLib/Sims/Sims3/GeomFiles.h"
#include "Support/Conversions.h"

namespace Assimp::GameTest::Ts3 {

using Lods = std::map<uint8_t, std::vector<ResourceKey>>;

constexpr uint32_t kGeom = 0x015A1849, kCasp = 0x034AEECB, kVpxy = 0x736884F1, kBbln = 0x062C8204, kBgeo = 0x067CAA11;
constexpr uint32_t kRig = 0x8EAF13DE, kClip = 0x6B20C4F3, kRle2 = 0x3453CF95, kLrle = 0x2BC04EDF;
constexpr ResourceKey kFine{ kGeom, 7, 1 }, kTrim{ kGeom, 7, 2 }, kCoarse{ kGeom, 7, 3 }, kFat{ kBgeo, 0, 1 }, kThinFine{ kGeom, 7, 11 };

Bytes MakeVpxy(const Lods &lods);

/// By default a young woman's hat.
struct Sims4Wear {
    uint32_t bodyType = 1, ageAndGender = 0x2010, species = 1, sharedUvMapSpace = 0;
};

Bytes MakeSims3Casp(
        const std::string &name, const ResourceKey &vpxy, const std::array<ResourceKey, 4> &morphs = {}, uint32_t ageAndGender = 0x2020);
Bytes MakeSims4Casp(uint32_t version, const std::string &name, const Lods &lods, const ResourceKey &diffuse,
        const ResourceKey &normalMap = {}, const Sims4Wear &wear = {});
Bytes MakeBbln(uint32_t version, const ResourceKey &target);

/// A first blend for children that moves nothing, and one for adults.
/// LOD 1: ID 5000 moves by (0, 0, 0.1), 5001 not, 5002 as 5000 and bends by (0.5, 0, 0), 5003 only bends so.
/// LOD 2: ID 7000 moves by (0, -0.2, 0).
Bytes MakeBgeo();

/// 11 frames. The root moves from (0, 1, 0) at frame 2 to (-2, 1, 0) at 8; the head turns from rest to 180 degrees about X.
Bytes MakeClip(const std::string &name);

/// Two blocks in a row and one mip of one block, with the bytes 0, 1, 2, ... after the header.
Bytes MakeDds(const std::string &fourCc);

/// 12 x 4: a transparent, a translucent and an opaque block. The streams hold 10..., 20..., 30... and 40...
Bytes MakeRle2();

/// 8 x 4 with the palette red, green: see the test of its pixels.
Bytes MakeLrle();

/// "afTop", with two meshes at LOD 1 and one at LOD 2, fat as a BGEO, thin as GEOMs, a rig, the clip "a_nod" and a texture.
std::vector<PackedResource> Sims3Resources();

/// "yfHat_Red" (RLE2, DST) and "yfHat_Green" (LRLE), which share the meshes of LOD 0 and 1.
std::vector<PackedResource> Sims4Resources();

class PartPackageFixture : public testing::Test {
protected:
    void UseSims4() {
        generation = Sims::Generation::Sims4;
        resources = Sims4Resources();
    }

    void Remove(uint32_t type) {
        const auto hasType = [&](const PackedResource &resource) { return resource.key.type == type; };
        resources.erase(std::remove_if(resources.begin(), resources.end(), hasType), resources.end());
    }

    std::string Pack() {
        files["a.package"] = MakePackage(generation, resources);
        return "a.package";
    }

    const aiScene &Load() { return importer.Load(Pack()); }

    Sims::Generation generation = Sims::Generation::Sims3;
    std::vector<PackedResource> resources = Sims3Resources();
    Files files;
    TestImporter importer{ files };
    Warnings warnings;
};

} // namespace Assimp::GameTest::Ts3

#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Format/PartFiles.h"

namespace Assimp::Sims3 {

namespace {

constexpr uint32_t kLastSims3CaspVersion = 18;

/// Reads the fields of a CASP, whose keys are bytes that index a list at its end.
class CaspReader {
public:
    explicit CaspReader(ByteReader in) :
            mIn(in), mVersion(mIn.U32()) {
        const int64_t offset = mIn.U32();
        ByteReader list = mIn.At(offset + static_cast<int64_t>(mIn.Position()), "key list");
        mKeys.resize(list.U8());
        std::generate(mKeys.begin(), mKeys.end(), [&] { return ReadIgt(list); });
    }

    Casp Read() {
        for (uint32_t presets = mIn.Count(2 * sizeof(uint32_t), "presets"); presets > 0; --presets) {
            mIn.Take(mIn.U32(), sizeof(char16_t), "characters of a preset");
            mIn.U32();
        }
        mCasp.name = ReadName(mIn);
        if (mVersion <= kLastSims3CaspVersion) {
            ReadSims3();
        } else {
            SkipSims4Catalogue();
            SkipSims4Looks();
            ReadSims4Meshes();
        }
        return std::move(mCasp);
    }

private:
    /// Some tools mark an unused key by an index beyond the list.
    ResourceKey OptionalKey() {
        const uint8_t index = mIn.U8();
        return index < mKeys.size() ? mKeys[index] : ResourceKey{};
    }

    size_t Since(uint32_t version, size_t size) const { return mVersion >= version ? size : 0; }
    void SkipByteList(size_t itemSize) { mIn.Skip(mIn.U8() * itemSize); }

    void ReadSims3() {
        mIn.Skip(13); // sort value, flag, clothing type, data type
        mCasp.ageAndGender = mIn.U32();
        mIn.Skip(6); // category, two other parts
        std::generate(mCasp.morphs.begin(), mCasp.morphs.end(), [&] { return OptionalKey(); });
        mIn.U32(); // layer
        mCasp.vpxy = mIn.U8() > 0 ? KeyAt(mIn, mKeys, mIn.U8()) : ResourceKey{};
    }

    void SkipSims4Catalogue() {
        mIn.Skip(15 + Since(39, 1) + Since(50, 2)); // sorting, identifiers, flags
        mIn.Take(mVersion >= 51 ? mIn.U32() : 1 + Since(41, 1), sizeof(uint64_t), "excluded parts");
        mIn.Skip(4 + Since(37, 4)); // excluded regions
        mIn.Take(mIn.U32(), 4 + Since(37, 2), "tags");
        mIn.Skip(12 + Since(43, 4)); // price, texts
        mIn.Skip(13 + Since(32, 4)); // flag, body type, subtype, age and gender, species
        mIn.Skip(mVersion >= 34 ? 12 : (mIn.U8() != 0 ? 1 : 0)); // pack
    }

    void SkipSims4Looks() {
        SkipByteList(4); // swatch colours
        mIn.Skip(2 + Since(28, 8)); // two keys, voice
        mIn.Skip(mVersion >= 30 && mIn.U8() != 0 ? 12 : 0); // materials
        mIn.Skip(Since(31, 4) + Since(38, 8) + Since(39, 8) + Since(44, 44) + Since(46, 8));
        mIn.Skip(mVersion >= 46 ? mIn.U8() : 0); // linked parts
        mIn.Skip(6); // two keys, layer
    }

    void ReadSims4Meshes() {
        for (unsigned lods = mIn.U8(); lods > 0; --lods) {
            std::vector<ResourceKey> &meshes = mCasp.lods[mIn.U8()];
            mIn.U32();
            SkipByteList(12); // assets
            for (unsigned left = mIn.U8(); left > 0; --left) {
                meshes.push_back(KeyAt(mIn, mKeys, mIn.U8()));
            }
        }
        SkipByteList(1); // slots
        mCasp.diffuse = OptionalKey();
        mIn.Skip(3); // shadow, method, region map
        SkipByteList(5); // overrides
        mCasp.normalMap = OptionalKey();
    }

    ByteReader mIn;
    uint32_t mVersion;
    std::vector<ResourceKey> mKeys;
    Casp mCasp;
};

} // namespace

Casp ReadCasp(ByteReader in) {
    return CaspReader(in).Read();
}

LodList ReadVpxy(ByteReader in) {
    constexpr uint8_t kLodEntry = 0, kKeyEntry = 1;
    ReadRcol(in, "VPXY");
    in.U32(); // version
    const int64_t offset = in.U32();
    ByteReader list = in.At(offset + static_cast<int64_t>(in.Position()), "key list");
    const std::vector<ResourceKey> keys = ReadKeyList(list);
    in.U32(); // the key list's size
    LodList lods;
    for (unsigned entries = in.U8(); entries > 0; --entries) {
        const uint8_t kind = in.U8();
        if (kind == kLodEntry) {
            std::vector<ResourceKey> &meshes = lods[in.U8()];
            for (unsigned left = in.U8(); left > 0; --left) {
                meshes.push_back(KeyAt(in, keys, in.U32()));
            }
        } else if (kind == kKeyEntry) {
            in.U32();
        } else {
            in.Fail("a VPXY entry is of the unknown kind ", kind);
        }
    }
    return lods;
}

ResourceKey ReadBbln(ByteReader in) {
    constexpr uint32_t kVersionWithVpxy = 7, kVersionWithBgeo = 8;
    constexpr size_t kSmallestRegion = 12;
    using Link = std::array<uint32_t, 3>; // age and gender, amount, key index
    const uint32_t version = in.U32();
    if (version != kVersionWithVpxy && version != kVersionWithBgeo) {
        in.Fail("BBLN version ", version, " is not supported; 7 and 8 are");
    }
    in.Skip(2 * sizeof(uint32_t)); // the key list's offset and size, which some writers get wrong
    ReadName(in);
    in.U32();
    if (const ResourceKey bgeo = version == kVersionWithBgeo ? ReadTgi(in) : ResourceKey{}; bgeo.instance != 0) {
        return bgeo;
    }
    std::optional<uint32_t> index;
    for (uint32_t regions = in.Count(kSmallestRegion, "regions"); regions > 0; --regions) {
        in.U32(); // region
        const Game::Packed<Link> meshes = in.Array<Link>(in.U32(), "links to meshes");
        in.Array<Link>(in.U32(), "links to bones");
        if (!index && !meshes.empty()) {
            index = meshes[0].back();
        }
    }
    return index ? KeyAt(in, ReadKeyList(in), *index) : ResourceKey{};
}

} // namespace Assimp::Sims3

#endif

#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Format/PartFiles.h"

namespace Assimp::Sims3 {

namespace {

constexpr uint32_t kLastSims3CaspVersion = 18;

/// A field that is stepped over. Each patch of The Sims 4 may add some.
struct CaspField {
    const char *name;
    /// In bytes.
    size_t size;
    uint32_t firstVersion = 0;
};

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
            Skip({ { "a preset's number", 4 } });
        }
        mCasp.version = mVersion;
        mCasp.name = ReadName(mIn);
        if (mVersion <= kLastSims3CaspVersion) {
            ReadSims3();
        } else {
            ReadSims4Catalogue();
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

    void Skip(std::initializer_list<CaspField> fields) {
        for (const CaspField &field : fields) {
            mIn.Take(mVersion >= field.firstVersion ? field.size : 0, 1, field.name);
        }
    }

    void SkipList(uint32_t count, const CaspField &item) { mIn.Take(count, item.size, item.name); }

    void ReadSims3() {
        Skip({ { "sortPriority", 4 }, { "a flag", 1 }, { "clothingType", 4 }, { "dataType", 4 } });
        mCasp.ageAndGender = mIn.U32();
        mCasp.species = mCasp.ageAndGender >> 8 & 0xF;
        Skip({ { "clothingCategory", 4 }, { "keys of two other parts", 2 } });
        std::generate(mCasp.morphs.begin(), mCasp.morphs.end(), [&] { return OptionalKey(); });
        Skip({ { "sortLayer", 4 } });
        mCasp.vpxy = mIn.U8() > 0 ? KeyAt(mIn, mKeys, mIn.U8()) : ResourceKey{};
    }

    void ReadSims4Catalogue() {
        Skip({ { "sortPriority", 4 }, { "secondarySortIndex", 2 }, { "propertyID", 4 }, { "auralMaterialHash", 4 }, { "parmFlags", 1 },
                { "parmFlags2", 1, 39 }, { "layerID", 2, 50 } });
        if (mVersion >= 51) {
            SkipList(mIn.U32(), { "excludePartFlags", 8 });
        } else {
            Skip({ { "excludePartFlags", 8 }, { "excludePartFlags2", 8, 41 } });
        }
        Skip({ { "excludeModifierRegionFlags", 4 }, { "their upper half", 4, 37 } });
        SkipList(mIn.U32(), { "flagList", mVersion >= 37 ? 6U : 4U });
        Skip({ { "deprecatedPrice", 4 }, { "partTitleKey", 4 }, { "partDescriptionKey", 4 }, { "a third text's key", 4, 43 },
                { "uniqueTextureSpace", 1 } });
        mCasp.normalMapBodyType = mIn.U32();
        Skip({ { "bodySubType", 4 } });
        mCasp.ageAndGender = mIn.U32();
        mCasp.species = mVersion >= 32 ? mIn.U32() : 0;
        if (mVersion >= 34) {
            Skip({ { "packID", 2 }, { "packFlags", 1 }, { "reserved2", 9 } });
        } else if (mIn.U8() != 0) {
            Skip({ { "unused3", 1 } });
        }
    }

    void SkipSims4Looks() {
        SkipList(mIn.U8(), { "swatchColors", 4 });
        Skip({ { "buffKey", 1 }, { "variantThumbnailKey", 1 }, { "voiceEffectHash", 8, 28 } });
        if (mVersion >= 30 && mIn.U8() != 0) {
            Skip({ { "materialSetUpperBodyHash", 4 }, { "materialSetLowerBodyHash", 4 }, { "materialSetShoesHash", 4 } });
        }
        Skip({ { "hideForOccultFlags", 4, 31 }, { "oppositeGenderPart", 8, 38 }, { "fallbackPart", 8, 39 }, { "colour sliders", 44, 44 },
                { "an unknown field", 8, 46 } });
        SkipList(mVersion >= 46 ? mIn.U8() : 0, { "linkedParts", 1 });
        Skip({ { "nakedKey", 1 }, { "parentKey", 1 }, { "sortLayer", 4 } });
    }

    void ReadSims4Meshes() {
        for (unsigned lods = mIn.U8(); lods > 0; --lods) {
            std::vector<ResourceKey> &meshes = mCasp.lods[mIn.U8()];
            Skip({ { "an unused field", 4 } });
            SkipList(mIn.U8(), { "lodAssets", 12 });
            for (unsigned left = mIn.U8(); left > 0; --left) {
                meshes.push_back(KeyAt(mIn, mKeys, mIn.U8()));
            }
        }
        SkipList(mIn.U8(), { "slotKeys", 1 });
        mCasp.diffuse = OptionalKey();
        Skip({ { "shadowKey", 1 }, { "compositionMethod", 1 }, { "regionMapKey", 1 } });
        SkipList(mIn.U8(), { "overrides", 5 });
        mCasp.normalMap = OptionalKey();
        Skip({ { "specularMapKey", 1 } });
        if (const uint32_t sharedUvMapSpace = mVersion >= 27 ? mIn.U32() : 0; sharedUvMapSpace != 0) {
            mCasp.normalMapBodyType = sharedUvMapSpace;
        }
    }

    ByteReader mIn;
    uint32_t mVersion;
    std::vector<ResourceKey> mKeys;
    Casp mCasp;
};

/// Fields that have moved hardly ever give this by chance.
bool ListsOnlyMeshes(const LodList &lods) {
    size_t meshes = 0, others = 0;
    for (const auto &[lod, keys] : lods) {
        for (const ResourceKey &key : keys) {
            ++(key.type == kGeomType ? meshes : others);
        }
    }
    return meshes > 0 && others == 0;
}

} // namespace

Casp ReadCasp(ByteReader in) {
    const uint32_t version = ByteReader(in).U32();
    try {
        if (Casp casp = CaspReader(in).Read(); version <= kNewestCaspVersion || ListsOnlyMeshes(casp.lods)) {
            return casp;
        }
    } catch (const DamagedFileError &) {
        if (version <= kNewestCaspVersion) {
            throw;
        }
    }
    Game::Fail<UnsupportedFileError>(in.FileName(), DescribeNewerCasp(version));
}

std::string DescribeNewerCasp(uint32_t version) {
    return Game::Concat("CASP version ", version, " is newer than ", kNewestCaspVersion, ", the last that is known");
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
            in.U32(); // the index of a key that is no mesh
        } else {
            Game::Fail<UnsupportedFileError>(in.FileName(), "a VPXY entry is of the unknown kind ", kind);
        }
    }
    return lods;
}

ResourceKey ReadBbln(ByteReader in) {
    constexpr uint32_t kVersionWithVpxy = 7, kVersionWithBgeo = 8;
    constexpr size_t kSmallestRegion = 12;
    using BlendLink = std::array<uint32_t, 3>; // age and gender, amount, key index
    const uint32_t version = in.U32();
    if (version != kVersionWithVpxy && version != kVersionWithBgeo) {
        Game::Fail<UnsupportedFileError>(in.FileName(), "BBLN version ", version, " is not supported; 7 and 8 are");
    }
    in.Skip(2 * sizeof(uint32_t)); // the key list's offset and size, which some writers get wrong
    ReadName(in);
    in.U32(); // always 2
    if (const ResourceKey bgeo = version == kVersionWithBgeo ? ReadTgi(in) : ResourceKey{}; bgeo.instance != 0) {
        return bgeo;
    }
    std::optional<uint32_t> index;
    for (uint32_t regions = in.Count(kSmallestRegion, "regions"); regions > 0; --regions) {
        in.U32(); // region
        const Game::Packed<BlendLink> meshes = in.Array<BlendLink>(in.U32(), "links to meshes");
        in.Array<BlendLink>(in.U32(), "links to bones");
        if (!index && !meshes.empty()) {
            index = meshes[0].back();
        }
    }
    return index ? KeyAt(in, ReadKeyList(in), *index) : ResourceKey{};
}

} // namespace Assimp::Sims3

#endif
